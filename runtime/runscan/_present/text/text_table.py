"""Rows of text in aligned columns."""

from collections.abc import Sequence

from ..._base.words import printable


def table(rows: Sequence[Sequence[str]], indent: str = "") -> list[str]:
    """Lines with the cells aligned in columns."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [(indent + "  ".join(map(str.ljust, row, widths))).rstrip() for row in cells]
