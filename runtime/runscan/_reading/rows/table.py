"""The data rows of a file, stored by column."""

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from .. import capacity
from ..notices import quoted
from ..split.dialect import Dialect, Style

JOINT = "\0"  # never part of a cell


class DataTable:
    """Each column is kept as a few long strings: a string for each cell costs eight times more."""

    def __init__(
        self, dialect: Dialect, names: Sequence[str], other_names: Sequence[list[str]]
    ) -> None:
        self.dialect = dialect
        self.names = list(names)  # "" for a column without a name
        self.other_names = other_names  # the remaining rows of a header that has several
        self.lines = array("q")
        self.shape_counts: dict[int, Counter[str]] = {}  # of the columns read so far
        self._blocks: list[tuple[int, list[str]]] = []

    def __len__(self) -> int:
        return len(self.lines)

    def append(self, lines: Sequence[int], columns: Sequence[Sequence[str]]) -> None:
        width = max(len(self.names), len(columns))
        if width > capacity.MAX_COLUMNS:
            raise capacity.too_wide()
        if width * (len(self) + len(lines)) > capacity.MAX_CELLS:
            raise capacity.beyond("the table", f"{capacity.MAX_CELLS:,} cells")
        self.names += [""] * (width - len(self.names))
        self.lines.extend(lines)
        self._blocks.append((len(lines), [_stripped(cells) for cells in columns]))

    def cells(self, column: int) -> Iterator[str]:
        return chain.from_iterable(self._parts(column))

    def column(self, column: int) -> list[str]:
        cells: list[str] = []
        for part in self._parts(column):
            cells += part
        return cells

    def few_distinct(self, column: int, most: int) -> list[str]:
        """The distinct cells in order of appearance, or none if there are more than `most`."""
        distinct: dict[str, None] = {}
        for part in self._parts(column):
            distinct |= dict.fromkeys(part)
            if len(distinct) > most:
                return []
        return list(distinct)

    def _parts(self, column: int) -> Iterable[list[str]]:
        for length, block in self._blocks:
            yield block[column].split(JOINT) if column < len(block) else [""] * length

    def name(self, column: int) -> str:
        return self.names[column] or ("value" if len(self.names) == 1 else f"column {column + 1}")

    def title(self, column: int) -> str:
        """The column as a message names it."""
        noun = "row" if self.dialect.is_transposed else "column"
        return f"{noun} {quoted(self.names[column]) if self.names[column] else column + 1}"

    def place(self, row: int, column: int) -> str:
        is_row = self.dialect.style is Style.SHEET and not self.dialect.is_transposed
        noun = "row" if is_row else self.dialect.line_noun
        return f"{noun} {self.lines[row]}, {self.title(column)}"


def _stripped(cells: Sequence[str]) -> str:
    """The cells joined. Most columns have no space to strip, which one search shows."""
    joined = JOINT.join(cells)
    is_tight = joined.replace(JOINT, "").isprintable() and (
        " " not in joined or not any(gap in f"\0{joined}\0" for gap in ("\0 ", " \0"))
    )
    return joined if is_tight else JOINT.join(map(str.strip, cells))
