"""The correlated chart, as the analyses use it. For now it ranks the means of blocks."""

import numpy as np

from ..._base.arrays import Bits, Floats
from ..._base.sample import Sample
from ..._deciding.design import Design
from ..._deciding.ranks import count_ties, decide
from ..._locating.account import account
from ..._results import Result
from ..verdict import verdict, why_no_order
from . import Method, Rows, ranks

_SHORTEST = 30
_BLOCKS = 12


def _p_value(design: Design, values: Floats) -> float:
    if len(values) < _SHORTEST:
        return np.nan
    means = np.array([block.mean() for block in np.array_split(values, _BLOCKS)])
    ordered = np.sort(means)
    if ordered[0] == ordered[-1]:
        return 1.0
    return decide(design, means, ordered, count_ties(ordered)).p_value


def _assess(sample: Sample, design: Design, seed: int | None) -> Result:
    reason = why_no_order(sample)
    if not reason and len(sample.values) < _SHORTEST:
        reason = f"The correlated chart needs {_SHORTEST} readings. Collect more."
    p_value = None if reason else _p_value(design, sample.values)
    signal = p_value is not None and p_value <= design.alpha
    told = account(sample, signal, ())
    return verdict(
        sample,
        design.chart,
        design.alpha,
        reason=reason,
        signal=signal,
        p_value=p_value,
        p_is_bound=p_value is not None,
        **told._asdict(),
    )


def _decide_rows(design: Design, rows: Rows) -> tuple[Floats, Bits, Bits]:
    p_value = np.array([_p_value(design, row) for row in rows.values])
    return p_value, p_value <= design.alpha, ~np.isnan(p_value)


METHOD = Method(_assess, _decide_rows, lambda *_: 0.0, ranks.METHOD.recipe, ranks.METHOD.tables)
