"""From the limits, nominals and tolerances that a file states to one low and one high limit."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from ..notices import quoted
from ..syntax.limit_names import LimitName, Term
from ..syntax.tokens import is_missing, is_unit, plain, token_of, value_of

_NUMBER = r"[-+]?[\d.,]*\d(?:e[-+]?\d+)?"
_UNIT = r" ?(?:[^\W\d]+|%)?"
_FORMS = {  # of a cell that states more than its row's or column's name does
    rf"({_NUMBER}{_UNIT})? ?± ?({_NUMBER}{_UNIT})": (Term.NOMINAL, Term.TOLERANCE),
    rf"({_NUMBER})? ?(\+[\d.,]+) ?/? ?([-+][\d.,]+{_UNIT})": (Term.NOMINAL, Term.PLUS, Term.MINUS),
    rf"({_NUMBER}) ?(?:-|\.\.\.?|…|~|to|bis) ?({_NUMBER}{_UNIT})": (Term.LOWER, Term.UPPER),
    rf"(?:<=?|max\.?) ?({_NUMBER}{_UNIT})|({_NUMBER}) ?max\.?": (Term.UPPER, Term.UPPER),
    rf"(?:>=?|min\.?) ?({_NUMBER}{_UNIT})|({_NUMBER}) ?min\.?": (Term.LOWER, Term.LOWER),
}


class UnusableError(Exception):
    """Its text says why the limits cannot be used."""


class Stated(NamedTuple):
    name: LimitName
    cell: str
    has_signs: bool = False  # whether other cells of its row or column are negative


class Settled(NamedTuple):
    limits: tuple[float | None, float | None] | None = None
    doubt: str | None = None


class _Figure(NamedTuple):
    value: Decimal  # so that 0.7 + 0.1 is the 0.8 that a gauge reads
    unit: str
    stated: Stated

    def __str__(self) -> str:
        return f"{quoted(self.stated.name.text)} {self.value.normalize():f}"


_Figures = dict[Term, _Figure]
_Ends = tuple[Decimal | None, Decimal | None]


def settle(stated: Iterable[Stated], mark: str | None, unit: str, level: float | None) -> Settled:
    """`level` is that of the measurements, where there are any. Raises UnusableError."""
    found, doubts = _figures(stated, mark, unit), list[str]()
    middle = None if level is None else Decimal(level)
    ends = _absolute(found, middle, doubts)
    if Term.NOMINAL in found:
        ends = _agreed(ends, _from_nominal(found, doubts), found)
    elif ends == (None, None):
        ends = _without_nominal(found, middle)
    low, high = (None if end is None else float(end) for end in ends)
    if low is not None and high is not None and low >= high:
        raise UnusableError(f"the lower limit {low:.15g} is not below the upper, {high:.15g}")
    if low is None and high is None:
        return Settled()
    return Settled((low, high), "; ".join(doubts) or None)


def _figures(stated: Iterable[Stated], mark: str | None, unit: str) -> _Figures:
    found: _Figures = {}
    for one in stated:
        for term, text in _parts(one):
            figure = _figure(one, text, mark)
            if (first := found.setdefault(term, figure)).value != figure.value:
                raise UnusableError(f"the file gives both {first} and {figure}")
    if opposite := found.pop(Term.OPPOSITE, None):
        sides = {Term.PLUS, Term.MINUS} - found.keys()
        if len(sides) != 1:
            raise UnusableError(f"{opposite} may be the upper or the lower tolerance")
        found[sides.pop()] = opposite
    nominal = found.get(Term.NOMINAL)
    for term in (Term.TOLERANCE, Term.PLUS, Term.MINUS):
        share = found.get(term)
        if nominal and share and share.unit == "%" and "%" not in (unit, nominal.unit):
            found[term] = share._replace(value=share.value * abs(nominal.value) / 100, unit="")
    units = {own.casefold() for own in (unit, *(one.unit for one in found.values())) if own}
    if len(units) > 1:
        raise UnusableError(f"they mix the units {' and '.join(map(quoted, sorted(units)))}")
    return found


def _figure(one: Stated, text: str, mark: str | None) -> _Figure:
    """`text` is the part of the cell that holds it."""
    value, notation = value_of(text, mark), token_of(text).notation
    unit = notation.unit if notation else ""
    if value is None or notation is None or abs(value) > 1e300 or (unit and not is_unit(unit)):
        raise UnusableError(f"{quoted(one.cell)} in {quoted(one.name.text)} is no number")
    return _Figure(Decimal(repr(value)), unit or one.name.unit, one._replace(cell=text))


def _parts(one: Stated) -> Iterator[tuple[Term, str]]:
    term, text = one.name.term, re.sub(r"\+/?-", "±", plain(one.cell)).strip()
    if is_missing(text):
        return
    if term in (Term.WHOLE, Term.TOLERANCE, Term.NOMINAL):
        for form, terms in _FORMS.items():
            if match := re.fullmatch(form, text[:80], re.IGNORECASE):
                yield from (
                    (t, part) for t, part in zip(terms, match.groups(), strict=True) if part
                )
                return
    if term is Term.WHOLE:
        raise UnusableError(f"{quoted(one.cell)} in {quoted(one.name.text)} names no side")
    yield term, text


def _absolute(found: _Figures, level: Decimal | None, doubts: list[str]) -> _Ends:
    """Limits so named, unless they lie near 0 while the nominal and the values do not."""
    lower, upper, nominal = map(found.get, (Term.LOWER, Term.UPPER, Term.NOMINAL))
    low, high = (one.value if one else None for one in (lower, upper))
    if not (nominal and upper) or _bracket(low, high, nominal.value):
        return low, high
    is_small = abs(upper.value) < abs(upper.value - nominal.value)
    if not is_small or (level is not None and abs(level) < abs(level - nominal.value)):
        return low, high
    doubts.append(f"{upper} was taken as a deviation from {nominal}")
    low = _lower_deviation(lower, upper, doubts) + nominal.value if lower else None
    return low, nominal.value + upper.value


def _bracket(low: Decimal | None, high: Decimal | None, middle: Decimal) -> bool:
    return (low is None or low <= middle) and (high is None or middle <= high)


def _from_nominal(found: _Figures, doubts: list[str]) -> _Ends:
    nominal = found[Term.NOMINAL].value
    both, minus, plus = map(found.get, (Term.TOLERANCE, Term.MINUS, Term.PLUS))
    if not (given := [one for one in (minus, plus) if one]):
        return (nominal - abs(both.value), nominal + abs(both.value)) if both else (None, None)
    low, high = (one.value if one else None for one in (minus, plus))
    furthest = max(abs(one.value - nominal) for one in given)
    if low != high and _bracket(low, high, nominal) and 2 * furthest < abs(nominal):
        if 10 * furthest > abs(nominal):
            doubts.append(f"{given[0]} was taken as a limit, not as a deviation from the nominal")
        return low, high
    if len(given) == 1 and not {Term.LOWER, Term.UPPER} & found.keys():
        doubts.append(f"{given[0]} has no counterpart, so the other side was left open")
    low = nominal + _lower_deviation(minus, plus, doubts) if minus else None
    return low, nominal + plus.value if plus else None


def _lower_deviation(minus: _Figure, plus: _Figure | None, doubts: list[str]) -> Decimal:
    """Without a sign it points down, but both deviations of a fit may lie above the nominal."""
    stated = minus.stated
    if minus.value <= 0 or stated.cell.startswith("+"):
        return minus.value
    if plus and minus.value < plus.value and not stated.name.has_minus:
        if stated.has_signs:
            return minus.value
        doubts.append(f"{minus} has no sign, and was taken to lie below the nominal")
    return -minus.value


def _agreed(stated: _Ends, derived: _Ends, found: _Figures) -> _Ends:
    (low, high), both = stated, found.get(Term.TOLERANCE)
    if both and low is not None and high is not None and high - low == both.value:
        return stated  # the tolerance is the whole width
    for one, other in zip(stated, derived, strict=True):
        if one is not None and other is not None and abs(one - other) > abs(one) / 10**12:
            raise UnusableError(
                f"the file gives the limit {float(one):.15g}, but its nominal and tolerance give "
                f"{float(other):.15g}"
            )
    if both and stated != (None, None):
        return stated
    return derived[0] if low is None else low, derived[1] if high is None else high


def _without_nominal(found: _Figures, level: Decimal | None) -> _Ends:
    """Tolerances are limits themselves only where the values lie about them."""
    both, minus, plus = map(found.get, (Term.TOLERANCE, Term.MINUS, Term.PLUS))
    if minus and plus and (width := plus.value - minus.value) > 0:
        is_near = level is None or minus.value - width <= level <= plus.value + width
        if is_near and not (minus.stated.name.has_minus and minus.value > 0):
            return minus.value, plus.value
    if lone := plus or minus or both:
        raise UnusableError(f"the tolerance {lone} has no nominal")
    return None, None
