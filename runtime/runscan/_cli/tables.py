"""runscan build, info and verify."""

from pathlib import Path
from typing import Annotated

from runscan_tables._reader import Table
from runscan_tables._table_kinds import all_shipped_paths, open_table

from .._base import arguments
from .._base.words import counted
from .._deciding.chart_kinds import WHOLE_SERIES
from .._lookup.search import site_paths
from . import options, terminal
from .options import alternatives, argument, flag, joined, option

_Paths = Annotated[
    list[Path] | None,
    argument("TABLE", "Default: the tables in RUNSCAN_TABLES and the shipped ones."),
]


def build(
    out: Annotated[Path, argument("OUT.h5", "The table to write.")],
    *,
    n: options.Lengths,
    chart: Annotated[
        list[str] | None,
        option("LIST", f"Chart names, {alternatives(WHOLE_SERIES)}. Default: runs,scan,longest."),
    ] = None,
    window: options.Windows = None,
    n1: options.Ones = None,
    p0: options.Shares = None,
    pattern: options.Pattern = None,
    jobs: options.Jobs = None,
    force: Annotated[bool, flag("--force", "Replace the file if it exists.")] = False,
) -> None:
    """Build a table of distributions. Run again, an interrupted build resumes."""
    from .._analyses.build import DEFAULT_CHARTS, build

    build(
        out, n=",".join(n), chart=chart or DEFAULT_CHARTS, window=joined(window), n1=joined(n1),
        p0=joined(p0), pattern=pattern or None, jobs=jobs, force=force, progress=True,
    )  # fmt: skip
    terminal.out(f"Wrote {counted(open_table(out).cell_count, 'distribution')} to {out}.")


def info(paths: _Paths = None, *, json: options.Json = False) -> None:
    """Show what tables cover, and how they were built."""
    from .._present.text.coverage import coverage, coverage_text

    with terminal.progress():
        found = [coverage(open_table(path)) for path in _chosen(paths)]
    if json:
        terminal.out_json({"tables": found})
    else:
        terminal.out("\n\n".join(map(coverage_text, found)))


def verify(
    paths: _Paths = None,
    *,
    full: Annotated[bool, flag("--full", "Work out everything again, not a sample.")] = False,
    seed: Annotated[int, option("S", "Picks the sample. Default: 0.")] = 0,
    jobs: options.Jobs = None,
    json: options.Json = False,
) -> None:
    """Check tables: checksums, invariants, and distributions worked out again."""
    from runscan_builder._monitor_limits import verify_limits
    from runscan_builder._verify import Verdict, verify_table
    from runscan_tables._monitor_limits import SHIPPED_LIMITS

    from .._present.text.verification import verification_text

    jobs = None if jobs is None else arguments.whole("jobs", jobs, 1)
    chosen = _chosen(paths)
    for path in chosen:
        if not path.is_file():
            open_table(path)  # a mistyped name is bad input, not a failed table
    failed = []

    def report(path: Path, verdict: Verdict, subject: str) -> dict[str, object]:
        failed.extend(verdict.problems)
        if not json:
            terminal.out(verification_text(path, subject, *verdict, full=full))
        return {"path": str(path), "ok": not verdict.problems, **verdict._asdict()}

    tables = []
    for path in chosen:
        found = verify_table(path, full=full, seed=seed, jobs=jobs, progress=terminal.is_watched())
        is_drawn = not found.problems and not isinstance(open_table(path), Table)
        tables.append(report(path, found, "draws" if is_drawn else "counts"))
    document: dict[str, object] = {"tables": tables}
    if not paths:
        with terminal.progress():
            found = verify_limits(SHIPPED_LIMITS, full=full, seed=seed)
        document["monitor_limits"] = report(SHIPPED_LIMITS, found, "monitor")
    if json:
        terminal.out_json(document)
    if failed:
        raise SystemExit(1)


def _chosen(paths: list[Path] | None) -> list[Path]:
    return paths or [*site_paths(), *all_shipped_paths()]
