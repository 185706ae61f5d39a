"""Synthetic .xlsx workbooks."""

import datetime
import io
import sys
import zipfile

import numpy as np
import pytest

from runscan import ArgumentError, InputError, MissingExtraError, TooLargeError
from runscan._reading import capacity

openpyxl = pytest.importorskip("openpyxl")

VALUES = [1.234, 987, 1.25, 963, 1.5]
ROWS = [["part", "bore"], *([i, value] for i, value in enumerate(VALUES, 1))]


def workbook(hidden=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def archive(*names):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as package:
        for name in names:
            package.writestr(name, "1\n2\n")
    return stream.getvalue()


def test_title_dates_gaps_and_summary(read):
    rows = [
        ["Bore study"],
        [],
        [None, "taken", "bore"],
        [None, datetime.datetime(2025, 3, 3, 6, 30), 12.492],
        [None, datetime.datetime(2025, 3, 4), None],
        [None, datetime.datetime(2025, 3, 5, 0, 0, 7), "12.5"],
        [None, datetime.datetime(2025, 3, 6, 10), 12],
        [None, "Mean", 12.33],
    ]
    series = read(workbook(Data=rows))
    np.testing.assert_array_equal(series.values, [12.492, np.nan, 12.5, 12])
    assert series.labels == [
        "2025-03-03 06:30",
        "2025-03-04",
        "2025-03-05 00:00:07",
        "2025-03-06 10:00",
    ]


@pytest.mark.parametrize("decimal", [None, ".", ","])
def test_stored_numbers_are_never_reinterpreted(read, decimal):
    values = [1.234, 987, 1.251, 963, 1e-7]
    series = read(workbook(Data=[[value] for value in values]), decimal=decimal)
    assert (series.values.tolist(), series.warnings) == (values, ())


def test_numbers_stored_as_text(read):
    assert read(workbook(Data=[["x"], ["1,5"], ["2,25"], [3]])).values.tolist() == [1.5, 2.25, 3]


def test_the_only_visible_sheet_with_data_is_chosen(read):
    data = workbook(Cover=[["Revision", 3]], Old=ROWS, Data=ROWS, Empty=[], hidden=["Old"])
    assert read(data).values.tolist() == VALUES


def test_several_sheets_ask_for_one(read, refusal):
    data = workbook(March=ROWS, April=ROWS[:-1])
    assert '"March", "April"' in refusal(data) and "--sheet March" in refusal(data)
    for sheet in ("april ", 2, "2"):
        assert read(data, sheet=sheet).values.tolist() == VALUES[:-1]
    assert 'Did you mean "April"?' in refusal(data, sheet="Aprl")


def test_a_bad_cell_is_named_by_its_row(refusal):
    assert 'row 7, column "bore": "#DIV/0!"' in refusal(workbook(Data=[*ROWS, [6, "#DIV/0!"]]))


def test_formulas_that_were_never_calculated(refusal):
    assert "formulas" in refusal(workbook(Data=[["x"], ["=1+1"], ["=2+2"]]))


def test_options_of_the_other_format_are_refused(refusal):
    assert "--delimiter" in refusal(workbook(Data=ROWS), ArgumentError, delimiter=";")
    assert "--sheet" in refusal("1\n2\n", ArgumentError, sheet="Data")


@pytest.mark.parametrize(
    ("member", "name"),
    [
        ("content.xml", ".ods"),
        ("xl/workbook.bin", ".xlsb"),
        ("data.csv", "zip archive"),
        ("xl/workbook.xml", "damaged"),
    ],
)
def test_other_zip_files(refusal, member, name):
    assert name in refusal(archive(member), InputError)


def test_a_cut_workbook(refusal):
    assert "damaged" in refusal(workbook(Data=ROWS)[:-100], InputError)


def test_the_unpacked_size_is_limited(refusal, monkeypatch):
    monkeypatch.setattr(capacity, "MAX_UNPACKED_BYTES", 1000)
    assert "unpacked size" in refusal(workbook(Data=ROWS), TooLargeError)


def test_the_missing_extra_is_named(refusal, monkeypatch):
    data = workbook(Data=ROWS)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    assert "[excel]" in refusal(data, MissingExtraError)
