import json
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from runscan import _cli


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """A command in this process, with files given as text or bytes."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(_cli.gc, "freeze", lambda: None)

    def command(line, status=0, pipe=None, **files):
        for name, data in files.items():
            Path(name).write_bytes(data if isinstance(data, bytes) else data.encode())
        monkeypatch.setattr(sys, "argv", ["runscan", *line.split()])
        monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=pipe))
        try:
            _cli.main()
            code = 0
        except SystemExit as stop:
            code = stop.code
        out, err = capsys.readouterr()
        assert code == status, err
        result = json.loads(out)["results"][0] if "--json" in line and out else None
        return SimpleNamespace(out=out, err=err, result=result)

    return command
