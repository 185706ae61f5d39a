"""What a table file covers."""

from typing import Any

import numpy as np

from runscan_tables._reader import Table
from runscan_tables._tail import stored_n1

from ..._base.words import ranges
from .table import table

_GRID_OPTIONS = ("chart", "n", "window", "n1", "p0", "pattern")


def coverage(source: Table) -> dict[str, Any]:
    """Reads every block, so that damage anywhere is reported."""
    n1s: dict[str, set[int]] = {}
    for block in source.blocks():
        n1s.setdefault(block.statistic.chart, set()).update(block.cells["n1"].tolist())
    charts = []
    for number, name in enumerate(source.charts):
        blocks = source.index[source.index["chart"] == number]
        chart = name.partition(":")[0]
        lengths, windows = np.unique(blocks["n"]).tolist(), np.unique(blocks["window"]).tolist()
        every_n1 = {n: len({stored_n1(chart, n, n1) for n1 in range(1, n)}) for n in lengths}
        complete = all(every_n1[n] == count for n, count in blocks[["n", "cell_count"]].tolist())
        window = None
        if windows != [0]:
            listed = sum(w <= n for n in lengths for w in windows)
            window = f"{'' if len(blocks) == listed else 'some of '}{ranges(windows)}"
        charts.append(
            {
                "chart": name,
                "n": ranges(lengths),
                "window": "all" if window and len(blocks) == sum(lengths) else window,
                "n1": "all"
                if complete
                else f"{'some of ' * (len(lengths) > 1)}{ranges(sorted(n1s[chart]))}",
                "distributions": int(blocks["cell_count"].sum()),
            }
        )
    return {
        "path": str(source.path),
        "bytes": source.path.stat().st_size,
        "format_version": source.format_version,
        "builder_version": source.builder_version,
        "checksum": f"{source.checksum:08x}",
        "grid": source.grid,
        "distributions": source.cell_count,
        "values": source.value_count,
        "charts": charts,
    }


def coverage_text(found: dict[str, Any]) -> str:
    options = [
        f"--{name} {','.join(map(str, value)) if isinstance(value, list) else value}"
        for name in _GRID_OPTIONS
        if (value := found["grid"].get(name))
    ]
    rows = [("chart", "n", "window", "n1", "distributions")] + [
        (c["chart"], c["n"], c["window"] or "", c["n1"], f"{c['distributions']:,}")
        for c in found["charts"]
    ]
    return "\n".join(
        [
            found["path"],
            f"  {found['bytes']:,} bytes, format version {found['format_version']}, "
            f"checksum {found['checksum']}",
            f"  built by runscan {found['builder_version']} with {' '.join(options)}",
            *table(rows, "  "),
        ]
    )
