"""Readings that repeat: held by a logger until the next, or resting on a gauge's mark."""

import numpy as np

from ..._base.arrays import Floats, Positions

# These move no row: see test_sensors.py.
_MIN_RUNS = 8
_SHORT_SHARE = 0.1  # of the runs may be shorter than the hold, as gaps and late samples leave them
# These move "With memory": held readings, drift 4.
_MAX_HOLD = 12
_BEAT = 8.0  # the mean move to a fresh reading, over that to a repeat

# These move "Sensor faults": coarse gauge.
_MIN_FLICKERS = 12  # moves between marks
_MAX_MOVING = 0.3  # the share of neighbours that differ
_MAX_VISIT = 3  # values: marks that are usually kept for longer are phases
_LONG_VISIT = 6  # in usual visits: a longer one may be a phase, and counts as no longer
_CLUSTERING = 3.0  # visits come in bursts, while the process lies near the edge of a mark


def run_bounds(values: Floats) -> Positions:
    """Where each run of equal values starts, and the length of the series."""
    return np.flatnonzero(np.concatenate(([True], values[1:] != values[:-1], [True])))


def fresh_readings(values: Floats) -> Positions | None:
    """The position of each reading's first sample, or None if readings are not held.

    A coarse gauge repeats itself too, but its commonest run is a single value.
    """
    bounds = run_bounds(values)
    if not _MIN_RUNS < len(bounds) <= len(values) // 2 + 2:
        return _fresh_by_rhythm(values)
    lengths = np.diff(bounds)
    hold = int(np.sort(lengths)[int(_SHORT_SHARE * len(lengths))])
    if hold < 2:
        return None
    counts = np.maximum(lengths // hold, 1)
    within = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    return np.asarray(np.repeat(bounds[:-1], counts) + hold * within)


def _fresh_by_rhythm(values: Floats) -> Positions | None:
    """The same where a jitter or a correction blurs the repeats, but the moves keep their beat."""
    differences = np.diff(values)
    sizes = np.abs(differences - np.median(differences))
    for hold in range(2, min(_MAX_HOLD, len(sizes) // _MIN_RUNS) + 1):
        beats = sizes[: len(sizes) // hold * hold].reshape(-1, hold)
        means = beats.mean(axis=0)
        beat = int(means.argmax())
        # The median keeps one large move from passing for a beat.
        if (
            _BEAT * np.sort(means)[-2] < means[beat]
            and np.median(beats[:, beat]) > means[beat] / _BEAT
        ):
            return np.append(0, np.arange(beat + 1, len(values), hold))
    return None


def flicker_variance(x: Floats, step: float) -> float:
    """For a gauge that mostly rests on a mark, what its visits to others add to a sum, per value.

    Segments can take up the longer visits, and leave residuals that show too little of this.
    """
    moved = np.flatnonzero(np.abs(x[1:] - x[:-1]) > step / 2) if step else ()
    if not _MIN_FLICKERS <= len(moved) <= _MAX_MOVING * len(x):
        return 0.0
    lengths = np.diff(moved)
    visits = lengths[1:-1][lengths[1:-1] <= np.minimum(lengths[:-2], lengths[2:])]
    if not len(visits) or (usual := float(np.median(visits))) > _MAX_VISIT:
        return 0.0
    visits = np.minimum(visits, _LONG_VISIT * usual)
    return step**2 * max(_CLUSTERING * float(visits.dot(visits - 1)) / len(x), 1 / 12)
