"""The entries of a text that is still being written, each as soon as its rows are whole.

New lines are read under the header and the last few rows before them, by the reader that reads
whole files. So the cost of a row does not grow with the file.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from runscan_tables._errors import ArgumentError, InputError

from .._base.arrays import Integers
from .._base.series import Series
from .bytes.formats import is_workbook
from .bytes.source import Input, shown
from .bytes.whole_rows import WholeRows
from .layout.filling import NoDataError
from .messages import numbered
from .sequel import Sequel
from .stages import PinnedRead

_CONTEXT = 30  # entries that are read again with the new lines
_OF_LINES = re.compile(r"\blines? \d|^Skipped \S+ rows? ")


def follow(name: str, blocks: Iterable[bytes], sequel: Sequel) -> Iterator[Series]:
    """The entries that each block completes. A bad row fails only after those before it."""
    for option in ("reverse", "transpose"):
        if sequel.options.get(option):
            raise ArgumentError(
                f"--follow needs each new row at the end, but the data is read with --{option}. "
                "Leave out --follow, or add --afresh if only the baseline's file was laid out so."
            )
    splitter = WholeRows(name, sequel.options.get("encoding"))
    window = _Window(name, sequel)
    for index, block in enumerate(blocks):
        if index == 0 and is_workbook(Input(name, block)):
            raise ArgumentError(
                f"{shown(name)} is a workbook, which is saved whole and cannot be followed. "
                "Leave out --follow, or have the rows written to a text file."
            )
        rows = splitter.feed(block)
        yield from window.add(splitter.mark, rows)
    yield from window.add(splitter.mark, splitter.finish())
    yield window.close(splitter.mark)


class _Window:
    """The lines above the data and the latest lines. Line numbers are those of the whole text."""

    def __init__(self, name: str, sequel: Sequel) -> None:
        self._name, self._sequel = name, sequel
        self._lines: list[bytes] = []
        self._above = self._dropped = 0  # lines before the gap, and in it
        self._anchor: tuple[int, int] | None = None  # the line and number of an entry read before
        self._done = 0  # the first line of the last entry that was given out
        self._said: tuple[str, ...] = ()
        self._open: int | None = None  # the number of a subgroup that waits for rows

    def add(self, mark: bytes, rows: list[bytes]) -> Iterator[Series]:
        if not rows:
            return
        lines = b"\n".join(rows).split(b"\n")
        try:
            reading = self._read(mark, lines)
        except InputError as error:
            if self._anchor is not None or not self._can_wait(error, self._text(mark, lines)):
                yield from self._before_the_bad_row(mark, rows)
                raise
            self._lines += lines
        else:
            self._lines += lines
            yield from self._news(reading)

    def close(self, mark: bytes) -> Series:
        """No entries, but what is left to say when the text has ended."""
        if self._anchor is None:
            self._sequel.read(self._text(mark, []))  # raises what was put off
        if self._open is None:
            return self._sequel.empty()
        return self._sequel.empty(self._sequel.waiting(self._open))

    def _can_wait(self, error: InputError, text: Input) -> bool:
        """Before the first row of data, the next lines may yet put the error right."""
        if isinstance(error, NoDataError):
            return not self._sequel.has_rows(text)
        return self._sequel.may_lack_header(text)

    def _before_the_bad_row(self, mark: bytes, rows: list[bytes]) -> Iterator[Series]:
        if len(rows) > 1:
            try:
                yield from self.add(mark, rows[: len(rows) // 2])
                yield from self.add(mark, rows[len(rows) // 2 :])
            except InputError:
                # If no row can be read, the error about all of them tells the most.
                if self._anchor is not None:
                    raise

    def _text(self, mark: bytes, lines: list[bytes]) -> Input:
        return Input(self._name, mark + b"\n".join([*self._lines, *lines, b""]))

    def _read(self, mark: bytes, lines: list[bytes]) -> PinnedRead:
        return self._sequel.reading(self._text(mark, lines), (self._above, self._dropped))

    def _news(self, reading: PinnedRead) -> Iterator[Series]:
        lines = np.sort(np.concatenate([details.lines for details in reading.details]))
        offset = self._offset(lines)
        self._anchor = lines.item(-1), len(lines) + offset
        index = self._sequel.index(reading)
        keep = lines.item(max(len(lines) - _CONTEXT, 0))
        if index is not None:
            series, details = reading.series[index], reading.details[index]
            series = replace(series, numbers=series.numbers + offset)
            first = int(details.lines.searchsorted(self._done, "right"))
            whole = self._sequel.whole(details)
            self._open = series.numbers.item(-1) if whole < len(series.values) else None
            if first < whole:
                self._done = details.lines.item(whole - 1)
                found = self._sequel.entries(series, details, slice(first, whole))
                yield replace(found, warnings=self._warnings(series, found))
        # The subgroups of several groups overlap, so no line parts them all.
        if not (self._sequel.options.get("by") and self._sequel.options.get("subgroup")):
            self._drop_before(keep, lines.item(0))

    def _offset(self, lines: Integers) -> int:
        """How many entries stand before the window's first."""
        if self._anchor is None:
            return 0
        line, number = self._anchor
        if line not in lines:
            raise InputError(
                f"the rows of {shown(self._name)} after line {line} are laid out unlike those "
                "before. Check the file; `runscan monitor` without --follow reads it whole."
            )
        return number - int(lines.searchsorted(line, "right"))

    def _drop_before(self, line: int, first_data_line: int) -> None:
        if not self._dropped:
            self._above = first_data_line - 1
        count = line - 1 - self._above - self._dropped
        del self._lines[self._above : self._above + count]
        self._dropped += count

    def _warnings(self, window: Series, news: Series) -> tuple[str, ...]:
        """Of the reader's, those about lines and a guessed mark: its numbers are the window's."""
        before, self._said = self._said, window.warnings
        said = [text for text in window.warnings if _OF_LINES.search(text) and text not in before]
        if not any("--decimal" in text for text in before):
            said += [text for text in window.warnings if "--decimal" in text and text not in said]
        if missing := news.numbers[np.isnan(news.values) & ~news.excluded].tolist():
            said.append(f"Skipped {numbered('observation', missing)}: no value.")
        return (*said, *news.warnings)
