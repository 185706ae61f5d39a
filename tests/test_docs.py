"""The manual: its examples run as printed, its links lead somewhere, and it leaves nothing out."""

import dataclasses
import doctest
import inspect
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import runscan
from platforms import dask_or_skip
from runscan._cli import shortcut
from runscan._cli.commands import COMMANDS, command_named

ROOT = Path(__file__).parents[1]
PAGES = {page.name: page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*/*.md"))]}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    return [name for name, page in PAGES.items() if blocks(page, language)]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONIOENCODING", "utf-8")


@pytest.mark.skipif(os.name != "posix", reason="the examples are for a POSIX shell")
@pytest.mark.parametrize("name", pages_with("console"))
def test_commands_print_what_the_page_shows(name, folder):
    for example in re.split(r"^\$ ", "".join(blocks(PAGES[name], "console")), flags=re.M)[1:]:
        command, expected = example.split("\n", 1)
        if command.startswith("cc ") and not shutil.which("cc"):
            pytest.skip("needs a C compiler")
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
        done = subprocess.run(command, shell=True, **streams)
        pattern = ".*".join(map(re.escape, re.split(r"^\.\.\.\n|\.\.\.", expected, flags=re.M)))
        assert re.fullmatch(pattern, done.stdout, re.S), f"$ {command}\n{done.stdout}"
        assert bool(done.returncode) == expected.startswith("error:"), command


@pytest.mark.parametrize("name", pages_with("python"))
def test_python_examples_run(name, folder):
    sessions = [block for block in blocks(PAGES[name], "python") if block.startswith(">>>")]
    session = doctest.DocTestParser().get_doctest("\n".join(sessions), {}, name, None, 0)
    assert not doctest.DocTestRunner().run(session).failed
    for script in set(blocks(PAGES[name], "python")) - set(sessions):
        if "dask" in script:
            dask_or_skip()
        Path("example.py").write_text(script, "utf-8")
        subprocess.run([sys.executable, "example.py"], check=True)


def test_links_lead_to_files_and_headings():
    for page in PAGES.values():
        for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / file if file else page
            assert target.is_file(), (page.name, file)
            if anchor:
                headings = re.findall("^#+ (.*)", target.read_text("utf-8").lower(), re.M)
                assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


def test_the_references_name_every_flag_and_field():
    def words(name):
        return set(re.findall(r"[\w-]+", PAGES[name].read_text("utf-8")))

    parameters = [
        p for c in map(command_named, COMMANDS) for p in inspect.signature(c).parameters.values()
    ]
    flags = {shortcut.option_name(p.name) for p in parameters if p.kind is p.KEYWORD_ONLY}
    assert not flags - words("commands.md")
    results = (
        runscan.ChartResult,
        runscan.Finding,
        runscan.Segment,
        runscan.BatchResult,
        runscan.Phase,
        runscan.Note,
        runscan.SpecCount,
        runscan.MonitorResult,
        runscan.RankResult,
    )
    fields = {field.name for kind in results for field in dataclasses.fields(kind)}
    assert not (fields | set(runscan.__all__)) - {"__version__"} - words("python.md")
