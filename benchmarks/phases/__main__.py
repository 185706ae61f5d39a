"""Measure phases and notes on seeded synthetic series. The exit status is 1 on a missed target."""

import argparse
import sys
from functools import partial

from ..screen.section import report
from . import cost, curves, findings, intervals, notes, sensors, stories

# Each measurement, and its number of series.
PARTS = {
    "stories": (stories.measure, 6000),
    "findings": (findings.measure, 2000),
    "intervals": (intervals.measure, 600),
    "curves": (curves.measure, 100),
    "outliers-and-cycles": (notes.outliers_and_cycles, 1000),
    "autocorrelation": (notes.autocorrelation, 2000),
    "sensor-noise": (sensors.noted, 1000),
    "sensor-faults": (sensors.faults, 100),
    "with-memory": (sensors.with_memory, 10),
    "cost": (cost.measure, 10),
}


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.phases", description=__doc__)
    parser.add_argument("--only", choices=PARTS, help="measure one part")
    parser.add_argument("--quick", action="store_true", help="use a tenth of the series")
    asked = parser.parse_args()
    fewer = 10 if asked.quick else 1
    parts = [PARTS[asked.only]] if asked.only else PARTS.values()
    return report(*(partial(measure, count // fewer) for measure, count in parts))


if __name__ == "__main__":
    sys.exit(main())
