"""What kind of change raised the monitor's alarm, and where it began. Both are estimates."""

from collections.abc import Sequence
from itertools import accumulate

from runscan_tables._cusums import KINDS, Sums


def kind_of_alarm(sums: Sums) -> str:
    """A large shift fills the sum for "wider" too, so four fifths of that sum outweigh it."""
    higher, lower, wider = sums
    if 5 * max(higher, lower) < 4 * wider:
        return "wider"
    return "higher" if higher >= lower else "lower"


def onset(scores: Sequence[Sums], kind: str) -> int:
    """Where the stretch with the greatest score begins, of those that end with the last value."""
    column = KINDS.index(kind)
    totals = list(accumulate(score[column] for score in reversed(scores)))
    return len(scores) - 1 - totals.index(max(totals))
