"""The work of `runscan preview`: the reader's steps one by one, and what each of them found."""

from codecs import BOM_UTF16_BE, BOM_UTF16_LE
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

import numpy as np

from runscan_tables._errors import InputError, RunscanError

from .._base.words import ranges
from .._reading import Input, Options
from .._reading.columns.roles import Role, Roles
from .._reading.columns.sign_and_flag_columns import sniff_flags
from .._reading.notices import Code, texts_of
from .._reading.options import data_lines, header_line
from .._reading.plan import ReadPlan, Sniffer
from .._reading.read import read_table
from .._reading.rows.data_table import DataTable
from .._reading.rows.layout import Layout
from .._reading.series.grouping import Progress
from .._reading.source.decoding import decode, is_workbook, lines_of, refuse_foreign_bytes
from .._reading.split.dialect import Dialect, Style
from .._reading.split.lines import NONE, SPACE
from .._reading.values.numbers import ColumnPlan, Format, sniff_column
from .._results.preview import ColumnPreview, Preview, SkippedLines, SplitLine

_FIRST_VALUES = 3
_FIRST_LINES = 10
_DELIMITER_NAMES = {"\t": "tab", SPACE: "space", NONE: "none"}


def preview(source: Input, options: Options) -> Preview:
    """Malformed options raise. A refusal of the file is part of the result."""
    sniffer, found = Sniffer(source, options), Preview(source=source.name)
    table = plan = None
    warnings: list[str] = []
    try:
        _note_dialect(found, sniffer.dialect, source)
        found.header = sniffer.layout.header.line or None
        table = sniffer.table
        plan = sniffer.plan
        plan, _, parts = read_table(plan, table, Progress())
        found.n_series = len(parts)
        warnings = [text for one in parts for text in one.series.warnings]
    except RunscanError as error:
        found.refusal = str(error)
    found.warnings = list(dict.fromkeys([*texts_of(sniffer.notices), *warnings]))
    if table is None:
        rows = sniffer.head if found.style else _unsplit(source, options)
        found.first_lines = [SplitLine(line=at, cells=cells) for at, cells in rows[:_FIRST_LINES]]
    else:
        found.data_lines, found.n_rows = ranges(dict.fromkeys(table.lines)), len(table)
        found.columns = _columns(sniffer.roles, plan)
        found.skipped = _skipped(sniffer, source, options)
    return found


def _note_dialect(found: Preview, dialect: Dialect, source: Input) -> None:
    found.style, found.sheet = dialect.style.value, dialect.sheet
    found.line_noun = dialect.line_noun
    if dialect.style is not Style.SHEET:
        is_wide = source.data.startswith((BOM_UTF16_LE, BOM_UTF16_BE)) or b"\0" in source.data[:4]
        found.encoding = dialect.encoding or ("utf-16" if is_wide else "utf-8")
        found.delimiter = _DELIMITER_NAMES.get(dialect.delimiter, dialect.delimiter)
    elif not dialect.is_transposed:
        found.line_noun = "row"


def _unsplit(source: Input, options: Options) -> list[tuple[int, list[str]]]:
    """The first lines of a text for which no delimiter was found."""
    with suppress(RunscanError):
        refuse_foreign_bytes(source)
        if not is_workbook(source):
            text, _ = decode(source, options.get("encoding"), (), [])
            rows = ((at, [line]) for at, line in enumerate(lines_of(text), 1) if line.strip())
            return list(islice(rows, _FIRST_LINES))
    return []


def _columns(roles: Roles, plan: ReadPlan | None) -> list[ColumnPreview]:
    table, parts = roles.table, _parts(plan) if plan else {}
    firsts = [cells for _, cells in table.rows(range(min(len(table), _FIRST_VALUES)))]
    found = []
    for at, name in enumerate(table.names):
        written = _format(roles, at, plan.columns.get(at) if plan else None)
        column = ColumnPreview(
            position=at + 1,
            name=name or None,
            role=roles.of(at).name.lower(),
            parts=[part for part, columns in parts.items() if at in columns],
            coding=written.coding.value if written else None,
            decimal=written.mark.sign if written else None,
            unit=(written.unit or None) if written else None,
            first_values=[cells[at] for cells in firsts],
        )
        found.append(column)
    return found


