"""Reading new data as a baseline's was read, so that no later row changes an earlier entry."""

from codecs import BOM_UTF8
from collections.abc import Sequence
from dataclasses import replace
from typing import cast

import numpy as np

from runscan_tables._errors import ArgumentError, InputError

from ..._base.arrays import Bits
from ..._base.series import Series, part
from ..._base.words import unit
from ..._results.baseline import Baseline
from ..columns.choice import NoColumnError
from ..notices import Code, Notice, as_argument, listing, numbered, quoted, texts_of
from ..options import Column, NewData, Options, listed, spelling_of
from ..read import FileRead, read_file
from ..rows.layout import NoDataError, NoRowKeptError
from ..series.assembly import SeriesRead
from ..series.grouping import Group
from ..series.selection import Selection, comparable
from ..source.decoding import is_workbook
from ..source.loading import Input
from ..syntax.tokens import PADDED, Kind, kind_of
from .saved_plan import denominators_of, given_options, refuse_false_thousands, refuse_other_dialect
from .whole_rows import narrowed

# An option that is given cancels these of the baseline's.
_CANCELS = {
    "column": ("mean_of",),
    "mean_of": ("column", "per"),
    "within": ("per",),
    "per": ("within",),
}
_OWN_LIMIT = (
    "The baseline lacks the detection limit of {}. "
    "Such a value is ranked just beyond its own limit."
)
_LONGEST_WAIT = 10_000  # lines with no row to watch among them
_UNEQUAL = "Unequal sizes make the run length inexact."
_SUBGROUPING = ("subgroup", "mean_of")
_FEW_SUBGROUPS = 10  # too few to show a usual size of their own
_UNLIKE = 1.5  # times beyond the baseline's denominators: a rate's spread differs by a fifth
_OTHER_DENOMINATORS = (
    "The baseline's denominators are {}, but far from that in {{}}. Rates from smaller "
    "ones scatter more, which alone can raise an alarm; those from larger ones can hide a change."
)


def as_named(group: str | None, groups: Sequence[str | None], by_value: bool) -> str | None:
    """The group's name in this data. A sheet keeps no final zeros, so there 0.250 is 0.25.

    Between texts, 1.10 is not 1.1. But a baseline may hold a sheet's padded number.
    """

    def key(name: str | None) -> list[str | float]:
        parts = [p[:-1] if PADDED.fullmatch(p) else p for p in str(name).split(" / ")]
        return [n if by_value and isinstance(n := comparable(p), float) else p for p in parts]

    if group is None or group in groups:
        return group
    alike = {name for name in groups if key(name) == key(group)}
    return alike.pop() if len(alike) == 1 else group


def only_series(parts: Sequence[SeriesRead], group: str | None) -> SeriesRead:
    """The one that is the baseline's."""
    groups = list(dict.fromkeys(one.series.group for one in parts))
    if groups == [None] and group is not None:
        raise ArgumentError("--group picks one value of the --by column. Name that column too.")
    group = as_named(group, groups, by_value=True)
    if group in groups or (group is None and len(groups) == 1):
        return parts[groups.index(group) if group else 0]
    fault = "a baseline is for one group" if group is None else f"there is no group {quoted(group)}"
    raise ArgumentError(
        f"{fault}. Choose among {listing([quoted(str(name)) for name in groups])}, as in "
        f"--group {as_argument(str(groups[0]))}"
    )


