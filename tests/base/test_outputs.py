"""Writing files, and quoting commands, under each platform's habits and errors."""

import errno
import os
import shlex
import stat
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import runscan
from platforms import posix_only, refuses_long_names
from runscan import OutputError
from runscan._base import quoting
from runscan._cli.output_paths import check_output
from runscan_tables import _output
from runscan_tables._output import check_writable, replacing

symbolic_links = posix_only("a symbolic link needs special rights on Windows")


def write(path, text="new"):
    with replacing(path) as temporary:
        temporary.write_text(text)


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "old.html"
    path.write_text("old")
    return path


def test_an_output_may_not_be_the_file_behind_standard_input(cli, old):
    with old.open() as stream:
        refused = cli("check", "-", "--report", old.name, stdin=stream, status=2)
    assert "is the input" in refused.stderr
    assert old.read_text() == "old"


@pytest.mark.parametrize("link", [os.link, pytest.param(os.symlink, marks=symbolic_links)])
def test_an_input_is_known_under_any_name(old, tmp_path, monkeypatch, link):
    for home in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(home, str(tmp_path))
    link(old, tmp_path / "link")
    for name in ("~/old.html", tmp_path / "link"):
        with pytest.raises(OutputError, match="is the input"):
            check_output(old, [".html"], [name])
    monkeypatch.setattr(sys, "stdin", None)
    check_output(old, [".html"], ["-", "absent.csv", "a\0b", tmp_path])


@symbolic_links
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_replaced_file_keeps_its_mode_and_its_link(old, tmp_path, mode):
    old.chmod(mode)
    link = tmp_path / "links" / "latest.html"
    link.parent.mkdir()
    link.symlink_to("../old.html")
    with replacing(link) as temporary:
        temporary.write_text("new")
        assert not temporary.stat().st_mode & 0o077
    assert link.is_symlink()
    assert (old.read_text(), stat.S_IMODE(old.stat().st_mode)) == ("new", mode)


@symbolic_links
def test_a_table_is_built_behind_a_link_to_nothing_yet(tmp_path):
    (tmp_path / "link.h5").symlink_to("real.h5")
    runscan.build(tmp_path / "link.h5", n=5)
    assert {path.name: path.is_symlink() for path in tmp_path.iterdir()} == {
        "link.h5": True,
        "real.h5": False,
    }


@refuses_long_names
@pytest.mark.parametrize("attempt", [check_writable, write])
def test_a_name_that_is_too_long(tmp_path, attempt):
    with pytest.raises(OutputError, match="too long"):
        attempt(tmp_path / f"{'x' * 300}.html")


@pytest.mark.parametrize("attempt", [check_writable, write])
def test_names_that_cannot_be_written(tmp_path, monkeypatch, attempt):
    attempt(tmp_path / f"{'径' * 80}.html")
    with pytest.raises(OutputError, match="not a valid file name"):
        attempt(tmp_path / "a\0b")
    forbidden = OSError(errno.EINVAL, "The filename syntax is incorrect")
    forbidden.winerror = 123
    closed = PermissionError(errno.EACCES, "Permission denied")
    for error, says in ((forbidden, "character that"), (closed, "folder's permissions")):
        with monkeypatch.context() as patch, pytest.raises(OutputError, match=says):
            patch.setattr(Path, "stat", failing(Path.stat, error))
            attempt(tmp_path / "a.html")


def failing(real, error, times=1000):
    errors = [error] * times

    def call(*arguments, **options):
        if errors:
            raise errors.pop()
        return real(*arguments, **options)

    return call


def test_an_output_open_in_excel_is_retried_and_then_named(old, monkeypatch):
    held, pauses = PermissionError(errno.EACCES, "Access is denied"), []
    monkeypatch.setattr(_output.time, "sleep", pauses.append)
    monkeypatch.setattr(Path, "replace", failing(Path.replace, held, times=2))
    write(old)
    assert (old.read_text(), len(pauses)) == ("new", 2)

    monkeypatch.setattr(Path, "replace", failing(Path.replace, held))
    with pytest.raises(OutputError, match="open in another program"):
        write(old, "newer")
    assert (old.read_text(), list(old.parent.iterdir())) == ("new", [old])
    assert 1 < sum(pauses) < 3

    with monkeypatch.context() as patch, pytest.raises(OutputError, match="open in another"):
        patch.setattr(Path, "open", failing(Path.open, held))
        check_writable(old)


@posix_only("needs a POSIX shell")
@given(st.lists(st.text("ab -=,;&|<>()*?~#'\"$`\\!%径", max_size=5), min_size=1, max_size=4))
def test_a_posix_shell_gets_the_words_back(words):
    line = quoting.command_line(["printf", r"%s\n", *words])
    with os.popen(line) as printed:
        assert printed.read().splitlines() == words
    assert shlex.split(line)[2:] == words


@pytest.mark.parametrize(
    ("word", "cmd", "powershell"),
    [
        (r"C:\data\Größe.csv", r"C:\data\Größe.csv", None),
        ("--mean-of", "--mean-of", None),
        (r"C:\my data\a.csv", r'"C:\my data\a.csv"', None),
        ("x1,x2", '"x1,x2"', None),
        ("<0.5", '"<0.5"', None),
        ("R&D's (%)", '"R&D\'s (%)"', None),
        ("", '""', None),
        ('bore 2"', '"bore 2"""', None),
        ("my data\\", '"my data\\\\"', '"my data\\"'),
        ("cost $US", '"cost $US"', "'cost $US'"),
        ("%PATH%", '""^%"PATH"^%""', '"%PATH%"'),
    ],
)
def test_quoting_for_windows(monkeypatch, word, cmd, powershell):
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        line = quoting.command_line(["runscan", word])
    other = f" (in PowerShell: runscan {powershell})" if powershell else ""
    assert line == f"runscan {cmd}{other}"
