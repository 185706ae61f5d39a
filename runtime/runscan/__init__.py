"""Exact, distribution-free Phase I control charts.

Was this process stable, and if not, where did it change? `screen` answers with no settings.
The names in `__all__` are the public interface; every module is private.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from runscan_tables._errors import (
    ArgumentError,
    InputError,
    MissingExtraError,
    OutputError,
    RunscanError,
    TableError,
    TableMissError,
    TooLargeError,
)
from runscan_tables._version import __version__

from ._api import (
    alternation_chart,
    distribution,
    longest_chart,
    pattern_chart,
    runs_chart,
    scan_chart,
    screen,
    step_chart,
)
from ._distribution import Distribution, Limit
from ._recommend import recommend_p0
from ._results import ChartResult, Evidence, Finding, Result, Segment, Summary
from ._series import Series

# Imported on first use, to keep start-up short.
_LAZY = {
    "BatchResult": "._batch",
    "batch": "._batch",
    "build": "._building",
    "plot": "._present.picture",
    "power": "._power",
    "PowerRow": "._power",
    "PowerStudy": "._power",
    "read_series": "._reading",
}

if TYPE_CHECKING:
    from ._batch import BatchResult, batch
    from ._building import build
    from ._power import PowerRow, PowerStudy, power
    from ._present.picture import plot
    from ._reading import read_series
else:

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"module 'runscan' has no attribute {name!r}")
        globals()[name] = getattr(_import_module(_LAZY[name], __name__), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return list(__all__)


__all__ = [
    "ArgumentError",
    "BatchResult",
    "ChartResult",
    "Distribution",
    "Evidence",
    "Finding",
    "InputError",
    "Limit",
    "MissingExtraError",
    "OutputError",
    "PowerRow",
    "PowerStudy",
    "Result",
    "RunscanError",
    "Segment",
    "Series",
    "Summary",
    "TableError",
    "TableMissError",
    "TooLargeError",
    "__version__",
    "alternation_chart",
    "batch",
    "build",
    "distribution",
    "longest_chart",
    "pattern_chart",
    "plot",
    "power",
    "read_series",
    "recommend_p0",
    "runs_chart",
    "scan_chart",
    "screen",
    "step_chart",
]
