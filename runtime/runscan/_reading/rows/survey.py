"""What the first rows of a file look like, and which of them are data."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from itertools import pairwise
from operator import itemgetter

from ..split.lines import Row
from ..syntax.tokens import Kind, decimals_of, is_unit, pattern_of, shape_of
from ..syntax.vocabulary import (
    FAULTS,
    IDENTIFIER_NAMES,
    SUMMARIES,
    TIME_NAMES,
    name_words,
    summary_word,
)

Signature = tuple[tuple[int, Kind], ...]  # where a row has its numbers and dates

_VALUES = (Kind.NUMBER, Kind.DATE)
_SETTING_WEIGHT = 0.05  # of a row that starts with a word of its own, as "Gain,5" does
_MOST_HEADER_ROWS = 4


def is_rule(cells: Sequence[str]) -> bool:
    """Whether a row is only drawn: "-----", "|---|:--:|" or a code fence; but not "-,-,-"."""
    text = "".join(cells).strip()
    is_drawn = len(text) > 4 and not text.strip("-=_+:|─═ ")
    return text.startswith("```") or (is_drawn and not {*map(str.strip, cells)} <= {"", "-", "--"})


class Survey:
    """The kinds of the cells in the first rows, and the signature that most of the rows share."""

    def __init__(
        self, head: Sequence[Row], missing: Collection[str], judge: Callable[[str], Kind]
    ) -> None:
        self.lines = list(map(itemgetter(0), head))
        self.rows: list[list[str]] = list(map(itemgetter(1), head))
        rows = self.rows
        self.kinds = [list(map(judge, cells)) for cells in rows]
        self.rows_with_numbers = sum(Kind.NUMBER in kinds for kinds in self.kinds)
        for cells, kinds in zip(rows, self.kinds, strict=True) if missing else ():
            for at, cell in enumerate(cells):
                if kinds[at] is Kind.TEXT and cell.strip().casefold() in missing:
                    kinds[at] = Kind.MISSING
        signatures = [
            tuple(item for item in enumerate(kinds) if item[1] in _VALUES) for kinds in self.kinds
        ]
        leads = Counter(cells[0] for cells in rows)
        self.weights = [
            _SETTING_WEIGHT if self._may_be_setting(at, leads[cells[0]]) else 1.0
            for at, cells in enumerate(rows)
        ]
        votes: dict[Signature, float] = {}
        for signature, kinds, weight in zip(signatures, self.kinds, self.weights, strict=True):
            if Kind.NUMBER in kinds:
                votes[signature] = votes.get(signature, 0) + weight * len(signature) ** 0.5
        self.signature: Signature = max(reversed(votes), key=votes.__getitem__, default=())
        self.usual = [at for at, signature in enumerate(signatures) if signature == self.signature]
        self.body = self.usual[len(self.usual) // 2 :]
        self.width = min(len(rows[at]) for at in self.body) if self.body else 0

    def _may_be_setting(self, at: int, repeats: int) -> bool:
        lead = self.rows[at][0].strip()
        return (
            self.kinds[at][0] is Kind.TEXT
            and repeats == 1
            and not lead[-1].isdigit()
            and not lead[0].isdigit()
        )

    def _kind(self, at: int, column: int) -> Kind:
        return self.kinds[at][column] if column < len(self.kinds[at]) else Kind.MISSING

    def _lead_recurs(self, at: int) -> bool:
        """Whether a row starts with the same sort of identifier as the data rows do."""
        if self.kinds[at][0] is not Kind.TEXT:
            return False
        pattern = pattern_of(self.rows[at][0])
        return any(pattern_of(self.rows[row][0]) == pattern for row in self.body[:50] if row != at)

    def _starts_otherwise(self, at: int) -> bool:
        """Whether a row starts with a word, as "Gain 1" does, and no data row starts so."""
        return self.kinds[at][0] is Kind.TEXT and not self._lead_recurs(at)

    def _words(self, at: int) -> int:
        """How many of the columns of numbers and dates have a word in this row."""
        # At the very top, "Set 10" is a name rather than a date in September.
        words = (Kind.TEXT, Kind.DATE) if not at else (Kind.TEXT,)
        return sum(self._kind(at, c) in set(words) - {kind} for c, kind in self.signature)

    def agrees(self, at: int, by_value_only: bool = False) -> bool:
        """Whether a row has anything in common with the data rows."""
        return any(
            self._kind(at, column) in (kind, Kind.GARBLED) for column, kind in self.signature
        ) or (not by_value_only and self._lead_recurs(at))

    def first_usual_row(self) -> int:
        """Rows that only happen to look like data are passed over if a header follows them."""
        first = self.usual[0]
        total = sum(self.weights[at] for at in self.usual)
        above, only_settings, usual = 0.0, True, set(self.usual)
        for at in range(first, self.usual[-1]):
            if at in usual:
                above += self.weights[at]
                only_settings = only_settings and (
                    self.weights[at] < 1 or self._starts_otherwise(at)
                )
            elif self._words(at) and not self.agrees(at) and not self._is_slip(at):
                if self.rows[at][0].lstrip().startswith("#") and not only_settings:
                    continue
                if self.rows[at] in self.rows[: min(at, first)] and self.coverage(at) >= len(
                    self.signature
                ):
                    break
                is_plain_header = self._words(at) == len(self.signature) > 1
                if (only_settings and 2 * above < total) or (is_plain_header and 4 * above < total):
                    if self._go_on(first, at):
                        break
                    first = next(row for row in self.usual if row > at)
        return first

    def _go_on(self, first: int, at: int) -> bool:
        """Whether the rows from `first` are data, and the words at `at` a fault among them."""
        has_header = first > 0 and self._words(first - 1) == len(self.signature)
        names = name_words(" ".join(self.rows[at]))
        is_apart = self.lines[at] - self.lines[at - 1] > self.lines[at + 1] - self.lines[at]
        if is_apart or not (TIME_NAMES | IDENTIFIER_NAMES).isdisjoint(names):
            return False
        is_setting = self.weights[first] < 1 or self._starts_otherwise(first)
        if is_setting and not (has_header and self.weights[self.body[-1]] < 1):
            return False
        column = self.signature[-1][0]
        usual = {decimals_of(self.rows[row][column]) for row in self.body}
        return decimals_of(self.rows[first][column]) in usual

    def first_data_row(self, first: int) -> int:
        """Rows with gaps or slips just above the first usual row are data too."""
        if self._numbers_as_names(first) and first != self.usual[-1]:
            return first + 1
        start = first
        for at in range(first - 1, -1, -1):
            lead = self.rows[at][0]
            is_name = len(self.rows[at]) == self.width > 1 and lead[1:2] != " " and self.agrees(at)
            is_comment = lead.startswith("#") and self.kinds[at][0] is Kind.TEXT and not is_name
            if is_rule(self.rows[at]) or is_comment or self._numbers_as_names(at):
                break
            if self.agrees(at) or self._is_slip(at):
                lacks_key = self.signature[0][0] == 0 and self.kinds[at][0] is Kind.TEXT
                if lacks_key and self.rows[at][0].rstrip().endswith((":", "=")):
                    break
            elif Kind.TEXT in self.kinds[at] or self._words(at) or self._is_units_row(at):
                break
            start = at
        return start

    def _is_units_row(self, at: int) -> bool:
        """Of a row with no word: "-,%" is one, and "-,-" has missing values."""
        return at > 0 and self.width > 1 and self.is_units(at) and len(set(self.rows[at])) > 1

    def _is_slip(self, at: int) -> bool:
        """Whether a row that is not the first has "ca. 12.5", "ERR" or nothing for a value."""
        if not at or len(self.rows[at]) != self.width:
            return False
        if not self._words(at):
            return self.kinds[at][0] is self.kinds[self.body[0]][0] is Kind.TEXT
        column = self.signature[-1][0]
        cell, usual = self.rows[at][column].strip(), self.rows[self.body[0]][column].strip()
        word, _, last = shape_of(cell).rpartition(" ")
        has_decimals = last.strip("9") in (".", ",") and last.strip("9") in usual
        return cell.lower() in FAULTS or (bool(word) and has_decimals and len(word) < 8)

    def _numbers_as_names(self, at: int) -> bool:
        """Whether a row is a header such as "sample,1,2,3" or "time,101"."""
        columns = [c for c, kind in self.signature if c and kind is Kind.NUMBER]
        cells = [self.rows[at][c].strip() for c in columns if self._kind(at, c) is Kind.NUMBER]
        if cells and self._are_size_classes(at, cells):
            return True
        if not cells or not all(map(str.isdecimal, cells)) or not self._starts_as_a_header(at):
            return False
        counts = len(cells) > 2 and all(int(b) - int(a) == 1 for a, b in pairwise(cells))
        has_fractions = not any(
            self.rows[row][column].strip().isdecimal() for row in self.body for column in columns
        )
        if self._is_under_a_header(at):
            return counts and has_fractions
        last = self.body[-1]
        return (
            counts or self.kinds[last][0] in _VALUES or (has_fractions and self.weights[last] == 1)
        )

    def _starts_as_a_header(self, at: int) -> bool:
        if self._lead_recurs(at) or summary_word(self.rows[at][0]) in SUMMARIES:
            return False
        lead, usual = self.kinds[at][0], self.kinds[self.body[-1]][0]
        return lead is Kind.TEXT or (lead is Kind.MISSING and usual is not Kind.MISSING)

    def _is_under_a_header(self, at: int) -> bool:
        """Rows of numbers may stand between, unless this one begins with the name of a key."""
        is_key = not (TIME_NAMES | IDENTIFIER_NAMES).isdisjoint(name_words(self.rows[at][0]))
        above = at - 1
        while above > 0 and not is_key and self.agrees(above, by_value_only=True):
            above -= 1
        return at > 0 and self._words(above) == len(self.signature)

    def _are_size_classes(self, at: int, cells: list[str]) -> bool:
        """Whether a row is a header such as "time,>0.5µm,>5µm"."""
        if (at and self._words(at - 1)) or not self._starts_otherwise(at):
            return False
        are_bounds = all(shape_of(cell)[0] in "<>" for cell in cells)
        has_unit = (
            cells[0][-1].isalpha()
            and not self.rows[self.body[-1]][self.signature[-1][0]].strip()[-1].isalpha()
        )
        return are_bounds and self.weights[self.body[-1]] == 1 and (has_unit or len(set(cells)) > 1)

    def coverage(self, at: int) -> int:
        """How many of the data's columns a row would name."""
        return sum(1 for cell in self.rows[at][: self.width] if cell.strip())

    def header_rows(self, start: int) -> list[int]:
        """The rows that may name the columns, the nearest to the data first."""
        stack: list[int] = []
        for at in range(start - 1, -1, -1):
            cells = self.rows[at]
            if is_rule(cells):
                continue
            if len(stack) == _MOST_HEADER_ROWS or (stack and self.agrees(at)):
                break
            is_title = len(cells) == 1 < self.width and len(self.signature) > 1
            if is_title or len(cells) < min(self.width, 2):
                if stack or not cells[0].startswith("#"):
                    break
            elif not (stack and cells[0].startswith("# ")):
                stack.append(at)
        return stack

    def names_above(self, nearest: int) -> int | None:
        """A row that names every column, above rows of limits and units that leave some blank."""
        if self.coverage(nearest) == self.width or not self.is_units(nearest):
            return None
        above = reversed(range(nearest))
        full = next((at for at in above if self.coverage(at) == self.width), None)
        return full if full is not None and self._words(full) == len(self.signature) else None

    def is_units(self, at: int) -> bool:
        """Whether a row gives units, rather than names, for the columns of numbers."""
        cells = [
            self.rows[at][column].strip()
            for column, kind in self.signature
            if kind is Kind.NUMBER and column < len(self.rows[at])
        ]
        units = [
            cell[0] + cell[-1] in ("()", "[]") or is_unit(cell) or bool(re.fullmatch("-+", cell))
            for cell in cells
            if cell
        ]
        return 2 * sum(units) >= len(units)
