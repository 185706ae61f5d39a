"""Writing to consoles and pipes of every kind, and showing progress on a terminal."""

import codecs
import errno
import io
import json
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TextIO

from runscan_tables._errors import OutputError

from .._base.progress import watcher
from .._base.words import printable
from .._results import SCHEMA

_PLAIN = str.maketrans({"≥": ">=", "≤": "<=", "–": "-", "−": "-", "…": "...", "±": "+/-"})
_QUIET_SECONDS = 2.0


def prepare() -> None:
    """Where the console lacks a character, write the nearest ASCII instead of failing."""
    codecs.register_error("runscan", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="runscan")


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end].translate(_PLAIN)
    return lacking.encode("ascii", "backslashreplace").decode(), error.end


def out(text: str) -> None:
    failure = _write(sys.stdout, text)
    # A reader that has left is no error. Windows reports one as EINVAL.
    if failure and failure.errno not in (errno.EPIPE, errno.EINVAL):
        raise OutputError(f"cannot write the output: {failure.strerror}. Send it elsewhere.")


def out_json(fields: dict[str, Any]) -> None:
    out(json.dumps({"schema": SCHEMA, **fields}, indent=2, allow_nan=False))


def err(text: str) -> None:
    _write(sys.stderr, text)


def _write(stream: TextIO | None, text: str) -> OSError | None:
    if stream is None:
        return None
    try:
        stream.write("".join(f"{printable(line)}\n" for line in text.split("\n")))
        stream.flush()
    except OSError as error:
        # Or Python would try the buffer again as it exits, and change the exit status.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        return error
    return None


def is_watched() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


@contextmanager
def progress() -> Iterator[None]:
    """On a terminal, show how far the block has come once it has run for two seconds."""
    if not is_watched():
        yield
        return
    line = _StatusLine()
    token = watcher.set(line.watch)
    line.start()
    try:
        yield
    finally:
        watcher.reset(token)
        line.finished.set()
        line.join()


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

    def run(self) -> None:
        working = (0, 0, time.monotonic(), "Working")
        if self.finished.wait(_QUIET_SECONDS):
            return
        from tqdm import tqdm

        width = min((os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1, 79)
        while not self.finished.is_set():
            done, total, began, what = self.shown or working
            form = "{l_bar}{bar}| {n}/{total}, {remaining} left" if total else "{desc}: {elapsed}"
            meter = tqdm.format_meter(
                done, total, time.monotonic() - began, width, what, ascii=True, bar_format=form
            )
            print(f"\r{meter:{width}}", end="", file=sys.stderr, flush=True)
            self.finished.wait(0.2)
        print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)
