"""The study's results as Markdown."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from ..markdown import table
from .model import (
    ALPHA,
    CASES,
    LENGTHS,
    MODELS,
    NOISES,
    P0S,
    PAPER_LEVELS,
    SHIFTS,
    TIMES,
    WINDOWS,
    Case,
    recommended,
    standard_error,
)
from .peers import ONE_SIDED, PEERS, TWO_SIDED
from .simulation import NORMAL_LIMIT, Study, deviation


def tables(study: Study) -> Iterator[str]:
    yield _levels(study)
    yield _best_p0(study)
    yield _calibration(study)
    yield _comparison(study)


def _levels(study: Study) -> str:
    count = study.counts.level
    rows = [
        [chart, n]
        + [
            f"{study.levels[chart, n, noise]:.4f} ({PAPER_LEVELS[noise][i][j]:.4f})"
            for noise in NOISES
        ]
        for (i, chart), (j, n) in product(enumerate(WINDOWS), enumerate(LENGTHS))
    ]
    farthest = max(abs(deviation(rate, count)) for rate in study.levels.values())
    return table("False alarms (the paper's in brackets)", ["chart", "n", *NOISES], rows) + (
        f"\n{count:,} series a cell; standard error {standard_error(ALPHA, count):.5f}. "
        f"The farthest cell lies {farthest:.1f} standard errors from {ALPHA}.\n"
    )


def _best_p0(study: Study) -> str:
    def cell(chart: str, case: Case) -> str:
        curve = study.powers[case].by_p0[chart].mean(axis=0)
        advised = recommended(chart, case.time, case.noise)
        lost = curve.max() - curve[P0S.index(advised)]
        return f"{P0S[int(curve.argmax())]} / {advised} ({lost:.2f})"

    columns = list(product(LENGTHS, TIMES))
    rows = [
        [model, chart, *(cell(chart, Case(n, time, model)) for n, time in columns)]
        for model, chart in product(MODELS, WINDOWS)
    ]
    title = "Best p0 / recommended p0 (mean power that the recommendation loses)"
    return table(title, ["data", "chart", *(f"n = {n}, {time}" for n, time in columns)], rows)


def _calibration(study: Study) -> str:
    def row(chart: str, n: int) -> list[object]:
        limits = error = ""
        if chart in PEERS:
            found = [study.limits[chart, n, noise] for noise in NOISES]
            limits = " / ".join(f"{limit.value:.2f}" for limit in dict.fromkeys(found))
            error = f"{standard_error(ALPHA, found[0].sample_size):.5f}"
        attained = (f"{study.attained[chart, n, noise]:.4f}" for noise in NOISES)
        return [chart, n, limits, error, *attained]

    rows = [row(*key) for key in product((*PEERS, NORMAL_LIMIT, "screen"), LENGTHS)]
    header = ["chart", "n", "limit", "calibration error", *NOISES]
    count = study.counts.calibration
    return table("Limits, and the levels attained on fresh series", header, rows) + (
        f"\n{count:,} fresh series a cell; standard error {standard_error(ALPHA, count):.5f}. "
        "The calibration error is the standard error of a limit's true level.\n"
    )


def _comparison(study: Study) -> str:
    groups = ((*WINDOWS, *ONE_SIDED), ("screen", *TWO_SIDED))
    rows = []
    for case in CASES:
        row: list[object] = [case.model, case.n, case.tau]
        for group in groups:
            means = np.round([study.powers[case].compared[chart].mean() for chart in group], 2)
            row += [f"**{m:.2f}**" if m == means.max() else f"{m:.2f}" for m in means]
        best = max(grid.mean(axis=0).max() for grid in study.powers[case].by_p0.values())
        rows.append([*row, f"{best:.2f}"])
    count = study.counts.power
    title = f"Mean power over steps of {', '.join(f'{shift:g}' for shift in SHIFTS)} sd"
    header = ["data", "n", "τ", *groups[0], *groups[1], "best R"]
    return table(title, header, rows) + (
        f"\n{count:,} series for each step; standard error at most "
        f"{standard_error(0.5, count):.3f}. The best one-sided and the best two-sided chart "
        "are in bold. “best R” is the best of R-1 and R-2 at any p0.\n"
    )
