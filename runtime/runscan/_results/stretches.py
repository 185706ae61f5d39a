"""The parts of a series that a result points to."""

from dataclasses import InitVar, dataclass

from .record import Record

_Slice = slice


@dataclass(frozen=True, kw_only=True)
class Stretch(Record):
    """The observations `start` to `end`: numbered from 1, both included."""

    start: int
    end: int
    start_label: str | None = None
    end_label: str | None = None
    #: Where the stretch lies in a Series whose numbers are not its positions. It is no JSON key.
    _entries: InitVar[_Slice | None] = None

    def __post_init__(self, _entries: _Slice | None) -> None:
        object.__setattr__(self, "_entries", _entries)

    @property
    def slice(self) -> _Slice:
        """The same stretch as an index into the values of the series that was assessed."""
        entries: _Slice | None = vars(self).get("_entries")
        return entries or slice(self.start - 1, self.end)


@dataclass(frozen=True, kw_only=True)
class Segment(Stretch):
    """A stretch that a chart points to, with its `count` of ones (for `pattern`, of occurrences).

    `p_value` is the chance that a stable series has so striking a stretch anywhere, or None
    where the chart has no such figure.
    """

    count: int
    p_value: float | None
    p_is_bound: bool


@dataclass(frozen=True, kw_only=True)
class Finding(Stretch):
    """One change, with `text` telling it in words.

    `kind` is "higher", "lower", "wider", "narrower" or "pattern". `median_outside` belongs to the
    level that the stretch departs from. `chart_index` points into `Result.charts`, at the chart
    that shows the change best; the rank chart has none.
    """

    kind: str
    median_inside: float
    median_outside: float | None
    text: str
    chart_index: int | None

    def __str__(self) -> str:
        return self.text
