"""The data rows of a file, stored by column."""

from array import array
from bisect import bisect
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import accumulate, chain, compress, groupby
from typing import NamedTuple

import numpy as np

from runscan_tables._errors import InputError

from .. import capacity
from ..notices import quoted
from ..split.dialect import Dialect, Style
from ..split.lines import Row
from ..syntax.tokens import PADDED, shape_of

JOINT = "\0"  # never part of a cell


class Skipped(NamedTuple):
    line: int
    cells: list[str]
    reason: str  # "summary", "footer", "comment", or what else the row is


class DataTable:
    """Each column is kept as a few long strings: a string for each cell costs eight times more."""

    def __init__(
        self, dialect: Dialect, names: Sequence[str], other_names: Sequence[list[str]]
    ) -> None:
        self.dialect = dialect
        self.names = list(names)  # "" for a column without a name
        self.other_names = other_names  # the remaining rows of a header that has several
        self.lines = array("q")
        self.skipped: list[Skipped] = []  # the rows below the header that are not data
        self.passed: list[int] = []  # the lines of the data rows that --where drops
        self.faults: dict[int, InputError] = {}  # by line: rows that may not be read as data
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

    def picked(self, column: int, rows: Iterable[int]) -> list[str]:
        """The cells of these rising rows."""
        found = []
        for at, places in self._by_block(rows):
            length, block = self._blocks[at]
            cells = block[column].split(JOINT) if column < len(block) else [""] * length
            found += [cells[place] for _, place in places]
        return found

    def labels(self, column: int) -> list[str]:
        """The cells, with a sheet's numbers as a user would write them."""
        cells, typed = self.column(column), self.dialect.typed
        if self.dialect.style is not Style.SHEET:
            return cells
        return [c[:-1] if PADDED.fullmatch(c) and c not in typed else c for c in cells]

    def few_distinct(self, column: int, most: int) -> list[str]:
        """The distinct cells in order of appearance, or none if there are more than `most`."""
        distinct: dict[str, None] = {}
        for part in self._parts(column):
            distinct |= dict.fromkeys(part)
            if len(distinct) > most:
                return []
        return list(distinct)

    def refuse_faults(self) -> None:
        if self.faults:
            raise self.faults[min(self.faults)]

    def find(self, column: int, test: Callable[[str], bool]) -> Iterator[int]:
        """The rows whose cell has a shape that passes the test."""
        for first, (length, block) in zip(self._firsts(), self._blocks, strict=False):
            shapes = shape_of(block[column]).split(JOINT) if column < len(block) else [""] * length
            if passed := set(filter(test, set(shapes))):
                yield from (row for row, shape in enumerate(shapes, first) if shape in passed)

    def rows(self, wanted: Iterable[int]) -> Iterator[Row]:
        """Those of these rising indices."""
        for at, places in self._by_block(wanted):
            columns = [cells.split(JOINT) for cells in self._blocks[at][1]]
            blanks = [""] * (len(self.names) - len(columns))
            for row, place in places:
                yield self.lines[row], [cells[place] for cells in columns] + blanks

    def remove(self, unwanted: Collection[int], width: int) -> None:
        """Drop these rows, and the columns beyond `width` that only they filled."""
        for at, places in list(self._by_block(sorted(unwanted))):
            length, block = self._blocks[at]
            gone = {place for _, place in places}
            kept = [place not in gone for place in range(length)]
            block = [JOINT.join(compress(cells.split(JOINT), kept)) for cells in block]
            self._blocks[at] = length - len(gone), block
        for row in unwanted if self.faults else ():
            self.faults.pop(self.lines[row], None)
        self._blocks = [block for block in self._blocks if block[0]]
        self.lines = array("q", np.delete(self.lines, list(unwanted)).tobytes())
        while len(self.names) > width and not any(self.cells(len(self.names) - 1)):
            self.names.pop()

    def blank(self, column: int, rows: Iterable[int]) -> None:
        self.shape_counts.clear()
        for at, places in self._by_block(rows):
            if column < len(block := self._blocks[at][1]):
                cells = block[column].split(JOINT)
                for _, place in places:
                    cells[place] = ""
                block[column] = JOINT.join(cells)

    def _firsts(self) -> list[int]:
        return [0, *accumulate(length for length, _ in self._blocks)]

    def _by_block(self, rows: Iterable[int]) -> Iterator[tuple[int, list[tuple[int, int]]]]:
        """For each block, its rows among these rising ones, each with its place there."""
        firsts = self._firsts()
        for at, own in groupby(rows, lambda row: bisect(firsts, row) - 1):
            yield at, [(row, row - firsts[at]) for row in own]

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
