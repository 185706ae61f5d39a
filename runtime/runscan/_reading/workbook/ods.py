"""OpenDocument spreadsheets, streamed through the XML parser once."""

import datetime
import re
import zipfile
from collections.abc import Iterator, Mapping
from itertools import repeat
from typing import Any, NamedTuple
from xml.parsers import expat

from ..syntax.vocabulary import UNSAVED
from .sheet import Merge, Sheet, Tab, ValueRow, check_size, iso_duration

MEDIA_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"

_CHUNK_BYTES = 1 << 20  # parsed at once; it moves only the speed
_CELLS = {"table:table-cell", "table:covered-table-cell"}
_NUMBER_TYPES = {"float", "percentage", "currency"}
_NOT_CELL_TEXT = ("draw:", "dr3d:", "office:annotation", "text:note")  # how their tags begin
_MANUAL = re.compile(rb"""name=["']AutoCalculate["'][^<>]*>\s*false""")
_WHITE_SPACE = {"text:s": " ", "text:tab": " ", "text:line-break": "\n"}
_ERROR = re.compile(r"#[^\W\d][\w/]*[!?]|#N/A|#NV|Err:\d+")
_DATE_AND_TIME = re.compile(r"(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d+))?")

_Attributes = dict[str, str]


class _Table(NamedTuple):
    """A sheet as it is stored: a repeated row or cell stands once, so its size is the file's."""

    rows: list[tuple[int, int, list[Any]]]  # the first number, the repeats and the values
    repeats: dict[int, dict[int, int]]  # by a row's number and a value's index
    merges: list[Merge]
    results: dict[tuple[int, int], float]  # of formulas, where calculation is manual


class Ods:
    def __init__(self, package: zipfile.ZipFile, members: Mapping[str, str]) -> None:
        settings = package.read(members["settings.xml"]) if "settings.xml" in members else b""
        content = _Content(is_manual=bool(_MANUAL.search(settings)))
        with package.open(members["content.xml"]) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                content.parser.Parse(chunk)
        content.parser.Parse(b"", True)
        if not content.tabs:
            raise ValueError("it has no sheet")
        self.tabs, self._tables = content.tabs, content.tables

    def sheet(self, index: int) -> Sheet:
        table = self._tables[index]
        return Sheet(_expanded(table), table.merges, results=table.results)


