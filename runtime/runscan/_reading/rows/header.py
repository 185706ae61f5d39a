"""Which row is the header, what it calls the columns, and where the data begins."""

from collections import Counter
from collections.abc import Collection, Sequence
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

from ..notices import Code, Notice, as_argument, numbered, quoted
from ..options import NewData
from ..split.dialect import Dialect, Style
from ..split.lines import SPACE, Row
from ..syntax.quantities import (
    is_unreadable_measurement,
    may_be_measurement,
    outcome_of,
    seconds_of,
)
from ..syntax.tokens import Kind, has_number, is_unit, kind_of, shape_of
from ..syntax.vocabulary import folded, without_unit
from .survey import Signature, Survey, is_rule


class Header(NamedTuple):
    start: int  # the index of the first data row
    signature: Signature  # of the usual data row
    line: int | None = None
    names: Sequence[str] = ()
    other_rows: Sequence[list[str]] = ()  # of a header that has several


class Expected(NamedTuple):
    """What the user's options say that the file holds."""

    names: Collection[str]  # of columns
    codes: Collection[str]  # texts in place of a number
    new: NewData | None  # with it the names are a baseline's, and so surely there


def find_header(
    rows: Sequence[Row], expected: Expected, dialect: Dialect, notices: list[Notice]
) -> Header | None:
    """Judge the first non-empty rows of a file. None if they hold no data."""
    if expected.new and expected.new.bare_name:
        return Header(0, ((0, Kind.NUMBER),), names=[expected.new.bare_name])
    noun, doubts = dialect.line_noun, list[Notice]()
    found = _by_content(rows, expected.codes, noun, doubts)
    at = None if found is None else _row_of_names(rows, found, expected.names)
    if (
        at is not None
        and (lower := _by_content(rows[at:], expected.codes, noun, []))
        and lower.names
    ):
        found = lower._replace(start=at + lower.start)
        text = f"All above the header on {noun} {rows[at][0]} was passed over."
        doubts = [Notice(Code.HEADER, text)]
    notices += doubts
    if expected.new:
        found = _by_known_names(rows, expected.names, found)
    if found is None or not found.names:
        return found
    data = [cells for _, cells in rows[found.start :]]
    return found._replace(names=_fitted_names(list(found.names), data, dialect, notices))


def _by_known_names(
    rows: Sequence[Row], names: Collection[str], found: Header | None
) -> Header | None:
    """For data that is known to have these names, however few rows it has to show its layout."""
    names = [name for name in names if not name.strip().isdecimal()]  # a size or a position
    at = next((at for at, (_, cells) in enumerate(rows) if set(_names(cells)) & set(names)), None)
    if at is None or (found and set(found.names) & set(names)):
        return found
    own = _names(rows[at][1])
    column = max(place for place, name in enumerate(own) if name in names)
    start = at + 1
    while start < len(rows) and _continues_header(rows[start][1], column):
        start += 1
    return Header(start, ((column, Kind.NUMBER),), rows[at][0], own) if start < len(rows) else None


def _continues_header(cells: list[str], column: int) -> bool:
    cell = cells[column].strip() if column < len(cells) else ""
    if is_rule(cells) or any("9" in shape_of(other) for other in cells[:column]):
        return is_rule(cells)
    is_apart = kind_of(cell) is Kind.TEXT and (cell[0] in "([" or not cells[0].strip())
    return is_apart or (is_unit(cell) and outcome_of(cell) is None)


def _names(cells: list[str]) -> list[str]:
    names = [" ".join(cell.split()) for cell in cells]
    return [names[0].removeprefix("# "), *names[1:]]


def _row_of_names(rows: Sequence[Row], header: Header, names: Collection[str]) -> int | None:
    """A row below the header found that has a name which the user asks for and that one lacks."""

    def keys(cells: Sequence[str]) -> set[str]:
        return {folded(name) for cell in cells for name in (cell, without_unit(cell))}

    wanted = {folded(name) for name in names if kind_of(name) is Kind.TEXT}
    wanted -= keys([cell for row in (header.names, *header.other_rows) for cell in row])
    if not wanted:
        return None
    found = [at for at in range(header.start, len(rows)) if wanted & keys(rows[at][1])]
    if len(found) != 1 or has_number(rows[found[0]][1]):
        return None
    return found[0]


def _by_content(
    rows: Sequence[Row], missing: Collection[str], noun: str, notices: list[Notice]
) -> Header | None:
    survey = _survey([cells for _, cells in rows], missing)
    if not survey.signature:
        return None
    start = survey.first_data_row(survey.first_usual_row())
    if not (stack := survey.header_rows(start)):
        return Header(start, survey.signature)
    named = [at for at in stack if not survey.is_units(at)] or stack[-1:]
    chosen = max(named, key=lambda at: (survey.coverage(at), not rows[at][1][0].startswith("# ")))
    if survey.coverage(chosen) < survey.coverage(stack[0]):
        chosen = stack[0]
    line, cells = rows[chosen]
    doubts = _doubts(survey, rows, start, stack[0], chosen, noun)
    if survey.width == 1 and len(named) > 1 and chosen == start - 1:
        doubts += _doubt_about_name(*rows[chosen - 1 : chosen + 1])
    notices += [Notice(Code.HEADER, text, topic=text) for text in doubts]
    others = [rows[at][1] for at in stack if at != chosen]
    return Header(start, survey.signature, line, _names(cells), others)


