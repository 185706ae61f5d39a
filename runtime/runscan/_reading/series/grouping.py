"""Which rows belong to which series, which of them make one observation, and its label."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Bits, Integers
from ..._base.words import counted
from .. import capacity
from ..columns.choice import Subgroups, typed
from ..columns.time_columns import Key
from ..notices import Code, Notice, as_argument, quoted
from ..options import NewData, Options
from ..rows.data_table import DataTable
from .selection import Selection

BLANK_GROUP = "(blank)"
_PERIOD_PREFIX = {"quarter": "Q", "week": "W"}


class Grouping(NamedTuple):
    by: Sequence[int]
    merged: Collection[int]  # those of `by` whose blank cells continue the group above
    subgroups: Subgroups
    is_reversed: bool


class Progress(NamedTuple):
    """How far a growing file had been read before the rows at hand."""

    last_line: int = 0
    observations: int = 0
    waiting: Mapping[int, int] = {}  # the first line and the number of each unfinished subgroup


class Group(NamedTuple):
    """The rows of one series, in time order."""

    name: str | None
    rows: Integers
    starts: Integers  # where in `rows` each observation begins
    lines: Integers  # on which each begins
    numbers: Integers
    excluded: Bits
    fresh: slice  # the observations that are whole, and were not given out before
    notices: list[Notice]

    @property
    def judged(self) -> Bits:
        """The observations that notices are about."""
        judged = np.zeros(len(self.numbers), bool)
        judged[self.fresh] = ~self.excluded[self.fresh]
        return judged

    @property
    def lengths(self) -> Integers:
        """How many rows each observation has."""
        lengths: Integers = np.diff(self.starts, append=len(self.rows))
        return lengths

    def totals(self, flags: Bits) -> Integers:
        """How many cells of each observation are flagged; `flags` has a row for each of `rows`."""
        counts: Integers = flags.sum(axis=1, dtype=np.int64)
        return counts if len(self.starts) == len(counts) else np.add.reduceat(counts, self.starts)


def merged_columns(table: DataTable, by: Iterable[int]) -> set[int]:
    """Merged cells leave a text file with a name on each group's first row, and blanks below."""
    found = set()
    for at in by:
        if all(table.cells(at)):
            continue
        names, codes = _coded(table, at)
        named = codes[codes != names.index("")]
        if names[0] and len(names) > 2 and 2 * len(named) <= len(codes) and np.diff(named).all():
            found.add(at)
    return found


def find_groups(
    table: DataTable,
    grouping: Grouping,
    options: Options,
    noun: str,
    new: NewData | None,
    progress: Progress,
) -> list[Group]:
    subgroups, shared = grouping.subgroups, list[Notice]()
    keys = None if subgroups.column is None else _continued(*_coded(table, subgroups.column))
    lines, begins, found = np.array(table.lines, np.int64), np.zeros(len(table), bool), []
    starts: Integers
    for name, in_file in _members(table, grouping, shared):
        rows, notices = in_file[::-1] if grouping.is_reversed else in_file, list(shared)
        if keys is None:
            starts = np.arange(0, len(rows), min(subgroups.size, len(rows)), dtype=np.int64)
        else:
            rows, starts = _runs(rows, keys, lines, new.rows_each if new else None, notices)
        begins[rows[starts]] = True
        found.append((name, rows, starts, notices))
    is_fresh = lines > progress.last_line
    numbers = progress.observations + np.cumsum(begins & is_fresh, dtype=np.int64)
    count = numbers.item(-1)
    if table.passed and subgroups == Subgroups():
        passed = np.array([line for line in table.passed if line > progress.last_line], np.int64)
        numbers, count = numbers + passed.searchsorted(lines), count + len(passed)
    selection = Selection(options, None if new else count, noun)
    for line, number in progress.waiting.items():
        numbers[lines == line], is_fresh[lines == line] = number, True
    excluded, groups = selection.left_out(numbers), []
    for name, rows, starts, notices in found:
        firsts = rows[starts]
        # The last subgroup of new data may yet gain rows.
        waits = new is not None and len(rows) - starts[-1] < (new.whole_at or inf)
        fresh = slice(len(starts) - int(np.count_nonzero(is_fresh[firsts])), len(starts) - waits)
        own = lines[firsts], numbers[firsts], excluded[firsts]
        groups.append(Group(name, rows, starts, *own, fresh, notices))
    return groups


