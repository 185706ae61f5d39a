"""Which columns play which part: those that the user names, and the best guess at the rest."""

import operator
import re
from collections.abc import Collection, Sequence
from itertools import islice
from typing import NamedTuple

from runscan_tables._errors import ArgumentError, InputError

from ..._base.arguments import rising_range, whole
from ..notices import Code, Notice, as_argument, clipped, listing, quoted
from ..options import Column, NewData, Options, listed
from ..rows.data_table import DataTable
from ..split.dialect import Style
from ..split.split_decimals import are_halves
from ..syntax.quantities import are_unordered_times
from ..syntax.tokens import Kind, has_number, kind_of, plain
from ..syntax.vocabulary import BOUND_NAMES, folded, name_words, near_match, without_unit
from .measurements import limit_columns, measurement_columns
from .roles import Role, Roles, is_named_as_key, is_one_bound
from .split_values import refuse_part_of_a_value, unread_figures
from .time_columns import Key, date_parts, guess_label, guess_sequence

_HALVES_SAMPLE = 200
_LARGEST_BOX = 12  # rows


class Subgroups(NamedTuple):
    """Consecutive rows that agree in a column, or else a fixed number of rows."""

    column: int | None = None
    size: int = 1


class Choice(NamedTuple):
    measured: list[int]
    per: int | None
    by: list[int]
    subgroups: Subgroups
    label: Key
    clock: Key  # what should show the order of time
    is_dated: bool  # whether the clock surely holds dates or times


def choose(roles: Roles, options: Options, new: NewData | None, notices: list[Notice]) -> Choice:
    table = roles.table
    by = _distinct(table, listed(options.get("by")), "--by")
    subgroups = _subgroups(table, options.get("subgroup"))
    per, label = options.get("per"), options.get("label")
    per_at = None if per is None else find_column(table, per, "--per")
    label_at = subgroups.column if label is None else find_column(table, label, "--label")
    # A few rows do not show that a column counts them, but the baseline's did.
    if label is None and new and new.label in table.names:
        label_at = table.names.index(new.label)
    if options.get("all_columns"):
        measured = _all_measured(roles, by, {subgroups.column, label_at, per_at}, notices)
    elif not (measured := _named(roles, options)):
        measured = [_only_measured(roles, by, {*by, subgroups.column, label_at, per_at})]
        notices += _passed_over(roles, measured[0])
    if new is None:  # a baseline has kept the names
        notices += _names_or_positions(roles, options, measured)
    if per_at in measured:
        raise ArgumentError(
            f"--per would divide {quoted(table.name(per_at))} by itself. Name the count with "
            "--column and its denominator with --per."
        )
    free = roles.free(*measured, *by, per_at)
    guess = guess_label(roles, free)
    is_dated = len(guess.columns) > 1 or Role.TIME in map(roles.of, guess.columns)
    clock = guess if is_dated else guess_sequence(roles, free)
    labels = guess if label_at is None else Key([label_at])
    return Choice(measured, per_at, by, subgroups, labels, clock, is_dated)


def _named(roles: Roles, options: Options) -> list[int]:
    table, names = roles.table, _unfolded(roles.table, listed(options.get("column")), "--column")
    averaged = _unfolded(table, listed(options.get("mean_of")), "--mean-of")
    measured = _distinct(table, averaged, "--mean-of")
    measured += dict.fromkeys(find_column(table, name, "--column") for name in names)
    if table.dialect.is_guessed and not all(table.names):
        # A position picks one word of the line. A name may stand for several.
        for name in listed(options.get("column")):
            for at in _named_columns(table, str(name)):
                refuse_part_of_a_value(roles, at)
    return measured


def _unfolded(table: DataTable, names: list[Column], flag: str) -> list[Column]:
    """With its positions in place of each "3-22" or "3-" that is no column's name."""
    found: list[Column] = []
    for name in names:
        ends = rising_range(name, len(table.names)) if isinstance(name, str) else None
        key = folded(str(name))
        if not ends or key.isdecimal() or _named_columns(table, key) or _loosely_named(table, key):
            found.append(name)
        else:
            found += range(ends[0], find_column(table, ends[1], flag) + 2)
    return found


def _all_measured(
    roles: Roles, by: list[int], taken: Collection[int | None], notices: list[Notice]
) -> list[int]:
    table = roles.table
    if not (found := measurement_columns(roles, by, taken)):
        raise _no_single_column(roles, found)
    for at in found:
        refuse_part_of_a_value(roles, at)
        _refuse_half_a_number(table, at, roles.spelling.decimal)
    known = {*found, *by, *taken, *limit_columns(table, by)}
    doubtful = [
        at
        for at, name in enumerate(table.names)
        if at not in known and not is_named_as_key(name)
        if roles.of(at) in (Role.CONSTANT, Role.MEASURED)
    ]
    if doubtful:
        text = (
            f"--all-columns passed over {_described(table, doubtful)}, as constant or a code. "
            "To chart such a column, name it with --column."
        )
        notices.append(Notice(Code.COLUMN_CHOICE, text, topic=text))
    return found


