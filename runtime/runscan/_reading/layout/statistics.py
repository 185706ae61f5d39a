"""Knowing rows of statistics by their values, whatever their language."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..._base.arrays import Floats
from ..cells.kinds import notation_of, shape_of
from ..cells.values import value_of

_MOST_ROWS = 12
_FEWEST_VALUES = 3


def first_statistic(cells: Sequence[str], leads: Sequence[str]) -> int:
    """From which row on the last rows state statistics of those above; the length if none do.

    Each must start with a word of its own. The more such words the data rows have too, the more
    evidence it takes, since an ordinary value may well equal the mean or the maximum.
    """
    counts = Counter(leads)
    values = _values(cells)
    found = len(cells)
    for start in range(len(cells) - 1, max(len(cells) - _MOST_ROWS, 2 * _FEWEST_VALUES) - 1, -1):
        if counts[leads[start]] > 1 or "9" in shape_of(leads[start]):
            break
        matches = [_matches(values[:start], cell) for cell in cells[start:]]
        evidence = sum(max(match.values(), default=0) for match in matches)
        names = {name for match in matches for name in match}
        are_words = 2 * sum("9" in shape_of(lead) for lead in leads[:start]) < start
        needed = 1 if not are_words else 2 if 2 * len(counts) < len(leads) else 4
        is_distinct = len(names) >= min(len(matches), 2) and names & {"mean", "sd", "sum"}
        if matches[0] and is_distinct and evidence >= needed:
            found = start
    return found


def first_unmarked(cells: Sequence[str], earliest: int) -> int:
    """From where on each cell is a statistic of those above, with a fine mean or sd among them."""
    values = _values(cells)
    for start in range(earliest, len(cells)):
        matches = [_matches(values[:start], cell) for cell in cells[start:]]
        if all(matches) and any(2 in (match.get("mean"), match.get("sd")) for match in matches):
            return start
    return len(cells)


def sums_up(cell: str, above: Sequence[str]) -> bool:
    """Whether a cell shows the mean or the sum of those above it."""
    return not _matches(_values(above), cell).keys().isdisjoint(("mean", "sum"))


def _values(cells: Sequence[str]) -> Floats:
    return np.array([value_of(cell) for cell in cells], np.float64)


def _matches(values: Floats, cell: str) -> dict[str, int]:
    """The statistics that the cell shows to its last digit, each with its weight as evidence."""
    shape, value = shape_of(cell), value_of(cell)
    notation = notation_of(shape)
    values = values[~np.isnan(values)]
    if value is None or notation is None or len(values) < _FEWEST_VALUES:
        return {}
    if np.abs(values).max() > 1e150 or not np.ptp(values):
        return {}
    _, mark, decimals = shape[: notation.stop].replace(",", ".").rpartition(".")
    tolerance = 0.5001 * 10.0 ** -(len(decimals) if mark else 0) + 1e-12 * abs(value)
    is_finer = tolerance < np.diff(np.unique(values)).min() / 4
    known = (
        ("mean", values.mean(), 2 if is_finer else 1),
        ("min", values.min(), 1),
        ("max", values.max(), 1),
        ("median", np.median(values), 1),
        ("range", np.ptp(values), 1),
        ("count", len(values), 1),
        ("sum", values.sum(), 2),
        ("sd", values.std(ddof=1), 2),
        ("sd", values.std(), 2),
    )
    return {name: weight for name, own, weight in known if abs(own - value) <= tolerance}
