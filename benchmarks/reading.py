"""Time and peak memory of reading long synthetic files, each in a process of its own.

Usage: python benchmarks/reading.py [ROWS]
"""

import json
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

LOT = 20


class Case(NamedTuple):
    header: str
    row: str
    options: dict[str, str]
    encoding: str = "utf-8"


CASES = {
    "one bare column": Case("", "{x}", {}),
    "CSV with times": Case("time,diameter\n", "{time},{x}", {}),
    "quoted, decimal commas, units": Case(
        '"Teil";"Maß"\n', '"P-{i}";"{comma} mm"', {}, encoding="cp1252"
    ),
    "UTF-16 logger, 6 columns": Case(
        "Gauge,2\nSweep,Time,7 (mm),Alarm 7,8 (mm),Alarm 8\n",
        "{i},{time},{x},0,-9.9E+37,0",
        {"column": "7 (mm)"},
        encoding="utf-16",
    ),
    "space-aligned": Case("    Part    Act D    Nom D\n", "{i:8} {x:>8}   12.500", {}),
    "subgroups by machine": Case(
        "lot,machine,diameter\n", "{lot},M{machine},{x}", {"subgroup": "lot", "by": "machine"}
    ),
}


def measure(rows: int) -> list[tuple[str, float, float]]:
    """For each case: its name, the seconds that `read_series` took and the process's peak MB."""
    results = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "synthetic.txt"
        for name, case in CASES.items():
            with path.open("w", encoding=case.encoding, newline="") as stream:
                stream.writelines(_lines(case, rows))
            command = [sys.executable, __file__, "--read", str(path), json.dumps(case.options)]
            seconds, peak, count = json.loads(subprocess.check_output(command))
            if abs(count - rows) >= LOT:  # the last lot may be short
                raise RuntimeError(f"{name}: read {count} of {rows} rows")
            results.append((name, seconds, peak))
    return results


def _lines(case: Case, rows: int) -> Iterator[str]:
    chance, start = random.Random(1), datetime(2025, 3, 3)
    yield case.header
    for i in range(rows):
        x = f"{12.5 + chance.random() / 10:.4f}"
        when = start + timedelta(seconds=i) if "{time}" in case.row else None
        fields = {"i": i + 1, "lot": i // LOT + 1, "machine": i % 4, "time": when}
        yield case.row.format(x=x, comma=x.replace(".", ","), **fields) + "\n"


def _peak_megabytes() -> float:
    status = Path("/proc/self/status")
    if status.exists():
        # Unlike ru_maxrss, this does not inherit the peak of the parent process.
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    if sys.platform == "win32":
        return float("nan")
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def _read(path: str, options: str) -> None:
    from runscan import read_series

    start = time.perf_counter()
    found = read_series(path, **json.loads(options))
    seconds = time.perf_counter() - start
    count = sum(len(series.values) * series.subgroup_size for series in found)
    print(json.dumps([seconds, _peak_megabytes(), count]))


if __name__ == "__main__":
    if sys.argv[1:2] == ["--read"]:
        _read(*sys.argv[2:])
    else:
        for name, seconds, peak in measure(int(sys.argv[1]) if sys.argv[1:] else 1_000_000):
            print(f"{name:32}{seconds:6.2f} s{peak:6.0f} MB")
