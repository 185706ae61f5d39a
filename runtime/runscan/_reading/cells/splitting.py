"""From text to rows of cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from runscan_tables._errors import ArgumentError, InputError

from ..bytes.decoding import lines_of
from ..messages import quoted
from .aligned import splitter
from .dialect import NONE, SPACE, cells_of, find_delimiter, unquoted
from .kinds import Kind, is_unit, kind_of
from .rows import PlainRows, Row

__all__ = ["SAMPLE_CHARACTERS", "SAMPLE_ROWS", "CellRows", "Row", "split_text"]

SAMPLE_ROWS = 1000
SAMPLE_CHARACTERS = 400_000
_NAMED = {
    "tab": "\t",
    "\\t": "\t",
    "space": SPACE,
    "comma": ",",
    "semicolon": ";",
    "pipe": "|",
    "none": NONE,
}


class CellRows(NamedTuple):
    """Rows of cells, with titles, headers and footers still among them."""

    rows: Iterable[Row]
    delimiter: str | None  # None for a worksheet
    sheet: str | None = None
    is_transposed: bool = False


def split_text(
    text: str, delimiter: str | None, decimal: str | None, is_table: bool, warnings: list[str]
) -> CellRows:
    """Unless the text `is_table`, a single line of values is read as a column."""
    if delimiter is not None:
        delimiter = _checked(delimiter)
    first = text[:40].partition("\n")[0]
    if first.lstrip('"').lower().startswith("sep=") and len(declared := first.strip('"')) > 4:
        delimiter, text = delimiter or declared[4], text[len(first) :]
    sample = _sample(text)
    is_one_value = delimiter == NONE and any(kind_of(line) is Kind.NUMBER for line in sample[-1:])
    if not (is_table or is_one_value) and (
        pasted := _pasted_line(text, sample, delimiter or None, decimal)
    ):
        return pasted
    if delimiter is None:
        delimiter = find_delimiter(sample, decimal, warnings)
    if delimiter != SPACE and '"' not in text:
        return CellRows(PlainRows(text, delimiter), delimiter)
    if delimiter == NONE:
        return CellRows(enumerate(([unquoted(line)] for line in lines_of(text)), 1), delimiter)
    if delimiter == SPACE:
        return CellRows(enumerate(map(splitter(sample), lines_of(text)), 1), delimiter)
    return CellRows(_quoted_rows(text, delimiter), delimiter)


def _checked(delimiter: str) -> str:
    mark = _NAMED.get(str(delimiter).lower(), str(delimiter))
    if mark == NONE and delimiter:
        return mark
    if len(mark) != 1 or mark.isalnum() or mark in '"\r\n\0':
        raise ArgumentError(
            f'--delimiter takes one sign, such as , or ";", or the word tab, space or none; '
            f"got {quoted(mark)}."
        )
    return mark


def _sample(text: str) -> list[str]:
    sample: list[str] = []
    size = 0
    for line in islice(filter(str.strip, lines_of(text)), SAMPLE_ROWS):
        if size > SAMPLE_CHARACTERS and len(sample) > 4:
            break
        if not line.startswith("```"):
            sample.append(line)
            size += len(line)
    return sample


def _quoted_rows(text: str, delimiter: str) -> Iterator[Row]:
    lines = (line + "\n" for line in lines_of(text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and _swallows_rows(cells, delimiter):
                raise csv.Error
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f'line {line} opens a quotation mark (") that runs on over the rows below it. '
            "Close it or remove it."
        ) from None


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines holds rows of the table, rather than a long remark."""
    for cell in cells:
        for line in cell.split("\n")[1:]:
            inner = line.split(delimiter)
            if len(inner) >= len(cells) and Kind.NUMBER in map(kind_of, inner):
                return True
    return False


def _pasted_line(
    text: str, sample: list[str], delimiter: str | None, decimal: str | None
) -> CellRows | None:
    """One line of values, with at most a name before or above it, as a column."""
    if not 0 < len(sample) <= 2:
        return None
    *above, line = sample
    values = line.strip().removeprefix("[").removesuffix("]")
    mark = delimiter or next((mark for mark in ("\t", ";", "|", ", ") if mark in values), None)
    if mark is None:
        words = values.split()
        spaced = len(words) > 1 and kind_of(words[-1]) is Kind.NUMBER and "," not in words[-1][-1:]
        mark = SPACE if "," not in values or spaced or is_unit(words[-1]) else ","
    if mark == ", ":
        cells = re.split(r",\s+" if re.search(r"\d,\d+,\s", values) else ",", values)
    elif mark == SPACE:
        cells = []
        for word in values.split():
            cells.append(f"{cells.pop()} {word}" if cells and is_unit(word) else word)
    else:
        cells = cells_of(values, mark)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    if above:
        names = cells_of(above[0], mark[0])
        if 2 * len(names) > len(cells) or Kind.NUMBER in map(kind_of, names):
            return None
    elif cells and kind_of(cells[0]) is Kind.TEXT:
        name, colon, value = cells.pop(0).partition(":")
        above = [name]
        cells[:0] = [value] if colon and value else []
    if len(cells) < 2 or 2 * sum(kind_of(cell) is Kind.NUMBER for cell in cells) < len(cells):
        return None
    pairs = len(cells) % 2 == 0 and all(cell.lstrip("+-").isdecimal() for cell in cells)
    if mark == "," and pairs and delimiter is None and decimal != ".":
        if decimal is None:
            raise InputError(
                f"the line {quoted(line)} may hold whole numbers or decimal commas. Pass "
                "--delimiter , for whole numbers, or --decimal , to read them in pairs."
            )
        cells = [",".join(cells[at : at + 2]) for at in range(0, len(cells), 2)]
    number = text.count("\n", 0, text.rfind(line)) + 1
    return CellRows([(number, [cell or "-"]) for cell in above + cells], NONE)
