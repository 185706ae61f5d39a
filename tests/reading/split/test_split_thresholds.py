"""How much evidence each guess about splitting takes, with a case on either side."""

import pytest

from runscan import InputError
from runscan._reading.split.aligned import sniff_alignment
from runscan._reading.split.delimiter import find_delimiter
from runscan._reading.split.free_text import holds_pairs, sniff_pasted
from runscan._reading.split.lines import NONE, PAIRS, SPACE, Sample
from runscan._reading.split.split_decimals import (
    are_halves,
    comma_follows_a_key,
    starts_with_a_count,
)

REFUSED = "refused"


def sample(lines):
    return Sample("\n".join(lines), None)


def delimiter_of(lines):
    try:
        return find_delimiter(sample(lines), [])
    except InputError:
        return REFUSED


def counted(template, count):
    return [template.format(number) for number in range(1, count + 1)]


# Some lines, another that is repeated, how often that is borne, and the guess then and beyond.
OUTVOTED = {
    "a sign splits a quarter of the lines": (["1.5;2.5"] * 3, "1.5 2.5", 9, ";", SPACE),
    "a bare comma needs half as many as spaces": (["1.5,2.5"] * 3, "1.5 2.5", 6, ",", SPACE),
    "a sign needs half as many as one column": (["1.5;2.5"] * 3, "12.5", 6, ";", NONE),
    "three in five commas may be decimal": (["12.5,3.5"] * 4, "12,5", 5, ",", NONE),
    "over a quarter of the lines are pairs": (["x = 1.5"] * 3, "A7b", 8, PAIRS, NONE),
    "numbers in half the lines beat evenness": (["A1;B2,1.5"] * 4, "A1;B2", 4, ",", ";"),
    "three quarters of the lines are even": (["A1;B2"] * 6, "C3", 2, ";", NONE),
    "nine in ten counted lines are split": (counted("{},5", 18), "7", 2, ",", NONE),
}


@pytest.mark.parametrize("rule", OUTVOTED)
def test_how_many_other_lines_a_delimiter_bears(rule):
    lines, other, most, within, beyond = OUTVOTED[rule]
    assert delimiter_of(lines + [other] * most) == within
    assert delimiter_of(lines + [other] * (most + 1)) == beyond


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["1,5", "2,7", "3,4"], NONE),
        (["1,5", "2,7", "3,4", "4,9"], ","),  # four lines make a count
        (["10,5", "12,7", "15,4", "15,9"], NONE),
        (["10,5", "12,7", "15,4", "19,9"], REFUSED),  # four rising parts may be a key
        (["Bore, outer", "10,5", "12,7", "12,4"], REFUSED),
        (["Bore, outer", "10,5", "12,7", "15,4"], ","),  # three do, under two names
        (["10,5", "12,7", "15,4", "19,09"], NONE),  # no count has a leading zero
        (["10,5", "12,7", "15,4", "19,0"], REFUSED),
        (["1,234,567", "1,345,678", "1,456,789"], REFUSED),
        (["title"] * 19 + ["a\tb"] + ["A1\tB2"] * 4 + ["C3"], "\t"),
        (["title"] * 20 + ["a\tb"] + ["A1\tB2"] * 4 + ["C3"], NONE),
        (["x" * 3990 + ";1.5", "end"], ";"),
        (["x" * 4000 + ";1.5", "end"], NONE),
    ],
)
def test_the_delimiter(lines, expected):
    assert delimiter_of(lines) == expected


def test_the_sample_is_a_thousand_lines_or_400_kilobytes_but_five_lines():
    assert len(sample(["1"] * 1001).lines) == 1000
    assert len(sample(["1" * 30_000] * 20).lines) == 14
    assert len(sample(["1" * 150_000] * 6).lines) == 5


@pytest.mark.parametrize(("below", "heading"), [(7, "x;y"), (6, "a;b")])
def test_a_later_heading_needs_four_times_the_lines_above_it(below, heading):
    lines = ["a;b", "1;2", "1;2", "x;y"] + ["1;2"] * below
    assert sample(lines).under(";").heading == heading


def test_a_heading_is_held_against_the_middle_row():
    assert sample(["a;b", *["1;2;3"] * 4, "1;2", *["1;2;3"] * 3]).under(";").is_named
    assert not sample(["a", "1", "2"]).under(";").is_named


def test_a_declared_delimiter_is_one_sign(read):
    assert list(read("sep=~\nid~x\na~1.5\nb~2.5\nc~0.5\n").values) == [1.5, 2.5, 0.5]
    assert list(read("sep=\n1.5\n2.5\n0.5\n").values) == [1.5, 2.5, 0.5]


@pytest.mark.parametrize(
    ("leads", "whole_lines", "expected"),
    [
        ([1, 2, 3], 0, False),
        ([1, 2, 3, 4], 0, True),
        ([1, 2, 3, 4, 5, 7], 0, False),
        ([1, 2, 3, 4, 5, 6, 8], 0, True),
        (range(1, 10), 1, False),
        (range(1, 11), 1, True),
    ],
)
def test_a_count_before_a_space_is_long_steady_and_usual(leads, whole_lines, expected):
    lines = [f"{lead} 499,9" for lead in leads] + ["499,9"] * whole_lines
    assert starts_with_a_count(sample(lines)) == expected


