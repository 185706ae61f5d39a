"""Reading long synthetic files in several layouts."""

import random
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from .figures import Figure, work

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


def reading(folder: Path) -> Iterator[Figure]:
    yield Figure("100,000 rows: CSV with times", _read(folder, "CSV with times", 100_000)[0], "s")
    workbook = str(folder / "synthetic.xlsx")
    work("write_workbook", workbook, 100_000)
    yield Figure("100,000 rows: workbook", work("reading", workbook, {})[0][0], "s")
    peaks = []
    for name in CASES:
        seconds, peak = _read(folder, name, 1_000_000)
        peaks.append(peak)
        yield Figure(f"1,000,000 rows: {name}", seconds, "s", 10)
    yield Figure("1,000,000 rows: largest memory", max(peaks) / 1e6, "MB", 500)


def _read(folder: Path, name: str, rows: int) -> tuple[float, int]:
    case, path = CASES[name], folder / "synthetic.txt"
    with path.open("w", encoding=case.encoding, newline="") as stream:
        stream.writelines(_lines(case, rows))
    (seconds, count), peak = work("reading", str(path), case.options)
    if abs(count - rows) >= LOT:  # the last lot may be short
        raise RuntimeError(f"{name}: read {count} of {rows} rows")
    return seconds, peak


def _lines(case: Case, rows: int) -> Iterator[str]:
    chance, start = random.Random(1), datetime(2025, 3, 3)
    yield case.header
    for i in range(rows):
        x = f"{12.5 + chance.random() / 10:.4f}"
        when = start + timedelta(seconds=i) if "{time}" in case.row else None
        fields = {"i": i + 1, "lot": i // LOT + 1, "machine": i % 4, "time": when}
        yield case.row.format(x=x, comma=x.replace(".", ","), **fields) + "\n"
