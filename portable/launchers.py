"""Launchers of the kind that pip makes: distlib's program, a #! line, and a zip with the script.

They are no batch files, because cmd.exe cuts a dropped name at "&", drops its "^", refuses a UNC
working folder, and asks a question after Ctrl-C.
"""

import io
import zipfile
from pathlib import Path

PACKAGE = "distlib>=0.3.8"

# The program puts its own folder for <launcher_dir>. With -B, Python writes nothing there.
_SHEBANG = b"#!<launcher_dir>\\python\\python.exe -B\n"


def write(site: Path, script: Path, launcher: Path) -> None:
    """`site` is where PACKAGE is installed."""
    payload = io.BytesIO()
    with zipfile.ZipFile(payload, "w") as archive:
        archive.writestr("__main__.py", script.read_bytes())
    launcher.write_bytes((site / "distlib/t64.exe").read_bytes() + _SHEBANG + payload.getvalue())
