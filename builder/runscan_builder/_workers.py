"""Running jobs: here, in local processes, or on the caller's executor."""

import multiprocessing
import os
import queue
import signal
import sys
import threading
from collections.abc import Callable, Collection, Generator, Iterator, Mapping
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from typing import TypeVar

from runscan_tables._errors import RunscanError

Key = TypeVar("Key")
Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

_WORTH_PROCESSES = 2.0  # seconds of work
_MOST_ON_WINDOWS = 61  # the processes that it can wait on
_BLAS_THREADS = ("OMP", "OPENBLAS", "MKL")


def worker_count(jobs: int | None, seconds: float) -> int:
    """As many as asked for; by default every core, unless starting them would not pay."""
    if jobs is None:
        jobs = 1 if seconds < _WORTH_PROCESSES else _cores()
    return min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" else jobs


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run(
    function: Callable[[Task], Outcome], tasks: Mapping[Key, Task], workers: int | Executor
) -> Generator[tuple[Key, Outcome], None, None]:
    """Yield each outcome as it finishes. Closing the iterator drops the remaining tasks."""
    if workers == 1:
        yield from ((key, function(task)) for key, task in tasks.items())
        return
    with _executor(workers) as executor:
        pending = {executor.submit(function, task): key for key, task in tasks.items()}
        try:
            for future in as_completed(pending):
                yield pending.pop(future), future.result()
        finally:
            if executor is workers:
                for future in pending:
                    future.cancel()


def as_completed(futures: Collection["Future[Outcome]"]) -> Iterator["Future[Outcome]"]:
    """Like the standard library's, but in short waits: on Windows, Ctrl-C does not end a wait."""
    finished: queue.SimpleQueue[Future[Outcome]] = queue.SimpleQueue()
    for future in futures:
        future.add_done_callback(finished.put)
    left = len(futures)
    while left:
        with suppress(queue.Empty):
            yield finished.get(timeout=0.2)
            left -= 1


@contextmanager
def _executor(workers: int | Executor) -> Iterator[Executor]:
    if not isinstance(workers, int):
        yield workers
        return
    context = multiprocessing.get_context("spawn")
    lifeline, held_end = context.Pipe(duplex=False)
    try:
        with (
            one_blas_thread(),
            lifeline,
            held_end,
            ProcessPoolExecutor(workers, context, _start, (lifeline,)) as pool,
        ):
            try:
                yield pool
            except BaseException:
                held_end.close()
                raise
    except BrokenProcessPool as error:
        raise RunscanError(
            "a worker process died. If memory ran out, run again with fewer --jobs: a build "
            'keeps its finished work. In a script, call runscan under `if __name__ == "__main__":`.'
        ) from error


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """For a NumPy that is loaded within, here or in a worker, unless the user has chosen.

    Its threads spin as they wait for each other, so that on a busy machine a job costs five times
    as much.
    """
    unset = [name for lib in _BLAS_THREADS if (name := f"{lib}_NUM_THREADS") not in os.environ]
    os.environ.update(dict.fromkeys(unset, "1"))
    try:
        yield
    finally:
        for name in unset:
            os.environ.pop(name, None)


def _start(lifeline: Connection) -> None:
    """Make the worker end as soon as its parent lets go of the pipe, or is killed."""

    def watch() -> None:
        try:
            wait([lifeline])
        finally:
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
