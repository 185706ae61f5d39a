"""The drop launcher: check every column of each file, and open its report.

runscan is imported inside the functions, so that a failure to load stays on the screen too.
"""

import sys
import tempfile
import traceback
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path

_NO_FILE = """\
Drag a data file, or several, onto this program's icon in the folder (not into
this window). It checks every column of measurements, and opens a report.
To try it, drag roughness.csv from the folder "examples". README.txt says more."""
_LONGEST_STEM = 100  # a file's name may have 255 characters
_REFUSED, _FAULT = 2, 3


def main(names: Sequence[str]) -> int:
    """Returns the worst exit status. The window closes with the program, so it waits first."""
    try:
        status = _check_all(names)
    except KeyboardInterrupt:
        return 130
    except Exception:
        traceback.print_exc()
        print("runscan could not run. Unzip the whole folder again; README.txt says what it needs.")
        status = _FAULT
    with suppress(EOFError, KeyboardInterrupt):
        input("\nPress Enter to close this window.")
    return status


def _check_all(names: Sequence[str]) -> int:
    if not names:
        print(_NO_FILE)
        return _REFUSED
    return max(_check(Path(name).absolute()) for name in names)


def _check(data: Path) -> int:
    from runscan._base.quoting import command_line
    from runscan._cli import terminal

    terminal.out(f"\n=== {data.name} ===")
    words = ["check", str(data), "--all-columns"]
    if _holds_limits(data):
        words += ["--spec", "auto"]
    report = report_path(data)
    status = _runscan([*words, "--report", str(report), "--open"])
    if status == 0:
        terminal.out(f"\nThe report is {report}")
    elif status == _REFUSED:
        terminal.out(
            "\nThis file was not checked. If it needs an option, add that to this command,\n"
            f"in a Command Prompt in runscan's folder:\n  {command_line(['runscan', *words])}"
        )
    return status


def _holds_limits(data: Path) -> bool:
    """Limits that --spec auto would refuse must not cost the verdict."""
    import runscan

    try:
        series = runscan.read_series(data, all_columns=True)
    except Exception:
        return False  # the check meets the same, and explains it
    unusable = any(one.spec_doubt and not one.spec for one in series)
    return any(one.spec for one in series) and not unusable


def report_path(data: Path) -> Path:
    """A name that no file has: beside the data or, failing that, among the temporary files."""
    from runscan_tables._errors import OutputError
    from runscan_tables._output import check_writable

    with suppress(OutputError, OSError):
        beside = _unused_name(data.parent, data.stem)
        check_writable(beside)
        return beside
    return _unused_name(Path(tempfile.gettempdir()), data.stem)


def _unused_name(folder: Path, stem: str) -> Path:
    endings = (f"-{number}" if number > 1 else "" for number in count(1))
    paths = (folder / f"{stem[:_LONGEST_STEM]}-report{ending}.html" for ending in endings)
    return next(path for path in paths if not (path.exists() or path.is_symlink()))


def _runscan(words: Sequence[str]) -> int:
    from runscan._cli import main as command

    sys.argv[1:] = words
    try:
        command()
    except SystemExit as end:
        if end.code == 130:
            raise KeyboardInterrupt from None
        return int(end.code or 0)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
