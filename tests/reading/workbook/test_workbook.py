"""Synthetic .xlsx workbooks, as a library writes them."""

import datetime
import io
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from runscan import ArgumentError, InputError, MissingExtraError, TooLargeError
from runscan._reading import capacity
from workbooks import archive

pytest.importorskip("python_calamine")
openpyxl = pytest.importorskip("openpyxl")

VALUES = [1.234, 987, 1.25, 963, 1.5]
ROWS = [["part", "bore"], *([i, value] for i, value in enumerate(VALUES, 1))]


def workbook(hidden=(), merged=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    stream = io.BytesIO()
    book.save(stream)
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


@pytest.mark.parametrize("shown", ["0.00 kg", "0.0 bar", '0.0 "days"', "0.0%", "#,##0 [$€-407]"])
def test_a_number_is_read_as_stored_however_it_is_shown(read, shown):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row, value in enumerate(VALUES, 1):
        book.active.cell(row, 1, value).number_format = shown
    book.save(stream)
    assert read(stream.getvalue()).values.tolist() == VALUES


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


def test_formulas_that_were_never_calculated(read, refusal):
    formulas = [["x"], *[["=1+1"]] * 5]
    assert 'Sheet "Data" holds formulas without' in refusal(workbook(Data=formulas))
    assert 'row 7, column "bore"' in refusal(workbook(Data=[*ROWS, [6, "=B6"]]))
    beside = read(workbook(Data=[[*row, "=1+1"] for row in ROWS[1:]]), column=2)
    assert beside.values.tolist() == VALUES
    assert "Formulas in rows 1-5 have no stored result" in " ".join(beside.warnings)
    assert 'Sheet "Means" holds formulas' in read(workbook(Data=ROWS, Means=formulas)).warnings[0]


def test_a_merged_cell_holds_its_value_in_each_row(read_all):
    rows = [["Bore study"], ["machine", "bore"], ["A", 1.5], [None, 2], ["B", 3], [None, 4.5]]
    found = read_all(workbook(Data=rows, merged=["A1:B1", "A3:A4", "A5:A6"]), by="machine")
    assert [(s.values.tolist(), s.warnings) for s in found] == [([1.5, 2], ()), ([3, 4.5], ())]


def test_a_merged_measurement_is_not_repeated_without_a_word(read):
    tall = [["bore"], [], [1.5], [], [2.5], [], [0.5], []]
    series = read(workbook(Data=tall, merged=["A1:A2", "A3:A4", "A5:A6", "A7:A8"]))
    assert (series.values.tolist(), series.warnings) == ([1.5, 2.5, 0.5], ())
    series = read(workbook(Data=ROWS, merged=["B4:B5"]), column="bore")
    assert series.values.tolist() == [1.234, 987, 1.25, 1.25, 1.5]
    assert "repeats its number in row 5" in series.warnings[0]


def test_threads_leave_the_warning_filters_alone(read):
    data, before = workbook(Data=ROWS), list(warnings.filters)
    with ThreadPoolExecutor(8) as threads:
        assert all(s.values.tolist() == VALUES for s in threads.map(read, [data] * 64))
    assert warnings.filters == before


def test_options_of_the_other_format_are_refused(refusal):
    assert "--delimiter" in refusal(workbook(Data=ROWS), ArgumentError, delimiter=";")
    assert "--sheet" in refusal("1\n2\n", ArgumentError, sheet="Data")


@pytest.mark.parametrize(
    ("member", "name"),
    [
        ("mimetype", "other than a spreadsheet"),
        ("content.xml", "damaged"),
        ("xl/workbook.bin", ".xlsb"),
        ("data.csv", "zip archive"),
        ("xl/workbook.xml", "damaged"),
    ],
)
def test_other_zip_files(refusal, member, name):
    assert name in refusal(archive({member: "1\n2\n"}), InputError)


def test_a_cut_workbook(refusal):
    assert "damaged" in refusal(workbook(Data=ROWS)[:-100], InputError)


def test_the_unpacked_size_is_limited(refusal, monkeypatch):
    monkeypatch.setattr(capacity, "MAX_UNPACKED_BYTES", 1000)
    assert "unpacked size" in refusal(workbook(Data=ROWS), TooLargeError)


def test_the_missing_extra_is_named(refusal, monkeypatch):
    data = workbook(Data=ROWS)
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    assert "[excel]" in refusal(data, MissingExtraError)


@pytest.mark.parametrize("rows", [3, 4])
def test_four_rows_of_numbers_make_a_second_series(read, refusal, rows):
    data = workbook(Cover=ROWS[: 1 + rows], Data=[*ROWS, *ROWS[1:]])
    if rows == 3:
        assert read(data, column="bore").values.tolist() == VALUES * 2
    else:
        assert "several sheets hold numbers" in refusal(data)


def test_a_sheet_is_chosen_by_any_number_where_none_has_a_series(read):
    assert read(workbook(Notes=[["none"]], Data=[[1.5]])).values.tolist() == [1.5]


@pytest.mark.parametrize("sheet", [0, 3, "9" * 5000], ids=["before", "after", "endless"])
def test_a_position_outside_the_sheets(refusal, sheet):
    assert "there is no sheet" in refusal(workbook(March=ROWS, April=ROWS), sheet=sheet)
