"""Cells that spaces break into words: "-   0.044", "12.5 ± 0.1", "1 234,5" and "Lot 7"."""

import re

from .kinds import PLUS_MINUS, Kind, kind_of, notation_of

Spans = tuple[tuple[int, int], ...]


def with_signs(shape: str, spans: Spans) -> Spans:
    """Each lone sign or "<" joined to the number after it, and each "±" to both its numbers."""
    if not re.search(r"(?<!\S)(?:[<>]=?[-+]?|[-+]) |±|\+/?-", shape):
        return spans
    joined: list[tuple[int, int]] = []
    for start, stop in spans:
        # A sign waits for its number, and "12.5 ±" for its uncertainty.
        for count in (1, 2, 1):
            if len(joined) >= count and _are_one(shape, joined[-count:], start, stop):
                start = joined[-count][0]
                del joined[-count:]
        joined.append((start, stop))
    return tuple(joined)


def _are_one(shape: str, before: list[tuple[int, int]], start: int, stop: int) -> bool:
    last, word = shape[slice(*before[-1])], shape[start:stop]
    if len(before) == 2:
        is_linked = last in PLUS_MINUS
    else:
        is_sign = not last.strip("<>=+-") and last not in PLUS_MINUS
        is_linked = is_sign or last.endswith(PLUS_MINUS) or word.startswith(PLUS_MINUS)
    return is_linked and kind_of(shape[before[0][0] : stop]) is Kind.NUMBER


def without_plus_minus(shape: str, spans: Spans) -> Spans:
    """For a header that names the value and its uncertainty, but not the sign between them."""
    return tuple(span for span in spans if shape[slice(*span)] not in PLUS_MINUS)


def with_thousands(shape: str, spans: Spans) -> Spans:
    """Each group of three digits joined to the short number before it, if not the first."""
    joined: list[tuple[int, int]] = []
    for start, stop in spans:
        is_next = len(joined) > 1 and start == joined[-1][1] + 1 and shape[start:].startswith("999")
        if is_next and kind_of(shape[joined[-1][0] : stop]) is Kind.NUMBER:
            start = joined.pop()[0]
        joined.append((start, stop))
    return tuple(joined)


def with_keys(shape: str, spans: Spans) -> Spans:
    """A first word joined to the count or the date after it: "Lot 7", "Mon 03/03/2025"."""
    if len(spans) < 3 or spans[1][0] != spans[0][1] + 1:
        return spans
    word, after = (shape[start:stop] for start, stop in spans[:2])
    is_key = word.rstrip(".,").isalpha() and (after.isdecimal() or kind_of(after) is Kind.DATE)
    return ((spans[0][0], spans[1][1]), *spans[2:]) if is_key else spans


def may_be_dash(shape: str, spans: Spans) -> bool:
    """Whether all that `with_signs` joins is a dash that may as well part cells or be a blank."""
    joined = [span for span in with_signs(shape, spans) if span not in spans]
    for start, stop in joined:
        notation = notation_of(shape[start:stop])
        is_prose = re.search(r"\S - \S", shape[max(0, start - 2) : start + 3])
        if shape[start] != "-" or start == spans[0][0] or notation is None:
            return False
        if notation.is_uncertain or (notation.unit and not is_prose):
            return False
    return True
