"""--follow with the board, on 200 columns at a row a second. It needs Linux's /proc."""

import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

from ..markdown import table
from ..screen.section import Section
from ..speed.figures import RUNSCAN, Figure, run
from .cost import cpu_seconds

_COLUMNS = 200
_HEADER = f"part,{','.join(f'bore {at}' for at in range(_COLUMNS))}\n"


def measure(fewer: int) -> Section:
    values = np.random.default_rng(1).normal(10, 1, (300, _COLUMNS))
    values[200:, 0] += 10
    rows = [f"P{at},{','.join(f'{v:.3f}' for v in row)}\n" for at, row in enumerate(values)]
    with tempfile.TemporaryDirectory() as folder:
        new, base, page = (Path(folder, name) for name in ("new.csv", "line.json", "board.html"))
        new.write_text(_HEADER + "".join(rows[:60]))
        run(*RUNSCAN, "baseline", new, base, "--all-columns", "--force", "--spec", "4:16")
        new.write_text(_HEADER)
        command = [*RUNSCAN, "monitor", base, new, "--continue", "--follow", "--report", page]
        quiet = subprocess.DEVNULL
        with subprocess.Popen(list(map(str, command)), stdout=quiet, stderr=quiet) as child:
            try:
                figures = _watch(child.pid, new, page, rows, max(30 // fewer, 6))
            finally:
                child.kill()
    text = table("The board", ["measure", "measured", "target"], [one.row() for one in figures])
    return Section(text, [one.name for one in figures if one.is_miss()])


def _shows_the_alarm(page: Path) -> bool:
    """On the tile of the shifted column: another may have a false alarm."""
    return 'class="tile alarm" title="bore 0:' in page.read_text(encoding="utf-8")


def _watch(pid: int, new: Path, page: Path, rows: list[str], seconds: int) -> list[Figure]:
    def append(some: list[str]) -> None:
        with new.open("a") as file:
            file.write("".join(some))

    def load(before: list[str], timed: list[str]) -> float:
        append(before)
        busy = -1.0
        while (began := cpu_seconds(pid)) > busy + 0.02:  # until it has caught up
            busy = began
            time.sleep(1.5)
        for row in timed:
            append([row])
            time.sleep(1)
        return 100 * (cpu_seconds(pid) - began) / len(timed)

    early = load([], rows[60 : 60 + seconds])
    late = load(rows[60 + seconds : 160], rows[160 : 160 + seconds])
    assert not _shows_the_alarm(page)
    append(rows[200:215])
    began = time.perf_counter()
    while not _shows_the_alarm(page) and time.perf_counter() < began + 10:
        time.sleep(0.02)
    delay = time.perf_counter() - began
    peak = int(Path(f"/proc/{pid}/status").read_text().partition("VmHWM:")[2].split()[0]) / 1024
    return [
        Figure(f"in the first {seconds} rows", early, "% of a core", at_most=10),
        Figure("after 100 rows", late, "% of a core", at_most=10),
        Figure("peak memory", peak, "MiB", at_most=100),
        Figure("from the rows to the alarm in the page's file", delay, "s", at_most=2),
    ]
