"""By how much the values before an alarm differ from the baseline, in figures and in words."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean, median
from typing import NamedTuple

import numpy as np

from .._base.rounding import round_to_scale
from .._base.words import Naming, Where, measurement, pair, place


class Level(NamedTuple):
    """Of some values: their median, and how far it and they lie from the baseline's median."""

    median: float
    shift: float
    spread: float


def level_of(values: Sequence[float], centre: float) -> Level:
    middle = median(values)
    derived = np.array([middle - centre, median(abs(value - centre) for value in values)])
    return Level(middle, *round_to_scale(derived, max(abs(centre), *np.abs(derived))).tolist())


def alarm_sentence(
    kind: str,
    where: Where,
    new: Sequence[float],
    old: Sequence[float],
    naming: Naming,
    *,
    has_memory: bool = False,
) -> str:
    """Coarse data can move while its median stays, so the mean is the second choice."""
    word, stretch = kind.capitalize(), place(where, naming)
    as_measured = new, old
    if kind == "wider":
        centre = median(old)
        new, old = ([abs(value - centre) for value in values] for values in (new, old))
    for name, average in (("median", median), ("mean", fmean)):
        now, before = average(new), average(old)
        if now == before or (now < before) != (kind == "lower"):
            continue
        if kind == "wider":
            by = f" by a factor of {measurement(now / before, now / before - 1)}" if before else ""
            what, shown = f"{name} distance from the baseline's median", pair(now, before)
        else:
            what, shown = name, pair(now, before, naming if name == "median" else None)
            is_known = shown == pair(now, before)  # a non-detect's distance is not
            by = f" by {measurement(abs(now - before), now - before)}" if is_known else ""
        return f"{word}{by} {stretch}: {what} {shown[0]} against {shown[1]} in the baseline."
    if has_memory:
        return _against_the_forecast(kind, stretch, *as_measured, naming)
    return (
        f"{word} {stretch}, but in rank alone, as where draws break many ties: the values "
        f"themselves are no {kind}, so this may well be a false alarm."
    )


def _against_the_forecast(
    kind: str, stretch: str, new: Sequence[float], old: Sequence[float], naming: Naming
) -> str:
    """With a memory, values can move unusually while they lie where the baseline's did."""
    if kind == "wider":
        steps = [[abs(b - a) for a, b in pairwise(values)] or [0.0] for values in (new, old)]
        now, before = pair(fmean(steps[0]), fmean(steps[1]))
        return (
            f"Less predictable {stretch}: mean step from one value to the next {now} against "
            f"{before} in the baseline."
        )
    now, before = pair(median(new), median(old), naming)
    return (
        f"{kind.capitalize()} {stretch} than the values before them foretold, though not than the "
        f"baseline: median {now} against {before} there."
    )
