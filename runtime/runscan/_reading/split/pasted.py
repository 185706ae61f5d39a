"""One line of values, as pasted from a row or a list, with at most a name before or above it."""

import re
from typing import NamedTuple

from runscan_tables._errors import InputError

from ..notices import quoted
from ..syntax.tokens import Kind, has_number, is_unit, kind_of, shape_of
from .lines import Row
from .sample import SPACE, Sample, cells_of
from .words import with_signs


class Pasted(NamedTuple):
    separator: str
    is_in_pairs: bool = False  # "1,5,2,7" is 1.5 and 2.7


def sniff_pasted(sample: Sample, delimiter: str | None) -> Pasted | None:
    """None unless the sample is such a line."""
    line = sample.lines[-1]
    found = Pasted(delimiter or _separator(_unbracketed(line)))
    name, cells = _name_and_cells(sample.lines, found)
    if len(sample.lines) > 1:
        names = cells_of(name[0], found.separator[0])
        if 2 * len(names) > len(cells) or has_number(names):
            return None
    if len(cells) < 2 or 2 * sum(kind_of(cell) is Kind.NUMBER for cell in cells) < len(cells):
        return None
    may_pair = len(cells) % 2 == 0 and all(cell.lstrip("+-").isdecimal() for cell in cells)
    if found.separator != "," or not may_pair or delimiter or sample.decimal == ".":
        return found
    if sample.decimal is None:
        raise InputError(
            f"the line {quoted(line)} may hold whole numbers or decimal commas. Pass "
            "--delimiter , for whole numbers, or --decimal , to read them in pairs."
        )
    return found._replace(is_in_pairs=True)


def pasted_rows(text: str, pasted: Pasted) -> list[Row]:
    """The line as a column."""
    lines = Sample(text, None).lines
    name, cells = _name_and_cells(lines, pasted)
    if pasted.is_in_pairs:
        cells = [",".join(cells[at : at + 2]) for at in range(0, len(cells), 2)]
    number = text.count("\n", 0, text.rfind(lines[-1])) + 1
    return [(number, [cell or "-"]) for cell in name + cells]


def _unbracketed(line: str) -> str:
    return line.strip().removeprefix("[").removesuffix("]")


def _separator(values: str) -> str:
    if mark := next((mark for mark in ("\t", ";", "|", ", ") if mark in values), None):
        return mark
    words = values.split()
    is_spaced = len(words) > 1 and kind_of(words[-1]) is Kind.NUMBER and words[-1][-1] != ","
    return SPACE if "," not in values or is_spaced or is_unit(words[-1]) else ","


def _name_and_cells(lines: list[str], pasted: Pasted) -> tuple[list[str], list[str]]:
    values = _unbracketed(lines[-1])
    if pasted.separator == ", ":
        cells = re.split(r",\s+" if re.search(r"\d,\d+,\s", values) else ",", values)
    else:
        cells = _spaced(values) if pasted.separator == SPACE else cells_of(values, pasted.separator)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    if len(lines) > 1 or not cells or kind_of(cells[0]) is not Kind.TEXT:
        return lines[:-1], cells
    name, _, value = cells[0].partition(":")
    return [name], [value, *cells[1:]] if value else cells[1:]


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
