"""Knowing rows of limits and statistics by their place in the table, whatever their language."""

from collections.abc import Sequence
from itertools import takewhile

from ..cells.kinds import Kind, kind_of, pattern_of, shape_of
from ..cells.values import value_of
from .survey import Signature

_FEWEST_ROWS = 5
_MOST_UNMARKED = 6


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
        from .statistics import sums_up

        return sums_up(self._cell(cells), [self._cell(row) for row in rows])

    def before_closing(self, rows: Sequence[list[str]]) -> int:
        """How many rows stand above the figures that end the table."""
        if closing := self.opening(rows[::-1]):
            return len(rows) - closing
        cells = [self._cell(row) for row in rows]
        last = lead_of(rows[-1]) if rows else ""
        if kind_of(last) is Kind.TEXT and "9" not in shape_of(last):
            from .statistics import first_statistic

            return first_statistic(cells, list(map(lead_of, rows)))
        if cells[-1:] != [last]:
            return len(rows)
        # With no word to mark them, figures show themselves by more decimals than the data has.
        most = max(map(_decimals, cells[:-_MOST_UNMARKED]), default=None)
        if most is None or max(map(_decimals, cells[-_MOST_UNMARKED:])) <= most:
            return len(rows)
        from .statistics import first_unmarked

        return first_unmarked(cells, len(rows) - _MOST_UNMARKED)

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
