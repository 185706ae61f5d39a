"""What the charts return. The fields are the keys of the JSON output."""

from dataclasses import InitVar, dataclass

from .phases import Note, Phase
from .record import Record
from .spec import SpecCount
from .stretches import Finding, Segment


@dataclass(frozen=True, kw_only=True)
class Summary(Record):
    """The values charted, in four figures."""

    mean: float
    median: float
    min: float
    max: float


@dataclass(frozen=True, kw_only=True)
class Evidence(Record):
    """One chart's figures. docs/manual/python.md explains each field."""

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
    """The verdict on one series. docs/manual/python.md explains each field."""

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
    phases: tuple[Phase, ...] = ()
    notes: tuple[Note, ...] = ()
    spec: SpecCount | None = None
    measure: str = "value"
    subgroup_size: int = 1
    label_name: str | None = None
    detection_limits: tuple[float | None, float | None] = (None, None)
    p_adjusted: float | None = None
    #: Lets `plot` refuse another series. It is no JSON key.
    _fingerprint: InitVar[int | None] = None

    def __post_init__(self, _fingerprint: int | None) -> None:
        object.__setattr__(self, "_fingerprint", _fingerprint)

    def __str__(self) -> str:
        from .._present.text.result import describe

        return describe(self)


@dataclass(frozen=True, kw_only=True)
class ChartResult(Result, Evidence):
    """The result of one chart, with that chart's figures as fields of its own.

    With `side="both"` they are those of the side with the smaller p-value, while `p_value` and
    `signal` speak for the pair.
    """
