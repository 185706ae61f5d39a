"""Building tables: any workers, interruptions, refusals."""

import ctypes
import errno
import os
import shlex
import subprocess
import sys
import threading
import time
from _thread import interrupt_main
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import h5py
import numpy as np
import pytest

import runscan
from platforms import dask_or_skip, posix_only, refuses_long_names
from runscan_builder import _grid, _memory, _workers

GRID = {"n": "18-24", "chart": "runs,scan,step"}
SMALL_JOB_SECONDS = 0.01


def contents(path):
    """All but the time of writing, which old versions of h5py add."""
    with h5py.File(path) as file:
        return dict(file.attrs), {name: file[name][:].tobytes() for name in file}


@pytest.fixture
def small_jobs(monkeypatch):
    monkeypatch.setattr(_grid, "_JOB_SECONDS", SMALL_JOB_SECONDS)


class Counting(Executor):
    """Runs jobs on the spot, and fails from the given one on."""

    def __init__(self, works_for=10**9):
        self.jobs, self.works_for = 0, works_for

    def submit(self, function, job):
        self.jobs += 1
        future = Future()
        if self.jobs <= self.works_for:
            future.set_result(function(job))
        return future


@pytest.fixture(scope="module")
def alone(tmp_path_factory):
    """The contents of GRID's table, from one worker."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_grid, "_JOB_SECONDS", SMALL_JOB_SECONDS)
        return contents(runscan.build(tmp_path_factory.mktemp("alone") / "t.h5", jobs=1, **GRID))


def test_any_workers_write_the_same_table(tmp_path, small_jobs, alone):
    assert contents(runscan.build(tmp_path / "two.h5", jobs=2, **GRID)) == alone
    with ThreadPoolExecutor(3) as threads:
        assert contents(runscan.build(tmp_path / "threads.h5", executor=threads, **GRID)) == alone
    assert len(list(tmp_path.iterdir())) == 2


def test_dask_writes_the_same_table(tmp_path, small_jobs, alone):
    distributed = dask_or_skip()
    with (
        distributed.LocalCluster(2, 1, host="127.0.0.1", dashboard_address=None) as cluster,
        distributed.Client(cluster) as client,
    ):
        built = runscan.build(tmp_path / "dask.h5", executor=client.get_executor(), **GRID)
    assert contents(built) == alone
    assert list(tmp_path.iterdir()) == [built]


def test_an_existing_file_is_replaced_only_by_force(cli, tmp_path):
    (tmp_path / "t.h5").write_text("precious")
    assert "--force" in cli("build", "t.h5", "--n", 10, status=2).stderr
    assert (tmp_path / "t.h5").read_text() == "precious"
    done = cli("build", "t.h5", "--n", 10, "--force")
    assert "Building 108 distributions: about" in done.stderr
    assert "100%" in done.stderr
    assert done.stdout == "Wrote 108 distributions to t.h5.\n"


def test_a_killed_build_keeps_the_old_table_and_resumes(cli, tmp_path):
    target = runscan.build(tmp_path / "t.h5", n=5)
    old, parts = target.read_bytes(), tmp_path / "t.h5.parts"
    words = ["build", "t.h5", "--n", "50-66", "--chart", "scan", "--jobs", "1", "--force"]
    with subprocess.Popen(
        [sys.executable, "-m", "runscan", *words], cwd=tmp_path, stderr=subprocess.DEVNULL
    ) as running:
        while running.poll() is None and not any(parts.glob("*.part")):
            time.sleep(0.005)
        running.kill()
    assert target.read_bytes() == old

    assert "Resuming: " in cli(*words).stderr
    assert list(tmp_path.iterdir()) == [target]
    shipped, built = (
        runscan.distribution("scan", n=61, n1=20, window=17, tables=tables).to_dict()
        for tables in (None, target)
    )
    assert built == shipped


def test_only_unfinished_or_damaged_work_is_done_again(tmp_path, small_jobs, monkeypatch):
    whole, target = Counting(), tmp_path / "t.h5"
    expected = contents(runscan.build(tmp_path / "whole.h5", executor=whole, **GRID))

    def interrupted(futures):
        yield from [future for future in futures if future.done()]
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("runscan_builder._workers.as_completed", interrupted)
        runscan.build(target, executor=Counting(works_for=3), **GRID)
    assert not target.exists()
    part = min((tmp_path / "t.h5.parts").iterdir())
    part.write_bytes(part.read_bytes()[:-10])

    rest = Counting()
    assert contents(runscan.build(target, executor=rest, **GRID)) == expected
    assert rest.jobs == whole.jobs - 2


def test_locked_parts_do_not_fail_a_finished_build(tmp_path, monkeypatch):
    opened, real_open = set(), Path.open

    def refuse(path, **_):
        raise PermissionError(errno.EACCES, "in use by another process")

    def scanned_first(path, *arguments):
        if path.suffix == ".part" and path.exists() and path not in opened:
            opened.add(path)
            refuse(path)
        return real_open(path, *arguments)

    monkeypatch.setattr(Path, "unlink", refuse)
    monkeypatch.setattr(Path, "open", scanned_first)
    built = runscan.build(tmp_path / "t.h5", n=160, n1=2, chart="runs")
    assert opened
    assert runscan.distribution("runs", n=160, n1=2, tables=built).source == "table"


@refuses_long_names
def test_a_name_that_leaves_no_room_for_the_parts(tmp_path):
    with pytest.raises(runscan.OutputError, match="too long"):
        runscan.build(tmp_path / f"{'t' * 251}.h5", n=5)


def test_windows_has_its_own_memory_and_at_most_61_jobs(monkeypatch):
    def global_memory_status(pointer):
        raw = memoryview(pointer.contents).cast("B")
        assert (len(raw), raw.cast("I")[0]) == (64, 64)  # the size of MEMORYSTATUSEX
        raw.cast("Q")[1] = 3 << 35
        return 1

    kernel = SimpleNamespace(GlobalMemoryStatusEx=global_memory_status)
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 128)
    monkeypatch.delattr(os, "sched_getaffinity", raising=False)
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        memory = _memory.physical_memory()
        counts = [_workers.worker_count(jobs, 100) for jobs in (None, 100, 8)]
    assert (memory, counts) == (3 << 35, [61, 61, 8])


def test_ctrl_c_is_answered_where_it_cannot_end_a_wait():
    """`interrupt_main` sets the flag without waking the thread, as Ctrl-C does on Windows."""
    job = Future()
    rescue = threading.Timer(20, job.set_result, ["too late"])
    rescue.start()
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.1, interrupt_main).start()
        list(_workers.run(str, {1: 1}, SimpleNamespace(submit=lambda *_: job)))
    rescue.cancel()
    assert job.cancelled()


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return runscan.build(tmp_path_factory.mktemp("whole") / "whole.h5", n="24-26")


@posix_only("Windows has no limit on the size of a process's files")
@pytest.mark.parametrize("room", [0.02, 0.5, 0.99])
def test_a_full_disk_loses_nothing(cli, tmp_path, whole, room):
    import resource

    target = runscan.build(tmp_path / "t.h5", n=5)
    old, most = target.read_bytes(), int(whole.stat().st_size * room)

    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (most, most))

    words = ("build", "t.h5", "--n", "24-26", "--force")
    assert "free space" in cli(*words, status=2, preexec_fn=limit_file_size).stderr
    assert target.read_bytes() == old
    assert not list(tmp_path.rglob("*.tmp"))
    cli(*words)
    assert contents(target) == contents(whole)


@pytest.mark.parametrize(
    ("options", "error", "says"),
    [
        ({"n": "2-1000"}, runscan.TooLargeError, "Narrow it"),
        (
            {"n": "950-1000", "window": "11-40", "jobs": 1},
            runscan.TooLargeError,
            "days on this machine",
        ),
        ({"n": 1001}, runscan.ArgumentError, "1 to 1,000"),
        ({"n": "9-5"}, runscan.ArgumentError, "rising ranges"),
        ({"n": 9, "chart": "runs", "window": 3}, runscan.ArgumentError, "only the scan"),
        ({"n": 9, "n1": 3, "p0": 0.2}, runscan.ArgumentError, "only one"),
        ({"n": 9, "n1": 9}, runscan.ArgumentError, "empty"),
    ],
)
def test_a_grid_that_cannot_be_built_is_refused(tmp_path, monkeypatch, options, error, says):
    monkeypatch.setattr("runscan_builder._workers.run", lambda *_: pytest.fail("work began"))
    with pytest.raises(error, match=says):
        runscan.build(tmp_path / "t.h5", **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "options",
    [
        "--chart runs --side both --p0 0.1",
        "--chart scan --window 7 --side spread",
        "--chart step --p0 0.7",
        "--chart pattern --pattern 101,11",
    ],
)
def test_the_command_that_a_miss_prints_covers_it(cli, tmp_path, options):
    np.savetxt(tmp_path / "y.txt", np.random.default_rng(0).poisson(20, 152))
    words = ["check", "y.txt", *options.split(), "--json"]
    remedy = cli(*words, "--table-only", status=2).stderr.splitlines()[-1]
    cli(*shlex.split(remedy)[1:])
    looked_up = cli(*words, "--table-only", "--tables", "extra.h5").json["results"][0]
    computed = cli(*words).json["results"][0]
    assert {chart["source"] for chart in looked_up["charts"]} == {"table"}
    assert {chart["source"] for chart in computed["charts"]} == {"computed"}
    assert looked_up["p_value"] == pytest.approx(computed["p_value"], abs=1e-10)


def test_a_table_built_for_the_screen_serves_it_alone(tmp_path, monkeypatch):
    rows = np.random.default_rng(0).poisson(3, (20, 31))
    expected = [runscan.screen(y) for y in rows]
    monkeypatch.setattr("runscan._lookup.search.shipped_paths", list)
    options = {"tables": runscan.build(tmp_path / "t.h5", n=31, chart="screen"), "table_only": True}
    assert [runscan.screen(y, **options) for y in rows] == expected
    with pytest.raises(runscan.TableMissError, match=r"build extra\.h5 --chart screen --n 30$"):
        runscan.screen(rows[0, :30], **options)


@pytest.mark.parametrize(("chosen", "seen"), [({}, "1"), ({"OPENBLAS_NUM_THREADS": "3"}, "3")])
def test_the_command_loads_numpy_for_one_thread_a_job(cli, tmp_path, monkeypatch, chosen, seen):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS")
    spy = "import os; print(os.environ.get('OPENBLAS_NUM_THREADS')); raise SystemExit"
    (tmp_path / "numpy.py").write_text(spy)  # -m looks here first
    assert cli("build", "t.h5", "--n", 9, "--jobs", 1, env=chosen).stdout.strip() == seen
