"""The cells of .xlsx, .xls and .ods workbooks: their kinds, their places, and damage."""

import contextlib
import io
import random
import struct
import sys
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

import workbooks
from runscan import InputError, MissingExtraError, RunscanError, TooLargeError
from runscan._reading import Input, capacity
from runscan._reading.workbook import read_sheet
from runscan._reading.workbook.xlsx import _is_compact
from workbooks import archive, compound_file, grid, ods, ods_cell, ods_row, record, xls, xlsx
from workbooks import xls_formula as formula
from workbooks import xls_number as number

pytest.importorskip("python_calamine")
pytest.importorskip("olefile")
pytest.importorskip("xlrd")

KINDS = ["xlsx", "xls", "ods"]
UNSAVED = "#UNSAVED!"
SERIES = {(row, 0): value for row, value in enumerate([1.5, 2.5, 0.5, 4])}


def cells(data, sheet=1):
    """The rows that are not empty, by their numbers."""
    return {n: row for n, row in read_sheet(Input("data", data), sheet, None, [])[1] if row}


@pytest.fixture(scope="module")
def old_workbook(root):
    """Written by xlwt. Its shared strings run over several records, and change their width."""
    return (root / "tests/fixtures/synthetic.xls").read_bytes()


@pytest.mark.parametrize("kind", KINDS)
@given(
    content=st.dictionaries(
        st.tuples(st.integers(0, 30) | st.integers(0, 9000), st.integers(0, 255)),
        st.floats(allow_nan=False, allow_infinity=False) | st.sampled_from(["a", "<径&", 't="e"']),
        max_size=12,
    )
)
def test_every_value_arrives_exactly_and_in_its_place(kind, content):
    found = {
        (row - 1, column): text if isinstance(content[row - 1, column], str) else float(text)
        for row, texts in cells(grid(kind, content)).items()
        for column, text in enumerate(texts)
        if text
    }
    assert found == content


@pytest.mark.parametrize("kind", KINDS)
def test_more_cells_than_one_packed_row_holds(kind):
    content = {(row, 0): row for row in range(700)} | {(60_000, 255): 0.5}
    expected = {row + 1: [str(row)] for row in range(700)} | {60_001: [*[""] * 255, "0.5"]}
    assert cells(grid(kind, content)) == expected


XLSX_CELLS = {
    "><v>12.0</v>": "12",
    "><v>12345678901234567</v>": "12345678901234567",
    "><v>9007199254740993</v>": "9007199254740993",  # the first integer that no float holds
    "><v>000000000000012</v>": "12",
    ' t="b"><v>1</v>': "True",
    ' t="e"><f>1/0</f><v>#DIV/0!</v>': "#DIV/0!",
    " t='e'><v>#SPILL!</v>": "#SPILL!",
    ' s="1"><v>0.25</v>': "06:00:00",
    ' s="1"><f>A1</f><v>-0.25</v>': "-6:00:00",
    ' s="0"><v>-0.25</v>': "-0.25",
    ' s="2"><v>45719</v>': "2025-03-03",
    ' s="2"><v>45719.25</v>': "2025-03-03 06:00",
    ' t="d"><v>2025-03-03T06:30:07</v>': "2025-03-03 06:30:07",
    ' t="d"><v>PT30H5M</v>': "30:05:00",
    ' t="str"><f>A1</f><v>PT1H</v>': "PT1H",
    ' t="str"><f>""</f><v></v>': "",
    "><f>1-1</f><v>0</v>": "0",
    "><f>1+1</f>": UNSAVED,
    "><f>1+1</f><v />": UNSAVED,
    '><f t="shared" si="0"/><v></v>': UNSAVED,
    "><v>7</v>": "7",
}


@pytest.mark.parametrize("placed", [True, False])
@pytest.mark.parametrize("form", [{}, {"namespaces": workbooks.STRICT}, {"prefix": True}])
def test_the_cells_of_xlsx(form, placed):
    places = [f' r="{chr(65 + i)}1"' if placed else "" for i in range(len(XLSX_CELLS))]
    row = "".join(f"<c{place}{cell}</c>" for place, cell in zip(places, XLSX_CELLS, strict=True))
    assert cells(xlsx(f"<row>{row}</row>", **form)) == {1: list(XLSX_CELLS.values())}


