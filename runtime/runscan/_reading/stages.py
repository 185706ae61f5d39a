"""The stages of reading, in order, and a record of how the file was read."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from runscan_tables._errors import ArgumentError, InputError

from .._base.series import Series
from .bytes.source import Source, load
from .layout.data_table import DataTable
from .opening import encoding_named, open_table
from .options import Column, NewData, Options, checked, spelling_of
from .series.assembly import Assembly, Details, Frame
from .series.choice import Choice, choose
from .series.chronology import Clock
from .series.grouping import find_groups
from .series.labels import labels_from
from .series.numbers import read_numbers
from .series.selection import left_out


class PinnedRead(NamedTuple):
    series: list[Series]
    details: list[Details]  # of each series
    pinned: Options  # read another file of the same kind alike; JSON can hold them


class _Found(NamedTuple):
    series: list[Series]
    assemblies: list[Assembly]
    pinned: Options


def read_plain(source: Source, options: Options) -> list[Series]:
    return _read(source, options, None).series


def read_pinned(source: Source, options: Options, new: NewData | None = None) -> PinnedRead:
    """Read as `read_series` does, and tell how. Raises NoDataError if no row holds data."""
    found = _read(source, options, new)
    details = [each for assembly in found.assemblies for each in assembly.details()]
    return PinnedRead(found.series, details, found.pinned)


def _read(source: Source, given: Options, new: NewData | None) -> _Found:
    options = checked(given)
    spelling = spelling_of(options)
    warnings: list[str] = []
    loaded = load(source)
    table, pinned = open_table(loaded, options, spelling, new, warnings)
    with encoding_named(loaded, table, pinned):
        choice = choose(table, options, spelling, warnings)
    frame = _frame(table, choice, options, new, warnings)
    series, assemblies, marks = [], [], set()
    for columns in [choice.measured] if options["mean_of"] else [[at] for at in choice.measured]:
        measured = {at: read_numbers(table, at, spelling) for at in columns}
        marks |= {part.mark for part in measured.values()} - {None}
        assemblies.append(Assembly(frame, measured))
        series += assemblies[-1].series()
    if new is None and all(np.isnan(each.values).all() for each in series):
        raise _no_values(table, choice, frame.measure)
    # A workbook stores its numbers without a mark.
    if len(marks) == 1 and table.delimiter is not None:
        pinned["decimal"] = marks.pop()
    pinned["mean_of" if options["mean_of"] else "column"] = _by_name(table, choice.measured)
    return _Found(series, assemblies, pinned)


def _frame(
    table: DataTable, choice: Choice, options: Options, new: NewData | None, warnings: list[str]
) -> Frame:
    subgroups, reverse = choice.subgroups, bool(options.get("reverse"))
    has_subgroups = subgroups.column is not None or subgroups.size > 1
    has_subgroups |= bool(options["mean_of"]) and len(choice.measured) > 1
    measure = options.get("within") or ("mean" if has_subgroups else "value")
    if options.get("within") and not has_subgroups:
        raise ArgumentError(
            "--within charts the spread within subgroups. Form them with --subgroup or --mean-of."
        )
    denominators = None
    if choice.per is not None:
        from .series.rates import read_denominators

        sizes = read_denominators(table, choice.per, spelling_of(options), warnings)
        measure, denominators = "rate", (table.name(choice.per), sizes)
    if new is not None:
        subgroups = subgroups._replace(most_rows=new.rows_each)
    groups = find_groups(table, choice.by, subgroups, reverse, warnings)
    count = sum(len(group.numbers) for group in groups)
    noun = "subgroup" if has_subgroups else "observation"
    labels = labels_from(table, choice.label) if choice.label else None
    clock = None
    if choice.clock:
        times = (
            labels if labels and choice.clock == choice.label else labels_from(table, choice.clock)
        )
        clock = Clock(times.cells, choice.is_dated, reverse)
    return Frame(
        table=table,
        groups=groups,
        measure=measure,
        has_subgroups=has_subgroups,
        denominators=denominators,
        left_out=left_out(options.get("rows"), options.get("exclude"), count, noun),
        labels=labels,
        clock=clock,
        new=new,
        warnings=warnings,
    )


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


def _by_name(table: DataTable, columns: Iterable[int]) -> list[Column]:
    """Each column's name, or its position where no name tells it apart."""
    names = table.names
    return [names[at] if names[at] and names.count(names[at]) == 1 else at + 1 for at in columns]
