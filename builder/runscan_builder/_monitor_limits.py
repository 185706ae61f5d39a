"""Working out the monitor's limits, and checking a file of them.

`python -m runscan_builder._monitor_limits` rebuilds the shipped file.
"""

import random
from collections.abc import Iterator
from itertools import count
from math import floor
from pathlib import Path

from runscan_tables._cusums import CLASSES
from runscan_tables._errors import TableError
from runscan_tables._monitor_limits import (
    LONGEST,
    SHIPPED_LIMITS,
    SHORTEST,
    MonitorLimit,
    read_limits,
    write_limits,
)

from ._chains.cusums import mean_run_length
from ._verify import Verdict


def attained(limit: int) -> MonitorLimit:
    """Rounded down, so that "at least the run length asked for" survives the rounding."""
    lower_bound, _ = mean_run_length(limit)
    return MonitorLimit(limit, floor(100 * lower_bound) / 100)


def usual_limits() -> Iterator[MonitorLimit]:
    """From the least limit that attains the shortest run length, to that for the longest."""
    for limit in count(max(max(one.scores) for one in CLASSES)):
        row = attained(limit)
        if row.run_length >= SHORTEST:
            yield row
        if row.run_length >= LONGEST:
            return


def verify_limits(path: Path, *, full: bool, seed: int) -> Verdict:
    """Check the checksum, and work out again every limit or one drawn at random."""
    try:
        stored = read_limits(path)
    except TableError as error:
        return Verdict(0, 0, [str(error)])
    chosen = stored if full else [random.Random(seed).choice(stored)]
    problems = [
        f"limit {row.limit}: the mean run length is {again.run_length}, not {row.run_length}"
        for row in chosen
        if (again := attained(row.limit)) != row
    ]
    return Verdict(len(stored), len(chosen), problems)


if __name__ == "__main__":
    write_limits(SHIPPED_LIMITS, usual_limits())
