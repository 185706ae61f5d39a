"""Counting the single values outside a specification. It never moves a verdict."""

from collections.abc import Sequence
from functools import lru_cache
from math import inf, log, log1p
from typing import NamedTuple

import numpy as np

from runscan_tables._errors import ArgumentError

from .._base.arguments import Interval, interval
from .._base.arrays import Floats, Integers
from .._base.sample import Sample
from .._results import Stretch
from .._results.spec import SpecCount

_CONFIDENCE = 0.95


class Spec(NamedTuple):
    """An open end is infinite."""

    low: float
    high: float


def spec_of(given: Interval) -> Spec:
    low, high = interval("--spec", given, "73.95:74.05 or :1.6")
    if low == -inf and high == inf:
        raise ArgumentError("--spec needs at least one limit, as in 73.95:74.05 or :1.6.")
    return Spec(low, high)


def single_values(sample: Sample) -> tuple[Floats, Integers]:
    """The measurements behind the charted values, and the entry of the input that holds each."""
    series = sample.series
    if series is None or series.singles is None or series.owners is None:
        entries = np.arange(len(sample.values)) if sample.kept is None else sample.kept
        return sample.values, entries
    wanted = ~series.excluded[series.owners]
    return series.singles[wanted], series.owners[wanted]


def count_outside(
    sample: Sample, spec: Spec, phases: Sequence[Stretch] = (), *, stable: bool = False
) -> SpecCount:
    """`stable` says that the series has shown no signal, and asks for the bound."""
    values, entries = single_values(sample)
    low, high = spec
    if sample.narrow is not None:  # a float32 0.7 is meant to equal the limit 0.7
        with np.errstate(over="ignore"):
            low, high = np.array(spec).astype(sample.narrow).tolist()
    below, above = values < low, values > high
    undecided = np.zeros(len(values), bool)
    least, most = sample.series.detection_limits if sample.series else (None, None)
    if least is not None and (-inf < low < least or high < least):
        undecided |= values < least
    if most is not None and (most < high < inf or low > most):
        undecided |= values > most
    below, above = below & ~undecided, above & ~undecided
    outside = below | above

    starts = np.array([phase.slice.start for phase in phases[1:]], int)
    phase_of = starts.searchsorted(entries, "right")
    count, doubtful = int(outside.sum()), int(undecided.sum())
    holders = np.flatnonzero(np.bincount(entries[outside]))
    numbers = holders + 1 if sample.series is None else sample.series.numbers[holders]
    return SpecCount(
        low=None if low == -inf else spec.low,
        high=None if high == inf else spec.high,
        n=len(values),
        below=int(below.sum()),
        above=int(above.sum()),
        outside=count,
        undecided=doubtful,
        n_by_phase=_totals(phase_of, len(phases)),
        outside_by_phase=_totals(phase_of[outside], len(phases)),
        upper_bound=upper_bound(count + doubtful, len(values)) if stable else None,
        outside_at=tuple(numbers.tolist()),
    )


@lru_cache(maxsize=256)  # the series of a line ask for the same few in each round
def upper_bound(count: int, n: int) -> float:
    """Clopper and Pearson's bound: the share at which `count` or fewer of n has the chance 5%."""
    if count >= n:
        return 1.0
    k = np.arange(count + 1)
    log_choose = np.concatenate([[0.0], np.log((n - k[:-1]) / k[1:]).cumsum()])
    low, high = count / n, 1.0
    while high - low > 1e-13 * high:
        share = (low + high) / 2
        chance = np.exp(log_choose + k * log(share) + (n - k) * log1p(-share)).sum()
        low, high = (share, high) if chance > 1 - _CONFIDENCE else (low, share)
    return high


def _totals(phase_of: Integers, phases: int) -> tuple[int, ...]:
    return tuple(np.bincount(phase_of, minlength=phases)[:phases].tolist())
