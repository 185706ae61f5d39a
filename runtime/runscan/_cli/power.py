"""runscan power."""

from typing import Annotated

from .._present import PICTURE_SUFFIXES, load_plain_matplotlib
from . import options, terminal
from .options import joined, option
from .output_paths import check_output

_Time = float | None


def power(
    *,
    n: options.Lengths,
    chart: options.Design = "screen",
    change: Annotated[
        str, option("KIND", "step (the default), excursion, drift or spread.")
    ] = "step",
    size: Annotated[
        list[str] | None,
        option("LIST", "In standard deviations (default 1); for spread, a factor (default 2)."),
    ] = None,
    after: Annotated[
        _Time, option("T", "Observations before the change, or their share of n. Default: 0.5.")
    ] = None,
    length: Annotated[
        _Time, option("L", "Observations in an excursion, or their share of n. Default: 0.15.")
    ] = None,
    noise: Annotated[str, option("NAME", "normal (the default), exponential or t3.")] = "normal",
    window: options.Windows = None,
    p0: options.Shares = None,
    pattern: options.Pattern = None,
    side: options.Side = None,
    alpha: options.Alpha = 0.05,
    rule: options.Rule = "conservative",
    reps: Annotated[int, option("COUNT", "Synthetic series a line. Default: 10000.")] = 10_000,
    seed: Annotated[int, option("S", "The seed of those series. Default: 0.")] = 0,
    json: options.Json = False,
    plot: options.Plot = None,
    tables: options.Tables = None,
    table_only: options.TableOnly = False,
) -> None:
    """Estimate the chance of detecting a change."""
    from .._analyses.power import power

    if plot:
        check_output(plot, PICTURE_SUFFIXES, tables or ())
        load_plain_matplotlib()
    with terminal.progress():
        study = power(
            chart, n=",".join(n), change=change, size=joined(size), after=after, length=length,
            noise=noise, window=joined(window), p0=joined(p0), pattern=joined(pattern), side=side,
            alpha=alpha, rule=rule, reps=reps, seed=seed, tables=tables, table_only=table_only,
        )  # fmt: skip
        if plot:
            from .._present.pictures.power import write_power_picture

            write_power_picture(plot, study)
    if json:
        terminal.out_json(study.to_dict())
    else:
        terminal.out(str(study))
