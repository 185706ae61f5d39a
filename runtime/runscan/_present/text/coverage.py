"""What a table file covers."""

from collections.abc import Collection
from typing import Any, TypedDict

import numpy as np

from runscan_tables._reader import Table
from runscan_tables._schema import Rows
from runscan_tables._table_kinds import SimulatedTable
from runscan_tables._tail import stored_n1

from ..._base.words import ranges
from ..._deciding.chart_kinds import CHART_KINDS
from .text_table import table

_GRID_OPTIONS = ("chart", "n", "window", "n1", "p0", "pattern")


class ChartCoverage(TypedDict):
    chart: str
    n: str
    window: str | None
    n1: str | None
    distributions: int


class Simulation(TypedDict):
    """What the bounds of a simulated table rest on."""

    statistic: str
    draws: int
    smallest_bound: float


class Coverage(TypedDict):
    """The keys of `info --json`."""

    path: str
    bytes: int
    format_version: int
    builder_version: str
    checksum: str
    grid: dict[str, Any]
    distributions: int
    values: int
    charts: list[ChartCoverage]
    simulation: Simulation | None


def coverage(source: Table | SimulatedTable) -> Coverage:
    """Reads the whole table, so that damage anywhere is reported."""
    if isinstance(source, Table):
        charts, values, simulation = _counted_charts(source), source.value_count, None
    else:
        rows, (bounds, draws) = source.rows(), source.ladder
        lengths = ranges(source.lengths)
        charts = [
            ChartCoverage(
                chart=source.chart, n=lengths, window=None, n1=None, distributions=len(rows)
            )
        ]
        values = len(rows) * len(bounds)
        simulation = Simulation(
            statistic=source.statistic, draws=draws, smallest_bound=bounds.item(-1)
        )
    return Coverage(
        path=str(source.path),
        bytes=source.path.stat().st_size,
        format_version=source.format_version,
        builder_version=source.builder_version,
        checksum=f"{source.checksum:08x}",
        grid=source.grid,
        distributions=sum(chart["distributions"] for chart in charts),
        values=values,
        charts=charts,
        simulation=simulation,
    )


def _counted_charts(source: Table) -> list[ChartCoverage]:
    n1s: dict[str, set[int]] = {}
    for block in source.blocks():
        n1s.setdefault(block.statistic.chart, set()).update(block.cells["n1"].tolist())
    charts = []
    for number, name in enumerate(source.charts):
        blocks, chart = source.index[source.index["chart"] == number], name.partition(":")[0]
        lengths = np.unique(blocks["n"]).tolist()
        charts.append(
            ChartCoverage(
                chart=name,
                n=ranges(lengths),
                window=_windows(blocks, lengths),
                n1=_ones(chart, blocks, lengths, n1s[chart]),
                distributions=int(blocks["cell_count"].sum()),
            )
        )
    return charts


def _windows(blocks: Rows, lengths: list[int]) -> str | None:
    windows = np.unique(blocks["window"]).tolist()
    if windows == [0]:
        return None
    if len(blocks) == sum(lengths):
        return "all"
    at_every_length = len(blocks) == sum(window <= n for n in lengths for window in windows)
    return ranges(windows) if at_every_length else f"some of {ranges(windows)}"


def _ones(chart: str, blocks: Rows, lengths: list[int], n1s: Collection[int]) -> str:
    every_n1 = {n: len({stored_n1(chart, n, n1) for n1 in range(1, n)}) for n in lengths}
    if all(every_n1[n] == count for n, count in blocks[["n", "cell_count"]].tolist()):
        return "all"
    return ranges(sorted(n1s)) if len(lengths) == 1 else f"some of {ranges(sorted(n1s))}"


def coverage_text(found: Coverage) -> str:
    options = [
        f"--{name} {','.join(map(str, value)) if isinstance(value, list) else value}"
        for name in _GRID_OPTIONS
        if (value := found["grid"].get(name))
    ]
    lines = [
        found["path"],
        f"  {found['bytes']:,} bytes, format version {found['format_version']}, "
        f"checksum {found['checksum']}",
        f"  built by runscan {found['builder_version']} with {' '.join(options)}",
    ]
    if drawn := found["simulation"]:
        (chart,) = found["charts"]
        own_table = CHART_KINDS[chart["chart"]].own_table
        assert own_table is not None
        lines += [
            f"  {own_table.covers}, n = {chart['n']}; statistic {drawn['statistic']}",
            f"  upper bounds on the p-value down to {drawn['smallest_bound']:g}, "
            f"from {drawn['draws']:,} {own_table.drawn}",
        ]
    else:
        rows = [
            (c["chart"], c["n"], c["window"] or "", c["n1"] or "", f"{c['distributions']:,}")
            for c in found["charts"]
        ]
        lines += table([("chart", "n", "window", "n1", "distributions"), *rows], "  ")
    return "\n".join(lines)
