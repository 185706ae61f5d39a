"""Accounting for the words next to a number, where lines were split at spaces."""

import re
from itertools import accumulate, islice

from runscan_tables._errors import InputError

from ..notices import quoted
from ..rows.data_table import DataTable
from ..split.dialect import Style
from ..syntax.tokens import plain
from .roles import Role, Roles

_SAMPLE = 200
_REACH = 4  # cells to either side
_NUMBER = r"[-+]?[.,]?\d[\d.,]*"
# Units in which one quantity is told from the largest down, as in "5 ft 11 in".
_LADDERS = (
    ("yd", "ft|feet|foot|['′]", 'in|inch|inches|["″]'),
    ("[°º]|deg", "['′]", "[\"″]|''"),
    ("st", "lbs?", "oz"),
    ("d|days?", "h|hrs?|hours?|std", "m|mins?|minutes?", "s|se[ck]s?|seconds?"),
    ("km", "m", "cm"),
    ("kg", "g"),
)
_COMPOUND = "|".join(
    rf"[-+]?(?:\d+ ?(?i:{'|'.join(ladder[:step])})\.? )+{_NUMBER} ?(?i:{ladder[step]})\.?"
    for ladder in _LADDERS
    for step in range(1, len(ladder))
)
_FRACTION = r'\d\d?/(?:2|4|8|16|32|64)"?|[¼½¾⅛⅜⅝⅞]'
_POWER = r"[eE] ?[-+]\d+|[x×*·] ?10[-+eE]+\d+|(?:[x×*·] ?)?10(?:\^|\*\*|[⁻⁰¹²³⁴-⁹])\S*"
# One row of these makes a value, whatever the header says.
_SURE = rf"{_COMPOUND}|{_NUMBER} (?:{_FRACTION}|{_POWER})"
# These may as well be columns, unless most rows have them and no header names them.
_LIKELY = (
    rf"{_NUMBER}(?: ?[^\W\d]+)? (?:[x×*·/÷~:] ?|(?:E|-|of|to|out of) ){_NUMBER}[^\s\d]*"
    r"|[-+]?\d+ \d/\d"
)
_ANNOTATION = r"(?:[@(\[/]|at )\D*\d|\+[\d.,]+[ /]+-\d"  # a condition, a spread or a tolerance


def refuse_part_of_a_value(roles: Roles, column: int) -> None:
    """Refuse a number that may make one value with its neighbours."""
    table = roles.table
    if table.dialect.style not in (Style.ALIGNED, Style.PAIRS):
        return
    keys = _keys(roles, column)
    first = max([0, column - _REACH, *(key + 1 for key in keys if key < column)])
    stop = min([column + _REACH + 1, *(key for key in keys if key > column)])
    rows, own = _rows(table, first, stop), column - first
    found = _phrases(_SURE, rows, own)
    if not found and not all(table.names):
        likely = _phrases(_LIKELY, rows, own)
        found = likely if 2 * len(likely) > len(rows) else {}
    if found:
        row = min(found)
        raise InputError(
            f"{table.place(row, column)}: {quoted(found[row])} may be one number. If so, write it "
            f"as a decimal number; to chart {quoted(rows[row][own])} alone, pass "
            f"--column {column + 1}."
        )


def unread_figures(roles: Roles, column: int) -> list[str]:
    """Warn of figures that annotate a number, or that share one name with it."""
    table = roles.table
    if table.dialect.style is not Style.ALIGNED or not table.dialect.is_guessed or all(table.names):
        return []
    keys = _keys(roles, column)
    first = max(0, column - 1)
    row = _rows(table, first, column + _REACH + 1)[0]
    unnamed = [cell for at, cell in enumerate(row, first) if at != column and not table.names[at]]
    is_annotated = re.match(_ANNOTATION, " ".join(row[column - first + 1 :]))
    may_share_a_name = table.lines[0] > 1 and not keys and any(c[:1].isdigit() for c in unnamed)
    if not is_annotated and not may_share_a_name:
        return []
    return [
        f"From lines such as {quoted(' '.join(row).strip())}, only {quoted(row[column - first])} "
        f"was read. If that is the whole value, --column {column + 1} says so."
    ]


def _keys(roles: Roles, measured: int) -> list[int]:
    """The columns that count or date the rows. Only the first may have a unit."""
    keys = [at for at in roles.free(measured) if roles.of(at) in (Role.TIME, Role.COUNTER)]
    return keys[:1] + [at for at in keys[1:] if roles.sample(at)[0][-1].isdigit()]


def _rows(table: DataTable, start: int, stop: int) -> list[tuple[str, ...]]:
    columns = [table.cells(at) for at in range(start, min(stop, len(table.names)))]
    rows = islice(zip(*columns, strict=True), _SAMPLE)
    return [tuple(plain(cell[:60]) for cell in cells) for cells in rows]


def _phrases(pattern: str, rows: list[tuple[str, ...]], own: int) -> dict[int, str]:
    """By row, the words that match and that join the cell `own` to another."""
    phrase, found = re.compile(rf"(?:{pattern})(?!\S)"), {}
    for row, cells in enumerate(rows):
        text = " ".join(cells)
        starts = [0, *accumulate(len(cell) + 1 for cell in cells)]
        for start in starts[: own + 1]:
            match = phrase.match(text, start)
            if match and match.end() > starts[own] and match[0] != cells[own]:
                found[row] = match[0]
                break
    return found
