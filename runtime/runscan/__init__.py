"""Exact, distribution-free Phase I control charts.

Was this process stable, and if not, where did it change? `screen` answers with no settings.
The exact rates need independent values; `correlated_chart` is for those with a memory.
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

# Imported on first use: start-up is short, and the command can report a NumPy that fails to load.
_LAZY = {
    "alternation_chart": "._analyses.charts",
    "Baseline": "._results.baseline",
    "baseline": "._analyses.baseline",
    "Baselines": "._results.baselines",
    "batch": "._analyses.batch",
    "BatchResult": "._results.batch",
    "build": "._analyses.build",
    "ChartResult": "._results",
    "check": "._analyses.line_check",
    "correlated_chart": "._analyses.correlated",
    "CorrelatedResult": "._results.correlated",
    "distribution": "._analyses.distribution",
    "Distribution": "._lookup.distribution",
    "Episode": "._results.monitoring",
    "Evidence": "._results",
    "Finding": "._results",
    "Limit": "._results",
    "longest_chart": "._analyses.charts",
    "Monitor": "._analyses.stepwise",
    "monitor": "._analyses.monitor",
    "MonitorResult": "._results.monitoring",
    "Note": "._results",
    "pattern_chart": "._analyses.charts",
    "Phase": "._results",
    "plot": "._present.pictures.result",
    "power": "._analyses.power",
    "PowerRow": "._results.power",
    "PowerStudy": "._results.power",
    "rank_chart": "._analyses.ranks",
    "RankResult": "._results.ranks",
    "read_series": "._reading",
    "recommend_p0": "._deciding.recommended_p0",
    "Result": "._results",
    "runs_chart": "._analyses.charts",
    "scan_chart": "._analyses.charts",
    "screen": "._analyses.charts",
    "Segment": "._results",
    "Series": "._base.series",
    "SpecCount": "._results.spec",
    "step_chart": "._analyses.charts",
    "Summary": "._results",
}

if TYPE_CHECKING:
    from ._analyses.baseline import baseline
    from ._analyses.batch import batch
    from ._analyses.build import build
    from ._analyses.charts import (
        alternation_chart,
        longest_chart,
        pattern_chart,
        runs_chart,
        scan_chart,
        screen,
        step_chart,
    )
    from ._analyses.correlated import correlated_chart
    from ._analyses.distribution import distribution
    from ._analyses.line_check import check
    from ._analyses.monitor import monitor
    from ._analyses.power import power
    from ._analyses.ranks import rank_chart
    from ._analyses.stepwise import Monitor
    from ._base.series import Series
    from ._deciding.recommended_p0 import recommend_p0
    from ._lookup.distribution import Distribution
    from ._present.pictures.result import plot
    from ._reading import read_series
    from ._results import (
        ChartResult,
        Evidence,
        Finding,
        Limit,
        Note,
        Phase,
        Result,
        Segment,
        Summary,
    )
    from ._results.baseline import Baseline
    from ._results.baselines import Baselines
    from ._results.batch import BatchResult
    from ._results.correlated import CorrelatedResult
    from ._results.monitoring import Episode, MonitorResult
    from ._results.power import PowerRow, PowerStudy
    from ._results.ranks import RankResult
    from ._results.spec import SpecCount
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
    "Baseline",
    "Baselines",
    "BatchResult",
    "ChartResult",
    "CorrelatedResult",
    "Distribution",
    "Episode",
    "Evidence",
    "Finding",
    "InputError",
    "Limit",
    "MissingExtraError",
    "Monitor",
    "MonitorResult",
    "Note",
    "OutputError",
    "Phase",
    "PowerRow",
    "PowerStudy",
    "RankResult",
    "Result",
    "RunscanError",
    "Segment",
    "Series",
    "SpecCount",
    "Summary",
    "TableError",
    "TableMissError",
    "TooLargeError",
    "__version__",
    "alternation_chart",
    "baseline",
    "batch",
    "build",
    "check",
    "correlated_chart",
    "distribution",
    "longest_chart",
    "monitor",
    "pattern_chart",
    "plot",
    "power",
    "rank_chart",
    "read_series",
    "recommend_p0",
    "runs_chart",
    "scan_chart",
    "screen",
    "step_chart",
]
