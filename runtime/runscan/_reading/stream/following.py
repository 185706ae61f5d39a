"""The bytes of a file or a pipe, as they arrive."""

import hashlib
import io
import os
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from runscan_tables._errors import InputError
from runscan_tables._output import patiently

from ..source.loading import Stamp, local_path, read_errors_named, shown

_BLOCK = 1 << 13  # small, since the reader's memory is many times that of the text
_PAUSE = 0.1  # seconds between two looks at a file that has not grown
_ENDS = 4096  # bytes at each end of what was read, compared with the file whenever it changes


class LostError(InputError):
    """The file no longer continues what was read. `how` is what became of it."""

    how = ""


class Followed:
    """`blocks` waits for more until a pipe closes; for a file, it waits for ever.

    A file is open only while it is read, so that Windows lets its writer do as it likes.
    """

    def __init__(self, source: str, keep_going: bool = False) -> None:
        self._keep_going, self.is_absent = keep_going, False
        self.name = "standard input" if source == "-" else source
        with read_errors_named(self.name):
            self._path = None if source == "-" else local_path(source)
            self._first_seen = None if self._path is None else self._path.stat()
        self._head = self._tail = b""
        self.rewind()

    def blocks(self) -> Iterator[bytes]:
        for block in self._from_file() if self._is_file() else self._from_pipe():
            self._size += len(block)
            self._sha256.update(block)
            self._head += block[: _ENDS - len(self._head)]
            self._tail = (self._tail + block)[-_ENDS:]
            yield block

    def rewind(self) -> None:
        """Read whatever now has the file's name from its start."""
        self._size, self._sha256 = 0, hashlib.sha256()
        self._head = self._tail = b""

    def stamp(self) -> Stamp:
        """Of the bytes read so far."""
        return Stamp(self.name, self._size, self._sha256.hexdigest())

    def check_unchanged(self) -> None:
        """Fail unless the file still begins with every byte that was read."""
        if self._is_file():
            again = hashlib.sha256()
            with self._opened() as file:
                for done in range(0, self._size, _BLOCK):
                    again.update(file.read(min(_BLOCK, self._size - done)))
            if again.digest() != self._sha256.digest():
                raise self._lost("rewritten")

    def _is_file(self) -> bool:
        return self._first_seen is not None and stat.S_ISREG(self._first_seen.st_mode)

    def _from_pipe(self) -> Iterator[bytes]:
        if self._path is None and sys.stdin is None:
            raise InputError("standard input is closed. Pipe the data in, or name a file.")
        with (
            read_errors_named(self.name),
            self._path.open("rb") if self._path else sys.stdin.buffer as pipe,
        ):
            while block := cast(io.BufferedReader, pipe).read1(_BLOCK):
                yield block

    def _from_file(self) -> Iterator[bytes]:
        while True:
            with self._opened() as file:
                head = file.read(len(self._head))
                file.seek(self._size - len(self._tail))
                # One read, so that the new bytes are known to follow the old.
                block = file.read(len(self._tail) + _BLOCK)
            if head != self._head or not block.startswith(self._tail):
                raise self._lost("rewritten")
            if len(block) > len(self._tail):
                yield block[len(self._tail) :]
            else:
                time.sleep(_PAUSE)

    @contextmanager
    def _opened(self) -> Iterator[io.BufferedReader]:
        path = self._path
        assert path is not None and self._first_seen is not None
        with read_errors_named(self.name):
            while True:
                try:
                    file = patiently(lambda: path.open("rb"))
                    break
                except OSError as error:
                    if self._keep_going:
                        self.is_absent = True
                        time.sleep(_PAUSE)
                    elif isinstance(error, FileNotFoundError):
                        raise self._lost("removed or renamed") from None
                    else:
                        raise
            self.is_absent = False
            with file:
                now = os.fstat(file.fileno())
                # A copy that goes on from the same bytes is as good as the file itself.
                if not self._keep_going and not os.path.samestat(now, self._first_seen):
                    raise self._lost("replaced by another file")
                if now.st_size < self._size:
                    raise self._lost("truncated or replaced" if self._keep_going else "truncated")
                yield file

    def _lost(self, how: str) -> LostError:
        error = LostError(
            f"{shown(self.name)} was {how} while it was followed, so its rows no longer continue "
            "those already read. Run the command again to start from its first row."
        )
        error.how = how
        return error
