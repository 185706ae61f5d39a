"""runscan check."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from runscan_tables._errors import ArgumentError

from .._analyses.assess import assess
from .._base.progress import track
from .._base.series import Series
from .._charts import CHARTS
from .._deciding.design import design
from .._present import PICTURE_SUFFIXES, require_matplotlib
from .._present.text import phrases
from .._present.text import result as text
from .._results import Result
from . import options, terminal
from .options import flag, joined, option
from .shortcut import option_name

_Text = str | None
_Texts = list[str] | None
_NOT_SETTINGS = ("file", "json", "plot", "report", "exit_code")


def check(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="Text, CSV or .xlsx; - is standard input.")
    ],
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
    column: Annotated[_Texts, option("NAME", "A name, or a position from 1; repeatable.")] = None,
    label: Annotated[_Text, option("NAME", "The column that labels the findings.")] = None,
    subgroup: Annotated[_Text, option("NAME|SIZE", "Chart the means of subgroups.")] = None,
    mean_of: Annotated[_Text, option("A,B,C", "Chart each row's mean of these columns.")] = None,
    by: Annotated[_Text, option("NAME", "One result for each value of this column.")] = None,
    rows: Annotated[_Texts, option("LIST", "Keep only these observations: 1-25.")] = None,
    exclude: Annotated[_Texts, option("LIST", "Leave out these observations: 7,34-40.")] = None,
    sheet: Annotated[_Text, option("NAME", "The workbook's sheet.")] = None,
    delimiter: Annotated[_Text, option("CHAR", "What separates cells; also tab, space.")] = None,
    decimal: Annotated[_Text, option("CHAR", "The decimal mark: . or ,")] = None,
    encoding: Annotated[_Text, option("NAME", "The file's encoding, such as cp1252.")] = None,
    missing: Annotated[_Texts, option("TEXT", "Text that means missing; repeatable.")] = None,
    json: options.Json = False,
    plot: options.Plot = None,
    report: Annotated[Path | None, option("FILE", "Write a printable .html report.")] = None,
    exit_code: Annotated[bool, flag("--exit-code", "Exit with status 1 on a signal.")] = False,
    tables: options.Tables = None,
    table_only: options.TableOnly = False,
) -> None:
    """Assess a series: was it stable, and if not, where did it change?"""
    given = dict(locals())
    from .._reading import load, read_series

    plan, first_seed = design(
        chart, window=window, pattern=joined(pattern), side=side, p0=p0, threshold=threshold,
        zone=zone, shift=shift, skewed=skewed, alpha=alpha, rule=rule, seed=seed,
        top=top, tables=tables, table_only=table_only,
    )  # fmt: skip
    if seed is not None and first_seed is None:
        raise ArgumentError("only --rule randomized draws. Add it, or leave out --seed.")
    if top is not None and plan.fixed and not CHARTS[chart].ranks_segments:
        raise ArgumentError(f"the {chart} chart has no segments to rank. Leave out --top.")
    for path, suffixes in ((plot, PICTURE_SUFFIXES), (report, (".html", ".htm"))):
        if path:
            options.check_output(path, suffixes, [Path(file), *(tables or ())])
            require_matplotlib()

    with terminal.progress():
        source = load(file)
        series = read_series(
            source, column=column or None, label=label, subgroup=subgroup, mean_of=mean_of, by=by,
            rows=joined(rows), exclude=joined(exclude), sheet=sheet, delimiter=delimiter,
            decimal=decimal, encoding=encoding, missing=missing or (),
        )  # fmt: skip
        many = by is not None or len(series) > 1
        results = [
            assess(
                series[i], plan, None if first_seed is None else first_seed + i, one_of_many=many
            )
            for i in track(range(len(series)), "series")
        ]
        notes = []
        if plot:
            from .._present.pictures.result import write_picture

            notes = write_picture(plot, series, results)
        if report:
            from .._present.pages.report import Audit, write_report

            arguments = [file, *_as_options(given | {"seed": first_seed})]
            audit = Audit(source.name, source.data, arguments, list(plan.lookup.tables()))
            write_report(report, series, results, audit, overview=many)

    _print(series, results, notes, json=json, many=many)
    if exit_code and any(result.signal for result in results):
        raise typer.Exit(1)


def _print(
    series: Sequence[Series], results: Sequence[Result], notes: list[str], json: bool, many: bool
) -> None:
    if json:
        terminal.out_json({"results": [result.to_dict() for result in results]})
    else:
        parts = map(text.describe, results, series)
        terminal.out(
            f"\n\n{'-' * 72}\n".join([text.overview(series, results), *parts] if many else parts)
        )
    said: dict[str, list[str]] = {}
    for result in results:
        for warning in result.warnings:
            if json or warning != result.reason:
                said.setdefault(warning, []).append(phrases.subject(result))
    for warning, subjects in said.items():
        whose = f"{', '.join(subjects)}: " if len(subjects) < len(results) else ""
        terminal.err(f"warning: {whose}{warning}")
    for note in notes:
        terminal.err(f"warning: {note}")


def _as_options(given: dict[str, Any]) -> list[str]:
    """The options that repeat the analysis."""
    words = []
    for name, value in sorted(given.items()):
        if name not in _NOT_SETTINGS and value is not None and value is not False:
            for item in value if isinstance(value, list) else [value]:
                words += [option_name(name)] if item is True else [option_name(name), str(item)]
    return words
