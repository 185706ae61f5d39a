"""Knowing a column of measurements that are not plain numbers, so as not to pass it over."""

import re
from collections.abc import Collection
from itertools import pairwise

from ..cells.kinds import ISO_DATES, Kind, notation_of, shape_of
from ..cells.quantities import is_unreadable_measurement, may_be_measurement, seconds_of
from ..cells.vocabulary import DURATION_NAMES, LIMIT_NAMES, TIME_NAMES, UNSAVED
from ..names import name_words
from .numeric_roles import is_named_as_key


def stands_for_numbers(
    name: str, cells: list[str], kinds: list[Kind], below: Collection[str]
) -> bool:
    """Whether the cells are non-detects, durations, or numbers that the reader will refuse."""
    words, numbers = set(name_words(name)), kinds.count(Kind.NUMBER)
    if not name and is_one_bound(cells):
        return False
    if bounds := [shape_of(cell)[0] for cell in cells if is_bound(cell)]:
        # With no result among them, "<13" may be a limit, and "<30" and ">60" are classes.
        if len(bounds) == numbers and (words & LIMIT_NAMES or len(set(bounds)) > 1):
            return False
        if 4 * numbers >= len(cells):
            return True
    if numbers == len(cells) or is_named_as_key(name) or words & LIMIT_NAMES:
        return False
    if shape_of(cells[0]) in ISO_DATES:
        return False
    may_be_clock = kinds[0] is Kind.DATE and words.isdisjoint(DURATION_NAMES)
    if not may_be_clock and are_unordered_times(cells):
        return True
    if words & TIME_NAMES or set(kinds) == {Kind.DATE}:
        return False
    distinct = set(cells)
    has_figures = len(distinct) > 1 and any(map(str.isdecimal, "".join(distinct)))
    if not has_figures and UNSAVED not in distinct:
        return False
    odd = {c for c in distinct if c.casefold() in below or is_unreadable_measurement(c)}
    if len(distinct) > 5 and may_be_measurement(cells[0]) and not _number_things(cells):
        odd |= set(filter(may_be_measurement, distinct))
    count = sum(c in odd or kind is Kind.NUMBER for c, kind in zip(cells, kinds, strict=True))
    return bool(odd) and 2 * count > len(cells)


def is_bound(cell: str) -> bool:
    return not cell[0].isdigit() and bool((n := notation_of(shape_of(cell))) and n.bound)


def is_one_bound(cells: list[str]) -> bool:
    """Whether each cell is the same "<13", which leaves nothing to chart."""
    return is_bound(cells[0]) and len(set(cells)) == 1 < len(cells)


def are_unordered_times(cells: list[str]) -> bool:
    """Whether cells read as durations, and turn too often to be a clock's."""
    if seconds_of(cells[0]) is None:
        return False
    seconds = [value for cell in cells if (value := seconds_of(cell)) is not None]
    return 2 * len(seconds) > len(cells) and 4 * min(_moves(seconds)) > len(seconds)


def _number_things(cells: list[str]) -> bool:
    """Whether a number in cells such as "740/24" runs one way, or is too large for a count."""
    numbers = [re.findall(r"\d+(?:\.\d+)?", cell[:40].replace(",", ".")) for cell in cells]
    sides = [list(map(float, side)) for side in zip(*filter(None, numbers), strict=False)]
    return any(
        min(_moves(side)) <= len(side) // 4 < max(_moves(side))
        or (len(sides) > 1 and max(side) > max(500, min(side)))
        for side in sides
    )


def _moves(values: list[float]) -> tuple[int, int]:
    """How many rises and how many falls."""
    return sum(a < b for a, b in pairwise(values)), sum(a > b for a, b in pairwise(values))
