"""Which columns state limits, and which of the others hold measurements."""

from collections.abc import Collection, Sequence

from ..rows.data_table import DataTable
from ..syntax.limit_names import LimitName, Term, limit_name, subject_of
from ..syntax.vocabulary import FLAG_NAMES, LOT_NAMES, VERDICT_NAMES, name_words
from .roles import Role, Roles
from .time_columns import date_parts

_MOST_CODES = 12


def limit_columns(table: DataTable, by: Sequence[int]) -> dict[int, LimitName]:
    """ "Target weight" is one only beside "weight", and "Max" only if no group has two."""
    named = {at: name for at, text in enumerate(table.names) if (name := limit_name(text))}
    subjects = [subject_of(text) for text in table.names] if named else []
    return {
        at: name
        for at, name in named.items()
        if not name.subject or any(is_of(name, own) for o, own in enumerate(subjects) if o != at)
        if not (name.is_weak or name.term is Term.WHOLE) or _is_fixed(table, at, by)
    }


def is_of(name: LimitName, column: frozenset[str]) -> bool:
    """Whether "bore USL" names the column "bore", or "bore actual"."""
    rest = column - {"actual", "measured", "meas", "ist", "istwert", "result", "mm"}
    return name.subject - {"mm"} in (column, rest)


def _is_fixed(table: DataTable, at: int, by: Sequence[int]) -> bool:
    rows = {row for row in zip(*map(table.cells, (at, *by)), strict=True) if row[0]}
    return len(rows) == len({row[1:] for row in rows})


def measurement_columns(
    roles: Roles, by: Sequence[int], taken: Collection[int | None]
) -> list[int]:
    """Every column of measurements: no counter, date, limit or flag."""
    table = roles.table
    others = {*taken, *by, *limit_columns(table, by), *date_parts(roles, roles.free()).columns}
    return [
        at
        for at in range(len(table.names))
        if at not in others and roles.of(at) is Role.MEASURED and not _is_a_flag(roles, at)
    ]


def _is_a_flag(roles: Roles, at: int) -> bool:
    cells, own = set(roles.sample(at)), set(name_words(roles.table.names[at]))
    is_coded = len(cells) <= _MOST_CODES and all(cell.lstrip("-").isdecimal() for cell in cells)
    is_named = bool(own & FLAG_NAMES) or (bool(own) and own <= VERDICT_NAMES | LOT_NAMES)
    return cells <= {"0", "1"} or (is_coded and is_named)
