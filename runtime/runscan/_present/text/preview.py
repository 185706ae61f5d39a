"""How a file is read, in words: each guess beside the flag that overrules it."""

from collections.abc import Sequence

from ..._base.words import counted, printable
from ..._results.preview import ColumnPreview, Preview
from .text_table import table

_MOST_COLUMNS = 20
_MOST_RANGES = 6
_MOST_CELLS = 8
_MOST_WARNINGS = 10


def describe(found: Preview) -> str:
    blocks = [
        [printable(f"{found.source}: {found.style or 'not split into cells'}"), *_guesses(found)],
        _columns(found.columns),
        _skipped(found),
        _first_lines(found),
        _warnings(found.warnings),
        [] if found.n_series is None else [f"It is read as {found.n_series:,} series."],
    ]
    return "\n\n".join("\n".join(block) for block in blocks if block)


def _guesses(found: Preview) -> list[str]:
    noun, delimiter = found.line_noun, found.delimiter
    header = data = None
    if found.header or found.n_rows is not None:
        header = f"{noun} {found.header}" if found.header else "none"
    if found.n_rows and found.data_lines:
        plural = noun if found.data_lines.isdecimal() else f"{noun}s"
        data = f"{counted(found.n_rows, 'row')}: {plural} {_ranges(found.data_lines)}"
    guesses = {
        "encoding": (found.encoding, "--encoding"),
        "delimiter": (f'"{delimiter}"' if len(delimiter or "") == 1 else delimiter, "--delimiter"),
        "sheet": (found.sheet, "--sheet"),
        "header": (header, "--header"),
        "data": (data, "--lines"),
    }
    rows = [(what, guess, f"({flag})") for what, (guess, flag) in guesses.items() if guess]
    return table(rows, "  ")


def _columns(columns: Sequence[ColumnPreview]) -> list[str]:
    if not columns:
        return []
    by_use = sorted(columns, key=lambda column: not column.parts)
    shown = sorted(by_use[:_MOST_COLUMNS], key=lambda column: column.position)
    rows = [("", "name", "holds", "used as", "decimal", "unit", "first values")]
    rows += [
        (
            str(one.position),
            _clipped(one.name or "", 24),
            one.role if one.coding in (None, "numbers") else str(one.coding),
            ", ".join(one.parts),
            {".": "point", ",": "comma"}.get(one.decimal or "", ""),
            _clipped(one.unit or "", 10),
            " | ".join(_clipped(cell, 20) for cell in one.first_values),
        )
        for one in shown
    ]
    filled = [column for column in zip(*rows, strict=True) if any(column[1:])]
    lines = table(list(zip(*filled, strict=True)), "  ")
    return ["Columns (--column, --label, --decimal):", *lines, *_more(len(columns) - len(shown))]


def _skipped(found: Preview) -> list[str]:
    rows = [(_ranges(s.lines), s.reason, _clipped(s.example or "", 50)) for s in found.skipped]
    return [f"Skipped {found.line_noun}s (--header, --lines):", *table(rows, "  ")] if rows else []


def _first_lines(found: Preview) -> list[str]:
    rows = []
    for one in found.first_lines:
        cells = [_clipped(cell, max(20, 80 // len(one.cells))) for cell in one.cells[:_MOST_CELLS]]
        rows.append((str(one.line), " | ".join(cells + ["…"] * (len(one.cells) > _MOST_CELLS))))
    title = f"First {found.line_noun}s{', as they were split' if found.style else ''}:"
    return [title, *table(rows, "  ")] if rows else []


def _warnings(warnings: Sequence[str]) -> list[str]:
    lines = [f"  {printable(text)}" for text in warnings[:_MOST_WARNINGS]]
    return ["Warnings:", *lines, *_more(len(warnings) - len(lines))] if lines else []


def _more(count: int) -> list[str]:
    return [f"  and {count:,} more, which --json lists"] if count else []


def _ranges(spans: str) -> str:
    items = spans.split(",")
    if len(items) <= _MOST_RANGES:
        return ", ".join(items)
    return f"{', '.join(items[:3])}, …, {items[-1]} ({len(items):,} ranges)"


def _clipped(text: str, longest: int) -> str:
    return text if len(text) <= longest else f"{text[: longest - 1]}…"
