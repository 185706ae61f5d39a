"""What the Recipes of the simulated tables share: each job draws one row."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

from runscan_tables._limit_table import Ladder, LimitTable, Row

_BYTES_PER_ROW = 3000


@dataclass(frozen=True)
class RowRecipe(ABC):
    lengths: Sequence[int]
    description: Mapping[str, Any]
    draws: int

    table: ClassVar[type[LimitTable]]
    narrowing = "Narrow it with --n"

    @abstractmethod
    def ladder(self) -> Ladder: ...

    def rough_size(self) -> tuple[int, float]:
        return len(self.lengths), 20_000 + _BYTES_PER_ROW * len(self.lengths)

    def content(self, job: object) -> object:
        return self.table.current_statistic, job

    def save(self, part: Path, outcome: Row) -> None:
        self.table.write(part, self.ladder(), [outcome], {})

    def read(self, part: Path) -> list[Row]:
        return self.table(part).rows()

    def join(self, path: Path, parts: Iterable[Path], scratch: Path) -> None:
        rows = (row for part in parts for row in self.read(part))
        self.table.write(path, self.ladder(), rows, self.description, scratch)
