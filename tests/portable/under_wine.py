"""The unzipped folders under Wine. Only .ci/portable, which prepares them, runs this file."""

import json
import os
import shutil
import subprocess
import time
from pathlib import Path

import openpyxl
import pytest

from portable.build import DROP_LAUNCHER

UNZIPPED = Path(os.environ["UNZIPPED"])
DRIVE_C = Path(os.environ["WINEPREFIX"], "drive_c")
FULL, SMALL = (UNZIPPED / flavour / "runscan" for flavour in ("full", "small"))
PAUSE = "Press Enter to close"


def windows(word):
    return "Z:" + str(word).replace("/", "\\") if isinstance(word, Path) else word


def wine(*words, cwd, status=0, env=None):
    own = {name: text for name, text in os.environ.items() if not name.startswith("PYTHON")}
    done = subprocess.run(
        ["wine", *map(windows, words)], cwd=cwd, input=b"", capture_output=True, timeout=300,
        env={**own, **(env or {})},
    )  # fmt: skip
    done.text = (done.stdout + done.stderr).decode("cp1252", "replace")
    assert done.returncode == status, done.text
    assert "Traceback" not in done.text
    assert "Warning:" not in done.text  # Python's own
    return done


@pytest.fixture(scope="module", autouse=True)
def services():
    """Started by a test's call, Wine's services would hold its pipes open."""
    for words in (["wineserver", "-k"], ["wineserver", "-w"], ["wineserver", "-p"], ["wineboot"]):
        subprocess.run(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, timeout=120)


@pytest.fixture(params=[FULL, SMALL], ids=["full", "small"])
def folder(request):
    return request.param


@pytest.fixture
def runscan(folder, tmp_path):
    return lambda *words, **more: wine(folder / "runscan.exe", *words, cwd=tmp_path, **more)


@pytest.fixture(scope="module")
def browser_log(services):
    """Makes a script the program for .html files. It notes the title of what it is given."""
    (DRIVE_C / "browser.py").write_text(
        "import sys\n"
        "title = open(sys.argv[1], 'rb').read().split(b'<title>')[1].split(b'<')[0]\n"
        "with open('C:/shown.txt', 'ab') as log: log.write(title + b'\\n')\n"
    )
    # The registry gives a meaning to the % in the folder's own path.
    (DRIVE_C / "python").symlink_to(SMALL / "python")
    command = 'C:\\python\\python.exe C:\\browser.py "%1"'
    for key, value in ((".html", "noted"), ("noted\\shell\\open\\command", command)):
        wine("reg", "add", f"HKCR\\{key}", "/ve", "/d", value, "/f", cwd=DRIVE_C)
    return DRIVE_C / "shown.txt"


@pytest.fixture
def shown(browser_log):
    browser_log.write_text("")

    def titles(number):
        deadline = time.monotonic() + 20
        while browser_log.read_bytes().count(b"\n") < number and time.monotonic() < deadline:
            time.sleep(0.1)
        return sorted(browser_log.read_text("utf-8").splitlines())

    return titles


def assert_same(found, expected):
    """Sums of floats may differ in their last digits between systems."""
    if isinstance(expected, dict):
        assert list(found) == list(expected)
        found, expected = list(found.values()), list(expected.values())
    if isinstance(expected, list):
        for one, other in zip(found, expected, strict=True):
            assert_same(one, other)
    else:
        assert found == (pytest.approx(expected, 1e-9) if type(expected) is float else expected)


def test_windows_cannot_write_in_the_folder(folder, tmp_path):
    script = "import sys\ntry: open(sys.prefix + '/new', 'w')\nexcept OSError: sys.exit(5)"
    wine(folder / "python/python.exe", "-c", script, cwd=tmp_path, status=5)


@pytest.mark.parametrize(
    "words",
    [
        "roughness.csv",
        "roughness.csv --chart ranks",
        "roughness.csv --chart correlated",
        "roughness.csv --chart scan --window 8",
        "fillers.csv --by head",
        "part.csv --all-columns --spec auto",
    ],
)
def test_the_json_is_that_of_linux(runscan, cli, folder, words):
    name, *flags = words.split()
    words = ["check", folder / "examples" / name, *flags, "--json"]
    assert_same(json.loads(runscan(*words).stdout), cli(*words).json)


