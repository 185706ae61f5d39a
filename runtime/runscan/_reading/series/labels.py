"""What tells the user where an observation is."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..layout.data_table import DataTable
from .grouping import Group


class Labels(NamedTuple):
    name: str | None
    cells: list[str]  # for each row of the table

    def of(self, group: Group, firsts: list[int]) -> list[str]:
        """The label of each observation: that of its oldest row, or else of its top row."""
        labels = list(map(self.cells.__getitem__, firsts))
        if len(firsts) == len(group.rows) or all(labels):
            return labels
        tops = np.minimum.reduceat(group.rows, group.starts).tolist()
        return [label or self.cells[top] for label, top in zip(labels, tops, strict=True)]


def labels_from(table: DataTable, columns: Sequence[int]) -> Labels:
    """From one column as typed, or from a year and its month, quarter or week, and the day."""
    if len(columns) == 1:
        return Labels(table.names[columns[0]] or None, table.column(columns[0]))
    names = [table.names[at] for at in columns]
    mark = {"q": "Q", "w": "W", "k": "W"}.get(names[1][:1].lower(), "")
    cells, year = [], ""
    for own_year, period, *day in zip(*map(table.cells, columns), strict=True):
        year = own_year or year  # it may stand only where it changes
        if period.isdecimal():
            period = mark + (period if mark == "Q" else period.zfill(2))
            cells.append("-".join([year, period, *(number.zfill(2) for number in day)]))
        else:
            cells.append(" ".join([*day, period, year]).strip())
    return Labels(", ".join(filter(None, names)) or None, cells)
