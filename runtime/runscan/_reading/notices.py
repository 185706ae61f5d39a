"""What the reader tells of a file, and the user's own text made safe and short for that."""

from collections.abc import Iterable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from .._base.quoting import argument
from .._base.words import printable, ranges

_LONGEST_TEXT = 60
_MOST_ITEMS = 12


class Code(Enum):
    """What a notice is about."""

    ENCODING = auto()
    DELIMITER = auto()
    FORMULAS = auto()
    MERGED_CELLS = auto()
    HEADER = auto()
    SKIPPED_ROWS = auto()
    DOUBTFUL_ROWS = auto()
    COLUMN_CHOICE = auto()
    SIGN_COLUMN = auto()
    FLAG_COLUMN = auto()
    DECIMAL_MARK = auto()
    NOTATION = auto()
    NOT_DETECTED = auto()
    CENSORING = auto()
    BAD_CELL = auto()
    MISSING = auto()
    GROUPS = auto()
    SUBGROUPS = auto()
    SUBGROUP_SIZES = auto()
    DENOMINATORS = auto()
    MIXED_SERIES = auto()
    TIME_ORDER = auto()


class Notice(NamedTuple):
    """Something that was guessed, skipped or doubted. Code looks at `code`, never at `text`."""

    code: Code
    text: str
    lines: Sequence[int] = ()  # those that it is about; none if it holds for the whole file
    topic: str = ""  # tells apart the notices of one code


def texts_of(notices: Iterable[Notice]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(notice.text for notice in notices))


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
