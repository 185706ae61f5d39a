"""From the bytes of a file to its table."""

from collections.abc import Iterator
from contextlib import contextmanager

from runscan_tables._errors import ArgumentError, InputError

from .bytes.decoding import decode
from .bytes.formats import is_workbook, refuse_foreign_bytes
from .bytes.source import Input
from .cells.splitting import CellRows, split_text
from .layout.data_table import DataTable
from .layout.filling import read_table
from .layout.header import Expected
from .options import NewData, Options, Spelling, listed


def open_table(
    source: Input, options: Options, spelling: Spelling, new: NewData | None, warnings: list[str]
) -> tuple[DataTable, Options]:
    """The table, and the options with what was guessed on the way to it."""
    refuse_foreign_bytes(source)
    pinned = options.copy()
    pinned["rows"] = pinned["exclude"] = None
    if is_workbook(source):
        grid = _sheet_rows(source, pinned, warnings)
    else:
        grid = _text_rows(source, pinned, new is not None, warnings)
    if options.get("transpose"):
        from .layout.transposing import transposed

        grid = transposed(grid, warnings)
    table = read_table(grid, Expected(_column_names(options), spelling.codes), new, warnings)
    table.is_split_unsure = options.get("delimiter") is None
    if table.delimiter is not None and options.get("encoding") is None and _has_accents(table):
        from .bytes.codepages import name_warnings

        warnings += name_warnings(source.data, table.names, pinned["encoding"], warnings)
    return table, pinned


def _has_accents(table: DataTable) -> bool:
    return not all(map(str.isascii, table.names))


@contextmanager
def encoding_named(source: Input, table: DataTable, pinned: Options) -> Iterator[None]:
    """Add to a refusal that lists the columns that their names may be garbled."""
    try:
        yield
    except InputError as error:
        page = pinned.get("encoding") or ""
        is_doubtful = "\ufffd" in "".join(table.names) or (page and "utf" not in page.lower())
        if not is_doubtful or not _has_accents(table):
            raise
        from .bytes.codepages import advice

        raise InputError(
            f"{error} The file was read as {page or 'UTF-8'}. {advice(source.data, page)}"
        ) from None


def _sheet_rows(source: Input, pinned: Options, warnings: list[str]) -> CellRows:
    from .cells.workbook import read_sheet

    for flag in ("delimiter", "encoding"):
        if pinned.get(flag) is not None:
            raise ArgumentError(
                f"--{flag} is for text files, and this is a workbook. Leave it out."
            )
    grid = read_sheet(source, pinned.get("sheet"), pinned.get("decimal"), warnings)
    pinned["sheet"] = grid.sheet
    return grid


def _text_rows(source: Input, pinned: Options, is_new: bool, warnings: list[str]) -> CellRows:
    if pinned.get("sheet") is not None:
        raise ArgumentError("--sheet is for workbooks, and this is text. Leave it out.")
    texts = _column_names(pinned) + listed(pinned.get("missing")) + listed(pinned.get("below"))
    text, pinned["encoding"] = decode(source, pinned.get("encoding"), texts, warnings)
    delimiter = pinned.get("delimiter")
    is_table = bool(pinned.get("transpose")) or (is_new and delimiter not in (None, "none"))
    grid = split_text(text, delimiter, pinned.get("decimal"), is_table, warnings)
    pinned["delimiter"] = grid.settled
    return grid


def _column_names(options: Options) -> list[str]:
    keys = ("column", "label", "subgroup", "mean_of", "per", "by")
    return [name for key in keys for name in listed(options.get(key)) if isinstance(name, str)]
