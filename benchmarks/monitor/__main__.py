"""Measure the monitor on seeded synthetic streams. The exit status is 1 if a target is missed."""

import argparse
import sys
from functools import partial

from ..screen.section import report
from . import board, cost, delays, false_alarms, line, memory

PARTS = {
    "false-alarms": false_alarms.measure,
    "delays": delays.measure,
    "cost": cost.measure,
    "memory": memory.measure,
    "line": line.measure,
    "board": board.measure,
}


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.monitor", description=__doc__)
    parser.add_argument("--only", choices=PARTS, help="measure one part")
    parser.add_argument("--quick", action="store_true", help="use a tenth of the streams")
    asked = parser.parse_args()

    names = [asked.only] if asked.only else PARTS
    return report(*(partial(PARTS[name], 10 if asked.quick else 1) for name in names))


if __name__ == "__main__":
    sys.exit(main())
