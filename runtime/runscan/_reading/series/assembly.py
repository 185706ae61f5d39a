"""Putting values, numbers, labels and warnings together into a Series."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from runscan_tables._errors import InputError

from ..._base.series import Series
from ..cells.kinds import is_unit
from ..layout.data_table import DataTable
from ..messages import clipped, counted, listing, numbered, quoted
from .chronology import time_warnings
from .grouping import Group, means, totals, usual_size
from .numbers import Measurements


class Frame(NamedTuple):
    """What the series of all the columns share."""

    table: DataTable
    groups: list[Group]
    averaged: bool
    left_out: NDArray[np.bool_]  # by observation number, less one
    label: int | None
    clock: int | None  # the column that should show the order of time
    warnings: list[str]


def series_of(frame: Frame, measured: dict[int, Measurements]) -> list[Series]:
    """A series for each group, from one column or from the mean of several."""
    table = frame.table
    name = ", ".join(table.name(column) for column in measured)
    name = f"mean of {name}" if len(measured) > 1 else name
    units = sorted({part.unit for part in measured.values()} - {""})
    if len(units) > 1:
        raise InputError(
            f"--mean-of would average mixed units: {listing([quoted(unit) for unit in units])}. "
            "Write the columns in one unit."
        )
    values = np.column_stack([part.values for part in measured.values()])
    overloaded = np.column_stack([part.overloaded for part in measured.values()])
    present = ~np.isnan(values)
    blank = ~present & ~overloaded
    shared = frame.warnings + [said for part in measured.values() for said in part.warnings]
    labels = None if frame.label is None else list(table.cells(frame.label))
    times = labels if frame.clock == frame.label else None
    if times is None and frame.clock is not None:
        times = list(table.cells(frame.clock))
    unit_cells = _units_beside(table, max(measured))
    noun = "subgroup" if frame.averaged else "observation"
    found = []
    for group in frame.groups:
        excluded = frame.left_out[group.numbers - 1]
        firsts = group.rows[group.starts].tolist()
        warnings = shared + group.warnings
        for what, flags in (("missing value", blank), ("overload code", overloaded)):
            counts = totals(flags, group) * ~excluded
            if counts.any():
                places = numbered(noun, group.numbers[counts > 0].tolist())
                warnings.append(f"Skipped {counted(int(counts.sum()), what)}: {places}.")
        size, charted = 1, values[group.rows, 0]
        if frame.averaged:
            sizes = totals(present, group)
            charted = means(values, sizes, group)
            size, unequal = usual_size(sizes * ~excluded, group.numbers)
            warnings += unequal
        if times is not None:
            warnings += time_warnings([times[row] for row in firsts], group.numbers, noun)
        if unit_cells is not None:
            _check_one_unit(table, max(measured) + 1, unit_cells, group, excluded)
        if len(charted) > 4 and not excluded[-1] and _ends_with_total(charted):
            warnings.append(
                f"The last value equals the sum of the others. If it is a total, leave it out "
                f"with --exclude {group.numbers[-1]}."
            )
        found.append(
            Series(
                name=name,
                values=charted,
                numbers=group.numbers,
                excluded=excluded,
                labels=None if labels is None else [labels[row] for row in firsts],
                label_name=None if frame.label is None else table.names[frame.label] or None,
                group=group.name,
                subgroup_size=size,
                warnings=tuple(dict.fromkeys(warnings)),
            )
        )
    return found


def _ends_with_total(values: NDArray[np.float64]) -> bool:
    others = values[:-1][~np.isnan(values[:-1])]
    if np.count_nonzero(others) < 4 or others.min() < 0 or others.max() > 1e290:
        return False
    return bool(abs(others.sum() - values[-1]) <= 1e-6 * others.sum())


def _units_beside(table: DataTable, column: int) -> list[str] | None:
    """The cells of the next column, if it gives the unit of each value."""
    if column + 1 == len(table.names):
        return None
    name, first = table.names[column + 1].lower(), next(table.cells(column + 1))
    if name in ("unit", "units", "uom", "einheit", "") and is_unit(first):
        cells = list(table.cells(column + 1))
        distinct = set(cells) - {""}
        if len(distinct) > 1 and all(map(is_unit, distinct)) and (name or len(first) > 1):
            return cells
    return None


def _check_one_unit(
    table: DataTable, column: int, cells: list[str], group: Group, excluded: NDArray[np.bool_]
) -> None:
    kept = np.repeat(~excluded, np.diff(group.starts, append=len(group.rows)))
    rows = [row for row in group.rows[kept].tolist() if cells[row]]
    for row in rows:
        if cells[row] != cells[rows[0]]:
            raise InputError(
                f"{table.place(row, column)}: mixed units, {clipped(cells[row])} after "
                f"{clipped(cells[rows[0]])}. Convert them to one unit, or part them with --by."
            )
