"""Putting values, numbers, labels and warnings together into a Series."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from runscan_tables._errors import InputError

from ..._base.arrays import Floats
from ..._base.progress import track
from ..._base.series import Series
from ..._base.words import counted
from ..layout.data_table import DataTable
from ..messages import listing, numbered, quoted
from ..options import NewData
from .chronology import Clock
from .doubts import Companions, total_warnings
from .entries import Cells, single_entries, subgroup_entries, usual_size
from .grouping import Group, Indices
from .labels import Labels
from .numbers import Measurements


class Frame(NamedTuple):
    """What the series of all the columns share."""

    table: DataTable
    groups: list[Group]
    measure: str
    has_subgroups: bool
    denominators: tuple[str, Floats] | None  # with their column's name
    left_out: NDArray[np.bool_]  # by observation number, less one
    labels: Labels | None
    clock: Clock | None
    new: NewData | None
    warnings: list[str]

    @property
    def noun(self) -> str:
        return "subgroup" if self.has_subgroups else "observation"


class Details(NamedTuple):
    """What is known of a series besides what it shows. The arrays have an item for each entry."""

    lines: Indices  # of the first rows
    rows: Indices  # how many
    below: NDArray[np.bool_]  # whether a value behind the entry is a non-detect
    above: NDArray[np.bool_]
    scale: float | None  # to which derived values were rounded
    unit: str


class Assembly:
    """The series of each group, from one column or from several that make a subgroup."""

    def __init__(self, frame: Frame, measured: dict[int, Measurements]) -> None:
        self._frame = frame
        parts = measured.values()
        self._name = _name(frame, [frame.table.name(at) for at in measured])
        self._unit = _common_unit(measured)
        self._warnings = frame.warnings + [said for part in parts for said in part.warnings]
        self._companions = Companions(frame.table, list(measured))
        self._values = np.column_stack([part.values for part in parts])
        self._sides = np.column_stack([part.sides for part in parts])
        overloaded = np.column_stack([part.overloaded for part in parts])
        blank = np.isnan(self._values) & ~overloaded & (self._sides == 0)
        skipped = {"missing value": blank, "overload code": overloaded}
        self._denominators = None
        if frame.denominators is not None:
            sizes = frame.denominators[1][:, None]
            # In a subgroup, a row with nothing at risk still adds to both sums.
            is_zero = (sizes == 0) & (not frame.has_subgroups)
            skipped["missing value"] = blank | np.isnan(sizes)
            skipped["zero denominator"] = is_zero & ~blank
            unusable = blank | overloaded | is_zero | np.isnan(sizes)
            self._values[unusable], self._sides[unusable] = np.nan, 0
            self._denominators = np.where(unusable, np.nan, sizes)[:, 0]
        self._skipped = {what: flags for what, flags in skipped.items() if flags.any()}
        self._is_censored = bool(self._sides.any())
        self._scales: list[float | None] = []

    def series(self) -> list[Series]:
        groups = self._frame.groups
        return [self._series(groups[at]) for at in track(range(len(groups)), "groups")]

    def details(self) -> list[Details]:
        """Of the series that `series` gave."""
        lines = np.asarray(self._frame.table.lines)
        return [
            Details(
                lines=np.minimum.reduceat(lines[group.rows], group.starts),
                rows=group.lengths,
                below=group.totals(self._sides[group.rows] < 0) > 0,
                above=group.totals(self._sides[group.rows] > 0) > 0,
                scale=scale,
                unit=self._unit,
            )
            for group, scale in zip(self._frame.groups, self._scales, strict=True)
        ]

    def _series(self, group: Group) -> Series:
        frame, rows = self._frame, group.rows
        excluded = frame.left_out[group.numbers - 1]
        warnings = self._warnings + group.warnings + self._skip_warnings(group, excluded)
        cells = Cells(
            values=self._values[rows],
            sides=self._sides[rows] if self._is_censored and self._sides[rows].any() else None,
            denominators=None if self._denominators is None else self._denominators[rows],
        )
        if frame.has_subgroups:
            entries = subgroup_entries(cells, group, frame.measure, excluded, frame.new)
        else:
            entries = single_entries(cells, excluded, frame.new)
        self._scales.append(entries.scale)
        warnings += entries.warnings
        size = 1
        if entries.sizes is not None:
            size, unequal = usual_size(entries.sizes * ~excluded, group.numbers, frame.measure)
            warnings += unequal
        if cells.denominators is not None:
            warnings += self._rate_warnings(entries.values, cells.denominators, group, excluded)
        firsts = rows[group.starts].tolist()
        if frame.clock is not None:
            warnings += frame.clock.warnings(firsts, group.numbers, frame.noun)
        if self._companions:
            kept = np.repeat(~excluded, group.lengths)
            warnings += self._companions.warnings(rows[kept], cells.values[kept, 0])
        warnings += total_warnings(entries.values, group.numbers, excluded)
        return Series(
            name=self._name,
            values=entries.values,
            numbers=group.numbers,
            excluded=excluded,
            labels=None if frame.labels is None else frame.labels.of(group, firsts),
            label_name=None if frame.labels is None else frame.labels.name,
            group=group.name,
            subgroup_size=size,
            measure=frame.measure,
            detection_limits=entries.limits,
            singles=entries.singles,
            owners=entries.owners,
            warnings=tuple(dict.fromkeys(warnings)),
        )

    def _skip_warnings(self, group: Group, excluded: NDArray[np.bool_]) -> list[str]:
        said = []
        for what, flags in self._skipped.items():
            counts = group.totals(flags[group.rows]) * ~excluded
            if counts.any():
                places = numbered(self._frame.noun, group.numbers[counts > 0].tolist())
                said.append(f"Skipped {counted(int(counts.sum()), what)}: {places}.")
        return said

    def _rate_warnings(
        self, rates: Floats, denominators: Floats, group: Group, excluded: NDArray[np.bool_]
    ) -> list[str]:
        from .rates import drift_warnings

        frame = self._frame
        assert frame.denominators is not None
        sizes = np.add.reduceat(np.nan_to_num(denominators), group.starts)
        has_rows = group.totals(~np.isnan(denominators)[:, None]) > 0
        said = []
        if empty := group.numbers[(sizes == 0) & has_rows & ~excluded].tolist():
            said.append(
                f"Skipped {counted(len(empty), 'zero denominator')}: {numbered(frame.noun, empty)}."
            )
        kept = ~np.isnan(rates) & ~excluded
        name = frame.denominators[0]
        return said + drift_warnings(sizes[kept], group.numbers[kept], name, frame.noun)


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
