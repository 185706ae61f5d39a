"""The public reader."""

from collections.abc import Iterable
from typing import NamedTuple

from runscan_tables._errors import InputError

from .._base.arguments import Numbers
from .._base.series import Series
from .apply import apply, blank_bad_cell, blank_left_out
from .options import Column, NewData, Options
from .plan import ReadPlan, Sniffer, with_formats
from .rows.data_table import DataTable
from .series.assembly import SeriesRead
from .series.grouping import Progress
from .source.loading import Source, load
from .specification.find import with_specs


def read_series(
    source: Source,
    *,
    column: Column | Iterable[Column] | None = None,
    all_columns: bool = False,
    label: Column | None = None,
    subgroup: Column | None = None,
    mean_of: str | Iterable[Column] | None = None,
    within: str | None = None,
    per: Column | None = None,
    by: Column | Iterable[Column] | None = None,
    where: str | Iterable[str] = (),
    rows: Numbers | None = None,
    exclude: Numbers | None = None,
    reverse: bool = False,
    transpose: bool = False,
    sheet: str | int | None = None,
    header: int | str | None = None,
    lines: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    missing: str | Iterable[str] = (),
    below: str | Iterable[str] = (),
) -> list[Series]:
    """Read measurements from a text file or a workbook (.xlsx, .xls or .ods).

    The encoding, the delimiter, the header and the decimal mark are found from the content.
    Where the file can be read in more than one way, the error names the option that settles it.

    Parameters
    ----------
    source
        A path, "-" for standard input, or an open binary or text file.
    column
        A column's name or its position from 1, or a list of them. Letter case and stray spaces
        are ignored. By default, the only column that holds measurements. "3-22" is a range
        of positions, unless a column has that name.
    all_columns
        Read every column of measurements: no counter, date, limit or flag.
    label
        The column that labels the observations. By default the `subgroup` column, or else a
        column of dates or identifiers.
    subgroup
        Chart the means of subgroups: of consecutive rows that agree in this column, or of this
        many rows. Digits are a size, unless they are text and a column has that name.
    mean_of
        Chart the mean of these columns in each row: "x1,x2,x3" or a list.
    within
        "sd" or "range": chart the spread within each subgroup in place of its mean.
    per
        Chart the value divided by this column; with subgroups, the sum over the sum.
    by
        Give a series for each value of this column, or for each combination of several.
    where
        Keep the rows that meet "COLUMN=VALUE" or "COLUMN!=VALUE", or a list of such conditions.
        The others are dropped, and keep their observation numbers.
    rows, exclude
        The observations to keep and to leave out: "1-25", "7,34-40", "26-" or whole numbers.
        With subgroups, they count subgroups. They set `Series.excluded` and remove nothing.
    reverse
        The newest row is first. The entries come in time order, and their numbers run downwards.
    transpose
        Time runs across the columns, and each row is read as a column.
    sheet
        A worksheet's name or its position from 1. By default, the only one with data.
    header
        The number of the line, or of the sheet's row, that names the columns; or "none".
    lines
        Exactly these lines are the data: "5-40", "5-" or "-40".
    delimiter
        The character between cells, or "tab", "space" or "none".
    decimal
        The decimal mark, "." or ",".
    encoding
        The encoding of a text file that has no byte-order mark, such as "cp1251".
    missing
        A text that stands for a missing value, or a list of them, besides the usual spellings.
    below
        A text that means "below the detection limit", such as "ND", or a list of them.
        "<0.5" and ">100" need no option.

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
        If it is a workbook and the `excel` extra is not installed.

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
    options = Options(
        column=column, label=label, subgroup=subgroup, mean_of=mean_of, within=within, per=per,
        by=by, rows=rows, exclude=exclude, reverse=reverse, transpose=transpose, sheet=sheet,
        delimiter=delimiter, decimal=decimal, encoding=encoding, missing=missing, below=below,
        where=where, header=header, lines=lines, all_columns=all_columns,
    )  # fmt: skip
    return [one.series for one in read_file(source, options).parts]


class FileRead(NamedTuple):
    plan: ReadPlan
    table: DataTable
    parts: list[SeriesRead]


def read_file(source: Source, options: Options, new: NewData | None = None) -> FileRead:
    """Sniff, then apply. Raises NoDataError if no row holds data."""
    sniffer = Sniffer(load(source), options, new)
    return read_table(sniffer.plan, sniffer.table, Progress())


def read_table(plan: ReadPlan, table: DataTable, progress: Progress) -> FileRead:
    """A row that is left out keeps its value for the picture, unless the reading fails on it."""
    is_first = True
    while True:
        try:
            whole = with_formats(plan, table)
            return FileRead(whole, table, with_specs(whole, table, apply(whole, table, progress)))
        except InputError as error:
            if not (is_first and blank_left_out(plan, table, progress)):
                plan = plan._replace(notices=[*plan.notices, blank_bad_cell(plan, table, error)])
        is_first = False
