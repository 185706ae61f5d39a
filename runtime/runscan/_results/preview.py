"""How a file is read, as far as the reading got. The fields are the keys of the JSON."""

from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class ColumnPreview:
    position: int
    name: str | None
    role: str
    parts: list[str]  # "charted", "label", "clock", or the flag that names it
    coding: str | None  # how the cells stand for numbers, where they do
    decimal: str | None
    unit: str | None
    first_values: list[str]


@dataclass(frozen=True, kw_only=True)
class SkippedLines:
    reason: str
    lines: str  # ranges, of which the last may be open
    example: str | None


@dataclass(frozen=True, kw_only=True)
class SplitLine:
    line: int
    cells: list[str]


@dataclass(kw_only=True)
class Preview:
    """Filled step by step. What the reading did not reach stays None or empty."""

    source: str
    style: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    sheet: str | None = None
    line_noun: str = "line"
    header: int | None = None
    data_lines: str | None = None
    n_rows: int | None = None
    n_series: int | None = None
    columns: list[ColumnPreview] = field(default_factory=list)
    skipped: list[SkippedLines] = field(default_factory=list)
    first_lines: list[SplitLine] = field(default_factory=list)  # only where no table was found
    warnings: list[str] = field(default_factory=list)
    refusal: str | None = None
