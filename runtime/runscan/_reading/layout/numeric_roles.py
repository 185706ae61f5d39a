"""Telling numbers that were measured from those that count, name or date the rows."""

from enum import Enum
from itertools import pairwise

from ..cells.values import value_of
from ..cells.vocabulary import (
    CATEGORY_NAMES,
    IDENTIFIER_NAMES,
    NUMBERING_NAMES,
    PERIOD_NAMES,
    TIME_NAMES,
)
from ..names import name_words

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


def is_named_as_key(name: str) -> bool:
    """Whether a name is like "Sample", "Part no." or "Order ID", but not "Part weight"."""
    words = [word for word in name_words(name) if not word.isdigit()]
    return bool(words) and (set(words) <= IDENTIFIER_NAMES or words[-1] in NUMBERING_NAMES)


def role_of_numbers(name: str, cells: list[str], is_whole_column: bool) -> Role:
    words = name_words(name)
    values = _values(cells)
    whole = all(value >= 0 and value.is_integer() for value in values)
    steps = [after - before for before, after in pairwise(values)]
    if not steps:
        return Role.COUNTER if whole and is_named_as_key(name) else Role.MEASURED
    rises, falls = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
    if not rises and not falls and is_whole_column:
        return Role.CONSTANT
    one_way = not rises or not falls
    if words and set(words) <= TIME_NAMES and words != ["t"]:
        is_dated = bool(set(words) - {"time", "zeit", "second", "seconds", "minute", "elapsed"})
        if one_way or (is_dated and min(values) > 1000):
            return Role.TIME
    is_period = len(words) == 1 and words[0] in PERIOD_NAMES
    if is_period and (one_way or min(values) > 1000) and min(values) > 100:
        return Role.COUNTER  # 202403, 20241 or 2024.03
    if (
        whole
        and words
        and set(words) <= CATEGORY_NAMES | NUMBERING_NAMES
        and words[0] in CATEGORY_NAMES
    ):
        return Role.CODE
    # "Sample" and "Test" may as well name what was measured, so their values must run one way.
    is_sure = bool(words) and words[-1] in NUMBERING_NAMES | _NEVER_MEASURED
    if whole and is_named_as_key(name) and (is_sure or min(rises, falls) <= len(steps) // 4):
        return Role.COUNTER
    return Role.COUNTER if _counts(values, steps, whole, one_way) else Role.MEASURED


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
