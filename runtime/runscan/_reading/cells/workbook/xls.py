"""Excel 5 to 2003 workbooks: a stream of BIFF records.

calamine panics at damaged text, and prints as it does so. It is given only the numbers and their
formats, written anew.
"""

import datetime
import struct
from collections.abc import Iterator
from enum import IntEnum

from ..vocabulary import UNSAVED
from . import calamine
from .book import Merge, Place, Sheet, Tab, scattered
from .compound import compound_file
from .texts import negative_time


class RecordType(IntEnum):
    FORMULA = 0x0006
    EOF = 0x000A
    DATE_MODE = 0x0022
    PASSWORD = 0x002F
    CONTINUE = 0x003C
    CODE_PAGE = 0x0042
    SHEET = 0x0085
    SHORT_NUMBERS = 0x00BD
    RICH_LABEL = 0x00D6
    STYLE = 0x00E0
    MERGES = 0x00E5
    SHARED_STRINGS = 0x00FC
    SHARED_LABEL = 0x00FD
    CALCULATED_BY = 0x01C1
    NUMBER = 0x0203
    LABEL = 0x0204
    TRUTH_OR_ERROR = 0x0205
    FORMULA_TEXT = 0x0207
    SHORT_NUMBER = 0x027E
    FORMAT = 0x041E
    BOF = 0x0809


_BIFF8 = 0x0600
_COLUMNS = 256
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_ERRORS |= {42: "#N/A", 43: "#GETTING_DATA"}
_CODE_PAGES = {367: "ascii", 1200: "latin-1", 10000: "mac-roman", 32768: "mac-roman"}
_CODE_PAGES |= {32769: "cp1252"}
_CELL = struct.Struct("<3H")  # row, column and style, with which the record of every cell begins
_NUMBER_RECORD = struct.Struct("<5Hd")

_Value = float | bool | str | None  # None: a formula with an empty result


class EncryptedError(Exception):
    """The records are encrypted."""


