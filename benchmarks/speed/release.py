"""This checkout beside the releases, taken from git, in turns within one run."""

import os
import subprocess
import tarfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .figures import ROOT, Figure, work
from .reading import CASES, GROUPS, written

_COMMITS = {"1.0.0": "a5ac54f", "1.1.0": "243a17e"}
_SOURCES = ("runtime", "builder", "tables")
_TOLERATED = 1.1
_ROUNDS = 5


def release(folder: Path) -> Iterator[Figure]:
    first, second = (_unpacked(folder / name, commit) for name, commit in _COMMITS.items())
    for name, workload in _reading_and_following(folder):
        yield Figure(f"{name}, over 1.1.0", _ratio(second, *workload), "×", _TOLERATED)
    for n in (1000, 5000):
        lead = 1 / _ratio(first, "long_screen", n, 0)
        yield Figure(f"first screen at n = {n:,}: times quicker than 1.0.0", lead, "×", at_least=3)


def _reading_and_following(folder: Path) -> Iterator[tuple[str, tuple[object, ...]]]:
    """Each figure's name, and its workload with the arguments. The files share one name."""
    text, workbook = folder / "synthetic.txt", str(folder / "synthetic.xlsx")
    usual = CASES["CSV with times"]
    yield "reading 80 rows", ("rereading", written(text, usual, 80), {}, 100)
    for name, case in (CASES | {"2,000 groups": GROUPS}).items():
        path = written(text, case, 100_000)
        yield f"reading 100,000 rows: {name}", ("rereading", path, case.options, 2)
    work("write_workbook", workbook, 20_000)
    yield "reading 20,000 rows: workbook", ("rereading", workbook, {}, 2)
    yield "following 20,000 rows in blocks", ("following", str(folder), 20_000, False)
    yield "following 300 rows one by one", ("following", str(folder), 300, True)


def _unpacked(folder: Path, commit: str) -> Path:
    folder.mkdir()
    archive = folder / "release.tar"
    subprocess.run(["git", "archive", "-o", archive, commit, *_SOURCES], cwd=ROOT, check=True)
    with tarfile.open(archive) as files:
        files.extractall(folder, filter="data")
    return folder


def _ratio(released: Path, name: object, *arguments: object) -> float:
    """The best time of this checkout over the best of the release."""
    times: dict[Path, list[float]] = {released: [], ROOT: []}
    for _ in range(_ROUNDS):
        for root, seen in times.items():
            with _importing_from(root):
                seen.append(work(str(name), *arguments)[0])
    return min(times[ROOT]) / min(times[released])


@contextmanager
def _importing_from(root: Path) -> Iterator[None]:
    before = os.environ.get("PYTHONPATH", "")
    os.environ["PYTHONPATH"] = os.pathsep.join(str(root / source) for source in _SOURCES)
    try:
        yield
    finally:
        os.environ["PYTHONPATH"] = before
