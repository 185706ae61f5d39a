"""The account under a verdict: the phases of a series, and notes on it."""

from dataclasses import dataclass

from .stretches import Stretch


@dataclass(frozen=True, kw_only=True)
class Phase(Stretch):
    """A stretch over which the process held one level, or one drift, and one spread.

    Attributes
    ----------
    n
        The number of values charted in it.
    median
        Their median.
    spread
        Their standard deviation about their mean, or about the line of a drifting phase. Values
        noted as outliers count neither here nor in the line.
    slope
        The drift per observation, by least squares; None for a phase that holds its level.
    start_level, end_level
        The height of a drifting phase's line at its first and last observation, or None.
    change
        How it differs from the phase before: "higher", "lower", "wider", "narrower", or "slope"
        where a drift begins, ends, turns or starts afresh. None for the first phase.
    start_interval
        A 95% interval for `start`: the earliest and the latest observation. None for the first.
    earliest_label, latest_label
        The labels of those two observations, where the data has labels.
    """

    n: int
    median: float
    spread: float
    slope: float | None = None
    start_level: float | None = None
    end_level: float | None = None
    change: str | None = None
    start_interval: tuple[int, int] | None = None
    earliest_label: str | None = None
    latest_label: str | None = None


@dataclass(frozen=True, kw_only=True)
class Note(Stretch):
    """Advice that never moves the verdict. `kind` is outlier, tail, cycle or correlation.

    An outlier note covers one wild value, or several in a row; the others cover the series.
    """

    kind: str
    text: str

    def __str__(self) -> str:
        return self.text
