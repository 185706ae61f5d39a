"""Checking an output's name before the work begins."""

import os
import sys
from collections.abc import Collection, Iterable
from pathlib import Path

from runscan_tables._errors import ArgumentError, OutputError
from runscan_tables._output import check_writable


def check_output(path: Path, suffixes: Collection[str], inputs: Iterable[str | Path]) -> None:
    """Fail if the output could not be written, or would replace an input; "-" is standard input."""
    if any(_is_same_file(path, source) for source in inputs):
        raise OutputError(f"{path} is the input, and would be lost. Choose another name.")
    if path.suffix.lower() not in suffixes:
        raise ArgumentError(
            f"the end of the name picks the format, so {path} must end in {' or '.join(suffixes)}."
        )
    check_writable(path)


def _is_same_file(path: Path, source: str | Path) -> bool:
    try:
        output = path.stat()
        if str(source) == "-":
            return bool(output.st_ino) and os.path.samestat(output, os.fstat(sys.stdin.fileno()))
        named = Path(source).expanduser()
        # Some network drives give every file the number 0.
        return path.samefile(named) if output.st_ino else path.resolve() == named.resolve()
    except (OSError, ValueError, AttributeError, RuntimeError):  # no such file, stream or user
        return False
