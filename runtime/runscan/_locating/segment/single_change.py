"""The best account by one change, for a signal too faint to pay for any cut."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats
from ..._base.sample import median_of_sorted
from ..estimate.autocorrelation import lag_one
from ..estimate.normal_scores import scores
from .partition import Pieces

_SHORTEST = 3
_GRID = 200  # a longer series is searched at this many places

# Handicaps in z squared, for the freedom that each account has.
_STRETCH = 6.0
_DRIFT = 1.0
_DOUBT = 4.0  # a kind of change whose charts were silent
_OUTDONE = 6.0  # a change of level, where one of spread has been found
_WANDERING = 3.0  # a head start instead
_SHORTEST_WANDER = 20


class Single(NamedTuple):
    """One change of level or of spread, with its z squared less its handicaps."""

    strength: float
    pieces: Pieces
    of_spread: bool = False


def best_single(
    values: Floats, calm: Floats, times: Floats, sides: Collection[str], spread_found: bool
) -> Single | None:
    """A step, an excursion or a drift in level, a change of spread, or mere wandering.

    `calm` is the values without lone outliers, which are no change of spread.
    `sides` are those of the charts that signalled, if any are known. If a change of spread has been
    found already, only a change of level that clearly outdoes it is returned.
    """
    n = len(values)
    level, sizes = (
        _standard(scores(values)),
        _standard(scores(np.abs(calm - median_of_sorted(np.sort(calm))))),
    )
    level_doubt = _DOUBT if set(sides) == {"spread"} else 0.0
    if spread_found:
        level_doubt += _OUTDONE
    spread_doubt = _DOUBT if sides and "spread" not in sides else 0.0
    offsets = times - times.mean()
    drift = float(level.dot(offsets)) ** 2 / float(offsets.dot(offsets))
    wandering = n * max(lag_one(level), 0.0) ** 2 + _WANDERING
    accounts = [
        Single(wandering if n >= _SHORTEST_WANDER else 0.0, Pieces([0, n], [False])),
        Single(drift - _DRIFT - level_doubt, Pieces([0, n], [True])),
        *(Single(z2 - level_doubt, pieces) for z2, pieces in _contrasts(level)),
        *(Single(z2 - spread_doubt, pieces, True) for z2, pieces in _contrasts(sizes)),
    ]
    best = max(accounts, key=lambda account: account.strength)
    return None if spread_found and (best.of_spread or best.pieces.is_blank) else best


def _standard(scored: Floats) -> Floats:
    return scored / max(float(scored.std()), 1e-6)


def _contrasts(scored: Floats) -> list[tuple[float, Pieces]]:
    """The best step and the best excursion."""
    n = len(scored)
    cuts = np.arange(_SHORTEST, n - _SHORTEST + 1, -(-n // _GRID))
    if not len(cuts):
        return []
    sums = np.cumsum(scored)[cuts - 1]
    steps = sums**2 * n / (cuts * (n - cuts))
    lengths = np.subtract.outer(cuts, cuts)
    sizes = np.where(lengths >= _SHORTEST, lengths * (n - lengths) / n, np.inf)
    stretches = np.subtract.outer(sums, sums) ** 2 / sizes
    stop, start = cuts[list(divmod(int(stretches.argmax()), len(cuts)))].tolist()
    return [
        (float(steps.max()), Pieces([0, cuts.item(int(steps.argmax())), n], [False] * 2)),
        (float(stretches.max()) - _STRETCH, Pieces([0, start, stop, n], [False] * 3)),
    ]
