"""From the cells of a column to numbers."""

from collections import Counter
from collections.abc import Collection
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from runscan_tables._errors import InputError

from ..._base.sample import median_of_sorted
from ..cells.kinds import Notation, is_missing, is_unit, notation_of, shape_of
from ..cells.values import OTHER_MARK, for_float, value_of
from ..layout.data_table import JOINT, DataTable
from ..messages import as_argument, quoted

_OVERLOAD = 9.9e37, 1e38  # instruments send ±9.9E+37 for out of range and 9.91E+37 for no result
_BLOCK = 20_000
_MARK_NAMES = {".": "point", ",": "comma"}


class Measurements(NamedTuple):
    values: NDArray[np.float64]  # NaN where missing or overloaded
    overloaded: NDArray[np.bool_]
    unit: str
    warnings: list[str]


def read_numbers(
    table: DataTable, column: int, decimal: str | None, missing: Collection[str]
) -> Measurements:
    cells = _Cells(table, column, missing)
    unit = cells.only_unit()
    warnings: list[str] = []
    mark = cells.decimal_mark(decimal, warnings)
    values = cells.values(mark)
    for row in np.flatnonzero(np.isinf(values))[:1].tolist():
        raise cells.not_a_number(row, "is too large to be a measurement")
    for code in missing:
        if (value := value_of(code, mark)) is not None and code[-1].isdigit():
            values[values == value] = np.nan
    overloaded = (np.abs(values) >= _OVERLOAD[0]) & (np.abs(values) <= _OVERLOAD[1])
    values[overloaded] = np.nan
    return Measurements(values, overloaded, unit, warnings)


