"""runscan baseline."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from .._deciding.chart_kinds import BASELINE_CHARTS
from . import options, terminal
from .drawings import Drawings
from .options import alternatives, argument, as_words, flag, option
from .output_paths import check_output
from .reading_flags import ONE_SERIES, Group, reading_flags

if TYPE_CHECKING:
    from .._reading import Options

_Chart = Annotated[str, option("NAME", f"{alternatives(BASELINE_CHARTS, has_default=True)}.")]


@reading_flags(ONE_SERIES)
def baseline(
    file: options.File,
    out: Annotated[Path, argument("OUT.json", "The baseline to write.")],
    *,
    chart: _Chart = "screen",
    alpha: options.Alpha = 0.05,
    force: Annotated[bool, flag("--force", "Accept a series that is refused.")] = False,
    reading: "Options",
    group: Group = None,
    spec: options.OneSpec = None,
    json: options.Json = False,
    plot: options.Plot = None,
    report: options.Report = None,
    tables: options.Tables = None,
    table_only: options.TableOnly = False,
) -> None:
    """Assess a series and, unless it signals, save it as the baseline for monitor."""
    from .._analyses.baseline import baseline_design, fix_file
    from .._locating.spec import spec_of
    from .._present.text.monitoring import memory_sentence
    from .._present.text.overview import describe_all, warnings_of
    from .._reading import load, read_file

    plan = baseline_design(chart, alpha, tables, table_only)
    limits = None if spec is None else spec_of(spec)
    check_output(out, (".json",), [file])
    drawings = Drawings(plot, report)
    drawings.check([file, *(tables or ())])

    with terminal.progress():
        source = load(file)
        base, checked = fix_file(source, read_file(source, reading), group, plan, limits, force)
        settings = {"chart": chart, "alpha": alpha, "force": force, "group": group, "spec": spec}
        again = as_words({**reading, **settings, "tables": tables, "table_only": table_only})
        drawn = drawings.write(checked, source, ["baseline", file, str(out), *again], plan.lookup)
        base.save(out)
    (result,) = checked.results
    if json:
        terminal.out_json(
            {"baseline": str(out), "forced": base.forced, "results": [result.to_dict()]}
        )
    else:
        terminal.out(f"{describe_all(checked.results, many=False)}\n\nSaved the baseline to {out}.")
        if base.memory:
            terminal.out(memory_sentence(base.memory))
    cautions = base.warnings[len(result.warnings) :]
    for warning in [*warnings_of(checked.results, beside_text=not json), *cautions, *drawn]:
        terminal.err(f"warning: {warning}")