class BaselineReader:
    """`given` outranks the baseline's options, or with `afresh` stands alone."""

    def __init__(self, base: Baseline, given: Options, group: str | None, afresh: bool) -> None:
        self._base, self._given = base, given_options(given)
        Selection(given, None, "")  # refuses a malformed range before any row has come
        saved = {} if afresh else base.reading
        cancelled = {name for flag in self._given for name in (flag, *_CANCELS.get(flag, ()))}
        self._inherited = {name: value for name, value in saved.items() if name not in cancelled}
        for codes in {"missing", "below"} & set(self._given):
            self._given[codes] = listed(saved.get(codes)) + listed(self._given[codes])
        self.options = cast(Options, self._inherited | self._given)
        self._lines_above: int = max(base.habits.get("lines_above", 0), 1)
        self.group = base.group if group is None and self.options.get("by") else group
        label = None if afresh else base.habits.get("label")
        self._new = _new_data(base, self.options.get("subgroup"))._replace(label=label)
        self.each: Sequence[BaselineReader] = [self]  # one for each series that is watched
        self.keep_going = False
        self.notes: list[str] = []

    def read(self, source: Input) -> Series:
        """The whole entries of a file."""
        return self.read_each(source)[0]

    def read_each(self, source: Input) -> list[Series]:
        source = narrowed(source, self.options.get("encoding"))
        try:
            found = self.all_watched(source, self.sniffed(source, is_growing=False).parts)
        except NoRowKeptError as error:
            return [r.empty(f"The new data has no rows to watch yet: {error}") for r in self.each]
        except NoDataError:
            if not self._is_yet_to_begin(source):
                raise
            return [reader.empty("The new data has no rows yet.") for reader in self.each]
        return [reader._whole(one) for reader, one in zip(self.each, found, strict=True)]

    def _whole(self, one: SeriesRead | None) -> Series:
        if one is None:
            return self.empty(self.absence())
        found, notices = self.entries(one)
        return replace(found, warnings=(*texts_of(notices), *self.waiting(one)))

    def options_for(self, source: Input) -> Options:
        """The baseline's options stand in for the guesses that they record."""
        unused = ("delimiter", "encoding") if is_workbook(source) else ("sheet",)
        kept = {name: value for name, value in self._inherited.items() if name not in unused}
        return cast(Options, kept | self._given)

    def sniffed(self, source: Input, is_growing: bool) -> FileRead:
        bare_name = (self._base.name or "value") if self._looks_bare(source) else None
        new = self._new._replace(is_growing=is_growing, bare_name=bare_name)
        options = self.options_for(source)
        if bare_name:
            bare = {"column": 1, "delimiter": "none"}
            options = cast(
                Options, {**options, "label": None, "header": None, **self._given, **bare}
            )
        try:
            return read_file(source, options, new)
        except InputError as error:
            refuse_other_dialect(source, options, self._inherited, new)
            if "column" in self._inherited and isinstance(error, NoColumnError):
                raise InputError(f"{error} --afresh drops the baseline's options.") from None
            raise

    def all_watched(self, source: Input, parts: Sequence[SeriesRead]) -> list[SeriesRead | None]:
        return [self.watched(source, parts)]

    def watched(self, source: Input, parts: Sequence[SeriesRead]) -> SeriesRead | None:
        """The baseline's series; None while its group has no rows."""
        groups = [one.series.group for one in parts]
        group = as_named(self.group, groups, is_workbook(source) or "sheet" in self._base.reading)
        if group is not None and None not in groups and group not in groups:
            return None
        return self.vetted(source, only_series(parts, group))

    def vetted(self, source: Input, one: SeriesRead) -> SeriesRead:
        before = self._base.habits.get("unit")
        if one.unit and before and one.unit != before:
            raise InputError(
                f"the new values are in {quoted(one.unit)}, and the baseline's in "
                f"{quoted(before)}. Convert them to one unit."
            )
        if mark := self._inherited.get("decimal"):
            refuse_false_thousands(source, one.series, self._base, mark)
        return one

    def entries(self, one: SeriesRead) -> tuple[Series, list[Notice]]:
        """Those that are fresh, and what there is to tell."""
        series, group = one.series, one.group
        # The reader's word on sizes would take in a subgroup that waits, or one left out.
        notices = [notice for notice in one.notices if notice.code is not Code.SUBGROUP_SIZES]
        if one.cells.sides is not None and series.measure == "value":
            (low, high), sides = self._base.detection_limits, one.cells.sides[:, 0]
            unranked = (sides < 0) & (low is None or series.values > low)
            unranked |= (sides > 0) & (high is None or series.values < high)
            notices += _about(group, unranked, Code.CENSORING, "observation", _OWN_LIMIT)
        if series.owners is not None:
            sizes = np.bincount(series.owners, minlength=len(series.values))
            is_alike = all(self.options.get(k) == self._base.reading.get(k) for k in _SUBGROUPING)
            if is_alike and np.count_nonzero(sizes) < _FEW_SUBGROUPS:
                series = replace(series, subgroup_size=self._base.subgroup_size)
            text = f"The usual size is {series.subgroup_size}, but not in {{}}. {_UNEQUAL}"
            is_odd = (sizes > 0) & (sizes != series.subgroup_size)
            notices += _about(group, is_odd, Code.SUBGROUP_SIZES, "subgroup", text)
        if usual := self._base.habits.get("denominators"):
            own, ends = denominators_of(one), dict.fromkeys(f"{end:,.10g}" for end in usual)
            text = _OTHER_DENOMINATORS.format(" to ".join(ends))
            is_odd = (own > 0) & ((own * _UNLIKE < usual[0]) | (own > usual[1] * _UNLIKE))
            notices += _about(group, is_odd, Code.DENOMINATORS, unit(series), text)
        return part(series, group.fresh), notices

    def waiting(self, one: SeriesRead) -> list[str]:
        if one.group.fresh.stop == len(one.group.numbers):
            return []
        rows = self._new.whole_at
        until = "the next one begins" if rows is None else f"it has {rows} rows"
        return [f"Subgroup {one.group.numbers[-1]} is not judged until {until}."]

    def absence(self) -> str:
        if self.group is None:
            return f"The new data has no values of {quoted(self._base.name or 'value')} yet."
        return f"The new data has no rows of the group {quoted(str(self.group))} yet."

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

    def may_be_put_right(self, error: InputError, source: Input) -> bool:
        """Before the first row of data, whether the next lines may yet end this error."""
        if isinstance(error, NoRowKeptError):
            return source.data.count(b"\n") < _LONGEST_WAIT
        lines = self._from_header(source)
        if isinstance(error, NoDataError):
            return len(lines) <= self._lines_above
        # The text may be the settings above a header that is still to be written.
        return not lines and not self._looks_bare(source) and self._is_yet_to_begin(source)

    def _is_yet_to_begin(self, source: Input) -> bool:
        """Whether a file without data may be a header, and not text of some other kind."""
        lines = [line for line in source.data.splitlines() if line.strip(b" \t\0")]
        return is_workbook(source) or len(lines) <= self._lines_above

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

    def _looks_bare(self, source: Input) -> bool:
        """Whether the data is one column without a header, as a gauge sends down a pipe."""
        options = self.options
        if any(options.get(name) for name in ("mean_of", "per", "by", "where", "transpose")):
            return False
        if self._given.get("column", "1") != "1" or len(self.each) > 1:
            return False
        lines = source.data[:1000].decode("utf-8-sig", "replace").strip().splitlines()
        first = lines[0].strip() if lines else ""
        is_value = kind_of(first) in (Kind.NUMBER, Kind.MISSING)
        is_code = first.casefold() in spelling_of(options).codes
        return bool(first) and (is_value or is_code) and str(options.get("delimiter")) not in first


def _new_data(base: Baseline, subgroup: Column | None) -> NewData:
    is_size = subgroup is None or str(subgroup).strip().isdecimal()
    is_same = not is_size and subgroup == base.reading.get("subgroup")
    rows_each = base.habits.get("rows_each") if is_same else None
    # A bare "ND" where the baseline had none lies below all its values.
    low, high = base.detection_limits
    limits = min(base.values) if low is None else low, max(base.values) if high is None else high
    whole_at = int(subgroup or 1) if is_size else rows_each
    return NewData(base.habits.get("scale"), limits, rows_each, whole_at)


def _about(group: Group, flags: Bits, code: Code, noun: str, sentence: str) -> list[Notice]:
    """A notice of the flagged observations, which are named at the braces."""
    flags = flags & group.judged
    if not flags.any():
        return []
    text = sentence.format(numbered(noun, group.numbers[flags].tolist()))
    return [Notice(code, text, group.lines[flags].tolist(), sentence)]
