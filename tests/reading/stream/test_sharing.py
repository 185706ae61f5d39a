"""--follow beside a logger that wants the file to itself."""

import errno
import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest

from reading.stream.arrivals import HIGH, NOISE, QUIET, table
from runscan import InputError, read_series
from runscan._reading.source import sharing
from runscan._reading.stream import following
from runscan_tables import _output

on_windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows has sharing modes")
MODES = {"one": "", "continued": "--continue", "line": "--spec-alarm --spec 0:99"}


def sharing_violation():
    error = PermissionError(errno.EACCES, "Sharing violation")
    error.winerror = 32
    return error


@pytest.fixture
def log(tmp_path, monkeypatch):
    """A file that raises `refusal` when it is set. Each pause does the next thing of `script`."""
    log = SimpleNamespace(path=tmp_path / "new", opens=0, refusal=None, script=iter(()))
    log.path.write_bytes(b"1\n")

    def open_shared(path):
        if log.refusal:
            raise log.refusal
        log.opens += 1
        return sharing.open_shared(path)

    monkeypatch.setattr(following, "open_shared", open_shared)
    monkeypatch.setattr(following, "time", SimpleNamespace(sleep=lambda _: next(log.script)))
    return log


def append(path, data):
    with path.open("ab") as file:
        file.write(data)


def test_the_file_is_opened_once_for_each_change(log):
    def script():
        for _ in range(3):
            yield from range(100)
            yield append(log.path, b"2\n")

    log.script, blocks = script(), following.Followed(str(log.path)).blocks(pytest.fail)
    assert [next(blocks) for _ in range(4)] == [b"1\n", b"2\n", b"2\n", b"2\n"]
    assert log.opens == 4


def test_a_busy_logger_is_met_at_every_fifth_look(log, monkeypatch):
    monkeypatch.setattr(following, "_RESPITE", 4)
    log.script = (append(log.path, b"2\n") for _ in range(99))
    blocks = following.Followed(str(log.path)).blocks(pytest.fail)
    assert [next(blocks).count(b"\n") for _ in range(6)] == [1, 1, 1, 5, 5, 5]


def test_a_backlog_takes_few_openings(log):
    data = os.urandom(2_500_000)
    log.path.write_bytes(data)
    followed = following.Followed(str(log.path))
    blocks, read = followed.blocks(pytest.fail), []
    while followed.stamp().size < len(data):
        read.append(next(blocks))
    assert b"".join(read) == data and log.opens == 3
    followed.check_unchanged()


def test_a_size_that_stays_stale_only_delays_the_rows(log, monkeypatch):
    monkeypatch.setattr(following, "outward_state", lambda path: "cached")
    log.script, blocks = iter(range(300)), following.Followed(str(log.path)).blocks(pytest.fail)
    assert next(blocks) == b"1\n"
    append(log.path, b"2\n")
    assert next(blocks) == b"2\n"


@pytest.mark.parametrize("keep_going", [False, True])
@pytest.mark.parametrize("later", [sharing_violation(), PermissionError(errno.EACCES, "Denied")])
def test_each_long_hold_is_warned_of_once_and_outlasted(log, keep_going, later):
    followed, said = following.Followed(str(log.path), keep_going), []

    def script():
        for pauses in (1000, 5, 1000):
            yield from range(pauses)
            assert followed.is_absent == (pauses > 5)
            log.refusal = None
            yield
            log.refusal = later
            append(log.path, b"2\n")

    log.refusal, log.script, blocks = sharing_violation(), script(), followed.blocks(said.append)
    assert [next(blocks) for _ in range(3)] == [b"1\n", b"2\n", b"2\n"]
    assert len(said) == 2 and all("is locked by another program" in text for text in said)
    assert not followed.is_absent


def test_a_file_that_was_never_allowed_is_not_waited_for(log):
    log.refusal = PermissionError(errno.EACCES, "Permission denied")
    with pytest.raises(InputError, match="Check that you may read it"):
        next(following.Followed(str(log.path)).blocks(pytest.fail))


def test_a_hold_does_not_keep_an_alarm_back(log):
    followed = following.Followed(str(log.path))
    next(followed.blocks(pytest.fail))
    log.refusal, log.script = sharing_violation(), iter(range(20))
    followed.check_unchanged()
    assert list(log.script)


def until(condition):
    for _ in range(1200):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("it never came about")