@pytest.mark.parametrize(("dates", "expected"), [(3, False), (4, True)])
def test_a_comma_follows_a_year_in_most_lines(dates, expected):
    assert comma_follows_a_key(sample(["3 Mar 2025,125"] * dates + ["Lot 7,125"] * 3)) == expected


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("12,4 11,7 12,9 x,y x,y", True),
        ("12,4 11,7 12,9 x,y x,y x,y", False),  # half are no digits
        ("10,4 12,7 15,9 15,2", True),
        ("10,4 12,7 15,9 19,2 19,5", False),  # four parts run one way
        ("1,4 2,7 1,9 3,2 1,5", True),
        ("1,4 2,7 1,9 2,2 1,5", False),  # half the steps count from 1
        ("12,1 11,2 12,3 11,4", True),
        ("12,1 11,2 12,3 11,4 12,5", False),  # the second part counts
        ("12,1 11,2 12,3 11,4 12,5 11,9", True),
        ("12,1 11,2 12,3 11,4 12,5 11,6 12,9", False),
        ("12,4-6 11,7 12,9", False),  # a code
    ],
)
def test_two_columns_are_halves_unless_one_numbers_the_rows(rows, expected):
    assert are_halves([tuple(row.split(",")) for row in rows.split()], False) == expected


def test_a_range_may_follow_the_first_comma():
    assert are_halves([("12", "4-6"), ("11", "7"), ("12", "9")], True)


def test_decimal_commas_are_joined_between_other_cells(read):
    series = read("a,12,5,x,y\nb,11,7,x,y\nc,12,9,x,y\n", decimal=",")
    assert list(series.values) == [12.5, 11.7, 12.9]
    assert list(read("a,12,5\nb,11,7\nc,12,9\n", decimal=",").values) == [12.5, 11.7, 12.9]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["1.5"], False),
        (["1.5;2.5"], True),
        (["1.5;2.5;x;y"], True),
        (["1.5;2.5;x;y;z"], False),
        (["a;b", "1;2;3;4"], True),
        (["a;b", "1;2;3"], False),
    ],
)
def test_a_pasted_line_is_half_numbers_under_few_names(lines, expected):
    assert (sniff_pasted(sample(lines), None) is not None) == expected


def test_a_pasted_line_has_one_line_above_it_at_most(read):
    assert list(read("bore\n1.5;2.5;0.5;3.5\n").values) == [1.5, 2.5, 0.5, 3.5]
    assert list(read("run\nbore\n1.5;2.5;0.5;3.5\n", column=2).values) == [2.5]


def test_only_an_even_number_of_parts_may_be_pairs(read):
    assert list(read("1,5,2,7,3,9\n", decimal=",").values) == [1.5, 2.7, 3.9]
    assert list(read("1,5,2,7,3\n").values) == [1, 5, 2, 7, 3]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["x = 1.5"] * 3 + ["end"], True),
        (["x = 1.5"] * 2 + ["end"] * 2, False),
        (["x = 1.5", *["7"] * 6, "x = 1.5", "x = 1.5"], True),
        (["x = 1.5", *["7"] * 7, "x = 1.5", "x = 1.5"], False),
        (["7", "7", "x = 1.5", "7", "x = 1.5", "x = 1.5", "7", "7"], True),
        (["7", "7", "7", "x = 1.5", "x = 1.5", "x = 1.5", "7", "7"], False),
        (["x" * 390 + " = 1.5"] * 3, True),
        (["x" * 400 + " = 1.5"] * 3, False),
    ],
)
def test_pairs_are_three_or_more_and_stand_around_other_numbers(lines, expected):
    assert holds_pairs(sample(lines), ",") == expected


def test_each_value_of_a_report_has_its_name_or_its_number(read):
    fixed = "x = 1.5 mm y = 4.5 mm\nx = 2.5 mm y = 6.5 mm\nx = 0.5 mm y = 5.5 mm\n"
    assert list(read(fixed, column="y").values) == [4.5, 6.5, 5.5]
    assert list(read(fixed.replace("y", "z", 1), column="value 2").values) == [4.5, 6.5, 5.5]


@pytest.mark.parametrize(
    ("row", "label", "value"),
    [
        ("Mon 3 Mar 2025 06:0{} AM 12.5", "Mon 3 Mar 2025 06:01 AM", 12.5),
        ("Lot {} 12.5", "Lot 1", 12.5),
        ("P{} 12.5 ± 0.1", "P1", 12.5),
        ("P{} - 12.5 mm", "P1", -12.5),
    ],
)
def test_words_are_joined_to_fit_the_header(read, row, label, value):
    series = read("\n".join(["key bore", *counted(row, 5)]), column="bore", label="key")
    assert (series.labels[0], series.values[0]) == (label, value)


def columns_of(lines):
    return len(sniff_alignment(sample(lines), is_stated=True).extents)


@pytest.mark.parametrize(("odd", "columns"), [(1, 2), (2, 3)])
def test_spaces_mark_thousands_if_nine_rows_in_ten_are_then_even(odd, columns):
    rows = ["a 1 234,5"] * 6 + ["a 934,5"] * 3 + ["a b c 1,5"] * odd
    assert columns_of(rows) == columns


@pytest.mark.parametrize(("buried", "columns"), [(1, 2), (2, 3)])
def test_phrases_under_a_spaced_header_may_bury_a_quarter_of_the_numbers(buried, columns):
    rows = ["left side  1.5"] * 3 + ["see note 7"] * buried
    assert columns_of(["place  bore", *rows]) == columns


@pytest.mark.parametrize(("above", "columns"), [(2, 2), (3, 3)])
def test_a_header_stands_above_most_of_its_rows(above, columns):
    rows = ["Lot 7 1.5"] * above + ["key bore"] + ["Lot 17 1.5"] * 3
    assert columns_of(rows) == columns
