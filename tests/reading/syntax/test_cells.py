"""What a cell is taken for, with a case on either side of each threshold."""

import pytest

from runscan._reading.syntax.dates import month_named, parts_of
from runscan._reading.syntax.tokens import Kind, kind_of, value_of
from runscan._reading.syntax.vocabulary import name_words, near_match, summary_word


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("123,456.5", 123456.5),
        ("1234,567.5", None),
        ("1,23.5", None),
        ("1,234567.5", None),
        ("1,234,567.5", 1234567.5),
        ("12,34,567.5", 1234567.5),
        ("123,45,678.5", None),
        ("1,2345,678.5", None),
        ("1,234e2", 123.4),
        ('="12.5"', 12.5),
        ("0." + "5" * 397, 5 / 9),
        ("0." + "5" * 398, None),
    ],
    ids=lambda case: str(case)[:14],
)
def test_digits_are_grouped_in_threes_or_the_indian_way(cell, value):
    assert value_of(cell) == value


def test_only_three_decimals_leave_the_mark_in_doubt(read):
    (warning,) = read("id\tx\na\t1,234\nb\t1,567\nc\t1,345\n").warnings
    assert "read as a decimal mark" in warning
    assert not read("id\tx\na\t1,2345\nb\t1,5675\nc\t1,3455\n").warnings


@pytest.mark.parametrize(
    ("cell", "kind"),
    [
        ("12ab", Kind.GARBLED),
        ("12abc", Kind.TEXT),
        ("Err:502", Kind.GARBLED),
        ("Err:50", Kind.TEXT),
        ("3 March 2025", Kind.DATE),
        ("3 juillet 2025", Kind.DATE),
        ("3 juice 2025", Kind.TEXT),
    ],
)
def test_kinds(cell, kind):
    assert kind_of(cell) is kind


@pytest.mark.parametrize(
    ("cell", "seconds"),
    [
        ("2 d 3 h 4 min 5 s", 183845),
        ("2 days, 3:04:05", 183845),
        ("10 days, 23 hours, 59 minutes, 59 seconds", 950399),
        ("0.1 s 200 ms", 0.3),
        ("1 min 0.123456789 s", 60.123456789),
        ("1:08.04", 68.04),
        ("1:00.123456789", 60.123456789),
    ],
)
def test_durations_are_seconds_to_the_nanosecond(read, cell, seconds):
    series = read(f"id;wait\na;{cell}\nb;{cell}\nc;{cell}\n", column="wait")
    assert list(series.values) == [seconds] * 3


@pytest.mark.parametrize(
    ("cell", "clock"),
    [
        ("12:05 AM", (0, 5, 0)),
        ("11:05 AM", (11, 5, 0)),
        ("12:05 PM", (12, 5, 0)),
        ("1:05 PM", (13, 5, 0)),
        ("Donnerstag, den 25. September 2025, um 06:15:30 Uhr", (6, 15, 30)),
    ],
)
def test_the_time_of_day(cell, clock):
    assert parts_of(cell).clock == clock


def test_a_word_is_the_month_unless_three_numbers_are_the_date():
    assert parts_of("3 mar 2025")[:2] == (("3", "2025"), 3)
    assert parts_of("mar 4/11/2025")[:2] == (("4", "11", "2025"), None)
    assert parts_of("3 XI 2025")[:2] == (("3", "11", "2025"), None)


def test_the_longest_beginning_names_the_month():
    assert [month_named(word) for word in ("červen", "červenec", "marraskuu")] == [6, 7, 11]


@pytest.mark.parametrize(
    ("cell", "word"),
    [
        ("Grand total", "grand total"),
        ("Std. dev. of bore", "std dev"),
        ("Стандартное отклонение", "стандартное отклонение"),
        ("Mean: 12.5", "mean"),
        ("Grand Rapids", ""),
    ],
)
def test_a_statistic_is_named_by_one_word_or_two(cell, word):
    assert summary_word(cell) == word


def test_long_names_are_told_apart_by_their_ends():
    stem = "Outer diameter of the bearing seat after the second grinding pass "
    assert name_words(stem + "limit")[-1] == "limit"
    names = [f"a {stem}left", f"A {stem}right"]
    assert near_match(f"a {stem}lefft", names).startswith(' Did you mean "a ')
    assert near_match(f"a {stem}rihgt", names).startswith(' Did you mean "A ')
