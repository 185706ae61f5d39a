"""The user's own text and numbers, made safe and short enough for a message."""

from collections.abc import Sequence

from .._base.quoting import argument
from .._base.words import printable, ranges

_LONGEST_TEXT = 60
_MOST_ITEMS = 12


def clipped(text: str, longest: int = _LONGEST_TEXT) -> str:
    return printable(text if len(text) <= longest else text[: longest - 1] + "…")


def quoted(text: str) -> str:
    return f'"{clipped(text)}"'


def as_argument(text: str) -> str:
    """The text as it would be typed after a flag."""
    return argument(clipped(text))


def listing(items: Sequence[str]) -> str:
    more = len(items) - _MOST_ITEMS
    return ", ".join(items[:_MOST_ITEMS]) + (f" and {more:,} more" if more > 0 else "")


def numbered(noun: str, numbers: Sequence[int]) -> str:
    """Numbers as "line 4" or "lines 4, 7-9"."""
    return f"{plural(noun, len(numbers))} {listing(ranges(sorted(numbers)).split(','))}"


def plural(noun: str, count: int) -> str:
    return noun if count == 1 else f"{noun}s"
