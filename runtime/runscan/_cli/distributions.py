"""runscan limit, dist and export."""

from pathlib import Path
from typing import Annotated

from .._analyses.distribution import distribution
from .._base import arguments
from .._base.words import counted
from .._lookup.search import lookup
from .._present.text import distribution as text
from . import options, terminal
from .options import argument, joined, option
from .output_paths import check_output

_Chart = Annotated[str, argument("CHART", "runs, scan, longest, step, alternation or pattern.")]
_N = Annotated[int, option("N", "The number of observations.", "--n")]
_N1 = Annotated[int | None, option("K", "The number of ones among them.", "--n1")]
_P0 = Annotated[float | None, option("P", "The share of ones, in place of --n1.", "--p0")]


def limit(
    chart: _Chart,
    *,
    n: _N,
    n1: _N1 = None,
    p0: _P0 = None,
    window: options.Window = None,
    pattern: options.Pattern = None,
    alpha: options.Alpha = 0.05,
    rule: options.Rule = "conservative",
    json: options.Json = False,
    tables: options.Tables = None,
    table_only: options.TableOnly = False,
) -> None:
    """Print a chart's limit, attained level, boundary and gamma."""
    with terminal.progress():
        found = distribution(
            chart, n=n, n1=n1, p0=p0, window=window, pattern=joined(pattern),
            tables=tables, table_only=table_only,
        )  # fmt: skip
        at = found.limit(alpha, rule=rule)
    if json:
        terminal.out_json({**found._subject(), "alpha": alpha, "rule": rule, **at.to_dict()})
    else:
        terminal.out(text.limit_text(found, at, alpha, rule))


def dist(
    chart: _Chart,
    *,
    n: _N,
    n1: _N1 = None,
    p0: _P0 = None,
    window: options.Window = None,
    pattern: options.Pattern = None,
    json: options.Json = False,
    tables: options.Tables = None,
    table_only: options.TableOnly = False,
) -> None:
    """Print the whole distribution of a chart's statistic."""
    with terminal.progress():
        found = distribution(
            chart, n=n, n1=n1, p0=p0, window=window, pattern=joined(pattern),
            tables=tables, table_only=table_only,
        )  # fmt: skip
        whole = found.to_dict()
    if json:
        terminal.out_json(whole)
    else:
        terminal.out(text.distribution_text(found, whole["values"]))


def export(
    out: Annotated[Path, argument("OUT", "A .csv, .json, .html or .h file.")],
    *,
    n: options.Lengths,
    chart: Annotated[
        list[str] | None, option("LIST", "runs, scan (the defaults), longest, step, alternation.")
    ] = None,
    window: options.Windows = None,
    n1: options.Ones = None,
    p0: options.Shares = None,
    alpha: Annotated[
        list[str] | None, option("LIST", "The false-alarm rates. Default: 0.05.")
    ] = None,
    tables: options.Tables = None,
    table_only: options.TableOnly = False,
) -> None:
    """Write static limit tables: CSV, JSON, a printable sheet or C."""
    from .._analyses.export import limit_rows
    from .._deciding.grid_request import request
    from .._present.exports.limit_files import FORMATS, write_limit_table

    check_output(out, FORMATS, tables or ())
    grid = request(
        joined(chart) or "runs,scan", n=",".join(n), window=joined(window), n1=joined(n1),
        p0=joined(p0), building=False,
    )  # fmt: skip
    levels = arguments.shares("alpha", joined(alpha) or "0.05", 0.05)
    with terminal.progress():
        most = FORMATS[out.suffix.lower()].most_rows
        rows = limit_rows(grid, levels, lookup(tables, table_only), most)
        write_limit_table(out, rows)
    terminal.out(f"Wrote {counted(len(rows), 'limit')} to {out}.")
