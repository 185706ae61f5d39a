"""Choosing the measured column and the labels."""

import pytest

from runscan import ArgumentError

VALUES = [12.5, 12.25, 12.75, 12.0, 12.625, 12.125]
TWO = "part,Bore [mm],Length\n1,12.5,40.1\n2,12.25,40.3\n3,12.75,40.2\n"


def beside(name, cells):
    return f"{name};bore\n" + "".join(f"{c};{v}\n" for c, v in zip(cells, VALUES, strict=True))


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("k", [1, 2, 3, 4, 5, 6]),
        ("k", [101, 102, 103, 107, 108, 109]),
        ("k", [1, 2, 3, 1, 2, 3]),
        ("k", [0.0, 0.5, 1.0, 1.5, 2.0, 2.5]),
        ("k", [1741000000, 1741000007, 1741000019, 1741000020, 1741000031, 1741000050]),
        ("sample", [1, 1, 1, 2, 2, 2]),
        ("sample", [1.0, 1.0, 1.0, 2.0, 2.0, 2.0]),
        ("Serial No.", [7731, 1204, 9982, 4410, 5127, 3001]),
        ("Time (s)", [0.0, 0.11, 0.19, 0.32, 0.4, 0.53]),
        ("Date", [45719.25, 45719.63, 45720, 45722.38, 45723, 45723.5]),
        ("when", [f"{day} Mar 2025" for day in (3, 4, 6, 7, 9, 10)]),
        ("when", [f"2025-03-03T0{hour}:00:00+01:00" for hour in range(6)]),
        ("job", ["740/23", "129/24", "517/23", "985/23", "346/24", "831/24"]),
        ("depth", [100, 98, 96, 94, 92, 90]),
        ("bar", [f'="00{code}"' for code in (731, 204, 982, 410, 127, 301)]),
        ("code", ["A7", "B2", "C9", "A1", "D4", "E5"]),
    ],
)
def test_counters_dates_and_identifiers_label_as_typed(read, name, cells):
    series = read(beside(name, cells))
    assert (series.name, series.values.tolist()) == ("bore", VALUES)
    assert (series.label_name, series.labels) == (name, [str(cell) for cell in cells])
    assert series.warnings == ()


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("nominal", [12.5] * 6),
        ("machine", [2, 1, 1, 3, 2, 1]),
        ("ok", "yyynyy"),
        ("x", [""] * 6),
        ("age", ["<30", "30-60", ">60", "<30", ">60", "<30"]),
        ("note", ["", "< spec", "", "", "", ""]),
    ],
)
def test_constants_and_categories_are_neither_values_nor_labels(read, name, cells):
    series = read(beside(name, cells))
    assert (series.values.tolist(), series.labels) == (VALUES, None)
    assert series.warnings == ()


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("defects", [3, 0, 2, 2, 5, 1]),
        ("Part weight", [51, 49, 50, 53, 48, 50]),
        ("time", [31.5, 29.2, 33.1, 30.4, 28.8, 30.9]),
        ("wear", [0.1, 0.13, 0.21, 0.22, 0.3, 0.37]),
        ("lead", ["<0.1", 0.3, "<0.1", "<0.1", 0.2, "<0.1"]),
    ],
)
def test_a_second_measured_column_is_never_passed_over(refusal, name, cells):
    message = refusal(beside(name, cells))
    assert f'1 "{name}", 2 "bore"' in message and "--column" in message


def test_a_constant_or_even_series_is_read_if_nothing_else_can_be_meant(read, refusal):
    assert read("part,bore\n1,5\n2,5\n3,5\n").values.tolist() == [5, 5, 5]
    assert read("x,y\n1,10\n2,20\n3,30\n").values.tolist() == [10, 20, 30]
    assert read("1\n2\n3\n").values.tolist() == [1, 2, 3]
    assert "--column" in refusal("part,bore\n1,\n2,\n3,\n")


@pytest.mark.parametrize("name", ["Bore [mm]", " bore  [MM] ", "bore", 2, "2"])
def test_ways_to_name_a_column(read, name):
    assert read(TWO, column=name).name == "Bore [mm]"


def test_a_name_made_of_digits_wins_over_the_position(read):
    text = "time,3,load\n06:00,1.5,7.5\n07:00,2.5,7.25\n08:00,1.25,7.75\n"
    assert read(text, column="3").name == "3"
    assert read(text, column=3).name == "load"


def test_several_columns_come_in_the_order_given(read_all):
    assert [s.name for s in read_all(TWO, column=["length", 2])] == ["Length", "Bore [mm]"]


def test_a_wrong_name_gets_the_nearest_and_the_list(refusal):
    message = refusal(TWO, column="lenght")
    assert 'Did you mean "Length"?' in message and '2 "Bore [mm]"' in message
    assert "no column 4" in refusal(TWO, column=4)
    assert "no column 0" in refusal(TWO, column="0")
    assert "--label takes" in refusal(TWO, column=2, label="when")
    assert "--column takes" in refusal(TWO, ArgumentError, column=2.5)


def test_a_name_used_twice_asks_for_the_position(refusal):
    assert "--column 1" in refusal("x,x\n1.5,2.5\n1.2,2.1\n1.7,2.6\n", column="x")


def test_dates_are_preferred_as_labels_unless_another_is_named(read):
    text = "no,day,bore\n1,3/3/25,1.5\n2,3/3/25,1.25\n3,3/4/25,1.75\n"
    assert read(text).labels == ["3/3/25", "3/3/25", "3/4/25"]
    assert read(text, label="no").labels == ["1", "2", "3"]


FORWARDS = [
    ["2025-03-30", "2025-03-31", "2025-03-31", "2025-04-01", "2025-04-02", "2026-01-01"],
    ["30.03.2025", "31.03.2025", "01.04.2025", "02.04.2025", "01.05.2025", "01.01.2026"],
    ["3/30/25", "3/31/25", "4/1/25", "4/2/25", "5/1/25", "1/1/26"],
    ["30 Jan 2025", "2 Feb 2025", "1 Apr 2025", "9 Aug 2025", "1 Dec 2025", "1 Jan 2026"],
    ["Nov-24", "Dec-24", "Jan-25", "Feb-25", "Mar-25", "Apr-25"],
    [f"3/3/25 {t}" for t in ("12:10 AM", "9:00 AM", "11:00 AM", "12:30 PM", "1:00 PM", "9:00 PM")],
    ["06:00", "07:00", "08:00", "09:30", "10:00", "11:00"],
    [2019, 2020, 2021, 2022, 2023, 2024],
]


@pytest.mark.parametrize("times", FORWARDS)
def test_newest_first_is_warned_of_and_never_sorted(read, times):
    assert read(beside("date", times)).warnings == ()
    series = read(beside("date", times[::-1]))
    assert series.values.tolist() == VALUES
    assert series.warnings[0].startswith("Time runs backwards")


def test_one_step_back_is_placed(read):
    days = [f"2025-03-{day}" for day in (10, 11, 12, 10, 14, 15)]
    assert "backwards at observation 4" in read(beside("date", days)).warnings[0]


@pytest.mark.parametrize(
    "times",
    [
        ["22:00", "23:00", "00:00", "01:00", "02:00", "03:00"],
        ["10/03/25", "11/03/25", "12/03/25", "01/04/25", "02/04/25", "03/04/25"],
    ],
)
def test_midnight_and_a_reading_that_runs_forwards_raise_no_doubt(read, times):
    assert read(beside("time", times)).warnings == ()
