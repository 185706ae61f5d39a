"""A statistic's exact distribution, and the limits that follow from it."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from runscan_tables._errors import ArgumentError
from runscan_tables._tail import Cell, Tail

from .._base import arguments
from .._base.arrays import Floats
from .._results import Limit

RULES = ("conservative", "randomized", "nearest")

_REMEMBERED_LIMITS = 16
_UNSURE = 1e-3  # only this near 0 or 1 can a bound and its p-value lie on two sides of a level


def takes_boundary(rule: str, boundary_p: float, attained: float, gamma: float) -> bool:
    """Whether the nearest rule makes the boundary the limit. Never if every series reaches it."""
    return rule == "nearest" and boundary_p < 1 and (not attained or gamma > 0.5 + 1e-12)


class Distribution:
    """A chart's statistic over all orders of n1 ones among n. `runscan.distribution` makes one.

    Attributes
    ----------
    chart, n, n1, window, pattern
        What it is the distribution of.
    alarming
        "large" or "small": the values that signal.
    source
        "table" or "computed".
    """

    def __init__(self, cell: Cell, tail: Tail, source: str) -> None:
        (self.chart, window, words), self.n, self.n1 = cell
        self.window, self.pattern = window or None, words or None
        self.alarming = "large" if tail.direction > 0 else "small"
        self.source = source
        self._cell, self._tail = cell, tail
        self._limits: dict[tuple[float, str], Limit] = {}

    def __repr__(self) -> str:
        names = ("n", "n1", "window", "pattern")
        given = [f"{k}={v!r}" for k in names if (v := getattr(self, k)) is not None]
        return f"distribution({self.chart!r}, {', '.join(given)})"

    def p_value(self, value: float) -> float:
        """The probability of a value at least as alarming."""
        return self._tail.at(self._rounded(value))[0]

    def is_bound(self, value: float) -> bool:
        """Whether `p_value(value)` is only an upper bound. That can happen only for n > 150."""
        return self._tail.at(self._rounded(value))[1]

    def cdf(self, value: float) -> float:
        """The probability of this value or a smaller one."""
        below = math.floor(arguments.number("value", value))
        return 1 - self.p_value(below + 1) if self.alarming == "large" else self.p_value(below)

    def pmf(self, value: float) -> float:
        """The probability of this very value."""
        if self._rounded(value) != value:
            return 0.0
        p, beyond = self.p_value(value), self.p_value(value + self._tail.direction)
        return p - beyond if p - beyond > self._tail.tolerance * p else 0.0

    @cached_property
    def values(self) -> tuple[int, ...]:
        """The values from the least to the greatest that can occur. Some between may not."""
        tail = self._tail
        p_values = tail.whole()
        # The lazy tail of the step chart starts at 0, below the least score that can occur.
        start = p_values.count(1.0) - 1 if tail.tolerance else 0
        return tuple(sorted(tail.first + tail.direction * i for i in range(start, len(p_values))))

    def limit(self, alpha: float = 0.05, *, rule: str = "conservative") -> Limit:
        """The limit at the level `alpha`, under "conservative", "randomized" or "nearest"."""
        return self._limit(
            arguments.share("alpha", alpha, 0.05), arguments.one_of("rule", rule, RULES)
        )

    def to_dict(self) -> dict[str, Any]:
        """The whole distribution, as `runscan dist --json` prints it."""
        rows = [
            {
                "value": value,
                "pmf": self.pmf(value),
                "cdf": self.cdf(value),
                "p_value": self.p_value(value),
                "p_is_bound": self.is_bound(value),
            }
            for value in self.values
        ]
        return {**self._subject(), "alarming": self.alarming, "source": self.source, "values": rows}

    @cached_property
    def _attainable(self) -> Floats:
        """Every p-value in rising order, from 0."""
        return np.array([0.0, *reversed(self._tail.values)])

    def _subject(self) -> dict[str, Any]:
        return {
            "chart": self.chart,
            "n": self.n,
            "n1": self.n1,
            "window": self.window,
            "pattern": list(self.pattern) if self.pattern else None,
        }

    def _rounded(self, value: float) -> int:
        """The least alarming whole number that is at least as alarming."""
        checked = arguments.number("value", value)
        return math.ceil(checked) if self.alarming == "large" else math.floor(checked)

    def _limit(self, level: float, rule: str) -> Limit:
        known = self._limits.get((level, rule))
        if known is None:
            if len(self._limits) >= _REMEMBERED_LIMITS:
                self._limits.clear()
            known = self._limits[level, rule] = self._find_limit(level, rule)
        return known

    def _find_limit(self, level: float, rule: str) -> Limit:
        tail = self._tail
        position = tail.first_at_most(level)
        boundary = tail.first + tail.direction * (position - 1)
        above, unsure = tail.at(boundary)
        if unsure and (above < _UNSURE or level > 1 - _UNSURE):
            raise ArgumentError(
                f"at n = {self.n:,}, p-values near {level:g} are known only as bounds, so the "
                "limit cannot be given exactly. Choose a less extreme alpha."
            )

        limit = boundary + tail.direction
        attained = tail.at(limit)[0]
        while attained and not tail.at(limit)[1] and not self.pmf(limit):
            limit += tail.direction
        gamma = (level - attained) / (above - attained)
        if takes_boundary(rule, above, attained, gamma):
            limit, attained = boundary, above
        return Limit(
            limit=limit if attained else None,
            attained_alpha=attained,
            boundary=boundary,
            gamma=gamma,
            source=self.source,
        )
