"""This checkout beside release 1.0.0, taken from git, in turns within one run."""

import os
import subprocess
import tarfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .figures import EXAMPLE, ROOT, RUNSCAN, Figure, run, work

_COMMIT = "a5ac54f"
_SOURCES = ("runtime", "builder", "tables")
_TOLERATED = 1.1


def release(folder: Path) -> Iterator[Figure]:
    archive = folder / "release.tar"
    subprocess.run(["git", "archive", "-o", archive, _COMMIT, *_SOURCES], cwd=ROOT, check=True)
    with tarfile.open(archive) as files:
        files.extractall(folder, filter="data")

    def ratios(rounds: int, measure: Callable[[], dict[str, float]]) -> dict[str, float]:
        """The best time of this checkout over the best of the release."""
        times: dict[Path, list[dict[str, float]]] = {folder: [], ROOT: []}
        for _ in range(rounds):
            for root, seen in times.items():
                with _importing_from(root):
                    seen.append(measure())
        then, now = (
            {name: min(t[name] for t in seen) for name in seen[0]} for seen in times.values()
        )
        return {name: now[name] / then[name] for name in now}

    def first_screens() -> dict[str, float]:
        return {f"{n:,}": work("long_screen", n, 0)[0] for n in (1000, 5000)}

    stable = ratios(3, lambda: work("decisions", 100, 0)[0])
    shifted = ratios(3, lambda: work("decisions", 100, 3)[0])
    many = ratios(3, lambda: work("many", 100_000)[0])
    for data, found in (("stable", stable), ("shifted", shifted), ("`batch`", many)):
        for name in ("R-1", "R-2", "screen"):
            # After a signal the screen works out phases, and has a target of its own.
            most = None if (data, name) == ("shifted", "screen") else _TOLERATED
            yield Figure(f"{data}: {name}", found[name], "×", most)
    whole = ratios(15, lambda: {"check": run(*RUNSCAN, "check", EXAMPLE).seconds})
    yield Figure("`runscan check`", whole["check"], "×", _TOLERATED)
    for n, ratio in ratios(3, first_screens).items():
        yield Figure(f"first screen at n = {n}: times quicker", 1 / ratio, "×", at_least=3)


@contextmanager
def _importing_from(root: Path) -> Iterator[None]:
    before = os.environ.get("PYTHONPATH", "")
    os.environ["PYTHONPATH"] = os.pathsep.join(str(root / source) for source in _SOURCES)
    try:
        yield
    finally:
        os.environ["PYTHONPATH"] = before
