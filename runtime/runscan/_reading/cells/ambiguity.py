"""Lines that may be one number or two cells, such as "12,492" and "1 250"."""

import re
from collections.abc import Sequence
from itertools import pairwise

from runscan_tables._errors import InputError

from ..messages import quoted
from .delimiters import NONE, SPACE, cells_of, header_of, is_plain_unit, names_above
from .kinds import Kind, kind_of, notation_of, shape_of
from .quantities import seconds_of
from .values import value_of


def one_column_or_more(
    sample: Sequence[str], delimiter: str, decimal: str | None, warnings: list[str]
) -> str:
    """Settle lines such as "12,492" and "1 250", which may be one number or two."""
    header, rows = header_of(sample, delimiter)
    rows = [row for row in rows if kind_of(row) is Kind.NUMBER]
    parts = [row.split(delimiter) for row in rows if delimiter in row]
    if not parts:
        return NONE
    leads = [int(part[0]) for part in parts if part[0].isdecimal()]
    steps = {after - before for before, after in pairwise(leads)}
    all_split = len(parts) >= 0.9 * len(rows)
    counting = all_split and len(leads) > 3 and steps == {1}
    padded = _is_padded(parts)
    if decimal == delimiter or (padded and not counting and not names_above(sample, delimiter)):
        return NONE
    notations = [notation_of(shape_of(row)) for row in rows]
    are_uncertain = 2 * sum(bool(n and n.is_uncertain) for n in notations) > len(rows)
    if are_uncertain and all(len(part) > 2 for part in parts):  # "12,57 ± 0,03"
        return NONE
    thousands = all(notation and "." in notation.marks for notation in notations)
    if decimal == "." and delimiter == "," and not thousands:
        return delimiter
    if names_above(sample, delimiter):
        # A name may hold the delimiter too, as "Bore, outer" and "Bore,mm" do.
        last = cells_of(header or "", delimiter)[-1]
        is_prose = last[:1] == " " or is_plain_unit(last) or delimiter == SPACE
        is_ordered = len(set(leads)) > 2 and (min(steps) >= 0 or delimiter == SPACE)
        if counting or not is_prose or (is_ordered and not padded):
            return delimiter
    elif counting and header is None:
        return delimiter
    elif not counting and (header is not None or not all_split):
        return NONE
    elif not counting and delimiter == "," and _reads_as_one(parts, leads, steps):
        if not thousands:
            warnings.append(
                f"Lines such as {quoted(rows[0])} were read as one number with a decimal comma. "
                "If they are two columns, pass --delimiter ,"
            )
        return NONE
    if decimal is not None:
        return NONE
    mark = "," if delimiter == "," and not any("." in row for row in rows) else "."
    mark = "," if delimiter == SPACE and any("," in row for row in rows) else mark
    raise _one_or_two(delimiter.join(parts[0]), mark, delimiter)


def starts_with_a_count(sample: Sequence[str]) -> bool:
    """Whether the lines run as "1 499,9", "2 500,1", "3 500,0" do."""
    rows = [line.split() for line in sample if kind_of(line) is Kind.NUMBER]
    leads = [int(row[0]) for row in rows if len(row) > 1 and row[0].isdecimal()]
    steps = [after - before for before, after in pairwise(leads)]
    return len(leads) > max(3, 0.9 * len(rows)) and steps.count(1) > 0.8 * len(steps)


def has_spaced_names(sample: Sequence[str]) -> bool:
    """Whether wide gaps part a header into as many names as they part the rows into cells."""
    header, rows = header_of(sample, SPACE)
    if header is None or not rows:
        return False
    return len(re.split(r"  +", header)) == len(re.split(r"  +", rows[len(rows) // 2])) > 1


def are_durations(sample: Sequence[str], rows: int) -> bool:
    """Whether so many lines are like "1 h 5 min". A first part that always rises is a clock's."""
    timed = [line.split() for line in sample if ":" not in line and seconds_of(line.strip())]
    leads = [value_of(words[0]) or 0.0 for words in timed]
    return len(timed) >= rows and any(after <= before for before, after in pairwise(leads))


def comma_follows_a_key(sample: Sequence[str], decimal: str | None) -> bool:
    """Settle lines such as "Lot 7,125" and "3 Mar 2025,125", whose last word looks a number."""
    header, rows = header_of(sample, ",")
    halves = [row.split(",") for row in rows if row.count(",") == 1]
    if decimal == "," or not halves:
        return False
    dated = sum(kind_of(left) is Kind.DATE and "1900" < left[-4:] < "2100" for left, _ in halves)
    if 2 * dated > len(halves):
        return True
    words = [word for row in rows for word in row.split() if "," in word]
    if decimal == ".":
        return not all((n := notation_of(shape_of(word))) and "." in n.marks for word in words)
    stems, _, numbers = zip(*(left.rpartition(" ") for left, _ in halves), strict=True)
    if header or len(set(stems)) > 1 or not all(n.isdecimal() and len(n) < 19 for n in numbers):
        return False
    leads = list(map(int, numbers))
    steps = {after - before for before, after in pairwise(leads)}
    if len(leads) > 3 and steps == {1}:
        return True
    if not steps or _reads_as_one(halves, leads, steps) or _is_padded(halves):
        return False
    raise _one_or_two(rows[0], ",", ",")


def _one_or_two(line: str, mark: str, delimiter: str) -> InputError:
    return InputError(
        f"lines such as {quoted(line)} may be one number or separate columns. "
        f"Pass --decimal {mark} for one number, or --delimiter "
        f"{'space' if delimiter == SPACE else delimiter} for columns."
    )


def _is_padded(parts: list[list[str]]) -> bool:
    """Whether a second part is like "05", as only decimals are."""
    return any(len(part[1]) > 1 and part[1][0] == "0" and part[1][1].isdigit() for part in parts)


def _reads_as_one(parts: list[list[str]], leads: list[int], steps: set[int]) -> bool:
    """Decimals have a fixed length or no final zero, and their whole parts number nothing."""
    if any(len(part) > 2 for part in parts) or (len(set(leads)) > 3 and min(steps) >= 0):
        return False
    tails = [part[1] for part in parts]
    if any("." in tail for tail in tails):
        return len(set(leads)) <= 3
    return len(set(map(len, tails))) == 1 or not any(tail.endswith("0") for tail in tails)
