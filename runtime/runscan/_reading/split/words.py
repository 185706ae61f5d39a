"""Where the cells of a spaced line stand, though spaces break "12.5 ± 0.1" or "Lot 7" too."""

import re
from itertools import pairwise

from .. import capacity
from ..syntax.tokens import PLUS_MINUS, Kind, is_unit, kind_of, notation_of

Span = tuple[int, int]
Spans = tuple[Span, ...]

_LONGEST_DATE = 6  # words, as in "Mon 3 Mar 2025 06:00 AM"


def word_spans(shape: str, join_times: bool = True, join_units: bool = True) -> Spans:
    """Where the cells of a line stand, if every gap parts two cells, dates and units aside."""
    words = [match.span() for match in re.finditer(r'"[^"]{0,200}"(?!\S)|\S+', shape)]
    if len(words) > capacity.MAX_COLUMNS:
        raise capacity.too_wide()
    spans, at = [], 0
    while at < len(words):
        count = _words_of_a_date(shape, words[at : at + _LONGEST_DATE], join_times)
        if count == 1 and at + 1 < len(words) and words[at + 1][0] == words[at][1] + 1:
            count += _is_suffix(shape[slice(*words[at])], shape[slice(*words[at + 1])], join_units)
        spans.append((words[at][0], words[at + count - 1][1]))
        at += count
    return tuple(spans)


def _words_of_a_date(shape: str, words: list[Span], join_times: bool) -> int:
    """How many of the first words make one date; 1 if no two do."""
    reach = 1
    for before, after in pairwise(words):
        may_join = all(_may_be_in_a_date(shape[slice(*word)]) for word in (before, after))
        if after[0] != before[1] + 1 or not may_join:
            break
        reach += 1
    for count in range(reach, 1, -1):
        text = shape[words[0][0] : words[count - 1][1]]
        is_joinable = join_times or ":" not in text or ":" in shape[slice(*words[0])]
        is_mixed = "-" in text and ":" not in text  # "24-Mar 4985" has no year
        if is_joinable and not is_mixed and kind_of(text) is Kind.DATE:
            return count
    return 1


def _is_suffix(word: str, following: str, join_units: bool) -> bool:
    """Whether a word is the unit of the number or the name before it."""
    if kind_of(word) is not Kind.NUMBER:
        return following[0] + following[-1] in ("()", "[]")
    # A lone capital is more often a code, such as a shift, than a unit.
    return join_units and is_unit(following) and not (len(following) == 1 and following.isupper())


def _may_be_in_a_date(word: str) -> bool:
    bare = word.strip(".,")
    return (
        bare.isalpha() or bare in ("9", "99", "9999") or ":" in word or kind_of(word) is Kind.DATE
    )


def phrase_spans(shape: str) -> Spans:
    """Where the cells stand, if it takes two spaces to part them. No cell ends in a sign."""
    phrases = re.finditer(r"\S+(?: (?!(?:[<>]=?[-+]?|[-+])  +9)\S+)*", shape)
    return tuple(match.span() for match in phrases)


def with_signs(shape: str, spans: Spans) -> Spans:
    """Each lone sign or "<" joined to the number after it, and each "±" to both its numbers."""
    if not re.search(r"(?<!\S)(?:[<>]=?[-+]?|[-+]) |±|\+/?-", shape):
        return spans
    joined: list[Span] = []
    for start, stop in spans:
        # A sign waits for its number, and "12.5 ±" for its uncertainty.
        for count in (1, 2, 1):
            if len(joined) >= count and _are_one(shape, joined[-count:], start, stop):
                start = joined[-count][0]
                del joined[-count:]
        joined.append((start, stop))
    return tuple(joined)


def _are_one(shape: str, before: list[Span], start: int, stop: int) -> bool:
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
    joined: list[Span] = []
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
