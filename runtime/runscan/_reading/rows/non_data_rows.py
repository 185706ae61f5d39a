"""What the data rows are like, and so which others are comments, summaries or limits.

A row that could be data is data. It takes positive evidence to skip one: a summary's word where
the other rows have a date or a number, or a figure that is a statistic of the rows above.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from enum import Enum, auto
from functools import lru_cache, partial
from itertools import chain, count, islice, takewhile, zip_longest
from typing import TypeVar

from ..split.lines import Row, cell_at
from ..syntax.quantities import is_unreadable_measurement, seconds_of
from ..syntax.tokens import (
    Kind,
    has_digit,
    is_missing,
    is_number,
    kind_of,
    pattern_of,
    shape_of,
    value_of,
)
from ..syntax.vocabulary import (
    DOUBTFUL_SUMMARIES,
    LOWER_LIMITS,
    STATISTICS,
    SUMMARIES,
    UPPER_LIMITS,
    summary_word,
)
from .data_table import JOINT
from .header import Header
from .summary_figures import figure_of, statistics_shown
from .survey import is_rule

EARLY_ROWS = 50  # by which the columns are known
_MOST_COLUMNS = 30
_FIGURE_NAMES = ("9σ", "9s", "9sd", "9sigma", "99%", "q9")  # shapes, as of "3σ" and "25%"
_FEWEST_KEYS = 4  # different ones: fewer name kinds of rows, and tell none apart
_USUAL = 2 / 3  # of the rows, where a column counts as one of dates or numbers
_Verdict = TypeVar("_Verdict")


class _Holds(Enum):
    """What the data rows have in a column."""

    KEYS = auto()  # dates, or numbers that run one way: no word belongs there
    VALUES = auto()
    NAMES = auto()  # numbered names, among which a word may be one more
    CODES = auto()  # a few such, or whole numbers that come round
    BLANKS = auto()


class RowRules:
    """A column that the user has `named` for labels or groups holds data, whatever its words."""

    def __init__(self, head: Sequence[Row], header: Header, named: Collection[int]) -> None:
        rows = [[cell.strip() for cell in cells] for _, cells in head[header.start :]]
        self.numbers = [at for at, kind in header.signature if kind is Kind.NUMBER]
        self.labels = self._recurring_words(rows)  # summary words that name data rows here
        self.keys: list[int] = []  # the first column that tells the rows apart, and any dates
        self._named = named
        self._above = {
            _filled(cells) for _, cells in head[: header.start] if not _are_values(cells)
        }
        plain = (cells for cells in rows if not self.word_of(cells) and not self._filler(cells))
        body = list(islice((c for c in plain if lead_of(c).partition(" ")[0] != "#"), EARLY_ROWS))
        columns = list(islice(zip_longest(*body, fillvalue=""), _MOST_COLUMNS))
        self._patterns = [_counted(_form, cells) for cells in columns]
        self._holds = {
            at: holds
            for at, cells in enumerate(columns)
            if at not in named and (holds := _what_it_holds(cells, at, self.numbers))
        }
        self.keys = self._keys(header)
        self._seen = Counter(chain.from_iterable(set(cells[:_MOST_COLUMNS]) for cells in rows))
        self.odd_start = _odd_start([cells[0] for cells in body])
        self._limits = set(map(_filled, rows[: self._opening(rows)]))

    def _keys(self, header: Header) -> list[int]:
        keys = [at for at, holds in self._holds.items() if holds in (_Holds.KEYS, _Holds.NAMES)]
        return [at for at in keys if at == keys[0] or (at, Kind.DATE) in header.signature]

    def word_of(self, cells: Sequence[str]) -> str:
        """The first summary's word in a row that is not among the labels."""
        words = filter(None, map(_known_word, cells[:_MOST_COLUMNS]))
        return next((word for word in words if word not in self.labels), "")

    def lacks_key(self, cells: Sequence[str]) -> bool:
        """Whether a row is without the date, count or numbered name that the others have."""
        return bool(self.keys) and not any(self._is_key(at, cell_at(cells, at)) for at in self.keys)

    def _is_key(self, at: int, cell: str) -> bool:
        if _known_word(cell) or not has_digit(cell):
            return False
        is_phrase = kind_of(cell) is Kind.TEXT and not set(" :=\x1b").isdisjoint(cell)
        return self._is_usual(at, cell) or not (is_phrase or _names_a_figure(cell))

    def _is_usual(self, at: int, cell: str) -> bool:
        """Once is not enough: a short file has its footer among its first rows."""
        seen = self._patterns[at] if at < len(self._patterns) else Counter()
        return seen[_form(cell)] > (seen.total() > 2)

    def has_value(self, cells: Sequence[str]) -> bool:
        """Whether a row has a measurement, a slip for one, or a word that says it is missing."""
        found = ((at, cell_at(cells, at)) for at in self.numbers if at not in self.keys)
        return any(
            kind_of(cell) not in (Kind.TEXT, Kind.DATE)
            or self._is_usual(at, cell)
            or is_unreadable_measurement(cell)
            or seconds_of(cell) is not None
            for at, cell in found
            if cell
        )

    def is_familiar(self, cells: Sequence[str]) -> bool:
        """Whether a row has words, and other rows have them too."""
        words = [cell for cell in cells[:_MOST_COLUMNS] if kind_of(cell) is Kind.TEXT]
        return bool(words) and all(self._seen[word] > 1 for word in words)

    def value_column(self, cells: Sequence[str]) -> int | None:
        """The last column of numbers in which a row has one."""
        filled = (at for at in reversed(self.numbers) if kind_of(cell_at(cells, at)) is Kind.NUMBER)
        return next(filled, None)

    def watched(self) -> dict[int, Callable[[str], bool]]:
        """The columns in which a row may show that it is no data, with a test of their shapes."""
        first = next(at for at in count() if self._holds.get(at) is not _Holds.BLANKS)
        tests = dict.fromkeys((0, first), self._may_start_otherwise)
        return tests | {at: partial(self._may_lack_key, at) for at in self.keys}

    def _may_start_otherwise(self, shape: str) -> bool:
        if shape[:1] in ("", "9") or is_number(shape):
            return False
        is_repeat = any(shape.casefold() == shape_of(cells[0]) for cells in self._above)
        is_odd = is_repeat or shape in map(shape_of, self.odd_start)
        return is_odd or not shape[0].isalpha() or bool(self.word_of([shape]))

    def _may_lack_key(self, at: int, shape: str) -> bool:
        return not self._is_key(at, shape) or self._may_start_otherwise(shape)

    def reason_to_skip(self, cells: Sequence[str], is_at_an_end: bool = False) -> str | None:
        """What a row is by its own words, if it is no data."""
        if reason := self._filler(cells):
            return reason
        if self._is_comment(cells):
            return "comment"
        has_figure = has_digit("".join(cells)) or self.has_value(cells)
        is_marked = has_figure and self._has_word_out_of_place(cells, is_at_an_end)
        return "summary" if is_marked or _filled(cells) in self._limits else None

    def _filler(self, cells: Sequence[str]) -> str | None:
        """What a row is that says nothing."""
        if _filled(cells) in self._above:
            return "repeated header"
        # Dashes under every name are missing values, unless they stand for the key too.
        is_drawn = is_rule(cells) and (self.keys or not all(map(is_missing, cells)))
        return "drawn rule" if is_drawn or _filled(cells) in ((",",), (";",)) else None

    def _is_comment(self, cells: Sequence[str]) -> bool:
        """ "#12" may as well name a part, where the other names are words."""
        lead = lead_of(cells)
        if not lead.startswith(("#", "//")) or kind_of(lead) is not Kind.TEXT:
            return False
        at = cells.index(lead)
        if self.has_value(cells):
            return self._holds.get(at) in (
                _Holds.KEYS,
                _Holds.NAMES,
                _Holds.VALUES,
            ) and not self._is_usual(at, lead)
        return not (lead[1:2].isdigit() and self._is_usual(at, lead))

    def _has_word_out_of_place(self, cells: Sequence[str], is_at_an_end: bool) -> bool:
        if self.keys and not self.lacks_key(cells):
            return False
        if any(_names_a_figure(cell_at(cells, at)) for at in self.keys):
            return True
        for at, word in _words(cells):
            holds = self._holds.get(at)
            if holds is _Holds.KEYS or (
                holds is _Holds.VALUES and word in SUMMARIES and word not in self.labels
            ):
                return True
            is_placed = holds is not None or (self.keys and at not in self._named)
            is_sure = word in STATISTICS or (is_at_an_end and (self.keys or word in SUMMARIES))
            if is_placed and is_sure and word not in self.labels:
                return True
        return False

    def _recurring_words(self, rows: list[list[str]]) -> set[str]:
        """Those that come back with other values, which mostly do not sum up the rows above."""
        found: dict[str, list[tuple[tuple[str, ...], bool]]] = {}
        since: list[str] = []
        for cells in rows:
            cell = cell_at(cells, self.numbers[-1])
            if words := set(map(_known_word, cells[:_MOST_COLUMNS])) - {""}:
                sums_up = (
                    not statistics_shown(cell, map(figure_of, since))
                    .keys()
                    .isdisjoint(("mean", "sum"))
                )
                for word in words:
                    found.setdefault(word, []).append((_filled(cells), sums_up))
                since = []
            else:
                since.append(cell)
        return {
            word
            for word, seen in found.items()
            if len(dict(seen)) > 1 and 2 * sum(sums_up for _, sums_up in seen) <= len(seen)
        }

    def _opening(self, rows: list[list[str]]) -> int:
        """How many of the first rows are limits: as far as the last that is known to be one."""
        odd = list(takewhile(self._may_open, rows))
        words = [self.word_of(cells) for cells in odd]
        is_paired = not UPPER_LIMITS.isdisjoint(words) and not LOWER_LIMITS.isdisjoint(words)
        is_plain = is_paired or (len(odd) == len(rows) and all(words))
        known = [
            at + 1
            for at, cells in enumerate(odd)
            if (is_plain and words[at] in SUMMARIES) or self._has_word_out_of_place(cells, True)
        ]
        return max(known, default=0)

    def _may_open(self, cells: list[str]) -> bool:
        is_worded = Kind.TEXT in map(kind_of, cells) or any(map(_names_a_figure, cells))
        return bool(self.word_of(cells)) or (is_worded and self.lacks_key(cells))


