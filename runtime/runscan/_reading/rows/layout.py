"""What the rows of a file are, judged from the first of them."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from runscan_tables._errors import InputError

from .. import capacity
from ..notices import Notice, quoted
from ..split.dialect import Dialect
from ..split.lines import SAMPLE_CHARACTERS, SAMPLE_ROWS, Row
from .header import Expected, Header, find_header
from .non_data_rows import RowRules

_FEWEST_WIDE_ROWS = 20


class NoDataError(InputError):
    """The input has no row of data, or none yet."""


class Layout(NamedTuple):
    header: Header
    rules: RowRules  # for the rows below the header that are not data
    keeps_gaps: bool  # whether a blank line is a missing value


def first_rows(rows: Iterator[Row]) -> list[Row]:
    """The sample: the first rows that are not empty."""
    head, size = [], 0
    for row in rows:
        if text := "".join(row[1]).strip():
            if len(row[1]) > capacity.MAX_COLUMNS:
                raise capacity.too_wide()
            head.append(row)
            size += len(text) + len(row[1])
            is_large = size > SAMPLE_CHARACTERS and len(head) > _FEWEST_WIDE_ROWS
            if len(head) == SAMPLE_ROWS or is_large:
                break
    return head


def sniff_layout(
    head: list[Row], expected: Expected, dialect: Dialect, notices: list[Notice]
) -> Layout:
    if not head:
        raise NoDataError("the input is empty. Check that the export or the pipe gave data.")
    if (header := find_header(head, expected, dialect, notices)) is None:
        line, cells = head[-1]
        raise NoDataError(
            f"found no rows of numbers; {dialect.line_noun} {line} is {quoted(' '.join(cells))}. "
            "Check that the file has data under its header, or name its --delimiter."
        )
    return Layout(header, RowRules(head, header), _blank_lines_are_gaps(head[header.start :]))


def _blank_lines_are_gaps(data: list[Row]) -> bool:
    """In a single column a blank line is a blank cell, unless the file is double-spaced."""
    steps = [after[0] - before[0] for before, after in pairwise(data)]
    single = 2 * sum(len(cells) == 1 for _, cells in data) > len(data)
    return single and 1 in steps
