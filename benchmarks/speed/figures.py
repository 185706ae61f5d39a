"""Running a process under a clock, and a measured figure with its target.

Nothing that the driver imports loads numpy: a child's peak memory counts from its parent's.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "examples/roughness.csv"
RUNSCAN = (sys.executable, "-m", "runscan")


class Figure(NamedTuple):
    name: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    def is_miss(self) -> bool:
        return not (self.at_least or 0) <= self.value <= (self.at_most or self.value)

    def row(self) -> tuple[str, str, str]:
        digits = 0 if self.value >= 100 else 1 if self.value >= 10 else 2
        target = f"≤ {self.at_most:,}" if self.at_most else f"≥ {self.at_least}"
        stated = f"{target} {self.unit}" if self.at_most or self.at_least else ""
        return (
            self.name,
            f"{self.value:,.{digits}f} {self.unit}",
            f"{stated}, missed" if self.is_miss() else stated,
        )


class Run(NamedTuple):
    seconds: float
    peak: int  # bytes, of the largest process
    output: bytes


def run(*command: object, status: int = 0) -> Run:
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        child = subprocess.Popen(list(map(str, command)), stdout=output, stderr=output)
        _, ending, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(ending)
        output.seek(0)
        printed = output.read()
    if child.returncode != status:
        raise RuntimeError(f"{command} ended with {child.returncode}:\n{printed.decode()}")
    return Run(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024), printed)


def work(name: str, *arguments: object) -> tuple[Any, int]:
    """What a function of `workloads` returns in a fresh process, and that process's peak."""
    done = run(sys.executable, "-m", f"{__package__}.workloads", name, json.dumps(arguments))
    return json.loads(done.output.splitlines()[-1]), done.peak
