"""Knowing rows of limits and statistics by their place and figures, whatever their language."""

from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

import numpy as np

from ..._base.arrays import Floats
from ..syntax.tokens import Kind, kind_of, notation_of, pattern_of, shape_of, value_of
from .survey import Signature

_FEWEST_ROWS = 5
_MOST_UNMARKED = 6

_MOST_ROWS = 12
_FEWEST_VALUES = 3


def lead_of(cells: list[str]) -> str:
    """The first cell that is not blank."""
    return cells[0].strip() or next(filter(None, map(str.strip, cells)), "")


class SummaryFigures:
    """Such a row has a word where the data rows have a date, a count or a numbered name."""

    def __init__(self, early: Sequence[list[str]], signature: Signature) -> None:
        self._column = max(at for at, kind in signature if kind is Kind.NUMBER)
        middle = (
            early[len(early) // 3 : len(early) * 2 // 3 + 1] if len(early) >= _FEWEST_ROWS else []
        )
        keys = [cells[0].strip() for cells in middle if _is_key(cells[0].strip())]
        self._keys = set(map(pattern_of, keys)) if 3 * len(keys) > 2 * len(middle) else set()
        self._date = next((at for at, kind in signature if kind is Kind.DATE and middle), None)
        # Where most rows start with a few words such as OK, another word may stand there.
        leads = [lead_of(cells) for cells in early]
        self._words = {lead for lead in leads if leads.count(lead) > 1}
        if 2 * sum(lead in self._words for lead in leads) <= len(leads):
            self._words = set()

    def word_of(self, cells: list[str]) -> str:
        """The word of a row that has numbers but lacks its key. Empty for any other row."""
        lead = lead_of(cells)
        date = "" if self._date is None else "".join(cells[self._date : self._date + 1]).strip()
        is_undated = self._date is not None and not date and bool(self._words)
        if _is_word(date) and not _is_key(date):
            word = date
        elif self._keys:
            word = "" if pattern_of(lead) in self._keys else lead
        else:
            word = lead if is_undated and lead not in self._words else ""
        return word if _is_word(word) and Kind.NUMBER in map(kind_of, cells) else ""

    def opening(self, rows: Sequence[list[str]]) -> int:
        """How many of the first rows are figures: several worded ones, or one with blank cells."""
        worded = list(takewhile(self.word_of, rows))
        others = rows[len(worded) :]
        if len(worded) > len(others) or len(set(map(self.word_of, worded))) < len(worded):
            return 0
        is_sparse = bool(worded) and _filled(worded[0]) < min(map(_filled, others))
        return len(worded) if len(worded) > 1 or is_sparse else 0

    def stray_limits(self, rows: Sequence[list[str]]) -> int:
        """Where rows have no key, how many begin with words of their own and values beyond all."""
        firsts = [cells[0].strip() for cells in rows]
        count = len(list(takewhile(lambda w: firsts.count(w) == 1 and _is_word(w), firsts)))
        if count < 2 or 2 * count > len(rows) or 4 * len(set(firsts[count:])) > len(rows):
            return 0
        values = [value_of(self._cell(row)) for row in rows]
        usual = [value for value in values[count:] if value is not None]
        low, high = min(usual, default=0.0), max(usual, default=0.0)
        beyond = [
            value for value in values[:count] if value is not None and not low <= value <= high
        ]
        return count if len(beyond) > 1 else 0

    def sums_up(self, cells: list[str], rows: Sequence[list[str]]) -> bool:
        """Whether a row shows the mean or the sum of those above it."""
        above = _values([self._cell(row) for row in rows])
        return not _matches(above, self._cell(cells)).keys().isdisjoint(("mean", "sum"))

    def before_closing(self, rows: Sequence[list[str]]) -> int:
        """How many rows stand above the figures that end the table."""
        if closing := self.opening(rows[::-1]):
            return len(rows) - closing
        cells = [self._cell(row) for row in rows]
        last = lead_of(rows[-1]) if rows else ""
        if kind_of(last) is Kind.TEXT and "9" not in shape_of(last):
            return _first_statistic(cells, list(map(lead_of, rows)))
        if cells[-1:] != [last]:
            return len(rows)
        # With no word to mark them, figures show themselves by more decimals than the data has.
        most = max(map(_decimals, cells[:-_MOST_UNMARKED]), default=None)
        if most is None or max(map(_decimals, cells[-_MOST_UNMARKED:])) <= most:
            return len(rows)
        return _first_unmarked(cells, len(rows) - _MOST_UNMARKED)

    def _cell(self, row: list[str]) -> str:
        return row[self._column].strip() if self._column < len(row) else ""


def _decimals(cell: str) -> int:
    return len(cell.replace(",", ".").partition(".")[2])


def _is_key(cell: str) -> bool:
    return "9" in shape_of(cell) and (kind_of(cell) is not Kind.NUMBER or cell.isdecimal())


def _is_word(cell: str) -> bool:
    """Such as "Ülempiir", "3σ" or "25%", but no numbered name such as "R-7"."""
    shape = shape_of(cell).lower().lstrip("+-±").replace(" ", "")
    if shape in ("9σ", "9s", "9sd", "9sigma", "99%", "q9"):
        return True
    return kind_of(cell) is Kind.TEXT and not (cell[-1].isdigit() and cell[0].isalpha())


def _filled(cells: list[str]) -> int:
    return sum(1 for cell in cells if cell.strip())


def _first_statistic(cells: Sequence[str], leads: Sequence[str]) -> int:
    """From which row on the last rows state statistics of those above; the length if none do.

    Each must start with a word of its own. The more such words the data rows have too, the more
    evidence it takes, since an ordinary value may well equal the mean or the maximum.
    """
    counts = Counter(leads)
    values = _values(cells)
    found = len(cells)
    for start in range(len(cells) - 1, max(len(cells) - _MOST_ROWS, 2 * _FEWEST_VALUES) - 1, -1):
        if counts[leads[start]] > 1 or "9" in shape_of(leads[start]):
            break
        matches = [_matches(values[:start], cell) for cell in cells[start:]]
        evidence = sum(max(match.values(), default=0) for match in matches)
        names = {name for match in matches for name in match}
        are_words = 2 * sum("9" in shape_of(lead) for lead in leads[:start]) < start
        needed = 1 if not are_words else 2 if 2 * len(counts) < len(leads) else 4
        is_distinct = len(names) >= min(len(matches), 2) and names & {"mean", "sd", "sum"}
        if matches[0] and is_distinct and evidence >= needed:
            found = start
    return found


def _first_unmarked(cells: Sequence[str], earliest: int) -> int:
    """From where on each cell is a statistic of those above, with a fine mean or sd among them."""
    values = _values(cells)
    for start in range(earliest, len(cells)):
        matches = [_matches(values[:start], cell) for cell in cells[start:]]
        if all(matches) and any(2 in (match.get("mean"), match.get("sd")) for match in matches):
            return start
    return len(cells)


def _values(cells: Sequence[str]) -> Floats:
    return np.array([value_of(cell) for cell in cells], np.float64)


def _matches(values: Floats, cell: str) -> dict[str, int]:
    """The statistics that the cell shows to its last digit, each with its weight as evidence."""
    shape, value = shape_of(cell), value_of(cell)
    notation = notation_of(shape)
    values = values[~np.isnan(values)]
    if value is None or notation is None or len(values) < _FEWEST_VALUES:
        return {}
    if np.abs(values).max() > 1e150 or not np.ptp(values):
        return {}
    _, mark, decimals = shape[: notation.stop].replace(",", ".").rpartition(".")
    tolerance = 0.5001 * 10.0 ** -(len(decimals) if mark else 0) + 1e-12 * abs(value)
    is_finer = tolerance < np.diff(np.unique(values)).min() / 4
    known = (
        ("mean", values.mean(), 2 if is_finer else 1),
        ("min", values.min(), 1),
        ("max", values.max(), 1),
        ("median", np.median(values), 1),
        ("range", np.ptp(values), 1),
        ("count", len(values), 1),
        ("sum", values.sum(), 2),
        ("sd", values.std(ddof=1), 2),
        ("sd", values.std(), 2),
    )
    return {name: weight for name, own, weight in known if abs(own - value) <= tolerance}
