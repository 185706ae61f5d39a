"""The ways of deciding, one a module. A module is imported when a chart first needs it."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from runscan_tables._table_kinds import TableFile

from ..._base.arrays import Bits, Floats
from ..._base.sample import Sample
from ..._deciding.chart_kinds import CHART_KINDS
from ..._deciding.design import Design
from ..._lookup.search import Lookup
from ..._results import Result

if TYPE_CHECKING:
    from ..._deciding.grid_request import Request


class Rows(NamedTuple):
    """Series of one length, closed up."""

    values: Floats
    ordered: Floats
    narrow: np.dtype[Any] | None  # as in a Sample
    uniform: Floats  # each row's draw, for the randomized rule
    present: Bits | None = None  # where the values stood, if some were missing


class Method(NamedTuple):
    """All that the analyses ask of a kind of chart. Each module holds its own as `METHOD`."""

    #: The result on one series, under a seed or None.
    assess: Callable[[Sample, Design, int | None], Result]
    #: Each row's p-value, whether it signals, and whether it could.
    decide_rows: Callable[[Design, Rows], tuple[Floats, Bits, Bits]]
    #: Roughly how long the series take. Under `table_only`, what no table covers is refused.
    seconds: Callable[[Sequence[Sample], Design], float]
    #: The builder's Recipe for its table.
    recipe: Callable[["Request"], Any]
    #: The tables that it searches, in order.
    tables: Callable[[Lookup], Iterable[TableFile]]
    #: The smallest p-value that any order of an assessable sample could get; 0 if negligible.
    least_p_value: Callable[[Sample, Design], float]
    #: Refuses a power study by its lengths, whether each size leaves the series stable, and reps.
    refuse_slow_study: Callable[[Design, list[int], list[bool], int], None] | None = None


@cache
def method_of(chart: str) -> Method:
    method: Method = import_module(f".{CHART_KINDS[chart].method}", __package__).METHOD
    return method
