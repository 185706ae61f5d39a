"""Reports that name each value on its line, as in "DZ = 17,9657" or "Net: 12.5 g"."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ..notices import Code, Notice, numbered, quoted
from ..source.decoding import lines_of
from ..syntax.tokens import Kind, has_number, is_number, is_unit, kind_of, pattern_of, shape_of
from .lines import Row
from .sample import Sample, cells_of
from .words import Spans

_LONGEST_LINE = 400
_FEWEST = 3
_PAIR = (
    r"(?:=|(?<!9):|:(?!9)) *"
    r"((?:[<>]=? *)?(?:[-+] *)?[.,]?9+(?:[.,']9+| 999(?!9))*(?:[eE][-+]?9+)?"
    r"(?: *(?:±|\+/-) *9+(?:[.,]9+)?)?)"
    r"( ?[^\s9=:,;][^\s=:,;]*(?![^\s,;]| *[=:]))?(?=$|[\s;]|,(?!9))"
)


@lru_cache(maxsize=4096)
def _spans(shape: str) -> Spans:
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


def _cells(line: str) -> list[str]:
    line = line.replace("\t", " ")
    return [line[start:stop].strip(" ,;") for start, stop in _spans(shape_of(line))]


def holds_pairs(sample: Sample, delimiter: str) -> bool:
    """Whether pairs are the data, and not a table's settings, statistics or remarks."""
    lines, trial = sample.lines, sample.under(delimiter)
    if trial.is_named and not _cells(trial.heading or ""):
        return False
    others = [at for at, line in enumerate(lines) if _has_other_numbers(line, delimiter)]
    pairs = sorted({at for at, line in enumerate(lines) if _cells(line)} - set(others))
    if not pairs or 2 * len(pairs) < len(others):
        return False
    names = Counter(pattern_of(_cells(lines[at])[0]) for at in pairs)
    if max(names.values()) < min(_FEWEST, len(lines)):
        return False
    return len(others) < _FEWEST or pairs[0] < others[len(others) // 2] < pairs[-1]


def _has_other_numbers(line: str, delimiter: str) -> bool:
    """Whether a line has a number that no name accounts for. A pair may follow one count."""
    shape = shape_of(line[:_LONGEST_LINE])
    if not (cells := _cells(shape)):
        return has_number([*cells_of(shape, delimiter), *shape.split()])
    numbers = [
        word for word in re.split(r"[\s;|]|,(?!9)", cells[0]) if kind_of(word) is Kind.NUMBER
    ]
    if len(numbers) > 1 or not all(map(str.isdecimal, numbers)):
        return True
    for start, stop in _spans(shape)[1:]:
        is_value = shape[:start].rstrip().endswith(("=", ":"))
        if is_value or (shape[start - 1] == " " and is_number(shape[start:stop])):
            shape = shape[:start] + "?" * (stop - start) + shape[stop:]
    return has_number(cells_of(shape, delimiter)[1:])


class PairNames(NamedTuple):
    header: list[str]  # made of the names that the lines share
    usual: set[str]
    rare: set[str]  # patterns of names that are settings rather than data


def sniff_pairs(sample: Sample) -> PairNames:
    found = [cells for line in sample.lines if (cells := _cells(line))]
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
        cells = _cells(line)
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
            f"such as {quoted(' '.join(example.split()))}."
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
