"""OpenDocument spreadsheets."""

import html
import re
import zipfile

from ..vocabulary import UNSAVED
from . import calamine
from .book import Merge, Place, Sheet, Tab, check_xml, scattered
from .texts import iso_duration

MEDIA_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"

# A tag is matched up to the next "<", because a formula among its attributes may hold a ">".
_TABLE = re.compile(rb"<table:table(\s[^<]*)")
_ROW_OR_CELL = re.compile(
    rb"<table:(?:"
    # First, for speed, the usual forms of a cell with a number or a date, and with a line of text.
    rb'table-cell(?: table:style-name="[^"]*")?(?:'
    rb'( office:value-type="(?:float" office:value="(?!0")|date" office:date-value=")[^"]+")'
    rb'(?: calcext:value-type="\w+")?/?>'
    rb'| office:value-type="string"(?: calcext:value-type="string")?>'
    rb"<text:p>([^<&]+)</text:p></table:table-cell>)"
    rb"|(table-row|table-cell|covered-table-cell)(?=[\s>/])([^<]*))"
)
_ATTRIBUTE = re.compile(rb"""([\w:-]+)\s*=\s*("[^"]*"|'[^']*')""")
_COMMENT = re.compile(rb"<office:annotation[\s>].*</office:annotation>", re.DOTALL)
_ERROR = re.compile(r"#[^\W\d][\w/]*[!?]|#N/A|#NV|Err:\d+")
_VALUE_NAMES = {
    b"float": b"office:value",
    b"percentage": b"office:value",
    b"currency": b"office:value",
    b"date": b"office:date-value",
    b"boolean": b"office:boolean-value",
}
_DOCUMENT = (
    b'<office:document-content><office:body><office:spreadsheet><table:table table:name="s">%b'
    b"</table:table></office:spreadsheet></office:body></office:document-content>"
)


class Ods:
    def __init__(self, package: zipfile.ZipFile) -> None:
        self._xml = package.read("content.xml")
        check_xml(self._xml)
        hidden = _hidden_styles(self._xml[: self._xml.index(b"<office:spreadsheet")])
        self.tabs: list[Tab] = []
        self._starts: list[int] = []
        for table in _TABLE.finditer(self._xml):
            attributes = _attributes(table[1])
            if b"table:name" in attributes:
                name = html.unescape(attributes[b"table:name"].decode())
                self.tabs.append(Tab(name, attributes.get(b"table:style-name") not in hidden))
                self._starts.append(table.start())

    def sheet(self, index: int) -> Sheet:
        start = self._starts[index]
        is_empty = self._xml[start : self._xml.index(b"<", start + 1)].rstrip().endswith(b"/>")
        stop = start if is_empty else self._xml.index(b"</table:table>", start)
        places: list[Place] = []
        cells: list[bytes] = []
        texts: dict[int, str] = {}
        merges = []
        row, down, column = 0, 1, 0
        for match in _ROW_OR_CELL.finditer(self._xml, start, stop):
            stored, line, tag, rest = match.groups(b"")
            if tag == b"table-row":
                row, column = row + down, 0
                down = _count(_attributes(rest), b"rows-repeated") if b"repeated" in rest else 1
                continue
            across, text = 1, line.decode()
            if tag:
                attributes = _attributes(rest)
                across = _count(attributes, b"columns-repeated")
                if (spanned := _count(attributes, b"rows-spanned")) > 1:
                    merges.append(Merge(row, row + spanned - 1, column))
                content = b"" if rest.rstrip().endswith(b"/>") else self._content(tag, match.end())
                stored = _stored(attributes, content)
                text = "" if stored else _text(attributes, content)
            if text:
                texts[len(cells)] = text
            if stored or text:
                places.append((row, column, down, across))
                cells.append(b"<table:table-cell%b/>" % stored)
            column += across
        values = calamine.decoded_cells(_workbook(cells), len(cells))
        for position, text in texts.items():
            values[position] = text
        return Sheet(scattered(places, values), merges)

    def _content(self, tag: bytes, start: int) -> bytes:
        content = self._xml[start : self._xml.index(b"</table:%b>" % tag, start)]
        if b"<table:table-cell" in content:
            raise ValueError("a cell holds other cells")
        return _COMMENT.sub(b"", content)


def _stored(attributes: dict[bytes, bytes], content: bytes) -> bytes:
    """The attributes that hold the cell's number, date or truth value, if it has one."""
    kind = attributes.get(b"office:value-type", b"")
    value = attributes.get(_VALUE_NAMES.get(kind, b""))
    # OpenOffice stores an error as the number 0, and shows it only in the text.
    if not value or (value == b"0" and _ERROR.fullmatch(_shown(content))):
        return b""
    return b' office:value-type="%b" %b="%b"' % (kind, _VALUE_NAMES[kind], value)


def _text(attributes: dict[bytes, bytes], content: bytes) -> str:
    if time := attributes.get(b"office:time-value"):
        return iso_duration(time.decode())
    if string := attributes.get(b"office:string-value"):
        return html.unescape(string.decode())
    # A formula whose result is empty text still has a paragraph, or the type of a string.
    has_result = b"<text:p" in content or attributes.get(b"office:value-type") == b"string"
    return UNSAVED if b"table:formula" in attributes and not has_result else _shown(content)


def _shown(content: bytes) -> str:
    spaced = re.sub(rb"<text:(?:s|tab)(?=[\s/>])[^>]*>", b" ", content)
    lines = re.sub(rb"</text:p>\s*|<text:line-break[^>]*>", b"\n", spaced)
    return html.unescape(re.sub(rb"<[^<>]*>", b"", lines).decode()).strip()


def _attributes(tag: bytes) -> dict[bytes, bytes]:
    return {name: value[1:-1] for name, value in _ATTRIBUTE.findall(tag)}


def _count(attributes: dict[bytes, bytes], name: bytes) -> int:
    return max(int(attributes.get(b"table:number-" + name, 1)), 1)


def _hidden_styles(head: bytes) -> set[bytes]:
    styles = head.split(b"<style:style")[1:]
    hidden = (style for style in styles if _attributes(style).get(b"table:display") == b"false")
    return {_attributes(style.partition(b">")[0])[b"style:name"] for style in hidden}


def _workbook(cells: list[bytes]) -> bytes:
    return calamine.zipped(
        {
            "mimetype": MEDIA_TYPE,
            "META-INF/manifest.xml": b"<manifest:manifest></manifest:manifest>",
            "content.xml": _DOCUMENT % calamine.packed_rows(cells, b"table:table-row"),
        }
    )
