"""Text that is no table: one line of values, or a report that names each, as in "DZ = 17,9657"."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from runscan_tables._errors import InputError

from ..notices import Code, Notice, numbered, quoted
from ..source.decoding import lines_of
from ..syntax.tokens import Kind, has_number, is_number, is_unit, kind_of, pattern_of, shape_of
from .aligned import Spans, texts_at, with_signs
from .lines import SPACE, Row, Sample, cells_of

_LONGEST_LINE = 400
_FEWEST = 3
_PAIR = (
    r"(?:=|(?<!9):|:(?!9)) *"
    r"((?:[<>]=? *)?(?:[-+] *)?[.,]?9+(?:[.,']9+| 999(?!9))*(?:[eE][-+]?9+)?"
    r"(?: *(?:±|\+/-) *9+(?:[.,]9+)?)?)"
    r"( ?[^\s9=:,;][^\s=:,;]*(?![^\s,;]| *[=:]))?(?=$|[\s;]|,(?!9))"
)


class Pasted(NamedTuple):
    """One line of values, as from a row or a list, with at most a name before or above it."""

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
    return texts_at(line, with_signs(shape, tuple(spans)))


@lru_cache(maxsize=4096)
def _pair_spans(shape: str) -> Spans:
    """A name and a value for each pair, then the words of the rest. Empty without a pair."""
    spans: list[tuple[int, int]] = []
    at = 0
    for match in re.finditer(_PAIR, shape[:_LONGEST_LINE].replace("\t", " ")):
        word = match[2] or ""
        has_unit = word and (is_unit(word.strip()) or not word.startswith(" "))
        stop = match.end(2 if has_unit else 1)
        if kind_of(shape[match.start(1) : stop]) is Kind.NUMBER:
            spans += [(at, match.start()), (match.start(1), stop)]
            at = stop
    if not spans or not any(map(str.isalpha, shape[: spans[0][1]])):
        return ()
    return (*spans, *(word.span() for word in re.compile(r"[^\s;]+").finditer(shape, at)))


def _pair_cells(line: str) -> list[str]:
    line = line.replace("\t", " ")
    return [cell.strip(" ,;") for cell in texts_at(line, _pair_spans(shape_of(line)))]


def holds_pairs(sample: Sample, delimiter: str) -> bool:
    """Whether pairs are the data, and not a table's settings, statistics or remarks."""
    lines, trial = sample.lines, sample.under(delimiter)
    if trial.is_named and not _pair_cells(trial.heading or ""):
        return False
    others = [at for at, line in enumerate(lines) if _has_other_numbers(line, delimiter)]
    pairs = sorted({at for at, line in enumerate(lines) if _pair_cells(line)} - set(others))
    if not pairs or 2 * len(pairs) < len(others):
        return False
    names = Counter(pattern_of(_pair_cells(lines[at])[0]) for at in pairs)
    if max(names.values()) < min(_FEWEST, len(lines)):
        return False
    return len(others) < _FEWEST or pairs[0] < others[len(others) // 2] < pairs[-1]


def _has_other_numbers(line: str, delimiter: str) -> bool:
    """Whether a line has a number that no name accounts for. A pair may follow one count."""
    shape = shape_of(line[:_LONGEST_LINE])
    if not (cells := _pair_cells(shape)):
        return has_number([*cells_of(shape, delimiter), *shape.split()])
    numbers = [
        word for word in re.split(r"[\s;|]|,(?!9)", cells[0]) if kind_of(word) is Kind.NUMBER
    ]
    if len(numbers) > 1 or not all(map(str.isdecimal, numbers)):
        return True
    for start, stop in _pair_spans(shape)[1:]:
        is_value = shape[:start].rstrip().endswith(("=", ":"))
        if is_value or (shape[start - 1] == " " and is_number(shape[start:stop])):
            shape = shape[:start] + "?" * (stop - start) + shape[stop:]
    return has_number(cells_of(shape, delimiter)[1:])


class PairNames(NamedTuple):
    header: list[str]  # made of the names that the lines share
    usual: set[str]
    rare: set[str]  # patterns of names that are settings rather than data


def sniff_pairs(sample: Sample) -> PairNames:
    found = [cells for line in sample.lines if (cells := _pair_cells(line))]
    counts = Counter(pattern_of(cells[0]) for cells in found)
    least = min(_FEWEST, max(counts.values(), default=1))
    rare = {pattern for pattern, count in counts.items() if count < least}
    found = [cells for cells in found if pattern_of(cells[0]) not in rare]
    return PairNames(_header(found), {cells[0] for cells in found}, rare)


def pair_rows(text: str, names: PairNames, first: int, notices: list[Notice]) -> Iterator[Row]:
    """The lines that name a value as others do. Above a file's first line stands the header."""
    if first == 1:
        yield 0, list(names.header)
    skipped, example = [], ""
    for number, line in enumerate(lines_of(text), first):
        cells = _pair_cells(line)
        name, *value = (part.strip() for part in re.split("[=:]", line, maxsplit=1))
        if cells and pattern_of(cells[0]) not in names.rare:
            yield number, cells
        elif value and name in names.usual:
            yield number, [name, *value]
        elif line.strip():
            skipped.append(number)
            example = line
    if skipped:
        told = (
            f"Read the values after = or : and skipped {numbered('line', skipped)}, "
            f"such as {quoted(' '.join(example.split()))}. "
            "If the file is a table, name its --delimiter."
        )
        notices.append(Notice(Code.SKIPPED_ROWS, told, skipped, "pairs"))


def _header(rows: list[list[str]]) -> list[str]:
    """Over each value its name if that never changes, or else "value"."""
    header = ["name"] + [""] * (max(map(len, rows), default=2) - 1)
    for at in range(1, min(map(len, rows), default=2), 2):
        names = {row[at - 1] for row in rows}
        if all(
            kind_of(row[at]) is Kind.NUMBER and kind_of(row[at - 1]) is Kind.TEXT for row in rows
        ):
            header[at] = names.pop() if len(names) == 1 else f"value {at // 2 + 1}"
    header[1] = header[1].replace("value 1", "value") or "value"
    return header
