"""A date that is spread over several columns."""

from collections.abc import Callable, Sequence

from ..cells.kinds import shape_of
from ..cells.vocabulary import PERIOD_NAMES
from ..names import name_words

_Sample = Callable[[int], list[str]]  # a column's first cells


def date_parts(names: Sequence[str], free: Sequence[int], sample: _Sample) -> list[int]:
    """The columns of a year that changes, of its month, quarter or week, and of any day."""
    found: dict[str, int] = {}
    for at in free:
        if period := PERIOD_NAMES.get(" ".join(name_words(names[at]))):
            found.setdefault(period, at)
    period = next((name for name in ("month", "quarter", "week") if name in found), None)
    if "year" not in found or period is None:
        return _by_content(free, sample)
    if len(set(sample(found["year"]))) < 2 or not all(map(_is_short, sample(found[period]))):
        return []
    parts = [found["year"], found[period]]
    has_day = period == "month" and "day" in found
    if has_day and all(len(cell) < 3 and cell.isdecimal() for cell in sample(found["day"])):
        parts.append(found["day"])
    return parts


def _is_short(cell: str) -> bool:
    """Whether a cell is like "7", "Jul" or "Q3", and no whole date."""
    return shape_of(cell).count("9") < 3 and "." not in cell.rstrip(".") and "," not in cell


def _by_content(free: Sequence[int], sample: _Sample) -> list[int]:
    """Years in order, next to the names of months or quarters."""
    for at in free:
        years = sample(at)
        if not all(
            len(year) == 4 and year.isdecimal() and "1900" < year < "2100" for year in years
        ):
            continue
        if len(set(years)) < 2 or sorted(years) not in (years, years[::-1]):
            continue
        from ..cells.calendar import month_named

        for other in (at + 1, at - 1):
            cells = {cell.lower() for cell in sample(other)} if other in free else set()
            if len(cells) > 3 and all(shape_of(c) == "q9" or month_named(c) for c in cells):
                return [at, other]
    return []
