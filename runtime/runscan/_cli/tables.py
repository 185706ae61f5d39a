"""runscan build, info and verify."""

from pathlib import Path
from typing import Annotated

import typer

from runscan_tables._kinds import open_table
from runscan_tables._reader import Table, shipped_paths

from .._base import arguments
from .._base.words import counted
from .._lookup.search import site_paths
from . import options, terminal
from .options import flag, joined, option

_Paths = Annotated[
    list[Path] | None,
    typer.Argument(
        metavar="[TABLE]...",
        help="Default: the tables in RUNSCAN_TABLES and the shipped ones.",
        show_default=False,
    ),
]
_MOST_PROBLEMS = 20


def build(
    out: Annotated[Path, typer.Argument(metavar="OUT.h5", help="The table to write.")],
    *,
    n: options.Lengths,
    chart: Annotated[
        list[str] | None,
        option("LIST", "Chart names, screen or ranks. Default: runs,scan,longest."),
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
    table = open_table(out)
    count = table.cell_count if isinstance(table, Table) else len(table.lengths)
    terminal.out(f"Wrote {counted(count, 'distribution')} to {out}.")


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
    full: Annotated[bool, flag("--full", "Work out every cell again, not a sample.")] = False,
    seed: Annotated[int, option("S", "Picks the sample. Default: 0.")] = 0,
    jobs: options.Jobs = None,
    json: options.Json = False,
) -> None:
    """Check tables: checksums, invariants, and distributions worked out again."""
    from runscan_builder._verify import verify_table

    jobs = None if jobs is None else arguments.whole("jobs", jobs, 1)
    chosen = _chosen(paths)
    for path in chosen:
        if not path.is_file():
            open_table(path)  # a mistyped name is bad input, not a failed table
    reports = []
    for path in chosen:
        verdict = verify_table(
            path, full=full, seed=seed, jobs=jobs, progress=terminal.is_watched()
        )
        reports.append({"path": str(path), "ok": not verdict.problems, **verdict._asdict()})
        if not json:
            terminal.out(_verdict_text(path, *verdict, full=full))
    if json:
        terminal.out_json({"tables": reports})
    if not all(report["ok"] for report in reports):
        raise typer.Exit(1)


def _verdict_text(
    path: Path, cells: int, recomputed: int, problems: list[str], *, full: bool
) -> str:
    if problems:
        lines = [f"FAILED {path}: do not use it; copy or build it again."]
        lines += problems[:_MOST_PROBLEMS]
        if len(problems) > _MOST_PROBLEMS:
            lines.append(f"and {len(problems) - _MOST_PROBLEMS:,} more")
        return "\n  ".join(lines)
    if isinstance(open_table(path), Table):
        how = "worked out again in two ways"
    else:
        how = "drawn again, bit for bit" if full else "compared with fresh draws"
    return (
        f"OK {path}: {cells:,} distributions pass their checksums and invariants; "
        f"{recomputed:,} were {how}."
    )


def _chosen(paths: list[Path] | None) -> list[Path]:
    return paths or [*site_paths(), *shipped_paths()]
