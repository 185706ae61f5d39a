"""The picture of a power study."""

from itertools import cycle
from pathlib import Path

from ..._results.power import PowerRow, PowerStudy
from ..text.power import power_title, size_name
from .canvas import LITERAL, new_figure, save, tidy

_SETTINGS = ("n", "size", "p0", "window")
_MARKERS, _DASHES = "osD^vPX", ("-", "--", "-.", ":")


def write_power_picture(path: Path, study: PowerStudy) -> None:
    """The setting with the most values runs along the axis; the others make the lines."""
    counts = {name: len({getattr(row, name) for row in study.rows}) for name in _SETTINGS}
    along = max(_SETTINGS, key=counts.__getitem__)
    lines: dict[str, list[PowerRow]] = {}
    for row in study.rows:
        given = [(k, v) for k in _SETTINGS if k != along and (v := getattr(row, k)) is not None]
        lines.setdefault(", ".join(f"{k} = {v:g}" for k, v in given), []).append(row)

    figure = new_figure(5)
    axes = figure.subplots()
    for (label, rows), marker, dashes in zip(lines.items(), cycle(_MARKERS), cycle(_DASHES)):
        axes.errorbar(
            [getattr(row, along) for row in rows],
            [row.power for row in rows],
            [2 * row.standard_error for row in rows],
            marker=marker, ls=dashes, ms=5, capsize=2, label=label, clip_on=False,
        )  # fmt: skip
    axes.axhline(study.alpha, color="0.5", lw=0.8, label="alpha")
    axes.set(ylim=(0, 1), ylabel="power, ± 2 standard errors")
    axes.set_xlabel(size_name(study) if along == "size" else along)
    axes.locator_params(axis="x", integer=along in ("n", "window"))
    axes.set_title("\n".join(power_title(study)), loc="left", fontsize=10.5, pad=12, **LITERAL)
    axes.grid(axis="y", color="0.9")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=9)
    tidy(axes)
    save(figure, path)
