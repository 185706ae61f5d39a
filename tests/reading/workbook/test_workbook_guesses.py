"""What a workbook leaves to be judged: stored zeros, sheets, formats, names and its layout."""

import io
import zipfile

import pytest

from workbooks import archive, grid, ods, ods_cell, ods_row, record, xls, xls_number, xlsx

pytest.importorskip("python_calamine")
pytest.importorskip("xlrd")
openpyxl = pytest.importorskip("openpyxl")

KINDS = ["xlsx", "xls", "ods"]
VALUES = [1.5, 2.5, 0.5, 4]


def table(kind, rows):
    return grid(kind, {(r, c): v for r, row in enumerate(rows) for c, v in enumerate(row)})


def members(data):
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        return {name: package.read(name) for name in package.namelist()}


def formulas(kind, rows, is_manual):
    """Every cell is a formula with this stored result."""
    if kind == "xls":
        cells = (
            record(0x06, "3Hd8x", r, c, 0, v)
            for r, row in enumerate(rows)
            for c, v in enumerate(row)
        )
        return xls(record(0x0D, "H", not is_manual), *cells)
    if kind == "ods":
        data = ods("".join(ods_row(*(ods_cell(v, 'table:formula="A"') for v in r)) for r in rows))
        item = f'<item config:name="AutoCalculate">{str(not is_manual).lower()}</item>'
        return archive(members(data) | {"settings.xml": item})
    lines = ("".join(f"<c><f>A</f><v>{v}</v></c>" for v in row) for row in rows)
    settings = '<calcPr calcMode="manual"/>' if is_manual else ""
    return xlsx("".join(f"<row>{line}</row>" for line in lines), settings=settings)


@pytest.mark.parametrize("kind", KINDS)
def test_zeros_are_doubted_only_where_calculation_is_awaited(read, refusal, kind):
    rows = [[2, 0], [0, 0], [1, 0], [3, 0], [1, 0]]
    waiting = formulas(kind, rows, True)
    assert "no result for 5 formulas" in refusal(waiting, column=2)
    mixed = read(waiting, column=1)
    assert mixed.values.tolist() == [2, 0, 1, 3, 1]
    assert any("store in row 2 " in w and "--missing 0" in w for w in mixed.warnings)
    calculated = read(formulas(kind, rows, False), column=2)
    assert (calculated.values.tolist(), calculated.warnings) == ([0] * 5, ())


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("cells", "values"),
    [(["pass", "fail"] * 4, [1, 0] * 4), (["0:02:00", "0:01:00"] * 4, [120, 60] * 4)],
)
def test_outcomes_and_durations_are_a_sheets_data(read, kind, cells, values):
    assert read(table(kind, [["x"], *zip(cells)])).values.tolist() == values


def test_outcomes_rival_numbers_but_a_checklist_or_a_clock_does_not(read, refusal):
    def beside(cells):
        return ods(*("".join(ods_row(ods_cell(v)) for v in own) for own in (cells, VALUES)))

    assert "--sheet" in refusal(beside(["pass", "fail"] * 5))
    for cells in (["yes", "no"] * 2, [f"{hour}:00:00" for hour in range(10, 22)]):
        assert read(beside(cells)).values.tolist() == VALUES


def test_later_sheets_are_not_read_once_the_choice_is_the_users(refusal):
    rows = "".join(ods_row(ods_cell(v)) for v in VALUES)
    assert '"T4", and perhaps later' in refusal(
        ods(*[rows] * 4, ods_row(ods_cell(1), repeated=10**9))
    )


def test_a_small_sheet_finds_its_strings_among_many(read):
    cells = zip((900, 0, 7, 900), VALUES, strict=True)
    rows = "".join(f'<row><c t="s"><v>{i}</v></c><c><v>{v}</v></c></row>' for i, v in cells)
    parts = members(xlsx(rows))
    link = b'<Relationship Id="x" Type="a/sharedStrings" Target="s.xml"/></'
    parts["xl/_rels/workbook.xml.rels"] = parts["xl/_rels/workbook.xml.rels"].replace(b"</", link)
    parts["xl/s.xml"] = f"<sst>{''.join(f'<si><t>P{i}</t></si>' for i in range(901))}</sst>"
    assert read(archive(parts), column=2, label=1).labels == ["P900", "P0", "P7", "P900"]


@pytest.mark.parametrize(
    "shown",
    [
        '0.00" mm"',
        r"0.0\m",
        "[$-409]0.0 mm",
        '0 "h"',
        "0.0 kg;[Red]-0.0 kg",
        "General mm",
        "# ?/? s",
    ],
)
def test_a_unit_in_a_format_makes_no_date(read, shown):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row, value in enumerate(VALUES, 1):
        book.active.cell(row, 1, value).number_format = shown
    book.save(stream)
    old = xls(*(xls_number(row, 0, v, style=1) for row, v in enumerate(VALUES)), shown=shown)
    assert read(stream.getvalue()).values.tolist() == read(old).values.tolist() == VALUES


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
@pytest.mark.parametrize("folder", ["", "Book/Parts/", "book\\"])
def test_a_package_in_any_layout(read, kind, folder):
    parts = {
        name.replace("xl/", folder).upper(): content.replace(b"xl/", folder.encode())
        for name, content in members(table(kind, zip(VALUES))).items()
    }
    assert read(archive(parts)).values.tolist() == VALUES


@pytest.mark.parametrize("tag", ["draw:frame", "draw:custom-shape", "office:annotation"])
def test_a_shape_is_no_part_of_a_cell(read, tag):
    shape = f"<{tag}><text:p>9</text:p><table:table>{ods_row(ods_cell(9))}</table:table></{tag}>"
    cells = [
        ods_cell(1.5).replace("<text:p>", f"{shape}<text:p>"),
        f"<table:table-cell>{shape}</table:table-cell>",
        ods_cell("2.5").replace("</text:p>", f"{shape}</text:p>"),
        ods_cell(4),
    ]
    assert str(read(ods("".join(map(ods_row, cells)))).values.tolist()) == "[1.5, nan, 2.5, 4.0]"


@pytest.mark.parametrize("kind", KINDS)
def test_a_number_names_a_group_or_a_row_as_it_is_written(read, read_all, kind):
    data = table(kind, [["size", "bore"], [0.125, 1.234], [1.375, 987], ["0.6250", 1.251]])
    names = ["0.125", "1.375", "0.6250"]
    assert [s.group for s in read_all(data, column="bore", by="size")] == names
    series = read(data, column="bore", label="size")
    assert (series.labels, series.values.tolist()) == (names, [1.234, 987, 1.251])


@pytest.mark.parametrize(
    ("saved", "new", "kind", "is_watched"),
    [
        ("0.1250", 0.125, "ods", True),
        ("0.1250", 0.125, "csv", True),
        ("0.250", 0.25, "ods", True),
        ("1.10", 1.1, "csv", False),
    ],
)
def test_a_baseline_finds_its_group_by_its_number(cli, tmp_path, saved, new, kind, is_watched):
    rows = "".join(f"A,{saved},{i * 7 % 11}\n" for i in range(60))
    by = "--column", "bore", "--by", "line", "--by", "size", "--group", f"A / {saved}"
    cli("baseline", "-", "base.json", *by, input=f"line,size,bore\n{rows}")
    later = [["line", "size", "bore"], *(["A", new, 50 + i % 3] for i in range(30))]
    text = "".join(f"{a},{b},{c}\n" for a, b, c in later).encode()
    (tmp_path / "new").write_bytes(text if kind == "csv" else table(kind, later))
    cli("monitor", "base.json", "new", "--exit-code", status=int(is_watched))
