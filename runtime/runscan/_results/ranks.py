"""What the rank chart returns."""

from dataclasses import dataclass

from .record import fast_constructor
from .verdict import Result


@dataclass(frozen=True, kw_only=True)
class RankResult(Result):
    """The rank chart's verdict, and how its p-value was obtained. `charts` is empty.

    Attributes
    ----------
    statistic
        The logarithm of the likelihood ratio, averaged over all windows. Large is alarming.
    source
        "table", where the p-value is an upper bound, or "permutations" of the series itself.
    draws
        How many orders of the values the p-value rests on.
    all_orders
        Whether those were all the orders that there are, so that the p-value is exact.
    ties
        How many values repeat an earlier one. The table serves only where none does.

    Where the values are all equal, `statistic` and `source` are None and `draws` is 0.
    """

    statistic: float | None
    source: str | None
    draws: int
    all_orders: bool
    ties: int


new_rank_result = fast_constructor(RankResult)
