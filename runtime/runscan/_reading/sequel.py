"""Reading new data as a baseline's was read, so that no later row changes an earlier entry."""

from codecs import BOM_UTF8
from contextlib import suppress
from dataclasses import replace
from typing import Any, cast

import numpy as np

from runscan_tables._errors import ArgumentError, InputError

from .._base.arrays import Bits
from .._base.series import Series
from .._results.baseline import Baseline
from .bytes.formats import is_workbook
from .bytes.source import Input
from .bytes.whole_rows import narrowed
from .cells.kinds import Kind, kind_of
from .layout.filling import NoDataError
from .likeness import refuse_false_thousands, refuse_other_dialect
from .messages import as_argument, listing, numbered, quoted
from .options import NewData, Options, listed, spelling_of
from .series.assembly import Details
from .series.open_selection import OpenSelection
from .series.slices import part
from .stages import PinnedRead, read_pinned

# An option that is given cancels these of the baseline's.
_CANCELS = {
    "column": ("mean_of",),
    "mean_of": ("column", "per"),
    "within": ("per",),
    "per": ("within",),
}
_BARE = "value"
_AS_BARE = {"column": _BARE, "delimiter": "none"}


def only_series(reading: PinnedRead, group: str | None) -> int:
    """Which of the series is the baseline's."""
    groups = list(dict.fromkeys(one.group for one in reading.series))
    if groups == [None] and group is not None:
        raise ArgumentError("--group picks one value of the --by column. Name that column too.")
    if group in groups or (group is None and len(groups) == 1):
        return groups.index(group) if group else 0
    fault = "a baseline is for one group" if group is None else f"there is no group {quoted(group)}"
    raise ArgumentError(
        f"{fault}. Choose among {listing([quoted(str(name)) for name in groups])}, as in "
        f"--group {as_argument(str(groups[0]))}"
    )


def how_read(reading: PinnedRead, index: int) -> tuple[dict[str, Any], dict[str, Any]]:
    """A baseline's `reading` and `habits`."""
    series, details = reading.series[index], reading.details[index]
    rows = details.rows[~series.excluded]
    is_regular = 2 * np.count_nonzero(rows == rows.max()) > len(rows)
    habits = {
        "label": series.label_name,
        "lines_above": min(each.lines.min().item() for each in reading.details) - 1,
        "unit": details.unit,
        "scale": details.scale,
        "rows_each": int(rows.max()) if is_regular else None,
    }
    return _given(reading.pinned), habits


