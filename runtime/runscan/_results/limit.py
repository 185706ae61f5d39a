"""Where a chart signals."""

from dataclasses import dataclass

from .record import Record


@dataclass(frozen=True, kw_only=True)
class Limit(Record):
    """Where a chart signals.

    Attributes
    ----------
    limit
        The least alarming value that signals outright; None if no value does.
    attained_alpha
        The chance that a stable series reaches `limit`.
    boundary, gamma
        The most alarming value whose p-value exceeds alpha, and the probability with which the
        randomized rule signals there.
    source
        "table" or "computed".
    """

    limit: int | None
    attained_alpha: float
    boundary: int
    gamma: float
    source: str
