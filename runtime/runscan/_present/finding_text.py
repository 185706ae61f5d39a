"""A finding in words."""

from .._results import Finding
from .._series import Series
from .words import pair, place


def finding_text(
    series: Series | None,
    gradual: bool,
    lasts: bool,
    words: str,
    figures: tuple[float, float] | None,
    finding: Finding,
) -> str:
    """`figures` are the mean distances of a change in spread, or means if medians hide a shift."""
    kind = finding.kind
    opening = f"{f'Drifting {kind}' if gradual else kind.capitalize()} {place(finding, series)}"
    if kind == "pattern" or finding.median_outside is None:
        return f"{opening}: {words}." if words else f"{opening}."
    where = "before" if lasts else "elsewhere"
    medians = "median {} against {}".format(*pair(finding.median_inside, finding.median_outside))
    if figures is None:
        return f"{opening}: {medians} {where}."
    name = "mean" if kind in ("higher", "lower") else "mean distance from the median"
    return "{}: {} {} against {} {}; {}.".format(opening, name, *pair(*figures), where, medians)
