"""A stretch set against other values: its figures, and its sentence."""

import numpy as np

from .._base.arrays import Floats
from .._base.sample import Sample, median_of_sorted
from .._base.words import pair, place
from .._results import Finding, quick

# By side: what more ones mean, and what fewer do.
KINDS = {
    "upper": ("higher", "lower"),
    "lower": ("lower", "higher"),
    "spread": ("wider", "narrower"),
}

_new_finding = quick(Finding)


def kind_of(side: str, sign: float) -> str:
    more, fewer = KINDS[side]
    return more if sign > 0 else fewer


def finding_of(
    sample: Sample,
    kind: str,
    start: int,
    stop: int,
    inside: Floats,
    outside: Floats,
    chart_index: int,
    words: str,
    gradual: bool = False,
) -> Finding:
    """Sorts `inside` and `outside` in place."""
    inside.sort()
    outside.sort()
    own, other = median_of_sorted(inside), median_of_sorted(outside) if len(outside) else None
    where = sample.stretch(start, stop)
    text = f"{f'Drifting {kind}' if gradual else kind.capitalize()} {place(where, sample.series)}"
    if kind == "pattern" or other is None:
        text += f": {words}." if words else "."
    else:
        rest = "before" if stop == len(sample.values) and start > 0 else "elsewhere"
        medians = "median {} against {}".format(*sample.pair(own, other))
        if kind in KINDS["spread"]:
            distances = pair(np.abs(inside - own).mean(), np.abs(outside - other).mean())
            text += ": mean distance from the median {} against {} {}; {}.".format(
                *distances, rest, medians
            )
        elif own > other if kind == "higher" else own < other:
            text += f": {medians} {rest}."
        else:  # counts and coarse readings can move without moving their median
            text += ": mean {} against {} {}; {}.".format(
                *pair(inside.mean(), outside.mean()), rest, medians
            )
    return _new_finding(
        **where,
        kind=kind,
        median_inside=own,
        median_outside=other,
        text=text,
        chart_index=chart_index,
    )
