"""One series through one design: dichotomize, read, look up, decide, locate."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from runscan_tables._errors import ArgumentError, TableMissError
from runscan_tables._tail import Cell

from ._battery import Member
from ._charts import CHARTS, misfit
from ._charts.chart import Reading, Span
from ._decide import draws, joint_limits, joint_p
from ._design import Design
from ._dichotomize import Ones, dichotomize, facing
from ._distribution import Distribution, Limit
from ._findings import chart_findings, screen_findings
from ._progress import track
from ._results import ChartResult, Evidence, Finding, Result, Segment, Summary, assemble
from ._sample import Floats, Sample, median_of_sorted, sample_of
from ._series import Series


class _Run(NamedTuple):
    """A member that has both ones and zeros to work on."""

    member: Member
    ones: Ones
    cell: Cell


def assess(y: ArrayLike | Series, design: Design, *, one_of_many: bool = False) -> Result:
    """Among many series, one that is too short is not assessable; alone, it is an error."""
    sample = sample_of(y)
    n = len(sample.values)
    problem = misfit(design.fixed[0].statistic, n) if design.fixed else None
    if not n:
        problem = "there are no values to assess: the input is empty, missing or excluded."
    if problem:
        if not one_of_many:
            raise ArgumentError(problem)
        return assemble(Result, _verdict(sample, design, reason=problem[0].upper() + problem[1:]))

    runs, unusable = _cut(sample, design.members(n))
    if not runs:
        return _not_assessable(sample, design, unusable[0])

    get = design.lookup.get
    distributions, readings = [], []
    try:
        for index in track(range(len(runs)), "charts"):
            _, ones, cell = runs[index]
            distributions.append(get(cell))
            readings.append(CHARTS[cell.statistic.chart].read(ones.bits, cell, design.top, get))
    except TableMissError:
        raise design.miss([run.cell for run in runs]) from None
    limits = joint_limits(tuple(distributions), design.alpha, design.rule)

    charts = []
    strongest = None
    for run, reading, distribution, limit in zip(
        runs, readings, distributions, limits, strict=True
    ):
        figures = _figures(sample, design, run, reading, distribution, limit)
        charts.append(assemble(Evidence, figures))
        if strongest is None or figures["p_value"] < strongest["p_value"]:
            strongest = figures
    assert strongest is not None

    findings: Sequence[Finding] = ()
    warnings = _level_warnings(design, limits)
    signal = any(chart.signal for chart in charts)
    if signal and design.fixed:
        findings = chart_findings(sample, charts, [run.ones.bits for run in runs], readings)
    elif signal:
        findings, warnings = screen_findings(sample, charts)

    verdict = _verdict(sample, design, warnings, _why_no_signal(sample, design, limits))
    verdict["p_value"] = joint_p(distributions, strongest["p_value"], design.alpha)
    verdict["p_is_bound"] = strongest["p_is_bound"]
    verdict["charts"] = tuple(charts)
    if signal:
        verdict.update(status="signal", signal=True, findings=tuple(findings))
    return assemble(ChartResult, strongest | verdict) if design.fixed else assemble(Result, verdict)


def _cut(sample: Sample, members: Sequence[Member]) -> tuple[list[_Run], list[_Run]]:
    """The members that can be assessed, and the others.

    Ties can make two members the same chart, which then counts once. Which ones they are
    does not depend on the order of the values, so the level holds.
    """
    n = len(sample.values)
    faced: dict[str, tuple[Floats, Floats]] = {}
    runs: dict[tuple[str, Cell], _Run] = {}
    unusable = []
    for member in members:
        statistic, cut = member
        if cut.side not in faced:
            faced[cut.side] = facing(cut.side, sample.values, sample.ordered)
        ones = dichotomize(cut, *faced[cut.side])
        run = _Run(member, ones, Cell(statistic, n, ones.n1))
        if 0 < ones.n1 < n:
            runs.setdefault((cut.side, run.cell), run)
        else:
            unusable.append(run)
    return list(runs.values()), unusable


def _figures(
    sample: Sample,
    design: Design,
    run: _Run,
    reading: Reading,
    distribution: Distribution,
    limit: Limit,
) -> dict[str, Any]:
    """The fields of the chart's Evidence."""
    ((chart, window, words), (side, p0, _, zone)), (_, n1, threshold, comparison, ties), _ = run
    value, segments, regions, centre = reading
    tail = distribution._tail
    p_value, p_is_bound = tail.at(value)
    signal = limit.limit is not None and (value - limit.limit) * tail.direction >= 0
    by_draw = design.rule == "randomized" and value == limit.boundary and limit.gamma > 0
    if by_draw:
        signal = draws(design.seed).random() < limit.gamma
    return {
        "chart": chart,
        "side": side,
        "window": window or None,
        "pattern": words or None,
        "p0": p0,
        "zone": zone and tuple(end if math.isfinite(end) else None for end in zone),
        "threshold": threshold,
        "comparison": comparison,
        "n1": n1,
        "ties": ties,
        "statistic": value,
        "p_value": p_value,
        "p_is_bound": p_is_bound,
        "rule": design.rule,
        "limit": limit.limit,
        "attained_alpha": limit.attained_alpha,
        "boundary": limit.boundary,
        "gamma": limit.gamma,
        "seed": design.seed,
        "decided_by_draw": by_draw,
        "signal": signal,
        "source": distribution.source,
        "location": centre and (sample.number(centre[0]) + sample.number(centre[1])) / 2,
        "segments": _segments(sample, segments),
        "regions": _segments(sample, regions) if regions else (),
    }