class Xls:
    def __init__(self, stream: bytes) -> None:
        self._stream = stream
        self._unicode = _word(stream, 4) == _BIFF8
        self._encoding, self._calculated = "cp1252", False
        self._strings: list[str] = []
        self._settings: list[bytes] = []  # the records that say which numbers are dates
        self._starts: list[int] = []
        self.tabs: list[Tab] = []
        for kind, data, more in _records(stream, 0):
            if kind == RecordType.PASSWORD:
                raise EncryptedError
            if kind == RecordType.CODE_PAGE:
                self._encoding = _CODE_PAGES.get(_word(data), f"cp{_word(data)}")
            elif kind == RecordType.CALCULATED_BY:
                self._calculated = True
            elif kind == RecordType.SHARED_STRINGS:
                self._strings = list(_Texts([data[8:], *more]).all())
            elif kind == RecordType.DATE_MODE:
                self._settings.append(_record(kind, struct.pack("<H", _word(data))))
            elif kind == RecordType.STYLE:
                self._settings.append(_record(kind, data[:4].ljust(20, b"\0")))
            elif kind == RecordType.FORMAT:
                text = self._text(data[2:], more, 2 if self._unicode else 1)
                code = ("0" if calamine.is_number_format(text) else text).encode("utf-16-le")
                head = struct.pack("<2HB", _word(data), len(code) // 2, 1)
                self._settings.append(_record(kind, head + code))
            elif kind == RecordType.SHEET and data[5] == 0:  # a worksheet, not a chart or a macro
                self.tabs.append(Tab(self._text(data[6:], more, 1), not data[4] & 3))
                self._starts.append(int.from_bytes(data[:4], "little"))

    def sheet(self, index: int) -> Sheet:
        places: list[Place] = []
        values: list[object] = []
        numbers: list[tuple[int, int, float]] = []  # the position among the values, and the style
        merges: list[Merge] = []
        formulas = 0
        for kind, data, more in _records(self._stream, self._starts[index]):
            if kind == RecordType.MERGES:
                ranges = struct.iter_unpack("<4H", data[2 : 2 + 8 * _word(data)])
                merges += [Merge(first + 1, last + 1, column) for first, last, column, _ in ranges]
            elif kind == RecordType.FORMULA_TEXT:
                values[-1] = self._text(data, more, 2)
            formulas += kind == RecordType.FORMULA
            for row, column, style, value in self._cells(kind, data, more):
                if column >= _COLUMNS:
                    raise ValueError("a cell lies outside the sheet")
                if isinstance(value, float):
                    numbers.append((len(values), style, value))
                places.append((row + 1, column, 1, 1))
                values.append(value)
        # Libraries store an empty result for every formula. Excel notes that it has calculated.
        empty = UNSAVED if values.count(None) == formulas and not self._calculated else ""
        values = [empty if value is None else value for value in values]
        shown = calamine.decoded_cells(self._workbook(numbers), len(numbers))
        for (position, _, number), decoded in zip(numbers, shown, strict=True):
            lost = number < 0 and isinstance(decoded, datetime.time | datetime.date)
            values[position] = negative_time(number) if lost else decoded
        return Sheet(scattered(places, values), merges)

    def _cells(
        self, kind: int, data: bytes, more: list[bytes]
    ) -> Iterator[tuple[int, int, int, _Value]]:
        value: _Value
        if kind in (RecordType.SHORT_NUMBER, RecordType.SHORT_NUMBERS):
            row, first, _ = _CELL.unpack_from(data)
            pairs = data[4:10] if kind == RecordType.SHORT_NUMBER else data[4:-2]
            for column, (style, short) in enumerate(struct.iter_unpack("<Hi", pairs), first):
                yield row, column, style, _short_number(short)
            return
        if kind == RecordType.NUMBER:
            (value,) = struct.unpack_from("<d", data, 6)
        elif kind == RecordType.SHARED_LABEL:
            value = self._strings[int.from_bytes(data[6:10], "little")]
        elif kind in (RecordType.LABEL, RecordType.RICH_LABEL):
            value = self._text(data[6:], more, 2)
        elif kind == RecordType.TRUTH_OR_ERROR:
            value = _ERRORS.get(data[6], "#ERROR!") if data[7] else bool(data[6])
        elif kind == RecordType.FORMULA:
            value = _result(data[6:14])
        else:
            return
        row, column, style = _CELL.unpack_from(data)
        yield row, column, style, value

    def _text(self, data: bytes, more: list[bytes], length_bytes: int) -> str:
        length = int.from_bytes(data[:length_bytes], "little")
        if self._unicode:
            return _Texts([data[length_bytes:], *more]).take(length) if length else ""
        return data[length_bytes : length_bytes + length].decode(self._encoding, "replace")

    def _workbook(self, numbers: list[tuple[int, int, float]]) -> bytes:
        def start(part: int) -> bytes:
            return _record(RecordType.BOF, struct.pack("<2H12x", _BIFF8, part))

        def tab(offset: int) -> bytes:
            return _record(RecordType.SHEET, struct.pack("<I2x2Bc", offset, 1, 0, b"s"))

        head, end = start(0x05) + b"".join(self._settings), _record(RecordType.EOF, b"")
        cells = b"".join(
            _NUMBER_RECORD.pack(
                RecordType.NUMBER, 14, *divmod(i, calamine.PACKED_WIDTH), style, number
            )
            for i, (_, style, number) in enumerate(numbers)
        )
        stream = head + tab(len(head + tab(0) + end)) + end + start(0x10) + cells + end
        return compound_file("Workbook", stream)


class _Texts:
    """Unicode strings in a record and its continuations, where each piece has its own width."""

    def __init__(self, pieces: list[bytes]) -> None:
        self._pieces, self._piece, self._at = iter(pieces), b"", 0

    def all(self) -> Iterator[str]:
        while self._has_more():
            yield self.take(self._number(2))

    def take(self, length: int) -> str:
        flags = self._number(1)
        extra = 4 * self._number(2) if flags & 8 else 0  # runs of formatting
        extra += self._number(4) if flags & 4 else 0  # phonetic text
        wide, units = flags & 1, b""
        while len(units) < 2 * length:
            if self._at == len(self._piece):
                wide = self._number(1) & 1
            left = length - len(units) // 2
            part = self._piece[self._at : self._at + (2 * left if wide else left)]
            self._at += len(part)
            units += part if wide else part.decode("latin-1").encode("utf-16-le")
        self._bytes(extra)
        return units.decode("utf-16-le", "replace")

    def _has_more(self) -> bool:
        while self._at == len(self._piece):
            if (piece := next(self._pieces, None)) is None:
                return False
            self._piece, self._at = piece, 0
        return True

    def _bytes(self, count: int) -> bytes:
        data = b""
        while len(data) < count:
            if not self._has_more():
                raise ValueError("a text is cut short")
            part = self._piece[self._at : self._at + count - len(data)]
            self._at += len(part)
            data += part
        return data

    def _number(self, size: int) -> int:
        return int.from_bytes(self._bytes(size), "little")


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes, list[bytes]]]:
    """The kind, data and continuations of each record of one part, without embedded charts."""
    if _word(stream, at) != RecordType.BOF:
        raise ValueError("a sheet is not where it should be")
    depth = 0
    while True:
        kind, size = struct.unpack_from("<2H", stream, at)
        data, more = stream[at + 4 : at + 4 + size], []
        at += 4 + size
        while stream.startswith(b"\x3c\0", at):  # RecordType.CONTINUE
            size = _word(stream, at + 2)
            more.append(stream[at + 4 : at + 4 + size])
            at += 4 + size
        if kind == RecordType.BOF:
            depth += 1
        elif kind == RecordType.EOF:
            depth -= 1
            if not depth:
                return
        elif depth == 1:
            yield kind, data, more


def _result(data: bytes) -> _Value:
    """A formula's stored result. Text follows in a record of its own."""
    if data[6:] != b"\xff\xff":
        return float(struct.unpack("<d", data)[0])
    results: tuple[_Value, ...] = ("", bool(data[2]), _ERRORS.get(data[2], "#ERROR!"), None)
    return results[data[0]]


def _short_number(short: int) -> float:
    """Thirty bits of an integer or of a double, and a flag that divides by 100."""
    number = short >> 2 if short & 2 else struct.unpack("<d", struct.pack("<4xi", short & ~3))[0]
    return float(number / 100 if short & 1 else number)


def _word(data: bytes, at: int = 0) -> int:
    return int(struct.unpack_from("<H", data, at)[0])


def _record(kind: int, data: bytes) -> bytes:
    return struct.pack("<2H", kind, len(data)) + data
