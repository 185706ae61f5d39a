"""Which columns label the rows, and which show the order of time."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..syntax.dates import month_named, parts_of
from ..syntax.tokens import pattern_of, shape_of
from ..syntax.vocabulary import PERIOD_NAMES, TIME_NAMES, name_words
from .roles import Role, Roles, is_named_as_key

_PERIOD_NUMBER = r"(?:[01]\d\.)?(?:19|20)\d\d(?:[1-4]|\.?[0-5]\d)?"  # 03.2024 or 20241


class Key(NamedTuple):
    """One column; or a year, the `period` within it, and perhaps the day."""

    columns: Sequence[int] = ()
    period: str = ""  # "month", "quarter" or "week"


def guess_label(roles: Roles, free: list[int]) -> Key:
    """What best tells the user where an observation is."""
    parts = date_parts(roles, free)
    for role in (Role.TIME, Role.IDENTIFIER, Role.COUNTER):
        if found := [at for at in free if roles.of(at) is role]:
            is_whole_date = role is Role.TIME and found[0] not in parts.columns
            return Key(found[:1]) if is_whole_date or not parts.columns else parts
    return parts


def guess_sequence(roles: Roles, free: list[int]) -> Key:
    """Where no column surely holds dates, the likeliest to show the order of the rows."""
    ranked = [(rank, at) for at in free if (rank := _rank_as_sequence(roles, at))]
    return Key([min(ranked)[1]] if ranked else [])


def _rank_as_sequence(roles: Roles, at: int) -> int:
    """1 by its name, 2 by its dates, 3 by its running numbers, and 0 if it shows no order."""
    cells, role, name = roles.sample(at), roles.of(at), roles.table.names[at]
    if len(set(cells)) < 2 or role in (Role.OUTCOME, Role.CODE):
        return 0
    words = set(name_words(name))
    timely = words & (TIME_NAMES | PERIOD_NAMES.keys())
    if timely and (role is not Role.MEASURED or timely == words - {"t", "time", "zeit"}):
        return 1
    if role is Role.COUNTER:
        is_count = cells[0].isdecimal() and (not (at or name) or len(cells[0]) > 3)
        return 3 * (is_count or is_named_as_key(name))
    if role is Role.MEASURED:
        return 3 * all(len(cell) > 4 and re.fullmatch(_PERIOD_NUMBER, cell) for cell in cells)
    if pattern_of(cells[0]).count("9") == 1 and pattern_of(cells[0]) == pattern_of(cells[-1]):
        return 3 * (role is Role.IDENTIFIER or not at)
    return 2 * all(any(parts_of(cell)) for cell in cells[:8])


def date_parts(roles: Roles, free: Sequence[int]) -> Key:
    """The columns of a year that changes, of its month, quarter or week, and of any day."""
    found: dict[str, int] = {}
    for at in free:
        if period := PERIOD_NAMES.get(" ".join(name_words(roles.table.names[at]))):
            found.setdefault(period, at)
    period = next((name for name in ("month", "quarter", "week") if name in found), None)
    if "year" not in found or period is None:
        return _by_content(roles, free)
    parts = [found["year"], found[period]]
    if len(set(roles.sample(parts[0]))) < 2 or not all(map(_is_short, roles.sample(parts[1]))):
        return Key()
    has_day = period == "month" and "day" in found
    if has_day and all(len(cell) < 3 and cell.isdecimal() for cell in roles.sample(found["day"])):
        parts.append(found["day"])
    return Key(parts, period)


def _is_short(cell: str) -> bool:
    """Whether a cell is like "7", "Jul" or "Q3", and no whole date."""
    return shape_of(cell).count("9") < 3 and "." not in cell.rstrip(".") and "," not in cell


def _by_content(roles: Roles, free: Sequence[int]) -> Key:
    """Years in order, next to the names of months or quarters."""
    for at in free:
        years = roles.sample(at)
        are_years = all(len(y) == 4 and y.isdecimal() and "1900" < y < "2100" for y in years)
        if not are_years or len(set(years)) < 2 or sorted(years) not in (years, years[::-1]):
            continue
        for other in (at + 1, at - 1):
            cells = {cell.lower() for cell in roles.sample(other)} if other in free else set()
            if len(cells) > 3 and all(shape_of(c) == "q9" or month_named(c) for c in cells):
                return Key([at, other], "month")
    return Key()