def _only_measured(roles: Roles, by: list[int], taken: Collection[int | None]) -> int:
    """The one column of measurements among those not yet taken."""
    table = roles.table
    free = [at for at in range(len(table.names)) if at not in taken]
    if len(table.names) == 1 and free:
        return 0
    dated = date_parts(roles, roles.free()).columns
    found = [at for at in free if at not in dated and roles.of(at) is Role.MEASURED]
    found = [at for at in found if at == found[0] or not _is_in_a_box(roles, at, found[0])]
    limits = limit_columns(table, by) if len(found) > 1 else {}
    found = [at for at in found if at not in limits] or found
    found = found or _plain(roles, free) or _unusual(roles, free)
    for at in found[:2]:
        refuse_part_of_a_value(roles, at)
    if len(found) != 1:
        raise _no_single_column(roles, found)
    _refuse_half_a_number(table, found[0], roles.spelling.decimal)
    return found[0]


def _is_in_a_box(roles: Roles, at: int, measured: int) -> bool:
    """Whether a few numbers stand to the right of the table, after their captions or a gap."""
    most = min(_LARGEST_BOX, len(roles.sample(measured)) // 2)
    if at < measured + 2 or not 0 < len(roles.sample(at)) <= most:
        return False
    before = roles.sample(at - 1)
    if len(before) > most or roles.table.dialect.style is Style.ALIGNED:  # there, a remark
        return False
    is_captioned = bool(before) and not has_number(before)
    return (
        is_captioned
        or not (before or roles.table.names[at - 1])
        or _is_in_a_box(roles, at - 1, measured)
    )


def _plain(roles: Roles, free: list[int]) -> list[int]:
    """A constant or perfectly even series is still one, if nothing else can be meant."""
    table = roles.table
    filled = [at for at in free if table.names[at] or any(table.cells(at))]
    plain = [
        at
        for at in filled
        if roles.of(at) in (Role.CONSTANT, Role.COUNTER)
        and (at > 0 or len(filled) == 1)
        and not is_named_as_key(table.names[at])
    ]
    unnamed = [at for at in filled[1:] if not table.names[at] and roles.sample(at)]
    if any(kind_of(roles.sample(at)[0]) is Kind.GARBLED for at in unnamed):
        return []  # the measurements, it may be, split at their decimal commas
    return plain if plain == filled[-1:] else []


def _unusual(roles: Roles, free: list[int]) -> list[int]:
    """Outcomes, and times of day so far out of order that they must be durations."""
    return [
        at
        for at in free
        if (roles.of(at) is Role.OUTCOME and not roles.is_constant(at))
        or (roles.of(at) is Role.TIME and are_unordered_times(roles.sample(at)))
    ]


def _no_single_column(roles: Roles, found: list[int]) -> InputError:
    table = roles.table
    is_wide = len(table.names) > max(len(table), 8) and not table.dialect.is_transposed
    hints = " If time runs across the columns, pass --transpose." if is_wide else ""
    if not found:
        return InputError(
            "no column looks like measurements: each is empty, text, a date, a counter or "
            f"constant. Choose one with --column: {_described(table, range(len(table.names)))}."
            + hints
        )
    is_unnamed = roles.spelling.decimal is None and not table.names[found[1]]
    if is_unnamed and _may_be_one_number(table, found[0]):
        hints += " If the numbers have decimal commas, pass --decimal ,"
    example = as_argument(typed(table, min(found[:50], key=lambda at: _unlikeliness(roles, at))))
    return InputError(
        f"several columns hold measurements: {_described(table, found)}. Choose by name or "
        f"position, as in --column {example}, or average each row with --mean-of.{hints}"
    )


def _unlikeliness(roles: Roles, at: int) -> tuple[bool, bool, bool]:
    """Named as a limit or a key; only ever rising, as a counter; of few values, as a code."""
    name, cells = roles.table.names[at], roles.sample(at)
    counts = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 20]
    return (
        is_named_as_key(name) or not BOUND_NAMES.isdisjoint(name_words(name)),
        len(counts) == len(cells) > 5 and counts == sorted(counts),
        len(set(cells))
        <= (len(cells) // 3 if len(counts) == len(cells) else min(3, len(cells) // 3)),
    )


def typed(table: DataTable, at: int) -> str:
    """What finds this column after a flag."""
    name = table.names[at]
    if name and table.names.count(name) == 1 and clipped(name) == name and not name.isdecimal():
        return name
    return f"column {at + 1}" if str(at + 1) in table.names else str(at + 1)


def _names_or_positions(roles: Roles, options: Options, measured: list[int]) -> list[Notice]:
    """Tell where digits were taken for a name, though the position would have served too."""
    table, texts = roles.table, []
    given = {key: listed(options.get(key)) for key in ("column", "mean_of", "per", "by", "label")}
    given["where"] = [re.split("!?=", text)[0] for text in listed(options.get("where"))]
    for key, names in given.items():
        flag, places = f"--{key.replace('_', '-')}", _positions(table, names)
        found = measured if key == "mean_of" else [find_column(table, n, flag) for n in places]
        if not places or set(places.values()) == set(found):
            continue
        if key in ("column", "mean_of") and {*map(roles.of, places.values())} != {Role.MEASURED}:
            continue
        for name, at in places.items():
            if (named := find_column(table, name, flag)) != at:
                texts.append(
                    f"{flag} {name} was taken as the name of column {named + 1}, not as a "
                    f'position. Write "column {named + 1}" or "column {at + 1}" to say which.'
                )
                break
    return [Notice(Code.COLUMN_CHOICE, text, topic=text) for text in texts]


def _positions(table: DataTable, names: list[Column]) -> dict[str, int]:
    """The column that each name would be, if its digits were a position."""
    digits = [n for n in names if isinstance(n, str) and n.strip().isdecimal() and len(n) < 9]
    return {n: int(n) - 1 for n in digits if 0 < int(n) <= len(table.names)}


def _may_be_one_number(table: DataTable, left: int) -> bool:
    """Whether this column and the next may have been parted at a decimal comma."""
    if table.dialect.delimiter != "," or not table.dialect.is_guessed:
        return False
    rows = zip(table.cells(left), table.cells(left + 1), strict=True)
    return are_halves(list(islice(rows, _HALVES_SAMPLE)), is_first=not left)


def _refuse_half_a_number(table: DataTable, column: int, decimal: str | None) -> None:
    """Judge a column that was guessed, where no name vouches for the cells beside it."""
    for left in (column - 1, column):
        is_unnamed = 0 <= left < len(table.names) - 1 and not table.names[left + 1]
        if is_unnamed and decimal != "." and _may_be_one_number(table, left):
            number = f"{next(table.cells(left))},{next(table.cells(left + 1))}"
            remedy = "remove the text around it" if decimal else "pass --decimal ,"
            raise InputError(
                f"{table.place(0, column)}: {quoted(number)} may be one number with a "
                f"decimal comma. If so, {remedy} and if not, pass --column {column + 1}."
            )


def _passed_over(roles: Roles, guessed: int) -> list[Notice]:
    """Tell of what was passed over in favour of this column."""
    table = roles.table
    texts = [
        f"Passed over {table.title(at)}, which is {quoted(cells[0])} throughout. "
        f"To chart it, pass --column {as_argument(typed(table, at))}"
        for at in roles.free(guessed)
        if not table.names[at] and (cells := roles.sample(at)) and is_one_bound(cells)
    ]
    boxed = [at for at in roles.free() if _is_in_a_box(roles, at, guessed)]
    texts += [
        f"Passed over the few numbers in {table.title(at)}, as a box beside the table. "
        f"To chart them, pass --column {as_argument(typed(table, at))}"
        for at in [at for at in boxed if roles.of(at) is Role.MEASURED][:1]
    ]
    return [Notice(Code.COLUMN_CHOICE, t, topic=t) for t in texts + unread_figures(roles, guessed)]


def _distinct(table: DataTable, names: list[Column], flag: str) -> list[int]:
    columns = [find_column(table, name, flag) for name in names]
    if len(set(columns)) < len(columns) == len(set(_positions(table, names).values())):
        return list(_positions(table, names).values())  # as names, they cannot be meant
    if len(set(columns)) < len(columns):
        raise ArgumentError(f"{flag} names a column twice. Name each once.")
    return columns


def _subgroups(table: DataTable, given: Column | None) -> Subgroups:
    if given is None:
        return Subgroups()
    if isinstance(given, str):
        digits = given.strip().removeprefix("-")
        if not (digits.isdecimal() and len(digits) < 20) or _named_columns(table, given):
            return Subgroups(column=find_column(table, given, "--subgroup"))
        given = int(given)
    return Subgroups(size=whole("--subgroup", given, 1))


class NoColumnError(InputError):
    """The table has no column of the name or position that was asked for."""


def _described(table: DataTable, columns: Sequence[int]) -> str:
    return listing([f"{at + 1} {quoted(table.names[at] or _first(table, at))}" for at in columns])


def _named_columns(table: DataTable, name: str) -> list[int]:
    """The columns of that name, under the strictest comparison that finds any."""
    key = folded(name)
    return [at for at, own in enumerate(table.names) if own and own == name] or [
        at for at, own in enumerate(table.names) if own and folded(own) == key
    ]


def find_column(table: DataTable, wanted: str | int, flag: str) -> int:
    width = len(table.names)
    if isinstance(wanted, str):
        key = folded(wanted)
        found = _named_columns(table, wanted)
        if not found and key.isdecimal() and len(key) < 9:
            return find_column(table, int(key), flag)
        found = found or _loosely_named(table, key)
        if not found and (place := re.fullmatch(r"column (\d{1,8})", key)):
            return find_column(table, int(place[1]), flag)
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(
                f"{flag} {quoted(wanted)} fits several columns: {_described(table, found)}. "
                f"Give the position, as in {flag} {as_argument(typed(table, found[0]))}."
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
    raise NoColumnError(f"{fault} {flag} takes {choice}: {_described(table, range(width))}.{hint}")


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
