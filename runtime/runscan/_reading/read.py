"""The public reader."""

from collections.abc import Collection, Iterable
from typing import Any

from runscan_tables._errors import ArgumentError, InputError

from .._base.arguments import Numbers, whole
from .._base.series import Series
from .bytes.decoding import decode
from .bytes.formats import is_workbook, refuse_foreign_bytes
from .bytes.source import Input, Source, load
from .cells.splitting import split_text
from .layout.columns import find_column, named_columns
from .layout.data_table import DataTable, read_table
from .layout.roles import Role, Roles
from .messages import quoted
from .series.assembly import Frame, series_of
from .series.grouping import find_groups
from .series.numbers import read_numbers
from .series.selection import left_out

Column = str | int

_DECIMALS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


def read_series(
    source: Source,
    *,
    column: Column | Iterable[Column] | None = None,
    label: Column | None = None,
    subgroup: Column | None = None,
    mean_of: str | Iterable[Column] | None = None,
    by: Column | None = None,
    rows: Numbers | None = None,
    exclude: Numbers | None = None,
    sheet: str | int | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    missing: str | Iterable[str] = (),
) -> list[Series]:
    """Read measurements from a text file or an .xlsx workbook, in the file's order.

    The encoding, the delimiter, the header and the decimal mark are found from the content.
    Where the file can be read in more than one way, the error names the option that settles it.

    Parameters
    ----------
    source
        A path, "-" for standard input, or an open binary or text file.
    column
        A column's name or its position from 1, or a list of them. Letter case and stray spaces
        are ignored. By default, the only column that holds measurements.
    label
        The column that labels the observations. By default the `subgroup` column, or else a
        column of dates or identifiers.
    subgroup
        Chart the means of subgroups: of consecutive rows that agree in this column, or of this
        many rows. Digits are a size, unless they are text and a column has that name.
    mean_of
        Chart the mean of these columns in each row: "x1,x2,x3" or a list.
    by
        Give a series for each value of this column.
    rows, exclude
        The observations to keep and to leave out: "1-25", "7,34-40", "26-" or whole numbers.
        With subgroups, they count subgroups. They set `Series.excluded` and remove nothing.
    sheet
        A worksheet's name or its position from 1. By default, the only one with data.
    delimiter
        The character between cells, or "tab" or "space".
    decimal
        The decimal mark, "." or ",".
    encoding
        The encoding of a text file that has no byte-order mark, such as "cp1251".
    missing
        A text that stands for a missing value, or a list of them, besides the usual spellings.

    Returns
    -------
    list of Series
        One for each column and group. Missing values are NaN, and `Series.warnings` tells what
        was skipped or is in doubt.

    Raises
    ------
    InputError
        If the file is unreadable or ambiguous, or has a cell that is not a number.
    ArgumentError
        If an option is malformed or does not fit the data.
    TooLargeError
        If the file is beyond the reader's limits.
    MissingExtraError
        If it is a workbook and openpyxl is not installed.

    Examples
    --------
    >>> import io, runscan
    >>> text = io.StringIO("part;bore\\nA1;12,5\\nA2;n/a\\nA3;12,75\\n")
    >>> (series,) = runscan.read_series(text)
    >>> series.name, series.values.tolist(), series.labels
    ('bore', [12.5, nan, 12.75], ['A1', 'A2', 'A3'])
    >>> series.warnings
    ('Skipped 1 missing value: observation 2.',)
    """
    wanted, codes = _listed(column), {str(code).strip().casefold() for code in _listed(missing)}
    averaged = _listed(mean_of.split(",") if isinstance(mean_of, str) else mean_of)
    if wanted and averaged:
        raise ArgumentError("--column and --mean-of both choose the values. Give one of them.")
    if decimal is not None:
        if str(decimal).lower() not in _DECIMALS:
            raise ArgumentError(f'--decimal takes "." or ","; got {quoted(str(decimal))}.')
        decimal = _DECIMALS[decimal.lower()]
    warnings: list[str] = []
    table = _table(load(source), sheet, delimiter, decimal, encoding, codes, warnings)

    by_at = None if by is None else find_column(table, by, "--by")
    subgroup_at, size = _subgroup(table, subgroup)
    label_at = subgroup_at if label is None else find_column(table, label, "--label")
    taken = {at for at in (by_at, subgroup_at, label_at) if at is not None}
    roles = Roles(table, codes)
    flag = "--mean-of" if averaged else "--column"
    chosen = [find_column(table, name, flag) for name in averaged or wanted]
    if averaged and len(set(chosen)) < len(chosen):
        raise ArgumentError("--mean-of names a column twice. Name each once.")
    chosen = list(dict.fromkeys(chosen)) or [roles.measured(taken)]
    guess = roles.label({*chosen, by_at})
    groups = find_groups(table, by_at, subgroup_at, size)
    is_averaged = len(averaged) > 1 or subgroup_at is not None or size > 1
    count = sum(len(group.numbers) for group in groups)
    frame = Frame(
        table=table,
        groups=groups,
        averaged=is_averaged,
        left_out=left_out(rows, exclude, count, "subgroup" if is_averaged else "observation"),
        label=guess if label_at is None else label_at,
        clock=guess if guess is not None and roles.of(guess) is Role.TIME else None,
        warnings=warnings,
    )
    found = []
    for columns in [chosen] if averaged else [[at] for at in chosen]:
        found += series_of(frame, {at: read_numbers(table, at, decimal, codes) for at in columns})
    if all((series.values != series.values).all() for series in found):
        raise InputError(
            f"{table.title(chosen[0])} has no values: each of its cells is blank, missing or an "
            "overload code. Choose another with --column."
        )
    return found


def _listed(given: Any) -> list[Any]:
    if given is None:
        return []
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _table(
    source: Input,
    sheet: str | int | None,
    delimiter: str | None,
    decimal: str | None,
    encoding: str | None,
    missing: Collection[str],
    warnings: list[str],
) -> DataTable:
    refuse_foreign_bytes(source)
    if not is_workbook(source):
        if sheet is not None:
            raise ArgumentError("--sheet is for .xlsx workbooks, and this is text. Leave it out.")
        text = decode(source, encoding, warnings)
        return read_table(split_text(text, delimiter, decimal, warnings), missing, warnings)
    for flag, given in (("--delimiter", delimiter), ("--encoding", encoding)):
        if given is not None:
            raise ArgumentError(f"{flag} is for text files, and this is a workbook. Leave it out.")
    from .cells.workbook import read_sheet

    return read_table(read_sheet(source, sheet, decimal, warnings), missing, warnings)


def _subgroup(table: DataTable, given: Column | None) -> tuple[int | None, int]:
    """The column that marks the subgroups, or else their size."""
    if given is None:
        return None, 1
    if isinstance(given, str):
        digits = given.strip().removeprefix("-")
        if not (digits.isdecimal() and len(digits) < 20) or named_columns(table, given):
            return find_column(table, given, "--subgroup"), 1
        given = int(given)
    return None, whole("--subgroup", given, 1)
