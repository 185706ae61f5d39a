"""Rows below the header that are not observations: comments, repeats, summaries, footers."""

from collections import Counter
from collections.abc import Iterable, Sequence

from ..notices import Code, Notice, listing, numbered, plural, quoted
from ..split.lines import Row
from ..syntax.tokens import Kind, has_digit, is_number, kind_of, pattern_of, shape_of
from ..syntax.vocabulary import COMMON_SUMMARIES, DOUBTFUL_SUMMARIES, SUMMARIES, summary_word
from .header import Header
from .summary_rows import SummaryFigures, lead_of
from .survey import is_rule

FOOTER_ROWS = 60
EARLY_ROWS = 50
_UNDER_A_HEADING = 20
_MOST_WORDED = 200
_BREAKS = frozenset(" :=")


class RowRules:
    """What the data rows are like, by which other rows are known."""

    def __init__(self, head: Sequence[Row], header: Header) -> None:
        above = [cells for _, cells in head[: header.start]]
        self.above = {_key(cells) for cells in above if Kind.TEXT in map(kind_of, cells)}
        self.above_leads = {key[0] for key in self.above}
        self.last_number = max(at for at, kind in header.signature if kind is Kind.NUMBER)
        early = [cells for _, cells in head[header.start : header.start + EARLY_ROWS]]
        self.numbered = [
            at
            for at, column in enumerate(zip(*early, strict=False))
            if 2 * sum(map(has_digit, column)) > len(column)
        ]
        self._key_is_first = len(header.signature) > 1 and all(
            cells[0].strip().isdecimal() or kind_of(cells[0]) is Kind.DATE for cells in early[:4]
        )
        self._judge_leads([lead_of(cells) for cells in early])
        self.figures = SummaryFigures(early, header.signature)
        self.opening_words = set(map(self.figures.word_of, early[: self.figures.opening(early)]))
        self.limit_rows = early[: self.figures.stray_limits(early)]
        self.first_row = head[header.start]

    def _judge_leads(self, leads: list[str]) -> None:
        self.hash_is_data = 2 * sum(lead.startswith("#") for lead in leads) > len(leads)
        plain = [lead for lead in leads if summary_word(lead) not in SUMMARIES]
        statistics = len(leads) - len(plain)
        self.summaries_are_data = statistics > 20 and 10 * statistics >= 9 * len(leads)
        # With a number or date at the start of each row, a word there is no identifier.
        plain = plain[: len(plain) * 2 // 3 + 1]
        self.keyed = sum(kind_of(lead) is Kind.TEXT for lead in plain) <= len(plain) // 4
        self._leads = {pattern_of(lead) for lead in plain[len(plain) > 4 :]}

    def are_data(self, shapes: Iterable[str]) -> bool:
        """Whether rows whose first cells have these shapes are surely all data."""
        return not any(self._may_be_other(shape.strip()) for shape in set(shapes))

    def _may_be_other(self, shape: str) -> bool:
        if shape[:1] == "9" or is_number(shape):
            return False
        word = summary_word(shape)
        return (
            not shape[:1].isalpha()
            or word in SUMMARIES
            or word in DOUBTFUL_SUMMARIES
            or shape.casefold() in map(shape_of, self.above_leads)
            or bool(self.figures.word_of([shape, "9"]))
        )

    def role_of(self, cells: list[str]) -> str:
        """ "comment", "summary", "filler" for a row that says nothing, or else "data"."""
        lead = lead_of(cells)
        is_repeat = lead.casefold() in self.above_leads and _key(cells) in self.above
        if is_repeat or (lead in (",", ";") and len(cells) == 1):
            return "filler"
        if lead[0] in "-=_+:|─═`" and is_rule(cells):
            return "filler"
        if lead.startswith(("#", "//")) and not self.hash_is_data and kind_of(lead) is Kind.TEXT:
            return "comment"
        word = summary_word(lead)
        is_summary = (word in SUMMARIES and not self.summaries_are_data) or (
            word in DOUBTFUL_SUMMARIES and self.keyed and _has_digits(cells)
        )
        return (
            "summary"
            if is_summary and not _is_heading(cells) and not _is_numbered(lead)
            else "data"
        )

    def stands_out(self, cells: list[str]) -> bool:
        """Whether a row with a value lacks the number or date that the other rows start with."""
        is_numbered = self.keyed or 0 in self.numbered
        return (
            len(cells) > 1
            and is_numbered
            and _has_digits(cells)
            and ("9" not in shape_of(cells[0]) and self.is_foreign(cells))
        )

    def is_foreign(self, cells: list[str]) -> bool:
        """Whether a row starts, or is named, as no data row is."""
        lead = lead_of(cells)
        if self.names_a_statistic(cells):
            return True
        if kind_of(lead) is not Kind.TEXT:
            return self._key_is_first and not cells[0].strip()
        return self.keyed or (
            pattern_of(lead) not in self._leads
            and (
                (0 in self.numbered and "9" not in shape_of(lead))
                or summary_word(lead) in DOUBTFUL_SUMMARIES
                or Kind.NUMBER not in map(kind_of, cells)
            )
        )

    def names_a_statistic(self, cells: list[str]) -> bool:
        """Whether a word such as "Max" stands in a column where data rows have digits."""
        words = (summary_word(cells[at]) for at in self.numbered if at < len(cells))
        return len(cells) > 1 and any(w in SUMMARIES or w in DOUBTFUL_SUMMARIES for w in words)


class RowFilter:
    """Applies the rules, and remembers the rows that the user should hear about."""

    def __init__(self, rules: RowRules, noun: str) -> None:
        self._rules, self._noun = rules, noun
        self._skipped: dict[str, list[Row]] = {"comment": [], "summary": [], "footer": []}
        self._figure_words = set(rules.opening_words)
        self._last_summary = 0
        self._worded: list[Row] = []
        self._doubts = [rules.first_row[0]] if rules.stands_out(rules.first_row[1]) else []

    def continued(self) -> "RowFilter":
        """One that knows what this one has learnt, and has nothing to tell yet."""
        later = RowFilter(self._rules, self._noun)
        later._figure_words, later._last_summary = set(self._figure_words), self._last_summary
        later._doubts = []
        return later

    def skips(self, row: Row, before: Sequence[Row]) -> bool:
        """Whether a non-empty row is to be skipped. `before` are the latest data rows."""
        cells, rules = row[1], self._rules
        is_known = self._figure_words and rules.figures.word_of(cells) in self._figure_words
        if is_known or cells in rules.limit_rows:
            role = "summary"
        elif cells[0][:1].isdigit():
            return False
        elif (role := rules.role_of(cells)) == "data":
            is_worded = len(self._worded) < _MOST_WORDED and not _is_numbered(lead_of(cells))
            if not (is_worded and self._is_subtotal(row, before)):
                return False
            role = "summary"
        if role != "filler":
            self._skipped[role].append(row)
        if role == "summary":
            self._last_summary = row[0]
        return True

    def _is_subtotal(self, row: Row, before: Sequence[Row]) -> bool:
        """Whether a worded row sums up the rows since the last summary, or follows one."""
        figures = self._rules.figures
        if not (word := figures.word_of(row[1])):
            return False
        since = [cells for line, cells in before if line > self._last_summary and cells]
        follows = bool(before and self._last_summary) and not since
        in_a_run = bool(since and figures.word_of(since[-1]))  # judged with the footer
        if in_a_run or not (follows or figures.sums_up(row[1], since)):
            self._worded.append(row)
            return False
        self._figure_words.add(word)
        return True

    def without_footer(self, tail: list[Row]) -> list[Row]:
        """The last rows, less whatever follows the data."""
        last_few = range(max(1, len(tail) // 2, len(tail) - _UNDER_A_HEADING), len(tail))
        end = stop = next((at for at in last_few if _is_heading(tail[at][1])), len(tail))
        while end and self._rules.is_foreign(tail[end - 1][1]):
            end -= 1
        stop = next((at for at in range(max(end, 1), stop) if self._starts_footer(tail, at)), stop)
        stop = self._rules.figures.before_closing([cells for _, cells in tail[:stop]])
        self._set_footer(tail[stop:], after=tail[stop - 1][0] if stop else 0)
        gaps = [at for at in range(1, stop) if tail[at][0] > tail[at - 1][0] + 1]
        if len(gaps) == 1 and stop - gaps[0] < min(6, gaps[0] // 4):
            self._doubts += [line for line, _ in tail[gaps[0] : stop]]
        self._doubts += [line for line, cells in tail[end:stop] if self._rules.stands_out(cells)]
        return tail[:stop]

    def _set_footer(self, rows: list[Row], after: int) -> None:
        """Below the data, only the common words of statistics are told as summaries."""
        summaries = self._skipped["summary"]
        self._skipped["summary"] = []
        for row in summaries:
            word = summary_word(lead_of(row[1]))
            is_common = word in COMMON_SUMMARIES or (
                word in DOUBTFUL_SUMMARIES and self._rules.keyed
            )
            if is_common or row[0] < after:
                self._skipped["summary"].append(row)
            else:
                rows.append(row)
        self._skipped["footer"] = sorted(rows)

    def _starts_footer(self, tail: list[Row], at: int) -> bool:
        line, cells = tail[at]
        lead, summaries = lead_of(cells), self._skipped["summary"]
        is_apart = line > tail[at - 1][0] + 1
        has_company = at + 1 < len(tail) or bool(summaries and summaries[-1][0] > line)
        is_remark = not "".join(cells[self._rules.last_number :]).strip() and (
            self._rules.keyed or " " in lead
        )
        return (
            is_apart
            or is_remark
            or self._rules.names_a_statistic(cells)
            or (has_company and summary_word(lead) in DOUBTFUL_SUMMARIES)
        )

    def _name_of(self, cells: list[str]) -> str:
        word = self._rules.figures.word_of(cells)
        return word if word in self._figure_words else lead_of(cells)

    def notices(self) -> list[Notice]:
        notices = []
        for what, rows in self._skipped.items():
            if rows:
                words = (self._name_of(cells) for _, cells in rows)
                leads = [quoted(word) for word in dict.fromkeys(words) if word]
                lines = [line for line, _ in rows]
                text = (
                    f"Skipped the {what} {plural('row', len(rows))} on "
                    f"{numbered(self._noun, lines)}: {listing(leads)}."
                )
                notices.append(Notice(Code.SKIPPED_ROWS, text, lines, what))
        # A word that keeps coming back among dates is how subtotals look.
        counts = Counter(lead_of(cells) for _, cells in self._worded)
        recurring = {line for line, cells in self._worded if counts[lead_of(cells)] > 1}
        skipped = {line for rows in self._skipped.values() for line, _ in rows}
        if doubts := {*self._doubts, *recurring} - skipped:
            text = (
                f"Read {numbered(self._noun, list(doubts))} as data, though unlike the "
                "other rows. If that is a summary or a setting, leave it out with --exclude."
            )
            notices.append(Notice(Code.DOUBTFUL_ROWS, text, sorted(doubts)))
        return notices


def _is_numbered(lead: str) -> bool:
    """As "P-17" is."""
    return lead[-1].isdigit() and lead[0] not in "#/" and _BREAKS.isdisjoint(lead)


def _key(cells: list[str]) -> tuple[str, ...]:
    return tuple(filter(None, (cell.strip().casefold() for cell in cells)))


def _is_heading(cells: list[str]) -> bool:
    """Whether a row names statistics whose values follow on the rows below."""
    return summary_word(lead_of(cells)) in SUMMARIES and not _has_digits(cells)


def _has_digits(cells: list[str]) -> bool:
    return "9" in shape_of("".join(cells))
