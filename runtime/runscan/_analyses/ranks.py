"""One series through the rank chart."""

from numpy.typing import ArrayLike

from runscan_tables._errors import ArgumentError
from runscan_tables._ranks.statistic import log_ratio

from .._base.arguments import Interval
from .._base.sample import Sample, sample_of
from .._base.series import Series
from .._base.words import probability
from .._deciding.design import Design, design
from .._deciding.ranks import count_ties, decide
from .._locating.account import account
from .._locating.spec import spec_of
from .._lookup.search import Tables
from .._results.ranks import RankResult, new_rank_result
from .assess import with_spec
from .verdict import NO_VALUES, verdict, why_no_order


def rank_chart(
    y: ArrayLike | Series,
    *,
    alpha: float = 0.05,
    spec: Interval | None = None,
    tables: Tables = None,
    table_only: bool = False,
) -> RankResult:
    """Look for a change of level or spread at every threshold and in every window at once.

    It depends on the ranks alone, and is more sensitive than `screen`. Its p-value is not exact:
    it is an upper bound from a table, or with ties and beyond the table comes from permutations.

    Parameters
    ----------
    y
        The measurements in time order. NaN is a missing value.
    alpha
        At most this share of stable series signals, whatever their distribution.
    spec, tables
        As for `runs_chart`.
    table_only
        Refuse a series that no table covers, rather than permute it.

    Returns
    -------
    RankResult
        The verdict, what changed and when, and how the p-value was obtained.

    Examples
    --------
    >>> found = rank_chart([1, 3, 2, 4] * 5 + [7, 9, 8, 6] * 5)
    >>> found.signal, found.p_value, found.source, found.draws
    (True, 0.001, 'permutations', 999)
    >>> print(found.findings[0])
    Higher in observations 21–40: median 7.5 against 2.5 before.
    """
    plan = design("ranks", alpha=alpha, tables=tables, table_only=table_only)
    limits = None if spec is None else spec_of(spec)
    sample = sample_of(y)
    if not len(sample.values):
        raise ArgumentError(NO_VALUES)
    return with_spec(assess_ranks(sample, plan), sample, limits)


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
