"""Which rows belong to which series, and which of them make one observation."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._base.words import counted
from .. import capacity
from ..layout.data_table import DataTable
from ..messages import quoted

Indices = NDArray[np.int64]

BLANK_GROUP = "(blank)"


class Subgroups(NamedTuple):
    """Consecutive rows that agree in a column, or else a fixed number of rows."""

    column: int | None = None
    size: int = 1
    most_rows: int | None = None  # further rows of a column's subgroup are left out


class Group(NamedTuple):
    """The rows of one series, in time order."""

    name: str | None
    rows: Indices
    starts: Indices  # where in `rows` each observation begins
    numbers: Indices  # of the observations
    warnings: list[str]

    @property
    def lengths(self) -> Indices:
        """How many rows each observation has."""
        lengths: Indices = np.diff(self.starts, append=len(self.rows))
        return lengths

    def totals(self, flags: NDArray[np.bool_]) -> Indices:
        """How many cells of each observation are flagged; `flags` has a row for each of `rows`."""
        counts: Indices = flags.sum(axis=1, dtype=np.int64)
        return counts if len(self.starts) == len(counts) else np.add.reduceat(counts, self.starts)


def find_groups(
    table: DataTable, by: Sequence[int], subgroups: Subgroups, reverse: bool, said: list[str]
) -> list[Group]:
    keys = None
    if subgroups.column is not None:
        keys = _continued(*_coded(table, subgroups.column))
    found = []
    begins = np.zeros(len(table), bool)
    for name, in_file in _members(table, by, said):
        rows = in_file[::-1] if reverse else in_file
        warnings: list[str] = []
        if keys is None:
            starts = np.arange(0, len(rows), min(subgroups.size, len(rows)), dtype=np.int64)
        else:
            rows, starts = _runs(rows, keys, subgroups.most_rows, warnings)
        begins[rows[starts]] = True
        found.append((name, rows, starts, warnings))
    numbers = np.cumsum(begins, dtype=np.int64)
    return [Group(name, rows, at, numbers[rows[at]], own) for name, rows, at, own in found]


def _runs(
    rows: Indices, keys: Indices, most_rows: int | None, warnings: list[str]
) -> tuple[Indices, Indices]:
    """The rows that count, and where each run of one key starts among them."""
    is_start = np.diff(keys[rows], prepend=-1) != 0
    starts = np.flatnonzero(is_start).astype(np.int64)
    if len(set(keys[rows[starts]].tolist())) < len(starts):
        warnings.append(
            "Some values of the subgroup column come back after others. Only consecutive "
            "rows form a subgroup; for a series of each value, use --by."
        )
    if most_rows is not None:
        kept = np.arange(len(rows)) - starts[np.cumsum(is_start) - 1] < most_rows
        if not kept.all():
            warnings.append(
                f"Skipped {counted(int((~kept).sum()), 'row')} beyond the baseline's "
                f"{most_rows} in a subgroup."
            )
            return rows[kept], np.flatnonzero(is_start[kept]).astype(np.int64)
    return rows, starts


def _members(
    table: DataTable, by: Sequence[int], said: list[str]
) -> list[tuple[str | None, Indices]]:
    """The name and the rows of each group, in order of appearance."""
    if not by:
        return [(None, np.arange(len(table), dtype=np.int64))]
    columns = [_group_column(table, at, said) for at in by]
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


def _group_column(table: DataTable, at: int, said: list[str]) -> tuple[list[str], Indices]:
    """Merged cells leave a text file with a name on each group's first row, and blanks below."""
    names, codes = _coded(table, at)
    if "" in names[1:] and len(names) > 2:
        named = codes[codes != names.index("")]
        if 2 * len(named) <= len(codes) and np.diff(named).all():
            said.append(
                f"The blank cells of {table.title(at)} were taken to continue the group above "
                "them, as under merged cells."
            )
            return names, _continued(names, codes)
    if "" in names and BLANK_GROUP in names:
        return [f'"{name}"' if name == BLANK_GROUP else name for name in names], codes
    return names, codes


def _coded(table: DataTable, column: int) -> tuple[list[str], Indices]:
    """The distinct cells in order of appearance, and each row's index among them."""
    cells = table.column(column)
    codes = {cell: code for code, cell in enumerate(dict.fromkeys(cells))}
    return list(codes), np.fromiter(map(codes.__getitem__, cells), np.int64, len(cells))


def _continued(names: list[str], codes: Indices) -> Indices:
    """The codes, with that of the cell above in place of each blank."""
    if "" not in names:
        return codes
    filled = np.where(codes != names.index(""), np.arange(len(codes)), 0)
    return codes[np.maximum.accumulate(filled)]
