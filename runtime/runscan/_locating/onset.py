"""What kind of change raised the monitor's alarm, and where it began. Both are estimates."""

from collections.abc import Sequence
from itertools import accumulate

from runscan_tables._cusums import KINDS, Sums

_HIGHER, _LOWER, _WIDER = range(len(KINDS))
_ONE_SIDED = 0.9  # the share of the evidence for "wider" that makes it a change of level


def onset(scores: Sequence[Sums], sums: Sums) -> tuple[str, int]:
    """The kind, and the index in `scores` of the first changed value. They end at the alarm."""
    kind = sums.index(max(sums))
    if kind == _WIDER:
        # A large shift fills this sum too, but from one side only.
        outer = [score for score in scores[_start(scores, _WIDER) :] if score[_WIDER] > 0]
        evidence = sum(score[_WIDER] for score in outer)
        for side in (_HIGHER, _LOWER):
            if sum(score[_WIDER] for score in outer if score[side] > 0) >= _ONE_SIDED * evidence:
                kind = side
    return KINDS[kind], _start(scores, kind)


def _start(scores: Sequence[Sums], kind: int) -> int:
    """Of the stretches that end at the alarm, that with the greatest score; the shortest such."""
    totals = list(accumulate(score[kind] for score in reversed(scores)))
    return len(scores) - 1 - totals.index(max(totals))
