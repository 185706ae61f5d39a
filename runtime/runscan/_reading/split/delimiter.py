"""Which sign parts the cells of a text file.

A reading must account for all that stands next to its numbers: one that leaves a sign, half a
number or a delimiter unexplained loses to one that does not.
"""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from ..notices import Notice
from ..syntax.quantities import seconds_of
from ..syntax.tokens import Kind, has_digit, has_number, is_number, kind_of, shape_of, value_of
from .aligned import texts_at, word_spans
from .free_text import holds_pairs
from .lines import NONE, PAIRS, SPACE, Sample, cells_of, unquoted, with_firm_thousands
from .split_decimals import comma_follows_a_key, one_number_or_two, starts_with_a_count

_ENOUGH = 4000  # characters of a line
_CANDIDATES = "\t;|,"  # on a tie the earlier wins: a comma has other uses
_RIVALLED = 0.6  # of the lines that a comma splits: if so many hold "12,5", it may be decimal


class _Fit(NamedTuple):
    delimiter: str
    rows: int  # lines that it splits into cells with a number among them
    digits: int  # that it explains as numbers and dates


class _Evidence:
    """How the lines with a digit fare under the best sign, and as one number each."""

    def __init__(self, sample: Sample) -> None:
        self.sample = sample
        lines = (shape_of(with_firm_thousands(line[:_ENOUGH])) for line in sample.lines)
        self.shapes = shapes = Counter(shape for shape in lines if "9" in shape)
        self.best = best = max((_score(shapes, m) for m in _CANDIDATES), key=lambda f: f.digits)
        numbers = [shape for shape in shapes if is_number(unquoted(shape))]
        if all(shape[0] in "<>" and "," in shape for shape in numbers):
            numbers = []  # with no plain value, "<30,125" is a class and a value
        self.whole = sum(shapes[shape] for shape in numbers)  # lines that are one number
        with_comma = sum(shapes[shape] for shape in numbers if "," in shape and is_number(shape))
        self.is_usual = 4 * best.rows >= shapes.total()
        self.beats_one_column = best.rows > 0 and 2 * best.rows >= self.whole
        self.may_be_decimal = best.delimiter == "," and with_comma >= _RIVALLED * best.rows


def find_delimiter(sample: Sample, notices: list[Notice]) -> str:
    """The delimiter under which most of the sample's digits are numbers and dates."""
    found = _Evidence(sample)
    delimiter, shapes = found.best.delimiter, found.shapes
    if _names_its_values(found):
        return PAIRS
    is_leading = found.beats_one_column and found.is_usual and not found.may_be_decimal
    if is_leading and (delimiter != "," or sample.under(",").is_named):
        return delimiter
    if found.whole == shapes.total() > 0 and not any(" " in s.strip() or "," in s for s in shapes):
        return NONE
    return _break_tie(found, notices)


def _score(shapes: Counter[str], delimiter: str) -> _Fit:
    rows = digits = 0
    for shape, count in shapes.items():
        cells = cells_of(shape, delimiter) if delimiter in shape else []
        kinds = [kind_of(cell) for cell in cells]
        if len(cells) > 1 and Kind.NUMBER in kinds:
            rows += count
            for cell, kind in zip(cells, kinds, strict=True):
                digits += count * cell.count("9") * (kind in (Kind.NUMBER, Kind.DATE))
    return _Fit(delimiter, rows, digits)


def _names_its_values(found: _Evidence) -> bool:
    """It takes many lines with an "=", or with a ":" that is not a clock's."""
    shapes, best = found.shapes, found.best
    named = sum(n for shape, n in shapes.items() if "=" in shape or ":" in shape.replace("9:9", ""))
    is_likely = 4 * named > shapes.total() and (best.delimiter == "," or best.rows < shapes.total())
    return is_likely and holds_pairs(found.sample, best.delimiter)


