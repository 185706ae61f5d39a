"""Building a table of the 0/1 charts, by exact counts."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from runscan_tables._reader import Table
from runscan_tables._schema import Block
from runscan_tables._statistics import DIRECTIONS
from runscan_tables._tail import Tail
from runscan_tables._writer import write_table

from ._engines import ENGINES
from ._grid import Grid, Job, plan, rough_size
from ._tails import rounded_tail


def count_job(job: Job) -> list[Block]:
    blocks = []
    for statistic, wanted in job.passes:
        engine, direction = ENGINES[statistic.chart], DIRECTIONS[statistic.chart]
        tails: dict[int, dict[int, Tail]] = {}
        for n, n1, below in engine.counts(statistic, wanted):
            tails.setdefault(n, {})[n1] = rounded_tail(n, n1, below, direction)
        blocks += [Block.of(statistic, n, by_n1) for n, by_n1 in tails.items()]
    return blocks


@dataclass(frozen=True)
class CountRecipe:
    """The Recipe of a table of the 0/1 charts."""

    grids: Sequence[Grid]
    description: Mapping[str, Any]

    narrowing = "Narrow it with --n, --window, --n1 or --p0"
    work = staticmethod(count_job)

    def rough_size(self) -> tuple[int, float]:
        return rough_size(self.grids)

    def jobs(self) -> list[Job]:
        return plan(self.grids)

    def content(self, job: Job) -> object:
        return job.passes

    def save(self, part: Path, outcome: list[Block]) -> None:
        write_table(part, outcome, {})

    def read(self, part: Path) -> list[Block]:
        return list(Table(part).blocks())

    def join(self, path: Path, parts: Iterable[Path], scratch: Path) -> None:
        blocks = (block for part in parts for block in Table(part).blocks())
        write_table(path, blocks, self.description, scratch)
