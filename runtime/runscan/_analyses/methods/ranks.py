"""The rank chart, as the analyses use it."""

from collections.abc import Sequence
from math import ceil
from typing import TYPE_CHECKING, Any

from runscan_tables._errors import MAX_SECONDS, TooLargeError
from runscan_tables._ranks.statistic import log_ratio
from runscan_tables._schema import MAX_TABLE_N, MIN_RANK_TABLE_N

from ..._base.arrays import Bits, Floats
from ..._base.sample import Sample
from ..._base.words import probability, ranges
from ..._deciding.design import Design
from ..._deciding.ranks import (
    count_ties,
    decide,
    decide_rows,
    least_p_value,
    untied_seconds,
    usual_seconds,
)
from ..._locating.account import account
from ..._lookup.ranks import rank_tables
from ..._results.ranks import RankResult, new_rank_result
from ..verdict import verdict, why_no_order
from . import Method, Rows

if TYPE_CHECKING:
    from ..._deciding.grid_request import Request


def _assess(sample: Sample, design: Design, seed: int | None) -> RankResult:
    """The sample must hold a value. The draws are seeded from the data."""
    ties = count_ties(sample.ordered)
    reason = why_no_order(sample)
    decision = None if reason else decide(design, sample.values, sample.ordered, ties)
    if decision and decision.least_p_value > design.alpha:
        reason = (
            f"No order of these {len(sample.values)} values could signal at alpha = "
            f"{design.alpha:g}: the smallest possible p-value is "
            f"{probability(decision.least_p_value)}. Collect more observations."
        )
    signal = decision is not None and decision.p_value <= design.alpha
    told = account(sample, signal, ())
    result = verdict(
        sample,
        design.chart,
        design.alpha,
        reason=reason,
        signal=signal,
        p_value=decision.p_value if decision else None,
        p_is_bound=decision is not None and decision.source == "table",
        findings=told.findings,
        phases=told.phases,
        notes=told.notes,
        warnings=told.warnings,
    )
    return new_rank_result(
        **vars(result),
        statistic=log_ratio(decision.statistic) if decision else None,
        source=decision.source if decision else None,
        draws=decision.draws if decision else 0,
        all_orders=decision is not None and decision.all_orders,
        ties=ties,
    )


def _decide_rows(design: Design, rows: Rows) -> tuple[Floats, Bits, Bits]:
    return decide_rows(design, rows.values, rows.ordered)


def _least_p_value(sample: Sample, design: Design) -> float:
    return least_p_value(design, sample.ordered)


def _seconds(samples: Sequence[Sample], design: Design) -> float:
    return sum(usual_seconds(design, sample.ordered) for sample in samples)


def _recipe(grid: "Request") -> Any:
    from runscan_builder._ranks.drawing import DRAWS, RankRecipe

    return RankRecipe(grid.lengths, grid.description(), DRAWS)


def _refuse_slow_study(plan: Design, lengths: list[int], stable: list[bool], reps: int) -> None:
    """Beyond its tables, the rank chart permutes each series. `stable` has an entry a size."""
    costs = {n: sum(untied_seconds(plan, n, is_stable=each) for each in stable) for n in lengths}
    seconds = sum(costs.values())
    if seconds * reps <= MAX_SECONDS:
        return
    most = int(MAX_SECONDS / seconds)
    remedy = f"Give --reps {most} or fewer" if most else "Give fewer values of --n and --size"
    untabled = [n for n, cost in costs.items() if cost]
    # Every table resolves the same alphas, so the shortest tells whether a longer would serve.
    if untabled[-1] <= MAX_TABLE_N and not untied_seconds(plan, MIN_RANK_TABLE_N, is_stable=True):
        remedy += (
            ", or build a table and add --tables extra.h5:\n"
            f"  runscan build extra.h5 --chart ranks --n {ranges(untabled)}"
        )
    else:
        remedy += "."
    raise TooLargeError(
        "the rank chart permutes each series that no table covers, which would take up to "
        f"{ceil(seconds * reps / 60):,} minutes. {remedy}"
    )


METHOD = Method(
    _assess, _decide_rows, _seconds, _recipe, rank_tables, _least_p_value, _refuse_slow_study
)
