"""The single values set against a specification."""

from dataclasses import dataclass

from .record import Record


@dataclass(frozen=True, kw_only=True)
class SpecCount(Record):
    """How many of `n` single values lie outside `low` to `high`. One on a limit is inside.

    Attributes
    ----------
    low, high
        The limits. None is an open end.
    below, above, outside
        The values under `low`, those over `high`, and their sum.
    undecided
        Non-detects that may lie on either side of a limit. They are not counted as outside.
    n_by_phase, outside_by_phase
        `n` and `outside` for each of the result's phases.
    upper_bound
        For a series with no signal, the exact 95% upper confidence bound on the share outside,
        with the undecided values taken as outside. Otherwise None.
    outside_at
        The observations that hold a value outside.
    cp, cpk, pp, ppk
        The capability indices: by the spread within subgroups or between neighbours, and by that
        of all the values. None where there is no spread, in a monitor's result, and for `cp` and
        `pp` with one limit.
    cp_interval, cpk_interval, pp_interval, ppk_interval
        Their nominal 95% intervals, for independent normal values.
    cautions
        Why the indices mislead here: "signal", "not_assessable", "skewed", "correlated" or
        "non_detects".
    """

    low: float | None
    high: float | None
    n: int
    below: int
    above: int
    outside: int
    undecided: int
    n_by_phase: tuple[int, ...]
    outside_by_phase: tuple[int, ...]
    upper_bound: float | None
    outside_at: tuple[int, ...] = ()
    cp: float | None = None
    cpk: float | None = None
    pp: float | None = None
    ppk: float | None = None
    cp_interval: tuple[float, float] | None = None
    cpk_interval: tuple[float, float] | None = None
    pp_interval: tuple[float, float] | None = None
    ppk_interval: tuple[float, float] | None = None
    cautions: tuple[str, ...] = ()
