"""What imports what, what is public, and what an installation holds."""

import doctest
import inspect
import json
import subprocess
import sys
import typing
import zipfile
from pathlib import Path

import pytest

import runscan


def test_a_lookup_loads_nothing_that_it_does_not_need():
    script = "import runscan, sys; runscan.screen(range(50)); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "h5py" in loaded
    assert not {"typer", "tqdm", "matplotlib", "openpyxl", "runscan_builder"} & set(loaded)


@pytest.mark.parametrize("name", sorted(set(runscan.__all__) - {"__version__"}))
def test_public_names_are_documented_and_their_examples_run(name):
    public = getattr(runscan, name)
    assert public.__doc__
    for example in doctest.DocTestFinder(recurse=False).find(public, name, globs={name: public}):
        assert not doctest.DocTestRunner().run(example).failed


@pytest.mark.parametrize("name", [name for name in runscan.__all__ if name.islower()][1:])
def test_public_functions_list_their_keywords_and_say_what_they_return(name):
    function = getattr(runscan, name)
    parameters = inspect.signature(function).parameters
    assert all(parameter.kind is not parameter.VAR_KEYWORD for parameter in parameters.values())
    assert set(typing.get_type_hints(function)) == {*parameters, "return"}
    assert "Returns\n" in function.__doc__


def test_a_wheel_carries_the_tables(root, tmp_path):
    pip = [sys.executable, "-m", "pip", "-q", "wheel", "--no-deps", "--no-build-isolation"]
    subprocess.run([*pip, "--no-index", "-w", tmp_path, root], check=True)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path)
    # With -m, Python looks in the working folder first.
    command = [sys.executable, "-m", "runscan", "info", "--json"]
    tables = json.loads(subprocess.check_output(command, cwd=tmp_path))["tables"]
    data = tmp_path / "runscan_tables/data"
    shipped = [data / name for name in ("charts.h5", "screen.h5", "ranks.h5", "correlated.h5")]
    assert [Path(table["path"]) for table in tables] == shipped
