"""Office Open XML workbooks, transitional and strict.

python-calamine decodes the values. But it blanks error cells, and it takes memory for a sheet's
whole rectangle, ending the process if there is none. So the sheet is first looked through, and
only a compact copy is handed over.
"""

import codecs
import datetime
import html
import io
import posixpath
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import groupby
from string import ascii_uppercase
from typing import Any, NamedTuple
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.parsers import expat

from ..syntax.vocabulary import UNSAVED
from .sheet import (
    Merge,
    Sheet,
    Tab,
    ValueRow,
    check_size,
    days_as_duration,
    is_number_format,
    iso_duration,
)

_SMALL_RECTANGLE = 100_000  # cells, at 32 bytes each
_MOST_BLANKS = 6  # for each cell of a larger one
_PACKED_WIDTH = 256  # cells in a row of the compact copy; any width gives the same values
_LARGEST_UNZIPPED = 50_000_000  # bytes: calamine copies its input, so beyond this zipping pays

# A pattern that searches a whole sheet begins with fixed text, which is found quickly.
_CELL = re.compile(rb"<c(?=[\s>/])([^<>]*?)(?:/>|>((?:[^<]*<(?!/?c[\s>/]))*[^<]*)</c>)")
_ROW_OR_CELL = re.compile(rb"<row(?=[\s>/])([^<>]*)>|" + _CELL.pattern)
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']\$?([A-Za-z]*)\$?(\d+)["']""")
_STYLE = re.compile(rb"""\ss\s*=\s*["'](\d+)["']""")
_TEXT_RESULT = re.compile(rb"""\st\s*=\s*["']str["']""")
_VALUE = re.compile(rb"<v(?:\s[^<>]*)?>([^<]+)")
_FORMULA = re.compile(rb"<f(?=[\s>/])(?:[^<>]*/>|[^<]*</f>)\s*")
_NO_RESULT = re.compile(_FORMULA.pattern + rb"(?:</c>|<v\s*/>|<v>\s*</v>)")
_ZERO_RESULT = re.compile(_FORMULA.pattern + rb"<v>-?0(?:\.0*)?</v>")
_NUMBER_RESULT = re.compile(
    rb"""<c(?![^<>]*\st\s*=\s*["'][^n])[^<>]*>\s*%b<v>([-+.\dEe]+)</v>""" % _FORMULA.pattern
)
_SHARED = re.compile(rb"""(t\s*=\s*["']s["'])(?:([^<>]*>\s*<v>)(\d+)(?=<))?""")
# As a float, an integer of 16 digits might equal its neighbour.
_LONG_INTEGER_OR_DURATION = re.compile(rb"<v>-?(?:\d{16,}</v>|P[\dT])")
_NEGATIVE = re.compile(rb"<v>-\d")
_STYLED_NEGATIVE = re.compile(rb' s="(\d+)"[^<>]*>(?:' + _FORMULA.pattern + rb")?<v>-")
_FORMATTED_BLANK = re.compile(rb'<c r="(?:[B-Z]|[A-Z]{2,3})(\d+)"[^<>]*/>')
_MERGE = re.compile(rb"""<mergeCell\s[^<>]*?["']\$?([A-Z]+)\$?(\d+):\$?[A-Z]+\$?(\d+)["']""")

_WORKBOOK = (
    b'<workbook xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">'
    b'<workbookPr date1904="%d"/><sheets><sheet name="s" sheetId="1" r:id="s"/></sheets></workbook>'
)
_RELATION = (
    b'<Relationships><Relationship Id="s" Target="%b" Type="http://schemas.openxmlformats.org/'
    b'officeDocument/2006/relationships/%b"/></Relationships>'
)


class _Relation(NamedTuple):
    kind: str
    part: str


class Xlsx:
    def __init__(self, package: zipfile.ZipFile, members: Mapping[str, str]) -> None:
        self._package, self._members = package, members
        listed = self._relations("").values() if "_rels/.rels" in self._members else ()
        main = next((r.part for r in listed if r.kind == "officeDocument"), "xl/workbook.xml")
        relations = self._relations(main)
        self.tabs: list[Tab] = []
        self._parts: list[str] = []
        self._from_1904 = self._uncalculated = False
        for tag, attributes in self._elements(main):
            # Excel 95's macro modules are listed as sheets, with no part.
            found = relations[attributes["id"]] if tag == "sheet" and attributes["id"] else None
            if found and found.kind == "worksheet":
                visible = attributes.get("state", "visible") == "visible"
                self.tabs.append(Tab(attributes["name"], visible))
                self._parts.append(found.part)
            self._from_1904 |= attributes.get("date1904") in ("1", "true")
            self._uncalculated |= attributes.get("fullCalcOnLoad") in ("1", "true")
            self._uncalculated |= attributes.get("calcMode") == "manual"
        shared = {r.kind: r.part for r in relations.values() if r.part in self._members}
        styles = self._xml(shared["styles"]) if "styles" in shared else b"<styleSheet/>"
        self._styles = re.sub(rb'(?<=formatCode=")[^"]*', _plain_format, styles)
        strings = self._xml(shared["sharedStrings"]) if "sharedStrings" in shared else b""
        # calamine would reserve memory for as many strings as the file declares.
        self._strings = re.sub(rb"uniqueCount\s*=\s*.\d+.", b"", strings, count=1)

    def sheet(self, index: int) -> Sheet:
        xml = self._xml(self._parts[index])
        merges = [
            Merge(int(first), int(last), _column(letters))
            for letters, first, last in _MERGE.findall(xml, max(xml.rfind(b"</sheetData>"), 0))
        ]
        start = re.search(rb"<sheetData\s*(/?)>", xml)
        if start is None:
            raise ValueError("a sheet has no table of cells")
        data = b"" if start[1] else xml[start.end() : xml.rindex(b"</sheetData>")]
        ruled = set(map(int, _FORMATTED_BLANK.findall(data))) if b"/>" in data else set()
        results = {}
        if self._uncalculated and _ZERO_RESULT.search(data):
            places, cells = _filled_cells(data)
            found = zip(places, map(_NUMBER_RESULT.match, cells), strict=True)
            results = {place: float(result[1]) for place, result in found if result}
        return Sheet(self._rows(_rewritten(data, self._texts(data))), merges, ruled, results)

    def _rows(self, data: bytes) -> Iterator[ValueRow]:
        data, strings = self._with_own_strings(data)
        if _is_compact(data):
            return enumerate(_decoded_rows(self._workbook(data, strings)), 1)
        places, cells = _filled_cells(data)
        return _placed(places, self._decoded_cells(cells, strings))

    def _with_own_strings(self, data: bytes) -> tuple[bytes, bytes]:
        """Or calamine would decode the strings of all sheets for each small one."""
        if len(data) > len(self._strings) or not all(n for *_, n in _SHARED.findall(data)):
            return data, self._strings
        own: dict[int, int] = {}
        data = _SHARED.sub(
            lambda m: m[1] + m[2] + b"%d" % own.setdefault(int(m[3]), len(own)), data
        )
        return data, b"<sst>%b</sst>" % b"".join(b"<si" + self._items[index] for index in own)

    @cached_property
    def _items(self) -> list[bytes]:
        return re.split(rb"<si(?=[\s>/])", self._strings.rpartition(b"</sst")[0])[1:]

    def _decoded_cells(self, cells: Sequence[bytes], strings: bytes) -> list[Any]:
        """The value of each cell's XML. They are handed over in full rows, so without blanks."""
        packed = b"".join(
            b"<row>%b</row>" % b"".join(cells[start : start + _PACKED_WIDTH])
            for start in range(0, len(cells), _PACKED_WIDTH)
        )
        values: list[Any] = []
        for row in _decoded_rows(self._workbook(packed, strings)):
            values += row + [""] * (_PACKED_WIDTH - len(row))
        return values[: len(cells)] + [""] * (len(cells) - len(values))

    def _texts(self, data: bytes) -> Iterator[tuple[re.Match[bytes], bytes]]:
        """The cells that calamine would lose or change, each with the text that it stands for."""
        yield from ((cell, UNSAVED.encode()) for cell in self._unsaved_formulas(data))
        for mark in (b't="e"', b"t='e'"):
            if mark in data:
                cells = _cells_with(re.compile(mark), data)
                yield from ((cell, _value(cell)) for cell in cells if mark in cell[1])
        for cell in _cells_with(_LONG_INTEGER_OR_DURATION, data):
            if not _TEXT_RESULT.search(cell[1]):
                yield cell, iso_duration(_value(cell).decode()).encode()
        # calamine would turn a negative time into 00:00:00.
        if b"<v>-" in data and (styles := self._time_styles(_STYLED_NEGATIVE.findall(data))):
            for cell in _cells_with(_NEGATIVE, data):
                style = _STYLE.search(cell[1])
                if style and style[1] in styles and not _TEXT_RESULT.search(cell[1]):
                    yield cell, days_as_duration(float(_value(cell))).encode()

    def _unsaved_formulas(self, data: bytes) -> Iterator[re.Match[bytes]]:
        if b"<f" in data:
            for cell in _cells_with(_NO_RESULT, data):
                is_text = b"<is>" in cell[2] or (_TEXT_RESULT.search(cell[1]) and b"<v" in cell[2])
                if not is_text:
                    yield cell

    def _time_styles(self, used: list[bytes]) -> set[bytes]:
        """Those of the styles that calamine takes for a date or a time of day."""
        styles = list(set(used))
        cells = [b'<c s="%b"><v>0.5</v></c>' % style for style in styles]
        shown = zip(styles, self._decoded_cells(cells, b""), strict=True)
        return {style for style, value in shown if isinstance(value, datetime.time | datetime.date)}

    def _workbook(self, data: bytes, strings: bytes) -> bytes:
        sheet = b"<worksheet><sheetData>%b</sheetData></worksheet>" % data
        return _zipped(
            {
                "_rels/.rels": _RELATION % (b"xl/workbook.xml", b"officeDocument"),
                "xl/workbook.xml": _WORKBOOK % self._from_1904,
                "xl/_rels/workbook.xml.rels": _RELATION % (b"worksheets/s.xml", b"worksheet"),
                "xl/worksheets/s.xml": sheet,
                "xl/styles.xml": self._styles,
                "xl/sharedStrings.xml": strings or b"<sst></sst>",
            }
        )

    def _xml(self, part: str) -> bytes:
        """A part in UTF-8, without a prefix on its tags."""
        xml = self._read(part)
        head = re.match(rb"""<\?xml[^>]*encoding=["']([\w-]+)""", xml)
        encoding = head[1].decode() if head else "utf-8"
        if xml.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            encoding = "utf-16"
        if encoding.lower() != "utf-8":
            xml = re.sub(r"^<\?xml[^>]*>", "", xml.decode(encoding)).encode()
        root = re.search(rb"<([\w.-]+:)?\w", xml)
        if root and root[1]:
            xml = xml.replace(b"<" + root[1], b"<").replace(b"</" + root[1], b"</")
        return xml

    def _read(self, part: str) -> bytes:
        if part not in self._members:
            raise ValueError(f"it lacks {part}")
        return self._package.read(self._members[part])

    def _elements(self, part: str) -> Iterator[tuple[str, dict[str, str]]]:
        """Tags and attributes without their namespaces, in which alone a strict file differs."""
        for element in ElementTree.fromstring(self._read(part)).iter():
            attributes = {name.rpartition("}")[2]: value for name, value in element.items()}
            yield element.tag.rpartition("}")[2], attributes

    def _relations(self, part: str) -> dict[str, _Relation]:
        folder, name = posixpath.split(part)
        return {
            attributes["Id"]: _Relation(
                attributes["Type"].rpartition("/")[2],
                part_name(posixpath.join(folder, attributes["Target"].replace("\\", "/"))),
            )
            for tag, attributes in self._elements(posixpath.join(folder, "_rels", f"{name}.rels"))
            if tag == "Relationship"
        }


def part_name(path: str) -> str:
    """One spelling for all that name the same member of a package."""
    return posixpath.normpath("/" + unquote(path).replace("\\", "/")).lstrip("/").lower()


def _plain_format(code: re.Match[bytes]) -> bytes:
    return b"0" if is_number_format(html.unescape(code[0].decode())) else code[0]


def _cells_with(pattern: re.Pattern[bytes], data: bytes) -> Iterator[re.Match[bytes]]:
    searched = 0
    for found in pattern.finditer(data):
        start, searched = data.rfind(b"<c", searched, found.start()), found.start()
        cell = _CELL.match(data, start) if start >= 0 else None
        if cell and cell[2] and cell.end() > found.start():
            yield cell


def _value(cell: re.Match[bytes]) -> bytes:
    value = _VALUE.search(cell[2])
    return value[1] if value else b""


def _rewritten(data: bytes, texts: Iterator[tuple[re.Match[bytes], bytes]]) -> bytes:
    pieces, done = [], 0
    for cell, text in sorted(texts, key=lambda pair: pair[0].start()):
        if cell.start() >= done:
            reference = _REFERENCE.search(cell[1])
            new = b'<c%b t="str"><v>%b</v></c>' % (reference[0] if reference else b"", text)
            pieces += [data[done : cell.start()], new]
            done = cell.end()
    return b"".join([*pieces, data[done:]])


def _is_compact(data: bytes) -> bool:
    """Whether every cell states a place, within a rectangle that is small or well filled."""
    last = re.match(rb'<c r="[A-Z]+([1-9])(\d{0,6})"', data[data.rfind(b"<c r=") :])
    if last is None:
        return False
    lead, digits = int(last[1]), len(last[2])
    height = (lead + 1) * 10**digits
    width = max(_SMALL_RECTANGLE, _MOST_BLANKS * data.count(b"<c r=")) // height
    if not width:
        return False
    columns = b"[A-%c]" % ascii_uppercase[min(width, 26) - 1].encode()
    if width >= 2 * 26:
        columns = b"[A-%c]?[A-Z]" % ascii_uppercase[min(width // 26 - 1, 26) - 1].encode()
    rows = rb"[1-%d]\d{0,%d}" % (lead, digits)
    if digits:
        rows += rb"|[1-9]\d{0,%d}" % (digits - 1)
    return not re.search(rb'<c(?! r="%b(?:%b)")[\s>/]' % (columns, rows), data)


def _filled_cells(data: bytes) -> tuple[list[tuple[int, int]], list[bytes]]:
    """Where each cell with content stands, and its XML without that place."""
    # In ill-formed XML, a search by pattern could pass over cells.
    expat.ParserCreate().Parse(b"<sheetData>%b</sheetData>" % data, True)
    places, cells = [], []
    row = column = 0
    for match in _ROW_OR_CELL.finditer(data):
        row_attributes, attributes, content = match.groups()
        if row_attributes is not None:
            reference = _REFERENCE.search(row_attributes)
            row, column = int(reference[2]) if reference else row + 1, 0
            continue
        if reference := _REFERENCE.search(attributes):
            row, column = int(reference[2]), _column(reference[1])
            attributes = attributes.replace(reference[0], b"")
        if content:
            places.append((row, column))
            cells.append(b"<c%b>%b</c>" % (attributes, content))
        column += 1
    return places, cells


def _column(letters: bytes) -> int:
    if not letters:
        raise ValueError("a cell has no column")
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number - 1


def _placed(places: list[tuple[int, int]], values: list[Any]) -> Iterator[ValueRow]:
    """The rows that have each value at its row and column."""
    cells = sorted(dict(zip(places, values, strict=True)).items())
    for number, in_row in groupby(cells, lambda cell: cell[0][0]):
        row: list[Any] = []
        for (_, column), value in in_row:
            if column > len(row):
                check_size(number, column + 1, 0)
                row += [""] * (column - len(row))
            row.append(value)
        yield number, row


def _decoded_rows(workbook: bytes) -> Iterator[list[Any]]:
    """The sheet's rows, from its first row and column."""
    from python_calamine import CalamineWorkbook

    with CalamineWorkbook.from_filelike(io.BytesIO(workbook)) as book:
        sheet = book.get_sheet_by_index(0)
    if sheet.start is None:
        return iter(())
    margin = [""] * sheet.start[1]
    return (margin + row for row in sheet.iter_rows()) if margin else sheet.iter_rows()


def _zipped(members: Mapping[str, bytes]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as package:
        for name, data in members.items():
            method = zipfile.ZIP_DEFLATED if len(data) > _LARGEST_UNZIPPED else zipfile.ZIP_STORED
            package.writestr(name, data, method, compresslevel=1)
    return stream.getvalue()
