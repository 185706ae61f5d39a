"""Every guess about a file, made once and in order: dialect, layout, columns, values."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from runscan_tables._errors import ArgumentError, InputError

from .columns.choice import Choice, Subgroups, choose
from .columns.roles import Roles
from .columns.sign_and_flag_columns import sniff_flags
from .notices import Code, Notice
from .options import NewData, Options, checked, listed, spelling_of
from .rows.build_table import TableBuilder
from .rows.header import Expected
from .rows.layout import Layout, first_rows, sniff_layout
from .rows.table import DataTable
from .rows.transposing import transposed
from .series.grouping import Grouping, merged_columns
from .series.mixed_series import Companions, sniff_companions
from .source.decoding import decode, is_workbook, refuse_foreign_bytes
from .source.loading import Input
from .split.dialect import Dialect, Style, sniff_dialect, split_text
from .split.lines import Row
from .values.numbers import ColumnPlan, sniff_column


class ReadPlan(NamedTuple):
    options: Options
    new: NewData | None
    dialect: Dialect
    layout: Layout
    choice: Choice
    grouping: Grouping
    columns: dict[int, ColumnPlan]  # the measured ones, and that of the denominators
    sources: list[tuple[list[int], Companions]]  # the columns behind each series
    notices: list[Notice]

    @property
    def has_subgroups(self) -> bool:
        return self.grouping.subgroups != Subgroups() or len(self.sources[0][0]) > 1

    @property
    def measure(self) -> str:
        if self.choice.per is not None:
            return "rate"
        return self.options.get("within") or ("mean" if self.has_subgroups else "value")


def sniff(
    source: Input, given: Options, new: NewData | None = None
) -> tuple[ReadPlan, DataTable, TableBuilder]:
    """The plan; the table that it was judged on; and the builder, for rows that may follow."""
    options, notices = checked(given), list[Notice]()
    spelling = spelling_of(options)
    dialect, rows = _sniff_dialect(source, options, new, notices)
    unread = iter(rows)
    head = first_rows(unread)
    expected = Expected(_column_names(options), spelling.codes, new)
    layout = sniff_layout(head, expected, dialect, notices)
    builder = TableBuilder(dialect, layout)
    builder.add_rows(head[layout.header.start :])
    builder.add_rest(rows, unread)
    is_growing = new is not None and new.is_growing
    table = builder.finished(is_growing, notices)
    with _encoding_doubted(source, table, options, notices):
        choice = choose(Roles(table, spelling), options, notices)
    merged = merged_columns(table, choice.by)
    grouping = Grouping(choice.by, merged, choice.subgroups, bool(options.get("reverse")))
    sets = [choice.measured] if options["mean_of"] else [[at] for at in choice.measured]
    sources = [(columns, sniff_companions(table, columns)) for columns in sets]
    plan = ReadPlan(options, new, dialect, layout, choice, grouping, {}, sources, notices)
    if options.get("within") and not plan.has_subgroups:
        raise ArgumentError(
            "--within charts the spread within subgroups. Form them with --subgroup or --mean-of."
        )
    read = choice.measured if choice.per is None else [choice.per, *choice.measured]
    flags = sniff_flags(table, read, spelling, is_growing)
    columns = {at: sniff_column(table, ColumnPlan(at, flags), spelling) for at in read}
    return plan._replace(columns=columns), table, builder


def completed(plan: ReadPlan, table: DataTable) -> ReadPlan:
    """The plan, with what its own rows left open answered by these later ones.

    Whole numbers show no decimal mark, for instance. No answer that was given changes.
    """
    spelling = spelling_of(plan.options)
    columns = {at: sniff_column(table, column, spelling) for at, column in plan.columns.items()}
    merged = {*plan.grouping.merged, *merged_columns(table, plan.grouping.by)}
    return plan._replace(columns=columns, grouping=plan.grouping._replace(merged=merged))


def _sniff_dialect(
    source: Input, options: Options, new: NewData | None, notices: list[Notice]
) -> tuple[Dialect, Iterable[Row]]:
    refuse_foreign_bytes(source)
    is_transposed = bool(options.get("transpose"))
    if is_workbook(source):
        dialect, rows = _sheet_rows(source, options, notices)
    elif options.get("sheet") is not None:
        raise ArgumentError("--sheet is for workbooks, and this is text. Leave it out.")
    else:
        texts = _column_names(options) + listed(options["missing"]) + listed(options["below"])
        text, encoding = decode(source, options.get("encoding"), texts, notices)
        delimiter = options.get("delimiter")
        is_table = is_transposed or bool(new and (new.bare_name or delimiter not in (None, "none")))
        dialect = sniff_dialect(text, delimiter, options.get("decimal"), is_table, notices)
        dialect = dialect._replace(encoding=encoding)
        rows = split_text(text, dialect, notices)
    if is_transposed:
        rows = transposed(rows, dialect.delimiter, notices)
    return dialect._replace(is_transposed=is_transposed), rows


def _sheet_rows(
    source: Input, options: Options, notices: list[Notice]
) -> tuple[Dialect, Iterable[Row]]:
    from .workbook import read_sheet

    for flag in ("delimiter", "encoding"):
        if options.get(flag) is not None:
            raise ArgumentError(
                f"--{flag} is for text files, and this is a workbook. Leave it out."
            )
    name, rows = read_sheet(source, options.get("sheet"), options.get("decimal"), notices)
    return Dialect(Style.SHEET, sheet=name), rows


@contextmanager
def _encoding_doubted(
    source: Input, table: DataTable, options: Options, notices: list[Notice]
) -> Iterator[None]:
    """Say that the names may be garbled: in a notice, and in a refusal that lists them."""
    names, page = "".join(table.names), table.dialect.encoding
    if names.isascii() or table.dialect.style is Style.SHEET:
        yield
        return
    from .source.codepages import encoding_advice, garbled_names

    if options.get("encoding") is None and all(n.code is not Code.ENCODING for n in notices):
        notices += garbled_names(source.data, table.names, page)
    try:
        yield
    except InputError as error:
        if "\ufffd" not in names and "utf" in (page or "utf").lower():
            raise
        advice = encoding_advice(source.data, page)
        raise type(error)(f"{error} The file was read as {page or 'UTF-8'}. {advice}") from None


def _column_names(options: Options) -> list[str]:
    keys = ("column", "label", "subgroup", "mean_of", "per", "by")
    return [name for key in keys for name in listed(options.get(key)) if isinstance(name, str)]
