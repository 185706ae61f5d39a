"""A value over its denominator."""

import numpy as np

from runscan_tables._errors import InputError

from ..._base.arrays import Floats, Integers
from ..notices import Code, Notice, quoted
from ..options import Spelling
from ..rows.table import DataTable
from ..values.numbers import ColumnPlan, read_numbers

_SHORTEST = 4
_FELT = 1.25  # standard errors by which the spread of a stretch would be expected to differ
_BEYOND_CHANCE = 4.0


def read_denominators(
    table: DataTable, plan: ColumnPlan, spelling: Spelling, notices: list[Notice]
) -> Floats:
    measured, at = read_numbers(table, plan, spelling), plan.at
    notices += measured.notices
    unfit = (measured.values < 0) | (measured.sides != 0)
    if unfit.any():
        row = int(unfit.argmax())
        raise InputError(
            f"{table.place(row, at)}: {quoted(table.column(at)[row])} cannot be the denominator "
            "of --per. Correct it, or leave the cell blank."
        )
    return measured.values


def drifting_denominators(sizes: Floats, numbers: Integers, name: str, noun: str) -> list[Notice]:
    """Warn where the denominators of a stretch differ enough to change the rates' spread.

    The standard deviation of a rate goes as 1/sqrt(denominator), and the log of a standard
    deviation from m values has the variance 1/(2m). Denominators that merely scatter leave the
    rates exchangeable, so the stretch must also stand out from that scatter.
    """
    n = len(sizes)
    if n < 2 * _SHORTEST:
        return []
    logs = np.log(sizes)
    sums = np.concatenate([[0.0], np.cumsum(logs - logs.mean())])
    cuts = np.unique(np.linspace(0, n, 41).astype(np.int64))
    starts, stops = (grid.ravel() for grid in np.meshgrid(cuts, cuts))
    fit = (stops - starts >= _SHORTEST) & (stops - starts <= n - _SHORTEST)
    starts, stops = starts[fit], stops[fit]
    lengths = stops - starts
    contrasts = np.abs(sums[stops] - sums[starts]) / np.sqrt(lengths * (n - lengths) / n)
    best = int(contrasts.argmax())
    scatter = np.sqrt(np.mean(np.diff(logs) ** 2) / 2)
    if contrasts[best] / np.sqrt(2) < _FELT or contrasts[best] < _BEYOND_CHANCE * scatter:
        return []
    inside = np.zeros(n, bool)
    inside[starts[best] : stops[best]] = True
    text = (
        f"The denominator {quoted(name)} changes over time: its median is "
        f"{np.median(sizes[inside]):.4g} in {noun}s {numbers[inside].min()}-"
        f"{numbers[inside].max()} and {np.median(sizes[~inside]):.4g} elsewhere. Rates from "
        "smaller denominators scatter more, so the spread alone could signal."
    )
    return [Notice(Code.DENOMINATORS, text)]
