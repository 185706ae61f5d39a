"""The ways to part a line's cells, and the header that each would find."""

import csv
import re
from collections.abc import Sequence

from .kinds import Kind, is_unit, kind_of

SPACE = " "
NONE = ""  # a single column
PAIRS = "pairs"  # each value follows its name, as in "DZ = 17,9657"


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


def with_firm_thousands(line: str) -> str:
    """A no-break space before three digits marks thousands, so it must not part cells."""
    if line.isascii():
        return line
    return re.sub(r"(?<=\d)[\xa0\u202f\u2009](?=\d{3}(?!\d))", "'", line)


def header_of(sample: Sequence[str], delimiter: str) -> tuple[str | None, list[str]]:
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


def names_above(sample: Sequence[str], delimiter: str) -> bool:
    """Whether a header has a name for each of the cells that the delimiter would make."""
    header, rows = header_of(sample, delimiter)
    if header is None or not rows:
        return False
    names, row = cells_of(header, delimiter), rows[len(rows) // 2]
    if len(names) < 2 or len(names) != len(cells_of(row, delimiter)):
        return False
    # "Diameter, mm" is one name.
    last = names[-1].strip()
    is_note = last[:1] in ("(", "[") or (is_plain_unit(last) and " " in header)
    if is_note and ", " not in row:
        return False
    return not (delimiter == "," and ", " in header and ", " not in row and " " in row)


def is_plain_unit(word: str) -> bool:
    """Whether a word is a unit, and not just as likely the name of a column."""
    return len(word) > 1 and is_unit(word) and not word.lower().startswith(("count", "unit"))
