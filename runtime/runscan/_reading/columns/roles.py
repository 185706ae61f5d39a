"""What a column holds: measurements, or something that counts, names or dates the rows."""

import re
from collections.abc import Collection
from enum import Enum
from functools import cache
from itertools import filterfalse, islice, pairwise

from ..options import Spelling
from ..rows.data_table import JOINT, DataTable
from ..syntax.quantities import (
    are_outcomes,
    are_unordered_times,
    is_unreadable_measurement,
    may_be_measurement,
    rises_and_falls,
)
from ..syntax.tokens import (
    ISO_DATES,
    Kind,
    is_missing,
    kind_of,
    notation_of,
    shape_of,
    token_of,
    value_of,
)
from ..syntax.vocabulary import (
    CATEGORY_NAMES,
    DURATION_NAMES,
    IDENTIFIER_NAMES,
    LIMIT_NAMES,
    NUMBERING_NAMES,
    PERIOD_NAMES,
    TIME_NAMES,
    UNSAVED,
    name_words,
)

_SAMPLE = 1000
_MOST_JUDGED = 50  # columns
_LONGEST_IDENTIFIER = 40
_NEVER_MEASURED = {"batch", "lot", "part", "order", "wafer"}


class Role(Enum):
    MEASURED = "measured"
    TIME = "dates or times"
    IDENTIFIER = "text that tells the rows apart"
    COUNTER = "numbers that count or name the rows"
    CODE = "numbers that name a category"
    OUTCOME = "true and false, or pass and fail"
    CONSTANT = "constant"
    OTHER = "empty, or other text"


class Roles:
    """Judges a column when first asked about it."""

    def __init__(self, table: DataTable, spelling: Spelling) -> None:
        self.table, self.spelling = table, spelling
        self.sample = cache(self._first_cells)
        self.of = cache(self._judge)

    def _first_cells(self, column: int) -> list[str]:
        """Those that are not missing."""
        missing = self.spelling.missing
        given = (c for c in self.table.cells(column) if c and c.casefold() not in missing)
        return list(islice(filterfalse(is_missing, given), _SAMPLE))

    def free(self, *taken: int | None) -> list[int]:
        """The other columns, as far as they are searched for labels and dates."""
        return [at for at in range(min(len(self.table.names), _MOST_JUDGED)) if at not in taken]

    def is_constant(self, column: int) -> bool:
        cells, missing = self.sample(column), self.spelling.missing
        if len(set(cells)) > 1 or len(self.table) == 1:
            return False
        return len(cells) < _SAMPLE or all(
            c == cells[0] or not c or c.casefold() in missing for c in self.table.cells(column)
        )

    def _judge(self, column: int) -> Role:
        name, cells = self.table.names[column], self.sample(column)
        if not cells:
            return Role.OTHER
        kinds = list(map(cache(kind_of), shape_of(JOINT.join(cells)).split(JOINT)))
        if _stands_for_numbers(name, cells, kinds, self.spelling.below):
            return Role.MEASURED
        numbers = [cell for cell, kind in zip(cells, kinds, strict=True) if kind is Kind.NUMBER]
        if any(re.fullmatch(r'="(?:0\d+|\d{10,})"', cell) for cell in cells if cell[0] == "="):
            numbers = []  # guarded so as to keep their zeros or their digits: these are codes
        if 2 * kinds.count(Kind.DATE) > len(cells) and 10 * len(numbers) < len(cells):
            return Role.OTHER if self.is_constant(column) else Role.TIME
        if 4 * len(numbers) < len(cells) and not _share_a_unit(cells):
            return self._role_of_words(column)
        if numbers and all(map(_is_bound, numbers)):
            return Role.OTHER  # limits or classes, with no result among them
        if self.is_constant(column):
            return Role.CONSTANT
        return _role_of_numbers(name, numbers or cells, is_whole_column=len(cells) < _SAMPLE)

    def _role_of_words(self, column: int) -> Role:
        cells = self.sample(column)
        if are_outcomes(cells):
            return Role.OUTCOME
        is_filled = 2 * len(cells) > min(len(self.table), _SAMPLE)
        differ = len(set(cells)) >= 0.9 * len(cells) or is_named_as_key(self.table.names[column])
        are_short = max(map(len, cells)) <= _LONGEST_IDENTIFIER
        is_identifier = is_filled and differ and are_short and not self.is_constant(column)
        return Role.IDENTIFIER if is_identifier else Role.OTHER


def _share_a_unit(cells: list[str]) -> bool:
    """Whether all are numbers with one word after them, as in "12 defects"."""
    shapes = {shape_of(cell) for cell in cells}
    units = {notation.unit if (notation := notation_of(shape)) else None for shape in shapes}
    return len(units) == 1 and None not in units and all(" " in shape for shape in shapes)


def is_named_as_key(name: str) -> bool:
    """Whether a name is like "Sample", "Part no." or "Order ID", but not "Part weight"."""
    words = [word for word in name_words(name) if not word.isdigit()]
    return bool(words) and (set(words) <= IDENTIFIER_NAMES or words[-1] in NUMBERING_NAMES)


def holds_values(table: DataTable, at: int) -> bool:
    """Whether a unit or a flag may belong to the column, if only a few cells are numbers."""
    numbers = [cell for cell in islice(table.cells(at), 50) if kind_of(cell) is Kind.NUMBER]
    name = table.names[at]
    if not numbers or LIMIT_NAMES.intersection(name_words(name)):
        return False
    return _role_of_numbers(name, numbers, is_whole_column=True) in (Role.MEASURED, Role.CONSTANT)


