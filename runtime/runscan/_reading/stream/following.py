"""The bytes of a file or a pipe, as they arrive."""

import errno
import hashlib
import io
import os
import stat
import sys
import time
from collections.abc import Callable, Iterator
from itertools import count
from typing import cast

from runscan_tables._errors import InputError

from ..source.loading import Stamp, local_path, read_errors_named, shown
from ..source.sharing import is_held, open_shared, outward_state

_BLOCK = 1 << 13  # small, since the reader's memory is many times that of the text
_AT_ONCE = 1 << 20  # bytes for one opening: a backlog takes few, and each is short
_PIECE = 1 << 16  # for one read, whose buffer is made whether or not it fills
_ENDS = 4096  # bytes at each end of what was read, compared with the file whenever it changes
_PAUSE = 0.1  # seconds between two looks at the file
_PATIENCE = 15  # pauses for which it may be out of reach without a word
_TRUST = 300  # pauses for which it is believed unchanged: a share may answer from its cache
_BUSY = 3  # changes at successive looks, from which the writer is taken to be busy
_RESPITE = 4 if sys.platform == "win32" else 0  # further pauses then: each opening may hit it


class LostError(InputError):
    """The file no longer continues what was read. `how` is what became of it."""

    how = ""


class Followed:
    """`blocks` waits for more until a pipe closes; for a file, it waits for ever.

    On Windows a writer cannot get the file to itself while it is open here. So it is opened when
    it has changed, and closed before anything is made of the bytes.
    """

    def __init__(self, source: str, keep_going: bool = False) -> None:
        self._keep_going, self.is_absent = keep_going, False
        self.name = "standard input" if source == "-" else source
        with read_errors_named(self.name):
            self._path = None if source == "-" else local_path(source)
            self._is_file = self._path is not None and stat.S_ISREG(self._path.stat().st_mode)
        self._first_seen: os.stat_result | None = None
        self._has_opened = False
        self._head = self._tail = b""
        self.rewind()

    def blocks(self, warn: Callable[[str], None]) -> Iterator[bytes]:
        """`warn` is told once of each spell in which the file is out of reach."""
        for block in self._from_file(warn) if self._is_file else self._from_pipe():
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
        """Fail unless the file still begins with every byte that was read.

        An alarm waits for this, so a file that stays out of reach is given the benefit.
        """
        if not self._is_file:
            return
        again = hashlib.sha256()
        for done in range(0, self._size, _AT_ONCE):
            for _ in range(_PATIENCE):
                read = self._attempt((done, min(_AT_ONCE, self._size - done)))
                if not isinstance(read, OSError):
                    again.update(read[0])
                    break
                time.sleep(_PAUSE)
            else:
                return
        if again.digest() != self._sha256.digest():
            raise self._lost("rewritten")

    def _from_pipe(self) -> Iterator[bytes]:
        if self._path is None and sys.stdin is None:
            raise InputError("standard input is closed. Pipe the data in, or name a file.")
        with (
            read_errors_named(self.name),
            self._path.open("rb") if self._path else sys.stdin.buffer as pipe,
        ):
            while block := cast(io.BufferedReader, pipe).read1(_BLOCK):
                yield block

    def _from_file(self, warn: Callable[[str], None]) -> Iterator[bytes]:
        successive = 0
        while True:
            state, new = self._next_bytes(warn)
            yield from (new[at : at + _BLOCK] for at in range(0, len(new), _BLOCK))
            if len(new) < _AT_ONCE:
                successive = successive + 1 if self._pauses_until_change(state) == 1 else 0
                for _ in range(_RESPITE if successive >= _BUSY else 0):
                    time.sleep(_PAUSE)

    def _pauses_until_change(self, state: object) -> int:
        for pauses in range(1, _TRUST):
            time.sleep(_PAUSE)
            if state is None or self._state() != state:
                return pauses
        return _TRUST

    def _next_bytes(self, warn: Callable[[str], None]) -> tuple[object, bytes]:
        """The file's state just before it was read, and what it has gained."""
        known = len(self._tail)
        # The tail and the rest are one read, so that the new bytes are known to follow the old.
        spans = (0, len(self._head)), (self._size - known, known + _AT_ONCE)
        for pauses in count():
            state, read = self._state(), self._attempt(*spans)
            if not isinstance(read, OSError):
                break
            if pauses == _PATIENCE:
                self.is_absent = True
                warn(self._out_of_reach(read))
            time.sleep(_PAUSE)
        self.is_absent = False
        assert not isinstance(read, OSError)
        head, rest = read
        if len(rest) < known:
            raise self._lost("truncated or replaced" if self._keep_going else "truncated")
        if head != self._head or not rest.startswith(self._tail):
            raise self._lost("rewritten")
        return state, rest[known:]

    def _state(self) -> object:
        assert self._path is not None
        try:
            return outward_state(self._path)
        except OSError:
            return None

    def _attempt(self, *spans: tuple[int, int]) -> list[bytes] | OSError:
        """The bytes of each (start, most), or a refusal that is worth waiting out."""
        with read_errors_named(self.name):
            try:
                return self._read(spans)
            except OSError as error:
                # A locked part of a file is "denied" too. One that never opened is just forbidden.
                is_locked = error.errno == errno.EACCES and self._has_opened
                if self._keep_going or is_locked or is_held(error):
                    return error
                if isinstance(error, FileNotFoundError):
                    raise self._lost("removed or renamed") from None
                raise

    def _read(self, spans: tuple[tuple[int, int], ...]) -> list[bytes]:
        assert self._path is not None
        file = open_shared(self._path)
        self._has_opened = True
        try:
            read = [_span(file, *span) for span in spans]
        finally:
            os.close(file)
        # Asked after closing, since it takes longer than the reading. To one who keeps going, a
        # copy that goes on from the same bytes is as good as the file itself.
        if not self._keep_going and (now := self._path.stat()).st_ino:
            self._first_seen = self._first_seen or now
            if not os.path.samestat(now, self._first_seen):
                raise self._lost("replaced by another file")
        return read

    def _out_of_reach(self, error: OSError) -> str:
        if isinstance(error, FileNotFoundError):
            return f"{shown(self.name)} is gone. Nothing is watched until it is back."
        if is_held(error) or error.errno == errno.EACCES:
            cause = "is locked by another program" + ", or protected" * (not is_held(error))
            return (
                f"{shown(self.name)} {cause}. Nothing is watched until it is free; then its new "
                "rows are read. If this lasts, have the logger close it after each row."
            )
        return (
            f"{shown(self.name)} cannot be read: {error.strerror or error}. Nothing is watched "
            "until it can. Check that its drive or network share is connected."
        )

    def _lost(self, how: str) -> LostError:
        error = LostError(
            f"{shown(self.name)} was {how} while it was followed, so its rows no longer continue "
            "those already read. Run the command again to start from its first row."
        )
        error.how = how
        return error


def _span(file: int, start: int, size: int) -> bytes:
    """Without a file object, whose making would keep the file open for longer."""
    os.lseek(file, start, os.SEEK_SET)
    pieces = []
    while size and (piece := os.read(file, min(size, _PIECE))):
        pieces.append(piece)
        size -= len(piece)
    return b"".join(pieces)
