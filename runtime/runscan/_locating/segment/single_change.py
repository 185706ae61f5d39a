"""The best account by one change, for a signal too faint to pay for any cut."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats
from ..._base.sample import median_of_sorted
from ..estimate.autocorrelation import lag1_correlation
from ..estimate.normal_scores import normal_scores
from .partition import Partition

# Penalties are in z squared, for the freedom that each account has.
# These move "Single changes": +1.5 sd on 41–55.
_EXCURSION_PENALTY = 6.0
_SILENT_CHART_PENALTY = 4.0  # a kind of change whose charts were silent
_RIVAL_PENALTY = 6.0  # a change of level, where one of spread has been found
# These move "Autocorrelation": 0.3.
_WANDERING_BONUS = 3.0
_MIN_LENGTH = 3

# These move no row: see test_single_change.py.
_DRIFT_PENALTY = 1.0
_MIN_WANDERING_LENGTH = 20
_MAX_CUTS = 200  # a longer series is searched at this many places


class SingleChange(NamedTuple):
    """One change of level or of spread, with its z squared less its penalties."""

    strength: float
    partition: Partition
    of_spread: bool = False


def best_single_change(
    values: Floats, winsorized: Floats, times: Floats, sides: Collection[str], spread_found: bool
) -> SingleChange | None:
    """A step, an excursion or a drift in level, a change of spread, or mere wandering.

    `winsorized` is the values without lone outliers, which are no change of spread.
    `sides` are those of the charts that signalled, if any are known. If a change of spread has been
    found already, only a change of level that clearly outdoes it is returned.
    """
    n = len(values)
    distances = np.abs(winsorized - median_of_sorted(np.sort(winsorized)))
    level, sizes = _standard(normal_scores(values)), _standard(normal_scores(distances))
    level_penalty = _SILENT_CHART_PENALTY if set(sides) == {"spread"} else 0.0
    if spread_found:
        level_penalty += _RIVAL_PENALTY
    spread_penalty = _SILENT_CHART_PENALTY if sides and "spread" not in sides else 0.0
    offsets = times - times.mean()
    drift = float(level.dot(offsets)) ** 2 / float(offsets.dot(offsets))
    wandering = n * max(lag1_correlation(level), 0.0) ** 2 + _WANDERING_BONUS
    accounts = [
        SingleChange(wandering if n >= _MIN_WANDERING_LENGTH else 0.0, Partition([0, n], [False])),
        SingleChange(drift - _DRIFT_PENALTY - level_penalty, Partition([0, n], [True])),
        *(SingleChange(z2 - level_penalty, partition) for z2, partition in _contrasts(level)),
        *(
            SingleChange(z2 - spread_penalty, partition, True)
            for z2, partition in _contrasts(sizes)
        ),
    ]
    best = max(accounts, key=lambda account: account.strength)
    return None if spread_found and (best.of_spread or best.partition.is_unchanged) else best


def _standard(scored: Floats) -> Floats:
    return scored / max(float(scored.std()), 1e-6)


def _contrasts(scored: Floats) -> list[tuple[float, Partition]]:
    """The best step and the best excursion."""
    n = len(scored)
    cuts = np.arange(_MIN_LENGTH, n - _MIN_LENGTH + 1, -(-n // _MAX_CUTS))
    if not len(cuts):
        return []
    sums = np.cumsum(scored)[cuts - 1]
    steps = sums**2 * n / (cuts * (n - cuts))
    lengths = np.subtract.outer(cuts, cuts)
    sizes = np.where(lengths >= _MIN_LENGTH, lengths * (n - lengths) / n, np.inf)
    excursions = np.subtract.outer(sums, sums) ** 2 / sizes
    stop, start = cuts[list(divmod(int(excursions.argmax()), len(cuts)))].tolist()
    return [
        (float(steps.max()), Partition([0, cuts.item(int(steps.argmax())), n], [False] * 2)),
        (float(excursions.max()) - _EXCURSION_PENALTY, Partition([0, start, stop, n], [False] * 3)),
    ]
