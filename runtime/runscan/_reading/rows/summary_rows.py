"""Taking the rows that are not data out of a table, and telling of those and of doubtful ones."""

from bisect import bisect
from collections.abc import Collection
from functools import cache
from itertools import filterfalse, pairwise, takewhile
from typing import NamedTuple

from ..notices import Code, Notice, listing, numbered, plural, quoted
from ..split.lines import cell_at
from ..syntax.tokens import Kind, decimals_of, has_digit, kind_of
from ..syntax.vocabulary import SUMMARIES
from .data_table import DataTable
from .non_data_rows import RowRules, lead_of
from .summary_figures import figure_of, statistics_shown

_END_ROWS = 60  # in which a footer is looked for
_UNDER_A_HEADING = 20
_MOST_FIGURES = 200  # rows that are tried in vain as subtotals
_MOST_SUMMED = 20_000
_PROOF = 3  # the weight of evidence that makes a row a summary


class _LastRow(NamedTuple):
    row: int
    cells: list[str]
    is_apart: bool  # whether a blank line stands above it
    is_short: bool


class RowSorter:
    """Judges the rows after `since`, the line up to which a growing file was judged before."""

    def __init__(self, table: DataTable, rules: RowRules, since: int, last_summary: int) -> None:
        self._table, self._rules = table, rules
        self._first = bisect(table.lines, since)
        self._after_summary = bisect(table.lines, last_summary)
        self._column, self._figure = cache(table.column), cache(figure_of)
        self.reasons: dict[int, str] = {}  # to skip, by row
        self.doubts: set[int] = set()

    def judge_each(self, is_exact: bool) -> None:
        """Where the user has named the lines, only a row that says nothing is skipped."""
        table, rules, tries = self._table, self._rules, 0
        odd = {row for at, test in rules.watched().items() for row in table.find(at, test)}
        rows = sorted(row for row in odd if row >= self._first)
        for row, (line, cells) in zip(rows, table.rows(rows), strict=True):
            reason = rules.reason_to_skip(cells) if any(cells) else None
            if line in table.faults and rules.word_of(cells):
                reason = reason or "summary"
            if is_exact:
                reason = None if reason in ("summary", "comment") else reason
            elif reason is None and self._is_unlike_the_others(cells):
                tries += 1
                if tries < _MOST_FIGURES and self._is_subtotal(row, cells, tries > 1):
                    reason, tries = "summary", tries - 1
                elif kind_of(lead_of(cells)) is Kind.TEXT or rules.word_of(cells):
                    self.doubts.add(row)
            if reason:
                self.reasons[row] = reason
            if reason == "summary":
                self._after_summary = row + 1

    def _is_unlike_the_others(self, cells: list[str]) -> bool:
        rules = self._rules
        is_odd = rules.word_of(cells) in SUMMARIES or cells[0] in rules.odd_start
        return rules.has_value(cells) and (is_odd or rules.lacks_key(cells))

    def _is_subtotal(self, row: int, cells: list[str], is_one_of_many: bool) -> bool:
        """Whether a row sums up those since the last summary, or follows one with a statistic."""
        if row > self._after_summary:
            # Among many rows, one may hit the mean by chance.
            return self._is_proved(cells, range(self._after_summary, row), -is_one_of_many)
        stop = next((at + 1 for at in reversed(range(row)) if at not in self.reasons), 0)
        start = next((at + 1 for at in reversed(range(stop)) if at in self.reasons), 0)
        is_figure = bool(self._shown(cells, range(start, stop)))
        return row > 0 and (is_figure or bool(self._rules.word_of(cells)))

    def _shown(self, cells: list[str], above: range) -> dict[str, int]:
        at = self._rules.value_column(cells)
        if at is None or len(above) > _MOST_SUMMED:
            return {}
        column = self._column(at)
        rows = filterfalse(self.reasons.__contains__, above)
        return statistics_shown(cells[at], map(self._figure, map(column.__getitem__, rows)))

    def _is_proved(self, cells: list[str], above: range, other_evidence: int = 0) -> bool:
        """By a mean, a sum or a standard deviation, with a known word or the lack of a key."""
        rules = self._rules
        needed = _PROOF - other_evidence - 2 * bool(rules.word_of(cells)) - rules.lacks_key(cells)
        if len(above) > _MOST_SUMMED:
            return False
        if needed >= _PROOF and (at := rules.value_column(cells)) is not None:
            # Only more decimals will do, and most rows fail that at once.
            latest = (self._column(at)[row] for row in above[-_UNDER_A_HEADING:])
            if decimals_of(cells[at]) <= max(map(decimals_of, latest), default=0):
                return False
        shown = self._shown(cells, above)
        return max(shown.get(name, 0) for name in ("mean", "sum", "sd")) >= max(needed, 1)

    def judge_the_end(self, short: Collection[int]) -> None:
        """`short` are the lines that have a single cell, where the table has several."""
        tail, rules = self._tail(short), self._rules
        stop = self._before_a_heading(tail)
        for at in reversed(range(1, stop)):
            if not self._may_close(tail[at]):
                break
            if self._closes(tail[at], tail[at + 1 :]):
                stop = at
        for one in tail[stop:]:
            self.reasons.setdefault(one.row, "summary" if rules.word_of(one.cells) else "footer")
        keyless = takewhile(lambda one: rules.lacks_key(one.cells), reversed(tail[:stop]))
        self.doubts.update(one.row for one in keyless if self._is_unlike_the_others(one.cells))
        apart = [at for at in range(stop) if tail[at].is_apart]
        if len(apart) == 1 and stop - apart[0] < min(6, apart[0] // 4):
            self.doubts.update(one.row for one in tail[apart[0] : stop])

    def _tail(self, short: Collection[int]) -> list[_LastRow]:
        last = range(max(len(self._table) - _END_ROWS, 0), len(self._table))
        rows = [(row, *own) for row, own in zip(last, self._table.rows(last), strict=True)]
        rows = [(row, line, cells) for row, line, cells in rows if any(cells)]
        steps = [after[1] - before[1] for before, after in pairwise(rows)]
        usual = min(steps, default=0)  # a file may be double-spaced
        return [
            _LastRow(row, cells, step > usual, line in short)
            for (row, line, cells), step in zip(rows, [0, *steps], strict=False)
        ]

    def _before_a_heading(self, tail: list[_LastRow]) -> int:
        """A row of words, with a summary's among them, names the few figures below it."""
        rules = self._rules
        for at in range(max(1, len(tail) // 2, len(tail) - _UNDER_A_HEADING), len(tail)):
            row, cells, is_apart, _ = tail[at]
            is_worded = any(kind_of(cell_at(cells, c)) is Kind.TEXT for c in rules.numbers)
            is_heading = rules.word_of(cells) in SUMMARIES and not has_digit("".join(cells))
            is_last = is_worded and at + 2 >= len(tail)
            if is_heading and row not in self.reasons and (is_apart or is_last):
                return at
        return len(tail)

    def _may_close(self, one: _LastRow) -> bool:
        """Whether nothing in a row shows that it is data."""
        rules, cells = self._rules, one.cells
        if one.row in self.reasons or rules.word_of(cells) or self._is_remark(one):
            return True
        is_recent = one.row + _UNDER_A_HEADING > len(self._table)
        return not rules.is_familiar(cells) and (
            rules.lacks_key(cells) if rules.keys else is_recent
        )

    def _is_remark(self, one: _LastRow) -> bool:
        """Words with no value, which nothing marks as a row of the table."""
        rules, lead = self._rules, lead_of(one.cells)
        if rules.has_value(one.cells) or kind_of(lead) is not Kind.TEXT:
            return False
        if rules.keys:
            return rules.lacks_key(one.cells)
        is_misplaced = one.cells.index(lead) in rules.numbers and not decimals_of(lead)
        return one.is_apart or one.is_short + is_misplaced + (" " in lead) > 1

    def _closes(self, one: _LastRow, later: list[_LastRow]) -> bool:
        """Whether a row is no data, and the rows after it may follow it so."""
        rules, above = self._rules, range(one.row)
        is_summary = self.reasons.get(one.row, rules.reason_to_skip(one.cells, True)) == "summary"
        if not is_summary and (word := rules.word_of(one.cells)):
            # "Min" is proved by the "Mean" below it.
            is_proved = any(self._is_proved(other.cells, above) for other in (one, *later))
            is_summary = is_proved and bool(self._shown(one.cells, above))
            is_summary |= one.is_apart and word in SUMMARIES
        elif not is_summary and one.row not in self.reasons:
            is_summary = self._is_proved(one.cells, above, one.is_apart)
        return (is_summary or self._is_remark(one)) and all(
            other.row in self.reasons
            or (is_summary and rules.keys)
            or rules.word_of(other.cells)
            or not rules.has_value(other.cells)
            or self._shown(other.cells, above)
            for other in later
        )

    def notices(self) -> list[Notice]:
        """Call it before the rows are removed."""
        table, notices = self._table, []
        noun = table.dialect.line_noun
        for reason in ("comment", "summary", "footer"):
            if found := [one for one in table.skipped if one.reason == reason]:
                lines = [one.line for one in found]
                leads = dict.fromkeys(self._name_of(one.cells) for one in found)
                text = (
                    f"Skipped the {reason} {plural('row', len(found))} on {numbered(noun, lines)}: "
                    f"{listing(list(map(quoted, leads)))}. If that is data, name the data's "
                    f"{noun}s with --lines."
                )
                notices.append(Notice(Code.SKIPPED_ROWS, text, lines, reason))
        if lines := sorted(table.lines[row] for row in self.doubts - self.reasons.keys()):
            text = (
                f"Read {numbered(noun, lines)} as data, though unlike the other rows. If that is a "
                "summary or a setting, leave it out with --lines or --exclude."
            )
            notices.append(Notice(Code.DOUBTFUL_ROWS, text, lines))
        return notices

    def _name_of(self, cells: list[str]) -> str:
        return next((cell for cell in cells if self._rules.word_of([cell])), lead_of(cells))
