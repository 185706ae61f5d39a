"""From text to rows of cells."""

import csv
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from runscan_tables._errors import ArgumentError, InputError

from ..bytes.decoding import lines_of
from ..messages import quoted
from .delimiters import NONE, PAIRS, SPACE, names_above, unquoted
from .dialect import find_delimiter
from .kinds import Kind, kind_of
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
    settled: str | None = None  # the --delimiter that splits other text alike, if one does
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
    if 0 < len(sample) <= 2 and not is_table and delimiter != PAIRS:
        from .pasted import pasted_rows

        is_one_value = delimiter == NONE and kind_of(sample[-1]) is Kind.NUMBER
        if not is_one_value and (pasted := pasted_rows(text, sample, delimiter or None, decimal)):
            return CellRows(pasted, NONE, settled="none")
    mark = find_delimiter(sample, decimal, warnings) if delimiter is None else delimiter
    if mark == PAIRS:
        from .pairs import pair_rows

        return CellRows(pair_rows(text, sample, warnings), PAIRS, settled=PAIRS)
    if mark == SPACE:
        from .aligned import splitter

        split = splitter(sample, decimal, is_stated=delimiter is not None)
        settled = None if delimiter is None and decimal else mark
        return CellRows(enumerate(map(split, lines_of(text)), 1), mark, settled=settled)
    if '"' not in text:
        rows: Iterable[Row] = PlainRows(text, mark)
    elif mark == NONE:
        rows = enumerate(([unquoted(line)] for line in lines_of(text)), 1)
    else:
        rows = _quoted_rows(text, mark)
    if decimal == mark and delimiter is None and '"' not in text and not names_above(sample, mark):
        from .commas import rejoined

        return CellRows(rejoined(rows), mark)
    return CellRows(rows, mark, settled=mark or "none")


def _checked(delimiter: str) -> str:
    mark = _NAMED.get(str(delimiter).lower(), str(delimiter))
    if mark in (NONE, PAIRS) and delimiter:
        return mark
    if len(mark) != 1 or mark.isalnum() or mark in '"\r\n\0':
        raise ArgumentError(
            f'--delimiter takes one sign, such as , or ";", or the word tab, space, pairs or none; '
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
