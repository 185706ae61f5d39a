"""A build in parts: check that it fits, do the jobs that are not yet done, and join them."""

import hashlib
import os
import shutil
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, Protocol, TypeVar

from tqdm import tqdm

from runscan_tables._errors import OutputError, TableError, TooLargeError
from runscan_tables._output import check_writable, explained, link_target, remove
from runscan_tables._version import __version__

from . import _workers
from ._memory import physical_memory

_MAX_LOCAL_DAYS = 7 / 1.5  # a week, with a margin for the estimate


class Estimated(Protocol):
    """What a job is expected to take."""

    @property
    def seconds(self) -> float: ...
    @property
    def memory(self) -> float: ...


Task = TypeVar("Task", bound=Estimated)
Outcome = TypeVar("Outcome")


class Recipe(Protocol[Task, Outcome]):
    """How one table is made. Each job's outcome is saved as a part."""

    @property
    def narrowing(self) -> str:
        """The advice on how to ask for less."""

    @property
    def work(self) -> Callable[[Task], Outcome]:
        """Does one job. It needs no disk, so it can run on any machine."""

    def rough_size(self) -> tuple[int, float]:
        """Distributions, and bytes on disk."""

    def jobs(self) -> Sequence[Task]:
        """They depend on the request alone, so any number of workers writes the same file."""

    def content(self, job: Task) -> object:
        """All that the job's outcome depends on."""

    def save(self, part: Path, outcome: Outcome) -> None: ...

    def read(self, part: Path) -> Sequence[object]:
        """All that a part holds. Damage raises a TableError."""

    def join(self, path: Path, parts: Iterable[Path], scratch: Path) -> None: ...


def build_table(
    path: Path,
    recipe: Recipe[Task, Outcome],
    *,
    jobs: int | None,
    executor: Executor | None,
    force: bool,
    announce: Callable[[str], None] | None,
) -> None:
    """Build the table. With `announce`, say what lies ahead and show a progress bar."""
    _check_target(path, force)
    target = link_target(path)  # the join is renamed out of the folder, so both share a disk
    folder = target.with_name(f"{target.name}.parts")
    cells, size = recipe.rough_size()
    with explained(folder):
        _check_disk(folder, size, recipe.narrowing)

    parts = {folder / _part_name(recipe.content(job)): job for job in recipe.jobs()}
    to_do = {part: job for part, job in parts.items() if not _is_whole(recipe, part)}
    seconds = sum(job.seconds for job in to_do.values())
    workers = executor or max(1, min(_workers.worker_count(jobs, seconds), len(to_do)))
    if isinstance(workers, int):
        _check_machine(list(to_do.values()), workers, recipe.narrowing)
    if announce:
        cores = workers if isinstance(workers, int) else 1
        announce(
            f"Building {cells:,} {'distribution' if cells == 1 else 'distributions'}: "
            f"about {_bytes(size)}, and roughly "
            f"{_duration(seconds / cores)} "
            f"on {cores} {'cores' if cores > 1 else 'core'}."
        )
        if len(to_do) < len(parts):
            announce(f"Resuming: {len(parts) - len(to_do)} of {len(parts)} jobs are finished.")

    with explained(folder):
        folder.mkdir(exist_ok=True)
    longest_first = dict(sorted(to_do.items(), key=lambda item: -item[1].seconds))
    with (
        progress_bar(seconds, shown=announce is not None) as bar,
        closing(_workers.run(recipe.work, longest_first, workers)) as finished,
    ):
        for part, outcome in finished:
            recipe.save(part, outcome)
            bar.update(min(to_do[part].seconds, seconds - bar.n))

    _check_target(path, force)
    recipe.join(path, parts, folder)
    with suppress(OSError):
        for leftover in (*folder.glob("*.part"), *folder.glob(".*.tmp")):
            remove(leftover)
        folder.rmdir()


def progress_bar(seconds: float, *, shown: bool) -> "tqdm[Any]":
    """A bar over estimated seconds of work. In a log it is redrawn seldom."""
    return tqdm(
        total=seconds,
        ascii=not str(getattr(sys.stderr, "encoding", "")).lower().startswith("utf"),
        disable=not shown or not seconds,
        bar_format="{percentage:3.0f}%|{bar}| {elapsed} gone, {remaining} left",
        mininterval=0.2 if os.isatty(2) else 15,
        maxinterval=60,
        smoothing=0,
    )


def _part_name(content: object) -> str:
    """Named for its content, so that only the very same work is ever resumed."""
    return hashlib.sha256(repr((__version__, content)).encode()).hexdigest()[:24] + ".part"


def _is_whole(recipe: Recipe[Task, Outcome], part: Path) -> bool:
    try:
        return bool(recipe.read(part))
    except TableError:
        return False


def _check_target(path: Path, force: bool) -> None:
    check_writable(path)
    if path.exists() and not force:
        raise OutputError(f"{path} already exists. Choose another name, or add --force.")


def _check_disk(folder: Path, size: float, narrowing: str) -> None:
    needed = 2 * size - sum(part.stat().st_size for part in folder.glob("*.part"))
    free = shutil.disk_usage(folder.parent).free
    if needed > free:
        raise TooLargeError(
            f"this grid needs about {_bytes(needed)} of disk while it builds, and "
            f"{_bytes(free)} are free. {narrowing}, or build on a larger disk."
        )


def _check_machine(jobs: Sequence[Estimated], workers: int, narrowing: str) -> None:
    seconds = sum(job.seconds for job in jobs) / workers
    if seconds > _MAX_LOCAL_DAYS * 86400:
        raise TooLargeError(
            f"this grid would take roughly {_duration(seconds)} on this machine. {narrowing}, "
            "or give runscan.build a cluster's executor."
        )
    needed = sum(sorted(job.memory for job in jobs)[-workers:])
    if needed > (memory := physical_memory()):
        raise TooLargeError(
            f"this grid needs about {_bytes(needed)} of memory, and this machine has "
            f"{_bytes(memory)}. {narrowing}, or use fewer --jobs."
        )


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