def _survey(rows: list[list[str]], missing: Collection[str]) -> Survey:
    survey = Survey(rows, missing, kind_of)
    if 2 * survey.rows_with_numbers > len(rows):
        return survey
    wider = Survey(rows, missing, partial(_wider_kind, _outcome_words(rows)))
    return wider if wider.rows_with_numbers > 2 * survey.rows_with_numbers else survey


def _doubts(
    survey: Survey, rows: Sequence[Row], start: int, nearest: int, chosen: int, noun: str
) -> list[str]:
    doubts = []
    skipped = [rows[at][0] for at in survey.usual if at < start]
    if skipped and skipped[0] != rows[nearest][0]:
        doubts.append(
            f"The numbers on {numbered(noun, skipped)} stand above the header "
            "and were not read as data."
        )
    has_bounds = any(shape_of(cell.strip()[:1]) in ("<", ">") for cell in rows[chosen][1])
    if survey.agrees(chosen, by_value_only=True) and not has_bounds:
        doubts.append(f"The header was taken from {noun} {rows[chosen][0]}, which holds numbers.")
    return doubts


def _outcome_words(rows: list[list[str]]) -> set[str]:
    """Each column's commonest word for true and for false. Above TRUE, "passed" is a name."""
    found = set()
    for column in zip_longest(*rows, fillvalue=""):
        counts = Counter(cell.strip().casefold() for cell in column)
        words = [word for word, _ in counts.most_common() if outcome_of(word) is not None]
        if 2 * sum(counts[word] for word in words) > counts.total() - counts[""]:
            found |= set({outcome_of(word): word for word in reversed(words)}.values())
    return found


def _wider_kind(outcomes: Collection[str], cell: str) -> Kind:
    """For a table of few plain numbers, whatever may be a measurement counts as one."""
    cell, kind = cell.strip(), kind_of(cell)
    if kind is Kind.MISSING:
        return kind
    is_measured = (
        cell.casefold() in outcomes
        or seconds_of(cell) is not None
        or is_unreadable_measurement(cell)
        or may_be_measurement(cell)
    )
    return Kind.NUMBER if is_measured or kind is Kind.GARBLED else kind


def _doubt_about_name(above: Row, chosen: Row) -> list[str]:
    """In a single column, a title over a name looks just like a name over a word for a value."""
    upper, lower = above[1][0].strip(), chosen[1][0].strip()
    if above[0] + 1 < chosen[0] or upper.startswith("#") or ":" in upper:
        return []
    return [
        f"{quoted(lower)} on line {chosen[0]} was taken as the column's name. If it stands for a "
        f"value under {quoted(upper)}, pass --missing {as_argument(lower)}"
    ]


def _fitted_names(
    names: list[str], data: list[list[str]], dialect: Dialect, notices: list[Notice]
) -> list[str]:
    """The names, if they are known to stand over their columns."""
    widths = set(map(len, data))
    if dialect.delimiter in (SPACE, "\t") and widths == {len(names) + 1} and _are_numbered(data):
        return ["", *names]
    if dialect.style is not Style.ALIGNED:
        return names
    if len(names) > max(widths) == 1:
        return [" ".join(names)]
    if len(names) > max(widths) or (1 < len(names) < min(widths) and _have_split_keys(data)):
        more = "more" if len(names) > max(widths) else "fewer"
        text = (
            f"The header {quoted(' '.join(names))} has {more} words than the rows have cells, "
            "so the columns go by their positions."
        )
        notices.append(Notice(Code.HEADER, text, topic="words"))
        return []
    return names


def _are_numbered(rows: list[list[str]]) -> bool:
    """R and pandas print no name above the row numbers."""
    leads = [cells[0].strip() for cells in rows]
    counts = ([str(n + first) for n in range(len(leads))] for first in (0, 1))
    return leads in counts and all(cells[-1].strip() for cells in rows)


def _have_split_keys(rows: list[list[str]]) -> bool:
    """Whether the rows start as "Lot 7" or "Mon 03/03/2025" do, with a surplus cell."""
    is_counted = len({cells[0] for cells in rows}) == 1 and all(c[1].isdecimal() for c in rows)
    is_dated = all(kind_of(cells[1]) is Kind.DATE for cells in rows)
    return (is_counted or is_dated) and all(cells[0].rstrip(".,").isalpha() for cells in rows)
