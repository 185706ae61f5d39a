"""Which of "." and "," is the decimal mark of a column."""

from collections import Counter
from itertools import islice
from typing import NamedTuple

import numpy as np

from runscan_tables._errors import InputError

from ..._base.sample import median_of_sorted
from ..notices import Code, Notice, quoted
from ..rows.data_table import JOINT, DataTable
from ..syntax.tokens import OTHER_MARK, is_missing, notation_of, shape_of
from .written import WrittenColumn

_MARK_NAMES = {".": "point", ",": "comma"}


class DecimalMark(NamedTuple):
    sign: str | None  # None where no cell shows a mark and none is given
    has_thousands: bool = False  # whether the other sign may stand alone, as in "1,250"


def sniff_decimal_mark(
    column: WrittenColumn, given: str | None, notices: list[Notice]
) -> DecimalMark:
    if given is not None:
        return DecimalMark(given, has_thousands=True)
    notations, votes = column.notations, Counter({".": 0, ",": 0})
    doubtful: Counter[str] = Counter()
    for shape, notation in notations.items():
        if len(notation.marks) == 1:
            votes[notation.marks] += column.counts[shape]
        elif notation.separator:
            doubtful[notation.separator] += column.counts[shape]
    if not votes.total() and len(doubtful) < 2:
        mark = _point_or_thousands(column, min(doubtful), notices) if doubtful else None
        return DecimalMark(mark, has_thousands=mark not in doubtful)
    # Unless a number such as "1,234.5" shows both signs at work, a stray "12,5" among values
    # like "12.492" is a slip, and no proof that they are thousands.
    has_thousands = any(
        len(n.marks) == 1 and OTHER_MARK[n.marks] in shape[n.start : n.stop]
        for shape, n in notations.items()
    )
    votes.update(() if has_thousands else doubtful)
    return DecimalMark(max(votes, key=votes.__getitem__), has_thousands)


def refuse_other_mark(column: WrittenColumn, mark: DecimalMark, given: str | None) -> None:
    if mark.sign is None:
        return
    for shape, notation in column.notations.items():
        is_other = notation.separator == OTHER_MARK[mark.sign]
        if mark.sign not in notation.marks or (is_other and not mark.has_thousands):
            raise _wrong_mark(column, column.shapes.index(shape), mark.sign, given)
        if is_other and (row := _starts_with_zero(column, shape)) is not None:
            raise _wrong_mark(column, row, mark.sign, given)


def _wrong_mark(column: WrittenColumn, row: int, mark: str, given: str | None) -> InputError:
    return InputError(
        f"{column.place(row)}: {quoted(column.cells[row])} does not fit the "
        f"decimal {_MARK_NAMES[mark]} "
        + (
            f"of --decimal {mark} Correct it, or pass --decimal {OTHER_MARK[mark]}"
            if given
            else "of the other values. Write them all alike, or name the mark with --decimal."
        )
    )


def _starts_with_zero(column: WrittenColumn, shape: str) -> int | None:
    """The first row such as "0,123", which cannot have a thousands separator."""
    at = shape.index("9")
    pairs = zip(column.cells, column.shapes, strict=True)
    return next((row for row, (c, s) in enumerate(pairs) if s == shape and c[at] in "0０"), None)


def _point_or_thousands(column: WrittenColumn, sign: str, notices: list[Notice]) -> str:
    """Settle a column in which every `sign` has three digits after it, as in "1,250"."""
    marked = [shape for shape, notation in column.notations.items() if notation.separator]
    delimiter = column.table.dialect.delimiter
    if (sign == "." and delimiter == ",") or any(
        _starts_with_zero(column, shape) is not None for shape in marked
    ):
        return sign
    example = quoted(column.cells[column.shapes.index(marked[0])])
    beside = _marks_proved(column.table)
    if len(marked) < len(column.notations):
        mark = _by_size(column, sign, marked)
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
            f"in {column.table.title(column.at)}, the {_MARK_NAMES[sign]} of {example} may be "
            f"a decimal mark or a thousands separator. Pass --decimal {sign} for the first or "
            f"--decimal {other} for the second."
        )
    if not sure:
        role = "a decimal mark" if mark == sign else "a thousands separator"
        text = (
            f"The {_MARK_NAMES[sign]} of {example} was read as {role}; "
            f"--decimal {OTHER_MARK[mark]} reads it the other way."
        )
        notices.append(Notice(Code.DECIMAL_MARK, text))
    return mark


def _by_size(column: WrittenColumn, sign: str, marked: list[str]) -> str | None:
    """The mark that brings values with and without the sign to the same size, if one does."""
    sizes = np.abs(column.values(sign))
    has_sign = column.having(marked)
    bare = sizes[~has_sign & ~np.isnan(sizes)]
    ratio = median_of_sorted(np.sort(bare)) / median_of_sorted(np.sort(sizes[has_sign]))
    if bare.max() >= 1000 or (sign == "." and len(set(bare.tolist())) == 1 and ratio < 100):
        return sign
    if ratio < 10:
        return sign if sign == "." or column.table.dialect.delimiter != "," else None
    return OTHER_MARK[sign] if ratio > 30 and len(set(bare.tolist())) > 1 else None


def _marks_proved(table: DataTable) -> set[str]:
    """The decimal marks that the table's columns prove."""
    marks = set()
    for at in range(min(len(table.names), 50)):
        shapes = shape_of(JOINT.join(islice(table.cells(at), 200))).split(JOINT)
        notations = [notation_of(shape) for shape in set(shapes) if not is_missing(shape)]
        if all(notations):
            marks |= {n.marks for n in notations if n and len(n.marks) == 1}
    return marks
