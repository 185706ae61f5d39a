"""Showing a page in the user's browser."""

import subprocess
import sys
from pathlib import Path

_OPEN = "import sys, webbrowser; sys.exit(not webbrowser.open(sys.argv[1]))"
_SECONDS_TO_FAIL = 2


def show_page(path: Path) -> bool:
    """Whether a browser started.

    A process of its own asks for it, as a browser may write into our JSON, read our data from
    standard input, or hold up a monitor until its window is closed.
    """
    nowhere = subprocess.DEVNULL
    # Windows opens a path as a double-click does, with no escaped accents or host to decode.
    page = str(path.absolute()) if sys.platform == "win32" else path.resolve().as_uri()
    command = [sys.executable, "-I", "-c", _OPEN, page]
    try:
        child = subprocess.Popen(
            command, stdin=nowhere, stdout=nowhere, stderr=nowhere, start_new_session=True
        )
        return child.wait(_SECONDS_TO_FAIL) == 0
    except subprocess.TimeoutExpired:
        return True
    except OSError:
        return False
