"""Figures that need no display, in which the user's text stays text."""

import io
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

from runscan_tables._output import replacing

from ..._base.words import printable
from .. import require_matplotlib

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

#: Without these, matplotlib would read "$5 or $6" as a formula.
LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}

WIDTH = 9.0  # inches
INK, ALARM = "0.15", "#a50f15"

_LEGEND: dict[str, Any] = {
    "loc": "lower left", "bbox_to_anchor": (0, 1), "ncol": 5, "frameon": False, "fontsize": 8.5,
    "borderaxespad": 0.1, "handletextpad": 0.4, "columnspacing": 1.2,
}  # fmt: skip

# No date or web address, so that the same data gives the same file.
_METADATA: dict[str, dict[str, Any]] = {
    "png": {"Software": None},
    "svg": dict.fromkeys(("Creator", "Date", "Format", "Type")),
    "pdf": dict.fromkeys(("Creator", "CreationDate")),
}


def new_figure(height: float) -> "Figure":
    require_matplotlib()
    from matplotlib.figure import Figure

    return Figure(figsize=(WIDTH, height), layout="constrained")


def tidy(axes: "Axes") -> None:
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(labelsize=9)


def add_legend(axes: "Axes") -> None:
    """In a row above the panel, if anything in it has a label."""
    if axes.get_legend_handles_labels()[0]:
        axes.legend(**_LEGEND)


def shortened(text: str, most: int) -> str:
    text = printable(text)
    return text if len(text) <= most else f"{text[: most - 1]}…"


def rendered(figure: "Figure", kind: str) -> tuple[bytes, list[str]]:
    """The file's bytes, and what the user should know about it."""
    import matplotlib

    stream = io.BytesIO()
    with (
        matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "runscan"}),
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("always")
        figure.savefig(stream, format=kind, dpi=130, metadata=_METADATA[kind])
    notes = []
    if kind != "svg" and any("missing from" in str(warning.message) for warning in caught):
        notes.append("The picture's font lacks some of your characters. An .svg file shows them.")
    return stream.getvalue(), notes


def save(figure: "Figure", path: Path) -> list[str]:
    data, notes = rendered(figure, path.suffix[1:].lower())
    with replacing(path) as temporary:
        temporary.write_bytes(data)
    return notes