class _Content:
    """The handlers of content.xml.

    Calls from the parser take most of the time. So end tags and text are listened to only within
    a cell whose value is its text.
    """

    def __init__(self, is_manual: bool) -> None:
        self._is_manual = is_manual
        self.tabs: list[Tab] = []
        self.tables: list[_Table] = []
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.EntityDeclHandler = _refuse_entity
        self.parser.StartElementHandler = self._start
        self._style = ""
        self._hidden_styles: set[str] = set()
        self._table = _Table([], {}, [], {})
        self._row, self._next_row = 0, 1
        self._values: list[Any] = []
        self._cell: _Attributes = {}
        self._text: list[str] = []
        self._has_paragraph = False

    def _start(self, tag: str, attributes: _Attributes) -> None:
        if tag == "text:p":
            return
        if tag in _CELLS:
            self._start_cell(attributes)
        elif tag == "table:table-row":
            down = max(int(attributes.get("table:number-rows-repeated", 1)), 1)
            self._row, self._values = self._next_row, []
            self._next_row += down
            self._table.rows.append((self._row, down, self._values))
        elif tag == "table:table":
            self._table, self._next_row = _Table([], {}, [], {}), 1
            if "table:name" in attributes:  # one without is the cache of a link
                visible = attributes.get("table:style-name") not in self._hidden_styles
                self.tabs.append(Tab(attributes["table:name"], visible))
                self.tables.append(self._table)
        elif tag.startswith(_NOT_CELL_TEXT):
            self._skip()
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false" and not self.tabs:
            self._hidden_styles.add(self._style)

    def _skip(self) -> None:
        """Pass over the element that has begun. A shape may hold paragraphs, and even a table."""
        parser, depth = self.parser, 1
        before = parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler

        def count(tag: str, attributes: _Attributes | None = None) -> None:
            nonlocal depth
            depth += -1 if attributes is None else 1
            if not depth:
                parser.StartElementHandler, parser.EndElementHandler = before[:2]
                parser.CharacterDataHandler = before[2]

        parser.StartElementHandler = parser.EndElementHandler = count
        parser.CharacterDataHandler = None

    def _column(self) -> int:
        extra = sum(count - 1 for count in self._table.repeats.get(self._row, {}).values())
        return len(self._values) + extra

    def _start_cell(self, attributes: _Attributes) -> None:
        value = _stored_value(attributes)
        if self._is_manual and "table:formula" in attributes and isinstance(value, float):
            self._table.results[self._row, self._column()] = value
        if "table:number-rows-spanned" in attributes:
            last = self._row + int(attributes["table:number-rows-spanned"]) - 1
            if last > self._row:
                self._table.merges.append(Merge(self._row, last, self._column()))
        if "table:number-columns-repeated" in attributes:
            across = max(int(attributes["table:number-columns-repeated"]), 1)
            self._table.repeats.setdefault(self._row, {})[len(self._values)] = across
        self._values.append(value)
        if value is None or value == 0:
            self._cell, self._text, self._has_paragraph = attributes, [], False
            self.parser.StartElementHandler = self._start_in_cell
            self.parser.EndElementHandler = self._end_in_cell

    def _start_in_cell(self, tag: str, attributes: _Attributes) -> None:
        if tag.startswith(_NOT_CELL_TEXT):
            self._skip()
        elif tag in ("text:p", "text:h"):
            self._has_paragraph = True
            self.parser.CharacterDataHandler = self._text.append
        elif tag in _WHITE_SPACE:
            self._text.append(_WHITE_SPACE[tag])
        elif tag in _CELLS:
            raise ValueError("a cell holds other cells")

    def _end_in_cell(self, tag: str) -> None:
        if tag in ("text:p", "text:h"):
            self.parser.CharacterDataHandler = None
            self._text.append("\n")
        elif tag in _CELLS:
            self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, None
            self._values[-1] = self._shown_value(self._values[-1], "".join(self._text).strip())

    def _shown_value(self, stored: object, text: str) -> object:
        # A calculated formula has a paragraph, or the type of a string, though its result is empty.
        has_result = self._has_paragraph or self._cell.get("office:value-type") == "string"
        if "table:formula" in self._cell and not has_result and stored is not False:
            return UNSAVED
        # OpenOffice stores an error as the number 0, and shows it only in the text.
        return text if stored is None or _ERROR.fullmatch(text) else stored


def _refuse_entity(*declaration: object) -> None:
    raise ValueError("it declares XML entities")


def _stored_value(attributes: _Attributes) -> object:
    """The value in a cell's attributes, or None."""
    kind = attributes.get("office:value-type")
    if kind in _NUMBER_TYPES and (number := attributes.get("office:value")):
        return float(number)
    if kind == "date" and (date := attributes.get("office:date-value")):
        return _date(date)
    if kind == "boolean" and (truth := attributes.get("office:boolean-value")):
        return truth.lower() == "true"
    if time := attributes.get("office:time-value"):
        return iso_duration(time)
    return attributes.get("office:string-value") or None


def _date(text: str) -> datetime.datetime | str:
    """A date alone, or a time with a zone, stays as it is written."""
    match = _DATE_AND_TIME.fullmatch(text)
    if match is None:
        return text
    try:
        # Python 3.10 takes a fraction only of three or six digits.
        return datetime.datetime.fromisoformat(f"{match[1]}.{match[2]:0<6.6}" if match[2] else text)
    except ValueError:
        return text


def _expanded(table: _Table) -> Iterator[ValueRow]:
    """The rows that hold something. Repeats are measured before they are made."""
    cells = 0
    for number, down, values in table.rows:
        while values and values[-1] == "":
            values.pop()
        if repeats := table.repeats.get(number):
            counts = [repeats.get(index, 1) for index in range(len(values))]
            check_size(0, sum(counts), 0)
            values = [
                v for value, count in zip(values, counts, strict=True) for v in [value] * count
            ]
        if values and down == 1:
            yield number, values
        elif values:
            cells += down * len(values)
            check_size(number + down - 1, len(values), cells)
            yield from zip(range(number, number + down), repeat(values))
