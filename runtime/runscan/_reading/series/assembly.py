"""Putting values, numbers, labels and notices together into a Series."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from runscan_tables._errors import InputError

from ..._base.arrays import Floats, Integers
from ..._base.series import Series
from ..._base.words import counted
from ..notices import Code, Notice, listing, numbered, quoted, texts_of
from ..options import NewData
from ..rows.data_table import DataTable
from ..values.numbers import Measurements
from .entries import Cells, single_entries, subgroup_entries, usual_size
from .grouping import Group, Labels
from .mixed_series import Mixing, drifting_denominators, last_is_a_total, refuse_crossed_limits
from .time_order import Clock


class Frame(NamedTuple):
    """What the series of all the columns share."""

    table: DataTable
    measure: str
    noun: str  # "observation" or "subgroup"
    denominators: tuple[str, Floats] | None  # with their column's name
    labels: Labels | None
    clock: Clock | None
    new: NewData | None
    notices: list[Notice]


class SeriesRead(NamedTuple):
    """A series, and what is known of it besides what it shows."""

    series: Series
    group: Group
    cells: Cells
    scale: float | None  # to which derived values were rounded
    unit: str
    notices: list[Notice]


class Assembly:
    """Makes the series of each group, from one column or from several that make a subgroup."""

    def __init__(self, frame: Frame, measured: dict[int, Measurements], mixing: Mixing) -> None:
        self._frame, self._mixing = frame, mixing
        parts = measured.values()
        self._name = _name(frame, [frame.table.name(at) for at in measured])
        self._unit = _common_unit(measured)
        self._notices = [notice for part in parts for notice in part.notices]
        self._values = np.column_stack([part.values for part in parts])
        self._sides = np.column_stack([part.sides for part in parts])
        overloaded = np.column_stack([part.overloaded for part in parts])
        blank = np.isnan(self._values) & ~overloaded & (self._sides == 0)
        skipped = {"missing value": blank, "overload code": overloaded}
        self._denominators = None
        if frame.denominators is not None:
            sizes = frame.denominators[1][:, None]
            # In a subgroup, a row with nothing at risk still adds to both sums.
            is_zero = (sizes == 0) & (frame.noun != "subgroup")
            skipped["missing value"] = blank | np.isnan(sizes)
            skipped["zero denominator"] = is_zero & ~blank
            unusable = blank | overloaded | is_zero | np.isnan(sizes)
            self._values[unusable], self._sides[unusable] = np.nan, 0
            self._denominators = np.where(unusable, np.nan, sizes)[:, 0]
        self._skipped = {what: flags for what, flags in skipped.items() if flags.any()}
        self._is_censored = bool(self._sides.any())

    def of(self, group: Group) -> SeriesRead:
        frame, rows, excluded = self._frame, group.rows, group.excluded
        cells = Cells(
            values=self._values[rows],
            sides=self._sides[rows] if self._is_censored and self._sides[rows].any() else None,
            denominators=None if self._denominators is None else self._denominators[rows],
        )
        if cells.sides is not None and frame.new is None:
            refuse_crossed_limits(cells.values, cells.sides, group, self._name)
        new = frame.new and frame.new.own.get((self._name, group.name), frame.new)
        if frame.noun == "subgroup":
            entries = subgroup_entries(cells, group, frame.measure, excluded, new)
        else:
            entries = single_entries(cells, excluded, new)
        notices = frame.notices + self._notices + group.notices
        for what, flags in self._skipped.items():
            notices += self._skipping(what, group.totals(flags[rows]), group)
        notices += entries.notices
        size = 1
        if entries.sizes is not None:
            sizes = entries.sizes if frame.new else entries.sizes * ~excluded
            size, unequal = usual_size(sizes, group.numbers, frame.measure)
            notices += unequal
        firsts = rows[group.starts].tolist()
        notices += self._doubts(group, firsts, cells, entries.values)
        series = Series(
            name=self._name,
            values=entries.values,
            numbers=group.numbers.astype(np.int64, copy=False),
            excluded=excluded,
            labels=None if frame.labels is None else frame.labels.of(group, firsts),
            label_name=None if frame.labels is None else frame.labels.name,
            group=group.name,
            subgroup_size=size,
            measure=frame.measure,
            detection_limits=entries.limits,
            singles=entries.singles,
            owners=entries.owners,
            warnings=texts_of(notices),
        )
        return SeriesRead(series, group, cells, entries.scale, self._unit, notices)

    def _skipping(self, what: str, counts: Integers, group: Group) -> list[Notice]:
        counts = counts * group.judged
        if not counts.any():
            return []
        places = numbered(self._frame.noun, group.numbers[counts > 0].tolist())
        text = f"Skipped {counted(int(counts.sum()), what)}: {places}."
        return [Notice(Code.MISSING, text, group.lines[counts > 0].tolist(), what)]

    def _doubts(
        self, group: Group, firsts: list[int], cells: Cells, values: Floats
    ) -> list[Notice]:
        frame, notices = self._frame, []
        if frame.denominators is not None and cells.denominators is not None:
            sizes = np.add.reduceat(np.nan_to_num(cells.denominators), group.starts)
            has_rows = group.totals(~np.isnan(cells.denominators)[:, None]) > 0
            notices += self._skipping("zero denominator", 1 * ((sizes == 0) & has_rows), group)
            kept, name = ~np.isnan(values) & ~group.excluded, frame.denominators[0]
            notices += drifting_denominators(sizes[kept], group.numbers[kept], name, frame.noun)
        if frame.clock is not None:
            notices += frame.clock.notices(firsts, group, frame.noun)
        each = cells.values[:, 0]
        if cells.denominators is not None:
            with np.errstate(all="ignore"):
                each = each / cells.denominators
        notices += self._mixing.notices(group, each)
        if not (frame.new and frame.new.is_growing):
            notices += last_is_a_total(values, group.numbers, group.excluded)
        return notices


def _name(frame: Frame, columns: Sequence[str]) -> str:
    name = ", ".join(columns)
    if frame.denominators is not None:
        return f"{name} per {frame.denominators[0]}"
    is_spread = frame.measure in ("sd", "range")
    return f"{frame.measure} of {name}" if is_spread or len(columns) > 1 else name


def _common_unit(measured: dict[int, Measurements]) -> str:
    units = sorted({part.unit for part in measured.values()} - {""})
    if len(units) > 1:
        raise InputError(
            f"--mean-of would average mixed units: {listing([quoted(unit) for unit in units])}. "
            "Write the columns in one unit."
        )
    return units[0] if units else ""
