"""A library that is absent, and one that is there but fails to load."""

import sys
import zipfile

import pytest

import runscan
from runscan_tables._libraries import library_failure, require

DLL = 'ImportError("DLL load failed while importing _core: Module not found.")'
FAULTS = {
    f"raise {DLL}": "DLL load failed while importing _core",
    f'raise ImportError("\\n\\nA page of advice.\\n") from {DLL}': "DLL load failed",
    'raise OSError("not a valid Win32 application")': "not a valid Win32 application",
    'raise ValueError("numpy.dtype size changed")': "numpy.dtype size changed",
    "import its_own_dependency": "No module named 'its_own_dependency'",
}
NEEDED_BY = {
    "numpy": "check y.csv",
    "h5py": "check y.csv",
    "typer": "--help",
    "tqdm": "build t.h5 --n 9",
    "matplotlib": "check y.csv --plot p.png",
    "python_calamine": "check y.xlsx",
    "olefile": "check y.xls",
    "xlrd": "check y.xls",
}


@pytest.fixture
def data(tmp_path):
    (tmp_path / "y.csv").write_text("".join(f"{at * 7 % 31}\n" for at in range(30)))
    with zipfile.ZipFile(tmp_path / "y.xlsx", "w") as package:
        package.writestr("xl/workbook.xml", "")
    (tmp_path / "y.xls").write_bytes(bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600))


@pytest.fixture
def portable(tmp_path, monkeypatch):
    (tmp_path / "runscan-portable.txt").touch()
    monkeypatch.setattr(sys, "prefix", str(tmp_path))


@pytest.mark.parametrize("module", NEEDED_BY)
def test_the_command_names_the_library_the_cause_and_a_remedy(cli, data, tmp_path, module):
    if module == "xlrd":
        pytest.importorskip("olefile")
    (tmp_path / f"{module}.py").write_text(f"raise {DLL}")  # -m looks here first
    said, package = cli(*NEEDED_BY[module].split(), status=2).stderr, module.replace("_", "-")
    assert said.startswith(f"error: {package} is there, but fails to load: DLL load failed")
    assert f"--force-reinstall {package}" in said


@pytest.mark.parametrize("fault", FAULTS)
def test_every_kind_of_failure_at_start_up(cli, data, tmp_path, fault):
    (tmp_path / "numpy.py").write_text(fault)
    assert f"fails to load: {FAULTS[fault]}" in cli("check", "y.csv", status=2).stderr


@pytest.mark.parametrize("fault", FAULTS)
def test_the_portable_folder_is_to_be_unzipped_again(tmp_path, monkeypatch, portable, fault):
    (tmp_path / "spoilt.py").write_text(fault)
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(runscan.MissingExtraError, match=FAULTS[fault]) as caught:
        require("spoilt", feature="a picture", extra="plot")
    assert "Unzip the whole" in str(caught.value) and "pip" not in str(caught.value)


def test_the_small_portable_folder_points_to_the_full_one(portable):
    with pytest.raises(runscan.MissingExtraError, match="the full portable folder") as caught:
        require("none_such", feature="a picture", extra="plot")
    assert "pip" not in str(caught.value)


def test_an_absent_requirement(portable):
    said = str(library_failure(ModuleNotFoundError("No module named 'h5py'", name="h5py")))
    assert "h5py, which is not installed. Unzip" in said and "pip" not in said


def test_a_report_does_without_a_matplotlib_that_fails(cli, data, tmp_path):
    (tmp_path / "matplotlib.py").write_text(f"raise {DLL}")
    assert "fails to load: DLL" in cli("check", "y.csv", "--report", "r.html").stderr
    assert "<svg" in (tmp_path / "r.html").read_text("utf-8")


def test_runscans_own_faults_are_not_blamed_on_a_library():
    assert library_failure(ImportError("cannot import name 'x'", name="runscan._base")) is None
    with pytest.raises(runscan.ArgumentError) as caught:
        runscan.screen([])
    assert library_failure(caught.value) is None


@pytest.mark.parametrize("follow", [[], ["--follow"]])
def test_the_monitor_reports_without_matplotlib(cli, root, tmp_path, follow):
    (tmp_path / "matplotlib.py").write_text(f"raise {DLL}")
    base, page = tmp_path / "line.json", tmp_path / "alarm.html"
    cli("baseline", root / "examples/roughness.csv", base, "--exclude", "47-58")
    cli("monitor", base, root / "examples/roughness-later.csv", "--report", page, *follow)
    text = page.read_text("utf-8")
    assert "Alarm at 2025-08-01" in text and "<img" not in text
    # Of 68 + 30 values in 640 pixels, the change has the last 10.
    assert f'<rect x="{640 * 88 / 98:.1f}" width="{640 * 10 / 98:.1f}"' in text
