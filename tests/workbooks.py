"""Synthetic workbooks, written from the formats' specifications."""

import io
import struct
import zipfile
from xml.sax.saxutils import escape

TRANSITIONAL = (
    "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
)
STRICT = (
    "http://purl.oclc.org/ooxml/spreadsheetml/main",
    "http://purl.oclc.org/ooxml/officeDocument/relationships",
)


def archive(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as package:
        for name, content in members.items():
            package.writestr(name, content)
    return stream.getvalue()


def xlsx(rows, after="", settings="", namespaces=TRANSITIONAL, prefix=False):
    """From the XML of the rows. Style 1 is h:mm, and style 2 a date."""
    main, relations = namespaces

    def related(*parts):
        listed = (f'<Relationship Id="{k}" Type="{relations}/{k}" Target="{t}"/>' for k, t in parts)
        return f"<Relationships>{''.join(listed)}</Relationships>"

    sheet = f'<worksheet xmlns="{main}"><sheetData>{rows}</sheetData>{after}</worksheet>'
    if prefix:
        sheet = sheet.replace("<", "<x:").replace("<x:/", "</x:").replace("xmlns", "xmlns:x")
    styles = "".join(f'<xf numFmtId="{number}"/>' for number in (0, 20, 14))
    return archive(
        {
            "_rels/.rels": related(("officeDocument", "xl/workbook.xml")),
            "xl/workbook.xml": f'<workbook xmlns="{main}" xmlns:r="{relations}">{settings}<sheets>'
            '<sheet name="Data" sheetId="1" r:id="worksheet"/></sheets></workbook>',
            "xl/_rels/workbook.xml.rels": related(("worksheet", "a.xml"), ("styles", "/xl/b.xml")),
            "xl/a.xml": sheet,
            "xl/b.xml": f'<styleSheet xmlns="{main}"><cellXfs>{styles}</cellXfs></styleSheet>',
        }
    )


def ods(*tables, styles="", manifest=""):
    """From the XML of each table's rows. The tables are named T1, T2 and so on, as their styles."""
    body = "".join(
        f'<table:table table:name="T{i}" table:style-name="T{i}">{rows}</table:table>'
        for i, rows in enumerate(tables, 1)
    )
    return archive(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f"<manifest:manifest>{manifest}</manifest:manifest>",
            "content.xml": f"<office:document-content>{styles}<office:body><office:spreadsheet>"
            f"{body}</office:spreadsheet></office:body></office:document-content>",
        }
    )


def ods_cell(value, attributes=""):
    if value is None:
        return f"<table:table-cell {attributes}/>"
    typed = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
    start = f"table:table-cell office:value-type={typed} {attributes}".strip()
    return f"<{start}><text:p>{escape(str(value))}</text:p></table:table-cell>"


def ods_row(*cells, repeated=1):
    start = f'<table:table-row table:number-rows-repeated="{repeated}">'
    return f"{start}{''.join(cells)}</table:table-row>"


def compound_file(name, stream):
    """A file of version 4 with this one stream: then the directory, then the table of sectors."""
    size, table_sector, end, free = 4096, 0xFFFFFFFD, 0xFFFFFFFE, 0xFFFFFFFF

    def packed(numbers, room):
        return struct.pack(f"<{room}I", *numbers, *[free] * (room - len(numbers)))

    def entry(name, kind, child, start, length):
        encoded = f"{name}\0".encode("utf-16-le")
        fields = encoded, len(encoded), kind, 1, free, free, child, start, length
        return struct.pack("<64sH2B3I36x2I4x", *fields)

    count = len(stream) // size + 1
    table_sectors = (count + 1) // (size // 4 - 1) + 1
    header = struct.pack(
        "<8s16x5H6x9I",
        *(bytes.fromhex("d0cf11e0a1b11ae1"), 0x3E, 4, 0xFFFE, 12, 6),
        *(1, table_sectors, count, 0, 4096, end, 0, end, 0),
    ) + packed(range(count + 1, count + 1 + table_sectors), 109)
    directory = entry("Root Entry", 5, 1, end, 0) + entry(name, 2, free, 0, count * size)
    table = [*range(1, count), end, end, *[table_sector] * table_sectors]
    return (
        header.ljust(size, b"\0")
        + stream.ljust(count * size, b"\0")
        + directory.ljust(size, b"\0")
        + packed(table, table_sectors * size // 4)
    )


def record(kind, layout="", *fields):
    data = struct.pack(f"<{layout}", *fields)
    return struct.pack("<2H", kind, len(data)) + data


def xls(*records, settings=b"", version=0x0600, shown=20):
    """From the records of its one sheet. Style 1 has this format, a built-in's number or a code."""
    if isinstance(shown, str):
        code = shown.encode("utf-16-le")
        settings += record(0x41E, f"2HB{len(code)}s", 164, len(shown), 1, code)
        shown = 164
    styles = record(0xE0, "2H16x", 0, 0) + record(0xE0, "2H16x", 0, shown)
    head, end = record(0x809, "2H12x", version, 5) + settings + styles, record(0x0A)
    name = b"\x01\x00S" if version == 0x0600 else b"\x02SS"
    tab = record(0x85, "I2x3s", len(head) + 13 + len(end), name)
    sheet = record(0x809, "2H12x", version, 16) + b"".join(records) + end
    return compound_file("Workbook" if version == 0x0600 else "Book", head + tab + end + sheet)


def xls_number(row, column, value, style=0):
    return record(0x203, "3Hd", row, column, style, value)


def xls_formula(row, column, kind, value=0):
    """With a result that is text (kind 0), true or false (1), an error (2) or empty (3)."""
    return record(0x06, "3HBxB3xH8x", row, column, 0, kind, value, 0xFFFF)


def grid(kind, cells):
    """A workbook with these numbers and texts, which are keyed by row and column from 0."""
    rows = {}
    for (row, column), value in sorted(cells.items()):
        rows.setdefault(row, {})[column] = value
    return {"xlsx": _xlsx_grid, "xls": _xls_grid, "ods": _ods_grid}[kind](rows)


def _xlsx_grid(rows):
    def letters(column):
        return (letters(column // 26 - 1) if column > 25 else "") + chr(65 + column % 26)

    def cell(row, column, value):
        place = f"{letters(column)}{row + 1}"
        if isinstance(value, str):
            return f'<c r="{place}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        return f'<c r="{place}"><v>{value}</v></c>'

    return xlsx(
        "".join(
            f'<row r="{row + 1}">{"".join(cell(row, *item) for item in cells.items())}</row>'
            for row, cells in rows.items()
        )
    )


def _xls_grid(rows):
    def cell(row, column, value):
        if not isinstance(value, str):
            return xls_number(row, column, value)
        text = value.encode("utf-16-le")
        return record(0x204, f"4HB{len(text)}s", row, column, 0, len(text) // 2, 1, text)

    return xls(*(cell(row, *item) for row, cells in rows.items() for item in cells.items()))


def _ods_grid(rows):
    written, next_row = [], 0
    for row, cells in rows.items():
        if row > next_row:
            written.append(ods_row(ods_cell(None), repeated=row - next_row))
        line, next_column = [], 0
        for column, value in cells.items():
            if gap := column - next_column:
                line.append(ods_cell(None, f'table:number-columns-repeated="{gap}"'))
            line.append(ods_cell(value))
            next_column = column + 1
        written.append(ods_row(*line))
        next_row = row + 1
    return ods("".join(written))
