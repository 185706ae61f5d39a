"""What the build keeps, what it refuses, and the licences that it carries. Nothing is fetched."""

import json
import random
import subprocess
import sys
import zipfile

import pytest

from portable import BuildError, interpreter, launchers, licences, packages
from portable.archive import LONGEST_NAME, write_zip
from portable.programs import run


def create(folder, names, text="text"):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def add_conda_package(environment, name, files):
    create(environment, files)
    create(environment, [f"cache/{name}/info/licenses/LICENSE"], f"terms of {name}")
    record = {"name": name, "version": "1.2", "files": files}
    record["extracted_package_dir"] = str(environment / "cache" / name)
    create(environment, [f"conda-meta/{name}.json"], json.dumps(record))


def add_wheel(site, name, files, text="text"):
    create(site, files, text)
    create(site, [f"{name}-3.4.dist-info/METADATA"], f"Name: {name}\nVersion: 3.4\n")
    create(site, [f"{name}-3.4.dist-info/RECORD"], "".join(f"{file},,\n" for file in files))


def test_the_interpreter_keeps_what_runs_and_names_the_packages_that_it_came_from(tmp_path):
    used = ["python.exe", "python311.dll", "DLLs/_ctypes.pyd", "Lib/os.py", "Lib/json/tool.py"]
    unused = [
        "python.pdb", "include/Python.h", "Scripts/idle.exe", "DLLs/_tkinter.pyd",
        "DLLs/_testcapi.pyd", "Lib/tkinter/ttk.py", "Lib/ctypes/test/test_a.py",
        "Lib/__pycache__/os.cpython-311.pyc",
    ]  # fmt: skip
    add_conda_package(tmp_path, "python", used + unused)
    add_conda_package(tmp_path, "libffi", ["Library/bin/ffi-8.dll", "Library/lib/ffi.lib"])
    add_conda_package(tmp_path, "tk", ["Library/bin/tk86t.dll"])
    add_conda_package(tmp_path, "vc", [])
    copied = interpreter.copy(tmp_path, tmp_path / "out")
    assert files_in(tmp_path / "out") == {*used, "ffi-8.dll", "python311._pth"}
    texts = {one.name: one.texts["LICENSE"].read_text() for one in copied}
    assert texts == {"libffi": "terms of libffi", "python": "terms of python"}


def test_pruning_leaves_code_data_and_licences(tmp_path):
    kept = {
        "numpy/_core/numeric.py", "numpy/testing/__init__.py", "runscan_tables/data/charts.h5",
        "matplotlib/mpl-data/fonts/ttf/DejaVuSans.ttf", "a-1.dist-info/licenses/tests/LICENSE",
    }  # fmt: skip
    unused = [
        "numpy/tests/tests/test_a.py", "numpy/__init__.pyi", "bin/f2py", "rich/box.py",
        "rich-15.0.dist-info/METADATA", "runscan-1.dist-info/direct_url.json",
    ]  # fmt: skip
    create(tmp_path, [*kept, *unused])
    packages.prune(tmp_path)
    assert files_in(tmp_path) == kept


def test_the_licences_of_wheels_and_their_fonts_are_copied_and_listed(tmp_path):
    site, out = tmp_path / "site", tmp_path / "out"
    add_wheel(site, "plots", ["plots-3.4.dist-info/LICENSE", "plots/fonts/LICENSE_SANS"])
    add_wheel(site, "hdf", ["hdf-3.4.dist-info/licenses/zlib.txt", "hdf/license.py", "hdf/a.h5"])
    licences.write(list(packages.components(site).values()), out)
    assert files_in(out) == {
        "INDEX.txt", "hdf/zlib.txt", "plots/LICENSE", "plots/plots/fonts/LICENSE_SANS"
    }  # fmt: skip
    assert (out / "INDEX.txt").read_text().split()[-4:] == ["hdf", "3.4", "plots", "3.4"]


@pytest.mark.parametrize("file", ["bare/license.py", "bare-3.4.dist-info/LICENSE"])
def test_a_package_without_a_licence_text_fails_the_build(tmp_path, file):
    add_wheel(tmp_path, "bare", [file], "code" if file.endswith(".py") else "\n")
    with pytest.raises(BuildError, match=r"no licence text in bare 3\.4"):
        licences.write(list(packages.components(tmp_path).values()), tmp_path / "out")


def test_a_zip_beyond_its_size_fails_and_leaves_the_last_one(tmp_path):
    create(tmp_path, ["runscan/a"], random.Random(0).randbytes(1000).hex())
    write_zip(tmp_path / "runscan", tmp_path / "out.zip", 2000)
    create(tmp_path, ["runscan/b"], random.Random(1).randbytes(1000).hex())
    with pytest.raises(BuildError, match="may have 2,000"):
        write_zip(tmp_path / "runscan", tmp_path / "out.zip", 2000)
    assert files_in(tmp_path) == {"runscan/a", "runscan/b", "out.zip"}
    with zipfile.ZipFile(tmp_path / "out.zip") as archive:
        assert archive.namelist() == ["runscan/a"]


def test_a_long_path_fails_the_build(tmp_path):
    create(tmp_path, [f"r/{'a' * (LONGEST_NAME - 1)}"])
    with pytest.raises(BuildError, match="Windows might not unzip it"):
        write_zip(tmp_path / "r", tmp_path / "out.zip", 2000)


def test_python_runs_the_script_inside_a_launcher(root, tmp_path):
    create(tmp_path, ["distlib/t64.exe"])
    launchers.write(tmp_path, root / "portable/scripts/command.py", tmp_path / "runscan.exe")
    printed = subprocess.check_output([sys.executable, tmp_path / "runscan.exe", "--version"])
    assert printed.startswith(b"runscan ")


def test_a_missing_micromamba_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(BuildError, match=r"micromamba.* is not on the PATH"):
        interpreter.fetch_windows(tmp_path / "windows")


def test_a_failing_program_is_quoted():
    with pytest.raises(BuildError, match="no network"):
        run(sys.executable, "-c", "raise SystemExit('no ' + 'network')")