def shows(text):
    try:
        return text in Path("board.html").read_text("utf-8")
    except OSError:  # not yet written, or just being replaced
        return False


@pytest.mark.parametrize("mode", ["one", "line"])
def test_the_board_is_not_green_during_a_hold(run, log, mode):
    pytest.importorskip("matplotlib")
    run("baseline old b.json", old=table(NOISE[:100]))

    def script():
        until(lambda: shows("tile quiet"))
        log.refusal = sharing_violation()
        log.path.write_bytes(table([*QUIET, *HIGH]).encode())
        yield from range(30)
        until(lambda: shows("NO FEED") and shows("is locked by another program"))
        assert not shows("tile quiet")
        log.refusal = None
        yield

    log.script = script()
    line = f"monitor b.json new --follow --report board.html --exit-code {MODES[mode]}"
    assert run(line, 1, new=table(QUIET)).err.count("is locked") == 1


@pytest.mark.parametrize("mode", ["one", "line"])
def test_a_board_that_cannot_be_replaced_does_not_cost_the_alarm(run, monkeypatch, mode):
    def refuse(*_):
        raise sharing_violation()

    pytest.importorskip("matplotlib")
    run("baseline old b.json", old=table(NOISE[:100]))
    monkeypatch.setattr(Path, "replace", refuse)
    monkeypatch.setattr(_output, "_PAUSES", ())
    line = f"monitor b.json new --follow --report board.html --exit-code {MODES[mode]}"
    assert "open in another program" in run(line, 1, new=table([*QUIET, *HIGH])).err


@contextmanager
def held(name):
    """The file with no sharing. Yields a function that appends to it."""
    import _winapi

    read_and_append, open_existing = 0x100005, 3
    handle = _output.patiently(
        lambda: _winapi.CreateFile(name, read_and_append, 0, 0, open_existing, 0, 0)
    )
    try:
        yield lambda text: _winapi.WriteFile(handle, text.encode())
    finally:
        _winapi.CloseHandle(handle)


@contextmanager
def monitoring(flags):
    """The real command. Yields a function that waits for a line of its output."""
    command = [sys.executable, "-m", "runscan", "monitor", "b.json", "new", "--follow"]
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen([*command, *flags.split()], text=True, **streams) as process:
        try:
            yield lambda text: any(text in line.lower() for line in process.stdout)
        finally:
            process.kill()


@on_windows
def test_an_open_file_can_be_written_renamed_and_deleted(tmp_path):
    path = tmp_path / "Größe 直径.csv"
    path.write_bytes(b"1\r\n\x1a")
    with os.fdopen(sharing.open_shared(path), "rb") as file:
        append(path, b"2")
        path.rename(tmp_path / "old").unlink()
        assert file.read() == b"1\r\n\x1a2"


@on_windows
def test_a_held_file_shows_its_growth_and_is_refused_as_locked(tmp_path):
    path = tmp_path / "log"
    path.write_bytes(b"1\n")
    with held(str(path)) as write:
        before = sharing.outward_state(path)
        write("2\n")
        assert sharing.outward_state(path) != before
        with pytest.raises(InputError, match="another program has locked it"):
            read_series(path)


@on_windows
@pytest.mark.parametrize("mode", MODES)
def test_a_real_hold_at_the_start_and_later(run, mode):
    run("baseline old b.json", old=table(NOISE[:100]), new=table(QUIET))
    first = held("new")
    write = first.__enter__()
    with monitoring(MODES[mode]) as says:
        assert says("is locked by another program")
        write("P46,NA\n")
        first.__exit__(None, None, None)
        assert says("observation 46")
        with held("new") as write:
            write(table(HIGH, header=""))
            assert says("is locked by another program")
        assert says("alarm")


def test_a_real_rotation_while_another_program_has_the_board_open(run):
    run("baseline old b.json", old=table(NOISE[:100]), new=table([*QUIET, "NA"]))
    with monitoring("--continue --report board.html") as says:
        assert says("observation 46")
        until(lambda: shows("tile quiet"))
        with _output.patiently(lambda: Path("board.html").open("rb")):
            Path("new").rename("new.1")
            assert says("new is gone")
            if sys.platform == "win32":
                Path("new").write_text(table(QUIET[:2]))
                assert says("read from its start")
                time.sleep(2)  # for longer than a write is tried
        Path("new").write_text(table(HIGH * 3))
        until(lambda: shows("tile alarm"))
