"""Whether "12,492" and "1 250" are one number or two cells.

The evidence is the same wherever the question arises: a first part that counts the rows is a
cell of its own, and a second part such as "05" is decimals.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from runscan_tables._errors import InputError

from ..notices import Code, Notice, quoted
from ..syntax.tokens import Kind, has_number, kind_of, token_of
from .lines import NONE, SPACE, Row, Sample, Trial, cells_of, is_plain_unit

_MOST_DIGITS = 18


class _Halves:
    """Lines, or pairs of cells, parted at the sign in doubt."""

    def __init__(self, parts: Sequence[Sequence[str]]) -> None:
        self.parts = parts
        self.tails = [part[1] for part in parts]
        self.leads = [int(lead[-_MOST_DIGITS:]) for lead, *_ in parts if lead.isdecimal()]
        self.steps = [after - before for before, after in pairwise(self.leads)]
        self.counts = len(self.leads) > 3 and set(self.steps) == {1}
        self.is_padded = any(tail[:1] == "0" and tail[1:2].isdigit() for tail in self.tails)

    def have_decimal_tails(self) -> bool:
        """Decimals have a fixed length, or no final zero."""
        return len(set(map(len, self.tails))) == 1 or not any(t.endswith("0") for t in self.tails)

    def read_as_one(self) -> bool:
        is_varied = len(set(self.leads)) > 3
        if any(len(part) > 2 for part in self.parts) or (is_varied and min(self.steps) >= 0):
            return False
        return not is_varied if "." in "".join(self.tails) else self.have_decimal_tails()


def one_number_or_two(sample: Sample, delimiter: str, notices: list[Notice]) -> str:
    """Settle whole lines such as "12,492" and "1 250": the delimiter, or NONE."""
    trial = sample.under(delimiter)
    rows = [row for row in trial.rows if kind_of(row) is Kind.NUMBER]
    parts = [row.split(delimiter) for row in rows if delimiter in row]
    if not parts or sample.decimal == delimiter or _have_uncertainties(rows, parts):
        return NONE
    halves = _Halves(parts)
    are_all_split = len(parts) >= 0.9 * len(rows)
    halves.counts &= are_all_split
    if halves.is_padded and not halves.counts and not trial.is_named:
        return NONE
    is_two = (sample.decimal, delimiter) == (".", ",") and not _may_be_thousands(rows)
    if is_two or _heading_allows_two(trial, halves, delimiter):
        return delimiter
    if not trial.is_named and not halves.counts:
        is_one = trial.heading is not None or not are_all_split
        if is_one or _are_bare_decimals(rows, halves, delimiter, notices):
            return NONE
    if sample.decimal is not None:
        return NONE
    raise _lines_in_doubt(delimiter.join(parts[0]), "".join(rows), delimiter)


def _lines_in_doubt(example: str, numbers: str, delimiter: str) -> InputError:
    has_decimal_comma = "." not in numbers if delimiter == "," else "," in numbers
    remedy = f"--delimiter {'space' if delimiter == SPACE else delimiter}"
    return one_or_two(f"lines such as {quoted(example)}", "," if has_decimal_comma else ".", remedy)


def _have_uncertainties(rows: list[str], parts: list[list[str]]) -> bool:
    """As "12,57 ± 0,03" has."""
    count = sum(bool((n := token_of(row).notation) and n.is_uncertain) for row in rows)
    return 2 * count > len(rows) and all(len(part) > 2 for part in parts)


def _may_be_thousands(numbers: Iterable[str]) -> bool:
    return all((n := token_of(number).notation) and "." in n.marks for number in numbers)


def _heading_allows_two(trial: Trial, halves: _Halves, delimiter: str) -> bool:
    if not trial.is_named:
        return halves.counts and trial.heading is None
    # A name may hold the delimiter too, as "Bore, outer" and "Bore,mm" do.
    last = cells_of(trial.heading or "", delimiter)[-1]
    is_prose = last[:1] == " " or is_plain_unit(last) or delimiter == SPACE
    is_ordered = len(set(halves.leads)) > 2 and (min(halves.steps) >= 0 or delimiter == SPACE)
    return halves.counts or not is_prose or (is_ordered and not halves.is_padded)


def _are_bare_decimals(
    rows: list[str], halves: _Halves, delimiter: str, notices: list[Notice]
) -> bool:
    if delimiter != "," or not halves.read_as_one():
        return False
    if not _may_be_thousands(rows):
        text = (
            f"Lines such as {quoted(rows[0])} were read as one number with a decimal comma. "
            "If they are two columns, pass --delimiter ,"
        )
        notices.append(Notice(Code.DELIMITER, text))
    return True


def starts_with_a_count(sample: Sample) -> bool:
    """Whether the lines run as "1 499,9", "2 500,1", "3 500,0" do."""
    rows = [line.split() for line in sample.lines if kind_of(line) is Kind.NUMBER]
    found = _Halves([row for row in rows if len(row) > 1])
    is_steady = found.steps.count(1) > 0.8 * len(found.steps)
    return len(found.leads) > max(3, 0.9 * len(rows)) and is_steady


def comma_follows_a_key(sample: Sample) -> bool:
    """Settle lines such as "Lot 7,125" and "3 Mar 2025,125", whose last word looks a number."""
    heading, rows, _ = sample.under(",")
    parts = [row.split(",") for row in rows if row.count(",") == 1]
    if sample.decimal == "," or not parts:
        return False
    if 2 * sum(_ends_in_a_year(left) for left, _ in parts) > len(parts):
        return True
    if sample.decimal == ".":
        return not _may_be_thousands(word for word in " ".join(rows).split() if "," in word)
    stems, _, numbers = zip(*(left.rpartition(" ") for left, _ in parts), strict=True)
    halves = _Halves([(number, tail) for number, (_, tail) in zip(numbers, parts, strict=True)])
    if heading or len(set(stems)) > 1 or len(halves.leads) < len(parts):
        return False
    if halves.counts or not halves.steps or halves.read_as_one() or halves.is_padded:
        return halves.counts
    raise one_or_two(f"lines such as {quoted(rows[0])}", ",", "--delimiter ,")


def _ends_in_a_year(cell: str) -> bool:
    return kind_of(cell) is Kind.DATE and "1900" < cell[-4:] < "2100"


def one_or_two(subject: str, mark: str, remedy: str) -> InputError:
    """The refusal where no evidence settles it. The `remedy` makes columns of the subject."""
    return InputError(
        f"{subject} may be one number or separate columns. "
        f"Pass --decimal {mark} for one number, or {remedy} for columns."
    )


def are_halves(rows: Sequence[tuple[str, str]], is_first: bool) -> bool:
    """Whether two columns read as "12" and "492" do, once 12,492 is split at its comma."""
    pairs = [(a, b) for a, b in rows if a[-1:].isdecimal() and b[:1].isdecimal()]
    if 2 * len(pairs) <= len(rows) or any(_is_complete(pair, is_first) for pair in pairs):
        return False
    digits = [(re.split(r"\D", a)[-1], re.split(r"\D", b)[0]) for a, b in pairs]
    halves = _Halves(digits)
    if _number_the_rows(halves):
        return False
    if re.search(r"[A-Za-z][-_]?\d+$", pairs[0][0]):  # a name such as M1
        return halves.is_padded
    return halves.is_padded or halves.have_decimal_tails() or len(set(halves.leads)) == 1


def _is_complete(pair: tuple[str, str], is_first: bool) -> bool:
    """A date, a decimal or a code. Where no comma before it parts cells, "38,2-40" is a range."""
    if Kind.DATE in map(kind_of, pair) or re.search(r"[.,]\d", "".join(pair)):
        return True
    return any(re.search(r"\d[-/:]\d+$", cell) for cell in pair[: 1 if is_first else 2])


def _number_the_rows(halves: _Halves) -> bool:
    """Whether either half runs as a counter does, or the second is one code throughout."""
    leads, steps, tails = halves.leads, halves.steps, halves.tails
    is_one_way = min(steps, default=0) >= 0 or max(steps) <= 0
    if is_one_way and len(set(leads)) > min(3, len(leads) - 1):
        return True
    if min(leads) == 1 and steps.count(1) >= len(steps) / 2:
        return True
    others = _Halves([part[::-1] for part in halves.parts]).steps
    return len(set(tails)) == 1 < len(tails) or others.count(1) > max(3, 0.8 * len(others))


class Joints(NamedTuple):
    """Where a row has commas inside its numbers as well as between its cells."""

    line: int
    places: list[int]  # of the cells that hold whole parts, from the right


def first_joints(rows: Iterable[Row]) -> Joints:
    found = (Joints(line, _joints(cells)) for line, cells in rows)
    return next((joints for joints in found if joints.places), Joints(0, []))


def rejoined(rows: Iterable[Row], first: Joints) -> Iterator[Row]:
    """Join the halves of each number, from the right.

    That is safe only while the rows split alike: in "7,12" among "6,12,5", 12 has no decimals.
    """
    for line, cells in rows:
        joints = _joints(cells)
        is_unlike = first.places and line > first.line and joints != first.places
        if is_unlike and has_number(cells[min(first.places) :]):
            raise InputError(
                f"line {line} splits at its commas otherwise than line {first.line}, so its "
                f"decimal commas cannot be told from the others: {quoted(','.join(cells))}. "
                "Export the file with semicolons."
            )
        for at in joints:
            cells[at : at + 2] = [",".join(cells[at : at + 2])]
        yield line, cells


def _joints(cells: list[str]) -> list[int]:
    found, at = [], len(cells) - 2
    while at >= 0:
        whole, part = cells[at : at + 2]
        fits = re.fullmatch(r"\s*[<>]?[-+−]? *\d+", whole) and part[:1].isdecimal()
        if fits and "." not in part and kind_of(f"{whole},{part}") is Kind.NUMBER:
            found.append(at)
            at -= 1
        at -= 1
    return found
