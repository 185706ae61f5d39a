"""Excel 5 to 2003 workbooks: olefile finds the stream of records, and xlrd decodes it."""

import io
import re
import struct
from collections.abc import Callable, Iterator
from contextlib import suppress
from math import isnan
from typing import Any

import olefile
import xlrd
from xlrd.biffh import XL_WORKBOOK_GLOBALS

from .sheet import EncryptedError, Merge, Sheet, Tab, ValueRow, days_as_duration, is_number_format

_SECTOR_COUNTS = struct.Struct("<30xH12xI16xI")  # log2 of their size; those of the two tables
_RECORD = struct.Struct("<2H")  # its kind and its length
_FORMULA_FIELDS = struct.Struct("<2H2xdH")  # row, column, result and flags
_ZERO_RESULT = re.compile(rb"(?s)\x06\x00.{8}\x00{8}")
_FORMULA, _END, _CALCULATION_MODE, _UNCALCULATED = 0x06, 0x0A, 0x0D, 0x5E
_ERRORS = xlrd.error_text_from_code | {43: "#GETTING_DATA"}
_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), 45, 47, *range(50, 59)}
_LITERAL_TEXT = re.compile(r'"[^"]*"|[\\_*].')
# The letters that calamine heeds in an .xlsx, so that a workbook reads the same in both formats.
_FORMAT_TOKEN = re.compile(
    r"""(?P<elapsed> \[(?:h+|m+|s+)\] )
    | \[[^\]]*\] | general | e[+-]
    | (?P<date> [dmhys] | [geb] | aaa | a.*[pm/] )  # also eras, weekdays and AM/PM
    | a.*""",
    re.IGNORECASE | re.VERBOSE,
)


def workbook_stream(data: bytes) -> bytes | None:
    """The workbook in a compound file, if it has one.

    A chain of sectors may loop, and olefile follows it for as long as the file declares. So no
    declared size may exceed the file's.
    """
    shift, *table_sectors = _SECTOR_COUNTS.unpack_from(data)
    if shift not in (9, 12):
        raise ValueError("its sectors have an unknown size")
    if max(table_sectors) << shift > len(data):
        raise ValueError("it is cut short")
    file: Any = olefile.OleFileIO(io.BytesIO(data))  # its stubs lack the sizes
    if file.exists("EncryptedPackage"):
        raise EncryptedError
    name = next(filter(file.exists, ("Workbook", "Book")), None)
    if name is None:
        return None
    size = file.get_size(name)
    # A small stream lies within the root's.
    holder_size = file.root.size if size < file.minisectorcutoff else size
    stream: bytes = file.openstream(name).read() if holder_size <= len(data) else b""
    if not 0 < size <= len(stream):
        raise ValueError("it is cut short")
    return stream


class _Book(xlrd.book.Book):
    """A workbook as `xlrd.open_workbook` gives it on demand, but for three handlers."""

    _sheet_visibility: list[int]
    _sh_abs_posn: list[int]

    def __init__(self, stream: bytes) -> None:
        super().__init__()
        self.biff2_8_load(
            file_contents=stream,
            formatting_info=True,  # for merged cells and number formats
            on_demand=True,
            ragged_rows=True,
            logfile=io.StringIO(),  # or it prints its remarks
        )
        self.biff_version = self.getbof(XL_WORKBOOK_GLOBALS) or 0
        self.parse_globals()
        self._sheet_list = [None] * len(self.sheet_names())

    def handle_filepass(self, data: bytes) -> None:
        raise EncryptedError

    def handle_name(self, data: bytes) -> None:
        """Pass over a defined name: xlrd fails at the formulas of some valid ones."""

    def derive_encoding(self) -> str:
        """Excel 5 has one byte for a letter, though it may name no code page, or Unicode's."""
        self.encoding_override = {None: "cp1252", 1200: "latin-1"}.get(self.codepage)
        return super().derive_encoding()


class Xls:
    def __init__(self, stream: bytes) -> None:
        book = self._book = _Book(stream)
        self._searched = stream if _ZERO_RESULT.search(stream) else b""
        # A sheet's own `visibility` is known only once all its cells are loaded.
        states = zip(book.sheet_names(), book._sheet_visibility, strict=True)
        self.tabs = [Tab(name, not state & 3) for name, state in states]
        readers = {key: self._time_reader(key, f.format_str) for key, f in book.format_map.items()}
        self._time_readers = {
            style.xf_index: readers.get(style.format_key) for style in book.xf_list
        }

    def sheet(self, index: int) -> Sheet:
        sheet = self._book.sheet_by_index(index)
        merges = [Merge(first + 1, last, column) for first, last, column, _ in sheet.merged_cells]
        return Sheet(self._rows(sheet), merges, results=self._results(index))

    def _results(self, index: int) -> dict[tuple[int, int], float]:
        """xlrd does not tell a formula from a number."""
        stream, at = self._searched, self._book._sh_abs_posn[index]
        results, awaits, kind = {}, False, 0
        while kind != _END and at < len(stream):
            kind, length = _RECORD.unpack_from(stream, at)
            at += _RECORD.size
            if kind == _FORMULA:
                row, column, result, flags = _FORMULA_FIELDS.unpack_from(stream, at)
                awaits |= flags & 3 == 3  # to be calculated always, and on loading
                if not isnan(result):  # as which a text, an error or a truth is stored
                    results[row + 1, column] = result
            awaits |= kind == _UNCALCULATED or (kind == _CALCULATION_MODE and not stream[at])
            at += length
        return results if awaits else {}

    def _rows(self, sheet: xlrd.sheet.Sheet) -> Iterator[ValueRow]:
        for row in range(sheet.nrows):
            values: list[Any] = list(sheet.row_values(row))
            for column, kind in enumerate(sheet.row_types(row)):
                value = values[column]
                if kind == xlrd.XL_CELL_BOOLEAN:
                    values[column] = bool(value)
                elif kind == xlrd.XL_CELL_ERROR:
                    values[column] = _ERRORS.get(value, "#ERROR!")
                elif isinstance(value, float):
                    as_time = self._time_readers.get(sheet.cell_xf_index(row, column))
                    if as_time:
                        with suppress(OverflowError, ValueError):  # then it stays a number
                            values[column] = as_time(value)
            if set(sheet.row_types(row)) - {xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK}:
                yield row + 1, values

    def _time_reader(self, key: int, code: str | None) -> Callable[[float], object] | None:
        """How numbers in this format are read, if they are times. xlrd knows no durations."""
        if key in _BUILT_IN_DATES:
            return self._date
        if code is None or is_number_format(code):
            return None
        first_section = _LITERAL_TEXT.sub("", code).partition(";")[0]
        for elapsed, date in _FORMAT_TOKEN.findall(first_section):
            if elapsed or date:
                return days_as_duration if elapsed else self._date
        return None

    def _date(self, days: float) -> object:
        if days < 0:
            return days_as_duration(days)
        moment = xlrd.xldate_as_datetime(days, self._book.datemode)
        return moment.time() if days < 1 else moment
