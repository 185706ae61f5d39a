"""The chance of detecting a change, estimated on synthetic series. No decision rests on it."""

from collections.abc import Callable, Iterable, Iterator
from itertools import product
from math import sqrt

import numpy as np

from runscan_tables._errors import ArgumentError

from .._base import arguments
from .._base.arguments import Numbers
from .._base.arrays import Floats
from .._base.progress import track
from .._deciding.design import Settings, design
from .._deciding.grid_request import Shares
from .._lookup.search import Tables, table_paths
from .._results.power import PowerRow, PowerStudy
from .batch import batch
from .methods import method_of

CHANGES = ("step", "excursion", "drift", "spread")

Noise = Callable[[np.random.Generator, tuple[int, int]], Floats]

# Each has the mean 0 and the standard deviation 1.
NOISES: dict[str, Noise] = {
    "normal": lambda rng, shape: rng.standard_normal(shape),
    "exponential": lambda rng, shape: rng.standard_exponential(shape) - 1,
    "t3": lambda rng, shape: rng.standard_t(3, shape) / sqrt(3),
}

_VALUES_AT_ONCE = 2**19


def power(
    chart: str = "screen",
    *,
    n: Numbers,
    change: str = "step",
    size: Shares | None = None,
    after: float | None = None,
    length: float | None = None,
    noise: str = "normal",
    window: Numbers | None = None,
    p0: Shares | None = None,
    pattern: str | Iterable[str] | None = None,
    side: str | None = None,
    alpha: float = 0.05,
    rule: str = "conservative",
    reps: int = 10_000,
    seed: int = 0,
    tables: Tables = None,
    table_only: bool = False,
) -> PowerStudy:
    """Estimate how often the screen or a chart signals on a described change.

    Parameters
    ----------
    chart
        "screen", "ranks", "correlated", or the name of one 0/1 chart.
    n, size, window, p0
        One value or several. Designs at the same n see the same noise, so their differences
        are more precise than their standard errors suggest.
    change
        "step", "excursion" (a step that ends), "drift" (rising steadily, to `size` at the last
        observation) or "spread" (the noise is multiplied by `size`).
    size
        In standard deviations, 1 by default; for "spread" a factor, 2 by default.
    after
        The observations before the change: a number, or below 1 a share of n. By default half.
    length
        The observations in an excursion, given in the same way. By default 0.15 of n.
    noise
        "normal", "exponential" or "t3", each scaled to the standard deviation 1.
    reps, seed
        How many series make a row, and their seed.
    pattern, side, alpha, rule, tables, table_only
        As for the chart.

    Returns
    -------
    PowerStudy
        A row for each combination, with the share of the series that signalled.

    Examples
    --------
    >>> study = power(n=[40, 100], size=1.5, reps=1000)
    >>> [round(row.power, 1) for row in study.rows]
    [0.8, 1.0]
    """
    lengths = arguments.whole_numbers("n", n, 2, arguments.MAX_N)
    sizes = _sizes(arguments.one_of("change", change, CHANGES), size)
    draw = NOISES[arguments.one_of("noise", noise, NOISES)]
    reps, seed = arguments.whole("reps", reps, 1), arguments.whole("seed", seed, 0)
    stretches = {each: _stretch(each, change, after, length) for each in lengths}

    windows = [None] if window is None else arguments.whole_numbers("window", window, 1, lengths[0])
    shares = [None] if p0 is None else arguments.shares("p0", p0, 0.2)
    words = None if pattern is None else arguments.words(pattern)
    paths = table_paths(tables)
    designs = [
        Settings(
            window=width, p0=share, pattern=",".join(words) if words else None, side=side,
            alpha=alpha, rule=rule, tables=paths, table_only=table_only,
        )
        for width, share in product(windows, shares)
    ]  # fmt: skip
    plans = [design(chart, **options) for options in designs]
    if refuse_if_slow := method_of(chart).refuse_slow_study:
        unchanged = 1 if change == "spread" else 0
        refuse_if_slow(plans[0], lengths, [amount == unchanged for amount in sizes], reps)

    signals = {each: np.zeros((len(sizes), len(designs)), int) for each in lengths}
    for each, stable, draws in _stable_series(draw, lengths, reps, seed):
        for i, amount in enumerate(sizes):
            series = _changed(stable, change, amount, *stretches[each])
            for j, options in enumerate(designs):
                decided = batch(series, chart=chart, seed=draws, **options)
                signals[each][i, j] += decided.signal.sum()

    rows = []
    for each, (i, amount), (j, plan) in product(lengths, enumerate(sizes), enumerate(plans)):
        share = signals[each].item(i, j) / reps
        rows.append(
            PowerRow(
                n=each,
                window=designs[j]["window"],
                p0=plan.fixed[0].cut.p0 if plan.fixed else None,
                size=amount,
                start=stretches[each][0] + 1,
                end=stretches[each][1],
                power=share,
                standard_error=sqrt(share * (1 - share) / reps),
            )
        )
    return PowerStudy(
        chart=chart,
        side=(side or "upper") if plans[0].fixed else None,
        pattern=words,
        alpha=plans[0].alpha,
        rule=rule,
        change=change,
        noise=noise,
        reps=reps,
        seed=seed,
        rows=tuple(rows),
    )


def _stable_series(
    draw: Noise, lengths: list[int], reps: int, seed: int
) -> Iterator[tuple[int, Floats, int]]:
    """Piece by piece: a length, rows of noise, and a seed for the randomized rule."""
    pieces = [(n, first) for n in lengths for first in range(0, reps, _VALUES_AT_ONCE // n)]
    for piece in track(range(len(pieces)), "series"):
        n, first = pieces[piece]
        rng = np.random.default_rng([seed, n, first])
        stable = draw(rng, (min(reps - first, _VALUES_AT_ONCE // n), n))
        yield n, stable, int(rng.integers(2**32))


def _sizes(change: str, size: Shares | None) -> list[float]:
    if size is None:
        return [2.0 if change == "spread" else 1.0]
    sizes = arguments.numbers("size", size)
    if change == "spread" and sizes[0] <= 0:
        raise ArgumentError("the size of a change in spread is a factor above 0, such as 2 or 0.5.")
    return sizes


def _stretch(n: int, change: str, after: float | None, length: float | None) -> tuple[int, int]:
    """The positions that the change covers, as in a slice."""
    if length is not None and change != "excursion":
        raise ArgumentError("only an excursion ends. Add --change excursion, or drop --length.")
    start = _observations("after", 0.5 if after is None else after, n)
    stop = n
    if change == "excursion":
        stop = start + max(_observations("length", 0.15 if length is None else length, n), 1)
    if not start < stop <= n or length == 0:
        raise ArgumentError(
            f"a change after observation {start} does not fit within n = {n}. "
            "Change --after or --length."
        )
    return start, stop


def _observations(name: str, given: float, n: int) -> int:
    value = arguments.number(name, given)
    if value < 0 or (value > 1 and value % 1):
        raise ArgumentError(f"{name} is a number of observations, or a share of n; got {given}.")
    return int(value * n + 0.5 if value < 1 else value)


def _changed(stable: Floats, change: str, size: float, start: int, stop: int) -> Floats:
    series = stable.copy()
    if change == "spread":
        series[:, start:stop] *= size
    elif change == "drift":
        series[:, start:stop] += np.linspace(0, size, stop - start + 1)[1:]
    else:
        series[:, start:stop] += size
    return series
