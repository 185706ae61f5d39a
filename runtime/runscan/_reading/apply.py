"""Reading a table under its plan. Nothing is guessed here."""

import re
from functools import cache
from itertools import compress

import numpy as np

from runscan_tables._errors import InputError

from .._base.progress import track
from .columns.choice import Choice
from .notices import Code, Notice
from .options import Spelling, spelling_of
from .plan import ReadPlan
from .rows.data_table import DataTable
from .series.assembly import Assembly, Frame, SeriesRead
from .series.grouping import Progress, find_groups, labels_from
from .series.mixed_series import Mixing
from .series.other_columns import OtherColumns
from .series.time_order import Clock
from .syntax.tokens import pattern_of
from .values.numbers import read_denominators, read_numbers


def apply(plan: ReadPlan, table: DataTable, progress: Progress) -> list[SeriesRead]:
    """A series for each column and group."""
    table.refuse_faults()
    spelling = spelling_of(plan.options)
    frame = _frame(plan, table, spelling)
    groups = find_groups(table, plan.grouping, plan.options, frame.noun, plan.new, progress)
    others = OtherColumns(table, plan.choice, [one.column for one in plan.conditions])
    found = []
    for columns, companions in plan.sources:
        measured = {at: read_numbers(table, plan.columns[at], spelling) for at in columns}
        assembly = Assembly(frame, measured, Mixing(table, companions, others, columns[0]))
        found += [assembly.of(groups[at]) for at in track(range(len(groups)), "groups")]
    if plan.new is None and all(np.isnan(one.series.values).all() for one in found):
        raise _no_values(table, plan.choice, plan.measure)
    return found


def blank_left_out(plan: ReadPlan, table: DataTable, progress: Progress) -> bool:
    """Blank the cells of left-out rows that are unlike every kept one. Whether any row is out."""
    out = np.zeros(len(table), bool)
    for group in find_groups(table, plan.grouping, plan.options, plan.noun, plan.new, progress):
        out[group.rows] = np.repeat(group.excluded, group.lengths)
    rows = np.flatnonzero(out).tolist()
    for at in plan.columns if rows else ():
        patterns = list(map(cache(pattern_of), table.cells(at)))
        kept = set(compress(patterns, ~out))
        table.blank(
            at, [r for r in rows if patterns[r] not in kept or table.lines[r] in table.faults]
        )
    for row in rows:
        table.faults.pop(table.lines[row], None)
    return bool(rows)


def blank_bad_cell(plan: ReadPlan, table: DataTable, error: InputError) -> Notice:
    """Blank the cell that the error names, where the plan allows it; or else raise the error."""
    named = re.search(r"(?:line|row) (\d+), ", str(error))
    if plan.new and plan.new.skips_cells and named and (line := int(named[1])) in table.lines:
        row = table.lines.index(line)
        for at in plan.columns:
            if f"{table.place(row, at)}:" in str(error) and table.column(at)[row]:
                table.blank(at, [row])
                return Notice(Code.BAD_CELL, f"Took a cell as missing: {error}", [line], str(at))
    raise error


def _frame(plan: ReadPlan, table: DataTable, spelling: Spelling) -> Frame:
    choice, notices = plan.choice, list(plan.notices)
    denominators = clock = None
    if choice.per is not None:
        sizes = read_denominators(table, plan.columns[choice.per], spelling, notices)
        denominators = table.name(choice.per), sizes
    labels = labels_from(table, choice.label) if choice.label.columns else None
    if choice.clock.columns:
        is_label = choice.clock == choice.label
        times = labels if labels and is_label else labels_from(table, choice.clock)
        clock = Clock(times.cells, choice.is_dated, plan.grouping.is_reversed)
    return Frame(table, plan.measure, plan.noun, denominators, labels, clock, plan.new, notices)


def _no_values(table: DataTable, choice: Choice, measure: str) -> InputError:
    title = table.title(choice.measured[0])
    if measure in ("sd", "range"):
        return InputError(
            f"no subgroup of {title} has two values, so none has a spread. Form larger subgroups, "
            "or leave out --within."
        )
    if choice.per is not None:
        return InputError(
            f"no row has both a value in {title} and a denominator above zero in "
            f"{table.title(choice.per)}. Choose other columns with --column and --per."
        )
    return InputError(
        f"{title} has no values: each of its cells is blank, missing or an "
        "overload code. Choose another with --column."
    )
