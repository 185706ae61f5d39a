"""The monitor's three cumulative sums: the one definition that the builder and the runtime share.

A saved baseline must raise the same alarm in every release, so none of these figures may change.
"""

from typing import NamedTuple

KINDS = ("higher", "lower", "wider")

#: A rank, scaled to lie between 0 and 1, falls in one of this many equally likely cells.
CELLS = 256

# From the middle outwards: the cells in each class, and its scores.
_WIDTHS = (32, 25, 20, 15, 11, 8, 6, 4, 3, 2, 1, 1)
_TOWARDS = (-2, 0, 2, 4, 5, 7, 8, 10, 11, 13, 15, 17)  # in the sum that watches the class's side
_AWAY = (-4, -7, -8, -10, -12, -14, -16, -16, -18, -18, -18, -20)  # in that of the other side
_WIDER = (-7, -5, -3, -1, 1, 3, 5, 7, 10, 13, 16, 17)

Sums = tuple[int, int, int]  # in the order of KINDS


class RankClass(NamedTuple):
    """Neighbouring cells, and what a rank in them adds to each sum."""

    cells: int
    scores: Sums


#: From the lowest ranks to the highest.
CLASSES = (
    *(RankClass(_WIDTHS[i], (_AWAY[i], _TOWARDS[i], _WIDER[i])) for i in reversed(range(12))),
    *(RankClass(_WIDTHS[i], (_TOWARDS[i], _AWAY[i], _WIDER[i])) for i in range(12)),
)


def head_start(limit: int) -> int:
    """Where each sum begins.

    From zero, the first values could hardly raise an alarm, true or false. A quarter of the limit
    spends that slack: a false alarm soon after the start is then about as likely as at any time.
    """
    return limit // 4
