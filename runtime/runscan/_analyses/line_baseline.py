"""Fixing the baselines of many series: refused only for those that signal among them all."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

from runscan_tables._errors import ArgumentError

from .._base.quoting import command_line
from .._base.series import Series
from .._base.words import probability, subject
from .._deciding.design import Design
from .._deciding.holm import holm
from .._locating.spec import Spec
from .._reading import FileRead, Input, Options
from .._reading.series.assembly import SeriesRead
from .._reading.source.loading import stamp_of
from .._reading.stream.baseline_reader import only_series
from .._reading.stream.saved_plan import habits_of, pinned_options
from .._results import Result
from .._results.baseline import Baseline
from .._results.baselines import Baselines
from .check import Checked, check
from .fixing import fix

# What makes a series of a file's rows. How the file is written may differ at a renewal.
_SHAPING = ("by", "subgroup", "within", "per", "where", "label", "missing", "below")


def fix_line(
    series: Sequence[Series], plan: Design, specs: Sequence[Spec | None], force: bool
) -> tuple[Baselines, Checked]:
    checked = check(series, plan, specs=specs)
    if len(series) == 1:
        return Baselines([fix(series[0], checked.results[0], plan, force)]), checked
    adjusted = holm([result.p_value for result in checked.results])
    bases, refusals = [], []
    for one, result, p in zip(series, checked.results, adjusted, strict=True):
        signal = result.signal and p is not None and p <= plan.alpha
        try:
            bases.append(fix(one, replace(result, signal=signal), plan, force))
        except ArgumentError as error:
            refusals.append(_named(result, str(error), p if signal and not force else None))
    if refusals:
        raise ArgumentError(
            f"{len(refusals):,} of {len(series):,} series cannot serve as a baseline.\n\n"
            + "\n\n".join(refusals)
            + "\n\nTo give a series rows of its own, save the line with --force, and then repeat "
            "the command with --renew, its --column and --group, and those --rows."
        )
    return Baselines(bases), checked


def _named(result: Result, refusal: str, adjusted: float | None) -> str:
    if adjusted is None:
        return f"{subject(result.name, result.group)}: {refusal}"
    first, _, rest = refusal.partition("\n")
    return f"{first}\n  After Holm's correction, p = {probability(adjusted)}.\n{rest}"


def chosen_parts(reading: FileRead, group: str | None) -> Sequence[SeriesRead]:
    """All the series, or those of one group."""
    if group is None:
        return reading.parts
    name = only_series(reading.parts, group).series.group
    return [one for one in reading.parts if one.series.group == name]


def with_their_file(
    bases: Baselines, parts: Sequence[SeriesRead], source: Input, reading: FileRead
) -> Baselines:
    """Each remembers how to read its own column."""
    name, _, sha256 = stamp_of(source)
    options = pinned_options(reading)
    names = dict.fromkeys(one.series.name for one in reading.parts)
    own: dict[str, dict[str, Any]] = dict.fromkeys(names, options)
    if len(names) > 1:
        columns = zip(names, options["column"], strict=True)
        own = {one: options | {"column": [column]} for one, column in columns}
    return Baselines(
        replace(
            base,
            source=name,
            sha256=sha256,
            reading=own[one.series.name],
            habits=habits_of(reading, one),
        )
        for base, one in zip(bases, parts, strict=True)
    )


def renewal_options(old: Sequence[Baseline], given: Options) -> Options:
    """The series are formed as the saved ones were, and by default from all their columns."""
    first = old[0].reading
    saved = {name: first[name] for name in _SHAPING if name in first}
    if not {"column", "mean_of", "all_columns"} & set(given):
        columns = list(dict.fromkeys(c for base in old for c in base.reading.get("column", ())))
        saved |= {"column": columns} if columns else {"mean_of": first.get("mean_of")}
    options = saved | dict(given)
    if list(cast(Any, options.get("by")) or ()) != list(first.get("by", ())):
        how = command_line([word for by in first.get("by", ()) for word in ("--by", str(by))])
        raise ArgumentError(
            f"the saved series were grouped {f'with {how}' if how else 'by no column'}. Leave --by "
            "out, or make a new file without --renew."
        )
    return cast(Options, options)
