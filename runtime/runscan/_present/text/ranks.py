"""How the rank chart came by its p-value."""

from ..._base.words import counted
from ..._results import Result
from ..._results.ranks import RankResult


def how_obtained(result: Result, *, details: bool) -> list[str]:
    if not isinstance(result, RankResult) or result.source is None:
        return []
    if result.source == "table":
        how = f"an upper bound, from a table of {result.draws:,} random orders"
    elif result.all_orders:
        how = f"exact, from all {result.draws:,} permutations of the values"
    else:
        why = "some values tie" if result.ties else "no table serves"
        how = f"from {counted(result.draws, 'random permutation')} of the values, as {why}"
    sentences = [f"The rank chart's p-value is {how}."]
    if details:
        sentences.append(
            f"Its statistic, the log of a likelihood ratio, is {result.statistic:.3g}."
        )
    return sentences
