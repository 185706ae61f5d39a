"""What other columns say about a value: its sign, or that it is a detection limit."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from math import inf
from typing import NamedTuple

from runscan_tables._errors import InputError

from ..notices import Code, Notice, as_argument, clipped, quoted
from ..options import Spelling
from ..rows.data_table import DataTable
from ..split.lines import SPACE
from ..syntax.quantities import outcome_of
from ..syntax.tokens import has_number, is_missing, plain, value_of
from ..syntax.vocabulary import NON_DETECTS, folded, name_words, without_unit, words
from .roles import holds_values

Flags = Mapping[int, list[int]]  # columns that mark non-detects, with their possible owners

_BOUNDS = {"<": "<", "<=": "<", ">": ">", ">=": ">"}
_SIGN_NAMES = ("", "sign", "polarity", "+/-", "±", "vorzeichen", "vz", "signe", "signo", "符号")
_FLAG_NAMES = words("flag qualif remark rmk code note comment cens detect bemerk kenn 備考 备注")
_MOST_COLUMNS = 50
_SAMPLE = 1000
_NEAR, _FAR = 0.5, 2.0  # gaps at zero
_FEW = 12  # distinct cells in a column of flags


class Signs(NamedTuple):
    column: int | None = None  # that holds the signs of the values
    notices: Sequence[Notice] = ()
    is_open: bool = False  # whether rows that are yet to come may tell otherwise


def sniff_signs(table: DataTable, at: int, spelling: Spelling) -> Signs:
    if (column := _column_of_signs(table, at)) is None:
        is_spaced = at and table.dialect.delimiter == SPACE and table.dialect.is_guessed
        return _no_signs(*_doubt_named_signs(table, at)) if is_spaced else Signs()
    signs = set(map(plain, set(table.cells(column))))
    if "-" in spelling.missing or "-" not in signs:
        return Signs(is_open="-" not in signs)
    if any(plain(cell).startswith(("+", "-")) for cell in table.cells(at) if cell[1:]):
        return Signs()
    if table.names[column]:
        return Signs(column)
    if signs != {"-"}:
        return _unnamed_signs(table, at, column)
    if table.dialect.delimiter != SPACE:
        return Signs(is_open=True)
    return _no_signs(
        'The "-" that stands apart before every value was not read as a sign. If it is '
        "one, rises and falls are swapped: write it next to the digits."
    )._replace(is_open=True)


def _no_signs(*doubts: str) -> Signs:
    return Signs(None, [Notice(Code.SIGN_COLUMN, text, topic=text) for text in doubts])


def _unnamed_signs(table: DataTable, at: int, column: int) -> Signs:
    is_attached = table.dialect.delimiter == SPACE and column == at - 1
    gap, title = 0.0 if is_attached else _gap_at_zero(table, at, column), table.title(column)
    if gap > _FAR:
        return _no_signs(
            f'The "-" in {title} was not read as a sign, as no value is near '
            'zero. If it is one, name that column "sign" in a header.'
        )
    if gap > _NEAR:
        raise InputError(
            f'the "-" in {title} may be the sign of {table.title(at)}. If so, '
            'name that column "sign" in a header; if not, pass --missing -'
        )
    text = f'The "-" in {title} was read as the sign of the value. If it is none, pass --missing -'
    return Signs(column, [Notice(Code.SIGN_COLUMN, text)])


def sniff_flags(
    table: DataTable, measured: Iterable[int], spelling: Spelling, is_growing: bool
) -> Flags:
    """The columns that mark non-detects, or may yet, each with those that it may belong to."""
    near = sorted({other for at in measured for other in _near(table, at)} - set(measured))
    return {
        at: _owners(table, at)
        for at in near
        if _flags(table, at, spelling) or (is_growing and not has_number(table.cells(at)))
    }


def signed(table: DataTable, at: int, signs: Signs) -> list[str]:
    """The cells of a column, each with the sign that stands in another."""
    cells = table.column(at)
    if signs.column is None:
        return cells
    pairs = zip(map(plain, table.cells(signs.column)), cells, strict=True)
    return [f"-{cell}" if sign == "-" and not is_missing(cell) else cell for sign, cell in pairs]


def flagged(
    table: DataTable, at: int, cells: list[str], flags: Flags, spelling: Spelling
) -> tuple[list[str], list[Notice]]:
    """The cells of a column, each with the "<" that stands in another."""
    texts, name = [], table.name(at)
    for other in (other for other, owners in flags.items() if at in owners):
        found, title = _flags(table, other, spelling), table.title(other)
        bounds = [flag for flag, side in found.items() if side]
        if unknown := [flag for flag in found if flag not in bounds]:
            texts.append(
                f"{quoted(unknown[0])} in {title} was not used. If it marks values below the "
                f"detection limit, pass --below {as_argument(unknown[0])}"
            )
        if bounds and len(flags[other]) > 1:
            texts.append(
                f"{quoted(min(bounds))} in {title} was not used, as it may belong to another "
                f"column. If it marks non-detects of {quoted(name)}, name that column "
                f"{quoted(name + ' flag')}."
            )
        elif bounds:
            pairs = zip(cells, table.cells(other), strict=True)
            cells = [_bounded(cell, found.get(flag)) for cell, flag in pairs]
            marks = clipped(" ".join(bounds))
            texts.append(f"The marks in {title} ({marks}) show the non-detects.")
    return cells, [Notice(Code.FLAG_COLUMN, text, topic=text) for text in texts]


def _near(table: DataTable, at: int) -> range:
    return range(max(0, at - _MOST_COLUMNS), min(len(table.names), at + _MOST_COLUMNS))


def _column_of_signs(table: DataTable, at: int) -> int | None:
    """A column near this one that holds only + and -, and stands before no other numbers."""
    width = len(table.names)
    for other in (at - 1, at + 1, at - 2):
        if not 0 <= other < width or folded(table.names[other]) not in _SIGN_NAMES:
            continue
        signs = set(map(plain, set(islice(table.cells(other), _SAMPLE))))
        is_firm = other == at - 1 or "+" in signs or bool(table.names[other])
        if not is_firm or not signs <= {"+", "-", ""}:
            continue
        if other + 1 in (at, width) or not holds_values(table, other + 1):
            return other
    return None


def _gap_at_zero(table: DataTable, at: int, signs: int) -> float:
    """How far apart the signs would set the values, in ranges of their sizes.

    A series that changes sign passes near zero. One beside a direction or a factor need not.
    """
    sizes: dict[bool, list[float]] = {True: [], False: []}
    for sign, cell in zip(map(plain, table.cells(signs)), table.cells(at), strict=True):
        if len(sizes[sign == "-"]) < _SAMPLE and (size := value_of(cell)) is not None:
            sizes[sign == "-"].append(size)
    negative, positive = sizes[True], sizes[False]
    if not negative or not positive:
        return 0.0
    spread = max(negative + positive) - min(negative + positive)
    return (min(negative) + min(positive)) / spread if spread else inf


def _doubt_named_signs(table: DataTable, at: int) -> list[str]:
    """Under "Net weight", a sign and its number each seem to have a name. "A" is a factor's."""
    if set(map(plain, table.few_distinct(at - 1, 2))) != {"+", "-"}:
        return []
    doubt = (
        f"+ and - in {table.title(at - 1)} may be the signs of {table.title(at)}. If so, "
        'name that column "sign"; if not, pass --delimiter space'
    )
    gap, is_factor = _gap_at_zero(table, at, at - 1), len(table.names[at - 1]) <= 2
    if gap <= _FAR and not is_factor:
        raise InputError(f"the {doubt}")
    return [] if is_factor and gap > _NEAR else [f"The {doubt}"]


