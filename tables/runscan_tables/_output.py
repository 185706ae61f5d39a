"""Writing a file so that its name never holds half of it."""

import errno
import os
import stat
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from ._errors import OutputError

Outcome = TypeVar("Outcome")

# Windows reports a file that another program holds open as EACCES, and a share as EBUSY.
_HELD = (errno.EACCES, errno.EBUSY)
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.75)  # seconds: a virus scanner or an indexer soon lets go
_WINDOWS_BAD_NAMES = (123, 206)  # ERROR_INVALID_NAME and ERROR_FILENAME_EXCED_RANGE


def check_writable(path: Path) -> None:
    """Fail now, before any work, if `replacing(path)` could not succeed."""
    with explained(path):
        target = link_target(path)
        if old := _status(path):
            if stat.S_ISDIR(old.st_mode):
                raise OutputError(f"{path} is a folder. Give the name of a file.")
            if not stat.S_ISREG(old.st_mode):
                raise OutputError(f"{path} is not a regular file. Give the name of a file.")
            if not os.access(path, os.W_OK):
                raise OutputError(f"cannot write {path}: it is read-only. Choose another name.")
            with _named_as_open(path):
                patiently(lambda: target.open("rb+").close())
        elif not target.parent.is_dir():
            raise OutputError(
                f"cannot write {path}: there is no folder {target.parent}. Create it."
            )
        probe = _temporary_name(target, target.parent)
        probe.touch()
    remove(probe)


@contextmanager
def replacing(path: Path, scratch: Path | None = None) -> Iterator[Path]:
    """Yield a temporary name, which takes the place of `path` if the block succeeds.

    A symbolic link stays, and the file behind it is replaced, keeping its mode and owner.
    The temporary file lies beside that file, or in the folder `scratch` on the same disk.
    """
    with explained(path):
        target, old = link_target(path), _status(path)
        temporary = _temporary_name(target, scratch or target.parent)
        try:
            if old:
                temporary.touch(0o600)  # the old file may be private
            yield temporary
            with patiently(lambda: temporary.open("rb+")) as written:
                os.fsync(written.fileno())
            if old:
                _inherit(temporary, old)
            with _named_as_open(path):
                patiently(lambda: temporary.replace(target))
        except BaseException:
            remove(temporary)
            raise


def link_target(path: Path) -> Path:
    """The file that writing to `path` changes."""
    if "\0" in str(path):
        raise OutputError(f"{str(path)!r} is not a valid file name. Choose another.")
    return Path(os.path.realpath(path)) if path.is_symlink() else path


def patiently(attempt: Callable[[], Outcome]) -> Outcome:
    """Try again for a moment, while another program holds the file."""
    for pause in _PAUSES:
        try:
            return attempt()
        except OSError as error:
            if error.errno not in _HELD:
                raise
        time.sleep(pause)
    return attempt()


def is_bad_name(error: OSError) -> bool:
    return error.errno == errno.ENAMETOOLONG or getattr(error, "winerror", 0) in _WINDOWS_BAD_NAMES


def remove(leftover: Path) -> None:
    """Tidy up. A file that cannot be removed is no reason to fail."""
    with suppress(OSError):
        leftover.unlink()


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn the system's refusal to write into an OutputError."""
    try:
        yield
    except OSError as error:
        if is_bad_name(error):
            raise OutputError(
                f"cannot write {path}: the name is too long, or has a character that the system "
                "forbids. Choose a shorter, plainer name."
            ) from error
        cause = os.strerror(error.errno) if error.errno else str(error)
        raise OutputError(
            f"cannot write {path}: {cause}. Check the folder's permissions and free space, "
            "or choose another place, and run the command again."
        ) from error


@contextmanager
def _named_as_open(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno not in _HELD:
            raise
        raise OutputError(
            f"cannot write {path}: it is open in another program, such as Excel, or protected. "
            "Close it there, or choose another name, and run the command again."
        ) from error


def _status(path: Path) -> os.stat_result | None:
    try:
        return path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return None


def _inherit(new: Path, old: os.stat_result) -> None:
    """As far as the user's rights and the file system allow."""
    if hasattr(os, "chown"):
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(new, owner, group)
    with suppress(OSError):
        new.chmod(stat.S_IMODE(old.st_mode))


def _temporary_name(path: Path, folder: Path) -> Path:
    # A name may have 255 bytes, and a character up to four.
    return folder / f".{path.name[:40]}.{os.urandom(4).hex()}.tmp"
