"""A distribution and its limit as text."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..._base.words import probability
from ..._lookup.distribution import Distribution
from ..._results import Limit
from . import phrases
from .text_table import table


def limit_text(distribution: Distribution, limit: Limit, alpha: float, rule: str) -> str:
    reached = "none: no value is rare enough"
    if limit.limit is not None:
        reached = f"{phrases.limit(distribution.chart, limit.limit)} signals"
    rows = [
        ("limit", reached),
        ("attained alpha", f"{limit.attained_alpha:.6g}"),
        ("boundary", str(limit.boundary)),
        ("gamma", f"{limit.gamma:.6g}"),
        ("source", limit.source),
    ]
    return "\n".join([f"{_subject(distribution)}; alpha = {alpha:g}, {rule}", *table(rows, "  ")])


def distribution_text(distribution: Distribution, values: Sequence[Mapping[str, Any]]) -> str:
    """`values` are the rows of the distribution's `to_dict`."""
    rows: list[tuple[str, ...]] = [("value", "pmf", "cdf", "p-value")]
    for row in values:
        if row["p_is_bound"]:
            rows.append((str(row["value"]), "", "", probability(row["p_value"], True)))
        elif row["pmf"]:
            rows.append((str(row["value"]), *(f"{row[k]:.6g}" for k in ("pmf", "cdf", "p_value"))))
    title = f"{_subject(distribution)}; {distribution.alarming} values are alarming"
    return "\n".join([title, *table(rows, "  "), f"Source: {distribution.source}."])


def _subject(distribution: Distribution) -> str:
    name = phrases.chart_name(distribution.chart, distribution.window, distribution.pattern)
    return f"{name.capitalize()}: n = {distribution.n}, n1 = {distribution.n1}"