class Sequel:
    """`given` outranks the baseline's options, or with `afresh` stands alone."""

    def __init__(self, base: Baseline, given: Options, group: str | None, afresh: bool) -> None:
        self._base, self._given = base, _given(given)
        self._selection = OpenSelection(
            self._given.pop("rows", None), self._given.pop("exclude", None)
        )
        saved = {} if afresh else base.reading
        self._inherited = _inherited(saved, self._given)
        for codes in {"missing", "below"} & set(self._given):
            self._given[codes] = listed(saved.get(codes)) + listed(self._given[codes])
        self.options = cast(Options, self._inherited | self._given)
        self._fitted: Options | None = None  # settled by the first rows that are read
        self._is_bare = False
        self._label = None if afresh else base.habits.get("label")
        self._lines_above: int = max(base.habits.get("lines_above", 0), 1)
        is_grouped = bool(self.options.get("by"))
        self.group = base.group if group is None and is_grouped else group

        subgroup = self.options.get("subgroup")
        is_same = subgroup is not None and subgroup == base.reading.get("subgroup")
        is_size = subgroup is None or str(subgroup).strip().isdecimal()
        rows_each = base.habits.get("rows_each") if is_same and not is_size else None
        self._whole_at = int(subgroup or 1) if is_size else rows_each
        # A bare "ND" where the baseline had none lies below all its values.
        low, high = base.detection_limits
        limits = (
            min(base.values) if low is None else low,
            max(base.values) if high is None else high,
        )
        self._new = NewData(scale=base.habits.get("scale"), limits=limits, rows_each=rows_each)

    def read(self, source: Input) -> Series:
        """The whole entries of a file."""
        source = narrowed(source, self.options.get("encoding"))
        try:
            reading = self.reading(source)
        except NoDataError:
            if not self._is_yet_to_begin(source):
                raise
            return self.empty("The new data has no rows yet.")
        index = self.index(reading)
        if index is None:
            return self.empty(
                f"The new data has no rows of the group {quoted(str(self.group))} yet."
            )
        series, details = reading.series[index], reading.details[index]
        whole = self.whole(details)
        found = self.entries(series, details, slice(whole))
        # The reader's word on sizes would take in a subgroup that waits, or one left out.
        said = [text for text in series.warnings if not text.startswith("Subgroup sizes")]
        warnings = [*said, *found.warnings]
        if whole < len(series.values):
            warnings.append(self.waiting(series.numbers.item(-1)))
        if found.excluded.all() and whole:
            warnings.append("--rows and --exclude leave none of the rows so far.")
        return replace(found, warnings=tuple(warnings))

    def reading(self, source: Input, skipped_lines: tuple[int, int] | None = None) -> PinnedRead:
        """`skipped_lines` says that the file is still growing."""
        new = self._new
        if skipped_lines is not None:
            new = new._replace(is_growing=True, skipped_lines=skipped_lines)
        if self._fitted is None:
            self._is_bare = self._looks_bare(source)
        found = (self._bare_reading if self._is_bare else self._fitted_reading)(source, new)
        index = self.index(found)
        if index is not None and "decimal" in self._inherited:
            mark = self._inherited["decimal"]
            refuse_false_thousands(source, found.series[index], self._base, mark)
        return found

    def _bare_reading(self, source: Input, new: NewData) -> PinnedRead:
        # Under a header every line is data: a bad one cannot pass for the column's name.
        data = f"{_BARE}\n".encode() + source.data.removeprefix(BOM_UTF8)
        after, count = new.skipped_lines
        new = new._replace(skipped_lines=(after + 1, count - 1))
        found = self._fitted_reading(source._replace(data=data), new)
        named = [replace(one, name=self._base.name or one.name) for one in found.series]
        return found._replace(series=named)

    def _is_yet_to_begin(self, source: Input) -> bool:
        """Whether a file without data may be a header, and not text of some other kind."""
        lines = [line for line in source.data.splitlines() if line.strip(b" \t\0")]
        return is_workbook(source) or len(lines) <= self._lines_above

    def may_lack_header(self, source: Input) -> bool:
        """Whether the text may be the settings above a header that is still to be written."""
        return not self._from_header(source) and not self._is_bare and self._is_yet_to_begin(source)

    def has_rows(self, source: Input) -> bool:
        """Whether more lines follow the header than the baseline's file had above its data."""
        return len(self._from_header(source)) > self._lines_above

    def _from_header(self, source: Input) -> list[str]:
        """The lines from the first that names the column, less blank ones and comments."""
        encoding = None if source.data.startswith(BOM_UTF8) else self.options.get("encoding")
        text = source.data.decode(encoding or "utf-8", "replace")
        lines = [line for line in text.splitlines() if line.strip()]
        columns = listed(self.options.get("column")) + listed(self.options.get("mean_of"))
        names = [name for name in columns if isinstance(name, str)]
        for at, line in enumerate(lines):
            if any(name in line for name in names):
                return [line, *(later for later in lines[at + 1 :] if not later.startswith("#"))]
        return []

    def index(self, reading: PinnedRead) -> int | None:
        """Which series to watch; None while its group has no rows."""
        groups = [one.group for one in reading.series]
        if self.group is not None and None not in groups and self.group not in groups:
            return None
        index = only_series(reading, self.group)
        unit, before = reading.details[index].unit, self._base.habits.get("unit")
        if unit and before and unit != before:
            raise InputError(
                f"the new values are in {quoted(unit)}, and the baseline's in {quoted(before)}. "
                "Convert them to one unit."
            )
        return index

    def whole(self, details: Details) -> int:
        """How many entries are whole: all but a last subgroup that may yet gain rows."""
        is_whole = self._whole_at is not None and details.rows[-1] >= self._whole_at
        return len(details.rows) if is_whole else len(details.rows) - 1

    def waiting(self, number: int) -> str:
        until = "the next one begins" if self._whole_at is None else f"it has {self._whole_at} rows"
        return f"Subgroup {number} is not judged until {until}."

    def entries(self, series: Series, details: Details, wanted: slice) -> Series:
        """Those entries, with `rows` and `exclude` applied and only this module's warnings."""
        found = part(series, wanted)
        excluded = self._selection.left_out(found.numbers)
        low, high = self._base.detection_limits
        unranked: Bits = details.below[wanted] & (low is None or found.values > low)
        unranked |= details.above[wanted] & (high is None or found.values < high)
        warnings: tuple[str, ...] = ()
        if found.measure == "value" and (numbers := found.numbers[unranked & ~excluded].tolist()):
            warnings = (
                f"The baseline lacks the detection limit of {numbered('observation', numbers)}. "
                "Such a value is ranked just beyond its own limit.",
            )
        if found.owners is not None:
            sizes = np.bincount(found.owners, minlength=len(found.values))
            is_odd = (sizes > 0) & (sizes != found.subgroup_size) & ~excluded
            if odd := found.numbers[is_odd].tolist():
                warnings += (
                    f"The usual size is {found.subgroup_size}, but not in "
                    f"{numbered('subgroup', odd)}. Unequal sizes make the run length inexact.",
                )
        return replace(found, excluded=excluded, warnings=warnings)

    def empty(self, *warnings: str) -> Series:
        base = self._base
        return Series(
            name=base.name or "value",
            values=np.empty(0),
            numbers=np.empty(0, np.int64),
            excluded=np.empty(0, bool),
            group=self.group,
            measure=base.measure,
            subgroup_size=base.subgroup_size,
            warnings=warnings,
        )

    def _fitted_reading(self, source: Input, new: NewData) -> PinnedRead:
        if self._fitted is not None:
            return read_pinned(source, self._fitted, new)
        options, found = self._fitting(source), None
        # A few rows do not show that a column counts them, but the baseline's did.
        if self._label is not None and "label" not in options:
            with suppress(InputError):
                found = read_pinned(source, options | {"label": self._label}, new)
                options["label"] = self._label
        try:
            found = found or read_pinned(source, options, new)
        except InputError as error:
            refuse_other_dialect(source, options, self._inherited, new)
            if "column" in self._inherited and str(error).startswith("there is no column"):
                raise InputError(f"{error} --afresh drops the baseline's options.") from None
            raise
        self._fitted = options
        return found

    def _fitting(self, source: Input) -> Options:
        """The options, less those of the baseline's that this kind of file cannot use."""
        unused = ("delimiter", "encoding") if is_workbook(source) else ("sheet",)
        kept = {name: value for name, value in self._inherited.items() if name not in unused}
        if self._is_bare:
            return cast(Options, kept | {"label": None} | self._given | _AS_BARE)
        return cast(Options, kept | self._given)

    def _looks_bare(self, source: Input) -> bool:
        """Whether the data is one column without a header, as a gauge sends down a pipe."""
        options = self.options
        if any(options.get(name) for name in ("mean_of", "per", "by", "transpose")):
            return False
        if self._given.get("column", "1") != "1":
            return False
        lines = source.data[:1000].decode("utf-8-sig", "replace").strip().splitlines()
        first = lines[0].strip() if lines else ""
        is_value = kind_of(first) in (Kind.NUMBER, Kind.MISSING)
        is_code = first.casefold() in spelling_of(options).codes
        return bool(first) and (is_value or is_code) and str(options.get("delimiter")) not in first


def _given(options: Options) -> dict[str, Any]:
    return {
        name: value
        for name, value in options.items()
        if value is not None and value is not False and listed(value)
    }


def _inherited(saved: dict[str, Any], given: dict[str, Any]) -> dict[str, Any]:
    cancelled = {name for option in given for name in (option, *_CANCELS.get(option, ()))}
    return {name: value for name, value in saved.items() if name not in cancelled}
