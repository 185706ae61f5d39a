"""How a file is written, and its rows of cells once that is known."""

from collections.abc import Container, Iterable
from enum import Enum
from typing import NamedTuple

from runscan_tables._errors import ArgumentError

from ..notices import Notice, quoted
from ..source.decoding import lines_of
from ..syntax.tokens import Kind, kind_of
from .aligned import Alignment, aligned_rows, sniff_alignment
from .delimiter import find_delimiter
from .free_text import PairNames, Pasted, pair_rows, pasted_rows, sniff_pairs, sniff_pasted
from .lines import NONE, PAIRS, SPACE, PlainRows, Row, Sample, quoted_rows, unquoted
from .split_decimals import Joints, first_joints, rejoined

_NAMED = {
    "tab": "\t",
    "\\t": "\t",
    "space": SPACE,
    "comma": ",",
    "semicolon": ";",
    "pipe": "|",
    "none": NONE,
}


class Style(Enum):
    DELIMITED = "delimited text"
    ALIGNED = "text in columns parted by spaces"
    PAIRS = "lines that name each value"
    ONE_COLUMN = "text in one column"
    SHEET = "a worksheet"


class Dialect(NamedTuple):
    style: Style
    delimiter: str = NONE
    is_guessed: bool = False  # whether the delimiter was, so that it may have split numbers
    encoding: str | None = None  # None where the bytes show it
    sheet: str | None = None
    detail: Alignment | PairNames | Pasted | Joints | None = None  # what else splitting takes
    is_transposed: bool = False
    typed: Container[str] = ()  # the texts of a sheet that only look like its padded numbers

    @property
    def line_noun(self) -> str:
        """What the numbers of the table's lines count."""
        return "column" if self.is_transposed else "line"


def sniff_dialect(
    text: str, delimiter: str | None, decimal: str | None, is_table: bool, notices: list[Notice]
) -> Dialect:
    """Unless the text `is_table`, a single line of values is read as a column."""
    is_guessed = delimiter is None
    declared, text = _declared_delimiter(text)
    delimiter = None if delimiter is None else _checked(delimiter)
    if declared:
        delimiter = delimiter or declared
    sample = Sample(text, decimal)
    if not is_table and (pasted := _as_one_line(sample, delimiter)):
        return Dialect(Style.ONE_COLUMN, NONE, is_guessed, detail=pasted)
    mark = find_delimiter(sample, notices) if delimiter is None else delimiter
    if mark == PAIRS:
        return Dialect(Style.PAIRS, mark, is_guessed, detail=sniff_pairs(sample))
    if mark == SPACE:
        alignment = sniff_alignment(sample, is_stated=delimiter is not None)
        return Dialect(Style.ALIGNED, mark, is_guessed, detail=alignment)
    joints = None
    if decimal == mark and delimiter is None and '"' not in text and not sample.under(",").is_named:
        joints = first_joints(PlainRows(text, mark, 1))
    return Dialect(Style.DELIMITED if mark else Style.ONE_COLUMN, mark, is_guessed, detail=joints)


def split_text(text: str, dialect: Dialect, notices: list[Notice], first: int = 1) -> Iterable[Row]:
    """The rows of a text whose first line has this number."""
    detail = dialect.detail
    if first == 1:
        _, text = _declared_delimiter(text)
    if isinstance(detail, Pasted):
        return pasted_rows(text, detail)
    if isinstance(detail, PairNames):
        return pair_rows(text, detail, first, notices)
    if isinstance(detail, Alignment):
        return aligned_rows(text, detail, first)
    rows: Iterable[Row]
    if '"' not in text:
        rows = PlainRows(text, dialect.delimiter, first)
    elif dialect.style is Style.ONE_COLUMN:
        rows = enumerate(([unquoted(line)] for line in lines_of(text)), first)
    else:
        rows = quoted_rows(text, dialect.delimiter, first)
    return rows if detail is None else rejoined(rows, detail)


def _as_one_line(sample: Sample, delimiter: str | None) -> Pasted | None:
    if not 0 < len(sample.lines) <= 2 or delimiter == PAIRS:
        return None
    is_one_value = delimiter == NONE and kind_of(sample.lines[-1]) is Kind.NUMBER
    return None if is_one_value else sniff_pasted(sample, delimiter or None)


def _declared_delimiter(text: str) -> tuple[str | None, str]:
    """That of a first line such as "sep=;", and the text with that line blank."""
    first = text[:40].partition("\n")[0]
    if first.lstrip('"').lower().startswith("sep=") and len(declared := first.strip('"')) > 4:
        return declared[4], text[len(first) :]
    return None, text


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
