"""Measure the screen on seeded synthetic series. The exit status is 1 if a target is missed."""

import argparse
import sys
from functools import partial

from . import false_alarms, findings, mix, scenarios


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.screen", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="use a tenth of the series")
    fewer = 10 if parser.parse_args().quick else 1

    misses = []
    for measure in (
        partial(false_alarms.measure, 50_000 // fewer),
        scenarios.measure,
        partial(mix.measure, 2000 // fewer),
        partial(findings.measure, 2000 // fewer),
    ):
        section = measure()
        print(section.text, flush=True)
        misses += section.misses
    for miss in misses:
        print(f"Missed: {miss}", file=sys.stderr)
    return int(bool(misses))


if __name__ == "__main__":
    sys.exit(main())
