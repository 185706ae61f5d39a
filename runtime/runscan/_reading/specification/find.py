"""Which of a file's limit rows and limit columns belong to which series."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from ..columns.measurements import is_of, limit_columns, measurement_columns
from ..columns.roles import Roles
from ..notices import Code, quoted
from ..options import spelling_of
from ..plan import ReadPlan
from ..rows.data_table import DataTable
from ..series.assembly import SeriesRead
from ..split.lines import cell_at
from ..syntax.limit_names import LimitName, Term, is_an_aim, limit_name, subject_of, unit_in
from ..syntax.tokens import has_digit, plain
from ..syntax.vocabulary import STATISTICS, summary_word
from .settle import Settled, Stated, UnusableError, settle

# A measuring machine writes these beside the value, which the limits are about.
_DERIVED = [{name} for name in ("deviation", "dev", "abweichung", "abw", "outtol", "écart")]


class _LimitRow(NamedTuple):
    name: LimitName
    cells: list[str]  # without the name
    lone: str  # of "USL: 10.5", which stands under no column
    has_signs: bool


def with_specs(plan: ReadPlan, table: DataTable, parts: list[SeriesRead]) -> list[SeriesRead]:
    """`parts` holds the groups of each of the plan's sources in turn."""
    limits = _FileLimits(plan, table)
    if plan.measure == "rate" or not (limits.rows or limits.columns):
        return parts
    each, found = len(parts) // len(plan.sources), []
    for index, one in enumerate(parts):
        spec, doubt = limits.of(plan.sources[index // each][0], one)
        found.append(one._replace(series=replace(one.series, spec=spec, spec_doubt=doubt)))
    return found


def without_limit_notices(
    plan: ReadPlan, table: DataTable, parts: list[SeriesRead]
) -> list[SeriesRead]:
    """For a caller that takes the file's limits: their rows were used, and not skipped."""
    lines = {line for line, _ in _limit_rows(plan, table)}
    skips = (n for one in parts for n in one.notices if n.code is Code.SKIPPED_ROWS and n.lines)
    idle = {notice.text for notice in skips if lines.issuperset(notice.lines)}
    kept = (tuple(text for text in one.series.warnings if text not in idle) for one in parts)
    return [
        one._replace(series=replace(one.series, warnings=warnings))
        for one, warnings in zip(parts, kept, strict=True)
    ]


class _FileLimits:
    def __init__(self, plan: ReadPlan, table: DataTable) -> None:
        self._plan, self._table, self._by = plan, table, plan.choice.by
        self.rows = [row for _, row in _limit_rows(plan, table)]
        self.columns = {
            at: name
            for at, name in limit_columns(table, self._by).items()
            if name.term is not Term.CONTROL and at not in self._by
        }
        self._cells, self._owned = cache(table.column), cache(self._columns_of)
        self._has_signs = cache(lambda at: _has_signs(self._cells(at)))

    @cached_property
    def _measured(self) -> list[int]:
        choice, roles = self._plan.choice, Roles(self._table, spelling_of(self._plan.options))
        found = measurement_columns(roles, self._by, [choice.subgroups.column])
        found = [at for at in found if subject_of(self._table.names[at]) not in _DERIVED]
        return sorted({*found, *choice.measured} - self.columns.keys())

    def of(self, columns: Sequence[int], one: SeriesRead) -> Settled:
        columns = [at for at in columns if at not in self.columns]
        own, shared = self._stated(columns, one)
        if all(map(_is_bare_nominal, own + shared)):
            return Settled()
        others = [at for at in self._measured if at not in columns] if shared else []
        is_open = bool(others) and not own
        if is_open and len(self._plan.sources) > 1:
            return Settled(
                None, f"{quoted(shared[0].name.text)} does not say which column it limits"
            )
        try:
            settled = settle(
                _surest(own if own and others else own + shared),
                self._plan.columns[columns[0]].format.mark.sign,
                one.unit or unit_in(self._table.names[columns[0]]),
                _level(one),
            )
        except UnusableError as error:
            return Settled(None, str(error))
        if is_open and settled.limits and not settled.doubt:
            name, other = quoted(shared[0].name.text), self._table.title(others[0])
            return settled._replace(doubt=f"{name} was taken to limit this column, not {other}")
        return settled

    def _stated(self, columns: list[int], one: SeriesRead) -> tuple[list[Stated], list[Stated]]:
        """What is surely said of these columns, and what names none."""
        own, shared = list[Stated](), list[Stated]()
        for at in columns:
            for is_own, stated in (*self._in_rows(at, one), *self._in_columns(at, one)):
                (own if is_own else shared).append(stated)
        return own, shared

    def _in_rows(self, at: int, one: SeriesRead) -> Iterator[tuple[bool, Stated]]:
        groups = (one.series.group or "").split(" / ") if len(self._by) > 1 else [one.series.group]
        for name, cells, lone, has_signs in self.rows:
            if name.subject and not is_of(name, subject_of(self._table.names[at])):
                continue
            keys = zip(self._by, groups, strict=False)
            if lone:
                yield bool(name.subject), Stated(name, lone)
            elif cell_at(cells, at) and all(cell_at(cells, by) in ("", key) for by, key in keys):
                yield True, Stated(name, cells[at], has_signs)

    def _in_columns(self, at: int, one: SeriesRead) -> Iterator[tuple[bool, Stated]]:
        group = one.group
        for column, is_own in self._owned(at):
            rows = group.rows[np.repeat(~group.excluded, group.lengths)].tolist()
            for cell in filter(None, dict.fromkeys(map(self._cells(column).__getitem__, rows))):
                yield is_own, Stated(self.columns[column], cell, self._has_signs(column))

    def _columns_of(self, at: int) -> list[tuple[int, bool]]:
        """Its limit columns, and whether each is surely its own: by name, or by its place."""
        subject = subject_of(self._table.names[at])
        named = [c for c, name in self.columns.items() if name.subject and is_of(name, subject)]
        bare = [c for c, name in self.columns.items() if not name.subject]
        if len({self.columns[c].text for c in bare}) == len(bare):
            return [(c, True) for c in named] + [(c, False) for c in bare]
        if bare[0] > self._measured[0]:
            start, stop = at, min((c for c in self._measured if c > at), default=bare[-1] + 1)
        else:
            start, stop = max((c for c in self._measured if c < at), default=-1), at
        return [(c, True) for c in named + [c for c in bare if start < c < stop]]


def _is_bare_nominal(one: Stated) -> bool:
    """Without a tolerance it limits nothing, and so it may change, as a setpoint does."""
    return one.name.term is Term.NOMINAL and not {"±", "+"} & set(one.cell)


def _level(one: SeriesRead) -> float | None:
    values = one.cells.values[~np.isnan(one.cells.values)]
    return float(np.sort(values)[len(values) // 2]) if len(values) else None


def _surest(stated: list[Stated]) -> list[Stated]:
    """ "Max" yields to a limit or a tolerance, and "Target" to a nominal."""
    if any(not one.name.is_weak and one.name.term is not Term.NOMINAL for one in stated):
        stated = [one for one in stated if not one.name.is_weak]
    if any(one.name.term is Term.NOMINAL and not is_an_aim(one.name) for one in stated):
        stated = [one for one in stated if not is_an_aim(one.name)]
    return stated


def _limit_rows(plan: ReadPlan, table: DataTable) -> Iterator[tuple[int, _LimitRow]]:
    """ "Max" is a limit only above the data, and where no "Mean" shows a block of statistics."""
    header = plan.layout.header
    rows = [(line, cells) for line, cells in plan.layout.above if line != header.line]
    rows += [(line, cells) for line, cells, why in table.skipped if why != "blank"]
    first = table.lines[0] if len(table) else 0
    has_statistics = any(
        summary_word(cell) in STATISTICS
        for line, cells in rows
        if line < first
        for cell in cells[:3]
    )
    for line, cells in rows:
        is_key_value = line < (header.line or first) and len(cells) == 2
        row = _limit_row([cell.strip() for cell in cells], is_key_value)
        if row and not (row.name.is_weak and (line > first or has_statistics)):
            yield line, row


def _limit_row(cells: list[str], is_key_value: bool) -> _LimitRow | None:
    for at, cell in enumerate(cells[:30]):
        label, _, lone = re.sub("[=：]", ":", cell.lstrip("# ")).partition(":")
        if label[:1].isdigit() or not (name := limit_name(label.strip())):
            continue
        if name.term is Term.CONTROL:
            return None
        rest = [*cells[:at], "", *cells[at + 1 :]]
        lone = lone.strip() or (cells[-1] if is_key_value and not at else "")
        is_a_title = name.term is Term.WHOLE and re.match(r"(?i)(?!min|max)[a-z]", lone)
        if is_a_title or not has_digit(lone + "".join(rest)):
            return None
        return _LimitRow(name, rest, lone, _has_signs(rest))
    return None


def _has_signs(cells: Sequence[str]) -> bool:
    return any(re.match(r"-[\d.,]", plain(cell)) for cell in set(cells))
