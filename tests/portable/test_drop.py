"""The drop launcher's script, on this system's Python."""

import shutil
import subprocess
import sys
import tempfile

import pytest

from portable.scripts import drop
from runscan._cli import browser

PAUSE = "Press Enter to close"
VALUES = "".join(f"{part},{10 + part * 7 % 11 / 10}\n" for part in range(1, 31))


@pytest.fixture
def dropping(monkeypatch, capsys):
    """Gives the status, all that was printed before the pause, and the pages that were shown."""
    shown, before_pause = [], []
    monkeypatch.setattr(browser, "show_page", lambda path: shown.append(path) or True)
    monkeypatch.setattr("builtins.input", lambda _: before_pause.extend(capsys.readouterr()))
    # The command sets these for a process of its own.
    monkeypatch.setattr(sys, "argv", ["drop"])
    monkeypatch.setattr("gc.freeze", lambda: None)
    monkeypatch.setattr("gc.set_threshold", lambda _: None)
    return lambda *paths: (drop.main([str(p) for p in paths]), "".join(before_pause), shown)


def test_every_column_is_checked_against_the_file_s_limits(dropping, root, tmp_path):
    data = shutil.copy(root / "examples/part.csv", tmp_path / "R&D (é) 5%.csv")
    status, text, shown = dropping(data)
    assert (status, shown) == (0, [tmp_path / "R&D (é) 5%-report.html"])
    assert str(shown[0]) in text
    page = shown[0].read_text("utf-8")
    assert page.count('<section id="s') == 20
    assert "USL 25.03" in page


def test_a_file_without_limits_hears_nothing_of_them(dropping, root, tmp_path):
    status, text, _ = dropping(shutil.copy(root / "examples/roughness.csv", tmp_path))
    assert status == 0
    assert "Signal: roughness was not stable" in text
    assert "--spec" not in text


def test_unusable_limits_do_not_cost_the_verdict(dropping, cli, tmp_path):
    rows = "".join(f"{row},{row.split(',')[1]}1\n" for row in VALUES.splitlines())
    (tmp_path / "a.csv").write_text(f"part,bore,depth\nUSL,12,9\nLSL,9,12\n{rows}")
    cli("check", "a.csv", "--all-columns", "--spec", "auto", status=2)
    status, _, shown = dropping(tmp_path / "a.csv")
    assert (status, shown) == (0, [tmp_path / "a-report.html"])


def test_a_refusal_stays_and_the_other_files_are_checked(dropping, tmp_path):
    (tmp_path / "bad.csv").write_text(f"part,bore\n{VALUES}31,10.5O\n")
    (tmp_path / "good.csv").write_text(f"part,bore\n{VALUES}")
    status, text, shown = dropping(tmp_path / "bad.csv", tmp_path, tmp_path / "good.csv")
    assert (status, shown) == (2, [tmp_path / "good-report.html"])
    assert "10.5O" in text and "is a folder" in text
    assert text.count("This file was not checked") == 2


def test_a_failure_to_load_stays_on_the_screen(dropping, monkeypatch):
    monkeypatch.setitem(sys.modules, "runscan._cli", None)
    status, text, _ = dropping("a.csv")
    assert status == 3
    assert "Unzip the whole folder again" in text


def test_a_double_click_says_what_to_do_and_waits():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, drop.__file__], **pipes) as process:
        text = b""
        while PAUSE.encode() not in text:
            text += (byte := process.stdout.read(1))
            assert byte
        assert b"Drag a data file" in text
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.2)
        process.communicate(b"\n", timeout=60)
    assert process.returncode == 2


def test_no_file_is_overwritten(tmp_path):
    (tmp_path / "a-report.html").touch()
    (tmp_path / "a-report-2.html").mkdir()
    assert drop.report_path(tmp_path / "a.csv") == tmp_path / "a-report-3.html"


def test_where_nothing_can_be_written_the_report_is_a_temporary_file(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    (tmp_path / "a-report.html").touch()
    assert drop.report_path(tmp_path / "gone/a.csv") == tmp_path / "a-report-2.html"
