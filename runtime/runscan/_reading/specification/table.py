"""A table of specifications: a name and its limits in each row."""

from collections.abc import Iterator
from pathlib import Path

from runscan_tables._errors import InputError

from ..notices import quoted
from ..plan import Sniffer
from ..source.loading import load, shown
from ..split.lines import Row, cell_at
from ..syntax.limit_names import LimitName, Term, limit_name
from ..syntax.tokens import has_digit, token_of
from .settle import Settled, Stated, UnusableError, settle

_BY_POSITION = {
    1: LimitName("low", Term.LOWER, frozenset()),
    2: LimitName("high", Term.UPPER, frozenset()),
}
_FORM = "Each row needs a name, a low and a high limit, under the header name,low,high."


def read_specs(path: Path) -> Iterator[tuple[str, Settled]]:
    """The header may name the columns otherwise, as LSL and USL or a nominal and tolerances."""
    source = f"--specs {shown(str(path))}"
    rows = [
        (line, [cell.strip() for cell in cells]) for line, cells in Sniffer(load(path), {}).rows
    ]
    rows = [(line, cells) for line, cells in rows if any(cells) and not cells[0].startswith("# ")]
    has_header = bool(rows) and not has_digit("".join(rows[0][1][1:]))
    columns, key = _named(rows.pop(0)[1]) if has_header else (_BY_POSITION, 0)
    is_too_wide = not has_header and any(any(cells[3:]) for _, cells in rows)
    if not rows or not columns or key < 0 or is_too_wide:
        raise InputError(f"{source} is no table of specifications. {_FORM}")
    return _settled(rows, columns, key, source)


def _named(header: list[str]) -> tuple[dict[int, LimitName], int]:
    """The columns of limits, and that of the names or -1."""
    names = list(map(limit_name, header))
    columns = {at: n for at, n in enumerate(names) if n and n.term is not Term.CONTROL}
    return columns, names.index(None) if None in names else -1


def _settled(
    rows: list[Row], columns: dict[int, LimitName], key: int, source: str
) -> Iterator[tuple[str, Settled]]:
    notations = (token_of(cell_at(cells, at)).notation for _, cells in rows for at in columns)
    marks = {one.marks for one in notations if one and len(one.marks) == 1}
    mark = marks.pop() if len(marks) == 1 else None
    signed = {at for at in columns for _, cells in rows if cell_at(cells, at).startswith("-")}
    for line, cells in rows:
        stated = [Stated(name, cell_at(cells, at), at in signed) for at, name in columns.items()]
        try:
            yield cell_at(cells, key), settle(stated, mark, "", None)
        except UnusableError as error:
            name = quoted(cell_at(cells, key))
            raise InputError(f"{source}, line {line}, {name}: {error}. Correct it.") from None
