"""The monitor's warnings: what weakens its promise, and what its ranks cannot see."""

from math import inf

import numpy as np

from .._base.series import Series
from .._results.baseline import Baseline

_ECHO = 20  # values that match the baseline's first ones are taken for those
_ECHO_DISTINCT = 5  # with fewer different values among them, the match could be chance
_FORCED = "The baseline was forced in spite of a signal, so the run length does not hold."
_DEPENDENT = (
    "The baseline's values depend on those before them, so the run length does not hold: false "
    "alarms may come much sooner."
)


class Doubts:
    """Gathers `warnings` as the values pass."""

    def __init__(self, base: Baseline) -> None:
        self._base = base
        self.warnings: tuple[str, ...] = ()
        if base.forced:
            self.hear(_FORCED)
        if {"correlation", "cycle"} & set(base.notes):
            self.hear(_DEPENDENT)
        self._ordinary = ordinary_range(base)
        first = base.values[:_ECHO]
        self._first = first if len(set(first)) >= _ECHO_DISTINCT else ()
        self._echo = list(reversed(self._first))

    def hear(self, *warnings: str) -> None:
        self.warnings = tuple(dict.fromkeys([*self.warnings, *warnings]))

    def compare(self, series: Series) -> None:
        base = self._base
        is_known = base.name is not None  # a bare array does not say what its values are
        if is_known and _entries(series) != _entries(base):
            self.hear(
                f"The baseline holds {_entries(base)} and the new data {_entries(series)}. "
                "That difference alone can raise an alarm; read both alike."
            )
        # In the baseline's own file, the rows before its phase may raise an alarm before `see`
        # comes to it.
        is_judged = ~series.excluded & ~np.isnan(series.values)
        values = series.values[is_judged & (series.numbers >= _row_ends(base)[0])]
        if self._first and tuple(values[: len(self._first)].tolist()) == self._first:
            self.hear(_repeated(base))

    def see(self, number: int, value: float) -> None:
        if not self._ordinary[0] <= value <= self._ordinary[1]:
            self._ordinary = -inf, inf  # one such warning is enough
            self.hear(
                f"Observation {number} is {value:.7g}, far outside the baseline's values. "
                "Look at it: to the monitor it counts no more than any new extreme."
            )
        if self._echo:
            if self._echo.pop() != value:
                self._echo.clear()
            elif not self._echo:
                self.hear(_repeated(self._base))


def ordinary_range(base: Baseline) -> tuple[float, float]:
    """The baseline's range, and as much again on each side."""
    least, most = min(base.values), max(base.values)
    width = most - least or inf
    return least - width, most + width


def _row_ends(base: Baseline) -> list[int]:
    return [int(number) for number in base.rows.replace("-", ",").split(",")]


def _repeated(base: Baseline) -> str:
    rows = f"--rows {_row_ends(base)[-1] + 1}-"
    if base.reading.get("reverse"):
        rows = "--rows 1-N for the N rows above them"
    return (
        f"The new data holds the baseline's own values. Give only what came after them, with {rows}"
    )


def _entries(one: Baseline | Series) -> str:
    kinds = {"value": "single values", "sd": "standard deviations"}
    kind = kinds.get(one.measure, f"{one.measure}s")
    return (
        kind
        if one.subgroup_size == 1 or one.measure == "rate"
        else f"{kind} of {one.subgroup_size}"
    )
