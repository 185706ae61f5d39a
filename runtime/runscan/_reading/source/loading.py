"""The bytes behind a path, standard input or an open file."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, NamedTuple

from runscan_tables._errors import ArgumentError, InputError
from runscan_tables._output import is_bad_name, patiently

from .. import capacity
from ..notices import clipped
from .sharing import is_held, open_shared

_BLOCK = 1 << 20
_WINDOWS_DENIED = 5  # ERROR_ACCESS_DENIED; a drive that is not ready is EACCES too


class Input(NamedTuple):
    """What was read, and the name that it goes by."""

    name: str
    data: bytes


Source = str | os.PathLike[str] | IO[bytes] | IO[str] | Input


def load(source: Source) -> Input:
    """Read a source once. Text from a file that was opened as text is kept as marked UTF-8."""
    if isinstance(source, Input):
        return source
    if isinstance(source, str) and source == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed. Pipe the data in, or name a file.")
        return _from_stream("standard input", getattr(sys.stdin, "buffer", sys.stdin))
    if isinstance(source, str | os.PathLike):
        name = os.fsdecode(source)
        with read_errors_named(name):
            path = local_path(name)
            _check_size(name, path.stat().st_size)
            with os.fdopen(patiently(lambda: open_shared(path)), "rb") as stream:
                return _from_stream(name, stream)
    if not hasattr(source, "read"):
        raise ArgumentError(
            f'the source must be a path, "-" or an open file, not {type(source).__name__}. '
            "Numbers that are already in memory go straight to runscan.screen."
        )
    own_name = getattr(source, "name", None)
    return _from_stream(own_name if isinstance(own_name, str) else "the input", source)


def shown(name: str) -> str:
    return clipped(name, 300)


def local_path(name: str) -> Path:
    """The path of a file, with ~ expanded. Call it within `read_errors_named`."""
    path = Path(os.path.expanduser(name))  # noqa: PTH111 (Path's raises for an unknown user)
    if path.is_dir():
        raise InputError(f"{shown(name)} is a folder. Name a data file in it.")
    return path


@contextmanager
def read_errors_named(name: str) -> Iterator[None]:
    """Turn the system's refusal to read the file into an InputError."""
    try:
        yield
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"there is no file {shown(name)}. Check the name and folder.") from None
    except OSError as error:
        raise (_bad_name(name) if is_bad_name(error) else _unreadable(name, error)) from None
    except ValueError as error:
        if type(error) not in (ValueError, UnicodeEncodeError):
            raise
        raise _bad_name(name) from None


def _from_stream(name: str, stream: IO[Any]) -> Input:
    blocks: list[bytes] = []
    size = 0
    while block := _next_block(name, stream):
        if isinstance(block, str):
            block = block.encode("utf-8" if blocks else "utf-8-sig", "replace")
        blocks.append(block)
        size += len(block)
        _check_size(name, size)
    return Input(name, b"".join(blocks))


def _next_block(name: str, stream: IO[Any]) -> Any:
    try:
        return stream.read(_BLOCK)
    except UnicodeError:
        raise InputError(
            f"{shown(name)} is not in the encoding that it was opened with. "
            'Pass its path, or open it with mode "rb".'
        ) from None
    except (OSError, ValueError) as error:
        raise _unreadable(name, error) from None


def _bad_name(name: str) -> InputError:
    return InputError(
        f"{shown(name)} is not a valid file name: it is too long, or has a character that the "
        "system forbids. Check the name."
    )


def _unreadable(name: str, error: OSError | ValueError) -> InputError:
    cause = clipped(getattr(error, "strerror", None) or str(error)).rstrip(".")
    if not isinstance(error, OSError) or not error.errno:
        remedy = "Check that it is open for reading."
    elif is_held(error):
        cause, remedy = "another program has locked it", "Close it there, or read a copy."
    elif error.errno == errno.EACCES and getattr(error, "winerror", None) is None:
        remedy = "Check that you may read it and that no other program has locked it."
    elif getattr(error, "winerror", None) == _WINDOWS_DENIED:
        remedy = "Check that you may read it."
    else:
        remedy = "Check the name, and that its drive or network share is connected."
    return InputError(f"cannot read {shown(name)}: {cause}. {remedy}")


def _check_size(name: str, size: int) -> None:
    if size > capacity.MAX_FILE_BYTES:
        raise capacity.beyond(f"the size of {shown(name)}", f"{capacity.MAX_FILE_BYTES / 1e6:g} MB")


class Stamp(NamedTuple):
    """What identifies an input in a baseline or a report."""

    name: str
    size: int
    sha256: str


def stamp_of(source: Input) -> Stamp:
    import hashlib  # OpenSSL takes 3 MiB, which a plain check can do without

    return Stamp(source.name, len(source.data), hashlib.sha256(source.data).hexdigest())
