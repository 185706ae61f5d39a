"""Imports run one way: between the packages, the runtime's stages and the stages' subfolders."""

import ast
from functools import cache
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

from runscan._deciding.chart_kinds import CHART_KINDS

ROOT = Path(__file__).parents[1]
SOURCES = ("tables", "builder", "runtime")

# In each folder, a part imports only from those before it.
ORDERS = {
    "": "runscan_tables runscan_builder runscan",
    "runscan": "_base _results _reading _lookup _charts _deciding _locating _monitoring "
    "_analyses _present _cli",
    "runscan._reading": "syntax source split workbook rows columns values series "
    "specification stream",
    "runscan._locating": "estimate segment diagnose describe",
    "runscan._present": "text pictures pages exports",
}


@cache
def modules():
    found = {}
    for source in SOURCES:
        for path in (ROOT / source).rglob("*.py"):
            parts = path.relative_to(ROOT / source).with_suffix("").parts
            found[".".join(part for part in parts if part != "__init__")] = path
    return found


def imports(node, function=None):
    """Every import, wherever it stands, with the name of the function around it."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.Import | ast.ImportFrom):
            yield child, function
        yield from imports(child, child.name if isinstance(child, ast.FunctionDef) else function)


@cache
def imports_in(text):
    return list(imports(ast.parse(text)))


def edges(planted):
    """Who imports whom, and where. `planted` has code to add to the end of a module."""
    known = modules()
    for name, path in known.items():
        package = name.split(".") if path.name == "__init__.py" else name.split(".")[:-1]
        for node, function in imports_in(path.read_text("utf-8") + planted.get(name, "")):
            for alias in node.names:
                target = alias.name
                if isinstance(node, ast.ImportFrom):
                    base = package[: len(package) - node.level + 1] if node.level else []
                    target = ".".join([*base, *filter(None, [node.module]), alias.name])
                while target and target not in known:
                    target = target.rpartition(".")[0]
                if target:
                    yield name, target, function


def rank(module, folder):
    """The place of the module's part in the folder's order, or None if it is in no part."""
    prefix, order = f"{folder}." if folder else "", ORDERS[folder].split()
    part = module.removeprefix(prefix).split(".")[0] if module.startswith(prefix) else None
    return order.index(part) if part in order else None


def breaches(planted):
    found, graph = [], {}
    for source, target, function in edges(planted):
        is_result = source.startswith("runscan._results")
        if is_result and function == "__str__" and target.startswith("runscan._present.text"):
            continue
        graph.setdefault(source, set()).add(target)
        for folder in ORDERS:
            own, other = rank(source, folder), rank(target, folder)
            if own is not None and other is not None and other > own:
                found.append(f"{source} imports the later {target}")
        if target == "runscan":
            found.append(f"{source} imports the public package")
        if rank(source, "") == 2 and rank(target, "") == 1 and not function:
            found.append(f"{source} loads the builder at once")
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        found.append(f"circle: {error.args[1]}")
    return found


def test_imports_run_one_way():
    assert breaches({}) == []


def test_no_code_tests_for_the_name_of_a_chart_with_its_own_method():
    names = {name for name, kind in CHART_KINDS.items() if kind.method != "zero_one"}
    assert names
    for module, path in modules().items():
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Compare):
                named = {part.value for part in ast.walk(node) if isinstance(part, ast.Constant)}
                assert not named & names, f"{module}, line {node.lineno}: ask its ChartKind"


def test_every_folder_has_its_place_and_two_modules_are_loose():
    runtime = ROOT / "runtime/runscan"
    assert {path.name for path in runtime.glob("*.py")} == {"__init__.py", "__main__.py"}
    for folder in list(ORDERS)[1:]:
        inner = (ROOT / "runtime" / folder.replace(".", "/")).glob("*/__init__.py")
        assert {path.parent.name for path in inner} == set(ORDERS[folder].split())


@pytest.mark.parametrize(
    ("module", "planted", "seen"),
    [
        ("runscan._base.words", "from .._present.text import phrases", "later"),
        ("runscan._base.words", "import runscan._results.verdict", "later"),
        ("runscan._lookup.search", "def f():\n from .._charts import CHARTS", "later"),
        ("runscan._charts.cut", "if TYPE_CHECKING:\n from .. import _deciding", "later"),
        ("runscan._results.limit", "def f():\n from .._present.text import result", "later"),
        ("runscan._present.text.phrases", "from ..pages import page", "later"),
        ("runscan._charts.chart", "def f():\n from .scan import Scan", "circle"),
        ("runscan._base.sample", "from .. import screen", "public package"),
        ("runscan._analyses.batch", "from runscan_builder import _engines", "at once"),
        ("runscan_tables._tail", "def f():\n import runscan_builder", "later"),
    ],
)
def test_a_planted_import_is_seen(module, planted, seen):
    assert any(seen in breach and module in breach for breach in breaches({module: planted}))
