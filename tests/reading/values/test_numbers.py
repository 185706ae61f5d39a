"""Spellings of numbers and of their absence."""

import numpy as np
import pytest

from runscan import ArgumentError, InputError


def column(*cells, delimiter="\t"):
    rows = [("part", "x"), *((str(i), cell) for i, cell in enumerate(cells, 1))]
    return "".join(f'{part}{delimiter}"{cell}"\n' for part, cell in rows)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,5", "2", "-0,25"], [1.5, 2, -0.25]),
        (["1,234.5", "987.25", "12,345,678"], [1234.5, 987.25, 12345678]),
        (["1.234,5", "987,25", "2.000"], [1234.5, 987.25, 2000]),
        (["1 234,5", "2\xa0345,5", "1\u202f000"], [1234.5, 2345.5, 1000]),
        (["1'234.5", "2’345.5", "7"], [1234.5, 2345.5, 7]),
        (["12,34,567", "1,234", "12"], [1234567, 1234, 12]),
        (["1,234,567", "1,234", "12"], [1234567, 1234, 12]),
        (["1,120", "963", "1,210", "813"], [1120, 963, 1210, 813]),
        (["1.120", "963", "1.210", "813"], [1120, 963, 1210, 813]),
        (["12,492", "12", "12,487"], [12.492, 12, 12.487]),
        (["0,125", "1,250", "0,500"], [0.125, 1.25, 0.5]),
        (["1.5e-3", "+2E+02", "-.5", "3."], [0.0015, 200, -0.5, 3]),
        (["1,250E+01", "1,249E+01", "1,300E+01"], [12.5, 12.49, 13]),
        (["1 200e3", "1 500e3", "900e3"], [1.2e6, 1.5e6, 9e5]),
        (["−1.5", "–2.5", "1e−2", "- 4"], [-1.5, -2.5, 0.01, -4]),
        (["１２．５", "12.25", "11"], [12.5, 12.25, 11]),
        (["12.5%", "7 %", "3.25%"], [12.5, 7, 3.25]),
        (["21,5 °C", "-3 °C", "20,25 °C"], [21.5, -3, 20.25]),
        (["5 m/s2", "7 m/s2", "4 m/s2"], [5, 7, 4]),
        (["5 defects", "7 defects", "4 defects"], [5, 7, 4]),
        (["$1,200.50", "-$3.25", "$7"], [1200.5, -3.25, 7]),
    ],
)
def test_notations(read, cells, values):
    assert read(column(*cells)).values.tolist() == values


def test_the_decimal_mark_is_decided_for_each_column(read_all):
    a, b = read_all("a;b\n1,5;2.25\n2,75;3.5\n1,25;1.5\n", column=["a", "b"])
    assert (a.values.tolist(), b.values.tolist()) == ([1.5, 2.75, 1.25], [2.25, 3.5, 1.5])


def test_a_comma_that_may_mark_thousands(read, refusal):
    cells = "1,234", "1,250", "1,199"
    text = column(*cells, delimiter=",")
    assert "--decimal" in refusal(text, InputError)
    assert read(text, decimal=".").values.tolist() == [1234, 1250, 1199]
    assert read(text, decimal=",").values.tolist() == [1.234, 1.25, 1.199]
    assert read(column(*cells, delimiter=";")).warnings == ()
    assert "--decimal ." in read("\n".join(cells)).warnings[0]
    assert read("\n".join(cells), decimal=".").values.tolist() == [1234, 1250, 1199]


def test_other_columns_settle_a_doubtful_comma(read):
    text = 'a,b\n"1,234",2.5\n"1,250",2.25\n"1,199",2.75\n'
    assert read(text, column="a").values.tolist() == [1234, 1250, 1199]


@pytest.mark.parametrize(
    ("cells", "line"),
    [
        (["12.492", "12,5", "12.487"], 3),
        (["12.492", "12.487", "12,501"], 4),
        (["12.49", "12.48", "12,501"], 4),
        (["1,5", "2,5", "3.5"], 4),
    ],
)
def test_mixed_decimal_marks_are_refused(refusal, cells, line):
    message = refusal(column(*cells), InputError)
    assert f"line {line}," in message and "decimal" in message


def test_the_decimal_option_must_fit(refusal):
    assert '"1.5" does not fit' in refusal(column("1.5", "2.5", "1.25"), decimal=",")
    assert "--decimal takes" in refusal(column("1"), ArgumentError, decimal=";")


@pytest.mark.parametrize("odd", ["0.49 in", "12.6", "12.6 MM"])
def test_mixed_units_are_refused(refusal, odd):
    assert 'line 4, column "x": mixed units' in refusal(column("12.5 mm", "12.4 mm", odd))


def test_mixed_units_in_a_column_of_their_own_are_refused(read_all, refusal):
    text = "bore,unit\n12.5,mm\n12.4,mm\n0.49,in\n12.7,mm\n"
    assert 'line 4, column "unit": mixed units' in refusal(text)
    assert len(read_all(text, by="unit")) == 2


@pytest.mark.parametrize("blank", ["", "NA", "n/a", "#N/A", "NaN", "null", "None", "-", "*", "."])
def test_missing_values_keep_their_numbers(read, blank):
    series = read(column("1.5", blank, "2.25", "1.75"))
    np.testing.assert_array_equal(series.values, [1.5, np.nan, 2.25, 1.75])
    assert series.warnings == ("Skipped 1 missing value: observation 2.",)


def test_overload_codes(read):
    series = read(column("1.5 V", "9.9E+37", "-9.90000000E+37", "+9.91E+37", "2.5 V", "1.25 V"))
    np.testing.assert_array_equal(series.values, [1.5, np.nan, np.nan, np.nan, 2.5, 1.25])
    assert series.warnings == ("Skipped 3 overload codes: observations 2-4.",)


def test_the_users_own_missing_codes(read):
    series = read(column("1.5", "-999.0", "err", "2.25", "1.75"), missing=["-999", "ERR"])
    np.testing.assert_array_equal(series.values, [1.5, np.nan, np.nan, 2.25, 1.75])
    series = read("bore\nERR\n1.5\n2.25\n", missing="ERR")
    np.testing.assert_array_equal(series.values, [np.nan, 1.5, 2.25])


@pytest.mark.parametrize(
    "cell",
    ["12.5O3", "12.5O", "1.2.3", "inf", "1e999", "1_000", "0x1F", "12e", "--1", "(1.5)", "٣"],
)
def test_any_other_cell_is_an_error_that_names_its_line(refusal, cell):
    message = refusal(column("1.5", "2.5", cell, "1.25"), InputError)
    assert message.startswith(f'line 4, column "x": "{cell}"') and "--missing" in message


def test_a_column_without_values_is_refused(refusal):
    assert "has no values" in refusal(column("NA", "9.9E+37", ""), column="x")


def test_messages_spell_out_control_characters_and_stay_short(refusal):
    message = refusal(column("1.5", "2.5", "\x1b[2J" + "x" * 5000, "1.25"))
    assert message.isprintable() and "\\x1b[2J" in message and len(message) < 300
