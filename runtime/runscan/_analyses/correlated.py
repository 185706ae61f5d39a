"""The public function of the correlated chart."""

from typing import cast

from numpy.typing import ArrayLike

from .._base.arguments import Interval
from .._base.series import Series
from .._deciding.design import design
from .._lookup.search import Tables
from .._results.correlated import CorrelatedResult
from .assess import assess_one


def correlated_chart(
    y: ArrayLike | Series,
    *,
    alpha: float = 0.05,
    spec: Interval | None = None,
    tables: Tables = None,
    table_only: bool = False,
) -> CorrelatedResult:
    """Look for a change of level or spread beyond the series' usual memory.

    It is the chart for sensor data, where each reading resembles the last. Its p-value is an
    upper bound over a family of models of that memory, and comes from a simulation.

    Parameters
    ----------
    y
        The measurements in time order, of any number. NaN is a missing value.
    alpha
        At most this share of stable series signals, under any of those models. From 0.001.
    spec, tables, table_only
        As for `runs_chart`.

    Returns
    -------
    CorrelatedResult
        The verdict, and what changed and when.

    Examples
    --------
    >>> import numpy as np
    >>> noise = np.random.default_rng(1).normal(size=304)
    >>> y = np.convolve(noise, np.ones(5) / 5, "valid")
    >>> correlated_chart(y).signal, correlated_chart(y + 3 * (np.arange(300) >= 200)).signal
    (False, True)
    """
    plan = design("correlated", alpha=alpha, tables=tables, table_only=table_only)
    return cast(CorrelatedResult, assess_one(y, plan, None, spec))
