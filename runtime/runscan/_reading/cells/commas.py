"""Rows that have commas both between their cells and inside their numbers."""

import re
from collections.abc import Iterable, Iterator

from runscan_tables._errors import InputError

from ..messages import quoted
from .kinds import Kind, kind_of
from .rows import Row


def rejoined(rows: Iterable[Row]) -> Iterator[Row]:
    """Join the halves of each number, from the right.

    That is safe only while the rows split alike: in "7,12" among "6,12,5", 12 has no decimals.
    """
    first: tuple[int, list[int]] | None = None
    for line, cells in rows:
        joints = _joints(cells)
        is_data = kind_of(cells[0]) is not Kind.TEXT or first is not None
        if joints and first is None:
            first = line, joints
        elif first and is_data and joints != first[1] and _has_whole_numbers(cells, first[1]):
            raise InputError(
                f"line {line} splits at its commas otherwise than line {first[0]}, so its decimal "
                f"commas cannot be told from the others: {quoted(','.join(cells))}. Export the "
                "file with semicolons."
            )
        for at in joints:
            cells[at : at + 2] = [",".join(cells[at : at + 2])]
        yield line, cells


def _joints(cells: list[str]) -> list[int]:
    found, at = [], len(cells) - 2
    while at >= 0:
        is_whole = re.fullmatch(r"\s*[<>]?[-+−]? *\d+", cells[at])
        if is_whole and re.fullmatch(r"\d+", cells[at + 1][:1]) and _is_number(cells[at : at + 2]):
            found.append(at)
            at -= 1
        at -= 1
    return found


def _is_number(halves: list[str]) -> bool:
    return "." not in halves[1] and kind_of(",".join(halves)) is Kind.NUMBER


def _has_whole_numbers(cells: list[str], joints: list[int]) -> bool:
    return any(kind_of(cell) is Kind.NUMBER for cell in cells[min(joints) :])