def test_exit_statuses_help_and_mistakes(runscan, folder):
    runscan("check", folder / "examples/roughness.csv", "--exit-code", status=1)
    assert "there is no file %PATH%&^.csv" in runscan("check", "%PATH%&^.csv", status=2).text
    assert "--all-columns" in runscan("check", "--help").text
    assert "--colum" in runscan("check", "x.csv", "--colum", "a", status=2).text


def test_baseline_and_monitor(runscan, cli, folder):
    old, new = (folder / f"examples/roughness{later}.csv" for later in ("", "-later"))
    runscan("baseline", old, "ligne é.json", "--exclude", "47-58")
    cli("baseline", old, "linux.json", "--exclude", "47-58")
    assert "Alarm at 2025-08-01" in runscan("monitor", "ligne é.json", new).text
    found = json.loads(runscan("monitor", "ligne é.json", new, "--json").stdout)
    assert_same(found, cli("monitor", "linux.json", new, "--json").json)


def test_verify(runscan):
    found = json.loads(runscan("verify", "--json").stdout)
    assert [one["ok"] for one in [*found["tables"], found["monitor_limits"]]] == [True] * 5


def test_two_processes_build_a_table_whatever_python_the_pc_has(runscan, cli, tmp_path):
    for name in ("numpy", "runscan", "runscan_builder", "multiprocessing", "sitecustomize"):
        (tmp_path / f"{name}.py").write_text("import os; os._exit(9)")
    env = dict.fromkeys(("PYTHONPATH", "PYTHONHOME", "PYTHONUSERBASE"), windows(tmp_path))
    grid = ["--chart", "scan", "--n", "101-104", "--window", "8,20"]
    runscan("build", "tablé.h5", *grid, "--jobs", "2", env=env)
    for decoy in tmp_path.glob("*.py"):
        decoy.unlink()
    (table,) = cli("verify", "tablé.h5", "--full", "--json").json["tables"]
    assert table["ok"]


def test_the_interpreter_stays_in_the_folder_and_compiles_nothing(folder, tmp_path):
    script = (
        "import json, sys\n"
        "compiled = []\n"
        "sys.addaudithook(lambda event, given: event == 'compile' and compiled.append(given[1]))\n"
        "import runscan, numpy._core._multiarray_umath as core\n"
        "runscan.screen(range(50))\n"
        "sources = [name for name in compiled if str(name).endswith('.py')]\n"
        "print(json.dumps([sys.path, sources, core.__cpu_baseline__]))"
    )
    done = wine(folder / "python/python.exe", "-c", script, cwd=tmp_path)
    search_path, compiled, processor = json.loads(done.stdout)
    assert all(entry.startswith(windows(folder)) for entry in search_path)
    assert compiled == []
    assert processor == ["SSE", "SSE2", "SSE3"]  # as README.txt promises


@pytest.mark.parametrize(
    ("name", "start"), [("é.png", b"\x89PNG"), ("é.pdf", b"%PDF"), ("é.svg", b"<?xml")]
)
def test_pictures(tmp_path, name, start):
    words = ["check", FULL / "examples/roughness.csv", "--details", "--plot", name]
    done = wine(FULL / "runscan.exe", *words, "--report", "é.html", cwd=tmp_path)
    assert "findfont" not in done.text
    assert (tmp_path / name).read_bytes().startswith(start)
    assert "<img" in (tmp_path / "é.html").read_text("utf-8")


@pytest.fixture
def workbook(tmp_path):
    book = openpyxl.Workbook()
    for value in ["épaisseur", *[1, 3, 2, 4] * 5, *[7, 9, 8, 6] * 5]:
        book.active.append([value])
    book.save(tmp_path / "pièces.xlsx")
    return tmp_path / "pièces.xlsx"


