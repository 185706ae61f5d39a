"""Opening a table file of either kind: of the 0/1 charts, or of the rank chart."""

from pathlib import Path
from typing import TYPE_CHECKING

from ._container import Container
from ._reader import Table
from ._schema import RANK_FORMAT

if TYPE_CHECKING:
    from ._ranks.table import RankTable


def open_table(path: Path) -> "Table | RankTable":
    if Container(path).format_name() != RANK_FORMAT:
        return Table(path)
    from ._ranks.table import RankTable  # only those who use the rank chart wait for it to load

    return RankTable(path)