def _odd_start(firsts: list[str]) -> Collection[str]:
    """Words of their own that open a table whose other rows begin with a few words, or none."""
    counts = Counter(firsts)
    odd = list(takewhile(lambda cell: counts[cell] == 1 and kind_of(cell) is Kind.TEXT, firsts))
    others = firsts[len(odd) :]
    return odd if 1 < len(odd) < len(others) and 4 * len(set(others)) <= len(others) else ()


def _form(cell: str) -> str:
    """What "P-7" and "P-112" have in common, or "Mon 3/3" and "Tue 4/3"."""
    pattern = pattern_of(cell)
    return pattern if pattern.count("9") < 2 else re.sub(r"[^\W\d]+", "a", pattern)


def _names_a_figure(cell: str) -> bool:
    return shape_of(cell).lower().lstrip("+-±").replace(" ", "") in _FIGURE_NAMES


def lead_of(cells: Sequence[str]) -> str:
    """The first cell that is not blank."""
    return next(filter(None, cells), "")


def _filled(cells: Sequence[str]) -> tuple[str, ...]:
    return tuple(filter(None, (cell.strip().casefold() for cell in cells)))


def _are_values(cells: list[str]) -> bool:
    return Kind.TEXT not in map(kind_of, cells) and not (is_rule(cells) and "---" in cells[0])


