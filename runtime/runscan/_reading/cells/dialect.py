"""Which character parts the cells of a text file."""

import csv
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from runscan_tables._errors import InputError

from ..messages import quoted
from .aligned import has_number, word_spans
from .kinds import Kind, is_unit, kind_of, notation_of, shape_of

SPACE = " "
NONE = ""  # a single column
_ENOUGH = 4000  # characters of a line
_CANDIDATES = "\t;|,"  # on a tie the earlier wins: a comma has other uses


def cells_of(line: str, delimiter: str) -> list[str]:
    if delimiter == SPACE:
        return line.split()
    if '"' in line:
        try:
            return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            pass
    return line.split(delimiter)


def unquoted(line: str) -> str:
    cell = line.strip()
    is_quoted = len(cell) > 1 and cell[0] == cell[-1] == '"' and '"' not in cell[1:-1]
    return cell[1:-1] if is_quoted else cell


def find_delimiter(sample: Sequence[str], decimal: str | None, warnings: list[str]) -> str:
    """The delimiter under which most of the sample's digits are numbers and dates."""
    shapes = Counter(
        shape for shape in (shape_of(line[:_ENOUGH]) for line in sample) if "9" in shape
    )
    scores = {mark: _score(shapes, mark) for mark in _CANDIDATES}
    best = max(scores, key=lambda mark: scores[mark][1])
    split = scores[best][0]
    whole = sum(n for shape, n in shapes.items() if kind_of(unquoted(shape)) is Kind.NUMBER)
    if best != "," and split and 2 * split >= whole and 4 * split >= shapes.total():
        return best
    if best == "," and split and 2 * split >= whole:
        inside = sum(n for s, n in shapes.items() if "," in s and kind_of(s) is Kind.NUMBER)
        if inside >= 0.6 * split:
            return _one_column_or_more(sample, ",", decimal, warnings)
        if _names_above(sample, ","):
            return ","
    spaced, with_commas = _spaced_rows(shapes)
    if whole and whole >= max(spaced, split):
        if any("9 9" in shape and kind_of(shape) is Kind.NUMBER for shape in shapes):
            return _one_column_or_more(sample, SPACE, decimal, warnings)
        return NONE
    if split and 2 * split >= spaced and (best != "," or with_commas < 0.6 * split):
        return best
    if spaced:
        return SPACE
    return next((mark for mark in _CANDIDATES if sample and mark in sample[-1]), NONE)


def _score(shapes: Counter[str], delimiter: str) -> tuple[int, int]:
    """How many lines split into cells with a number among them, and the digits so explained."""
    rows = digits = 0
    for shape, count in shapes.items():
        cells = cells_of(shape, delimiter) if delimiter in shape else []
        kinds = [kind_of(cell) for cell in cells]
        if len(cells) > 1 and Kind.NUMBER in kinds:
            rows += count
            for cell, kind in zip(cells, kinds, strict=True):
                digits += count * cell.count("9") * (kind in (Kind.NUMBER, Kind.DATE))
    return rows, digits


def _spaced_rows(shapes: Counter[str]) -> tuple[int, int]:
    """How many lines read as space-separated rows, and how many of those have decimal commas."""
    rows = with_commas = 0
    for shape, count in shapes.items():
        if shape.startswith("#") or ": " in shape or "=" in shape:
            continue
        spans = word_spans(shape)
        if len(spans) > 1 and has_number(shape, spans):
            rows += count
            words = [shape[start:stop] for start, stop in spans if "," in shape[start:stop]]
            with_commas += count * any(kind_of(word) is Kind.NUMBER for word in words)
    return rows, with_commas


def _header_of(sample: Sequence[str], delimiter: str) -> tuple[str | None, list[str]]:
    """The last line of words above the rows of numbers, and those rows."""
    header, rows = None, []
    for at, line in enumerate(sample):
        kinds = [kind_of(cell) for cell in cells_of(line, delimiter)]
        if Kind.NUMBER in kinds and not line.startswith("#"):
            rows.append(line.strip())
        elif Kind.TEXT in kinds and len(rows) <= (len(sample) - at) // 4:
            if rows and all(kind_of(row) is Kind.NUMBER for row in rows):
                continue
            names = [name.strip(" ()[]") for name in cells_of(line, delimiter)]
            if header is None or not all(not name or is_unit(name) for name in names):
                header, rows = line.strip().removeprefix("# "), []
    return header, rows


def _names_above(sample: Sequence[str], delimiter: str) -> bool:
    """Whether a header has a name for each of the cells that the delimiter would make."""
    header, rows = _header_of(sample, delimiter)
    if header is None or not rows:
        return False
    names, row = cells_of(header, delimiter), rows[len(rows) // 2]
    if len(names) < 2 or len(names) != len(cells_of(row, delimiter)):
        return False
    # "Diameter, mm" is one name.
    last = names[-1].strip()
    is_note = last[:1] in ("(", "[") or (_is_plain_unit(last) and " " in header)
    if is_note and ", " not in row:
        return False
    return not (delimiter == "," and ", " in header and ", " not in row and " " in row)


def _is_plain_unit(word: str) -> bool:
    """Whether a word is a unit, and not just as likely the name of a column."""
    return len(word) > 1 and is_unit(word) and not word.lower().startswith(("count", "unit"))


def _one_column_or_more(
    sample: Sequence[str], delimiter: str, decimal: str | None, warnings: list[str]
) -> str:
    """Settle lines such as "12,492" and "1 250", which may be one number or two."""
    header, rows = _header_of(sample, delimiter)
    rows = [row for row in rows if kind_of(row) is Kind.NUMBER]
    parts = [row.split(delimiter) for row in rows if delimiter in row]
    if not parts:
        return NONE
    leads = [int(part[0]) for part in parts if part[0].isdecimal()]
    steps = {after - before for before, after in pairwise(leads)}
    all_split = len(parts) >= 0.9 * len(rows)
    counting = all_split and len(leads) > 3 and steps == {1}
    padded = any(len(part[1]) > 1 and part[1][0] == "0" and part[1][1].isdigit() for part in parts)
    if decimal == delimiter or (padded and not counting and not _names_above(sample, delimiter)):
        return NONE
    notations = [notation_of(shape_of(row)) for row in rows]
    thousands = all(notation and "." in notation.marks for notation in notations)
    if decimal == "." and delimiter == "," and not thousands:
        return delimiter
    if _names_above(sample, delimiter):
        # A name may hold the delimiter too, as "Bore, outer" and "Bore,mm" do.
        last = cells_of(header or "", delimiter)[-1]
        is_prose = last[:1] == " " or _is_plain_unit(last) or delimiter == SPACE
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
    raise InputError(
        f"lines such as {quoted(delimiter.join(parts[0]))} may be one number or separate columns. "
        f"Pass --decimal {mark} for one number, or --delimiter "
        f"{'space' if delimiter == SPACE else delimiter} for columns."
    )


def _reads_as_one(parts: list[list[str]], leads: list[int], steps: set[int]) -> bool:
    """Decimals have a fixed length or no final zero, and their whole parts number nothing."""
    if any(len(part) > 2 for part in parts) or (len(set(leads)) > 3 and min(steps) >= 0):
        return False
    tails = [part[1] for part in parts]
    if any("." in tail for tail in tails):
        return len(set(leads)) <= 3
    return len(set(map(len, tails))) == 1 or not any(tail.endswith("0") for tail in tails)