class _Cells:
    """The cells of one column, each known to be a number or missing."""

    def __init__(self, table: DataTable, column: int, missing: Collection[str]) -> None:
        self.table, self.column = table, column
        self.cells = list(table.cells(column))
        if missing:
            self.cells = ["" if cell.casefold() in missing else cell for cell in self.cells]
        distinct: dict[str, str] = {}
        self.shapes: list[str] = []
        for block in self._blocks():
            shapes = shape_of(JOINT.join(self.cells[block])).split(JOINT)
            self.shapes += map(distinct.setdefault, shapes, shapes)
        self.notations: dict[str, Notation] = {}
        for shape in distinct:
            if notation := notation_of(shape):
                self.notations[shape] = notation
            elif not is_missing(shape):
                raise self.not_a_number(self.shapes.index(shape), "is not a number")
        self.counts = Counter(self.shapes)

    def _blocks(self) -> list[slice]:
        return [slice(start, start + _BLOCK) for start in range(0, len(self.cells), _BLOCK)]

    def not_a_number(self, row: int, fault: str) -> InputError:
        cell = self.cells[row]
        return InputError(
            f"{self.table.place(row, self.column)}: {quoted(cell)} {fault}. Correct it, or treat "
            f"it as missing with --missing {as_argument(cell)}"
        )

    def only_unit(self) -> str:
        units: Counter[str] = Counter()
        for shape, notation in self.notations.items():
            units[notation.unit] += self.counts[shape]
        usual = max(units, key=units.__getitem__, default="")
        for shape, notation in self.notations.items():
            if notation.unit == usual:
                continue
            rows = [row for row, other in enumerate(self.shapes) if other == shape]
            if not notation.unit and all(self._is_overload(row) for row in rows):
                continue
            if not usual and not is_unit(notation.unit):
                raise self.not_a_number(rows[0], "is not a number")
            raise InputError(
                f"{self.table.place(rows[0], self.column)}: mixed units. "
                f"{quoted(self.cells[rows[0]])} stands among values "
                f"{f'in {quoted(usual)}' if usual else 'without a unit'}. Write them all alike."
            )
        return usual

    def _is_overload(self, row: int) -> bool:
        return _OVERLOAD[0] <= abs(value_of(self.cells[row]) or 0) <= _OVERLOAD[1]

    def values(self, mark: str) -> NDArray[np.float64]:
        parts = {shape: slice(n.start, n.stop) for shape, n in self.notations.items()}
        values = np.empty(len(self.cells))
        for block in self._blocks():
            pairs = zip(self.cells[block], self.shapes[block], strict=True)
            texts = [cell[parts[shape]] if shape in parts else "nan" for cell, shape in pairs]
            values[block] = list(map(float, for_float(JOINT.join(texts), mark).split(JOINT)))
        return values

    def decimal_mark(self, given: str | None, warnings: list[str]) -> str:
        votes = {
            mark: sum(self.counts[s] for s, n in self.notations.items() if n.marks == mark)
            for mark in ".,"
        }
        doubtful = {n.separator for n in self.notations.values()} - {""}
        if given is None and not any(votes.values()) and len(doubtful) < 2:
            return self._point_or_thousands(doubtful.pop(), warnings) if doubtful else "."
        # Unless a number such as "1,234.5" shows both signs at work, a stray "12,5" among values
        # like "12.492" is a slip, and no proof that they are thousands.
        grouped = any(
            len(n.marks) == 1 and OTHER_MARK[n.marks] in shape[n.start : n.stop]
            for shape, n in self.notations.items()
        )
        for shape, notation in self.notations.items():
            if notation.separator and not grouped:
                votes[notation.separator] += self.counts[shape]
        mark = given or max(votes, key=votes.__getitem__)
        for shape, notation in self.notations.items():
            other = notation.separator == OTHER_MARK[mark]
            if mark not in notation.marks or (other and not given and not grouped):
                raise self._wrong_mark(self.shapes.index(shape), mark, given)
            if other and (row := self._starts_with_zero(shape)) is not None:
                raise self._wrong_mark(row, mark, given)
        return mark

    def _wrong_mark(self, row: int, mark: str, given: str | None) -> InputError:
        return InputError(
            f"{self.table.place(row, self.column)}: {quoted(self.cells[row])} does not fit the "
            f"decimal {_MARK_NAMES[mark]} "
            + (
                f"of --decimal {mark} Correct it, or leave out --decimal."
                if given
                else "of the other values. Write them all alike, or name the mark with --decimal."
            )
        )

    def _starts_with_zero(self, shape: str) -> int | None:
        """The first row such as "0,123", which cannot have a thousands separator."""
        at = shape.index("9")
        pairs = zip(self.cells, self.shapes, strict=True)
        return next(
            (row for row, (c, s) in enumerate(pairs) if s == shape and c[at] in "0０"), None
        )

    def _point_or_thousands(self, sign: str, warnings: list[str]) -> str:
        """Settle a column in which every `sign` has three digits after it, as in "1,250"."""
        marked = [shape for shape, notation in self.notations.items() if notation.separator]
        delimiter = self.table.delimiter
        if (sign == "." and delimiter == ",") or any(
            self._starts_with_zero(shape) is not None for shape in marked
        ):
            return sign
        example = quoted(self.cells[self.shapes.index(marked[0])])
        beside = self._marks_beside()
        if len(marked) < len(self.notations):
            mark = self._by_size(sign, marked)
            sure = mark == sign == "."
        elif sign == ".":
            mark, sure = sign, beside != {","}
        elif beside == {"."} and delimiter != ";":
            mark, sure = ("." if delimiter == "," else None), True
        else:
            mark = None if delimiter == "," and not beside else sign
            sure = "," in beside or (delimiter == ";" and not beside)
        other = OTHER_MARK[sign]
        if mark is None:
            raise InputError(
                f"in {self.table.title(self.column)}, the {_MARK_NAMES[sign]} of {example} may be "
                f"a decimal mark or a thousands separator. Pass --decimal {sign} for the first or "
                f"--decimal {other} for the second."
            )
        if not sure:
            role = "a decimal mark" if mark == sign else "a thousands separator"
            warnings.append(
                f"The {_MARK_NAMES[sign]} of {example} was read as {role}; "
                f"--decimal {OTHER_MARK[mark]} reads it the other way."
            )
        return mark

    def _by_size(self, sign: str, marked: list[str]) -> str | None:
        """The mark that brings values with and without the sign to the same size, if one does."""
        sizes = np.abs(self.values(sign))
        has_sign = np.array([shape in marked for shape in self.shapes])
        bare = sizes[~has_sign & ~np.isnan(sizes)]
        ratio = median_of_sorted(np.sort(bare)) / median_of_sorted(np.sort(sizes[has_sign]))
        if bare.max() >= 1000 or (sign == "." and len(set(bare.tolist())) == 1 and ratio < 100):
            return sign
        if ratio < 10:
            return sign if sign == "." or self.table.delimiter != "," else None
        return OTHER_MARK[sign] if ratio > 30 and len(set(bare.tolist())) > 1 else None

    def _marks_beside(self) -> set[str]:
        """The decimal marks that the other columns prove."""
        marks = set()
        for column in range(min(len(self.table.names), 50)):
            shapes = shape_of(JOINT.join(islice(self.table.cells(column), 200))).split(JOINT)
            notations = [notation_of(shape) for shape in set(shapes) if not is_missing(shape)]
            if all(notations):
                marks |= {n.marks for n in notations if n and len(n.marks) == 1}
        return marks
