"""One line of values, as pasted from a row or a list."""

import re

from runscan_tables._errors import InputError

from ..messages import quoted
from .delimiters import SPACE, cells_of
from .fragments import with_signs
from .kinds import Kind, is_unit, kind_of, shape_of
from .rows import Row


def pasted_rows(
    text: str, sample: list[str], delimiter: str | None, decimal: str | None
) -> list[Row] | None:
    """One line of values, with at most a name before or above it, as a column."""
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
        cells = _spaced(values)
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
    return [(number, [cell or "-"]) for cell in above + cells]


def _spaced(line: str) -> list[str]:
    """The words, each unit with its number. Among "+" signs, a lone "-" is a sign too."""
    spans: list[tuple[int, int]] = []
    for word in re.finditer(r"\S+", line):
        start = spans.pop()[0] if spans and is_unit(word[0]) else word.start()
        spans.append((start, word.end()))
    shape = shape_of(line)
    if "+" not in shape.split():
        shape = re.sub(r"(?<!\S)-(?!\S)", "?", shape)
    return [line[start:stop] for start, stop in with_signs(shape, tuple(spans))]
