"""Series with known steps, excursions, changes of spread and tool wear, in six kinds of noise."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

import runscan

from ..markdown import table
from ..screen.section import ALPHA, Section
from ..study.model import Floats

TARGET, TARGET_OF_EACH = 0.80, 0.65
NEAR = 5  # observations between a change and where it is found
_SEED = 20261221  # the search's constants were chosen on the seed 1
_NOISES = ("normal", "exponential", "t(3)", "outliers", "gauge", "correlated")
_STORIES = ("steps", "steps", "excursion", "spread", "wear")


class Case(NamedTuple):
    """`cuts` holds the index of the first value after each change."""

    noise: str
    story: str
    values: Floats
    cuts: list[int]


def cases(seed: int, count: int) -> Iterator[Case]:
    rng = np.random.default_rng(seed)
    for index in range(count):
        noise, story = _NOISES[index % 6], _STORIES[index // 6 % 5]
        y = _noise(noise, rng, int(rng.choice([60, 100, 200, 400])))
        cuts = _change(story, rng, y)
        yield Case(noise, story, y.round() if noise == "gauge" else y, cuts)


def _noise(kind: str, rng: np.random.Generator, n: int) -> Floats:
    if kind == "exponential":
        return rng.exponential(size=n) - 1
    if kind == "t(3)":
        return np.asarray(rng.standard_t(3, n) / 3**0.5)
    z = rng.normal(size=n)
    if kind == "outliers":
        z += (rng.random(n) < 0.02) * rng.normal(0, 10, n)
    if kind == "correlated":
        for at in range(1, n):
            z[at] = 0.5 * z[at - 1] + 0.75**0.5 * z[at]
        z *= 0.7
    return z


def _change(story: str, rng: np.random.Generator, y: Floats) -> list[int]:
    """Changes `y` in place, and returns the cuts."""
    n, at = len(y), np.arange(len(y))
    if story == "excursion":
        length = int(rng.integers(6, n // 5))
        start = int(rng.integers(8, n - length - 7))
        y[start : start + length] += rng.choice([-1, 1]) * rng.uniform(2, 4)
        return [start, start + length]
    if story == "spread":
        start = int(n * rng.uniform(0.3, 0.7))
        y[start:] *= rng.choice([3.5, 1 / 3.5])
        return [start]
    count, ends = rng.integers(1, 2 + min(n // 50, 4)), np.array([0, 0])
    while np.diff(ends).min() < 12:
        ends = np.r_[0, np.sort(rng.integers(12, n - 11, count)), n]
    phase = np.searchsorted(ends[1:-1], at, "right")
    if story == "steps":
        steps = rng.choice([-1, 1], count) * rng.choice([1.5, 2, 3, 6], count)
        y += np.r_[0, np.cumsum(steps)][phase]
    else:  # a tool wears, and is changed at each cut
        y += rng.choice([-1, 1]) * rng.uniform(4, 7) * (at - ends[phase]) / np.diff(ends)[phase]
    return [int(cut) for cut in ends[1:-1]]


def measure(count: int) -> Section:
    outcomes: dict[tuple[str, str], list[bool]] = defaultdict(list)
    for case in cases(_SEED, count):
        result = runscan.screen(case.values, alpha=ALPHA)
        if result.signal:
            found = [phase.start - 1 for phase in result.phases[1:]]
            is_right = len(found) == len(case.cuts) and np.allclose(found, case.cuts, 0, NEAR)
            for story in (case.story, "all"):
                for noise in (case.noise, "all"):
                    outcomes[story, noise].append(is_right)
    shares = {key: float(np.mean(right)) for key, right in outcomes.items()}
    stories, noises = [*dict.fromkeys(_STORIES), "all"], [*_NOISES, "all"]
    rows = [[story, *(f"{shares[story, noise]:.2f}" for noise in noises)] for story in stories]
    misses = [
        f"{story}, {noise}: {share:.3f} of the signals are told rightly"
        for (story, noise), share in shares.items()
        if share < (TARGET if story == noise else TARGET_OF_EACH)
    ]
    title = f"Told rightly, of the {len(outcomes['all', 'all']):,} signals among {count:,} series"
    return Section(table(title, ["story", *noises], rows), misses)
