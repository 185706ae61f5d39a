"""What changed, over the series: a line for each phase, and each change with its interval."""

from itertools import pairwise
from typing import TYPE_CHECKING, Any

from ..._results import Phase, Result
from ..text.account import drift, level, spread
from .canvas import INK, LITERAL

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Told apart by the colour-blind too; and in grey, each has its word beside it.
COLOURS = {
    "higher": "#d55e00",
    "lower": "#0072b2",
    "wider": "#b04a9a",
    "narrower": "#008a63",
    "slope": "#9a7500",
    "pattern": "0.5",
}

_CHARACTERS_ACROSS = 120
_LABEL: dict[str, Any] = {
    "ha": "center",
    "va": "top",
    "fontsize": 8,
    "linespacing": 1.25,
    **LITERAL,
}


def draw_phases(axes: "Axes", result: Result, half_step: float, across: float) -> None:
    """`across` is the width of the picture, in observation numbers."""
    phases = result.phases
    of_spread = any(phase.change in ("wider", "narrower") for phase in phases)
    for number, phase in enumerate(phases, 1):
        colour = COLOURS.get(phase.change or "", INK)
        ends = [phase.start - half_step, phase.end + half_step]
        heights = [phase.median] * 2
        if phase.start_level is not None and phase.end_level is not None:
            ends, heights = [phase.start, phase.end], [phase.start_level, phase.end_level]
        axes.plot(ends, heights, color=colour, lw=2.2, solid_capstyle="butt", zorder=3)
        if of_spread:
            for sign in (-1, 1):
                edge = [height + sign * phase.spread for height in heights]
                axes.plot(ends, edge, color=colour, lw=1, ls=":", zorder=3)
        room = _CHARACTERS_ACROSS * (abs(phase.end - phase.start) + 1) / across
        words = _label(phase, number, result, of_spread, room)
        axes.text(
            sum(ends) / 2, 0.99, words, color=colour, transform=axes.get_xaxis_transform(), **_LABEL
        )
    for before, after in pairwise(phases):
        colour = COLOURS.get(after.change or "", INK)
        axes.axvline((before.end + after.start) / 2, color=colour, lw=1, zorder=1)
        if after.start_interval:
            # A change falls just before the first value of its phase.
            earliest, latest = (start - half_step for start in after.start_interval)
            axes.axvspan(earliest, latest, color=colour, alpha=0.16, lw=0, zorder=0)
    if len(phases) > 1:
        axes.fill([], [], color="0.4", alpha=0.25, lw=0, label="time of a change (95%)")
    if of_spread:
        axes.plot([], [], color=INK, lw=1, ls=":", label="± spread")


def _label(phase: Phase, number: int, result: Result, of_spread: bool, room: float) -> str:
    """The fullest wording that fits over the phase."""
    median, slope = level(phase.median, result), drift(phase, result)
    if len(result.phases) == 1:
        return slope or f"median {median}"
    figures = [slope, slope.partition(" per")[0]] if slope else [f"median {median}", median]
    if of_spread:
        figures = [f"{figure}, spread {spread(phase)}" for figure in figures] + figures
    change = f": {phase.change}" if phase.change else ""
    names = [f"phase {number}{change}", f"{number}{change}", str(number)]
    lines = (next((text for text in texts if len(text) <= room), "") for texts in (names, figures))
    return "\n".join(lines)


def draw_findings(axes: "Axes", result: Result, half_step: float, *, named: bool) -> None:
    """A single chart has no phases: its findings are shaded, a colour for each kind."""
    seen = set()
    for finding in result.findings:
        label = finding.kind if named and finding.kind not in seen else ""
        seen.add(finding.kind)
        ends = finding.start - half_step, finding.end + half_step
        axes.axvspan(*ends, color=COLOURS[finding.kind], alpha=0.16, lw=0, zorder=0, label=label)
