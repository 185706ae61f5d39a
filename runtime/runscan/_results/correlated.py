"""What the correlated chart returns."""

from dataclasses import dataclass

from .record import fast_constructor
from .verdict import Result


@dataclass(frozen=True, kw_only=True)
class CorrelatedResult(Result):
    """The correlated chart's verdict, and what its p-value rests on. `charts` is empty.

    Attributes
    ----------
    readings
        How many of the `n` values it assessed. Repeats of a held reading do not count.
    draws
        The series simulated under each model of the memory; 0 where it is not assessable.
    """

    readings: int
    draws: int


new_correlated_result = fast_constructor(CorrelatedResult)
