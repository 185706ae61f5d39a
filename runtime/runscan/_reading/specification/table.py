"""A table of specifications: a name and its limits in each row."""

from collections.abc import Iterator
from pathlib import Path

from runscan_tables._errors import InputError

from ..notices import quoted
from ..plan import Sniffer
from ..source.loading import load, shown
from ..split.lines import cell_at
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
    columns, key = _BY_POSITION, 0
    if rows and not has_digit("".join(rows[0][1][1:])):
        header = list(map(limit_name, rows.pop(0)[1]))
        columns = {at: n for at, n in enumerate(header) if n and n.term is not Term.CONTROL}
        key = header.index(None) if None in header else -1
    elif any(any(cells[3:]) for _, cells in rows):
        columns = {}
    if not rows or not columns or key < 0:
        raise InputError(f"{source} is no table of specifications. {_FORM}")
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
