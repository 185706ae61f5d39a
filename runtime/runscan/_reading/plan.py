"""Every guess about a file, made once and in order: dialect, layout, columns, values."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from runscan_tables._errors import ArgumentError, InputError

from .columns.choice import Choice, Subgroups, choose
from .columns.roles import Roles
from .columns.sign_and_flag_columns import sniff_flags
from .notices import Code, Notice
from .options import NewData, Options, checked, data_lines, header_line, listed, spelling_of
from .rows.data_table import DataTable
from .rows.header import Expected
from .rows.layout import (
    Earlier,
    Layout,
    build_table,
    first_rows,
    rows_within,
    sniff_layout,
    text_within,
)
from .rows.transposing import transposed
from .series.grouping import Grouping, merged_columns
from .series.mixed_series import Companions, sniff_companions
from .series.selection import Condition, conditions_of, keep_where, split_condition
from .source.decoding import decode, is_workbook, refuse_foreign_bytes
from .source.loading import Input
from .split.dialect import Dialect, Style, sniff_dialect, split_text
from .split.lines import PlainRows, Row
from .values.numbers import ColumnPlan, sniff_column


class ReadPlan(NamedTuple):
    options: Options
    new: NewData | None
    dialect: Dialect
    layout: Layout
    conditions: list[Condition]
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

    @property
    def noun(self) -> str:
        return "subgroup" if self.has_subgroups else "observation"


class Sniffer:
    """Each step is taken when it is first asked for, so a preview can show those that succeed."""

    def __init__(self, source: Input, given: Options, new: NewData | None = None) -> None:
        self._source, self._new, self._options = source, new, checked(given)
        self._spelling = spelling_of(self._options)
        self._is_growing = new is not None and new.is_growing
        self.notices: list[Notice] = []
        self.head: list[Row] = []
        keys = [*listed(given.get("label")), *listed(self._options["by"])]
        keys += [split_condition(text)[0] for text in self._options["where"]]
        others = (
            listed(self._options.get(key)) for key in ("column", "subgroup", "mean_of", "per")
        )
        self._expected = Expected(
            names=[name for name in chain(keys, *others) if isinstance(name, str)],
            keys=list(map(str, keys)),
            codes=self._spelling.codes,
            header=header_line(given),
            lines=data_lines(given),
            new=new,
        )

    @cached_property
    def dialect(self) -> Dialect:
        source, options = self._source, self._options
        refuse_foreign_bytes(source)
        if is_workbook(source):
            dialect, rows = _sheet_rows(source, options, self.notices)
        else:
            dialect, rows = self._text_rows()
        if is_transposed := bool(options.get("transpose")):
            rows = transposed(rows, dialect.delimiter, self.notices)
        self._rows = rows_within(rows, self._expected.header, self._expected.lines)
        return dialect._replace(is_transposed=is_transposed)

    @property
    def rows(self) -> Iterable[Row]:
        """All of them, for a table that holds no series. Ask for these or for the layout."""
        return self._rows if self.dialect else ()

    def _text_rows(self) -> tuple[Dialect, Iterable[Row]]:
        options, new, notices = self._options, self._new, self.notices
        if options.get("sheet") is not None:
            raise ArgumentError("--sheet is for workbooks, and this is text. Leave it out.")
        texts = [*self._expected.names, *listed(options["missing"]), *listed(options["below"])]
        text, encoding = decode(self._source, options.get("encoding"), texts, notices)
        delimiter, is_transposed = options.get("delimiter"), bool(options.get("transpose"))
        is_table = is_transposed or bool(new and (new.bare_name or delimiter not in (None, "none")))
        header, lines = self._expected.header, self._expected.lines
        sample = text if is_transposed else text_within(text, header, lines)
        is_table |= sample != text
        dialect = sniff_dialect(sample, delimiter, options.get("decimal"), is_table, notices)
        return dialect._replace(encoding=encoding), split_text(text, dialect, notices)

    @cached_property
    def layout(self) -> Layout:
        dialect = self.dialect
        unread = iter(self._rows)
        self.head = first_rows(unread)
        if not isinstance(self._rows, PlainRows):  # which know how far they were read
            self._rows = unread
        return sniff_layout(self.head, self._expected, dialect, self.notices)

    @cached_property
    def table(self) -> DataTable:
        layout, earlier = self.layout, Earlier() if self._is_growing else None
        head = self.head[layout.header.start :]
        return build_table(head, self._rows, self.dialect, layout, earlier, self.notices)

    @cached_property
    def roles(self) -> Roles:
        return Roles(self.table, self._spelling)

    @cached_property
    def plan(self) -> ReadPlan:
        """All but the formats of the columns, which `with_formats` adds."""
        table, options, notices = self.table, self._options, self.notices
        with _encoding_doubted(self._source, table, options, notices):
            if conditions := conditions_of(table, options["where"]):
                notices += keep_where(table, conditions, is_new=self._new is not None)
            may_be_left_out = options.get("rows") is not None or options.get("exclude") is not None
            if not may_be_left_out or 2 * len(table.faults) > len(table):
                table.refuse_faults()
            choice = choose(self.roles, options, self._new, notices)
        merged, is_reversed = merged_columns(table, choice.by), bool(options.get("reverse"))
        sets = [choice.measured] if options["mean_of"] else [[at] for at in choice.measured]
        read = choice.measured if choice.per is None else [choice.per, *choice.measured]
        flags = sniff_flags(table, read, self._spelling, self._is_growing)
        plan = ReadPlan(
            options=options,
            new=self._new,
            dialect=self.dialect,
            layout=self.layout,
            conditions=conditions,
            choice=choice,
            grouping=Grouping(choice.by, merged, choice.subgroups, is_reversed),
            columns={at: ColumnPlan(at, flags) for at in read},
            sources=[(columns, sniff_companions(table, columns)) for columns in sets],
            notices=notices,
        )
        if options.get("within") and not plan.has_subgroups:
            raise ArgumentError(
                "--within charts the spread within subgroups. Form them with --subgroup or "
                "--mean-of."
            )
        return plan


def with_formats(plan: ReadPlan, table: DataTable) -> ReadPlan:
    """The plan, with the questions about its values that are still open answered by these rows.

    Whole numbers leave the decimal mark open, for instance. No answer that was given changes.
    """
    spelling = spelling_of(plan.options)
    columns = {at: sniff_column(table, column, spelling) for at, column in plan.columns.items()}
    return plan._replace(columns=columns)


def _sheet_rows(
    source: Input, options: Options, notices: list[Notice]
) -> tuple[Dialect, Iterable[Row]]:
    from .workbook import read_sheet

    for flag in ("delimiter", "encoding"):
        if options.get(flag) is not None:
            raise ArgumentError(
                f"--{flag} is for text files, and this is a workbook. Leave it out."
            )
    name, rows, typed = read_sheet(source, options.get("sheet"), options.get("decimal"), notices)
    return Dialect(Style.SHEET, sheet=name, typed=typed), rows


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
