"""What each name given as `chart` stands for. Other code asks the kind, and tests no name."""

from typing import NamedTuple

from runscan_tables._schema import MIN_CORRELATED_N, MIN_RANK_TABLE_N

from .._charts import CHARTS


class OwnTable(NamedTuple):
    """A table file of its own kind, with a row for each n."""

    shortest: int
    why_no_shorter: str
    covers: str  # in the words of `runscan info`
    drawn: str  # what its draws are, in the same


class ChartKind(NamedTuple):
    """The clauses are those of the refusals, and None where the option can be used."""

    title: str
    method: str  # the module of `_analyses/methods` that decides
    why_no_settings: str | None = None
    why_no_seed: str | None = None
    has_rule: bool = True  # for turning a discrete distribution into a limit
    lists_segments: bool = True
    serves_baseline: bool = False
    any_length: bool = False  # whether it takes more values than the exact charts can
    own_table: OwnTable | None = None


#: The charts that take a series as it is, and tell its phases. The first is the default.
WHOLE_SERIES = {
    "screen": ChartKind(
        title="screen",
        method="zero_one",
        why_no_settings="the screen runs a fixed set of charts",
        why_no_seed="only a single chart with --rule randomized draws",
        serves_baseline=True,
    ),
    "ranks": ChartKind(
        title="rank chart",
        method="ranks",
        why_no_settings="the rank chart has no settings",
        why_no_seed="the rank chart seeds its draws from the data",
        has_rule=False,
        lists_segments=False,
        serves_baseline=True,
        own_table=OwnTable(
            MIN_RANK_TABLE_N,
            why_no_shorter=f"a rank table begins at n = {MIN_RANK_TABLE_N}: below that, every "
            "order is counted",
            covers="the rank chart without ties",
            drawn="random orders for each n",
        ),
    ),
    "correlated": ChartKind(
        title="correlated chart",
        method="correlated",
        why_no_settings="the correlated chart has no settings",
        why_no_seed="the correlated chart draws nothing",
        has_rule=False,
        lists_segments=False,
        serves_baseline=True,
        any_length=True,
        own_table=OwnTable(
            MIN_CORRELATED_N,
            why_no_shorter=f"the correlated chart needs {MIN_CORRELATED_N} readings",
            covers="the correlated chart",
            drawn="simulated series for each n and each memory",
        ),
    ),
}

CHART_KINDS = WHOLE_SERIES | {
    name: ChartKind(f"{name} chart", "zero_one", lists_segments=chart.lists_segments)
    for name, chart in CHARTS.items()
}
BASELINE_CHARTS = tuple(name for name, kind in CHART_KINDS.items() if kind.serves_baseline)
