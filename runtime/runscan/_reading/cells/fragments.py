"""Numbers that spaces break into several words: "-   0.044", "12.5 ± 0.1" and "1 234,5"."""

import re

from .kinds import Kind, kind_of, notation_of

Spans = tuple[tuple[int, int], ...]

_MOST_WORDS = 5  # as in "< - 1.5 ± 0.1"


def with_signs(shape: str, spans: Spans) -> Spans:
    """Each lone sign or "<" joined to the number after it, and each "±" to both its numbers."""
    if not re.search(r"(?<!\S)(?:[-+]|[<>]=?) |±|\+/?-", shape):
        return spans
    joined, at = [], 0
    while at < len(spans):
        start, stop = spans[at]
        is_sign = shape[start:stop] in ("-", "+", "<", ">", "<=", ">=")
        last = at
        for end in range(min(at + _MOST_WORDS, len(spans)) - 1, at, -1):
            text = shape[start : spans[end][1]]
            notation = notation_of(text) if kind_of(text) is Kind.NUMBER else None
            is_whole = notation and (notation.is_uncertain or (is_sign and end == at + 1))
            if is_whole:
                last = end
                break
        joined.append((start, spans[last][1]))
        at = last + 1
    return tuple(joined)


def with_thousands(shape: str, spans: Spans) -> Spans:
    """Each group of three digits joined to the short number before it, if not the first."""
    joined: list[tuple[int, int]] = []
    for start, stop in spans:
        is_next = len(joined) > 1 and start == joined[-1][1] + 1 and shape[start:].startswith("999")
        if is_next and kind_of(shape[joined[-1][0] : stop]) is Kind.NUMBER:
            start = joined.pop()[0]
        joined.append((start, stop))
    return tuple(joined)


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
