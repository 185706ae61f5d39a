"""Writing to consoles and pipes of every kind, and showing progress on a terminal."""

import errno
import io
import json
import os
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any, TextIO

from runscan_tables._errors import OutputError

from .._base.progress import watcher
from .._base.spelling import output_encoding, spelled
from .._base.words import printable

_QUIET_SECONDS = 2.0
_WIDTH = 79


@contextmanager
def prepared() -> Iterator[None]:
    """Lay tables out for standard output. A character that a stream lacks is no failure."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="runscan")
    before = output_encoding.set(_encoding(sys.stdout))
    try:
        yield
    finally:
        output_encoding.reset(before)


def _encoding(stream: TextIO | None) -> str:
    return getattr(stream, "encoding", None) or "utf-8"


def out(text: str) -> None:
    _out(_printable(text))


def out_json(fields: dict[str, Any]) -> None:
    from .._results import SCHEMA

    _out(json.dumps({"schema": SCHEMA, **fields}, indent=2, allow_nan=False))


def err(text: str) -> None:
    _write_line(sys.stderr, _printable(text))


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        err(f"warning: {warning}")


def _printable(text: str) -> str:
    return "\n".join(map(printable, text.split("\n")))


def _out(text: str) -> None:
    failure = _write_line(sys.stdout, text)
    # A reader that has left is no error. Windows reports one as EINVAL.
    if failure and failure.errno not in (errno.EPIPE, errno.EINVAL):
        raise OutputError(f"cannot write the output: {failure.strerror}. Send it elsewhere.")


def _write_line(stream: TextIO | None, text: str) -> OSError | None:
    if stream is None:
        return None
    if status := _status.get():
        status.end()
    text = spelled(text, _encoding(stream))
    try:
        raw = getattr(stream, "buffer", None)
        if isinstance(raw, io.RawIOBase):
            # Unbuffered, as under `python -u`, a text stream takes a short write for a whole one.
            lines = f"{text}\n".replace("\n", os.linesep)
            _write_all(raw, lines.encode(stream.encoding, stream.errors or "strict"))
        else:
            stream.write(f"{text}\n")
            stream.flush()
    except OSError as error:
        # Or Python would try the buffer again as it exits, and change the exit status.
        with suppress(OSError), Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        return error
    return None


def _write_all(raw: io.RawIOBase, data: bytes) -> None:
    rest = memoryview(data)
    while rest:
        written = raw.write(rest)
        if written is None:  # a pipe that does not block is full
            time.sleep(0.01)
        elif not written:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        rest = rest[written or 0 :]


def is_watched() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


@contextmanager
def progress() -> Iterator[None]:
    """On a terminal, show how far the block has come once it has run for two seconds.

    The line makes way, for good, for the first thing that the block prints.
    """
    if not is_watched() or _status.get():
        yield
        return
    line = _StatusLine()
    watching, showing = watcher.set(line.watch), _status.set(line)
    line.start()
    try:
        yield
    finally:
        watcher.reset(watching)
        _status.reset(showing)
        line.end()


class _StatusLine(threading.Thread):
    """Drawn from a thread, so that it also moves during one long step."""

    def __init__(self) -> None:
        super().__init__(daemon=True)
        self.finished = threading.Event()
        self.shown: tuple[int, int, float, str] | None = None

    def watch(self, steps: range, what: str) -> Iterator[int]:
        """Follow the outermost loop that has several steps."""
        if self.shown or len(steps) < 2:
            yield from steps
            return
        began = time.monotonic()
        try:
            for done, step in enumerate(steps):
                self.shown = (done, len(steps), began, what)
                yield step
        finally:
            self.shown = None

    def end(self) -> None:
        self.finished.set()
        self.join()

    def run(self) -> None:
        started = time.monotonic()
        if self.finished.wait(_QUIET_SECONDS):
            return
        with suppress(OSError):  # the terminal has gone, or is Windows' NUL, which claims to be one
            width = min((os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1, _WIDTH)
            while not self.finished.is_set():
                meter = _meter(*self.shown or (0, 0, started, "Working"), width)
                print(f"\r{meter:{width}}", end="", file=sys.stderr, flush=True)
                self.finished.wait(0.2)
            print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)


_status: ContextVar[_StatusLine | None] = ContextVar("status", default=None)


def _meter(done: int, total: int, began: float, what: str, width: int) -> str:
    from tqdm import tqdm

    form = "{desc}: {elapsed}"
    if total:
        form = "{l_bar}{bar}| {n}/{total}, {elapsed} gone" + (", {remaining} left" if done else "")
    elapsed = time.monotonic() - began
    return tqdm.format_meter(done, total, elapsed, width, what, ascii=True, bar_format=form)
