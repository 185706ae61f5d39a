"""runscan baseline."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from .._deciding.chart_kinds import BASELINE_CHARTS
from . import options, terminal
from .drawings import Drawings
from .options import alternatives, argument, as_words, flag, option
from .output_paths import check_output
from .reading_flags import Group, reading_flags

if TYPE_CHECKING:
    from .._analyses.check import Checked
    from .._reading import Options
    from .._results.baselines import Baselines

_Chart = Annotated[
    str | None, option("NAME", f"{alternatives(BASELINE_CHARTS, has_default=True)}.")
]


@reading_flags()
def baseline(
    file: options.File,
    out: Annotated[Path, argument("OUT.json", "The baseline to write.")],
    *,
    chart: _Chart = None,
    alpha: options.Alpha = 0.05,
    force: Annotated[bool, flag("--force", "Accept a series that is refused.")] = False,
    renew: Annotated[bool, flag("--renew", "Keep the other series that OUT.json holds.")] = False,
    reading: "Options",
    group: Group = None,
    spec: options.Spec = None,
    specs: options.Specs = None,
    json: options.Json = False,
    plot: options.Plot = None,
    report: options.Report = None,
    open: options.Open = False,
    tables: options.Tables = None,
    table_only: options.TableOnly = False,
) -> None:
    """Assess series and, unless one signals, save them as the baseline for monitor."""
    from .._analyses.baseline import baseline_design
    from .._analyses.line_baseline import chosen_parts, fix_line, renewal_options, with_their_file
    from .._analyses.specs import as_read_for, specs_for
    from .._analyses.watch import spec_for
    from .._reading import load, read_file
    from .._results.baselines import Baselines

    old = Baselines.load(out) if renew else None
    chart = chart or (old[0].chart if old else "screen")
    plan = baseline_design(chart, alpha, tables, table_only)
    check_output(out, (".json",), [file])
    drawings = Drawings(plot, report, open=open)
    drawings.check([file, *(tables or ())])

    with terminal.progress():
        source = load(file)
        read = read_file(source, renewal_options(old, reading) if old else reading)
        parts = chosen_parts(as_read_for(read, spec), group)
        series = [one.series for one in parts]
        limits, warnings = specs_for(series, spec, specs)
        kept = {(one.name, one.group): spec_for(one, None) for one in old or ()}
        limits = [s or kept.get((o.name, o.group)) for s, o in zip(limits, series, strict=True)]
        bases, checked = fix_line(series, plan, limits, force)
        bases = with_their_file(bases, parts, source, read)
        settings = {"chart": chart, "alpha": alpha, "force": force, "renew": renew, "group": group}
        others = {"spec": spec, "specs": specs, "tables": tables, "table_only": table_only}
        again = as_words({**reading, **settings, **others})
        warnings += drawings.write(
            checked, source, ["baseline", file, str(out), *again], plan.lookup
        )
        saved = old.renewed(bases) if old else bases
        saved.save(out)
    if json:
        results = [result.to_dict() for result in checked.results]
        forced = any(base.forced for base in bases)
        terminal.out_json({"baseline": str(out), "forced": forced, "results": results})
    else:
        terminal.out(_account(checked, bases, out, len(old or ()), len(saved)))
    terminal.warn([*_warnings(checked, bases, json), *warnings])


def _account(checked: "Checked", bases: "Baselines", out: Path, before: int, after: int) -> str:
    from .._base.words import subject
    from .._present.text.monitoring import memory_sentence
    from .._present.text.overview import describe_all

    lines = [f"Saved the baselines of {len(bases):,} series to {out}."]
    if len(bases) == 1:
        lines = [describe_all(checked.results, many=False), "", f"Saved the baseline to {out}."]
        lines += [memory_sentence(bases[0].memory)] if bases[0].memory else []
    else:
        forced = [subject(one.name, one.group) for one in bases if one.forced]
        alone = [subject(b.name, b.group) for b in bases if b.status == "signal" and not b.forced]
        unjudged = [subject(b.name, b.group) for b in bases if b.status == "not_assessable"]
        lines.append(
            f"Forced in spite of a signal: {'; '.join(forced)}."
            if forced
            else "None signals after Holm's correction."
        )
        lines += [f"Signals by itself, as chance can explain: {'; '.join(alone)}."] * bool(alone)
        lines += [f"Not assessable: {'; '.join(unjudged)}."] * bool(unjudged)
    if before:
        added, kept = after - before, after - len(bases)
        lines.append(f"Series renewed: {len(bases) - added:,}; added: {added:,}; kept: {kept:,}.")
    return "\n".join(lines)


def _warnings(checked: "Checked", bases: "Baselines", json: bool) -> list[str]:
    from .._base.words import subject
    from .._present.text.line import line_warnings
    from .._present.text.overview import warnings_of

    if len(bases) > 1:
        return line_warnings([(subject(one.name, one.group), one.warnings) for one in bases])
    cautions = bases[0].warnings[len(checked.results[0].warnings) :]
    return [*warnings_of(checked.results, beside_text=not json), *cautions]
