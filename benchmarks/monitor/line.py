"""Episodes on a line of series: how often they are false, how well they are placed, their cost."""

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

import runscan
from runscan._analyses.line import Line

from ..markdown import table
from ..screen.section import Section
from ..speed.figures import RUNSCAN, Figure, run

SERIES, BASE = 60, 100
EACH = 500 * SERIES


def _wandering(z: np.ndarray) -> np.ndarray:
    for t in range(1, len(z)):
        z[t] = 0.7 * z[t - 1] + 0.51**0.5 * z[t]
    return z


#: From standard normal draws to values whose standard deviation is near 1.
SHAPES: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "normal": lambda z: z,
    "skewed": lambda z: (np.exp(z / 2) - 1) / 0.6,
    "coarse": np.round,
    "autocorrelated 0.7": _wandering,
}
#: The shift, the factor of the spread, and how many values they last.
CHANGES = {"+3 sd": (3, 1, 30), "+1.5 sd": (1.5, 1, 300), "spread × 3": (0, 3, 300)}


def measure(fewer: int) -> Section:
    rng = np.random.default_rng(20)
    parts = [_false(rng, fewer), _alone(rng, fewer), _placed(rng, fewer), _cost(rng, fewer)]
    return Section("\n".join(text for text, _ in parts), [m for _, some in parts for m in some])


def _line(old: np.ndarray, like: runscan.Baseline) -> Line:
    """The baselines are not assessed, so none is refused."""
    bases = [replace(like, values=tuple(y.tolist()), key=f"{at:x}") for at, y in enumerate(old)]
    return Line(bases, keep_going=True)


def _false(rng: np.random.Generator, fewer: int) -> tuple[str, list[str]]:
    like, rounds, rows, misses = runscan.baseline([1, 2]), 50_000 // fewer, [], []
    for shared in (0.0, 0.8):
        y = rng.normal(size=(SERIES, BASE + rounds)) * (1 - shared) ** 0.5
        y += shared**0.5 * rng.normal(size=BASE + rounds)
        monitors = _line(y[:, :BASE], like)._monitors
        found = [live.extend(new).episodes for live, new in zip(monitors, y[:, BASE:], strict=True)]
        alarms = [one.alarm for episodes in found for one in episodes]
        # Series that move together alarm together, so the error comes from stretches of time.
        counts = np.histogram(alarms, 20, (0, rounds))[0] * 20 * 500 / rounds
        rate, error = counts.mean(), counts.std(ddof=1) / 20**0.5
        rows.append([f"{shared:g}", f"{rounds:,}", f"{rate:.2f} ± {error:.2f}"])
        if rate > 1 + 2 * error:
            misses.append(f"{rate:.2f} false episodes in 500 rounds at a correlation of {shared}")
    head = ["correlation between series", "rounds", "in 500 rounds"]
    return table(f"False episodes on {SERIES} stable series", head, rows), misses


def _alone(rng: np.random.Generator, fewer: int) -> tuple[str, list[str]]:
    """At short run lengths, the values that false episodes keep out of the history count most."""
    rows, misses, streams, length = [], [], 20, 10_000 // fewer
    for name, shape in SHAPES.items():
        chart, n = ("correlated", 400) if shape is _wandering else ("screen", BASE)
        row = [name]
        for asked in (100, 500):
            counts = []
            for _ in range(streams):
                base = runscan.baseline(shape(rng.normal(size=n)), chart=chart, force=True)
                new = shape(rng.normal(size=length))
                counts.append(
                    len(runscan.monitor(base, new, run_length=asked, keep_going=True).episodes)
                )
            mean, error = np.mean(counts), np.std(counts, ddof=1) / streams**0.5
            row.append(f"{length / mean:.0f}")
            if mean - 2 * error > length / asked:
                misses.append(f"{name}: a false episode in {row[-1]} values, for {asked} asked")
        rows.append(row)
    head = ["data", "100 asked for", "500 asked for"]
    return table("Values to a false episode in one series", head, rows), misses


def _placed(rng: np.random.Generator, fewer: int) -> tuple[str, list[str]]:
    rows, misses, streams = [], [], 300 // fewer
    for name, shape in SHAPES.items():
        chart, n = ("correlated", 400) if shape is _wandering else ("screen", BASE)
        row = [name]
        tallies = np.zeros((len(CHANGES), 2))
        for _ in range(streams):
            base = runscan.baseline(shape(rng.normal(size=n)), chart=chart, force=True)
            for tally, (shift, factor, length) in zip(tallies, CHANGES.values(), strict=True):
                new = shape(rng.normal(size=length + 300))
                new[100 : 100 + length] = new[100 : 100 + length] * factor + shift
                found = runscan.monitor(base, new, run_length=EACH, keep_going=True).episodes
                if len(found) == 1 and found[0].until is not None:
                    off = max(abs(found[0].since - 101), abs(found[0].until - 100 - length))
                    tally += 1, off <= 5
        rows.append(row + [f"{one:.2f}, {near:.2f}" for one, near in tallies / streams])
        if name == "normal" and tallies[0, 1] < 0.9 * streams:
            misses.append(f"an excursion is placed within 5 in {tallies[0, 1] / streams:.2f}")
    head = ["data", *(f"{name} for {length}" for name, (_, _, length) in CHANGES.items())]
    title = f"A change in one of {SERIES} series: one ended episode, and with both ends within 5"
    return table(title, head, rows), misses


def _cost(rng: np.random.Generator, fewer: int) -> tuple[str, list[str]]:
    """The whole command, on a wide file and on a long one."""
    count, figures = 1000 // fewer, []
    y = rng.normal(10, 1, (BASE + 1000, count))
    with tempfile.TemporaryDirectory() as folder:
        data, base = Path(folder, "synthetic.csv"), Path(folder, "line.json")
        for shape, write, flags in (
            ("columns", _write_columns, ["--all-columns"]),
            ("groups", _write_groups, ["--by", "head"]),
        ):
            write(data, y[:BASE])
            run(*RUNSCAN, "baseline", data, base, *flags, "--force", "--spec", "4:16")
            write(data, y[BASE:])
            seconds = run(*RUNSCAN, "monitor", base, data, "--continue").seconds
            figures.append(Figure(f"{count:,} {shape} of 1,000 new values", seconds, "s", 15))
    text = table("`monitor`", ["measure", "measured", "target"], [one.row() for one in figures])
    return text, [one.name for one in figures if one.is_miss()]


def _write_columns(path: Path, y: np.ndarray) -> None:
    names = ",".join(f"bore {at}" for at in range(y.shape[1]))
    np.savetxt(path, y, "%.3f", ",", header=names, comments="")


def _write_groups(path: Path, y: np.ndarray) -> None:
    rows = (f"H{at},{value:.3f}\n" for row in y.tolist() for at, value in enumerate(row))
    path.write_text("head,bore\n" + "".join(rows))
