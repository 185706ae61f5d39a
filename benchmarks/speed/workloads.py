"""What is timed inside a process: python -m benchmarks.speed.workloads NAME JSON_ARGUMENTS."""

import io
import json
import sys
import tracemalloc
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path
from time import perf_counter, process_time
from typing import Any

import numpy as np
from numpy.typing import NDArray

import runscan


def _series(count: int, n: int, shift: float) -> NDArray[np.float64]:
    rows = np.random.default_rng(n).standard_normal((count, n))
    rows[:, n // 2 :] += shift
    return rows


def _seconds(call: Callable[[], object]) -> float:
    start = perf_counter()
    call()
    return perf_counter() - start


def decisions(n: int, shift: float) -> dict[str, float]:
    """Microseconds a call in the best of many rounds, each on 25 series never seen before.

    The contestants take turns, so a busy spell slows them all.
    """
    import shewhart
    from statsmodels.sandbox.stats.runs import runstest_1samp

    contestants: dict[str, Callable[[Any], object]] = {
        "sort": np.sort,
        "R-1": partial(runscan.runs_chart, p0=0.5),
        "R-2": partial(runscan.scan_chart, window=n // 4, p0=0.5),
        "screen": runscan.screen,
        "statsmodels": partial(runstest_1samp, cutoff="median"),
        "shewhart": shewhart.imr,
    }
    rounds: dict[str, list[float]] = {name: [] for name in contestants}
    for rows in map(list, _series(2500, n, shift).reshape(-1, 25, n)):
        for name, decide in contestants.items():
            start = perf_counter()
            for y in rows:
                decide(y)
            rounds[name].append((perf_counter() - start) / len(rows) * 1e6)
    return {name: min(times) for name, times in rounds.items()}


def many(count: int) -> dict[str, float]:
    """Seconds for series of 100, and the bytes that `batch` needs beside its input and result."""
    rows = _series(count, 100, 0)
    found = {
        "screen": _seconds(lambda: runscan.batch(rows)),
        "R-1": _seconds(lambda: runscan.batch(rows, chart="runs")),
        "R-2": _seconds(lambda: runscan.batch(rows, chart="scan", window=25)),
        "sort": _seconds(lambda: np.sort(rows)),
    }
    tracemalloc.start()
    result = runscan.batch(rows)
    held = result.p_value.nbytes + result.signal.nbytes + result.assessable.nbytes
    return found | {"working": tracemalloc.get_traced_memory()[1] - held}


def long_screen(n: int, shift: float) -> float:
    (y,) = _series(1, n, shift)
    return _seconds(partial(runscan.screen, y))  # the name imports its module, which is not timed


def slowest_scan(n: int, shift: float) -> float:
    (y,) = _series(1, n, shift)
    windows = {*range(1, 41), *np.geomspace(40, n, 25).round().astype(int).tolist()}
    return max(
        _seconds(partial(runscan.scan_chart, y, window=window, p0=p0))
        for window in sorted(windows)
        for p0 in (0.1, 0.5, 0.8)
    )


def reading(path: str, options: dict[str, Any]) -> tuple[float, int]:
    """Seconds, and the number of measurements read."""
    read_series, start = runscan.read_series, perf_counter()
    found = read_series(path, **options)
    return perf_counter() - start, sum(len(one.values) * one.subgroup_size for one in found)


def rereading(path: str, options: dict[str, Any], times: int) -> float:
    """The least CPU seconds of several readings, so that imports do not count."""
    spent = []
    for _ in range(times):
        start = process_time()
        runscan.read_series(path, **options)
        spent.append(process_time() - start)
    return min(spent)


class _RowByRow(io.BytesIO):
    def read1(self, size: int | None = -1) -> bytes:
        return self.readline(size)


def following(folder: str, rows: int, one_by_one: bool) -> float:
    """CPU seconds of `monitor --follow` on a pipe, whose values are too even to raise an alarm."""
    from runscan._cli import main

    def text(start: int, stop: int) -> bytes:
        lines = (f"P{at},{at * 0.6180339887498949 % 1:.7f}\n" for at in range(start, stop))
        return f"part,bore\n{''.join(lines)}".encode()

    def seconds(pipe: io.BytesIO, *words: str) -> tuple[float, str]:
        sys.argv, sys.stdin = ["runscan", *words, "--json"], io.TextIOWrapper(pipe)
        with redirect_stdout(io.StringIO()) as printed:
            start = process_time()
            main()
            return process_time() - start, printed.getvalue()

    base, kind = str(Path(folder, "base.json")), _RowByRow if one_by_one else io.BytesIO
    seconds(io.BytesIO(text(0, 100)), "baseline", "-", base, "--force")
    for count in (10, rows):  # the first turn imports the modules
        spent, printed = seconds(kind(text(100, 100 + count)), "monitor", base, "-", "--follow")
        if (seen := json.loads(printed)["results"][0]["n"]) != count:
            raise RuntimeError(f"followed {seen} of {count} rows")
    return spent


def write_workbook(path: str, rows: int) -> None:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(["part", "diameter"])
    for part, value in enumerate(_series(1, rows, 0)[0].round(4).tolist(), 1):
        sheet.append([part, value])
    book.save(path)


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*json.loads(sys.argv[2]))))
