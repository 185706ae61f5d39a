"""Holm's correction: one false-alarm rate for many series, whatever their dependence."""

from collections.abc import Sequence


def holm(p_values: Sequence[float | None]) -> list[float | None]:
    """The adjusted p-values, in the same order. A None takes no part, and stays None."""
    ranked = sorted((p, place) for place, p in enumerate(p_values) if p is not None)
    adjusted: list[float | None] = [None] * len(p_values)
    largest = 0.0
    for rank, (p, place) in enumerate(ranked):
        adjusted[place] = largest = max(largest, min(1.0, (len(ranked) - rank) * p))
    return adjusted