def test_workbooks(cli, root, tmp_path, workbook):
    for path in (workbook, root / "tests/inputs/field/sheet.xls"):
        words = ["check", path, "--all-columns", "--json"]
        done = wine(FULL / "runscan.exe", *words, cwd=tmp_path)
        assert_same(json.loads(done.stdout), cli(*words).json)


def test_the_small_folder_advises_no_pip(tmp_path, workbook):
    for words in ([workbook], [SMALL / "examples/roughness.csv", "--plot", "chart.png"]):
        text = wine(SMALL / "runscan.exe", "check", *words, cwd=tmp_path, status=2).text
        assert "portable" in text
        assert "pip " not in text


def test_dropped_files_of_any_name_are_checked_and_shown(folder, tmp_path, shown):
    # Not %PATH%, which Wine expands as it opens a report.
    names = {"R&D^2,a=b.csv": "roughness.csv", "pièce (1) 5% !x! #測定.csv": "part.csv"}
    for name, example in names.items():
        shutil.copyfile(folder / "examples" / example, tmp_path / name)
    text = wine(folder / DROP_LAUNCHER, *(tmp_path / name for name in names), cwd=folder).text
    assert "Signal: roughness was not stable" in text
    assert PAUSE in text
    reports = sorted(path.name for path in tmp_path.glob("*.html"))
    assert reports == [name.replace(".csv", "-report.html") for name in names]
    assert shown(2) == [f"Stability report: {name.replace('&', '&amp;')}" for name in names]


def test_a_file_dropped_from_a_read_only_folder_gets_its_report(folder, shown):
    text = wine(folder / DROP_LAUNCHER, folder / "examples/fillers.csv", cwd=folder).text
    assert "The report is C:\\" in text
    assert shown(1) == ["Stability report: fillers.csv"]


@pytest.fixture
def share(tmp_path):
    server = DRIVE_C.parent / "dosdevices/unc/server"
    server.mkdir(parents=True)
    (server / "data").symlink_to(tmp_path)
    yield "\\\\server\\data"
    shutil.rmtree(server)


def test_the_data_and_the_working_folder_may_be_on_a_share(share, tmp_path, shown):
    """Wine 8 starts no program in or from a UNC folder, so a running Python moves there."""
    shutil.copyfile(SMALL / "examples/roughness.csv", tmp_path / "é.csv")
    script = (
        "import os, runpy, sys\n"
        "os.chdir(sys.argv.pop(1))\n"
        "runpy.run_path(sys.argv.pop(1), run_name='__main__')"
    )
    words = ["-c", script, share, SMALL / DROP_LAUNCHER, "é.csv"]
    text = wine(SMALL / "python/python.exe", *words, cwd=DRIVE_C).text
    assert "The report is \\\\server\\data\\é-report.html" in text
    assert shown(1) == ["Stability report: é.csv"]


def test_a_refusal_and_a_double_click_wait_for_enter(folder, tmp_path):
    (tmp_path / "notes.txt").write_text("no numbers here\n")
    refused = wine(folder / DROP_LAUNCHER, tmp_path / "notes.txt", cwd=folder, status=2).text
    assert "error: " in refused and PAUSE in refused
    clicked = wine(folder / DROP_LAUNCHER, cwd=folder, status=2).text
    assert "Drag a data file" in clicked and PAUSE in clicked


def test_the_reading_matter_and_the_licences(folder):
    readme = (folder / "README.txt").read_bytes()
    assert readme.count(b"\n") == readme.count(b"\r\n") > 20
    assert (folder / "manual/README.md").is_file()
    index = (folder / "licences/INDEX.txt").read_text("utf-8").split("\n\n")[1]
    names = {row.split()[0] for row in index.splitlines()}
    assert names >= {"python", "ucrt", "vc14_runtime", "numpy", "h5py", "typer", "distlib"}
    assert names == {path.name for path in (folder / "licences").iterdir() if path.is_dir()}
    assert any(folder.glob("licences/matplotlib/**/LICENSE_DEJAVU")) == (folder == FULL)
