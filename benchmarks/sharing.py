"""How often --follow makes a logger's own calls fail. It needs Windows.

    python -m benchmarks.sharing [SECONDS for each row of the table]

The logger is this process. It never tries a call again, and writes synthetic values.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path

from .markdown import table

_RUNSCAN = (sys.executable, "-m", "runscan")
_ROWS = b"".join(b"%d\n" % value for value in random.Random(1).sample(range(100, 200), 100))
_HEADER = b"bore\n"
_FRESH = _HEADER + b"150\n"

Try = Callable[[str, Callable[[], object]], None]


def _alone(path: Path, data: bytes) -> None:
    """Append with no sharing, as many loggers do."""
    if sys.platform != "win32":
        raise SystemExit("Only Windows refuses a call because a file is open.")
    import _winapi

    append, open_always = 0x100004, 4
    handle = _winapi.CreateFile(str(path), append, 0, 0, open_always, 0, 0)
    try:
        _winapi.WriteFile(handle, data)
    finally:
        _winapi.CloseHandle(handle)


def _opens(log: Path, attempt: Try, data: bytes = b"150\n") -> None:
    attempt("exclusive open", partial(_alone, log, data))


def _rotates(log: Path, attempt: Try, name: str, away: Callable[[Path], object]) -> None:
    attempt(name, partial(away, log))
    attempt("exclusive open", partial(_alone, log, b"150\n" if log.exists() else _FRESH))


def _replaces(log: Path, attempt: Try) -> None:
    fresh = log.with_suffix(".new")
    fresh.write_bytes(_FRESH)
    attempt("rename onto it", partial(fresh.replace, log))


_renames = partial(_rotates, name="rename", away=lambda log: log.replace(log.with_suffix(".old")))
# What the logger does, the mean seconds between two calls, and the call.
_LOGGERS: list[tuple[str, float, Callable[[Path, Try], None]]] = [
    ("opens it without writing", 0.005, partial(_opens, data=b"")),
    ("appends a row", 0.005, _opens),
    ("appends a row", 0.25, _opens),
    ("renames it and begins anew", 0.005, _renames),
    ("deletes it and begins anew", 0.005, partial(_rotates, name="delete", away=os.remove)),
    ("puts a new file in its place", 0.005, _replaces),
]


def _failures(
    folder: Path, act: Callable[[Path, Try], None], pause: float, seconds: float
) -> list[tuple[str, int, int]]:
    """Each call, how often it was made, and how often it failed."""
    log, page = folder / "log.csv", folder / "board.html"
    log.write_bytes(_HEADER + _ROWS)
    page.unlink(missing_ok=True)
    made, failed = Counter[str](), Counter[str]()

    def attempt(name: str, call: Callable[[], object]) -> None:
        made[name] += 1
        try:
            call()
        except OSError:
            failed[name] += 1

    flags = "--follow", "--continue", "--report", page.name
    command, quiet = [*_RUNSCAN, "monitor", "base.json", log.name, *flags], subprocess.DEVNULL
    with subprocess.Popen(command, cwd=folder, stdin=quiet, stdout=quiet, stderr=quiet) as monitor:
        try:
            while not page.exists() and monitor.poll() is None:
                time.sleep(0.1)
            time.sleep(1)
            end = time.monotonic() + seconds
            while time.monotonic() < end:
                act(log, attempt)
                time.sleep(pause * random.uniform(0.5, 1.5))
            if monitor.poll() is not None:
                raise SystemExit(f"The monitor ended with status {monitor.returncode}.")
        finally:
            monitor.kill()
    return [(name, count, failed[name]) for name, count in made.items()]


def main(seconds: float) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _alone(folder / "old.csv", _HEADER + _ROWS)
        words = "baseline", "old.csv", "base.json", "--force"
        subprocess.run([*_RUNSCAN, *words], cwd=folder, check=True, capture_output=True)
        for habit, pause, act in _LOGGERS:
            rows += [
                (habit, f"{pause:g} s", call, f"{made:,}", failed, f"{failed / made:.2%}")
                for call, made, failed in _failures(folder, act, pause, seconds)
            ]
    header = "the logger", "every", "call", "made", "failed", "share"
    print(table("A logger's calls that fail under --follow", header, rows))


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else 30)