def _role_of_numbers(name: str, cells: list[str], is_whole_column: bool) -> Role:
    values = _values(cells)
    whole = all(value >= 0 and value.is_integer() for value in values)
    if len(values) < 2:
        return Role.COUNTER if whole and is_named_as_key(name) else Role.MEASURED
    rises, falls = rises_and_falls(values)
    if not rises and not falls and is_whole_column:
        return Role.CONSTANT
    is_one_way = not rises or not falls
    if role := _role_of_times(name_words(name), min(values), is_one_way):
        return role
    if whole and (role := _role_of_keys(name, 4 * min(rises, falls) < len(values))):
        return role
    steps = [after - before for before, after in pairwise(values)]
    return Role.COUNTER if _counts(values, steps, whole, is_one_way) else Role.MEASURED


def _role_of_times(words: tuple[str, ...], least: float, is_one_way: bool) -> Role | None:
    if words and set(words) <= TIME_NAMES and words != ("t",):
        is_dated = bool(set(words) - {"time", "zeit", "second", "seconds", "minute", "elapsed"})
        if is_one_way or (is_dated and least > 1000):
            return Role.TIME
    is_period = len(words) == 1 and words[0] in PERIOD_NAMES  # 202403, 20241 or 2024.03
    return Role.COUNTER if is_period and least > (100 if is_one_way else 1000) else None


def _role_of_keys(name: str, is_mostly_one_way: bool) -> Role | None:
    words = name_words(name)
    if words and words[0] in CATEGORY_NAMES and set(words) <= CATEGORY_NAMES | NUMBERING_NAMES:
        return Role.CODE
    # "Sample" and "Test" may as well name what was measured, so their values must run one way.
    is_sure = bool(words) and words[-1] in NUMBERING_NAMES | _NEVER_MEASURED
    return Role.COUNTER if is_named_as_key(name) and (is_sure or is_mostly_one_way) else None


def _values(cells: list[str]) -> list[float]:
    try:
        return [float(cell) for cell in cells]
    except ValueError:
        return [value_of(cell) or 0.0 for cell in cells]


def _counts(values: list[float], steps: list[float], whole: bool, one_way: bool) -> bool:
    """Whether values run as 1, 2, 3 or 1, 1, 2, 2 or 1, 2, 1, 2 or 0.0, 0.5, 1.0 do."""
    if len(steps) < 2:
        return whole and steps == [1]
    if steps[0] and all(abs(step - steps[0]) <= 0.01 * abs(steps[0]) for step in steps):
        return True
    if not whole:
        return False
    moves = [step for step in steps if step]
    if one_way and len(moves) > 2 and sum(abs(step) == 1 for step in moves) >= 0.8 * len(moves):
        return True
    if one_way and len(moves) == len(steps) and min(values) > 1e7:
        return True  # seconds since 1970, or dates written as 20250303
    first = values[0]
    period = values.index(first, 1) if first in values[1:] else len(values)
    return (
        first in (0, 1)
        and period > 1
        and all(value == first + at % period for at, value in enumerate(values))
    )


def _stands_for_numbers(
    name: str, cells: list[str], kinds: list[Kind], below: Collection[str]
) -> bool:
    """Whether the cells are non-detects, durations, or numbers that the reader will refuse."""
    words, numbers = set(name_words(name)), kinds.count(Kind.NUMBER)
    if not name and is_one_bound(cells):
        return False
    if bounds := [shape_of(cell)[0] for cell in cells if _is_bound(cell)]:
        # With no result among them, "<13" may be a limit, and "<30" and ">60" are classes.
        if len(bounds) == numbers and (words & LIMIT_NAMES or len(set(bounds)) > 1):
            return False
        if 4 * numbers >= len(cells):
            return True
    is_named_otherwise = is_named_as_key(name) or bool(words & LIMIT_NAMES)
    if numbers == len(cells) or is_named_otherwise or shape_of(cells[0]) in ISO_DATES:
        return False
    may_be_clock = kinds[0] is Kind.DATE and words.isdisjoint(DURATION_NAMES)
    if not may_be_clock and are_unordered_times(cells):
        return True
    return words.isdisjoint(TIME_NAMES) and _are_mostly_unreadable(cells, kinds, below)


def _are_mostly_unreadable(cells: list[str], kinds: list[Kind], below: Collection[str]) -> bool:
    distinct = set(cells)
    has_figures = len(distinct) > 1 and any(map(str.isdecimal, "".join(distinct)))
    if set(kinds) == {Kind.DATE} or not (has_figures or UNSAVED in distinct):
        return False
    odd = {c for c in distinct if c.casefold() in below or is_unreadable_measurement(c)}
    if len(distinct) > 5 and may_be_measurement(cells[0]) and not _number_things(cells):
        odd |= set(filter(may_be_measurement, distinct))
    count = sum(c in odd or kind is Kind.NUMBER for c, kind in zip(cells, kinds, strict=True))
    return bool(odd) and 2 * count > len(cells)


def _is_bound(cell: str) -> bool:
    return not cell[0].isdigit() and bool((n := token_of(cell).notation) and n.bound)


def is_one_bound(cells: list[str]) -> bool:
    """Whether each cell is the same "<13", which leaves nothing to chart."""
    return _is_bound(cells[0]) and len(set(cells)) == 1 < len(cells)


def _number_things(cells: list[str]) -> bool:
    """Whether a number in cells such as "740/24" runs one way, or is too large for a count."""
    numbers = [re.findall(r"\d+(?:\.\d+)?", cell[:40].replace(",", ".")) for cell in cells]
    sides = [list(map(float, side)) for side in zip(*filter(None, numbers), strict=False)]
    return any(
        min(rises_and_falls(side)) <= len(side) // 4 < max(rises_and_falls(side))
        or (len(sides) > 1 and max(side) > max(500, min(side)))
        for side in sides
    )
