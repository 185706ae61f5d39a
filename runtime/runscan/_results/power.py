"""The outcome of a power study."""

from dataclasses import dataclass

from .record import Record


@dataclass(frozen=True, kw_only=True)
class PowerRow(Record):
    """One design against one change, which covers the observations `start` to `end`.

    `power` is the share of the series that signalled.
    """

    n: int
    window: int | None
    p0: float | None
    size: float
    start: int
    end: int
    power: float
    standard_error: float


@dataclass(frozen=True, kw_only=True)
class PowerStudy(Record):
    """What `power` was asked, and a row for each combination of n, size, window and p0."""

    chart: str
    side: str | None
    pattern: tuple[str, ...] | None
    alpha: float
    rule: str
    change: str
    noise: str
    reps: int
    seed: int
    rows: tuple[PowerRow, ...]

    def __str__(self) -> str:
        from .._present.text.power import power_text

        return power_text(self)
