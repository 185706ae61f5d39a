"""Writing a file so that its name never holds half of it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ._errors import OutputError


def check_writable(path: Path) -> None:
    """Fail now, before any work, if `replacing(path)` could not succeed."""
    if path.is_dir():
        raise OutputError(f"{path} is a folder. Give the name of a file.")
    if path.exists() and not path.is_file():
        raise OutputError(f"{path} is not a regular file. Give the name of a file.")
    if not path.parent.is_dir():
        raise OutputError(f"cannot write {path}: there is no folder {path.parent}. Create it.")
    if path.exists() and not os.access(path, os.W_OK):
        raise OutputError(f"cannot write {path}: it is read-only. Choose another name.")
    probe = _temporary_name(path, path.parent)
    with explained(path):
        probe.touch()
        probe.unlink()


@contextmanager
def replacing(path: Path, scratch: Path | None = None) -> Iterator[Path]:
    """Yield a temporary name, which takes the place of `path` if the block succeeds.

    The temporary file lies beside `path`, or in the folder `scratch` on the same disk.
    """
    temporary = _temporary_name(path, scratch or path.parent)
    try:
        with explained(path):
            yield temporary
            with temporary.open("rb+") as written:
                os.fsync(written.fileno())
            temporary.replace(path)
    finally:
        with suppress(OSError):
            temporary.unlink()


def _temporary_name(path: Path, folder: Path) -> Path:
    return folder / f".{path.name[:100]}.{os.urandom(4).hex()}.tmp"


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn the system's refusal to write into an OutputError."""
    try:
        yield
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else str(error)
        raise OutputError(
            f"cannot write {path}: {cause}. Check the folder's permissions and free space, "
            "or choose another place, and run the command again."
        ) from error