def _break_tie(found: _Evidence, notices: list[Notice]) -> str:
    """Between the best sign, spaces and a single column."""
    sample, shapes, best = found.sample, found.shapes, found.best
    if found.beats_one_column and found.may_be_decimal and not starts_with_a_count(sample):
        return one_number_or_two(sample, ",", notices)
    if 2 * max(best.rows, found.whole) < shapes.total() and (even := _even_delimiter(found)):
        return even
    spaced, with_commas = _spaced_rows(shapes)
    if found.whole and found.whole >= max(spaced, best.rows):
        return _column_or_spaces(found, spaced, notices)
    if best.rows and 2 * best.rows >= spaced and _outlasts_spaces(found, with_commas):
        return best.delimiter
    if spaced:
        return NONE if _are_durations(sample, spaced) else SPACE
    return next((mark for mark in _CANDIDATES if mark in "".join(sample.lines[-1:])), NONE)


def _column_or_spaces(found: _Evidence, spaced: int, notices: list[Notice]) -> str:
    """Most lines are one number, but "1 250" may be two."""
    sample = found.sample
    if spaced >= found.whole and _has_spaced_names(sample):
        return SPACE
    if not any("9 9" in shape and kind_of(shape) is Kind.NUMBER for shape in found.shapes):
        return NONE
    return SPACE if starts_with_a_count(sample) else one_number_or_two(sample, SPACE, notices)


def _outlasts_spaces(found: _Evidence, with_commas: int) -> bool:
    """Whether the best sign holds, although so many spaced rows may have decimal commas."""
    if found.best.delimiter != "," or with_commas < _RIVALLED * found.best.rows:
        return True
    is_rare = found.beats_one_column and not found.is_usual
    return (is_rare and found.sample.under(",").is_named) or comma_follows_a_key(found.sample)


def _even_delimiter(found: _Evidence) -> str | None:
    """Where few cells are plain numbers, a sign that parts nearly all the lines alike."""
    heads = [line for line in found.sample.lines[:20] if not has_digit(line) and ", " not in line]
    for mark in _CANDIDATES:
        if not (width := _usual_width(found.shapes, mark)):
            continue
        if mark in ";|" or any(len(cells_of(line, mark)) == width for line in heads):
            return mark
        # With no header to say otherwise, a tab may be a space, and a comma part of a number.
        words = (word.strip("()[]~*") for shape in found.shapes for word in shape.split())
        if mark == "," and not any("," in word and is_number(word) for word in words):
            return mark
    return None


def _usual_width(shapes: Counter[str], delimiter: str) -> int:
    """The number of cells in three quarters of the lines, or 0."""
    widths: Counter[int] = Counter()
    for shape, count in shapes.items():
        cells = cells_of(shape, delimiter)
        widths[len(cells) if sum(1 for cell in cells if cell.strip()) > 1 else 0] += count
    return next((width for width, count in widths.items() if count >= 0.75 * shapes.total()), 0)


def _has_spaced_names(sample: Sample) -> bool:
    """Whether wide gaps part a heading into as many names as they part the rows into cells."""
    heading, rows, _ = sample.under(SPACE)
    if heading is None or not rows:
        return False
    return len(re.split(r"  +", heading)) == len(re.split(r"  +", rows[len(rows) // 2])) > 1


def _are_durations(sample: Sample, rows: int) -> bool:
    """Whether so many lines are like "1 h 5 min". A first part that always rises is a clock's."""
    timed = [line.split() for line in sample.lines if ":" not in line and seconds_of(line.strip())]
    leads = [value_of(words[0]) or 0.0 for words in timed]
    return len(timed) >= rows and any(after <= before for before, after in pairwise(leads))


def _spaced_rows(shapes: Counter[str]) -> tuple[int, int]:
    """How many lines read as space-separated rows, and how many of those have decimal commas."""
    rows = with_commas = 0
    for shape, count in shapes.items():
        if shape.startswith("#") or ": " in shape or "=" in shape.replace('="', ""):
            continue
        words = texts_at(shape, word_spans(shape))
        if len(words) > 1 and has_number(words) and not any(map(_holds_cells, words)):
            rows += count
            with_commas += count * any("," in w and kind_of(w) is Kind.NUMBER for w in words)
    return rows, with_commas


def _holds_cells(word: str) -> bool:
    """Whether a word has a delimiter inside it that no number or date accounts for."""
    if unquoted(word) != word:
        return False
    has_mark = any(mark in word[:-1] for mark in ",;|") or word.endswith('",')
    bare = word.strip("()[]±~*")
    return has_mark and kind_of(bare) not in (Kind.NUMBER, Kind.DATE)
