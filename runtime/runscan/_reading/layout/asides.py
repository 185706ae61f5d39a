"""Rows below the header that are not observations: comments, repeats, summaries, footers."""

from collections import Counter
from collections.abc import Collection, Sequence

from ..cells.kinds import Kind, is_number, kind_of, pattern_of, shape_of
from ..cells.rows import Row
from ..cells.summary_words import COMMON_SUMMARIES, DOUBTFUL_SUMMARIES, SUMMARIES, summary_word
from ..messages import listing, numbered, plural, quoted
from .figures import SummaryFigures, lead_of
from .header import Layout
from .survey import is_rule

FOOTER_ROWS = 60
_EARLY_ROWS = 50
_UNDER_A_HEADING = 20
_MOST_WORDED = 200
_BREAKS = frozenset(" :=")


class Asides:
    """Tells such rows from data, and remembers those that the user should hear about."""

    def __init__(self, head: Sequence[Row], layout: Layout, noun: str) -> None:
        self._noun = noun
        above = [cells for _, cells in head[: layout.start]]
        self._above = {_key(cells) for cells in above if Kind.TEXT in map(kind_of, cells)}
        self._above_leads = {key[0] for key in self._above}
        self._last_number = max(at for at, kind in layout.signature if kind is Kind.NUMBER)
        early = [cells for _, cells in head[layout.start : layout.start + _EARLY_ROWS]]
        self._numbered = [
            at
            for at, column in enumerate(zip(*early, strict=False))
            if 2 * sum("9" in shape_of(cell) for cell in column) > len(column)
        ]
        leads = [lead_of(cells) for cells in early]
        self._hash_is_data = 2 * sum(lead.startswith("#") for lead in leads) > len(leads)
        # With a number or date at the start of each row, a word there is no identifier.
        plain = [lead for lead in leads if summary_word(lead) not in SUMMARIES]
        plain = plain[: len(plain) * 2 // 3 + 1]
        kinds = [kind_of(lead) for lead in plain]
        self._keyed = kinds.count(Kind.TEXT) <= len(kinds) // 4
        self._leads = {pattern_of(lead) for lead in plain[len(plain) > 4 :]}
        self._key_is_first = len(layout.signature) > 1 and all(
            cells[0].strip().isdecimal() or kind_of(cells[0]) is Kind.DATE for cells in early[:4]
        )
        statistics = sum(summary_word(lead) in SUMMARIES for lead in leads)
        self._summaries_are_data = statistics > 20 and 10 * statistics >= 9 * len(leads)
        self._skipped: dict[str, list[Row]] = {"comment": [], "summary": [], "footer": []}
        self._figures = SummaryFigures(early, layout.signature)
        self._figure_words = set(map(self._figures.word_of, early[: self._figures.opening(early)]))
        self._limit_rows = early[: self._figures.stray_limits(early)]
        self._worded: list[Row] = []
        self._doubts = [
            line for line, cells in head[layout.start : layout.start + 1] if self._stands_out(cells)
        ]

    def passes(self, shapes: Collection[str]) -> bool:
        """Whether rows whose first cells have these shapes are surely all data."""
        return not any(self._may_be_aside(shape.strip()) for shape in shapes)

    def _may_be_aside(self, shape: str) -> bool:
        if shape[:1] == "9" or is_number(shape):
            return False
        word = summary_word(shape)
        return (
            not shape[:1].isalpha()
            or word in SUMMARIES
            or word in DOUBTFUL_SUMMARIES
            or shape.casefold() in map(shape_of, self._above_leads)
            or bool(self._figures.word_of([shape, "9"]))
        )

    def claims(self, row: Row, before: Sequence[Row]) -> bool:
        """Whether a non-empty row is to be skipped. `before` are the latest data rows."""
        cells = row[1]
        is_known = self._figure_words and self._figures.word_of(cells) in self._figure_words
        if is_known or cells in self._limit_rows:
            self._skipped["summary"].append(row)
            return True
        if cells[0][:1].isdigit():
            return False
        lead = lead_of(cells)
        if lead.casefold() in self._above_leads and _key(cells) in self._above:
            return True
        if lead in (",", ";") and len(cells) == 1:  # a row of bare separators under a single column
            return True
        if lead[-1].isdigit() and lead[0] not in "#/" and _BREAKS.isdisjoint(lead):
            return False
        if lead[0] in "-=_+:|─═`" and is_rule(cells):
            return True
        if lead.startswith(("#", "//")) and not self._hash_is_data and kind_of(lead) is Kind.TEXT:
            self._skipped["comment"].append(row)
            return True
        word = summary_word(lead)
        is_summary = (word in SUMMARIES and not self._summaries_are_data) or (
            word in DOUBTFUL_SUMMARIES and self._keyed and _has_digits(cells)
        )
        if is_summary and not _is_heading(cells):
            self._skipped["summary"].append(row)
            return True
        return len(self._worded) < _MOST_WORDED and self._is_subtotal(row, before)

    def _is_subtotal(self, row: Row, before: Sequence[Row]) -> bool:
        """Whether a worded row sums up the rows since the last summary, or follows one."""
        word, summaries = self._figures.word_of(row[1]), self._skipped["summary"]
        if not word:
            return False
        last = summaries[-1][0] if summaries else 0
        since = [cells for line, cells in before if line > last and cells]
        follows = bool(before and summaries) and not since
        in_a_run = bool(since and self._figures.word_of(since[-1]))  # judged with the footer
        if in_a_run or not (follows or self._figures.sums_up(row[1], since)):
            self._worded.append(row)
            return False
        self._figure_words.add(word)
        summaries.append(row)
        return True

    def without_footer(self, tail: list[Row]) -> list[Row]:
        """The last rows, less whatever follows the data."""
        last_few = range(max(1, len(tail) // 2, len(tail) - _UNDER_A_HEADING), len(tail))
        end = stop = next((at for at in last_few if _is_heading(tail[at][1])), len(tail))
        while end and self._is_foreign(tail[end - 1][1]):
            end -= 1
        stop = next((at for at in range(max(end, 1), stop) if self._starts_footer(tail, at)), stop)
        stop = self._figures.before_closing([cells for _, cells in tail[:stop]])
        self._set_footer(tail[stop:], after=tail[stop - 1][0] if stop else 0)
        gaps = [at for at in range(1, stop) if tail[at][0] > tail[at - 1][0] + 1]
        if len(gaps) == 1 and stop - gaps[0] < min(6, gaps[0] // 4):
            self._doubts += [line for line, _ in tail[gaps[0] : stop]]
        self._doubts += [line for line, cells in tail[end:stop] if self._stands_out(cells)]
        return tail[:stop]

    def _set_footer(self, rows: list[Row], after: int) -> None:
        """Below the data, only the common words of statistics are told as summaries."""
        summaries = self._skipped["summary"]
        self._skipped["summary"] = []
        for row in summaries:
            word = summary_word(lead_of(row[1]))
            is_common = word in COMMON_SUMMARIES or (word in DOUBTFUL_SUMMARIES and self._keyed)
            if is_common or row[0] < after:
                self._skipped["summary"].append(row)
            else:
                rows.append(row)
        self._skipped["footer"] = sorted(rows)

    def _stands_out(self, cells: list[str]) -> bool:
        """Whether a row with a value lacks the number or date that the other rows start with."""
        is_numbered = self._keyed or 0 in self._numbered
        return (
            len(cells) > 1
            and is_numbered
            and _has_digits(cells)
            and ("9" not in shape_of(cells[0]) and self._is_foreign(cells))
        )

    def _is_foreign(self, cells: list[str]) -> bool:
        """Whether a row starts, or is named, as no data row is."""
        lead = lead_of(cells)
        if self._names_a_statistic(cells):
            return True
        if kind_of(lead) is not Kind.TEXT:
            return self._key_is_first and not cells[0].strip()
        return self._keyed or (
            pattern_of(lead) not in self._leads
            and (
                (0 in self._numbered and "9" not in shape_of(lead))
                or summary_word(lead) in DOUBTFUL_SUMMARIES
                or Kind.NUMBER not in map(kind_of, cells)
            )
        )

    def _names_a_statistic(self, cells: list[str]) -> bool:
        """Whether a word such as "Max" stands in a column where data rows have digits."""
        words = (summary_word(cells[at]) for at in self._numbered if at < len(cells))
        return len(cells) > 1 and any(w in SUMMARIES or w in DOUBTFUL_SUMMARIES for w in words)

    def _starts_footer(self, tail: list[Row], at: int) -> bool:
        line, cells = tail[at]
        lead, summaries = lead_of(cells), self._skipped["summary"]
        is_apart = line > tail[at - 1][0] + 1
        has_company = at + 1 < len(tail) or bool(summaries and summaries[-1][0] > line)
        is_remark = not "".join(cells[self._last_number :]).strip() and (self._keyed or " " in lead)
        return (
            is_apart
            or is_remark
            or self._names_a_statistic(cells)
            or (has_company and summary_word(lead) in DOUBTFUL_SUMMARIES)
        )

    def _name_of(self, cells: list[str]) -> str:
        word = self._figures.word_of(cells)
        return word if word in self._figure_words else lead_of(cells)

    def warnings(self) -> list[str]:
        sentences = []
        for what, rows in self._skipped.items():
            if rows:
                words = (self._name_of(cells) for _, cells in rows)
                leads = [quoted(word) for word in dict.fromkeys(words) if word]
                sentences.append(
                    f"Skipped the {what} {plural('row', len(rows))} on "
                    f"{numbered(self._noun, [line for line, _ in rows])}: {listing(leads)}."
                )
        # A word that keeps coming back among dates is how subtotals look.
        counts = Counter(lead_of(cells) for _, cells in self._worded)
        recurring = {line for line, cells in self._worded if counts[lead_of(cells)] > 1}
        skipped = {line for rows in self._skipped.values() for line, _ in rows}
        if doubts := {*self._doubts, *recurring} - skipped:
            sentences.append(
                f"Read {numbered(self._noun, list(doubts))} as data, though unlike the "
                "other rows. If that is a summary or a setting, leave it out with --exclude."
            )
        return sentences


def _key(cells: list[str]) -> tuple[str, ...]:
    return tuple(filter(None, (cell.strip().casefold() for cell in cells)))


def _is_heading(cells: list[str]) -> bool:
    """Whether a row names statistics whose values follow on the rows below."""
    return summary_word(lead_of(cells)) in SUMMARIES and not _has_digits(cells)


def _has_digits(cells: list[str]) -> bool:
    return "9" in shape_of("".join(cells))
