"""The study's pictures. Lines differ in marker and dash, so that greyscale loses nothing."""

from collections.abc import Callable
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

from runscan_tables._output import replacing

from .model import ALPHA, LENGTHS, MODELS, P0S, SHIFTS, TIMES, WINDOWS, Case, recommended
from .simulation import Powers, Study

_OURS = {"linewidth": 1.3, "markersize": 4.5}
_PEER = {"linewidth": 1.1, "markersize": 6, "color": "#777777", "markerfacecolor": "none"}
_STYLES: dict[str, dict[str, Any]] = {
    "R-1": {**_OURS, "color": "#000000", "marker": "o"},
    "R-2(10)": {**_OURS, "color": "#e69f00", "marker": "v"},
    "R-2(25)": {**_OURS, "color": "#0072b2", "marker": "s"},
    "R-2(40)": {**_OURS, "color": "#009e73", "marker": "^"},
    "screen": {"linewidth": 2.6, "color": "#d55e00"},
    "MW": {**_PEER, "linestyle": "--", "marker": "x"},
    "KS": {**_PEER, "linestyle": ":", "marker": "+"},
    "ELR": {**_PEER, "linestyle": "-.", "marker": "D"},
}


def draw(study: Study, folder: Path) -> None:
    for n in LENGTHS:
        grid = partial(_grid, study, n)
        _save(grid(_against_p0, "p0", "mean power"), folder / f"p0-n{n}.png")
        _save(grid(_against_shift, "step, in sd", "power"), folder / f"power-n{n}.png")


def _against_p0(axes: Axes, case: Case, powers: Powers) -> None:
    for chart in WINDOWS:
        curve = powers.by_p0[chart].mean(axis=0)
        axes.plot(P0S, curve, label=chart, **_STYLES[chart])
    advised = [recommended(chart, case.time, case.noise) for chart in WINDOWS]
    there = [powers.compared[chart].mean() for chart in WINDOWS]
    axes.plot(advised, there, "ko", markersize=11, fillstyle="none", label="recommended p0")
    axes.set_xticks(P0S[::2])


def _against_shift(axes: Axes, case: Case, powers: Powers) -> None:
    for chart, style in _STYLES.items():
        axes.plot(SHIFTS, powers.compared[chart], label=chart, **style)
    axes.set_xticks(SHIFTS)


def _grid(
    study: Study, n: int, panel: Callable[[Axes, Case, Powers], None], across: str, up: str
) -> Figure:
    figure = Figure(figsize=(9, 10), layout="constrained")
    rows = figure.subplots(len(MODELS), len(TIMES), sharex=True, sharey="row", squeeze=False)
    for model, row in zip(MODELS, rows, strict=True):
        for time, axes in zip(TIMES, row, strict=True):
            case = Case(n, time, model)
            panel(axes, case, study.powers[case])
            axes.set_title(f"{model}, τ = {case.tau}", fontsize=10)
            axes.set(xlabel=across, ylabel=up)
            axes.grid(color="#e5e5e5")
            axes.label_outer()
    handles, labels = rows[0, 0].get_legend_handles_labels()
    figure.suptitle(f"Synthetic series, n = {n}, α = {ALPHA}")
    figure.legend(handles, labels, loc="outside lower center", ncols=len(labels), columnspacing=1.2)
    return figure


def _save(figure: Figure, path: Path) -> None:
    drawn = BytesIO()
    figure.savefig(drawn, format="png", dpi=110)
    # A palette makes the file about a third of the size.
    picture = Image.open(drawn).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE)
    with replacing(path) as temporary:
        picture.save(temporary, "png", optimize=True)
