"""Rows of text in aligned columns."""

from collections.abc import Sequence

from ..._base.spelling import output_encoding, spelled, width
from ..._base.words import printable


def table(rows: Sequence[Sequence[str]], indent: str = "") -> list[str]:
    """Lines with the cells aligned in columns, as they will be written."""
    encoding = output_encoding.get()
    cells = [[spelled(printable(cell), encoding) for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*cells, strict=True)]
    return [(indent + "  ".join(map(_padded, row, widths))).rstrip() for row in cells]


def _padded(cell: str, columns: int) -> str:
    return cell + " " * (columns - width(cell))
