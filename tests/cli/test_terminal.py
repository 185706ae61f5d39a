"""The command line among consoles, pipes and parsers."""

import contextlib
import errno
import inspect
import io
import os
import random
import re
import subprocess
import sys
import time

import pytest
import typer
from hypothesis import given
from hypothesis import strategies as st
from typer.testing import CliRunner

from runscan import OutputError, read_series
from runscan._base import progress as _progress
from runscan._cli import shortcut, terminal
from runscan._cli.app import for_typer
from runscan._cli.commands import COMMANDS, command_named
from runscan._cli.reading_flags import FLAGS

NOISE = random.Random(1).choices(range(9), k=40)
STEP = "".join(f"{noise + 20 * (i > 20)}\n" for i, noise in enumerate(NOISE))


def test_a_closed_pipe_changes_neither_the_status_nor_the_messages(cli):
    reading, writing = os.pipe()
    os.close(reading)
    streams = {"capture_output": False, "stdout": writing, "stderr": subprocess.PIPE}
    done = cli("check", "-", "--exit-code", input=STEP, status=1, **streams)
    os.close(writing)
    assert not done.stderr


@pytest.mark.parametrize(("tail", "status"), [("", 0), ("A,\x1b[2J9\nA,1\n", 2)])
def test_control_characters_never_reach_the_terminal(cli, tail, status):
    rows = "".join(f"\x9b1mA\u202e,{value}\n" for value in STEP.split())
    text = f"line,wi\x1b]0;x\x07dth\n{rows}{tail}"
    done = cli("check", "-", "--by", 1, "--column", 2, input=text, status=status)
    assert r"wi\x1b]0;x\x07dth" in done.stdout + done.stderr
    assert (done.stdout + done.stderr).replace("\n", "").isprintable()


class Narrow(io.RawIOBase):
    """Takes a few bytes at a time, sometimes none, until its room is used up."""

    def __init__(self, room):
        self.room, self.data, self.calls = room, b"", 0

    def writable(self):
        return True

    def write(self, data):
        self.calls += 1
        if len(self.data) >= self.room:
            raise OSError(errno.ENOSPC, "No space left on device")
        if self.calls == 2:
            return None
        self.data += bytes(data[:7])
        return len(data[:7])


def test_a_short_write_is_finished_or_is_an_error(monkeypatch):
    def written(room):
        raw = Narrow(room)
        monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(raw, "utf-8", write_through=True))
        terminal.out("Größe ≥ 12.5 in every row")
        return raw.data.decode()

    assert written(99) == f"Größe ≥ 12.5 in every row{os.linesep}"
    with pytest.raises(OutputError, match="No space left"):
        written(10)


@pytest.fixture
def screen(monkeypatch):
    """A terminal, and a function that waits until it has shown a text and returns all so far."""
    pty = pytest.importorskip("pty", reason="Windows has no pseudo-terminal devices")
    seen_end, device = pty.openpty()
    os.set_blocking(seen_end, False)
    monkeypatch.setattr(terminal, "_QUIET_SECONDS", 0)
    shown = bytearray()

    def wait_for(text):
        for _ in range(3000):
            shown.extend(seen.read() or b"")
            if text in shown:
                return bytes(shown)
            time.sleep(0.01)
        pytest.fail(f"{text} never came: {shown}")

    with os.fdopen(device, "w") as stream, io.FileIO(seen_end) as seen:
        yield stream, wait_for


def test_long_work_shows_progress_on_a_terminal(screen):
    stream, wait_for = screen
    with contextlib.redirect_stderr(stream), terminal.progress(), terminal.progress():
        wait_for(b"\rWorking: 00:")
        for step in _progress.track(range(3), "charts"):
            if step == 1:
                assert b"\rcharts:  33%" in wait_for(b"1/3")
        terminal.err("warning: w")
        assert wait_for(b"warning: w\r\n").endswith(b"   \rwarning: w\r\n")


SHOWS_PROGRESS = """
import threading
from runscan._cli import terminal

threading.excepthook = print
terminal._QUIET_SECONDS, terminal.is_watched = 0, lambda: True
with terminal.progress():
    terminal._status.get().join(30)
"""


