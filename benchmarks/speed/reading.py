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
    "non-detects": Case("sample,lead\n", "S-{i},{bound}{x}", {}),
}
GROUPS = Case("gauge,diameter\n", "G{gauge},{x}", {"by": "gauge"})


def reading(folder: Path) -> Iterator[Figure]:
    seconds, _ = _read(folder, CASES["CSV with times"], 100_000)
    yield Figure("100,000 rows: CSV with times", seconds, "s")
    workbook = str(folder / "synthetic.xlsx")
    work("write_workbook", workbook, 100_000)
    yield Figure("100,000 rows: workbook", work("reading", workbook, {})[0][0], "s", 1)
    yield Figure("200,000 rows: 2,000 groups", _read(folder, GROUPS, 200_000)[0], "s", 0.5)
    peaks = []
    for name, case in CASES.items():
        seconds, peak = _read(folder, case, 1_000_000)
        peaks.append(peak)
        yield Figure(f"1,000,000 rows: {name}", seconds, "s", 10)
    yield Figure("1,000,000 rows: largest memory", max(peaks) / 1e6, "MB", 500)


def _read(folder: Path, case: Case, rows: int) -> tuple[float, int]:
    path = written(folder / "synthetic.txt", case, rows)
    (seconds, count), peak = work("reading", path, case.options)
    if abs(count - rows) >= LOT:  # the last lot may be short
        raise RuntimeError(f"{case.row}: read {count} of {rows} rows")
    return seconds, peak


def written(path: Path, case: Case, rows: int) -> str:
    with path.open("w", encoding=case.encoding, newline="") as stream:
        stream.writelines(_lines(case, rows))
    return str(path)


def _lines(case: Case, rows: int) -> Iterator[str]:
    chance, start = random.Random(1), datetime(2025, 3, 3)
    yield case.header
    for i in range(rows):
        x = f"{12.5 + chance.random() / 10:.4f}"
        when = start + timedelta(seconds=i) if "{time}" in case.row else None
        fields: dict[str, object] = {
            "i": i + 1,
            "lot": i // LOT + 1,
            "machine": i % 4,
            "time": when,
        }
        fields |= {"gauge": i % 2000, "bound": "<" if x < "12.53" else ""}
        yield case.row.format(x=x, comma=x.replace(".", ","), **fields) + "\n"
