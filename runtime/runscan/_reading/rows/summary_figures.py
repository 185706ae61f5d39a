"""Whether a number is a statistic of the numbers above it."""

from collections.abc import Iterable

import numpy as np

from ..syntax.tokens import Kind, decimals_of, kind_of, value_of

_FEWEST_SUMMED = 3


def figure_of(cell: str) -> tuple[float, int] | None:
    """A number and its decimals."""
    value = value_of(cell) if kind_of(cell) is Kind.NUMBER else None
    return None if value is None else (value, decimals_of(cell))


def statistics_shown(cell: str, above: Iterable[tuple[float, int] | None]) -> dict[str, int]:
    """The statistics of the cells above that a cell shows to its last digit, each with a weight.

    A value may equal any of them by chance: 1. Few lie beyond all the others, or hit an exact
    mean: 2. None has more decimals than the others have: 3.
    """
    value, numbers = value_of(cell), list(filter(None, above))
    if value is None or len(numbers) < _FEWEST_SUMMED:
        return {}
    values, decimals = np.array(numbers).T
    if np.abs(values).max() > 1e150 or not np.ptp(values):
        return {}
    tolerance = 0.5001 * 10.0 ** -decimals_of(cell) + 1e-12 * abs(value)
    is_finer = decimals_of(cell) > decimals.max()
    is_outside = not values.min() <= value <= values.max()
    weight = 3 if is_finer else 1 + is_outside
    known = (
        ("mean", values.mean(), max(weight, 1 + (tolerance < values.std() / 20))),
        ("sum", values.sum(), weight),
        ("sd", values.std(ddof=1), weight),
        ("sd", values.std(), weight),
        ("min", values.min(), 1),
        ("max", values.max(), 1),
        ("median", np.median(values), 1),
        ("range", np.ptp(values), 1),
        ("count", len(values), 1),
    )
    return {name: weight for name, own, weight in known if abs(own - value) <= tolerance}