def test_the_settings_of_xlsx():
    date = '<row><c s="2"><v>44257</v></c></row>'
    assert cells(xlsx(date, settings='<workbookPr date1904="1"/>')) == {1: ["2025-03-03"]}
    zero, asks = "<c><f>1+1</f><v>0</v></c>", '<calcPr fullCalcOnLoad="1"/>'
    assert cells(xlsx(f"<row>{zero}</row>", settings=asks)) == {1: [UNSAVED]}
    assert cells(xlsx(f"<row>{zero}<c><f>2</f><v>2</v></c></row>", settings=asks)) == {
        1: ["0", "2"]
    }


@pytest.mark.parametrize(("beside", "length"), [("", 5), ('<c r="B{0}" s="2"/>', 4)])
def test_an_empty_row_is_a_missing_value_only_in_a_single_column(read, beside, length):
    row = '<row r="{0}"><c r="A{0}"><v>{1}</v></c>' + beside + "</row>"
    data = xlsx("".join(row.format(*cell) for cell in ((1, 1.5), (2, 2.5), (4, 0.5), (5, 3.5))))
    assert len(read(data).values) == length


def test_the_cells_of_ods():
    comment = "<office:annotation><text:p>checked</text:p></office:annotation>"
    written = {
        'office:value-type="percentage" office:value="0.125"><text:p>12,5%</text:p>': "0.1250",
        'office:value-type="currency" office:value="0"><text:p>0 €</text:p>': "0",
        'office:value-type="boolean" office:boolean-value="false">': "False",
        'office:value-type="date" office:date-value="2025-03-03T06:30:00">': "2025-03-03 06:30",
        'office:value-type="date" office:date-value="2025-03-03T06:30:00.5">': (
            "2025-03-03 06:30:00.500000"
        ),
        'office:value-type="date" office:date-value="2025-03-03">': "2025-03-03",
        'office:value-type="string"><text:p>a</text:p> <text:p>b</text:p>': "a\nb",
        'office:value-type="time" office:time-value="PT06H30M00S">': "06:30:00",
        'office:value-type="time" office:time-value="-PT30H05M01.5S">': "-30:05:01.500000",
        f'office:value-type="string">{comment}<text:p>a<text:s/>&amp;</text:p>': "a &",
        'table:formula="of:=1/0" office:value-type="string" office:string-value="" '
        'calcext:value-type="error"><text:p>#DIV/0!</text:p>': "#DIV/0!",
        'office:value-type="float" office:value="0"><text:p>Err:502</text:p>': "Err:502",
        'table:formula="of:=T(1)"><text:p/>': "",
        'table:formula="of:=1>0">': UNSAVED,
    }
    row = ods_row(*(f"<table:table-cell {cell}</table:table-cell>" for cell in written))
    assert cells(ods(row)) == {1: list(written.values())}


def test_repeats_merges_and_hidden_sheets_of_ods():
    blanks = ods_cell(None, 'table:number-columns-repeated="16000"')
    rows = (
        ods_row(ods_cell("A", 'table:number-rows-spanned="3"'), ods_cell(1), blanks)
        + ods_row(
            "<table:covered-table-cell/>",
            ods_cell(2, 'table:number-columns-repeated="2"'),
            repeated=3,
        )
        + ods_row(blanks, repeated=1_048_000)
    )
    hide = '<style:style style:name="T1"><style:x table:display="false"/></style:style>'
    assert cells(ods(ods_row(ods_cell(9), repeated=9), rows, "", styles=hide), None) == {
        1: ["A", "1"],
        2: ["A", "2", "2"],
        3: ["A", "2", "2"],
        4: ["", "2", "2"],
    }


def test_the_cells_of_xls(old_workbook):
    found = cells(old_workbook, None)
    assert found == cells(old_workbook, "Größe 径")
    assert [found[row][:7] for row in (2, 4, 7)] == [
        ["A", "2025-03-03 06:30", "1.2340", "0:15:00", "True", "0", "0"],
        ["A", "2025-03-05 06:30", "-1.25", "14:15:00", "True", "0.25", "#DIV/0!"],
        ["B", "2025-03-08 06:30", "12", "35:15:00", "False", "0.6250", "5"],
    ]
    assert [found[row][2] for row in (3, 5, 6)] == ["987", "963.01", "1e-07"]
    assert [found[row][7] for row in (2, 3, 4)] == ["é" * 9000, "径" * 5000, "last"]


def test_the_formulas_of_xls():
    text = formula(0, 0, 0) + record(0x207, "HB2s", 2, 0, b"ok")
    result = record(0x06, "3Hd8x", 0, 4, 0, 2.5)
    data = xls(text, formula(0, 1, 1, 1), formula(0, 2, 2, 23), formula(0, 3, 3), result)
    assert cells(data) == {1: ["ok", "True", "#REF!", "", "2.5"]}


