"""Reading new data once for all the series of a baseline file."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from runscan_tables._errors import ArgumentError, InputError

from ..._base.series import Series, joined
from ..._results.baseline import Baseline
from ..columns.choice import NoColumnError, find_column
from ..columns.measurements import limit_columns
from ..notices import listing, quoted
from ..options import Options, listed
from ..plan import Sniffer
from ..read import FileRead
from ..series.assembly import SeriesRead
from ..source.decoding import is_workbook
from ..source.loading import Input
from ..syntax.tokens import Kind, kind_of
from .baseline_reader import BaselineReader, as_named
from .growing import GrowingText

_SHARED = ("subgroup", "mean_of", "within", "per", "by", "where")
_BLOCK = 1 << 16
_MOST_NAMED = 1000  # strange groups: a mistaken --by column may bring one with every row


class LineReader(BaselineReader):
    """With `keep_going`, a bad cell or row is skipped. `notes` concern no one series."""

    def __init__(
        self,
        bases: Sequence[Baseline],
        given: Options,
        group: str | None = None,
        afresh: bool = False,
        keep_going: bool = False,
    ) -> None:
        super().__init__(bases[0], given, group, afresh)
        self.keep_going, self._named = keep_going, set[str]()
        self._new = self._new._replace(skips_cells=keep_going)
        if len(bases) == 1:
            return
        if group is not None:
            raise ArgumentError("--group is for a baseline of one series. Leave it out.")
        self.each = [BaselineReader(base, given, None, afresh) for base in bases]
        for name in _SHARED:
            if any(
                listed(r.options.get(name)) != listed(self.options.get(name)) for r in self.each
            ):
                flag = f"--{name.replace('_', '-')}"
                raise ArgumentError(
                    f"the baselines were not all read with the same {flag}, so one reading cannot "
                    "serve them. Make them alike, or keep them in separate files."
                )
        columns = [column for one in self.each for column in listed(one.options.get("column"))]
        self._columns = list(dict.fromkeys(columns))
        own = {(one._base.name, one.group): one._new for one in self.each}
        self._new = self._new._replace(own=own)

    def read_all(self, source: Input) -> list[Series]:
        """The whole entries of a file, for each baseline."""
        try:
            return self.read_each(source)
        except InputError:
            is_laid_out_otherwise = self.options.get("reverse") or self.options.get("transpose")
            if not self.keep_going or is_workbook(source) or is_laid_out_otherwise:
                raise
        # Bad rows are skipped just as they would have been on arrival.
        text, data = GrowingText(source.name, self), source.data
        blocks = (data[at : at + _BLOCK] for at in range(0, len(data), _BLOCK))
        rounds = list(text.rounds(blocks))
        found = []
        for place, last in enumerate(text.closings()):
            parts = [one[0] for arrivals in rounds if (one := arrivals[place])]
            warnings = (*(w for part in parts for w in part.warnings), *last.warnings)
            parts = [part for part in parts if len(part.values)]
            found.append(replace(joined(parts) if parts else last, warnings=warnings))
        return found

    def sniffed(self, source: Input, is_growing: bool) -> FileRead:
        if len(self.each) == 1 or not self._columns:
            return super().sniffed(source, is_growing)
        chosen = self._given if "column" in self._given else self._inherited
        chosen["column"] = self._columns
        try:
            reading = super().sniffed(source, is_growing)
        except InputError:
            present = self._present(source)
            if len(present) in (0, len(self._columns)):
                raise
            chosen["column"] = present
            reading = super().sniffed(source, is_growing)
            for column in self._columns:
                if column not in present:
                    self._tell(f"The new data has no column {quoted(str(column))} to watch.")
        table, choice = reading.table, reading.plan.choice
        used: set[int | None] = {
            *choice.measured,
            *choice.by,
            *choice.label.columns,
            *choice.clock.columns,
        }
        used |= {choice.per, choice.subgroups.column, *(c.column for c in reading.plan.conditions)}
        used |= limit_columns(table, choice.by).keys()
        others = [at for at in range(len(table.names)) if at not in used]
        numeric = [at for at in others if kind_of(next(table.cells(at), "")) is Kind.NUMBER]
        if numeric:
            names = listing([quoted(table.name(at)) for at in numeric])
            self._tell(f"Columns of numbers that have no baseline are not watched: {names}.")
        return reading

    def all_watched(self, source: Input, parts: Sequence[SeriesRead]) -> list[SeriesRead | None]:
        if len(self.each) == 1:
            return super().all_watched(source, parts)
        found = {(one.series.name, one.series.group): one for one in parts}
        groups, taken = list(dict.fromkeys(group for _, group in found)), []
        by_value = is_workbook(source) or "sheet" in self._base.reading
        names = {own: as_named(own, groups, by_value) for own in {r.group for r in self.each}}
        for reader in self.each:
            one = found.pop((reader._base.name or "", names[reader.group]), None)
            taken.append(one and reader.vetted(source, one))
        for (_, group), one in found.items():
            what = "" if group is None else f"the group {quoted(group)}"
            if group in names.values():
                what = " in ".join(filter(None, [quoted(one.series.name), what]))
            self._tell(f"Not watched, for want of a baseline: {what or 'ungrouped rows'}.")
        return taken

    def _present(self, source: Input) -> list[str | int]:
        present = []
        with suppress(InputError):
            table = Sniffer(source, self.options_for(source), self._new).table
            for column in self._columns:
                with suppress(NoColumnError):
                    find_column(table, column, "--column")
                    present.append(column)
        return present

    def _tell(self, text: str) -> None:
        if text not in self._named and len(self._named) < _MOST_NAMED:
            self._named.add(text)
            self.notes.append(text)
