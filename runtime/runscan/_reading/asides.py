"""Rows below the header that are not observations: comments, repeats, summaries, footers."""

import re
from collections.abc import Sequence

from .cells import Kind, kind_of, shape_of
from .header import Layout, is_rule
from .messages import listing, numbered, quoted
from .splitting import Row
from .vocabulary import DOUBTFUL_SUMMARIES, SUMMARIES

FOOTER_ROWS = 60
_PUNCTUATION = str.maketrans("-_.:=()", "       ")


class Asides:
    """Tells such rows from data, and remembers those that the user should hear about."""

    def __init__(self, head: Sequence[Row], layout: Layout) -> None:
        above = [cells for _, cells in head[: layout.start]]
        self._above = {_key(cells) for cells in above if Kind.TEXT in map(kind_of, cells)}
        self._above_leads = {key[0] for key in self._above}
        self._numbers = [at for at, kind in layout.signature if kind is Kind.NUMBER]
        leads = [_lead(cells) for _, cells in head[layout.start :]]
        self._hash_is_data = 2 * sum(lead.startswith("#") for lead in leads) > len(leads)
        # With a number or date at the start of each row, a word there is no identifier.
        self._keyed = 2 * sum(kind_of(lead) is not Kind.TEXT for lead in leads) > len(leads)
        self._leads = {shape_of(lead) for lead in leads[: max(1, len(leads) // 2)]}
        self._key_column = layout.signature[0][0] if len(layout.signature) > 1 else None
        words = [lead for lead in leads if _summary_word(lead) in SUMMARIES]
        self._summaries_are_data = len(words) > 20 and 2 * len(words) >= len(leads)
        self._skipped: dict[str, list[Row]] = {"comment": [], "summary": [], "footer": []}
        self._doubts: list[str] = []

    def claims(self, row: Row) -> bool:
        """Whether a non-empty row that does not start with a digit is to be skipped."""
        cells = row[1]
        lead = _lead(cells)
        if lead.casefold() in self._above_leads and _key(cells) in self._above:
            return True
        if lead[-1].isdigit() and lead[0] not in "#/" and " " not in lead:
            return False
        if lead[0] in "-=_+:|─═`" and is_rule(cells):
            return True
        if lead.startswith(("#", "//")) and not self._hash_is_data and not _is_cell_error(lead):
            self._skipped["comment"].append(row)
            return True
        word = _summary_word(lead)
        if (word in SUMMARIES and not self._summaries_are_data) or (
            word in DOUBTFUL_SUMMARIES and self._keyed and (word != lead.lower() or len(cells) > 1)
        ):
            self._skipped["summary"].append(row)
            return True
        return False

    def without_footer(self, tail: list[Row]) -> list[Row]:
        """The last rows, less whatever follows the data."""
        end = len(tail)
        while end and self._is_foreign(tail[end - 1][1]):
            end -= 1
        summaries = self._skipped["summary"]
        for at in range(max(end, 1), len(tail)):
            line, cells = tail[at]
            is_apart = line > tail[at - 1][0] + 1
            has_value = any(
                column < len(cells) and cells[column].strip() for column in self._numbers[-1:]
            )
            is_summary = _summary_word(_lead(cells)) in DOUBTFUL_SUMMARIES and (
                at + 1 < len(tail) or bool(summaries and summaries[-1][0] > line)
            )
            if is_apart or is_summary or (not has_value and self._keyed):
                self._skipped["footer"] = tail[at:]
                return tail[:at]
        if end < len(tail) and self._keyed and len(tail[-1][1]) > 1:
            lines = numbered("line", [line for line, _ in tail[end:]])
            self._doubts.append(
                f"The data ends with {lines}, unlike the rows above. If that is a summary, "
                "leave it out with --exclude."
            )
        return tail

    def _is_foreign(self, cells: list[str]) -> bool:
        lead = _lead(cells)
        if kind_of(lead) is Kind.TEXT:
            if self._keyed:
                return True
            # Among identifiers that all differ, only one without their digits stands out.
            numbered_leads = all("9" in shape for shape in self._leads)
            return shape_of(lead) not in self._leads and (
                (numbered_leads and "9" not in shape_of(lead))
                or _summary_word(lead) in DOUBTFUL_SUMMARIES - {"n", "s", "r"}
                or Kind.NUMBER not in map(kind_of, cells)
            )
        column = self._key_column
        return column == 0 and not cells[0].strip() and kind_of(lead) is Kind.NUMBER

    def warnings(self) -> list[str]:
        sentences = []
        for what, rows in self._skipped.items():
            if rows:
                leads = [quoted(lead) for lead in dict.fromkeys(_lead(c) for _, c in rows) if lead]
                sentences.append(
                    f"Skipped the {what} row{'s' * (len(rows) > 1)} on "
                    f"{numbered('line', [line for line, _ in rows])}: {listing(leads)}."
                )
        return sentences + self._doubts


def _lead(cells: list[str]) -> str:
    return cells[0].strip() or next(filter(None, map(str.strip, cells)), "")


def _key(cells: list[str]) -> tuple[str, ...]:
    return tuple(filter(None, (cell.strip().casefold() for cell in cells)))


def _is_cell_error(lead: str) -> bool:
    """Whether a cell is one of a spreadsheet's, such as #N/A, #DIV/0! or #####."""
    return kind_of(lead) is Kind.MISSING or bool(re.fullmatch(r"#[A-ZÜ/0]+[!?]|#{3,20}", lead))


def _summary_word(lead: str) -> str:
    """The words of "Std. dev. (mm)" or "Mean: 12.5" that name the statistic."""
    words = lead[:40].lower().partition("(")[0].translate(_PUNCTUATION).split()
    if len(words) > 1 and " ".join(words[:2]) in SUMMARIES:
        return " ".join(words[:2])
    if len(words) > 1 and words[0] not in SUMMARIES and not any(c in lead for c in ":="):
        return ""
    return words[0] if words else ""
