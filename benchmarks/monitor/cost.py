"""The time of an update, and the memory and idle time of --follow. It needs Linux's /proc."""

import os
import subprocess
import tempfile
import time
from pathlib import Path

import runscan

from ..markdown import table
from ..screen.section import Section
from ..speed.figures import RUNSCAN, Figure, run

_GOLDEN = 0.6180339887498949
_IDLE_SECONDS = 5


def measure(fewer: int) -> Section:
    figures = [*_following(100_000 // fewer), *_updating()]
    text = table("Cost", ["measure", "measured", "target"], [one.row() for one in figures])
    return Section(text, [one.name for one in figures if one.is_miss()])


def _quiet(start: int, stop: int) -> list[float]:
    """Evenly spread values that raise no alarm, after which the monitor would do no work."""
    return [round(at * _GOLDEN % 1, 7) for at in range(start, stop)]


def _updating() -> list[Figure]:
    base, values = runscan.baseline(_quiet(0, 100)), _quiet(100, 100_100)

    def seconds(skipped: int, timed: int) -> float:
        live = runscan.Monitor(base)
        live.extend(values[:skipped])
        began = time.process_time()
        for value in values[skipped : skipped + timed]:
            live.update(value)
        spent = time.process_time() - began
        assert live.result.n == skipped + timed
        return spent

    update, short, long = (
        min(seconds(*part) for _ in range(5))
        for part in ((10_000, 5000), (0, 10_000), (0, 100_000))
    )
    return [
        Figure("an update after 10,000 values", update / 5000 * 1e6, "µs", at_most=20),
        Figure("a stream of 100,000 against one of 10,000", long / short, "×", at_most=15),
    ]


def _following(rows: int) -> list[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        old, new, base = (Path(folder, name) for name in ("old.csv", "new.csv", "base.json"))
        old.write_text(f"part,bore\n{_rows(0, _quiet(0, 100))}")
        new.write_text(f"part,bore\n{_rows(100, _quiet(100, 100 + rows))}")
        run(*RUNSCAN, "baseline", old, base)
        command = [*RUNSCAN, "monitor", str(base), str(new), "--follow", "--spec", ":2"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
            try:
                return _watch(child, new, rows)
            finally:
                child.kill()


def _watch(child: "subprocess.Popen[bytes]", new: Path, rows: int) -> list[Figure]:
    busy = -1.0
    while (now := cpu_seconds(child.pid)) > busy + 0.02:  # until it has caught up
        busy = now
        time.sleep(1)
    time.sleep(_IDLE_SECONDS)
    idle = (cpu_seconds(child.pid) - now) / _IDLE_SECONDS
    status = Path(f"/proc/{child.pid}/status").read_text()
    peak = int(status.partition("VmHWM:")[2].split()[0]) / 1024
    began = time.perf_counter()
    with new.open("a") as file:
        file.write(_rows(100 + rows, [1.5] * 5))
    assert child.stdout is not None and child.stdout.readline().startswith(b"Alarm")
    return [
        Figure(f"--follow after {rows:,} rows: peak memory", peak, "MiB", at_most=60),
        Figure("--follow while it waits", 100 * idle, "% of a core", at_most=1),
        Figure("--follow from the row to the alarm", time.perf_counter() - began, "s", at_most=1),
    ]


def _rows(first: int, values: list[float]) -> str:
    return "".join(f"P{number},{value:.7f}\n" for number, value in enumerate(values, first))


def cpu_seconds(pid: int) -> float:
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")
