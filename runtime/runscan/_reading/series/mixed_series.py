"""Signs that the rows of a series do not belong together."""

from typing import NamedTuple

import numpy as np

from runscan_tables._errors import InputError

from ..._base.arrays import Bits, Floats, Integers
from ..columns.sign_and_flag_columns import holds_values
from ..notices import Code, Notice, as_argument, clipped, listing, quoted
from ..rows.table import DataTable
from ..split.dialect import Style
from ..syntax.tokens import Kind, is_unit, kind_of, pattern_of, value_of
from ..syntax.vocabulary import LIMIT_NAMES, NOMINAL_NAMES, UNIT_NAMES, name_words


class Companions(NamedTuple):
    """The columns that say what kind of thing each row measures."""

    unit: int | None
    name: int | None
    nominal: int | None


def sniff_companions(table: DataTable, measured: list[int]) -> Companions:
    name = min(measured) - 1 if table.dialect.style is Style.PAIRS else None
    return Companions(_units_beside(table, max(measured)), name, _nominal_of(table, measured))


class Mixing:
    """Judges the rows of each series by their companions."""

    def __init__(self, table: DataTable, companions: Companions) -> None:
        self._table = table
        self._units, self._names, self._nominals = (
            None if at is None else (at, table.column(at)) for at in companions
        )
        units = set(self._units[1] if self._units else ()) - {""}
        if len(units) < 2 or not all(map(is_unit, units)):
            self._units = None

    def __bool__(self) -> bool:
        return bool(self._units or self._nominals or self._names)

    def notices(self, rows: Integers, values: Floats) -> list[Notice]:
        """Mixed units are refused."""
        if self._units:
            self._check_one_unit(*self._units, rows.tolist())
        texts = self._other_names(rows) + self._other_nominals(rows, values)
        return [Notice(Code.MIXED_SERIES, text) for text in texts]

    def _other_names(self, rows: Integers) -> list[str]:
        """Where each value follows its name, "Part 1" and "Part 2" are alike, unlike DX and DY."""
        names = dict.fromkeys(self._names[1][row] for row in rows.tolist()) if self._names else {}
        is_repeated = 2 * len(names) <= len(rows)
        if len(names if is_repeated else set(map(pattern_of, names))) < 2:
            return []
        return [
            f"The values have different names: {listing([quoted(name) for name in names])}. "
            "If they are not one series, part them with --by name."
        ]

    def _other_nominals(self, rows: Integers, values: Floats) -> list[str]:
        if not self._nominals:
            return []
        at, cells = self._nominals
        own = [cells[row] for row in rows.tolist()]
        known = {
            cell: value for cell in dict.fromkeys(own) if (value := value_of(cell)) is not None
        }
        if len(set(known.values())) < 2:
            return []
        nominals = np.array([known.get(cell, np.nan) for cell in own])
        both = ~np.isnan(values + nominals)
        is_nominal = not NOMINAL_NAMES.isdisjoint(name_words(self._table.names[at]))
        if not (_lie_near if is_nominal else _follow)(values[both], nominals[both]):
            return []
        return [
            f"The rows have different nominal values in {self._table.title(at)}: "
            f"{listing([clipped(cell) for cell in known])}. They are not one series. Part them "
            f"with --by {as_argument(self._table.name(at))}, or chart the deviation from nominal."
        ]

    def _check_one_unit(self, at: int, cells: list[str], rows: list[int]) -> None:
        rows = [row for row in rows if cells[row]]
        for row in rows:
            if cells[row] != cells[rows[0]]:
                raise InputError(
                    f"{self._table.place(row, at)}: mixed units, {clipped(cells[row])} after "
                    f"{clipped(cells[rows[0]])}. Convert them to one unit, or part them with --by."
                )


def _lie_near(values: Floats, nominals: Floats) -> bool:
    """Deviations from nominal lie nearer to zero, and may well be one series."""
    with np.errstate(over="ignore"):
        return bool(2 * np.abs(values).sum() >= np.abs(values - nominals).sum())


def _follow(values: Floats, limits: Floats) -> bool:
    """A limit may change over one series. Values that move with it are not one."""
    with np.errstate(all="ignore"):
        return len(values) > 2 and bool(np.std(values - limits) < np.std(values) / 2)


def _units_beside(table: DataTable, measured: int) -> int | None:
    """The next column or the one before, if it gives the unit of each value."""
    for at in (measured + 1, measured - 1):
        if not 0 <= at < len(table.names):
            continue
        name, first = table.names[at], next(table.cells(at))
        is_named = not UNIT_NAMES.isdisjoint(name_words(name)[:1])
        if not (is_named or (not name and at > measured and len(first) > 1)) or not is_unit(first):
            continue
        is_anothers = 0 < at < measured and holds_values(table, at - 1)
        return None if is_anothers else at
    return None


def _nominal_of(table: DataTable, measured: list[int]) -> int | None:
    """The nearest column of nominals, or else of limits, not named after another measurement."""
    own = {word for at in measured for word in name_words(table.names[at])}
    if own & LIMIT_NAMES:
        return None
    near = range(max(0, measured[0] - 20), min(len(table.names), measured[0] + 20))
    words = {at: set(name_words(table.names[at])) - {"value", "wert"} for at in near}
    limits = [at for at in near if words[at] & (NOMINAL_NAMES | {"spec", "lsl", "usl"})]
    others = {word for at in near if at not in (*limits, *measured) for word in words[at]} - own
    fitting = [
        at
        for at in limits
        if (words[at] & own or not words[at] & others)
        and kind_of(next(filter(None, table.cells(at)), "")) is Kind.NUMBER
    ]

    def rank(at: int) -> tuple[bool, bool, int]:
        return not words[at] & own, not words[at] & NOMINAL_NAMES, abs(at - measured[0])

    return min(fitting, key=rank, default=None)


def last_is_a_total(values: Floats, numbers: Integers, excluded: Bits) -> list[Notice]:
    """Warn if the row that stands last in the file holds the sum of the others."""
    last = 0 if numbers.item(0) > numbers.item(-1) else -1
    if len(values) <= 4 or excluded.item(last):
        return []
    if values.item(last) < 0.99 * (values.item(1) + values.item(2)):  # spares most series the rest
        return []
    others = values[1:] if last == 0 else values[:-1]
    others = others[~np.isnan(others)]
    if np.count_nonzero(others) < 4 or others.min() < 0 or others.max() > 1e290:
        return []
    if not abs(others.sum() - values[last]) <= 1e-6 * others.sum():
        return []
    text = (
        "The last value equals the sum of the others. If it is a total, leave it out "
        f"with --exclude {numbers[last]}."
    )
    return [Notice(Code.DOUBTFUL_ROWS, text, topic="total")]
