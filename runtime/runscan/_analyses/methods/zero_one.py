"""The screen and the single 0/1 charts on one series: cut, look up, read, decide, locate."""

from collections.abc import Iterable, Sequence

import numpy as np

from runscan_tables._errors import TableMissError
from runscan_tables._tail import Cell, Statistic

from ..._base.arrays import Floats
from ..._base.progress import track
from ..._base.sample import Sample
from ..._charts import CHARTS
from ..._charts.chart import Reading, Span
from ..._charts.cut import Ones, facing, marked, place
from ..._deciding.battery import Member
from ..._deciding.design import Design
from ..._deciding.joint import Draws, wins_draw
from ..._deciding.prepared_charts import (
    PreparedChart,
    PreparedCharts,
    cells_of,
    prepare,
    prepared_chart,
)
from ..._locating.account import Account, account
from ..._locating.describe.chart_findings import chart_findings
from ..._lookup.search import SHIPPED_LENGTHS, Lookup
from ..._results import (
    ChartResult,
    Evidence,
    Limit,
    Result,
    Segment,
    fast_constructor,
    merged,
    replace,
)
from ..verdict import verdict, why_no_order
from . import Method
from .zero_one_rows import decide_rows
from .zero_one_table import recipe

_UNTOLD = Account((), (), (), ())
# From here, with its quartiles apart from its median, a series can reach a p-value below 1e-6.
_AMPLE_N = 40
_new_segment = fast_constructor(Segment)


def assess(sample: Sample, design: Design, seed: int | None) -> Result:
    n = len(sample.values)
    faced, ones = _cut_all(sample, design.members(n))
    prepared = prepare(design, n, tuple(each.n1 for each in ones))
    if prepared is None:
        return _without_ones_or_zeros(sample, design, ones[0], seed)

    try:
        readings = _read(prepared, faced, ones, design)
    except TableMissError:
        raise design.miss([chart.distribution._cell for chart in prepared.charts]) from None
    charts = []
    signalling: list[int] = []  # the strongest first
    smallest, strongest = 2.0, 0
    for index, chart in enumerate(prepared.charts):
        evidence = _evidence(sample, chart, ones[chart.member], readings[index])
        if seed is not None:
            evidence = _drawn(evidence, chart.limit, seed)
        charts.append(evidence)
        if (p_value := readings[index].p_value) < smallest:
            smallest, strongest = p_value, index
        if evidence.signal:
            signalling.insert(0 if index == strongest else len(signalling), index)

    phases, findings, notes, warnings = (
        _UNTOLD if design.fixed else account(sample, bool(signalling), charts)
    )
    if design.fixed and signalling:
        findings = chart_findings(sample, charts, readings, signalling)
    result = verdict(
        sample,
        design.chart,
        design.alpha,
        reason=prepared.reason,
        signal=bool(signalling),
        p_value=prepared.joint.p_value(smallest),
        p_is_bound=charts[strongest].p_is_bound,
        findings=findings,
        phases=phases,
        notes=notes,
        warnings=prepared.warnings + warnings,
        charts=tuple(charts),
    )
    return merged(ChartResult, charts[strongest], result) if design.fixed else result


def without_charts(
    sample: Sample, design: Design, *, p_value: float | None = None, reason: str | None = None
) -> Result:
    """The screen's result where nothing signals, less the figures of its charts."""
    phases, _, notes, _ = account(sample, False, ())
    return verdict(
        sample,
        design.chart,
        design.alpha,
        reason=reason,
        p_value=p_value,
        phases=phases,
        notes=notes,
    )


def _cut_all(sample: Sample, members: Sequence[Member]) -> tuple[dict[str, Floats], list[Ones]]:
    """The values as each side faces them, and where each member's cut falls."""
    faced: dict[str, Floats] = {}
    ordered: dict[str, Floats] = {}
    ones = []
    for _, cut in members:
        side = cut.side
        if side not in faced:
            faced[side], ordered[side] = facing(cut, sample.values, sample.ordered, sample.narrow)
        ones.append(place(cut, ordered[side]))
    return faced, ones


def _read(
    prepared: PreparedCharts, faced: dict[str, Floats], ones: Sequence[Ones], design: Design
) -> list[Reading]:
    top, get, charts = design.top, design.lookup.get, prepared.charts
    if design.fixed:
        read = prepared.kinds[0].chart.read
        return [
            read(marked(c.cut, faced[c.cut.side], ones[c.member].least), c.distribution, top, get)
            for c in charts
        ]
    # The screen's many charts share their array operations.
    least = np.array([ones[chart.member].least for chart in prepared.rows])
    values = np.array([faced[side] for side in prepared.sides]).take(prepared.side_of, 0)
    bits = marked(charts[0].cut, values, least[:, None])
    readings: list[Reading] = []
    for index in track(range(len(prepared.kinds)), "charts"):
        chart, rows, distributions = prepared.kinds[index]
        readings += chart.read_rows(bits[rows], distributions, top, get)
    return [readings[row] for row in prepared.row_of]


