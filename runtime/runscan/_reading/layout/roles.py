"""What each column is for, where the user has not said: measurements, labels or neither."""

import re
from collections.abc import Collection
from functools import cache
from itertools import filterfalse, islice

from runscan_tables._errors import InputError

from ..cells.delimiters import PAIRS, SPACE
from ..cells.kinds import Kind, is_missing, kind_of, notation_of, pattern_of, shape_of
from ..cells.quantities import are_outcomes
from ..cells.vocabulary import PERIOD_NAMES, TIME_NAMES
from ..messages import as_argument, clipped, quoted
from ..names import name_words
from ..options import Spelling
from .columns import described
from .data_table import JOINT, DataTable
from .date_parts import date_parts
from .numeric_roles import Role, is_named_as_key, role_of_numbers
from .odd_columns import are_unordered_times, is_bound, is_one_bound, stands_for_numbers

_SAMPLE = 1000
_MOST_JUDGED = 50  # columns, in search of a label


class Roles:
    """Judges a column when first asked about it."""

    def __init__(self, table: DataTable, spelling: Spelling) -> None:
        self._table = table
        self._spelling = spelling
        self._sample = cache(self._first_cells)
        self.of = cache(self._judge)

    def measured(self, taken: Collection[int | None]) -> int:
        """The one column of measurements among those not yet taken."""
        table = self._table
        free = [at for at in range(len(table.names)) if at not in taken]
        if len(table.names) == 1 and free:
            return 0
        dated = self.date_parts(())
        found = self._having(Role.MEASURED, [at for at in free if at not in dated])
        found = found or self._plain(free) or self._unusual(free)
        for at in found[:2]:
            self.refuse_part_of_a_value(at)
        if len(found) == 1:
            if table.delimiter == "," and table.is_split_unsure and not all(table.names):
                from .halves import refuse_halves

                refuse_halves(table, found[0], self._spelling.decimal)
            return found[0]
        is_wide = len(table.names) > max(len(table), 8) and not table.is_transposed
        hints = " If time runs across the columns, pass --transpose." if is_wide else ""
        if found and table.delimiter == "," and table.is_split_unsure and not table.names[found[1]]:
            from .halves import are_halves

            if self._spelling.decimal is None and are_halves(table, found[0]):
                hints += " If the numbers have decimal commas, pass --decimal ,"
        if found:
            name = table.names[found[0]]
            is_typable = name and table.names.count(name) == 1 and clipped(name) == name
            example = as_argument(name) if is_typable else found[0] + 1
            raise InputError(
                f"several columns hold measurements: {described(table, found)}. Choose by name or "
                f"position, as in --column {example}, or average each row with --mean-of.{hints}"
            )
        raise InputError(
            "no column looks like measurements: each is empty, text, a date, a counter or "
            f"constant. Choose one with --column: {described(table, range(len(table.names)))}."
            + hints
        )

    def refuse_part_of_a_value(self, column: int) -> None:
        if self._table.delimiter in (SPACE, PAIRS):
            from .phrases import refuse_part_of_a_value

            refuse_part_of_a_value(self._table, column, self._keys(column))

    def doubts(self, guessed: int) -> list[str]:
        """Warnings of what was passed over in favour of this column."""
        table = self._table
        said = [
            f"Passed over {table.title(at)}, which is {quoted(cells[0])} throughout."
            for at in self._free([guessed])
            if not table.names[at] and (cells := self._sample(at)) and is_one_bound(cells)
        ]
        if table.delimiter == SPACE and table.is_split_unsure:
            from .phrases import unread_figures

            said += unread_figures(table, guessed, self._keys(guessed))
        return said

    def _keys(self, measured: int) -> list[int]:
        """The columns that count or date the rows. Only the first may have a unit."""
        keys = [at for at in self._free([measured]) if self.of(at) in (Role.TIME, Role.COUNTER)]
        return keys[:1] + [at for at in keys[1:] if self._sample(at)[0][-1].isdigit()]

    def _plain(self, free: list[int]) -> list[int]:
        """A constant or perfectly even series is still one, if nothing else can be meant."""
        table = self._table
        filled = [at for at in free if table.names[at] or any(table.cells(at))]
        plain = [
            at
            for at in filled
            if self.of(at) in (Role.CONSTANT, Role.COUNTER)
            and (at > 0 or len(filled) == 1)
            and not is_named_as_key(table.names[at])
        ]
        unnamed = [at for at in filled[1:] if not table.names[at] and self._sample(at)]
        if any(kind_of(self._sample(at)[0]) is Kind.GARBLED for at in unnamed):
            return []  # the measurements, it may be, split at their decimal commas
        return plain if len(plain) == 1 and plain[0] == filled[-1] else []

    def _unusual(self, free: list[int]) -> list[int]:
        """Outcomes, and times of day so far out of order that they must be durations."""
        return [
            at
            for at in free
            if (self.of(at) is Role.OUTCOME and not self._is_constant(at))
            or (self.of(at) is Role.TIME and are_unordered_times(self._sample(at)))
        ]

    def label(self, taken: Collection[int | None]) -> list[int]:
        """The column that best tells the user where an observation is, or a date's parts."""
        free, parts = self._free(taken), self.date_parts(taken)
        for role in (Role.TIME, Role.IDENTIFIER, Role.COUNTER):
            if found := self._having(role, free):
                is_whole_date = role is Role.TIME and found[0] not in parts
                return found[:1] if is_whole_date or not parts else parts
        return parts

    def date_parts(self, taken: Collection[int | None]) -> list[int]:
        return date_parts(self._table.names, self._free(taken), self._sample)

    def sequence(self, taken: Collection[int | None]) -> list[int]:
        """Where no column surely holds dates, the likeliest to show the order of the rows."""
        ranked = [(rank, at) for at in self._free(taken) if (rank := self._rank_as_sequence(at))]
        return [min(ranked)[1]] if ranked else []

    def _rank_as_sequence(self, at: int) -> int | None:
        cells, role, name = self._sample(at), self.of(at), self._table.names[at]
        if len(set(cells)) < 2 or role in (Role.OUTCOME, Role.CODE):
            return None
        words = set(name_words(name))
        timely = words & (TIME_NAMES | PERIOD_NAMES.keys())
        if timely and (role is not Role.MEASURED or timely == words - {"t", "time", "zeit"}):
            return 1
        if role is Role.COUNTER:
            is_count = cells[0].isdecimal() and (not (at or name) or len(cells[0]) > 3)
            return 3 if is_count or is_named_as_key(name) else None
        if role is Role.MEASURED:  # but for periods such as 03.2024 and 20241
            period = r"(?:[01]\d\.)?(?:19|20)\d\d(?:[1-4]|\.?[0-5]\d)?"
            return 3 if all(len(c) > 4 and re.fullmatch(period, c) for c in cells) else None
        if pattern_of(cells[0]).count("9") == 1 and pattern_of(cells[0]) == pattern_of(cells[-1]):
            return 3 if role is Role.IDENTIFIER or not at else None
        from ..cells.calendar import parts_of

        return 2 if all(any(parts_of(cell)) for cell in cells[:8]) else None

    def _free(self, taken: Collection[int | None]) -> list[int]:
        return [at for at in range(min(len(self._table.names), _MOST_JUDGED)) if at not in taken]

    def _having(self, role: Role, columns: list[int]) -> list[int]:
        return [at for at in columns if self.of(at) is role]

    def _first_cells(self, column: int) -> list[str]:
        """Those that are not missing."""
        missing = self._spelling.missing
        given = (c for c in self._table.cells(column) if c and c.casefold() not in missing)
        return list(islice(filterfalse(is_missing, given), _SAMPLE))

    def _is_constant(self, column: int) -> bool:
        cells = self._sample(column)
        if len(set(cells)) > 1 or len(self._table) == 1:
            return False
        if len(cells) < _SAMPLE:
            return True
        missing = self._spelling.missing
        return all(
            c == cells[0] or not c or c.casefold() in missing for c in self._table.cells(column)
        )

    def _judge(self, column: int) -> Role:
        name, cells = self._table.names[column], self._sample(column)
        if not cells:
            return Role.OTHER
        kinds = list(map(cache(kind_of), shape_of(JOINT.join(cells)).split(JOINT)))
        numbers = [cell for cell, kind in zip(cells, kinds, strict=True) if kind is Kind.NUMBER]
        if stands_for_numbers(name, cells, kinds, self._spelling.below):
            return Role.MEASURED
        is_constant = self._is_constant(column)
        if any(re.fullmatch(r'="(?:0\d+|\d{10,})"', cell) for cell in cells if cell[0] == "="):
            numbers = []  # guarded so as to keep their zeros or their digits: these are codes
        if 2 * kinds.count(Kind.DATE) > len(cells) and 10 * len(numbers) < len(cells):
            return Role.OTHER if is_constant else Role.TIME
        if 4 * len(numbers) < len(cells) and not _share_a_unit(cells):
            if are_outcomes(cells):
                return Role.OUTCOME
            filled = 2 * len(cells) > min(len(self._table), _SAMPLE)
            distinct = len(set(cells)) >= 0.9 * len(cells) or is_named_as_key(name)
            short = max(map(len, cells)) <= 40
            is_identifier = filled and distinct and short and not is_constant
            return Role.IDENTIFIER if is_identifier else Role.OTHER
        if numbers and all(map(is_bound, numbers)):
            return Role.OTHER  # limits or classes, with no result among them
        if is_constant:
            return Role.CONSTANT
        return role_of_numbers(name, numbers or cells, is_whole_column=len(cells) < _SAMPLE)


def _share_a_unit(cells: list[str]) -> bool:
    """Whether all are numbers with one word after them, as in "12 defects"."""
    shapes = {shape_of(cell) for cell in cells}
    units = {notation.unit if (notation := notation_of(shape)) else None for shape in shapes}
    return len(units) == 1 and None not in units and all(" " in shape for shape in shapes)
