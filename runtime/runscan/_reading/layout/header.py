"""Where the data begins among the first rows, and what its columns are called."""

from collections import Counter
from collections.abc import Collection, Sequence
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

from ..cells.kinds import Kind, is_unit, kind_of, shape_of
from ..cells.quantities import is_unreadable_measurement, may_be_measurement, outcome_of, seconds_of
from ..cells.rows import Row
from ..messages import as_argument, numbered, quoted
from ..names import folded, without_unit
from .survey import Signature, Survey, is_rule


class Layout(NamedTuple):
    start: int  # the index of the first data row
    signature: Signature  # of the usual data row
    names: list[str] | None
    other_names: list[list[str]]  # the remaining rows of a header that has several


class Expected(NamedTuple):
    """What the user's options say that the file holds."""

    names: Collection[str]  # of columns
    codes: Collection[str]  # texts in place of a number


def find_layout(
    rows: Sequence[Row], expected: Expected, noun: str, warnings: list[str]
) -> Layout | None:
    """Judge the first non-empty rows of a file. None if they hold no number."""
    said: list[str] = []
    layout = _layout(rows, expected.codes, noun, said)
    at = None if layout is None else _row_of_names(rows, layout, expected.names)
    if at is not None and (lower := _layout(rows[at:], expected.codes, noun, [])) and lower.names:
        layout = lower._replace(start=at + lower.start)
        said = [f"All above the header on {noun} {rows[at][0]} was passed over."]
    warnings += said
    return layout


def under_known_names(
    rows: Sequence[Row], names: Collection[str], found: Layout | None
) -> Layout | None:
    """For data that is known to have these names, however few rows it has to show its layout."""
    names = [name for name in names if not name.strip().isdecimal()]  # a size or a position
    at = next((at for at, (_, cells) in enumerate(rows) if set(_names(cells)) & set(names)), None)
    if at is None or (found and set(found.names or ()) & set(names)):
        return found
    own = _names(rows[at][1])
    column = max(place for place, name in enumerate(own) if name in names)
    start = at + 1
    while start < len(rows) and _continues_header(rows[start][1], column):
        start += 1
    return Layout(start, ((column, Kind.NUMBER),), own, []) if start < len(rows) else None


def _continues_header(cells: list[str], column: int) -> bool:
    cell = cells[column].strip() if column < len(cells) else ""
    if is_rule(cells) or any("9" in shape_of(other) for other in cells[:column]):
        return is_rule(cells)
    is_apart = kind_of(cell) is Kind.TEXT and (cell[0] in "([" or not cells[0].strip())
    return is_apart or (is_unit(cell) and outcome_of(cell) is None)


def _names(cells: list[str]) -> list[str]:
    names = [" ".join(cell.split()) for cell in cells]
    return [names[0].removeprefix("# "), *names[1:]]


def _row_of_names(rows: Sequence[Row], layout: Layout, names: Collection[str]) -> int | None:
    """A row below the header found that has a name which the user asks for and that one lacks."""

    def keys(cells: Sequence[str]) -> set[str]:
        return {folded(name) for cell in cells for name in (cell, without_unit(cell))}

    wanted = {folded(name) for name in names if kind_of(name) is Kind.TEXT}
    wanted -= keys([cell for row in (layout.names or [], *layout.other_names) for cell in row])
    if not wanted:
        return None
    found = [at for at in range(layout.start, len(rows)) if wanted & keys(rows[at][1])]
    if len(found) != 1 or Kind.NUMBER in map(kind_of, rows[found[0]][1]):
        return None
    return found[0]


def _layout(
    rows: Sequence[Row], missing: Collection[str], noun: str, warnings: list[str]
) -> Layout | None:
    survey = Survey([cells for _, cells in rows], missing, kind_of)
    if 2 * survey.rows_with_numbers <= len(rows):
        wider = Survey(survey.rows, missing, partial(_wider_kind, _outcome_words(survey.rows)))
        if wider.rows_with_numbers > 2 * survey.rows_with_numbers:
            survey = wider
    if not survey.signature:
        return None
    first = survey.first_usual_row()
    start = survey.first_data_row(first)
    skipped = [rows[at][0] for at in survey.usual if at < start]
    stack = survey.header_rows(start)
    if stack and skipped and skipped[0] != rows[stack[0]][0]:
        warnings.append(
            f"The numbers on {numbered(noun, skipped)} stand above the header "
            "and were not read as data."
        )
    if not stack:
        return Layout(start, survey.signature, None, [])
    named = [at for at in stack if not survey.is_units(at)] or stack[-1:]
    chosen = max(named, key=lambda at: (survey.coverage(at), not rows[at][1][0].startswith("# ")))
    if survey.coverage(chosen) < survey.coverage(stack[0]):
        chosen = stack[0]
    has_bounds = any(shape_of(cell.strip()[:1]) in ("<", ">") for cell in rows[chosen][1])
    if survey.agrees(chosen, by_value_only=True) and not has_bounds:
        warnings.append(f"The header was taken from {noun} {rows[chosen][0]}, which holds numbers.")
    if survey.width == 1 and len(named) > 1 and chosen == start - 1:
        warnings += _doubt_about_name(*rows[chosen - 1 : chosen + 1])
    others = [rows[at][1] for at in stack if at != chosen]
    return Layout(start, survey.signature, _names(rows[chosen][1]), others)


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