def _segments(sample: Sample, spans: Sequence[Span]) -> tuple[Segment, ...]:
    segments = []
    for start, stop, count, p_value, p_is_bound in spans:
        fields = sample.stretch(start, stop)
        fields["count"], fields["p_value"], fields["p_is_bound"] = count, p_value, p_is_bound
        segments.append(assemble(Segment, fields))
    return tuple(segments)


def _verdict(
    sample: Sample, design: Design, warnings: Sequence[str] = (), reason: str | None = None
) -> dict[str, Any]:
    """The fields of a Result without a signal. A `reason` makes it not assessable."""
    values, ordered, _, series, missing, excluded = sample
    summary = None
    if len(values):
        figures = {
            "mean": float(values.sum()) / len(values),
            "median": median_of_sorted(ordered),
            "min": ordered.item(0),
            "max": ordered.item(-1),
        }
        summary = assemble(Summary, figures)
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
        "warnings": (
            *(series.warnings if series else ()),
            *warnings,
            *([reason] if reason else ()),
        ),
        "charts": (),
    }


def _not_assessable(sample: Sample, design: Design, run: _Run) -> Result:
    """The result where every cut leaves only ones or only zeros."""
    if len(sample.values) == 1:
        reason = "There is only one observation. Collect more."
    elif sample.ordered[0] == sample.ordered[-1]:
        reason = "All the values are equal, so their order tells nothing. Is the gauge too coarse?"
    else:
        reason = (
            f"{'Every' if run.ones.n1 else 'No'} value counts as a one at this threshold. "
            "Choose another threshold, --p0 or --side."
        )
    verdict = _verdict(sample, design, reason=reason)
    if not design.fixed:
        return assemble(Result, verdict)
    distribution = design.lookup.get(run.cell)
    limit = Limit(limit=None, attained_alpha=0.0, boundary=0, gamma=0.0, source="computed")
    figures = _figures(sample, design, run, Reading(distribution.values[0]), distribution, limit)
    figures.update(p_value=None, boundary=None)
    verdict["charts"] = (assemble(Evidence, figures),)
    return assemble(ChartResult, figures | verdict)


def _why_no_signal(sample: Sample, design: Design, limits: Sequence[Limit]) -> str | None:
    if design.rule == "randomized":
        return None
    for limit in limits:
        if limit.limit is not None:
            return None
    remedy = ", or choose another window or threshold" if design.fixed else ""
    return (
        f"No order of these {len(sample.values)} values could signal at alpha = {design.alpha:g}. "
        f"Collect more observations or finer readings{remedy}."
    )


def _level_warnings(design: Design, limits: Sequence[Limit]) -> list[str]:
    if design.rule == "nearest":
        attained = sum(limit.attained_alpha for limit in limits)
        if attained > design.alpha * (1 + 1e-12):
            return [
                f"The nearest rule lets false alarms reach {attained:.3g} here, "
                f"above alpha = {design.alpha:g}."
            ]
    elif design.rule == "randomized" and all(limit.limit is None for limit in limits):
        return [f"No outcome could signal outright at alpha = {design.alpha:g}: only the draw can."]
    return []
