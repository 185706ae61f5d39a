"""Whole runs of `runscan check`, against a process that only imports its dependencies."""

import random
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median

from .figures import EXAMPLE, RUNSCAN, Figure, Run, run

_IMPORTS = (sys.executable, "-c", "import numpy, h5py, typer")
_REPORT = ("--spec", "46:54", "--report")


def commands(folder: Path) -> Iterator[Figure]:
    floor, check = _in_turn(30, EXAMPLE)
    yield Figure("importing numpy, h5py and typer", floor.seconds, "s")
    yield Figure("importing them: memory", floor.peak / 2**20, "MiB")
    yield Figure("80 values, over the imports", check.seconds / floor.seconds, "×", 1.3)
    yield Figure("80 values: memory", check.peak / 2**20, "MiB", 50)

    for name, lengths, shift, most in (
        ("20,000 stable values", [20_000], 0, 10),
        ("20,000 shifted values", [20_000], 3, 10),
        ("`--by`, 2,000 groups of 100", [100] * 2000, 0, 6),
    ):
        floor, check = _in_turn(5, *_groups(folder, lengths, shift))
        yield Figure(f"{name}, over the imports", check.seconds / floor.seconds, "×", most)

    floor, check = _in_turn(5, *_groups(folder, [100] * 60, 0), *_REPORT, folder / "report.html")
    yield Figure("`--report`, 60 of 100, over the imports", check.seconds / floor.seconds, "×", 10)

    lengths = list(range(18_975, 19_025))
    many = run(*RUNSCAN, "check", *_groups(folder, lengths, 0))
    yield Figure("`--by`, 50 groups of about 19,000", many.seconds, "s", 120)
    refused = run(*RUNSCAN, "check", *_groups(folder, [*lengths, 20_001], 0), status=2)
    yield Figure("the same with a group of 20,001: refused in", refused.seconds, "s")


def _in_turn(rounds: int, *words: object) -> list[Run]:
    """The median runs of the imports and of the check. The first round compiles the modules."""
    both = (_IMPORTS, (*RUNSCAN, "check", *words))
    turns = [[run(*command) for command in both] for _ in range(rounds + 1)][1:]
    return [
        runs[-1]._replace(seconds=median(done.seconds for done in runs))
        for runs in zip(*turns, strict=True)
    ]


def _groups(folder: Path, lengths: Sequence[int], shift: float) -> list[object]:
    """A synthetic file with a step halfway through each group, and the words that check it."""
    chance, path = random.Random(1), folder / "synthetic.csv"
    with path.open("w", encoding="ascii") as file:
        file.write("machine,diameter\n")
        for group, n in enumerate(lengths):
            for at in range(n):
                file.write(f"M{group},{chance.gauss(50 + shift if at > n / 2 else 50, 1):.5f}\n")
    return [path, "--by", "machine"] if len(lengths) > 1 else [path]
