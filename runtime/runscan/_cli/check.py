"""runscan check."""

from typing import TYPE_CHECKING, Annotated

from runscan_tables._errors import ArgumentError

from .._analyses.check import check as check_series
from .._deciding.design import Design, Settings, design, seed_for
from .._present.text.overview import describe_all, warnings_of
from . import options, terminal
from .drawings import Drawings
from .options import as_words, flag, joined, option
from .reading_flags import reading_flags

if TYPE_CHECKING:
    from .._reading import Options

_Text = str | None


@reading_flags()
def check(
    file: options.File,
    *,
    chart: options.Design = "screen",
    window: options.Window = None,
    pattern: options.Pattern = None,
    side: options.Side = None,
    alpha: options.Alpha = 0.05,
    rule: options.Rule = "conservative",
    seed: Annotated[int | None, option("S", "The seed of the randomized rule.")] = None,
    top: Annotated[int | None, option("K", "Segments to list. Default: 3; screen: 1.")] = None,
    p0: Annotated[float | None, option("P", "The share of values that count as ones.")] = None,
    threshold: Annotated[float | None, option("C", "A known threshold, in place of --p0.")] = None,
    zone: Annotated[_Text, option("LOW:HIGH", "Count LOW <= value < HIGH as ones.")] = None,
    shift: Annotated[_Text, option("WHEN", "Set p0 for an early, middle or late shift.")] = None,
    skewed: Annotated[bool, flag("--skewed", "Set p0 for right-skewed data.")] = False,
    reading: "Options",
    spec: options.Spec = None,
    specs: options.Specs = None,
    details: options.Details = False,
    json: options.Json = False,
    plot: options.Plot = None,
    report: options.Report = None,
    open: options.Open = False,
    exit_code: options.ExitCode = False,
    tables: options.Tables = None,
    table_only: options.TableOnly = False,
) -> None:
    """Assess a series: was it stable, and if not, where did it change?"""
    from .._analyses.specs import as_read_for, specs_for
    from .._reading import load, read_file

    settings: Settings = {
        "window": window, "pattern": joined(pattern), "side": side, "p0": p0,
        "threshold": threshold, "zone": zone, "shift": shift, "skewed": skewed, "alpha": alpha,
        "rule": rule, "top": top, "tables": tables, "table_only": table_only,
    }  # fmt: skip
    plan = design(chart, **settings)
    _refuse_unused(plan, seed, top)
    seed = seed_for(plan, seed)
    drawings = Drawings(plot, report, details, open)
    drawings.check([file, *(tables or ()), *([specs] if specs else ())])

    with terminal.progress():
        source = load(file)
        series = [one.series for one in as_read_for(read_file(source, reading), spec).parts]
        limits, warnings = specs_for(series, spec, specs)
        checked = check_series(
            series,
            plan,
            grouped="by" in reading,
            seed=seed,
            specs=limits,
            brief=not (json or details or report),
        )
        warnings += warnings_of(checked.results, beside_text=not json)
        given = {"chart": chart, "seed": seed, "spec": spec, "specs": specs}
        again = as_words({**settings, **reading, **given})
        warnings += drawings.write(checked, source, ["check", file, *again], plan.lookup)
        if json:
            terminal.out_json({"results": [result.to_dict() for result in checked.results]})
        else:
            terminal.out(describe_all(checked.results, many=checked.many, details=details))

    terminal.warn(warnings)
    if exit_code and any(result.signal for result in checked.results):
        raise SystemExit(1)


def _refuse_unused(plan: Design, seed: int | None, top: int | None) -> None:
    if seed is not None and plan.kind.why_no_seed:
        raise ArgumentError(f"{plan.kind.why_no_seed}. Leave out --seed.")
    if seed is not None and plan.rule != "randomized":
        raise ArgumentError("only --rule randomized draws. Add it, or leave out --seed.")
    if top is not None and not plan.kind.lists_segments:
        raise ArgumentError(f"--chart {plan.chart} has no segments to list. Leave out --top.")
