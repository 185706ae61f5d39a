"""One series through one design: dichotomize, look up, read, decide, locate."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from runscan_tables._errors import ArgumentError, TableMissError
from runscan_tables._tail import Cell

from .._base.arrays import Floats
from .._base.progress import track
from .._base.sample import Sample, median_of_sorted, sample_of
from .._base.series import Series
from .._charts.chart import Reading, Span
from .._charts.cut import Ones, dichotomize, facing
from .._deciding.armed import Armed, limits_for, settled
from .._deciding.battery import Member
from .._deciding.design import Design
from .._deciding.joint import draws, joint_p
from .._locating.chart_findings import chart_findings
from .._locating.screen_findings import screen_findings
from .._lookup.distribution import Distribution
from .._results import ChartResult, Evidence, Limit, Result, Segment, Summary, assemble


def assess(
    y: ArrayLike | Series, design: Design, seed: int | None = None, *, one_of_many: bool = False
) -> Result:
    """Among many series, one that is too short is not assessable; alone, it is an error."""
    sample = sample_of(y)
    n = len(sample.values)
    problem = design.misfit(n)
    if not n:
        problem = "there are no values to assess: the input is empty, missing or excluded."
    if problem:
        if not one_of_many:
            raise ArgumentError(problem)
        return assemble(Result, _verdict(sample, design, problem[0].upper() + problem[1:]))

    cuts = _cut(sample, design.members(n))
    armed, distributions, reason, warnings = limits_for(design, n, tuple([c.n1 for c in cuts]))
    if not armed:
        return _not_assessable(sample, design, cuts[0], seed)

    charts, signals = [], []
    strongest: dict[str, Any] = {}
    for index in track(range(len(armed)), "charts"):
        chart = armed[index]
        ones = cuts[chart.member]
        try:
            reading = chart.chart.read(ones.bits, chart.cell, design.top, design.lookup.get)
        except TableMissError:
            raise design.miss([other.cell for other in armed]) from None
        fields = _figures(sample, chart, ones, reading, distributions[index], seed)
        charts.append(assemble(Evidence, fields))
        if fields["signal"]:
            signals.append((fields["p_value"], index, ones.bits, reading))
        if not index or fields["p_value"] < strongest["p_value"]:
            strongest = fields

    verdict = _verdict(sample, design, reason, warnings)
    verdict["p_value"] = joint_p(distributions, strongest["p_value"], design.alpha)
    verdict["p_is_bound"] = strongest["p_is_bound"]
    verdict["charts"] = tuple(charts)
    if signals:
        signals.sort()
        verdict["status"], verdict["signal"] = "signal", True
        if design.fixed:
            verdict["findings"] = chart_findings(sample, charts, signals)
        else:
            verdict["findings"], doubts = screen_findings(sample, charts, [s[1] for s in signals])
            verdict["warnings"] += doubts
    return assemble(ChartResult, strongest | verdict) if design.fixed else assemble(Result, verdict)


def _cut(sample: Sample, members: Sequence[Member]) -> list[Ones]:
    faced: dict[str, tuple[Floats, Floats]] = {}
    cuts = []
    for _, cut in members:
        if cut.side not in faced:
            faced[cut.side] = facing(cut.side, sample.values, sample.ordered)
        cuts.append(dichotomize(cut, *faced[cut.side]))
    return cuts


def _figures(
    sample: Sample,
    chart: Armed,
    ones: Ones,
    reading: Reading,
    distribution: Distribution,
    seed: int | None,
) -> dict[str, Any]:
    """The fields of the chart's Evidence."""
    value, segments, regions, centre = reading
    fields, limit, tail = chart.fields.copy(), chart.limit, distribution._tail
    _, fields["n1"], fields["threshold"], fields["comparison"], fields["ties"] = ones
    fields["statistic"] = value
    fields["p_value"], fields["p_is_bound"] = tail.at(value)
    fields["signal"] = limit.limit is not None and (value - limit.limit) * tail.direction >= 0
    if seed is not None:
        fields["seed"] = seed
        if value == limit.boundary and limit.gamma > 0:
            fields["signal"], fields["decided_by_draw"] = draws(seed).random() < limit.gamma, True
    if centre:
        fields["location"] = sample.midway(*centre)
        fields["segments"] = _segments(sample, segments)
    if regions:
        fields["regions"] = _segments(sample, regions)
    return fields


def _segments(sample: Sample, spans: Sequence[Span]) -> tuple[Segment, ...]:
    segments = []
    for start, stop, count, p_value, p_is_bound in spans:
        fields: dict[str, Any] = {**sample.stretch(start, stop)}
        fields["count"], fields["p_value"], fields["p_is_bound"] = count, p_value, p_is_bound
        segments.append(assemble(Segment, fields))
    return tuple(segments)


def _verdict(
    sample: Sample, design: Design, reason: str | None, warnings: tuple[str, ...] = ()
) -> dict[str, Any]:
    """The fields of a Result without a signal. A `reason` makes it not assessable."""
    values, ordered, _, series, missing, excluded = sample
    summary = None
    if len(values):
        figures = {
            "mean": float(np.add.reduce(values)) / len(values),
            "median": median_of_sorted(ordered),
            "min": ordered.item(0),
            "max": ordered.item(-1),
        }
        summary = assemble(Summary, figures)
    if series:
        warnings = (*series.warnings, *warnings)
    return {
        "name": series and series.name,
        "group": series and series.group,
        "chart": design.chart,
        "status": "not_assessable" if reason else "no_signal",
        "signal": False,
        "reason": reason,
        "n": len(values),
        "missing": missing,
        "excluded": excluded,
        "alpha": design.alpha,
        "p_value": None,
        "p_is_bound": False,
        "summary": summary,
        "findings": (),
        "warnings": (*warnings, reason) if reason else warnings,
        "charts": (),
    }


def _not_assessable(sample: Sample, design: Design, ones: Ones, seed: int | None) -> Result:
    """The result where every cut leaves only ones or only zeros."""
    n = len(sample.values)
    if n == 1:
        reason = "There is only one observation. Collect more."
    elif sample.ordered[0] == sample.ordered[-1]:
        reason = "All the values are equal, so their order tells nothing. Is the gauge too coarse?"
    else:
        reason = (
            f"{'Every' if ones.n1 else 'No'} value counts as a one at this threshold. "
            "Choose another threshold, --p0 or --side."
        )
    verdict = _verdict(sample, design, reason)
    if not design.fixed:
        return assemble(Result, verdict)
    (value,) = design.lookup.get(Cell(design.fixed[0].statistic, n, ones.n1)).values
    limit = Limit(limit=None, attained_alpha=0.0, boundary=value, gamma=0.0, source="computed")
    fields = settled(design, design.fixed[0], limit)
    _, fields["n1"], fields["threshold"], fields["comparison"], fields["ties"] = ones
    fields.update(statistic=value, boundary=None, seed=seed)
    verdict["charts"] = (assemble(Evidence, fields),)
    return assemble(ChartResult, fields | verdict)
