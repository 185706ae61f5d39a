"""Which row is the header, what it calls the columns, and where the data begins."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Sequence
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

from runscan_tables._errors import InputError

from ..notices import Code, Notice, as_argument, numbered, quoted
from ..options import NewData
from ..split.dialect import Dialect, Style
from ..split.lines import SPACE, Row, cell_at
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
    keys: Collection[str]  # the names or positions of those that label, group or filter the rows
    codes: Collection[str]  # texts in place of a number
    header: int | None  # its line, or 0 for none
    lines: tuple[int, int] | None  # of the data
    new: NewData | None  # with it the names are a baseline's, and so surely there


def find_header(
    rows: Sequence[Row], expected: Expected, dialect: Dialect, notices: list[Notice]
) -> Header | None:
    """Judge the first non-empty rows of a file. None if they hold no data."""
    if expected.new and expected.new.bare_name:
        return Header(0, ((0, Kind.NUMBER),), names=[expected.new.bare_name])
    if expected.header is None and expected.lines is None:
        found = _guessed(rows, expected, dialect.line_noun, notices)
    else:
        found = _stated(rows, expected, dialect.line_noun)
    if found is None or not found.names:
        return found
    data = [cells for _, cells in rows[found.start :]]
    return found._replace(names=_fitted_names(list(found.names), data, dialect, notices))


def _guessed(
    rows: Sequence[Row], expected: Expected, noun: str, notices: list[Notice]
) -> Header | None:
    doubts: list[str] = []
    found = _by_content(rows, expected.codes, noun, doubts)
    if found and (at := _row_of_names(rows, found, expected.names)) is not None:
        named = _under(rows, at, expected.codes, found.start)
        if named and named.signature:
            has_passed_data = at > found.start
            text = f"All above the header on {noun} {rows[at][0]} was passed over."
            found, doubts = named, [f"{text} If that is data, name the --header."] * has_passed_data
    notices += [Notice(Code.HEADER, text, topic=text) for text in doubts]
    return _by_known_names(rows, expected.names, found) if expected.new else found


def _stated(rows: Sequence[Row], expected: Expected, noun: str) -> Header | None:
    """What --header and --lines leave open is guessed."""
    lines, line = [line for line, _ in rows], expected.header
    if line and line not in lines:
        if expected.new and line > max(lines, default=0):
            return None
        raise InputError(f"--header names {noun} {line}, which is empty or beyond the file's end.")
    first = bisect_left(lines, expected.lines[0]) if expected.lines and expected.lines[0] else None
    if first == len(rows):
        raise InputError(f"--lines names no {noun} that holds anything. Check the numbers.")
    if line:
        found = _under(rows, lines.index(line), expected.codes, None)
    else:
        found = _above_the_lines(rows, first, expected)
    return found if found is None or first is None else found._replace(start=first)


def _above_the_lines(rows: Sequence[Row], first: int | None, expected: Expected) -> Header | None:
    """Words just above the stated lines are their header, whatever stands further up."""
    top = first or 0
    while top and _are_words(rows[top - 1][1]):
        top -= 1
    top = 0 if top == first else top
    if (found := _guessed(rows[top:], expected, "", [])) is None:
        return None
    at = next((at for at, row in enumerate(rows) if row[0] == found.line), top + found.start)
    is_data = expected.header == 0 or (first is not None and at >= first)
    return Header(at, found.signature) if is_data else found


def _are_words(cells: list[str]) -> bool:
    return set(map(kind_of, cells)) <= {Kind.TEXT, Kind.MISSING}


def _under(
    rows: Sequence[Row], at: int, codes: Collection[str], start: int | None
) -> Header | None:
    """With the header in this row. The data begins at `start` if that is below it."""
    below = _by_content(rows[at + 1 :], codes, "", [])
    signature = below.signature if below else ((len(rows[at][1]) - 1, Kind.NUMBER),)
    if start is None or start <= at:
        start = at + 1
        while start < len(rows) and _continues_header(rows[start][1], signature[-1][0]):
            start += 1
        # Limits may stand between the names and their units.
        if below and below.names and is_unit(cell_at(below.names, signature[-1][0]).strip("()[]")):
            start = max(start, at + 1 + below.start)
    others = [cells for _, cells in rows[at + 1 : start]]
    return (
        Header(start, signature, rows[at][0], _names(rows[at][1]), others)
        if start < len(rows)
        else None
    )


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
    """The row with a name which the user asks for and the header found lacks."""

    def keys(cells: Sequence[str]) -> set[str]:
        return {folded(name) for cell in cells for name in (cell, without_unit(cell))}

    wanted = {folded(name) for name in names if kind_of(name) not in (Kind.NUMBER, Kind.MISSING)}
    wanted -= keys([cell for row in (header.names, *header.other_rows) for cell in row])
    found = [at for at in range(len(rows) if wanted else 0) if wanted & keys(rows[at][1])]
    if len(found) != 1:
        return None
    cells = rows[found[0]][1]
    # A row with a number may name columns, unless the name stands where the rows have words.
    is_over_values = any(wanted & keys([cell_at(cells, at)]) for at, _ in header.signature)
    is_names = len(cells) > min(1, header.signature[-1][0]) and not has_number(cells)
    return found[0] if is_names or (is_over_values and found[0] <= header.start) else None


def _by_content(
    rows: Sequence[Row], missing: Collection[str], noun: str, doubts: list[str]
) -> Header | None:
    survey = _survey(rows, missing)
    if not survey.signature:
        return None
    start = survey.first_data_row(survey.first_usual_row())
    if not (stack := survey.header_rows(start)):
        return Header(start, survey.signature)
    named = [at for at in stack if not survey.is_units(at)] or stack[-1:]
    chosen = max(named, key=lambda at: (survey.coverage(at), not rows[at][1][0].startswith("# ")))
    if survey.coverage(chosen) < survey.coverage(stack[0]):
        chosen = stack[0]
    if (above := survey.names_above(chosen)) is not None:
        chosen, stack = above, list(reversed(range(above, start)))
    line, cells = rows[chosen]
    doubts += _doubts(survey, rows, start, stack[0], chosen, noun)
    if survey.width == 1 and len(named) > 1 and chosen == start - 1:
        doubts += _doubt_about_name(*rows[chosen - 1 : chosen + 1])
    others = [rows[at][1] for at in stack if at != chosen]
    return Header(start, survey.signature, line, _names(cells), others)


def _survey(rows: Sequence[Row], missing: Collection[str]) -> Survey:
    survey = Survey(rows, missing, kind_of)
    if 2 * survey.rows_with_numbers > len(rows):
        return survey
    wider = Survey(rows, missing, partial(_wider_kind, _outcome_words(survey.rows)))
    return wider if wider.rows_with_numbers > 2 * survey.rows_with_numbers else survey


def _doubts(
    survey: Survey, rows: Sequence[Row], start: int, nearest: int, chosen: int, noun: str
) -> list[str]:
    doubts = []
    skipped = [rows[at][0] for at in survey.usual if at < start]
    if skipped and skipped[0] != rows[nearest][0]:
        doubts.append(
            f"The numbers on {numbered(noun, skipped)} stand above the header "
            "and were not read as data. If they are data, say so with --header or --lines."
        )
    has_bounds = any(shape_of(cell.strip()[:1]) in ("<", ">") for cell in rows[chosen][1])
    if survey.agrees(chosen, by_value_only=True) and not has_bounds:
        doubts.append(
            f"The header was taken from {noun} {rows[chosen][0]}, which holds numbers. "
            "If it is data, pass --header none"
        )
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
            "so the columns go by their positions. If it is parted otherwise, name the --delimiter."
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
