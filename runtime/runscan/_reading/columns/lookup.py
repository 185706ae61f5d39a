"""Finding the column that the user names."""

import operator
from collections.abc import Sequence

from runscan_tables._errors import ArgumentError, InputError

from ..notices import listing, quoted
from ..rows.table import DataTable
from ..split.dialect import Style
from ..syntax.tokens import plain
from ..syntax.vocabulary import folded, near_match, without_unit


class NoColumnError(InputError):
    """The table has no column of the name or position that was asked for."""


def described(table: DataTable, columns: Sequence[int]) -> str:
    return listing([f"{at + 1} {quoted(table.names[at] or _first(table, at))}" for at in columns])


def named_columns(table: DataTable, name: str) -> list[int]:
    """The columns of that name, under the strictest comparison that finds any."""
    key = folded(name)
    return [at for at, own in enumerate(table.names) if own and own == name] or [
        at for at, own in enumerate(table.names) if own and folded(own) == key
    ]


def find_column(table: DataTable, wanted: str | int, flag: str) -> int:
    width = len(table.names)
    if isinstance(wanted, str):
        key = folded(wanted)
        found = named_columns(table, wanted)
        if not found and key.isdecimal() and len(key) < 9:
            return find_column(table, int(key), flag)
        found = found or _loosely_named(table, key)
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(
                f"{flag} {quoted(wanted)} fits several columns: {described(table, found)}. "
                f"Give the position, as in {flag} {found[0] + 1}."
            )
        fault = f"there is no column {quoted(wanted)}.{near_match(wanted, table.names)}"
    else:
        if isinstance(wanted, bool) or not hasattr(wanted, "__index__"):
            raise ArgumentError(f"{flag} takes a name or a position; got {quoted(repr(wanted))}.")
        if 0 < (position := operator.index(wanted)) <= width:
            return position - 1
        if position == width + 1 and _has_sign_apart(table, width - 1):
            return width - 1
        fault = f"there is no column {position}."
    choice = "a name or a position from 1" if any(table.names) else "a position (no header found)"
    hint = " If the file has more, name its --delimiter." if width == 1 else ""
    raise NoColumnError(f"{fault} {flag} takes {choice}: {described(table, range(width))}.{hint}")


def _has_sign_apart(table: DataTable, column: int) -> bool:
    """Whoever counts the words of "N + 12.5" finds the number third."""
    is_spaced = table.dialect.style in (Style.ALIGNED, Style.ONE_COLUMN)
    return is_spaced and plain(next(table.cells(column))).startswith(("+ ", "- "))


def _loosely_named(table: DataTable, key: str) -> list[int]:
    columns = range(len(table.names) if key else 0)
    return (
        [at for at in columns if folded(without_unit(table.names[at])) == key]
        or [at for at in columns if folded(table.name(at)) == key]
        or [
            at
            for at in columns
            for row in table.other_names
            if at < len(row) and key in map(folded, (row[at], f"{row[at]} {table.names[at]}"))
        ]
    )


def _first(table: DataTable, column: int) -> str:
    """Stands for the name of a column that has none."""
    return next((f"{cell}, …" for cell in table.cells(column) if cell), "")