def test_an_xls_formula_without_a_result_is_a_missing_value(read):
    series = read(xls(number(0, 0, 1.5), formula(1, 0, 3), number(2, 0, 2.5), number(3, 0, 0.5)))
    assert str(series.values.tolist()) == "[1.5, nan, 2.5, 0.5]"
    assert series.warnings == read(grid("xls", {(0, 0): 1.5, (2, 0): 2.5, (3, 0): 0.5})).warnings


def test_xls_with_a_chart_a_negative_time_or_a_code_page():
    chart = record(0x809, "2H12x", 0x600, 32) + number(0, 0, 9) + record(0x0A)
    assert cells(xls(number(0, 0, -0.25, style=1), chart, number(1, 0, 2))) == {
        1: ["-6:00:00"],
        2: ["2"],
    }
    label = record(0x204, "4H3s", 0, 0, 0, 3, "Вес".encode("cp1251"))
    assert cells(xls(label, settings=record(0x42, "H", 1251), version=0x500)) == {1: ["Вес"]}


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_far_cell_takes_no_rectangle_of_memory(kind):
    found = cells(grid(kind, SERIES | {(199_999, 16_383): "note"}))  # the rectangle: 100 GB
    assert list(found) == [1, 2, 3, 4, 200_000]
    assert (found[2], found[200_000][16_383:]) == (["2.5"], ["note"])