def _words(cells: Sequence[str]) -> list[tuple[int, str]]:
    """The summary's words in a row, with their columns."""
    return [(at, word) for at, word in enumerate(map(_known_word, cells[:_MOST_COLUMNS])) if word]


@lru_cache(maxsize=4096)
def _known_word(cell: str) -> str:
    if not cell or cell[0].isdigit():
        return ""
    word = summary_word(cell)
    is_numbered_name = word not in STATISTICS and re.fullmatch(r"[^\d:=]+\d+", cell)  # "Target 2"
    return (
        word if (word in SUMMARIES or word in DOUBTFUL_SUMMARIES) and not is_numbered_name else ""
    )


def _counted(judge: Callable[[str], _Verdict], cells: Sequence[str]) -> Counter[_Verdict]:
    """The cells by a judgement that only their shapes bear on."""
    found: Counter[_Verdict] = Counter()
    for shape, times in Counter(shape_of(JOINT.join(cells)).split(JOINT)).items():
        found[judge(shape)] += times
    return found


def _what_it_holds(cells: Sequence[str], at: int, values: list[int]) -> _Holds | None:
    """None for words."""
    if not any(cells):
        return _Holds.BLANKS
    least = _USUAL * len(cells)
    if at != values[-1] and _counted(_names_a_figure, cells)[True]:
        cells = [cell for cell in cells if not _names_a_figure(cell)]
    kinds = _counted(kind_of, cells)
    if kinds[Kind.DATE] >= least:
        return _Holds.VALUES if at in values else _Holds.KEYS  # "20:16" may be a duration
    some = list(islice(filter(has_digit, set(cells)), _FEWEST_KEYS))
    is_few = len(some) < min(_FEWEST_KEYS, len(cells) / 2)
    if kinds[Kind.NUMBER] < least:
        if max((n for form, n in _counted(_form, cells).items() if "9" in form), default=0) < least:
            return None
        return _Holds.CODES if is_few else _Holds.NAMES
    if at == values[-1] and not is_few:
        return _Holds.VALUES
    return _by_their_order(cells, is_few)


def _by_their_order(cells: Sequence[str], is_few: bool) -> _Holds:
    numbers = [value_of(cell) or 0.0 for cell in cells if kind_of(cell) is Kind.NUMBER]
    if sorted(numbers) in (numbers, numbers[::-1]) and not is_few:
        return _Holds.KEYS
    return _Holds.CODES if all(map(float.is_integer, numbers)) else _Holds.VALUES
