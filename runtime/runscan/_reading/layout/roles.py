"""What each column is for, where the user has not said: measurements, labels or neither."""

from collections.abc import Collection
from enum import Enum
from functools import cache
from itertools import islice, pairwise

from runscan_tables._errors import InputError

from ..cells.kinds import Kind, kind_of, notation_of, shape_of
from ..cells.values import value_of
from ..cells.vocabulary import CATEGORY_NAMES, IDENTIFIER_NAMES, NUMBERING_NAMES, TIME_NAMES
from ..messages import as_argument, quoted
from ..names import folded, without_unit
from .columns import described
from .data_table import DataTable

_SAMPLE = 1000
_NEVER_MEASURED = {"batch", "lot", "part", "order", "wafer"}


class Role(Enum):
    MEASURED = "measured"
    TIME = "dates or times"
    IDENTIFIER = "text that tells the rows apart"
    COUNTER = "numbers that count or name the rows"
    CODE = "numbers that name a category"
    CONSTANT = "constant"
    OTHER = "empty, or other text"


class Roles:
    """Judges a column when first asked about it."""

    def __init__(self, table: DataTable, missing: Collection[str]) -> None:
        self._table = table
        self._missing = missing
        self.of = cache(self._judge)

    def measured(self, taken: Collection[int]) -> int:
        """The one column of measurements among those not yet taken."""
        table = self._table
        free = [at for at in range(len(table.names)) if at not in taken]
        if len(table.names) == 1 and free:
            return 0
        found = self._having(Role.MEASURED, free)
        if not found:
            # A constant or perfectly even series is still one, if nothing else can be meant.
            filled = [at for at in free if table.names[at] or any(table.cells(at))]
            plain = [
                at
                for at in filled
                if self.of(at) in (Role.CONSTANT, Role.COUNTER)
                and (at > 0 or len(filled) == 1)
                and not _is_named_as_key(table.names[at])
            ]
            found = plain if len(plain) == 1 and plain[0] == filled[-1] else []
        if len(found) == 1:
            self._refuse_split_decimals(found[0])
            return found[0]
        if found:
            name = table.names[found[0]]
            example = as_argument(name) if name and table.names.count(name) == 1 else found[0] + 1
            raise InputError(
                f"several columns hold measurements: {described(table, found)}. Choose by name or "
                f"position, as in --column {example}, or average each row with --mean-of."
            )
        raise InputError(
            "no column looks like measurements: each is empty, text, a date, a counter or "
            f"constant. Choose one with --column: {described(table, range(len(table.names)))}."
        )

    def _refuse_split_decimals(self, column: int) -> None:
        """Under no name, "12" throughout and then "492" may be the halves of 12,492."""
        table = self._table
        if table.delimiter != "," or table.names[column] or not column:
            return
        whole, part = next(table.cells(column - 1)), next(table.cells(column))
        if self.of(column - 1) is Role.CONSTANT and (whole + part).lstrip("-").isdecimal():
            raise InputError(
                f"{table.place(0, column)}: {quoted(f'{whole},{part}')} may be one number with a "
                "decimal comma. If so, export the file with semicolons; "
                f"if not, pass --column {column + 1}."
            )

    def label(self, taken: Collection[int | None]) -> int | None:
        """The column that best tells the user where an observation is."""
        free = [at for at in range(min(len(self._table.names), 50)) if at not in taken]
        for role in (Role.TIME, Role.IDENTIFIER, Role.COUNTER):
            if found := self._having(role, free):
                return found[0]
        return None

    def _having(self, role: Role, columns: list[int]) -> list[int]:
        return [at for at in columns if self.of(at) is role]

    def _judge(self, column: int) -> Role:
        name = self._table.names[column]
        given = (c for c in self._table.cells(column) if c and c.casefold() not in self._missing)
        judged = ((cell, kind_of(cell)) for cell in given)
        sample = list(islice((item for item in judged if item[1] is not Kind.MISSING), _SAMPLE))
        cells = [cell for cell, _ in sample]
        numbers = [cell for cell, kind in sample if kind is Kind.NUMBER]
        if not cells:
            return Role.OTHER
        is_constant = len(set(cells)) == 1 < len(self._table) and set(given) <= {cells[0]}
        dates = sum(kind is Kind.DATE for _, kind in sample)
        if 2 * dates > len(cells) and 10 * len(numbers) < len(cells):
            return Role.OTHER if is_constant else Role.TIME
        if 4 * len(numbers) < len(cells) and not _share_a_unit(cells):
            filled = 2 * len(cells) > min(len(self._table), _SAMPLE)
            distinct = len(set(cells)) >= 0.9 * len(cells) or _is_named_as_key(name)
            short = max(map(len, cells)) <= 40
            is_identifier = filled and distinct and short and not is_constant
            return Role.IDENTIFIER if is_identifier else Role.OTHER
        if is_constant:
            return Role.CONSTANT
        return _role_of_numbers(name, numbers or cells)


