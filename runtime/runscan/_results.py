"""What the charts return. The fields are the keys of the JSON output."""

from dataclasses import dataclass, fields, is_dataclass
from typing import TYPE_CHECKING, Any, TypeVar

SCHEMA = 1

T = TypeVar("T")
_new, _set = object.__new__, object.__setattr__


def assemble(kind: type[T], values: dict[str, Any]) -> T:
    """Make a frozen dataclass from its fields. Its `__init__` would double a decision's time."""
    made = _new(kind)
    _set(made, "__dict__", values)
    return made


class Record:
    """Gives a dataclass its JSON form."""

    def to_dict(self) -> dict[str, Any]:
        """The fields as plain dicts, lists, numbers, text and None."""
        assert is_dataclass(self)
        values = {field.name: _plain(getattr(self, field.name)) for field in fields(self)}
        return {k: v for k, v in values.items() if v is not None or not k.endswith("_label")}


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return value.to_dict() if isinstance(value, Record) else value


@dataclass(frozen=True, kw_only=True)
class Stretch(Record):
    """The observations `start` to `end`: numbered from 1, both included."""

    start: int
    end: int
    start_label: str | None = None
    end_label: str | None = None

    @property
    def slice(self) -> slice:
        """The same stretch as an index into the array that was passed in."""
        return slice(self.start - 1, self.end)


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
    that shows the change best.
    """

    kind: str
    median_inside: float
    median_outside: float | None
    text: str
    chart_index: int

    def __str__(self) -> str:
        return self.text

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> str:
            """`text` is put into words when it is read, which would be a fifth of a decision."""
            if name != "text":
                raise AttributeError(f"'Finding' object has no attribute {name!r}")
            return self._text(self)


@dataclass(frozen=True, kw_only=True)
class Summary(Record):
    """The values charted, in four figures."""

    mean: float
    median: float
    min: float
    max: float


@dataclass(frozen=True, kw_only=True)
class Evidence(Record):
    """One chart's figures. docs/python.md explains each field."""

    chart: str
    side: str
    window: int | None
    pattern: tuple[str, ...] | None
    p0: float | None
    zone: tuple[float | None, float | None] | None
    threshold: float | None
    comparison: str
    n1: int
    ties: int
    statistic: int
    p_value: float | None
    p_is_bound: bool
    rule: str
    limit: int | None
    attained_alpha: float
    boundary: int | None
    gamma: float
    seed: int | None
    decided_by_draw: bool
    signal: bool
    source: str
    location: float | None
    segments: tuple[Segment, ...]
    regions: tuple[Segment, ...]


@dataclass(frozen=True, kw_only=True)
class Result(Record):
    """The verdict on one series. docs/python.md explains each field."""

    name: str | None
    group: str | None
    chart: str
    status: str
    signal: bool
    reason: str | None
    n: int
    missing: int
    excluded: int
    alpha: float
    p_value: float | None
    p_is_bound: bool
    summary: Summary | None
    findings: tuple[Finding, ...]
    warnings: tuple[str, ...]
    charts: tuple[Evidence, ...]

    def __str__(self) -> str:
        from ._present.text import describe

        return describe(self)


@dataclass(frozen=True, kw_only=True)
class ChartResult(Result, Evidence):
    """The result of one chart, with that chart's figures as fields of its own.

    With `side="both"` they are those of the side with the smaller p-value, while `p_value` and
    `signal` speak for the pair.
    """
