"""Which columns play which part: those that the user names, and the best guess at the rest."""

from typing import NamedTuple

from runscan_tables._errors import ArgumentError

from ..._base.arguments import whole
from ..layout.columns import find_column, named_columns
from ..layout.data_table import DataTable
from ..layout.numeric_roles import Role
from ..layout.roles import Roles
from ..messages import quoted
from ..options import Column, Options, Spelling, listed
from .grouping import Subgroups


class Choice(NamedTuple):
    measured: list[int]
    per: int | None
    by: list[int]
    subgroups: Subgroups
    label: list[int]  # none, one, or the parts of a date
    clock: list[int]  # likewise, for what should show the order of time
    is_dated: bool  # whether the clock surely holds dates or times


def choose(table: DataTable, options: Options, spelling: Spelling, warnings: list[str]) -> Choice:
    by = _distinct(table, listed(options.get("by")), "--by")
    subgroups = _subgroups(table, options.get("subgroup"))
    per, label = options.get("per"), options.get("label")
    per_at = None if per is None else find_column(table, per, "--per")
    label_at = subgroups.column if label is None else find_column(table, label, "--label")
    roles = Roles(table, spelling)
    measured = _distinct(table, listed(options.get("mean_of")), "--mean-of")
    measured += dict.fromkeys(
        find_column(table, name, "--column") for name in listed(options.get("column"))
    )
    if not measured:
        measured = [roles.measured({*by, subgroups.column, label_at, per_at})]
        warnings += roles.doubts(measured[0])
    elif table.is_split_unsure and not all(table.names):
        # A position picks one word of the line. A name may stand for several.
        for name in listed(options.get("column")):
            for at in named_columns(table, str(name)):
                roles.refuse_part_of_a_value(at)
    if per_at in measured:
        raise ArgumentError(
            f"--per would divide {quoted(table.name(per_at))} by itself. Name the count with "
            "--column and its denominator with --per."
        )
    taken = {*measured, *by, per_at}
    guess = roles.label(taken)
    is_dated = len(guess) > 1 or any(roles.of(at) is Role.TIME for at in guess)
    clock = guess if is_dated else roles.sequence(taken)
    labels = guess if label_at is None else [label_at]
    return Choice(measured, per_at, by, subgroups, labels, clock, is_dated)


def _distinct(table: DataTable, names: list[Column], flag: str) -> list[int]:
    columns = [find_column(table, name, flag) for name in names]
    if len(set(columns)) < len(columns):
        raise ArgumentError(f"{flag} names a column twice. Name each once.")
    return columns


def _subgroups(table: DataTable, given: Column | None) -> Subgroups:
    if given is None:
        return Subgroups()
    if isinstance(given, str):
        digits = given.strip().removeprefix("-")
        if not (digits.isdecimal() and len(digits) < 20) or named_columns(table, given):
            return Subgroups(column=find_column(table, given, "--subgroup"))
        given = int(given)
    return Subgroups(size=whole("--subgroup", given, 1))
