"""How the correlated chart came by its p-value."""

from ..._results import Result
from ..._results.correlated import CorrelatedResult


def how_obtained(result: Result, *, details: bool) -> list[str]:
    if not isinstance(result, CorrelatedResult) or not result.draws:
        return []
    sentences = [
        "The correlated chart's p-value is a simulated upper bound, for a memory that fades within "
        "a tenth of the series."
    ]
    if details:
        sentences.append(f"It rests on {result.draws:,} series under each model of the memory.")
    if result.readings < result.n:
        sentences.append(f"Held values count once, which leaves {result.readings:,} readings.")
    return sentences
