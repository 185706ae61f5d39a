"""Which rows belong to which series, and which of them are averaged into one observation."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._base.arrays import Floats
from ..._base.rounding import round_to_scale
from ..._base.sample import median_of_sorted
from .. import capacity
from ..layout.data_table import DataTable
from ..messages import counted, numbered, quoted

Indices = NDArray[np.int64]

BLANK_GROUP = "(blank)"


class Group(NamedTuple):
    """The rows of one series."""

    name: str | None
    rows: Indices
    starts: Indices  # where in `rows` each observation begins
    numbers: Indices  # of the observations
    warnings: list[str]


def find_groups(table: DataTable, by: int | None, subgroup: int | None, size: int) -> list[Group]:
    """Split by the column `by`, then into subgroups by the column `subgroup` or by `size`."""
    members: dict[str | None, Indices] = {None: np.arange(len(table), dtype=np.int64)}
    if by is not None:
        names, codes = _coded(table, by)
        if len(names) > capacity.MAX_GROUPS:
            raise capacity.beyond(
                f"--by {quoted(table.name(by))}", f"{capacity.MAX_GROUPS:,} groups"
            )
        order = np.argsort(codes, kind="stable").astype(np.int64)
        parts = np.split(order, np.cumsum(np.bincount(codes))[:-1])
        members = {name or BLANK_GROUP: rows for name, rows in zip(names, parts, strict=True)}
    keys = None if subgroup is None else _subgroup_keys(table, subgroup)
    found = []
    begins = np.zeros(len(table), bool)
    for name, rows in members.items():
        warnings = []
        if keys is None:
            starts = np.arange(0, len(rows), min(size, len(rows)), dtype=np.int64)
        else:
            starts = np.flatnonzero(np.diff(keys[rows], prepend=-1)).astype(np.int64)
            if len(set(keys[rows[starts]].tolist())) < len(starts):
                warnings.append(
                    "Some values of the subgroup column come back after others. Only consecutive "
                    "rows form a subgroup; for a series of each value, use --by."
                )
        begins[rows[starts]] = True
        found.append((name, rows, starts, warnings))
    numbers = np.cumsum(begins, dtype=np.int64)
    return [Group(name, rows, at, numbers[rows[at]], said) for name, rows, at, said in found]


def _coded(table: DataTable, column: int) -> tuple[list[str], Indices]:
    """The distinct cells in order of appearance, and each row's index among them."""
    codes: dict[str, int] = {}
    rows = (codes.setdefault(cell, len(codes)) for cell in table.cells(column))
    coded = np.fromiter(rows, np.int64, len(table))
    if "" in codes and BLANK_GROUP in codes:
        return [f'"{name}"' if name == BLANK_GROUP else name for name in codes], coded
    return list(codes), coded


def _subgroup_keys(table: DataTable, column: int) -> Indices:
    """A blank cell continues the subgroup above it, as under a merged cell."""
    names, codes = _coded(table, column)
    if "" not in names:
        return codes
    filled = np.where(codes != names.index(""), np.arange(len(codes)), 0)
    return codes[np.maximum.accumulate(filled)]


def totals(per_row: NDArray[np.bool_], group: Group) -> Indices:
    """How many cells of each observation are flagged."""
    return np.add.reduceat(per_row[group.rows].sum(axis=1, dtype=np.int64), group.starts)


def means(values: Floats, sizes: Indices, group: Group) -> Floats:
    """The mean of each observation's values; `values` has a row for each row of the table."""
    own = values[group.rows]
    magnitudes = np.sort(np.abs(own[np.isfinite(own) & (own != 0)]))
    with np.errstate(invalid="ignore", over="ignore"):
        result = np.add.reduceat(np.nansum(own, axis=1), group.starts) / sizes
        return round_to_scale(result, median_of_sorted(magnitudes) if len(magnitudes) else 1.0)


def usual_size(sizes: Indices, numbers: Indices) -> tuple[int, list[str]]:
    """The commonest size among subgroups that have values, and a warning if others differ."""
    if not sizes.any():
        return 1, []
    counts = np.bincount(sizes[sizes > 0])
    usual = len(counts) - 1 - int(counts[::-1].argmax())
    odd = numbers[(sizes > 0) & (sizes != usual)].tolist()
    if not odd:
        return usual, []
    return usual, [
        f"Subgroup sizes are unequal: the usual size is {counted(usual, 'value')}, but not in "
        f"{numbered('subgroup', odd)}. Means of unequal subgroups are not exchangeable, so the "
        "level is no longer exact; --exclude leaves them out."
    ]
