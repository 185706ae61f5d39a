"""The build: check that it fits, count what is not yet counted, and join the pieces."""

import hashlib
import os
import shutil
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from tqdm import tqdm

from runscan_tables._errors import OutputError, TableError, TooLargeError
from runscan_tables._output import check_writable, explained
from runscan_tables._reader import Table
from runscan_tables._schema import Block
from runscan_tables._statistics import DIRECTIONS
from runscan_tables._tail import Tail
from runscan_tables._version import __version__
from runscan_tables._writer import write_table

from . import _workers
from ._engines import ENGINES
from ._grid import Grid, Job, plan, rough_size
from ._tails import rounded_tail

_MAX_LOCAL_DAYS = 7
_OVERHEAD = 1.5  # rounding, saving and joining, on top of the counting
_SMALLER = "Narrow it with --n, --window, --n1 or --p0"


def build_table(
    path: Path,
    grids: Sequence[Grid],
    description: Mapping[str, Any],
    *,
    jobs: int | None,
    executor: Executor | None,
    force: bool,
    announce: Callable[[str], None] | None,
) -> None:
    """Build the table. With `announce`, say what lies ahead and show a progress bar."""
    _check_target(path, force)
    folder = path.with_name(f"{path.name}.parts")
    cells, size = rough_size(grids)
    _check_disk(path, folder, size)

    parts = {folder / _part_name(job): job for job in plan(grids)}
    to_do = {part: job for part, job in parts.items() if not _is_whole(part)}
    seconds = sum(job.seconds for job in to_do.values())
    workers = executor or max(1, min(_workers.worker_count(jobs, seconds), len(to_do)))
    if isinstance(workers, int):
        _check_machine(list(to_do.values()), workers)
    if announce:
        cores = workers if isinstance(workers, int) else 1
        announce(
            f"Building {cells:,} distributions: about {_bytes(size)}, and roughly "
            f"{_duration(_OVERHEAD * seconds / cores)} "
            f"on {cores} {'cores' if cores > 1 else 'core'}."
        )
        if len(to_do) < len(parts):
            announce(f"Resuming: {len(parts) - len(to_do)} of {len(parts)} jobs are finished.")

    with explained(folder):
        folder.mkdir(exist_ok=True)
    longest_first = dict(sorted(to_do.items(), key=lambda item: -item[1].seconds))
    with (
        progress_bar(seconds, shown=announce is not None) as bar,
        closing(_workers.run(count_job, longest_first, workers)) as finished,
    ):
        for part, blocks in finished:
            write_table(part, blocks, {})
            bar.update(min(to_do[part].seconds, seconds - bar.n))

    _check_target(path, force)
    write_table(path, (b for part in parts for b in Table(part).blocks()), description, folder)
    for leftover in (*folder.glob("*.part"), *folder.glob(".*.tmp")):
        leftover.unlink(missing_ok=True)
    with suppress(OSError):
        folder.rmdir()


def count_job(job: Job) -> list[Block]:
    """The work itself. It needs no disk, so it can run on any machine."""
    blocks = []
    for statistic, wanted in job.passes:
        engine, direction = ENGINES[statistic.chart], DIRECTIONS[statistic.chart]
        tails: dict[int, dict[int, Tail]] = {}
        for n, n1, below in engine.counts(statistic, wanted):
            tails.setdefault(n, {})[n1] = rounded_tail(n, n1, below, direction)
        blocks += [Block.of(statistic, n, by_n1) for n, by_n1 in tails.items()]
    return blocks


def progress_bar(seconds: float, *, shown: bool) -> "tqdm[Any]":
    """A bar over estimated seconds of work. In a log it is redrawn seldom."""
    return tqdm(
        total=seconds,
        disable=not shown or not seconds,
        bar_format="{percentage:3.0f}%|{bar}| {elapsed} gone, {remaining} left",
        mininterval=0.2 if os.isatty(2) else 15,
        maxinterval=60,
        smoothing=0,
    )


def _part_name(job: Job) -> str:
    """Named for its content, so that only the very same work is ever resumed."""
    return hashlib.sha256(repr((__version__, job.passes)).encode()).hexdigest()[:24] + ".part"


def _is_whole(part: Path) -> bool:
    try:
        return bool(list(Table(part).blocks()))
    except TableError:
        return False


def _check_target(path: Path, force: bool) -> None:
    check_writable(path)
    if path.exists() and not force:
        raise OutputError(f"{path} already exists. Choose another name, or add --force.")


def _check_disk(path: Path, folder: Path, size: float) -> None:
    needed = 2 * size - sum(part.stat().st_size for part in folder.glob("*.part"))
    free = shutil.disk_usage(path.parent).free
    if needed > free:
        raise TooLargeError(
            f"this grid needs about {_bytes(needed)} of disk while it builds, and "
            f"{_bytes(free)} are free. {_SMALLER}, or build on a larger disk."
        )


def _check_machine(jobs: Sequence[Job], workers: int) -> None:
    seconds = _OVERHEAD * sum(job.seconds for job in jobs) / workers
    if seconds > _MAX_LOCAL_DAYS * 86400:
        raise TooLargeError(
            f"this grid would take roughly {_duration(seconds)} on this machine. {_SMALLER}, "
            "or give runscan.build a cluster's executor."
        )
    needed = sum(sorted(job.memory for job in jobs)[-workers:])
    if needed > (memory := _physical_memory()):
        raise TooLargeError(
            f"this grid needs about {_bytes(needed)} of memory, and this machine has "
            f"{_bytes(memory)}. {_SMALLER}, or use fewer --jobs."
        )


def _physical_memory() -> float:
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError):  # Windows has no sysconf
        return 8e9


def _bytes(size: float) -> str:
    unit, scale = next(
        (u, s) for u, s in (("GB", 1e9), ("MB", 1e6), ("kB", 1e3), ("B", 0)) if size >= s
    )
    return f"{size / max(scale, 1):,.0f} {unit}"


def _duration(seconds: float) -> str:
    for unit, length in (("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{max(seconds, 1):.0f} s"