def test_a_device_that_only_claims_to_be_a_terminal():
    """Windows' NUL does. It must be the real standard error, as Windows measures no other file."""
    command = [sys.executable, "-c", SHOWS_PROGRESS]
    assert not subprocess.check_output(command, stderr=subprocess.DEVNULL, timeout=120)


def test_every_command_has_help(cli):
    listed = cli("--help").stdout
    assert all(f"  {name} " in listed for name in COMMANDS)
    assert "--table-only" in cli("check", "-h").stdout
    assert cli("--version").stdout.startswith("runscan 1.")


@pytest.mark.parametrize("name", ["check", "preview", "baseline", "monitor"])
def test_help_lists_every_option_once_under_its_purpose(cli, name):
    _, *sections = re.split(r"^(\S.*):\n", cli(name, "--help").stdout, flags=re.M)
    listed = {
        heading: re.findall(r"^  (--[\w-]+)", body, re.M)
        for heading, body in zip(sections[::2], sections[1::2], strict=True)
    }
    parameters = inspect.signature(command_named(name)).parameters.values()
    flags = [shortcut.option_name(p.name) for p in parameters if p.kind is p.KEYWORD_ONLY]
    assert sorted(flag for some in listed.values() for flag in some) == sorted(flags)
    assert "--by" in listed["What to chart"] and "--json" in listed["Output"]
    assert listed["Other"] == []


def test_the_reading_flags_are_the_keywords_of_read_series():
    assert set(FLAGS) == set(inspect.signature(read_series).parameters) - {"source"}
    for name in ("check", "baseline", "monitor"):
        assert set(FLAGS) < set(inspect.signature(command_named(name)).parameters)


def as_typer_parses(command, words):
    seen = {}

    def spy(**arguments):
        seen.update(arguments)

    spy.__signature__, spy.__annotations__ = inspect.signature(command), command.__annotations__
    app = typer.Typer(add_completion=False)
    app.command()(for_typer(spy))
    assert CliRunner().invoke(app, words).exit_code == 0
    return seen


VALUES = st.sampled_from(["7", "+3", "12", "0.5", "-1", "1e-2", "a b", "-", "--json", "", "1,2"])


@pytest.mark.parametrize("name", COMMANDS)
def test_the_shortcut_parses_as_typer_does(name):
    parameters = inspect.signature(command_named(name)).parameters
    start = ["x" for p in parameters.values() if p.kind is not p.KEYWORD_ONLY]
    start += ["--n", "5"] * ("n" in parameters)
    flags = [shortcut.option_name(k) for k, p in parameters.items() if p.kind is p.KEYWORD_ONLY]
    compared = []

    def compare(words):
        parsed = shortcut.parse(command_named(name), words)
        if parsed is not None:
            expected = as_typer_parses(command_named(name), words)
            defaults = {key: p.default for key, p in parameters.items()}
            assert repr(sorted((defaults | parsed).items())) == repr(sorted(expected.items()))
            compared.extend(words)

    for flag in flags:
        for value in ([], ["3"]):
            compare(start + ([flag, *value] if flag != "--n" else []))
        compare([*start, f"{flag}=3"])
    assert set(flags) <= set(compared)

    @given(st.lists(st.tuples(st.sampled_from(flags), st.lists(VALUES, max_size=1)), max_size=3))
    def mixed(options):
        compare([word for flag, value in options for word in (flag, *value)] + start)

    mixed()


def test_a_wide_space_is_printed_as_it_is(cli):
    rows = "".join(f"旋盤\u3000A,{value}\n" for value in STEP.split())
    assert "旋盤\u3000A" in cli("check", "-", "--by", 1, input=f"line,x\n{rows}").stdout


def test_the_users_matplotlib_settings_change_no_picture(cli, tmp_path):
    pytest.importorskip("matplotlib")
    cli("check", "-", "--plot", "plain.svg", input=STEP)
    words = "check", "-", "--plot", "own.svg", "--report", "own.html"
    for settings in (b"text.usetex: True\naxes.facecolor: red\nx: 1", b"\xff\xfe"):
        (tmp_path / "matplotlibrc").write_bytes(settings)
        assert "matplotlibrc" not in cli(*words, input=STEP, env={"MPLBACKEND": "none such"}).stderr
        assert (tmp_path / "own.svg").read_bytes() == (tmp_path / "plain.svg").read_bytes()
        (tmp_path / "own.svg").unlink()