def _parts(plan: ReadPlan) -> dict[str, Sequence[int | None]]:
    choice = plan.choice
    return {
        "charted": choice.measured,
        "--per": [choice.per],
        "--by": choice.by,
        "--subgroup": [choice.subgroups.column],
        "--where": [condition.column for condition in plan.conditions],
        "label": choice.label.columns,
        "clock": choice.clock.columns,
        "sign": [column.signs.column for column in plan.columns.values()],
    }


def _format(roles: Roles, at: int, column: ColumnPlan | None) -> Format | None:
    """How a column is read, or would be if it were chosen. None if it would be refused."""
    if column is None and roles.of(at) is not Role.MEASURED:
        return None
    table, spelling = roles.table, roles.spelling
    try:
        column = column or ColumnPlan(at, sniff_flags(table, [at], spelling, False))
        return sniff_column(table, column, spelling).format
    except InputError:
        return None


def _skipped(sniffer: Sniffer, source: Input, options: Options) -> list[SkippedLines]:
    """One item for each reason, in the order of their first lines."""
    table, first, last = sniffer.table, *(data_lines(options) or (0, 0))
    judged = {line: (reason, cells) for line, reason, cells in _judged(sniffer, table, first)}
    known = np.array([*judged, *table.lines, sniffer.layout.header.line or 0], np.int64)
    is_unseen = np.ones(known.max() + 1, bool)
    is_unseen[known] = False
    # The splitters give no row for these lines.
    has_quotes = b'"' in source.data and table.dialect.style is Style.DELIMITED
    empty = "empty, or within a quoted cell" if has_quotes else "empty"
    header = header_line(options) or 0
    for line in (np.flatnonzero(is_unseen[1:]) + 1).tolist():
        reason = "above the header" if line < header else empty
        judged[line] = "outside --lines" if header < line < first else reason, []
    if judged.get(1) == (empty, []) and b"sep=" in source.data[:24].replace(b"\0", b"").lower():
        judged[1] = "names the delimiter", []
    lines, examples = defaultdict[str, list[int]](list), dict[str, str]()
    for line, (reason, cells) in sorted(judged.items()):
        if line > 0:
            lines[reason].append(line)
            if example := " | ".join(filter(None, map(str.strip, cells))):
                examples.setdefault(reason, example)
    spans = {reason: [ranges(own)] for reason, own in lines.items()}
    if 0 < last < _line_count(source, table.dialect):
        spans.setdefault("outside --lines", []).append(f"{last + 1}-")
    return [
        SkippedLines(reason=reason, lines=",".join(own), example=examples.get(reason))
        for reason, own in spans.items()
    ]


def _line_count(source: Input, dialect: Dialect) -> int:
    """Of a sheet, only a bound: its rows beyond --lines are never read."""
    if dialect.style is Style.SHEET or dialect.is_transposed:
        return 1 << 31
    text, _ = decode(source, dialect.encoding, (), [])
    return text.rstrip().count("\n") + 1


def _judged(sniffer: Sniffer, table: DataTable, first: int) -> Iterator[tuple[int, str, list[str]]]:
    """The rows that the reader saw and passed over, with its reasons."""
    for notice in sniffer.notices:
        if notice.code is Code.SKIPPED_ROWS and notice.topic == "pairs":
            yield from ((line, "no value after = or :", []) for line in notice.lines)
    for line, cells in sniffer.head[: sniffer.layout.header.start]:
        if line != sniffer.layout.header.line:
            yield line, _why_above(line, cells, sniffer.layout, first), cells
    for one in table.skipped:
        yield one.line, "empty" if one.reason == "blank" else one.reason, one.cells
    yield from ((line, "dropped by --where", []) for line in table.passed)


def _why_above(line: int, cells: list[str], layout: Layout, first: int) -> str:
    if cells in layout.header.other_rows:
        return "further row of the header"
    if line < (layout.header.line or 0):
        return "above the header"
    return "outside --lines" if line < first else "above the data"
