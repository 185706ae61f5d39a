"""Signs that the rows of a series are not alike: in unit, name, nominal or denominator."""

from typing import NamedTuple

import numpy as np

from runscan_tables._errors import InputError

from ..._base.arrays import Bits, Floats, Integers
from ..._base.words import ranges
from ..columns.choice import typed
from ..columns.roles import holds_values
from ..notices import Code, Notice, as_argument, clipped, listing, quoted
from ..rows.data_table import DataTable
from ..split.dialect import Style
from ..syntax.tokens import Kind, is_unit, kind_of, pattern_of, value_of
from ..syntax.vocabulary import LIMIT_NAMES, NOMINAL_NAMES, UNIT_NAMES, name_words
from ..values.numbers import Sides
from .grouping import Group
from .other_columns import OtherColumns

_MOST_GROUPS = 50  # in which keys are tried
_SHORTEST = 4  # stretch of denominators
_FELT = 1.25  # standard errors by which the spread of a stretch would be expected to differ
_BEYOND_CHANCE = 4.0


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

    def __init__(
        self, table: DataTable, companions: Companions, others: OtherColumns, measured: int
    ) -> None:
        self._others, self._measured = others, measured
        self._judged = 0
        units = set(() if companions.unit is None else table.cells(companions.unit)) - {""}
        if len(units) < 2 or not all(map(is_unit, units)):
            companions = companions._replace(unit=None)
        self._table, self._companions = table, companions
        self._cells = {at: table.column(at) for at in companions if at is not None}

    def notices(self, group: Group, values: Floats) -> list[Notice]:
        """`values` has one for each of the group's rows. Mixed units are refused."""
        keys, flags = self._others.near(self._measured)
        self._judged += 1
        by_keys = bool(keys) and self._judged <= _MOST_GROUPS
        if not (self._cells or flags or by_keys):
            return []
        kept = np.repeat(~group.excluded, group.lengths)
        rows, values = group.rows[kept].tolist() if self._cells else [], values[kept]
        own = {at: [cells[row] for row in rows] for at, cells in self._cells.items()}
        unit, name, nominal = self._companions
        if unit is not None:
            self._refuse_mixed_units(unit, rows)
        texts = [] if name is None else _other_names(own[name])
        texts += [] if nominal is None else self._other_nominals(nominal, own[nominal], values)
        found = self._others.notices(
            self._measured, group.rows[kept], values, by_keys and not texts
        )
        return [Notice(Code.MIXED_SERIES, text) for text in texts] + found

    def _other_nominals(self, at: int, own: list[str], values: Floats) -> list[str]:
        known = {c: value for c in dict.fromkeys(own) if (value := value_of(c)) is not None}
        if len(set(known.values())) < 2:
            return []
        nominals = np.array([known.get(cell, np.nan) for cell in own])
        both = ~np.isnan(values + nominals)
        is_nominal = not NOMINAL_NAMES.isdisjoint(name_words(self._table.names[at]))
        if not any(own[len(own) // 2 :]):
            return []  # a box of limits beside the first rows
        if not (_lie_near if is_nominal else _follow)(values[both], nominals[both]):
            return []
        return [
            f"The rows have different nominal values in {self._table.title(at)}: "
            f"{listing([clipped(cell) for cell in known])}. They are not one series. Part them "
            f"with --by {as_argument(typed(self._table, at))} or chart the deviation from nominal."
        ]

    def _refuse_mixed_units(self, at: int, rows: list[int]) -> None:
        cells = self._cells[at]
        rows = [row for row in rows if cells[row]]
        for row in rows:
            if cells[row] != cells[rows[0]]:
                raise InputError(
                    f"{self._table.place(row, at)}: mixed units, {clipped(cells[row])} after "
                    f"{clipped(cells[rows[0]])}. Convert them to one unit, or part them with "
                    f"--by {as_argument(typed(self._table, at))}"
                )


def _other_names(cells: list[str]) -> list[str]:
    """Where each value follows its name, "Part 1" and "Part 2" are alike, unlike DX and DY."""
    names = dict.fromkeys(cells)
    is_repeated = 2 * len(names) <= len(cells)
    if len(names if is_repeated else set(map(pattern_of, names))) < 2:
        return []
    return [
        f"The values have different names: {listing([quoted(name) for name in names])}. "
        "If they are not one series, part them with --by name."
    ]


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


def refuse_crossed_limits(values: Floats, sides: Sides, group: Group, name: str) -> None:
    """Every value would be tied with those below the one limit, or with those above the other."""
    stated = np.repeat(~group.excluded, group.lengths)[:, None] & ~np.isnan(values)
    below, above = stated & (sides < 0), stated & (sides > 0)
    low, high = values[below].max(initial=-np.inf), values[above].min(initial=np.inf)
    if low > high:
        fewer = min(above & (values < low), below & (values > high), key=np.count_nonzero)
        numbers = ranges(sorted(group.numbers[group.totals(fewer) > 0].tolist()))
        raise InputError(
            f"the detection limits <{low:.12g} and >{high:.12g} of {quoted(name)} cross, so no "
            f"value can be ranked. Correct the wrong one, or leave it out with --exclude {numbers}"
        )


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


def drifting_denominators(sizes: Floats, numbers: Integers, name: str, noun: str) -> list[Notice]:
    """Warn where the denominators of a stretch differ enough to change the rates' spread.

    The standard deviation of a rate goes as 1/sqrt(denominator), and the log of a standard
    deviation from m values has the variance 1/(2m). Denominators that merely scatter leave the
    rates exchangeable, so the stretch must also stand out from that scatter.
    """
    n = len(sizes)
    if n < 2 * _SHORTEST:
        return []
    logs = np.log(sizes)
    sums = np.concatenate([[0.0], np.cumsum(logs - logs.mean())])
    cuts = np.unique(np.linspace(0, n, 41).astype(np.int64))
    starts, stops = (grid.ravel() for grid in np.meshgrid(cuts, cuts))
    fit = (stops - starts >= _SHORTEST) & (stops - starts <= n - _SHORTEST)
    starts, stops = starts[fit], stops[fit]
    lengths = stops - starts
    contrasts = np.abs(sums[stops] - sums[starts]) / np.sqrt(lengths * (n - lengths) / n)
    best = int(contrasts.argmax())
    scatter = np.sqrt(np.mean(np.diff(logs) ** 2) / 2)
    if contrasts[best] / np.sqrt(2) < _FELT or contrasts[best] < _BEYOND_CHANCE * scatter:
        return []
    inside = np.zeros(n, bool)
    inside[starts[best] : stops[best]] = True
    text = (
        f"The denominator {quoted(name)} changes over time: its median is "
        f"{np.median(sizes[inside]):.4g} in {noun}s {numbers[inside].min()}-"
        f"{numbers[inside].max()} and {np.median(sizes[~inside]):.4g} elsewhere. Rates from "
        "smaller denominators scatter more, so the spread alone could signal."
    )
    return [Notice(Code.DENOMINATORS, text)]