def _evidence(sample: Sample, prepared: PreparedChart, ones: Ones, reading: Reading) -> Evidence:
    return replace(
        prepared.blank,
        threshold=ones.threshold,
        comparison=ones.comparison,
        ties=ones.ties,
        statistic=reading.value,
        p_value=reading.p_value,
        p_is_bound=reading.p_is_bound,
        signal=reading.value in prepared.signalling,
        location=sample.midway(reading.centre) if reading.centre else None,
        segments=_segments(sample, reading.segments),
        regions=_segments(sample, reading.regions) if reading.regions else (),
    )


def _drawn(evidence: Evidence, limit: Limit, seed: int) -> Evidence:
    """The same under the randomized rule."""
    if evidence.statistic != limit.boundary or not limit.gamma:
        return replace(evidence, seed=seed)
    signal = wins_draw(limit, evidence.statistic, Draws(seed).take(1).item())
    return replace(evidence, seed=seed, decided_by_draw=True, signal=signal)


def _segments(sample: Sample, spans: Sequence[Span]) -> tuple[Segment, ...]:
    segments = []
    for start, stop, count, p, bound in spans:
        if sample.kept is None:  # the screen makes dozens, and its lead over shewhart shows it
            segment = _new_segment(
                start=start + 1, end=stop, count=count, p_value=p, p_is_bound=bound
            )
        else:
            where = sample.stretch(start, stop)
            segment = _new_segment(**where, count=count, p_value=p, p_is_bound=bound)
        segments.append(segment)
    return tuple(segments)


def _without_ones_or_zeros(sample: Sample, design: Design, ones: Ones, seed: int | None) -> Result:
    reason = why_no_order(sample) or (
        f"{'Every' if ones.n1 else 'No'} value counts as a one at this threshold. "
        "Choose another threshold, --p0 or --side."
    )
    if not design.fixed:
        return without_charts(sample, design, reason=reason)
    statistic, cut = design.fixed[0]
    distribution = design.lookup.get(Cell(statistic, len(sample.values), ones.n1))
    (value,) = distribution.values
    limit = Limit(limit=None, attained_alpha=0.0, boundary=value, gamma=0.0, source="computed")
    chart = prepared_chart(design, 0, cut, distribution, limit)
    known = _evidence(sample, chart, ones, Reading(value, 1.0, False))
    evidence = replace(known, p_value=None, boundary=None, seed=seed)
    result = verdict(sample, design.chart, design.alpha, reason=reason, charts=(evidence,))
    return merged(ChartResult, evidence, result)


def _least_p_value(sample: Sample, design: Design) -> float:
    n, ordered = len(sample.values), sample.ordered
    if not design.fixed and n >= _AMPLE_N and ordered[n // 4] < ordered[n // 2] < ordered[-n // 4]:
        return 0.0
    prepared = prepare(design, n, tuple(each.n1 for each in _cut_all(sample, design.members(n))[1]))
    assert prepared is not None
    tails = [chart.distribution._tail.values for chart in prepared.charts]
    return prepared.joint.p_value(min(tail[len(tail) - 1] for tail in tails))


def _seconds(samples: Sequence[Sample], design: Design) -> float:
    tabled = SHIPPED_LENGTHS["charts.h5" if design.fixed else "screen.h5"]
    long = [sample for sample in samples if len(sample.values) > tabled]
    return design.lookup.seconds({cell for sample in long for cell in _cells(sample, design)})


def _cells(sample: Sample, design: Design) -> Iterable[Cell]:
    n = len(sample.values)
    _, ones = _cut_all(sample, design.members(n))
    cells = list(cells_of(design, n, [each.n1 for each in ones]).values())
    companions = [
        cell._replace(statistic=Statistic(name))
        for cell in cells
        for name in CHARTS[cell.statistic.chart].companions
    ]
    if design.lookup.table_only:
        try:
            for cell in cells + companions:
                design.lookup.get(cell)
        except TableMissError:
            raise design.miss(cells) from None
    return cells + companions


METHOD = Method(assess, decide_rows, _seconds, recipe, Lookup.tables, _least_p_value)