def _share_a_unit(cells: list[str]) -> bool:
    """Whether all are numbers with one word after them, as in "12 defects"."""
    shapes = {shape_of(cell) for cell in cells}
    units = {notation.unit if (notation := notation_of(shape)) else None for shape in shapes}
    return len(units) == 1 and None not in units and all(" " in shape for shape in shapes)


def _name_words(name: str) -> list[str]:
    spaced = "".join(
        f" {c}" if c == "#" or (c.isupper() and before.islower()) else c
        for before, c in pairwise(f" {without_unit(name)[:100]}")
    )
    return folded(spaced.translate(str.maketrans("_-./:", "     "))).split()


def _is_named_as_key(name: str) -> bool:
    """Whether a name is like "Sample", "Part no." or "Order ID", but not "Part weight"."""
    words = [word for word in _name_words(name) if not word.isdigit()]
    return bool(words) and (set(words) <= IDENTIFIER_NAMES or words[-1] in NUMBERING_NAMES)


def _role_of_numbers(name: str, cells: list[str]) -> Role:
    words = _name_words(name)
    values = _values(cells)
    whole = all(value >= 0 and value.is_integer() for value in values)
    steps = [after - before for before, after in pairwise(values)]
    if not steps:
        return Role.COUNTER if whole and _is_named_as_key(name) else Role.MEASURED
    rises, falls = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
    if not rises and not falls and len(cells) < _SAMPLE:
        return Role.CONSTANT
    one_way = not rises or not falls
    if words and set(words) <= TIME_NAMES and words != ["t"]:
        is_dated = bool(set(words) - {"time", "zeit", "second", "seconds", "minute", "elapsed"})
        if one_way or (is_dated and min(values) > 1000):
            return Role.TIME
    if (
        whole
        and words
        and set(words) <= CATEGORY_NAMES | NUMBERING_NAMES
        and words[0] in CATEGORY_NAMES
    ):
        return Role.CODE
    # "Sample" and "Test" may as well name what was measured, so their values must run one way.
    is_sure = bool(words) and words[-1] in NUMBERING_NAMES | _NEVER_MEASURED
    if whole and _is_named_as_key(name) and (is_sure or min(rises, falls) <= len(steps) // 4):
        return Role.COUNTER
    return Role.COUNTER if _counts(values, steps, whole, one_way) else Role.MEASURED


def _values(cells: list[str]) -> list[float]:
    try:
        return [float(cell) for cell in cells]
    except ValueError:
        return [value_of(cell) or 0.0 for cell in cells]


def _counts(values: list[float], steps: list[float], whole: bool, one_way: bool) -> bool:
    """Whether values run as 1, 2, 3 or 1, 1, 2, 2 or 1, 2, 1, 2 or 0.0, 0.5, 1.0 do."""
    if len(steps) < 2:
        return whole and steps == [1]
    if steps[0] and all(abs(step - steps[0]) <= 0.01 * abs(steps[0]) for step in steps):
        return True
    if not whole:
        return False
    moves = [step for step in steps if step]
    if one_way and len(moves) > 2 and sum(abs(step) == 1 for step in moves) >= 0.8 * len(moves):
        return True
    if one_way and len(moves) == len(steps) and min(values) > 1e7:
        return True  # seconds since 1970, or dates written as 20250303
    first = values[0]
    period = values.index(first, 1) if first in values[1:] else len(values)
    return (
        first in (0, 1)
        and period > 1
        and all(value == first + at % period for at, value in enumerate(values))
    )
