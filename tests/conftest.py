import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

# The tests run side by side, and idle BLAS threads would spin on each other's cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

ROOT = Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def shared():
    """The folder of public data and reference values beside the checkout."""
    if not (ROOT.parent / "shared").is_dir():
        pytest.skip("needs the public data in ../shared, which is not part of the project")
    return ROOT.parent / "shared"


@pytest.fixture(autouse=True)
def no_site_tables(monkeypatch):
    monkeypatch.delenv("RUNSCAN_TABLES", raising=False)


@pytest.fixture
def cli(tmp_path):
    """Run the real command in an empty folder, and check its exit status."""

    def run(*words, status=0, env=None, **options):
        done = subprocess.run(
            [sys.executable, "-m", "runscan", *map(str, words)],
            **{"cwd": tmp_path, "capture_output": True, "encoding": "utf-8", **options},
            env={**os.environ, "PYTHONIOENCODING": "utf-8", **(env or {})},
            timeout=240,
        )
        assert done.returncode == status, done.stderr
        assert "Traceback" not in done.stderr
        if "--json" in words and done.stdout:
            done.json = json.loads(done.stdout, parse_constant=pytest.fail)
        return done

    return run
