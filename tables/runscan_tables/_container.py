"""What table files of every kind share: HDF5 that states its format, opened without a lock."""

import io
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import h5py

from ._errors import RunscanError, TableError
from ._output import patiently

SHIPPED = Path(__file__).parent / "data"

_SIGNATURE = b"\x89HDF\r\n\x1a\n"
_SUPERBLOCK_SIZE = 48
_RESTORE = "Copy it again from its source, or rebuild it with `runscan build`."


class Format(NamedTuple):
    """A kind of table file, and the newest version of it."""

    name: str
    version: int


class _Stream:
    """Remembers a failed read, which HDF5 would report as damage or pass over."""

    def __init__(self, file: io.BufferedReader) -> None:
        self.file, self.read, self.seek, self.tell = file, file.read, file.seek, file.tell
        self.failure: OSError | None = None

    def readinto(self, buffer: Any) -> int:
        try:
            return self.file.readinto(buffer)
        except OSError as error:
            # A copy: the traceback would keep HDF5's hold on this stream, and crash it at exit.
            self.failure = OSError(*error.args)
            raise


class Contents:
    """An open file. Each dataset is opened once, so it keeps the chunks that it has unpacked."""

    def __init__(self, stream: _Stream, file: h5py.File) -> None:
        self.stream, self.attrs, self._file = stream, file.attrs, file
        self._datasets: dict[str, h5py.Dataset] = {}

    def __getitem__(self, name: str) -> h5py.Dataset:
        if name not in self._datasets:
            self._datasets[name] = h5py.Dataset(h5py.h5d.open(self._file.id, name.encode()))
        return self._datasets[name]


class _Opened(ExitStack):
    """The files that one piece of work has open."""

    def __init__(self) -> None:
        super().__init__()
        self.contents: dict[Path, Contents] = {}


class _ThisThread(threading.local):
    opened: _Opened | None = None


_thread = _ThisThread()


@contextmanager
def one_opening() -> Iterator[None]:
    """Within the block, a table that this thread opens stays open. Put it around many lookups."""
    if _thread.opened is not None:
        yield
        return
    try:
        with _Opened() as _thread.opened:
            yield
    finally:
        _thread.opened = None


class Container:
    """A table file. Whatever goes wrong in reading it becomes a TableError that names the cause.

    The file is open only during a read or a `one_opening` block, as a plain read-only stream.
    So there is no lock to take, and no handle for threads or forked processes to share.
    """

    def __init__(self, path: Path) -> None:
        self.path = path

    @contextmanager
    def open(self) -> Iterator[Contents]:
        with ExitStack() as alone:
            opened = _thread.opened or alone.enter_context(_Opened())
            if self.path not in opened.contents:
                opened.contents[self.path] = self._open(opened)
            contents = opened.contents[self.path]
            with self._explained(contents.stream):
                yield contents

    def format_name(self) -> str:
        """The kind of table that the file says it is; empty if it does not say."""
        with self.open() as file:
            name = file.attrs.get("format", "")
            return name.decode("ascii", "replace") if isinstance(name, bytes) else str(name)

    def checked_version(self, expected: Format) -> int:
        """The file's format version, if it is of this kind and not too new."""
        with one_opening(), self.open() as file:
            if self.format_name() != expected.name:
                raise self._foreign("it is an HDF5 file of another kind")
            version = int(file.attrs["format_version"])
        if version > expected.version:
            raise TableError(
                f"table {self.path} has the newer format version {version}; this runscan reads "
                f"up to version {expected.version}. Upgrade runscan, or rebuild the table with it."
            )
        return version

    def damaged(self, cause: str) -> TableError:
        return TableError(f"table {self.path} is damaged: {cause}. {_RESTORE}")

    def _open(self, opened: _Opened) -> Contents:
        try:
            file = opened.enter_context(patiently(lambda: self.path.open("rb")))
        except FileNotFoundError as error:
            raise TableError(
                f"table {self.path} is missing: no such file. Check the path given in --tables "
                "or RUNSCAN_TABLES, or make the table with `runscan build`."
            ) from error
        except OSError as error:
            raise self._unreadable(error) from error
        stream = _Stream(file)
        with self._explained(stream):
            self._check_superblock(stream)
            return Contents(stream, opened.enter_context(h5py.File(stream, "r")))

    @contextmanager
    def _explained(self, stream: _Stream) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # h5py reports damage under many exception types
            if stream.failure:
                raise self._unreadable(stream.failure) from error
            if isinstance(error, RunscanError):
                raise
            if isinstance(error, OSError) and error.errno:  # HDF5's own have no number
                raise self._unreadable(error) from error
            raise self.damaged(f"HDF5 reports: {error}") from error

    def _check_superblock(self, stream: _Stream) -> None:
        head, size = stream.read(_SUPERBLOCK_SIZE), stream.seek(0, io.SEEK_END)
        if not _SIGNATURE.startswith(head[:8]):
            raise self._foreign("it does not begin as an HDF5 file does")
        # Superblocks 2 and 3 with 8-byte addresses hold the file's length at byte 28.
        states_length = head[8:10] in (b"\x02\x08", b"\x03\x08")
        length = int.from_bytes(head[28:36], "little") if states_length else 0
        if size < max(length, _SUPERBLOCK_SIZE):
            raise TableError(
                f"table {self.path} is truncated: it ends after {size:,} bytes. {_RESTORE}"
            )

    def _unreadable(self, error: OSError) -> TableError:
        return TableError(
            f"table {self.path} cannot be read: {error.strerror or error}. Check that it is a "
            "file that you may read and that its drive or network share is connected, then try "
            "again."
        )

    def _foreign(self, cause: str) -> TableError:
        return TableError(
            f"{self.path} is not a runscan table: {cause}. Give a file made by `runscan build`."
        )
