"""The monitor's picture: the baseline beside the new values, and under them the three sums."""

import textwrap
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from runscan_tables._cusums import KINDS

from ..._analyses.watch import Watched
from ..._base.arrays import Bits
from ..._base.series import Series, part
from ..._monitoring.monitor_warnings import ordinary_range
from ..text.monitoring import NO_RUN_LENGTH, headline
from .canvas import ALARM, INK, LITERAL, add_legend, new_figure, tidy
from .series_panel import as_series, draw_series, draw_spec, half_step, label_time

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LOOKS = (("#d95f02", "-"), ("#1f78b4", "--"), ("#6a3d9a", ":"))  # of the sums, told apart in grey
_KEY: dict[str, Any] = {"loc": "upper right", "frameon": False, "fontsize": 8, "borderaxespad": 0}
_BASES = {
    "none": NO_RUN_LENGTH,
    "model": "The evidence allows for the baseline's memory, by a fitted model.",
}
_LATER = 20  # values drawn after the alarm, at the least


def picture(watched: Watched, *, titled: bool) -> "Figure":
    base, _, result = watched
    figure = new_figure(5.9 if titled else 5.4)
    if titled:
        lines = filter(None, [headline(result), result.text, _BASES.get(result.run_length_basis)])
        title = "\n".join(textwrap.fill(line, 115, max_lines=2, placeholder=" …") for line in lines)
        figure.suptitle(title, x=0.01, ha="left", fontsize=9.5, linespacing=1.4, **LITERAL)
    grid = figure.add_gridspec(2, 2, width_ratios=(1, 3), height_ratios=(2, 1))
    before = figure.add_subplot(grid[0, 0])
    after = figure.add_subplot(grid[0, 1], sharey=before)
    sums = figure.add_subplot(grid[1, 1], sharex=after)
    shown = _near_the_watched(watched)

    draw_series(before, replace(as_series(base.values), name=result.name or ""))
    before.set_xticks([])
    before.set_xlabel(f"baseline of {base.n:,}")
    draw_series(after, shown, _wild(shown, watched))
    after.set_ylabel("")
    after.tick_params(labelleft=False, labelbottom=False)
    before.axhline(result.median_baseline, color=INK, lw=1)
    after.axhline(result.median_baseline, color=INK, lw=1, label="baseline's median")
    if spec := result.spec:
        draw_spec(after, shown, spec)
        draw_spec(before, replace(part(shown, slice(0)), singles=None), spec)
    _draw_sums(sums, watched)
    _draw_alarm(after, sums, watched)
    for axes in (before, after, sums):
        tidy(axes)
    # The corner under the baseline is free, and a row above the panel would be too short.
    key = figure.add_subplot(grid[1, 0])
    key.set_axis_off()
    legend = key.legend(*after.get_legend_handles_labels(), **_KEY)
    legend.set_in_layout(False)
    add_legend(sums)
    label_time(sums, shown)
    if not len(shown.values):
        sums.set_xticks([])
    return figure


def _near_the_watched(watched: Watched) -> Series:
    """Many rows before the first value, or after the alarm, would squeeze the rest."""
    entries, n = watched.entries(), watched.result.n
    if not n:
        return watched.series
    last = entries[: n + max(_LATER, n // 4)].item(-1)
    return part(watched.series, slice(entries.item(0), last + 1))


def _wild(shown: Series, watched: Watched) -> Bits:
    """The values far from the baseline's, but for those of the change."""
    least, most = ordinary_range(watched.base)
    is_changed = (shown.numbers == watched.result.since).cumsum() > 0
    wild: Bits = ((shown.values < least) | (shown.values > most)) & ~is_changed
    return wild


def _draw_sums(axes: "Axes", watched: Watched) -> None:
    result = watched.result
    numbers = watched.series.numbers[watched.entries()[: result.n]]
    marker = "." if result.n <= 60 else ""
    for kind, (colour, dashes), sums in zip(KINDS, _LOOKS, watched.sums().T, strict=True):
        axes.plot(numbers, sums, color=colour, ls=dashes, lw=1.2, marker=marker, ms=4, label=kind)
    axes.axhline(result.limit, color=ALARM, lw=1.1, label=f"limit {result.limit}")
    axes.set_ylim(-1, 1.4 * result.limit)
    axes.set_ylabel("evidence")


def _draw_alarm(values: "Axes", sums: "Axes", watched: Watched) -> None:
    result, half = watched.result, half_step(watched.series)
    if result.alarm is None or result.since is None:
        return
    ends = result.since - half, result.alarm + half
    for axes in (values, sums):
        axes.axvspan(*ends, color=ALARM, alpha=0.08, lw=0)
    levels = np.full(2, result.median_since)
    values.plot(ends, levels, color=ALARM, lw=2, label="median up to the alarm")
    values.axvline(result.alarm, color=ALARM, lw=1, ls=":", label="alarm")
