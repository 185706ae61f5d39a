"""Keeping the board's file up to date, also while the reader waits for data."""

import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from itertools import pairwise
from pathlib import Path

from runscan_tables._errors import RunscanError
from runscan_tables._output import replacing

from .._analyses.line import Event, Line
from .._base.series import Series
from .._present.pages.board import Feed, Tile, board
from . import terminal

_PAUSE = 1.0  # seconds between two writes, at least
_HEARTBEAT = 4.0  # and at most
_SHARE = 0.01  # of a core, for writes that bring only values: a large board waits longer
_PATIENCE = 60.0  # seconds of silence that are always allowed
_OVERDUE = 3  # times the upper quartile of a series' latest waits, which a weekend does not move
_WAITS = 20


def write_board(path: Path, name: str, line: Line, warnings: Sequence[str] = ()) -> None:
    """The page of a file that was read whole."""
    tiles = [Tile(*parts) for parts in zip(line.results, line.recent, line.specs, strict=True)]
    _write(path, board(name, tiles, warnings, None))


def _write(path: Path, page: str) -> None:
    with replacing(path) as temporary:
        temporary.write_text(page, encoding="utf-8")


class LiveBoard:
    """Writes from its own thread while it is entered. `on_first_write` returns warnings."""

    def __init__(
        self,
        path: Path | None,
        name: str,
        line: Line,
        is_absent: Callable[[], bool],
        on_first_write: Callable[[], list[str]] | None = None,
    ) -> None:
        self.path, self._name, self._line, self._is_absent = path, name, line, is_absent
        self._lock, self._notes = threading.Lock(), deque[str](maxlen=20)
        self._on_first_write = on_first_write
        self._came = [deque[float](maxlen=_WAITS + 1) for _ in line.bases]
        self._changed, self._stopped = threading.Event(), threading.Event()
        self._urgent = threading.Event()
        self._thread = threading.Thread(target=self._keep_writing, daemon=True)
        self._has_failed = False

    def __enter__(self) -> "LiveBoard":
        if self.path:
            self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self.path:
            self._stopped.set()
            self._hurry()
            self._thread.join()
            self.write(has_ended=True)

    def take(self, fresh: Sequence[Series | None]) -> list[Event]:
        with self._lock:
            events = self._line.take(fresh)
            self._heard(fresh)
        if events:
            self._hurry()
        return events

    def warn(self, warning: str) -> None:
        """On the terminal and on the page."""
        terminal.warn([warning])
        with self._lock:
            self._notes.append(warning)
        self._hurry()

    def _hurry(self) -> None:
        self._urgent.set()
        self._changed.set()

    def _heard(self, fresh: Sequence[Series | None]) -> None:
        """Note which series have brought a value. A missing one is no sign of life."""
        now = time.time()
        for came, series, recent in zip(self._came, fresh, self._line.recent, strict=True):
            if series and len(series.numbers) and recent and recent[-1][0] >= series.numbers[0]:
                if len(came) > 1 and now - came[-2] < _PAUSE:  # a burst must not push out the waits
                    came.pop()
                came.append(now)
        self._changed.set()

    def write(self, has_ended: bool = False) -> None:
        assert self.path is not None
        with self._lock:
            line, silences = self._line, list(map(_silent_since, self._came))
            parts = zip(line.results, map(list, line.recent), line.specs, silences, strict=True)
            tiles, notes = [Tile(*one) for one in parts], list(self._notes)
            last = max((came[-1] for came in self._came if came), default=None)
        trouble = ""
        if has_ended:
            trouble = "MONITOR ENDED: nothing is being watched."
        elif self._is_absent():
            trouble = "NO FEED: the file is gone, is locked or cannot be opened."
        elif last and all(tile.silent_since or not tile.recent for tile in tiles):
            trouble = "NO FEED: new values are overdue."
        try:
            _write(self.path, board(self._name, tiles, notes, Feed(last, trouble, has_ended)))
        except (OSError, RunscanError) as error:
            if has_ended or not self._has_failed:
                again = "" if has_ended else " It will be tried again."
                terminal.warn([f"The board was not written: {error}{again}"])
            self._has_failed = True
            self._changed.set()
            return
        self._has_failed = False
        if self._on_first_write:
            terminal.warn(self._on_first_write())
            self._on_first_write = None

    def _keep_writing(self) -> None:
        while not self._stopped.is_set():
            began, spent = time.monotonic(), time.thread_time()
            self._changed.clear()
            self._urgent.clear()
            self.write()
            rest = min((time.thread_time() - spent) / _SHARE, _HEARTBEAT)
            waits = (self._stopped, _PAUSE), (self._urgent, rest), (self._changed, _HEARTBEAT)
            for event, seconds in waits:
                if not self._stopped.is_set():
                    event.wait(began + seconds - time.monotonic())


def _silent_since(came: Sequence[float]) -> float | None:
    """When a series last brought a value, if the next is overdue by its own pace."""
    times = list(came)
    waits = sorted(later - earlier for earlier, later in pairwise(times)) or [0.0]
    allowed = max(_PATIENCE, _OVERDUE * waits[3 * (len(waits) - 1) // 4])
    return times[-1] if times and time.time() - times[-1] > allowed else None