@pytest.mark.parametrize(
    ("data", "limit"),
    [
        (grid("xlsx", SERIES | {(4_000_000_000, 0): 1}), "5,000,000 rows"),
        (grid("xlsx", SERIES | {(5, 10**12): 1}), "16,384 columns"),
        (ods(ods_row(ods_cell(1), repeated=10**12)), "5,000,000 rows"),
        (ods(ods_row(ods_cell(1, f'table:number-columns-repeated="{10**12}"'))), "16,384 columns"),
        (
            ods(ods_row(ods_cell(1, 'table:number-columns-repeated="9000"'), repeated=10**6)),
            "100,000,000 cells",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_small_file_of_a_huge_sheet_is_refused(refusal, data, limit):
    assert limit in refusal(data, TooLargeError)


def test_encrypted_and_foreign_documents(refusal):
    for data in (
        compound_file("EncryptedPackage", bytes(64)),
        xls(number(0, 0, 1), settings=record(0x2F, "6x")),
        ods("", manifest="<manifest:encryption-data/>"),
    ):
        assert "without the password" in refusal(data, InputError)
    assert "without a workbook" in refusal(compound_file("WordDocument", b""), InputError)


def test_cells_that_are_not_closed_are_not_passed_over(refusal):
    for data in (
        xlsx("<row><c><v>1</v></c></row><row><c><v>2</v></row>"),
        ods(ods_row(ods_cell(1), ods_cell(2)[1:])),
    ):
        assert "damaged" in refusal(data, InputError)


@pytest.mark.parametrize("kind", KINDS)
def test_damage_anywhere_is_read_or_refused_in_silence(kind, old_workbook, capfd):
    chance, refused = random.Random(1), 0

    def spoiled(data):
        place = chance.choice([chance.randrange(len(data)), -chance.randrange(1, 900)])
        fill = chance.choice([b"", b"\0", b"\xff\xff\xff\x7f", b"<", b"99999999999"])
        return data[:place] + fill + data[place:][len(fill) or 999 :]

    for _ in range(150):
        if kind == "xls":
            data = spoiled(old_workbook)
        else:
            with zipfile.ZipFile(io.BytesIO(grid(kind, SERIES))) as package:
                members = {name: package.read(name) for name in package.namelist()}
            name = chance.choice(list(members))
            data = archive(members | {name: spoiled(members[name])})
        refused += 1
        with contextlib.suppress(RunscanError):
            cells(data)
            refused -= 1
    assert refused > 20
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    ("formats", "text"),
    [
        ([14, 22, 27, 36, 45, 47, 50, 58], "2025-03-03 06:00"),
        (["yyyy-mm-dd", "[$-409]d-mmm", "mm:ss.0", "ggge", "aaa", "A/P"], "2025-03-03 06:00"),
        ([46, "[h]:mm", "[Red][MM]:SS"], "1097262:00:00"),
        ([0, 13, 23, 26, 37, 44, 48, 49, 59, 200], "45719.25"),
        (["General", "0.0 kg", "0.0 Pa s", '0 "days"', "[Red]0;d", "[$-409]0E+0"], "45719.25"),
    ],
    ids=["built-in dates", "dates", "durations", "built-in numbers", "numbers"],
)
def test_the_number_formats_of_xls(formats, text):
    for shown in formats:
        assert cells(xls(number(0, 0, 45719.25, style=1), shown=shown)) == {1: [text]}, shown


@pytest.mark.parametrize(
    ("days", "from_1904", "text"),
    [
        (0, False, "00:00:00"),
        (0.75, False, "18:00:00"),
        (1, False, "1900-01-01"),
        (44257, True, "2025-03-03"),
        (3e6, False, "3000000"),  # after the year 9999
    ],
)
def test_the_dates_of_xls(days, from_1904, text):
    data = xls(number(0, 0, days, style=1), settings=record(0x22, "H", from_1904))
    assert cells(data) == {1: [text]}


def test_xls_without_a_code_page_is_in_that_of_windows():
    label = record(0x204, "4H1s", 0, 0, 0, 1, "€".encode("cp1252"))
    assert cells(xls(label, version=0x500)) == {1: ["€"]}


def test_excel_5_has_no_unicode_though_it_names_that_code_page():
    label = record(0x204, "4H2s", 0, 0, 0, 2, b"ab")
    assert cells(xls(label, settings=record(0x42, "H", 1200), version=0x500)) == {1: ["ab"]}


@pytest.mark.parametrize("tokens", [b"\x2d" + bytes(8), b"\x23\1\0\0\0"], ids=["area", "itself"])
def test_a_defined_name_does_not_hinder_xls(tokens):
    name = record(0x18, f"3xBH9x1s{len(tokens)}s", 1, len(tokens), b"n", tokens)
    assert cells(xls(number(0, 0, 1.5), settings=name)) == {1: ["1.5"]}


@pytest.mark.parametrize("field", ["table", "small table", "stream"])
def test_a_loop_of_sectors_is_not_followed_beyond_the_size_of_the_file(refusal, field):
    data = bytearray(grid("xls", SERIES))
    _, _, directory, table = range(0, len(data), 4096)
    struct.pack_into("<I", data, table, 0)  # the first sector follows itself
    place = {"table": 44, "small table": 64, "stream": directory + 128 + 120}[field]
    struct.pack_into("<I", data, place, 2 * len(data))
    assert "(it is cut short)" in refusal(bytes(data), InputError)


def test_a_merge_of_ods_is_placed_after_repeated_cells():
    first = ods_cell(1, 'table:number-columns-repeated="3"')
    rows = ods_row(first, ods_cell("A", 'table:number-rows-spanned="2"')) + ods_row(first) * 2
    assert [row[3:] for row in cells(ods(rows)).values()] == [["A"], ["A"], []]


def test_xml_entities_are_not_expanded(refusal):
    with zipfile.ZipFile(io.BytesIO(grid("ods", SERIES))) as package:
        content = b'<!DOCTYPE d [<!ENTITY a "1">]>' + package.read("content.xml")
    assert "XML entities" in refusal(archive({"content.xml": content}), InputError)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("limit", "size"), [("ROWS", 6), ("COLUMNS", 3), ("CELLS", 18)])
def test_a_sheet_may_reach_each_limit_but_not_pass_it(monkeypatch, kind, limit, size):
    data = grid(kind, {(row, column): 1.5 for row in range(6) for column in range(3)})
    monkeypatch.setattr(capacity, f"MAX_{limit}", size)
    assert len(cells(data)) == 6
    monkeypatch.setattr(capacity, f"MAX_{limit}", size - 1)
    with pytest.raises(TooLargeError):
        cells(data)


@pytest.mark.parametrize(
    ("filled", "far", "is_compact"),
    [
        (1, "J9999", True),  # 100,000 cells
        (1, "K9999", False),
        (50_000, "F49999", True),  # six for each filled one
        (50_000, "G49999", False),
    ],
)
def test_calamine_gets_only_a_small_or_well_filled_rectangle(filled, far, is_compact):
    assert _is_compact(b'<c r="A1"/>' * filled + f'<c r="{far}"/>'.encode()) == is_compact


@pytest.mark.parametrize("module", ["xlrd", "olefile"])
def test_xls_names_the_missing_extra(refusal, monkeypatch, module):
    monkeypatch.setitem(sys.modules, module, None)
    message = refusal(grid("xls", SERIES), MissingExtraError)
    assert 'pip install ".[excel]"' in message and f"pip install {module}" in message


def test_ods_needs_no_extra(read, monkeypatch):
    for module in ("xlrd", "olefile", "python_calamine"):
        monkeypatch.setitem(sys.modules, module, None)
    assert read(grid("ods", SERIES)).values.tolist() == list(SERIES.values())
