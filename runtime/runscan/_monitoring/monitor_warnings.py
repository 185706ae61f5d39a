"""The monitor's warnings: what weakens its promise, and what its ranks cannot see."""

from math import inf

import numpy as np

from .._base.series import Series
from .._results.baseline import Baseline
from .dependence import shows_correlation
from .overlap import Overlap

_REPEAT_LENGTH = 20  # values that match the baseline's first ones are taken for those
_MIN_DISTINCT = 5  # with fewer different values among them, the match could be chance
_FORCED = "The baseline was forced in spite of a signal, so the run length does not hold."
_DEPENDENT = (
    "The baseline's values depend on those before them, so the run length does not hold: false "
    "alarms may come much sooner."
)
_ALLOW = "To allow for that, make the baseline again with --chart correlated."
_MAY_WANDER = "If its values only wander, as a sensor's do, make it again with --chart correlated."


def faults_of(base: Baseline) -> tuple[str, ...]:
    """Why the run length does not hold for this baseline, if it does not.

    The values are looked at, since a file's notes may lack the correlation. In a forced baseline
    they cannot tell it from the change that signalled.
    """
    said = [_FORCED] if base.forced else []
    if base.memory is not None:
        if base.memory.needed > base.n and not base.forced:
            said.append(
                f"The baseline is too short for its memory, with {base.n:,} values of the "
                f"{base.memory.needed:,} needed, so the run length does not hold."
            )
    elif {"correlation", "cycle"} & set(base.notes):
        said.append(f"{_DEPENDENT} {_ALLOW}")
    elif shows_correlation(base.values):
        said.append(_MAY_WANDER if base.forced else f"{_DEPENDENT} {_ALLOW}")
    return tuple(said)


class MonitorWarnings:
    """Gathers their `texts` as the values pass."""

    def __init__(self, base: Baseline) -> None:
        self._base = base
        self.texts = faults_of(base)
        self.run_length_basis = "none" if self.texts else "model" if base.memory else "exact"
        self._ordinary = ordinary_range(base)
        first = base.values[:_REPEAT_LENGTH]
        self._first = first if len(set(first)) >= _MIN_DISTINCT else ()
        self._unmatched = list(reversed(self._first))
        self._own_start: float = _row_ends(base)[0]
        self._overlap = Overlap(base.values)

    def add(self, *warnings: str) -> None:
        if warnings:
            self.texts = tuple(dict.fromkeys([*self.texts, *warnings]))

    def check_series(self, series: Series) -> None:
        base = self._base
        is_known = base.name is not None  # a bare array does not say what its values are
        old, new = _measure_in_words(base), _measure_in_words(series)
        if is_known and new != old:
            self.add(
                f"The baseline holds {old} and the new data {new}. "
                "That difference alone can raise an alarm; read both alike."
            )
        # In the baseline's own file, the rows before its phase may raise an alarm before
        # `check_value` comes to it.
        is_judged = ~series.excluded & ~np.isnan(series.values)
        values = series.values[is_judged & (series.numbers >= _row_ends(base)[0])]
        if self._first and tuple(values[: len(self._first)].tolist()) == self._first:
            self.add(_repeat_warning(base))

    def check_value(self, number: int, value: float) -> None:
        if not self._ordinary[0] <= value <= self._ordinary[1]:
            self._ordinary = -inf, inf  # one such warning is enough
            self.add(
                f"Observation {number} is {value:.7g}, far outside the baseline's values. "
                "Look at it: to the monitor it counts no more than any new extreme."
            )
        if self._overlap.is_open and self._overlap.ends_with(value):
            self._tell_overlap(number)
        if number >= self._own_start:  # where the baseline begins, if this is its own file
            self._own_start = inf
            if len(self._unmatched) in (0, len(self._first)):
                self._unmatched = list(reversed(self._first))
        if self._unmatched:
            if self._unmatched.pop() != value:
                self._unmatched.clear()
            elif not self._unmatched:
                self.add(_repeat_warning(self._base))

    def _tell_overlap(self, number: int) -> None:
        base = self._base
        is_reversed = base.reading.get("reverse")
        is_own_file = is_reversed or number == _row_ends(base)[-1]
        if is_own_file and self._first and self._overlap.length == base.n >= _REPEAT_LENGTH:
            return  # which has its own warning
        rows = f"1-{number - 1}" if is_reversed else f"{number + 1}-"
        advice = f"Give only what came after them, with --rows {rows}"
        self.add(
            f"The new data begins with the baseline's last {self._overlap.length:,} values, as a "
            "rolling export does, so they count twice. "
            + ("Nothing newer follows them." if is_reversed and number == 1 else advice)
        )


def ordinary_range(base: Baseline) -> tuple[float, float]:
    """The baseline's range, and as much again on each side."""
    least, most = min(base.values), max(base.values)
    width = most - least or inf
    return least - width, most + width


def _row_ends(base: Baseline) -> list[int]:
    return [int(number) for number in base.rows.replace("-", ",").split(",")]


def _repeat_warning(base: Baseline) -> str:
    rows = f"--rows {_row_ends(base)[-1] + 1}-"
    if base.reading.get("reverse"):
        rows = "--rows 1-N for the N rows above them"
    return (
        f"The new data holds the baseline's own values. Give only what came after them, with {rows}"
    )


def _measure_in_words(one: Baseline | Series) -> str:
    kinds = {"value": "single values", "sd": "standard deviations"}
    kind = kinds.get(one.measure, f"{one.measure}s")
    return (
        kind
        if one.subgroup_size == 1 or one.measure == "rate"
        else f"{kind} of {one.subgroup_size}"
    )
