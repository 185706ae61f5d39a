"""From the cells of a column to numbers."""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from runscan_tables._errors import InputError

from ..._base.arrays import Floats
from ..._base.words import counted
from ..cells.kinds import is_unit, shape_of
from ..cells.quantities import side_of_word
from ..cells.values import value_of
from ..layout.data_table import DataTable
from ..messages import as_argument, quoted
from ..options import Spelling
from .beside import with_neighbours
from .marks import decimal_mark
from .written import WrittenColumn

Sides = NDArray[np.int8]  # -1 for a value below a detection limit, 1 above, otherwise 0

_OVERLOAD = 9.9e37, 1e38  # instruments send ±9.9E+37 for out of range and 9.91E+37 for no result


class Measurements(NamedTuple):
    values: Floats  # NaN where missing or overloaded; of a non-detect its limit, if it states one
    overloaded: NDArray[np.bool_]
    sides: Sides
    unit: str
    mark: str | None  # the decimal mark, if one was given or shown
    warnings: list[str]


def read_numbers(table: DataTable, at: int, spelling: Spelling) -> Measurements:
    warnings: list[str] = []
    cells = with_neighbours(table, at, spelling, warnings)
    sides = np.zeros(len(cells), np.int8)
    if spelling.missing:
        cells = ["" if cell.casefold() in spelling.missing else cell for cell in cells]
    if spelling.below:
        cells = _without_below_codes(cells, spelling.below, sides)
    column = WrittenColumn(table, at, cells)
    units = {notation.unit for notation in column.notations.values()}
    if column.strangers or len(units) > 1:
        from .strangers import read_otherwise

        if other := read_otherwise(column, warnings):
            values, unit = other
            return Measurements(values, np.zeros(len(cells), bool), sides, unit, None, warnings)
    unit = _only_unit(column)
    mark = decimal_mark(column, spelling.decimal, warnings)
    values = column.values(mark or ".")
    if np.isinf(values).any():
        row = int(np.isinf(values).argmax())
        raise column.not_a_number(row, "is too large to be a measurement")
    for bound, side in (("<", -1), (">", 1)):
        shapes = [shape for shape, n in column.notations.items() if n.bound == bound]
        shapes += [shape for shape in column.strangers if side_of_word(shape) == bound]
        sides[column.having(shapes)] = side
    for code in spelling.codes:
        value = value_of(code, mark)
        if value is not None and code[-1].isdigit() and code[0] not in "<>":
            coded = (values == value) & (sides == 0)
            values[coded] = np.nan
            sides[coded] = -1 if code in spelling.below else 0
    overloaded = (np.abs(values) >= _OVERLOAD[0]) & (np.abs(values) <= _OVERLOAD[1])
    values[overloaded] = np.nan
    return Measurements(values, overloaded, sides, unit, mark, warnings + _remarks(column))


def _without_below_codes(cells: list[str], codes: frozenset[str], sides: Sides) -> list[str]:
    """Blank each cell that is a code, and flag it. "0.5 U" and "ND (0.5)" become "<0.5"."""
    rewritten = {}
    for cell in set(cells):
        text = cell.casefold()
        if text in codes and not (text[:1] == "<" and value_of(cell) is not None):
            rewritten[cell] = ""
            continue
        for code in codes:
            rest = cell[len(code) :] if text.startswith(code) else cell[: len(cell) - len(code)]
            is_attached = text.startswith(code) or text.endswith(code)
            limit = rest.strip(" <()")
            if is_attached and "9" not in shape_of(code) and value_of(limit) is not None:
                rewritten[cell] = "<" + limit
    sides[np.array([cell in rewritten for cell in cells])] = -1
    return [rewritten.get(cell, cell) for cell in cells]


def _remarks(column: WrittenColumn) -> list[str]:
    said = []
    for shape, notation in column.notations.items():
        if notation.is_uncertain:
            cell = column.cells[column.shapes.index(shape)]
            number = cell[notation.start : notation.stop]
            said.append(f"Cells such as {quoted(cell)} were read as {number}, without the ± part.")
            break
    for shape, count in column.counts.items():
        if shape.lower() in ("nd", "n.d."):
            said.append(
                f"{quoted(shape)} was taken as missing in {counted(count, 'cell')}. If it means "
                f'"not detected", that drops the lowest values: pass --below {as_argument(shape)}'
            )
    return said


def _only_unit(column: WrittenColumn) -> str:
    """A detection limit or an overload code may stand without the unit."""
    notations = {s: n for s, n in column.notations.items() if n.unit or not n.bound}
    units: Counter[str] = Counter()
    for shape, notation in notations.items():
        units[notation.unit] += column.counts[shape]
    usual = max(units, key=units.__getitem__, default="")
    for shape, notation in notations.items():
        if notation.unit == usual:
            continue
        rows = np.flatnonzero(column.having([shape])).tolist()
        if not notation.unit and all(_is_overload(column.cells[row]) for row in rows):
            continue
        cell = column.cells[rows[0]]
        for row in (rows[0], column.shapes.index(max(notations, key=column.counts.__getitem__))):
            if side_of_word(column.cells[row]) == "<":
                raise column.non_detect(row)
        if not usual and not is_unit(notation.unit):
            raise column.not_a_number(rows[0], "is not a number")
        raise InputError(
            f"{column.place(rows[0])}: mixed units. {quoted(cell)} stands among values "
            f"{f'in {quoted(usual)}' if usual else 'without a unit'}. Write them all alike."
        )
    return usual


def _is_overload(cell: str) -> bool:
    return _OVERLOAD[0] <= abs(value_of(cell) or 0) <= _OVERLOAD[1]
