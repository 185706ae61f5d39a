"""From the cells of a column to numbers."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from runscan_tables._errors import InputError

from ..._base.arrays import Bits, Floats
from ..._base.words import counted
from ..columns.sign_and_flag_columns import Flags, Signs, flagged, signed, sniff_signs
from ..notices import Code, Notice, as_argument, quoted
from ..options import Spelling
from ..rows.data_table import DataTable
from ..syntax.quantities import side_of_word
from ..syntax.tokens import Notation, is_unit, shape_of, value_of
from .decimal_mark import DecimalMark, refuse_other_mark, sniff_decimal_mark
from .written import Coding, WrittenColumn, decoded, refuse_non_numeric, sniff_coding

Sides = NDArray[np.int8]  # -1 for a value below a detection limit, 1 above, otherwise 0

_OVERLOAD = 9.9e37, 1e38  # instruments send ±9.9E+37 for out of range and 9.91E+37 for no result


class Format(NamedTuple):
    """How the values of a column are written."""

    coding: Coding = Coding.NUMBER
    unit: str = ""
    mark: DecimalMark = DecimalMark(None)
    notices: Sequence[Notice] = ()

    @property
    def is_open(self) -> bool:
        """Whether no cell has shown a decimal mark yet."""
        return self.coding is Coding.NUMBER and self.mark.sign is None


class ColumnPlan(NamedTuple):
    at: int
    flags: Flags
    signs: Signs = Signs(is_open=True)
    format: Format = Format()


class Measurements(NamedTuple):
    values: Floats  # NaN where missing or overloaded; of a non-detect its limit, if it states one
    overloaded: Bits
    sides: Sides
    unit: str
    notices: list[Notice]


def sniff_column(table: DataTable, plan: ColumnPlan, spelling: Spelling) -> ColumnPlan:
    """The plan, with whatever it leaves open answered as far as these rows show."""
    if plan.signs.is_open:
        plan = plan._replace(signs=sniff_signs(table, plan.at, spelling))
    if not plan.format.is_open:
        return plan
    column, _, _ = _written(table, plan, spelling)
    notices: list[Notice] = []
    unit, mark = "", DecimalMark(None)
    if (coding := sniff_coding(column, notices)) is Coding.NUMBER:
        unit, mark = _usual_unit(column), sniff_decimal_mark(column, spelling.decimal, notices)
    elif coding is not Coding.OUTCOME:
        unit = "s"
    return plan._replace(format=Format(coding, unit, mark, notices))


def read_numbers(table: DataTable, plan: ColumnPlan, spelling: Spelling) -> Measurements:
    coding, unit, mark, guesses = plan.format
    column, sides, about_flags = _written(table, plan, spelling)
    notices = [*plan.signs.notices, *about_flags, *guesses]
    if coding is not Coding.NUMBER:
        values = decoded(column, coding, notices)
        return Measurements(values, np.zeros(len(values), bool), sides, unit, notices)
    refuse_non_numeric(column)
    _refuse_other_units(column, unit)
    refuse_other_mark(column, mark, spelling.decimal)
    values = column.values(mark.sign or ".")
    if (is_infinite := np.isinf(values)).any():
        raise column.not_a_number(int(is_infinite.argmax()), "is too large to be a measurement")
    for bound, side in (("<", -1), (">", 1)):
        shapes = [shape for shape, n in column.notations.items() if n.bound == bound]
        shapes += [shape for shape in column.non_numeric if side_of_word(shape) == bound]
        sides[column.having(shapes)] = side
    _blank_numeric_codes(values, sides, spelling, mark.sign)
    overloaded = (np.abs(values) >= _OVERLOAD[0]) & (np.abs(values) <= _OVERLOAD[1])
    values[overloaded] = np.nan
    return Measurements(values, overloaded, sides, unit, notices + _remarks(column))


def read_denominators(
    table: DataTable, plan: ColumnPlan, spelling: Spelling, notices: list[Notice]
) -> Floats:
    measured, at = read_numbers(table, plan, spelling), plan.at
    notices += measured.notices
    unfit = (measured.values < 0) | (measured.sides != 0)
    if unfit.any():
        row = int(unfit.argmax())
        raise InputError(
            f"{table.place(row, at)}: {quoted(table.column(at)[row])} cannot be the denominator "
            "of --per. Correct it, or leave the cell blank."
        )
    return measured.values


def _written(
    table: DataTable, plan: ColumnPlan, spelling: Spelling
) -> tuple[WrittenColumn, Sides, list[Notice]]:
    """The cells, with what other columns and the user's codes say of them."""
    cells = signed(table, plan.at, plan.signs)
    cells, notices = flagged(table, plan.at, cells, plan.flags, spelling)
    sides = np.zeros(len(cells), np.int8)
    if spelling.missing:
        cells = ["" if cell.casefold() in spelling.missing else cell for cell in cells]
    if spelling.below:
        cells = _without_below_codes(cells, spelling.below, sides)
    return WrittenColumn(table, plan.at, cells), sides, notices


def _blank_numeric_codes(
    values: Floats, sides: Sides, spelling: Spelling, mark: str | None
) -> None:
    """--missing -999 stands for "-999.0" too."""
    for code in spelling.codes:
        value = value_of(code, mark)
        if value is not None and code[-1].isdigit() and code[0] not in "<>":
            coded = (values == value) & (sides == 0)
            values[coded] = np.nan
            sides[coded] = -1 if code in spelling.below else 0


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


def _remarks(column: WrittenColumn) -> list[Notice]:
    notices = []
    for shape, notation in column.notations.items():
        if notation.is_uncertain:
            cell = column.cells[column.shapes.index(shape)]
            number = cell[notation.start : notation.stop]
            text = f"Cells such as {quoted(cell)} were read as {number}, without the ± part."
            notices.append(Notice(Code.NOTATION, text, topic="±"))
            break
    for shape, count in column.counts.items():
        if shape.lower() in ("nd", "n.d."):
            text = (
                f"{quoted(shape)} was taken as missing in {counted(count, 'cell')}. If it means "
                f'"not detected", that drops the lowest values: pass --below {as_argument(shape)}'
            )
            notices.append(Notice(Code.NOT_DETECTED, text, topic=shape))
    return notices


def _with_units(column: WrittenColumn) -> dict[str, Notation]:
    """A detection limit may stand without the unit."""
    return {shape: n for shape, n in column.notations.items() if n.unit or not n.bound}


def _usual_unit(column: WrittenColumn) -> str:
    units: Counter[str] = Counter()
    for shape, notation in _with_units(column).items():
        units[notation.unit] += column.counts[shape]
    return max(units, key=units.__getitem__, default="")


def _refuse_other_units(column: WrittenColumn, usual: str) -> None:
    notations = _with_units(column)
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
            raise column.not_a_number(rows[0])
        raise InputError(
            f"{column.place(rows[0])}: mixed units. {quoted(cell)} stands among values "
            f"{f'in {quoted(usual)}' if usual else 'without a unit'}. Write them all alike."
        )


def _is_overload(cell: str) -> bool:
    return _OVERLOAD[0] <= abs(value_of(cell) or 0) <= _OVERLOAD[1]
