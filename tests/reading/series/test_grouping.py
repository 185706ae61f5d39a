"""Subgroups, groups and leaving observations out."""

import numpy as np
import pytest

from runscan import ArgumentError, TooLargeError, screen

LONG = "lot,machine,x\nA,1,1\nA,2,10\nA,1,3\nA,2,30\nB,1,5\nB,2,20\nB,1,9\nB,2,60\n"
WIDE = "day,a,b,c\nMon,1,2,6\nTue,4,,8\nWed,2,2,5\nThu,9,1,2\n"


def test_subgroups_by_column(read):
    series = read(LONG, column="x", subgroup="lot")
    assert (series.values.tolist(), series.numbers.tolist()) == ([11, 23.5], [1, 2])
    assert (series.labels, series.label_name, series.subgroup_size) == (["A", "B"], "lot", 4)
    assert series.warnings == ()


@pytest.mark.parametrize("size", [2, "2"])
def test_subgroups_by_size(read, size):
    assert read(LONG, column="x", subgroup=size).values.tolist() == [5.5, 16.5, 12.5, 34.5]


def test_unequal_sizes_are_warned_of_unless_excluded(read):
    series = read(LONG, column="x", subgroup=3)
    assert (series.values[2], series.subgroup_size) == (34.5, 3)
    assert "unequal" in series.warnings[0] and "subgroup 3" in series.warnings[0]
    assert read(LONG, column="x", subgroup=3, exclude="3").warnings == ()


def test_only_consecutive_rows_form_a_subgroup(read):
    series = read("lot,x\nA,1\nA,3\nB,5\nB,9\nA,2\nA,6\n", subgroup="lot")
    assert series.values.tolist() == [2, 7, 4]
    assert "--by" in series.warnings[0]


def test_a_blank_cell_continues_the_subgroup(read):
    series = read("lot,x\n1,1.5\n,3.5\n,1\n2,5\n,9\n,4\n", subgroup="lot")
    assert (series.values.tolist(), series.labels) == ([2, 6], ["1", "2"])


def test_a_subgroup_without_values_is_missing(read):
    series = read("lot,x\n1,1\n1,4\n2,NA\n2,NA\n3,2\n3,9\n", subgroup="lot")
    np.testing.assert_array_equal(series.values, [2.5, np.nan, 5.5])
    assert series.warnings == ("Skipped 2 missing values: subgroup 2.",)


def test_means_that_are_equal_in_decimal_stay_equal(read):
    assert (0.1 + 0.2) / 2 != 0.15
    assert read("x\n0.1\n0.2\n0.15\n0.15\n0.3\n0\n", subgroup=2).values.tolist() == [0.15] * 3


@pytest.mark.parametrize("names", ["a,b,c", "A, B, C", ["a", 3, "4"]])
def test_a_subgroup_in_each_row(read, names):
    series = read(WIDE, mean_of=names)
    assert (series.values.tolist(), series.subgroup_size) == ([3, 6, 3, 4], 3)
    assert series.labels == ["Mon", "Tue", "Wed", "Thu"]
    assert "subgroup 2" in series.warnings[-1] and "unequal" in series.warnings[-1]


def test_mean_of_refuses_what_makes_no_mean(refusal):
    assert "Give one" in refusal(WIDE, ArgumentError, mean_of="a,b", column="c")
    assert "twice" in refusal(WIDE, ArgumentError, mean_of="a,2")
    assert "mixed units" in refusal("a,b\n1 mm,2 in\n3 mm,1 in\n", mean_of="a,b")


def test_groups_keep_the_numbers_of_the_file(read_all):
    one, two = read_all(LONG, by="machine", exclude="3,8")
    assert (one.group, one.values.tolist()) == ("1", [1, 3, 5, 9])
    assert (two.group, two.numbers.tolist()) == ("2", [2, 4, 6, 8])
    assert one.numbers[one.excluded].tolist() == [3]
    assert two.numbers[two.excluded].tolist() == [8]


def test_subgroups_within_groups(read_all):
    one, two = read_all(LONG, by="machine", subgroup="lot")
    assert (one.values.tolist(), one.numbers.tolist()) == ([2, 7], [1, 3])
    assert (two.values.tolist(), two.numbers.tolist()) == ([20, 40], [2, 4])


def test_a_series_for_each_column_and_group(read_all):
    found = read_all("m,a,b\nX,1,2\nY,3,NA\n,5,6\nX,2,9\n", column=["a", "b"], by="m")
    assert [(s.name, s.group) for s in found] == [
        (name, group) for name in "ab" for group in ("X", "Y", "(blank)")
    ]


def test_time_order_is_judged_within_each_group(read_all):
    text = "day,m,x\n" + "".join(
        f"2025-03-0{d},{m},{d * d % 5}.5\n" for m in "AB" for d in (1, 2, 3)
    )
    assert [series.warnings for series in read_all(text, by="m")] == [(), ()]


def test_too_many_groups(refusal):
    text = "id,x\n" + "".join(f"{i},{i % 7}.5\n" for i in range(10_001))
    assert "10,000 groups" in refusal(text, TooLargeError, by="id")


@pytest.mark.parametrize(
    ("options", "out"),
    [
        ({"rows": "1-5"}, [6, 7, 8]),
        ({"rows": "3-"}, [1, 2]),
        ({"exclude": "2, 6–7"}, [2, 6, 7]),
        ({"rows": range(2, 8), "exclude": np.array([4])}, [1, 4, 8]),
        ({"exclude": 8}, [8]),
        ({"exclude": []}, []),
    ],
)
def test_rows_and_exclude_only_mark(read, options, out):
    series = read(LONG, column="x", **options)
    assert series.values.tolist() == [1, 10, 3, 30, 5, 20, 9, 60]
    assert series.numbers[series.excluded].tolist() == out


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"rows": "1-99999999999999"}, "has 8 observations"),
        ({"exclude": range(1, 10**15)}, "has 8 observations"),
        ({"exclude": "3", "subgroup": 4}, "has 2 subgroups"),
        ({"exclude": "5-2"}, "rising ranges"),
        ({"rows": "0-3"}, "from 1"),
        ({"rows": "first"}, "7,34-40"),
        ({"exclude": [1.5]}, "whole number"),
        ({"rows": "1-2", "exclude": "1-2"}, "leave no observation"),
        ({"subgroup": "0"}, "at least 1"),
    ],
)
def test_numbers_that_do_not_fit(refusal, options, cause):
    assert cause in refusal(LONG, ArgumentError, column="x", **options)


def test_excluding_is_deleting(read):
    values = np.random.default_rng(4).normal(size=40).round(4).tolist()
    marked = read("\n".join(map(str, values)), rows="1-35", exclude="7,20-22")
    deleted = values[:6] + values[7:19] + values[22:35]
    assert screen(marked).p_value == screen(deleted).p_value
