"""The entries of a text that is still being written, each as soon as its rows are whole.

Until the text has as many rows as the layout is judged from, all of it is sniffed as it grows.
Then the plan is fixed, and only the new lines are read, after the latest rows before them. So
the cost of a row does not grow with the file.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

import numpy as np

from runscan_tables._errors import ArgumentError, InputError

from ..._base.series import Series
from ..columns.choice import Subgroups
from ..notices import Code, Notice, texts_of
from ..options import data_lines, listed
from ..plan import ReadPlan
from ..read import FileRead, read_table
from ..rows.layout import Earlier, build_table, rows_within
from ..rows.non_data_rows import EARLY_ROWS
from ..series.assembly import SeriesRead
from ..series.grouping import Group, Progress, merged_columns
from ..series.selection import keep_where
from ..source.decoding import decode, is_workbook
from ..source.loading import Input, shown
from ..split.dialect import split_text
from ..split.lines import Row
from .baseline_reader import BaselineReader
from .whole_rows import WholeRows

_CONTEXT = 30  # entries that new rows are compared with: their dates, units and subgroup sizes
# Sniffing a wide file again for each row takes a sixth of a core, so its plan is fixed sooner.
_MOST_SNIFFED, _FEWEST_SNIFFED = 2000, 10  # cells, and rows

Arrival = tuple[Series, list[Notice]]  # new entries, and the notices behind their warnings
Round = list[Arrival | None]  # for each baseline


class GrowingText:
    def __init__(self, name: str, reader: BaselineReader) -> None:
        for option in ("reverse", "transpose"):
            if reader.options.get(option):
                raise ArgumentError(
                    f"--follow needs each new row at the end, but the data is read with "
                    f"--{option}. Leave out --follow, or add --afresh if only the baseline's file "
                    "was laid out so."
                )
        self._name, self._reader = name, reader
        self._splitter = WholeRows(name, reader.options.get("encoding"))
        self._sample: list[bytes] = []  # the rows so far, until the plan is fixed
        self._fixed: tuple[ReadPlan, Earlier] | None = None
        self._lines = 0
        self._progress = Progress()
        self._told: list[dict[tuple[Code, str], int]] = [{} for _ in reader.each]  # last lines
        self._held: dict[tuple[Code, str], Notice] = {}  # until the watched group has a row
        self._closing = [[one.absence()] for one in reader.each]
        self._header: list[bytes] = []

    def follow(self, blocks: Iterable[bytes]) -> Iterator[Arrival]:
        """Those of the first series."""
        return (first for first, *_ in self.rounds(blocks) if first)

    def rounds(self, blocks: Iterable[bytes]) -> Iterator[Round]:
        """The entries that each block completes. A bad row fails only after those before it."""
        for index, block in enumerate(blocks):
            if index == 0 and is_workbook(Input(self._name, block)):
                raise ArgumentError(
                    f"{shown(self._name)} is a workbook, which is saved whole and cannot be "
                    "followed. Leave out --follow, or have the rows written to a text file."
                )
            yield from self.add(self._splitter.feed(block))
        yield from self.add(self._splitter.finish())

    def add(self, rows: list[bytes]) -> Iterator[Round]:
        if not rows:
            return
        source, reader = self._source(rows), self._reader
        try:
            reading = self._read(source)
            found = reader.all_watched(source, reading.parts)
        except InputError as error:
            if not self._progress.last_line and reader.may_be_put_right(error, source):
                self._note(rows, None)
            elif reader.keep_going:
                yield from self._past_the_bad_row(rows, error)
            else:
                yield from self._before_the_bad_row(rows)
                raise
            return
        if not self._progress.last_line:
            self._header = [*self._sample, *rows][: reading.table.lines[0] - 1]
        self._note(rows, reading)
        if None in found and len(found) == 1:
            self._held |= {(notice.code, notice.topic): notice for notice in reading.plan.notices}
            return
        yield [one and self._arrival(place, one) for place, one in enumerate(found)]

    def close(self) -> Series:
        return self.closings()[0]

    def closings(self) -> list[Series]:
        """No entries, but what is left to say of each series when the following ends."""
        if not self._progress.observations:
            return self._reader.read_each(self._source([]))  # raises what was put off
        return [r.empty(*said) for r, said in zip(self._reader.each, self._closing, strict=True)]

    def anew(self) -> "GrowingText":
        """For the file that takes this one's place. The observation numbers go on."""
        text = GrowingText(self._name, self._reader)
        text._progress = Progress(observations=self._progress.observations)
        text._closing, text._header = self._closing, self._header
        return text

    def _arrival(self, place: int, one: SeriesRead) -> Arrival | None:
        reader = self._reader.each[place]
        series, notices = reader.entries(one)
        self._closing[place] = reader.waiting(one)
        if (news := self._news(place, notices)) or len(series.values):
            return replace(series, warnings=texts_of(news)), news
        return None

    def _past_the_bad_row(self, rows: list[bytes], error: InputError) -> Iterator[Round]:
        line = self._lines + 1
        if len(rows) > 1:
            yield from self.add(rows[: len(rows) // 2])
            yield from self.add(rows[len(rows) // 2 :])
        elif self._progress.last_line or (line > 1 and re.search(rf"line {line}\b", str(error))):
            self._reader.notes.append(f"Skipped line {line} of {shown(self._name)}: {error}")
            self._note([b"\n" * rows[0].count(b"\n")], None)
        elif self._header:
            self._reader.notes.append("The new file has no header, so the last one's is used.")
            rows = [*self._header, *self._sample, *rows]
            self._header, self._sample, self._lines = [], [], 0
            yield from self.add(rows)
        else:
            raise error

    def _source(self, rows: list[bytes]) -> Input:
        return Input(self._name, self._splitter.mark + b"\n".join([*self._sample, *rows, b""]))

    def _read(self, source: Input) -> FileRead:
        if self._fixed is not None:
            return self._read_under(source, *self._fixed)
        reading = self._reader.sniffed(source, is_growing=True)
        if not (last := self._progress.last_line) and not self._progress.observations:
            return reading
        if last and last not in reading.table.lines and last not in reading.table.passed:
            raise InputError(
                f"the rows of {shown(self._name)} after line {last} are laid out unlike those "
                "before. Check the file; `runscan monitor` without --follow reads it whole."
            )
        return read_table(reading.plan, reading.table, self._progress)

    def _read_under(self, source: Input, plan: ReadPlan, earlier: Earlier) -> FileRead:
        notices: list[Notice] = []
        text, _ = decode(source, plan.dialect.encoding, (), notices, self._lines + 1)
        rows = split_text(text, plan.dialect, notices, self._lines + 1)
        rows = rows_within(rows, None, data_lines(plan.options))
        table = build_table([], rows, plan.dialect, plan.layout, earlier, notices)
        keep_where(table, plan.conditions, is_new=True)
        merged = {*plan.grouping.merged, *merged_columns(table, plan.grouping.by)}
        plan = plan._replace(grouping=plan.grouping._replace(merged=merged), notices=notices)
        return read_table(plan, table, self._progress)

    def _before_the_bad_row(self, rows: list[bytes]) -> Iterator[Round]:
        if len(rows) > 1:
            try:
                yield from self.add(rows[: len(rows) // 2])
                yield from self.add(rows[len(rows) // 2 :])
            except InputError:
                # If no row can be read, the error about all of them tells the most.
                if self._progress.observations:
                    raise

    def _note(self, rows: list[bytes], reading: FileRead | None) -> None:
        """Move on past these rows."""
        self._lines += len(rows) + sum(row.count(b"\n") for row in rows)
        self._sample += rows if self._fixed is None else []
        if reading is None:
            if self._fixed:
                self._fixed = self._fixed[0], self._fixed[1]._replace(last_line=self._lines)
            return
        plan, table, parts = reading
        groups = {one.group.name: one.group for one in parts}.values()
        unfinished = (group for group in groups if group.fresh.stop < len(group.numbers))
        last = max(table.lines[-1], self._progress.last_line)
        passed = [line for line in table.passed if line > last]
        count = max(self._progress.observations, *(group.numbers.item(-1) for group in groups))
        self._progress = Progress(
            last_line=max([last, *passed]),
            observations=count + len(passed) * (plan.grouping.subgroups == Subgroups()),
            waiting={group.lines.item(-1): group.numbers.item(-1) for group in unfinished},
        )
        enough = min(EARLY_ROWS, max(_MOST_SNIFFED // len(table.names), _FEWEST_SNIFFED))
        if self._fixed or min(len(table), self._lines) >= enough:
            gaps = [(one.line, list[str]()) for one in table.skipped if one.reason == "blank"]
            summaries = [one.line for one in table.skipped if one.reason == "summary"]
            summaries.append(self._fixed[1].last_summary if self._fixed else 0)
            earlier = Earlier(_context(reading, groups) + gaps, self._lines, max(summaries))
            self._fixed, self._sample = (plan, earlier), []

    def _news(self, place: int, notices: list[Notice]) -> list[Notice]:
        told, news = self._told[place].copy(), []
        for notice in (*self._held.values(), *notices):
            key, last = (notice.code, notice.topic), max(notice.lines, default=0)
            if last > told.get(key, -1):
                self._told[place][key] = max(last, self._told[place].get(key, 0))
                news.append(notice)
        self._held.clear()
        return news


def _context(reading: FileRead, groups: Collection[Group]) -> list[Row]:
    """The rows of the latest entries, and of each group's last: it may yet gain rows."""
    table, grouping = reading.table, reading.plan.grouping
    since = np.sort(np.concatenate([group.lines for group in groups]))[-_CONTEXT:][0]
    kept = [
        group.rows[group.starts[min(group.lines.searchsorted(since), len(group.starts) - 1)] :]
        for group in groups
    ]
    rows = np.sort(np.concatenate(kept)).tolist()
    columns = [table.column(at) for at in range(len(table.names))]
    # A blank that continues the cell above would lose it.
    for at in (*grouping.merged, *listed(grouping.subgroups.column)):
        cells = columns[at]
        for row in range(1, len(cells)):
            cells[row] = cells[row] or cells[row - 1]
    return [(table.lines[row], [cells[row] for cells in columns]) for row in rows]
