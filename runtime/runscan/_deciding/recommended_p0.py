"""The paper's Table 1: which p0 suits which time of change."""

from .._base import arguments
from .._charts import CHARTS, statistic_of

SHIFTS = ("early", "middle", "late")

# In tenths, by window; the row for the runs chart equals those for the two longer windows.
_BY_WINDOW = {10: (5, 4, 2), 25: (7, 5, 2), 40: (7, 5, 2)}
_RUNS = (7, 5, 2)


def recommend_p0(
    chart: str, *, window: int | None = None, shift: str = "middle", skewed: bool = False
) -> float:
    """The share of ones that Table 1 of Wu (2025) recommends.

    Parameters
    ----------
    chart
        The scan chart takes the row of the nearest window; every other chart, the runs row.
    window
        The scan chart's window.
    shift
        When the upward shift is expected: "early", "middle" or "late".
    skewed
        Whether the data is skewed to the right, which lowers the value by 0.1.

    Returns
    -------
    float
        A value for `p0`.

    Examples
    --------
    >>> recommend_p0("scan", window=25, shift="late", skewed=True)
    0.1
    """
    row = _RUNS
    if window is not None or CHARTS[arguments.one_of("chart", chart, CHARTS)].setting == "window":
        given = statistic_of(chart, window, None).window
        row = _BY_WINDOW[min(_BY_WINDOW, key=lambda listed: abs(listed - given))]
    tenths = row[SHIFTS.index(arguments.one_of("shift", shift, SHIFTS))]
    return (tenths - 1 if skewed else tenths) / 10
