"""One series through the rank chart."""

from runscan_tables._ranks.statistic import log_ratio

from .._base.sample import Sample
from .._base.words import probability
from .._deciding.design import Design
from .._deciding.ranks import count_ties, decide
from .._locating.account import account
from .._results.ranks import RankResult, new_rank_result
from .verdict import verdict, why_no_order


def assess_ranks(sample: Sample, design: Design) -> RankResult:
    """The sample must hold a value."""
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
