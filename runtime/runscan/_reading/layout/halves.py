"""Refusing a column that may hold one side of a decimal comma."""

import re
from itertools import islice, pairwise

from runscan_tables._errors import InputError

from ..cells.kinds import Kind, kind_of
from ..messages import quoted
from .data_table import DataTable

_SAMPLE = 200


def refuse_halves(table: DataTable, column: int, decimal: str | None) -> None:
    """Judge a column that was guessed, where no name vouches for the cells beside it."""
    names = table.names
    for left in (column - 1, column):
        if left < 0 or left + 1 == len(names) or names[left + 1]:
            continue
        whole, part = next(table.cells(left)), next(table.cells(left + 1))
        if decimal != "." and are_halves(table, left):
            remedy = "remove the text around it" if decimal else "pass --decimal ,"
            raise InputError(
                f"{table.place(0, column)}: {quoted(f'{whole},{part}')} may be one number with a "
                f"decimal comma. If so, {remedy} and if not, pass --column {column + 1}."
            )


def are_halves(table: DataTable, left: int) -> bool:
    """Whether two columns read as "12" and "492" do, once 12,492 is split at its comma."""
    rows = islice(zip(table.cells(left), table.cells(left + 1), strict=True), _SAMPLE)
    halves = [(a, b) for a, b in rows if a[-1:].isdecimal() and b[:1].isdecimal()]
    if 2 * len(halves) <= min(len(table), _SAMPLE):
        return False
    if any(
        Kind.DATE in map(kind_of, pair) or re.search(r"[.,]\d", "".join(pair)) for pair in halves
    ):
        return False
    # Dates or codes. Where no comma before it parts cells, "38,2-40" may be a range.
    if any(re.search(r"\d[-/:]\d+$", cell) for pair in halves for cell in pair[: left + 1]):
        return False
    wholes = [int(re.split(r"\D", a)[-1][-18:]) for a, _ in halves]
    steps = [after - before for before, after in pairwise(wholes)]
    counts = len(set(wholes)) > min(3, len(wholes) - 1) and (
        min(steps, default=0) >= 0 or max(steps) <= 0
    )
    if counts or (min(wholes) == 1 and steps.count(1) >= len(steps) / 2):
        return False
    tails = [re.split(r"\D", b)[0] for _, b in halves]
    is_padded = any(len(tail) > 1 and tail[0] == "0" for tail in tails)
    tail_steps = [int(after[:18]) - int(before[:18]) for before, after in pairwise(tails)]
    if len(set(tails)) == 1 < len(tails) or tail_steps.count(1) > max(3, 0.8 * len(tail_steps)):
        return False
    if re.search(r"[A-Za-z][-_]?\d+$", halves[0][0]):  # a name such as M1
        return is_padded
    are_alike = len(set(map(len, tails))) == 1 or not any(tail.endswith("0") for tail in tails)
    return is_padded or are_alike or len(set(wholes)) == 1