def _runs(
    rows: Integers, keys: Integers, lines: Integers, most_rows: int | None, notices: list[Notice]
) -> tuple[Integers, Integers]:
    """The rows that count, and where each run of one key starts among them."""
    is_start = np.diff(keys[rows], prepend=-1) != 0
    starts = np.flatnonzero(is_start).astype(np.int64)
    if len(set(keys[rows[starts]].tolist())) < len(starts):
        text = (
            "Some values of the subgroup column come back after others. Only consecutive "
            "rows form a subgroup; for a series of each value, use --by."
        )
        notices.append(Notice(Code.SUBGROUPS, text))
    if most_rows is not None:
        kept = np.arange(len(rows)) - starts[np.cumsum(is_start) - 1] < most_rows
        if extra := lines[rows[~kept]].tolist():
            text = (
                f"Skipped {counted(len(extra), 'row')} beyond the baseline's "
                f"{most_rows} in a subgroup."
            )
            notices.append(Notice(Code.SKIPPED_ROWS, text, extra, "subgroup"))
            return rows[kept], np.flatnonzero(is_start[kept]).astype(np.int64)
    return rows, starts


def _members(
    table: DataTable, grouping: Grouping, notices: list[Notice]
) -> list[tuple[str | None, Integers]]:
    """The name and the rows of each group, in order of appearance."""
    if not (by := grouping.by):
        return [(None, np.arange(len(table), dtype=np.int64))]
    columns = [_group_column(table, at, at in grouping.merged, notices) for at in by]
    joint = columns[0][1]
    for names, codes in columns[1:]:
        joint = np.unique(joint * len(names) + codes, return_inverse=True)[1].astype(np.int64)
    sizes = np.bincount(joint)
    sizes = sizes[sizes > 0]
    if len(sizes) > capacity.MAX_GROUPS:
        flags = " ".join(f"--by {quoted(table.name(at))}" for at in by)
        raise capacity.beyond(flags, f"{capacity.MAX_GROUPS:,} groups")
    order = np.argsort(joint, kind="stable").astype(np.int64)
    stops = np.cumsum(sizes).tolist()
    parts = [order[start:stop] for start, stop in zip([0, *stops], stops, strict=False)]
    return [
        (" / ".join(names[codes[rows[0]]] or BLANK_GROUP for names, codes in columns), rows)
        for rows in sorted(parts, key=lambda rows: rows.item(0))
    ]


def _group_column(
    table: DataTable, at: int, is_merged: bool, notices: list[Notice]
) -> tuple[list[str], Integers]:
    names, codes = _coded(table, at)
    if is_merged:
        text = (
            f"The blank cells of {table.title(at)} were taken to continue the group above "
            "them, as under merged cells. If they belong to none, leave them out with "
            f"--where {as_argument(typed(table, at) + '!=')}"
        )
        notices.append(Notice(Code.GROUPS, text, topic=text))
        return names, _continued(names, codes)
    if "" in names and BLANK_GROUP in names:
        return [f'"{name}"' if name == BLANK_GROUP else name for name in names], codes
    return names, codes


def _coded(table: DataTable, column: int) -> tuple[list[str], Integers]:
    """The distinct cells in order of appearance, and each row's index among them."""
    cells = table.labels(column)
    codes = {cell: code for code, cell in enumerate(dict.fromkeys(cells))}
    return list(codes), np.fromiter(map(codes.__getitem__, cells), np.int64, len(cells))


def _continued(names: list[str], codes: Integers) -> Integers:
    """The codes, with that of the cell above in place of each blank."""
    if "" not in names:
        return codes
    filled = np.where(codes != names.index(""), np.arange(len(codes)), 0)
    return codes[np.maximum.accumulate(filled)]


class Labels(NamedTuple):
    name: str | None
    cells: list[str]  # for each row of the table

    def of(self, group: Group, firsts: list[int]) -> list[str]:
        """The label of each observation: that of its oldest row, or else of its top row."""
        labels = list(map(self.cells.__getitem__, firsts))
        if len(firsts) == len(group.rows) or all(labels):
            return labels
        tops = np.minimum.reduceat(group.rows, group.starts).tolist()
        return [label or self.cells[top] for label, top in zip(labels, tops, strict=True)]


def labels_from(table: DataTable, key: Key) -> Labels:
    """From one column as typed, or from a year and its month, quarter or week, and the day."""
    if len(columns := key.columns) == 1:
        return Labels(table.names[columns[0]] or None, table.labels(columns[0]))
    names = [table.names[at] for at in columns]
    mark = _PERIOD_PREFIX.get(key.period, "")
    cells, year = [], ""
    for own_year, period, *day in zip(*map(table.cells, columns), strict=True):
        year = own_year or year  # it may stand only where it changes
        if period.isdecimal():
            period = mark + (period if mark == "Q" else period.zfill(2))
            cells.append("-".join([year, period, *(number.zfill(2) for number in day)]))
        else:
            cells.append(" ".join([*day, period, year]).strip())
    return Labels(", ".join(filter(None, names)) or None, cells)