def _flags(table: DataTable, at: int, spelling: Spelling) -> dict[str, str]:
    """The cells of a column that may mark non-detects, each with its side if that is certain."""
    distinct = table.few_distinct(at, _FEW)
    if has_number(distinct):
        return {}
    has_words = any(len(cell) > 2 and cell.islower() and not is_missing(cell) for cell in distinct)
    if has_words and table.dialect.delimiter == SPACE and not all(table.names):
        return {}  # the first words of remarks, such as "< spec"
    flags = {cell: _BOUNDS[plain(cell)] for cell in distinct if plain(cell) in _BOUNDS}
    # A word counts only in a column of flags: elsewhere "ND" may be another substance's result.
    name = "".join(name_words(table.names[at]))
    is_unnamed = not name and any(map(is_missing, distinct))
    if not is_unnamed and not any(part in name for part in _FLAG_NAMES):
        return flags
    for cell in distinct:
        if cell.casefold() in spelling.below:
            flags[cell] = "<"
        elif cell not in flags and _may_mean_below(cell, name):
            flags[cell] = ""
    return flags


def _may_mean_below(cell: str, name: str) -> bool:
    """Statistics programs keep a column that says "censored" or "detected" for each value."""
    if any(part in name for part in ("cens", "nondetect", "notdetect")):
        return outcome_of(cell) == 1
    if "detect" in name and outcome_of(cell) == 0:
        return True
    return cell in ("U", "UJ") or cell.casefold().lstrip("< ") in NON_DETECTS


def _owners(table: DataTable, flags: int) -> list[int]:
    """The columns of numbers that a column of flags may belong to: by name, else by place."""
    numeric = [at for at in _near(table, flags) if holds_values(table, at)]
    name = _spaced(table.names[flags])
    named = [at for at in numeric if (own := _spaced(table.names[at])).strip() and own in name]
    return named or [at for at in numeric if abs(at - flags) == 1] or numeric


def _spaced(name: str) -> str:
    """The words of a name, each between spaces."""
    return f" {folded(''.join(c if c.isalnum() else ' ' for c in without_unit(name)))} "


def _bounded(cell: str, bound: str | None) -> str:
    if not bound:
        return cell
    if is_missing(cell):
        return bound
    return cell if cell.startswith(("<", ">")) else bound + cell
