"""The correlated chart, as the analyses use it."""

from collections.abc import Sequence
from math import ceil
from typing import TYPE_CHECKING, Any

import numpy as np

from runscan_tables._correlated.statistic import neighbours
from runscan_tables._schema import MIN_CORRELATED_N

from ..._base.arrays import Bits, Floats
from ..._base.sample import Sample
from ..._deciding.correlated import check_alpha, draws_behind, least_p_value, p_values
from ..._deciding.design import Design
from ..._deciding.readings import readings_of
from ..._locating.account import account
from ..._lookup.correlated import correlated_tables
from ..._results.correlated import CorrelatedResult, new_correlated_result
from ..verdict import verdict, why_no_order
from . import Method, Rows

if TYPE_CHECKING:
    from ..._deciding.grid_request import Request


def _assess(sample: Sample, design: Design, seed: int | None) -> CorrelatedResult:
    """The sample must hold a value."""
    check_alpha(design)
    readings = readings_of(sample.values, sample.kept)
    count = len(readings.closed_up)
    reason = why_no_order(sample) or _why_too_few(len(sample.values), count)
    p_value, draws = None, 0
    if not reason:
        p_value, draws = p_values(design, [readings]).item(), draws_behind(design, count)
    signal = p_value is not None and p_value <= design.alpha
    told = account(sample, signal, (), allow_for_memory=True)
    result = verdict(
        sample,
        design.chart,
        design.alpha,
        reason=reason,
        signal=signal,
        p_value=p_value,
        p_is_bound=p_value is not None,
        findings=told.findings,
        phases=told.phases,
        notes=told.notes,
        warnings=told.warnings,
    )
    return new_correlated_result(**vars(result), readings=count, draws=draws)


def _why_too_few(n: int, readings: int) -> str | None:
    if readings >= MIN_CORRELATED_N:
        return None
    need = f"The correlated chart needs {MIN_CORRELATED_N} readings to tell a change from a memory"
    if readings == n:
        return f"{need}, and there are {n}. Collect more."
    return (
        f"{need}, and these {n:,} values repeat only {readings} held ones. "
        f"Collect about {ceil(MIN_CORRELATED_N * n / readings):,} values or more."
    )


def _decide_rows(design: Design, rows: Rows) -> tuple[Floats, Bits, Bits]:
    check_alpha(design)
    assessable = {}
    for row in np.flatnonzero(rows.ordered[:, 0] < rows.ordered[:, -1]).tolist():
        places = None if rows.present is None else np.flatnonzero(rows.present[row])
        readings = readings_of(rows.values[row], places)
        if len(readings.closed_up) >= MIN_CORRELATED_N:
            assessable[row] = readings
    p_value = np.full(len(rows.values), np.nan)
    p_value[list(assessable)] = p_values(design, list(assessable.values()))
    return p_value, p_value <= design.alpha, ~np.isnan(p_value)


def _least_p_value(sample: Sample, design: Design) -> float:
    return least_p_value(design, len(readings_of(sample.values, sample.kept).closed_up))


def _seconds(samples: Sequence[Sample], design: Design) -> float:
    return sum(2e-3 + 1e-6 * len(sample.values) for sample in samples)


def _recipe(grid: "Request") -> Any:
    from runscan_builder._correlated.drawing import DRAWS, CorrelatedRecipe

    lengths = sorted({tabled for n in grid.lengths for tabled in neighbours(n)})
    return CorrelatedRecipe(lengths, grid.description(), DRAWS)


METHOD = Method(_assess, _decide_rows, _seconds, _recipe, correlated_tables, _least_p_value)
