"""What a baseline keeps of its file's plan, and new data that is written otherwise."""

from collections.abc import Iterable, Mapping
from typing import Any, cast

import numpy as np

from runscan_tables._errors import InputError, RunscanError

from ..._base.arrays import Floats
from ..._base.quoting import command_line
from ..._base.series import Series
from ..._results.baseline import Baseline
from ..options import Column, NewData, Options, listed
from ..read import FileRead, read_file
from ..rows.data_table import DataTable
from ..series.assembly import SeriesRead
from ..source.loading import Input, shown
from ..split.dialect import Style
from ..split.split_decimals import Joints

_DIALECT = ("delimiter", "decimal", "encoding")


_FAR = 30  # times the baseline's largest value: from here on, a thousandth is nearer in ratio


def pinned_options(reading: FileRead) -> dict[str, Any]:
    """The options that read another file of the same kind alike. JSON can hold them."""
    plan, dialect = reading.plan, reading.plan.dialect
    pinned: dict[str, Any] = {**plan.options, "rows": None, "exclude": None, "lines": None}
    pinned["all_columns"] = None  # the columns are named instead
    pinned["mean_of" if pinned["mean_of"] else "column"] = _by_name(
        reading.table, plan.choice.measured
    )
    if dialect.style is Style.SHEET:  # which stores its numbers without a mark
        return given_options(pinned | {"sheet": dialect.sheet})
    # Stated beside --decimal, these two delimiters would split otherwise than they did.
    is_spaced = dialect.style is Style.ALIGNED and dialect.is_guessed and pinned.get("decimal")
    is_settled = not is_spaced and not isinstance(dialect.detail, Joints)
    pinned["delimiter"] = (dialect.delimiter or "none") if is_settled else None
    marks = {plan.columns[at].format.mark.sign for at in plan.choice.measured} - {None}
    if len(marks) == 1:
        pinned["decimal"] = marks.pop()
    return given_options(pinned | {"encoding": dialect.encoding})


def habits_of(reading: FileRead, one: SeriesRead) -> dict[str, Any]:
    """What else a baseline must know to read new data."""
    rows = one.group.lengths[~one.series.excluded]
    is_regular = 2 * np.count_nonzero(rows == rows.max()) > len(rows)
    sizes = denominators_of(one)[~one.series.excluded & ~np.isnan(one.series.values)].tolist()
    return {
        "label": one.series.label_name,
        "lines_above": reading.table.lines[0] - 1,
        "unit": one.unit,
        "scale": one.scale,
        "rows_each": int(rows.max()) if is_regular else None,
    } | ({"denominators": [min(sizes), max(sizes)]} if any(sizes) else {})


def denominators_of(one: SeriesRead) -> Floats:
    """Of each observation; 0 where it has none."""
    sizes = (
        np.zeros(len(one.group.rows)) if one.cells.denominators is None else one.cells.denominators
    )
    return np.add.reduceat(np.nan_to_num(sizes), one.group.starts)


def given_options(options: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: value
        for name, value in options.items()
        if value is not None and value is not False and listed(value)
    }


def _by_name(table: DataTable, columns: Iterable[int]) -> list[Column]:
    """Each column's name, or its position where no name tells it apart."""
    names = table.names
    return [names[at] if names[at] and names.count(names[at]) == 1 else at + 1 for at in columns]


def refuse_other_dialect(
    source: Input, options: Options, inherited: Mapping[str, Any], new: NewData
) -> None:
    """For a text that `options` cannot read. Fails if only the `inherited` dialect is to blame."""
    saved = {name: inherited[name] for name in _DIALECT if name in inherited}
    try:
        reading = read_file(source, cast(Options, {**options, **dict.fromkeys(saved)}), new)
    except RunscanError:
        return
    found = {"encoding": "utf-8"} | pinned_options(reading)
    words = [
        word
        for name, setting in saved.items()
        if found.get(name) not in (None, setting)
        for word in (f"--{name}", "tab" if found[name] == "\t" else found[name])
    ]
    if words:
        raise InputError(
            f"{shown(source.name)} is not written as the baseline's data was. "
            f"Read it with {command_line(words)}"
        ) from None


def refuse_false_thousands(source: Input, series: Series, base: Baseline, mark: str) -> None:
    """By the baseline's decimal `mark`, "10,775" is 10775: beside values near 10, a misreading."""
    if series.measure not in ("value", "mean"):
        return
    sizes = np.abs(series.values if series.singles is None else series.singles)
    sizes = sizes[(sizes >= 1000) & (sizes < 1e6) & (sizes % 1 == 0)]
    if not len(sizes):
        return
    other = "," if mark == "." else "."
    for size in dict.fromkeys(sizes[sizes > _FAR * max(map(abs, base.values))].tolist()):
        written = f"{size:,.0f}".replace(",", other)
        if written.encode() in source.data:
            raise InputError(
                f'"{written}" would be {size:.0f} by the baseline\'s decimal mark, far beyond its '
                f"values. If it means {size / 1000:.3f}, give --decimal {other} and if not, "
                f"--decimal {mark}"
            )
