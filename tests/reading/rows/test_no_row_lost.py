"""A row that could be data is data, and what the user states outranks every guess."""

import csv
import io
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

WORDS = [
    *("Nominal", "Target", "Total", "Mean", "Average", "Max", "Min", "Range", "n", "Sum", "USL"),
    *("warm-up", "left", "OK", "Ann Lee", "#7", "#retest", "-", "", "合計", "Summe", "timeout"),
    *("L3136R", "12a", "7", "Set 1", "3M", "Mar", "mm", "Q1", "25%", "End of line", "x: y"),
]
NAMES = ["bore", "Output 10", "Mean", "Total", "Target", "mm", "Max load", "x", "外径", "Set 2"]
SERIALS = ["L31{:02}", "{}", "2025-03-01 06:{:02}", "P-{}"]


def labels_of(chance, n):
    """Words in any mix; or serial numbers, whose first or last may carry a letter."""
    if chance.random() < 0.3:
        serial, first, last = chance.choice(SERIALS), chance.randint(0, 3), chance.randint(0, 7)
        return [serial.format(i + 1) + "R" * (i < first or i >= n - last) for i in range(n)]
    pool = chance.sample(WORDS, chance.randint(1, 6))
    labels = pool * 2 + chance.choices(pool, k=n - 2 * len(pool))
    return sorted(labels) if chance.random() < 0.3 else chance.sample(labels, n)


def rectangle(chance):
    n, digits = chance.randint(12, 70), chance.choice([0, 1, 2, 3])
    values = [round(chance.gauss(50, 9), digits) for _ in range(n)]
    for at in chance.sample([0, 1, 2, -2, -1], chance.randint(0, 3)):
        values[at] = round(chance.uniform(-900, 9000), digits)
    columns = [["label", *labels_of(chance, n)] for _ in range(chance.randint(1, 2))]
    at = chance.randint(0, len(columns))
    columns.insert(at, [chance.choice(NAMES), *(f"{value:.{digits}f}" for value in values)])
    text = io.StringIO()
    csv.writer(text, delimiter=chance.choice(",;\t")).writerows(zip(*columns, strict=True))
    return text.getvalue(), at + 1, values


@settings(max_examples=400)
@given(st.integers(0, 2**32))
def test_a_rectangular_table_keeps_every_row(read, seed):
    text, column, values = rectangle(random.Random(seed))
    assert read(text, column=column).values.tolist() == values


VALUES = [12.49, 12.51, 12.47, 12.53, 12.52, 12.48, 12.56, 12.44, 12.55, 12.46, 12.54, 12.43]
ROWS = [f"{i},{value}\n" for i, value in enumerate(VALUES, 1)]
TABLE = "part,bore\n" + "".join(ROWS)


@pytest.mark.parametrize("flag", ["label", "by", "where"])
def test_a_column_that_the_user_names_holds_data(read_all, flag):
    text = TABLE.replace("\n5,", "\nTarget,")
    options = {flag: "part!=0" if flag == "where" else "part"}
    assert sum(len(one.values) for one in read_all(text, **options)) == 12
    assert len(read_all(text)[0].values) == 11


def test_a_true_mean_is_skipped_in_a_named_column_too(read):
    assert read(f"{TABLE}Mean,{np.mean(VALUES):.3f}\n", label="part").values.tolist() == VALUES


@pytest.mark.parametrize("fault", ["timeout,timeout", "sensor,offline"])
@pytest.mark.parametrize("line", [3, 5, 12])
def test_a_line_of_fault_words_is_no_header(read, refusal, fault, line):
    rows = [f"{value},{value + 1:.2f}\n" for value in VALUES * 5]
    text = "".join(["a,b\n", *rows[: line - 2], f"{fault}\n", *rows[line - 2 :]])
    assert f"line {line}," in refusal(text, column=1)
    assert len(read(text, column=1, missing=fault.split(",")).values) == 61


@pytest.mark.parametrize("dash", ["-", "--", "---"])
@pytest.mark.parametrize("at", [1, 6, 12])
def test_a_row_of_dashes_is_a_row_of_missing_values(read, dash, at):
    rows = [",".join([str(value)] * 5) for value in VALUES]
    rows.insert(at, ",".join([dash] * 5))
    series = read("a,b,c,d,e\n" + "\n".join(rows), column="a")
    np.testing.assert_array_equal(series.values, [*VALUES[:at], np.nan, *VALUES[at:]])


@pytest.mark.parametrize("named", [{}, {"column": "Vbat"}, {"header": 2}])
def test_limits_and_units_do_not_hide_the_header(read, named):
    top = "Test,rev 4,\nLine,Serial,Vbat\nPriority,,0\nUpper limit,,13\nUnit,,V\n"
    series = read(top + "".join(f"L1,SN{row}" for row in ROWS), **named)
    assert (series.name, series.values.tolist()) == ("Vbat", VALUES)


def test_a_number_among_the_names_does_not_hide_them(read):
    text = TABLE.replace("part", "0")
    assert (
        read(text, column="bore").values.tolist() == read(text, header=1).values.tolist() == VALUES
    )


def test_a_box_of_limits_beside_a_check_sheet_is_no_data(read):
    samples, values = range(1, 13), ",".join(map(str, VALUES))
    text = f"No,{','.join(map(str, samples))},,Centre,12.5\nbore,{values},,Upper limit,13\n"
    assert read(text, transpose=True).values.tolist() == VALUES


@pytest.mark.parametrize(
    ("text", "options", "name", "values"),
    [
        (TABLE + "Mean,12.5\n", {"lines": "2-14"}, "bore", [*VALUES, 12.5]),
        (TABLE + "Mean,12.5\n", {"lines": "-5"}, "bore", VALUES[:4]),
        (TABLE, {"lines": "10-"}, "bore", VALUES[8:]),
        (TABLE, {"lines": "4"}, "bore", VALUES[2:3]),
        ("A0,12\n" + "".join(ROWS), {"header": "none"}, "column 2", [12, *VALUES]),
        ("trial,12\n" + "".join(ROWS), {"lines": "1-"}, "column 2", [12, *VALUES]),
        ("7,2025\n" + "".join(ROWS), {"header": 1}, "2025", VALUES),
        ("a;b;c\n" * 1500 + TABLE, {"header": "1501"}, "bore", VALUES),
        ("x;y\n" + "1;2\n" * 40 + TABLE + "z;9\n", {"lines": "43-54"}, "bore", VALUES),
        (TABLE + "\npart,length\n1,40\n2,43\n3,41\n", {"header": 15}, "length", [40, 43, 41]),
        (TABLE.replace("\n", "\n,mm\n", 1), {"header": 1}, "bore", VALUES),
        (TABLE, {"header": 1, "lines": "6-8"}, "bore", VALUES[4:7]),
    ],
)
def test_header_and_lines_overrule(read, text, options, name, values):
    series = read(text, column=2, **options)
    assert (series.name, series.values.tolist(), series.warnings) == (name, values, ())
    assert series.numbers.tolist() == list(range(1, len(values) + 1))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"header": 0}, "--header takes"),
        ({"header": 99}, "line 99"),
        ({"lines": "9-3"}, "--lines takes"),
        ({"lines": "50-"}, "--lines names no"),
        ({"header": 3, "lines": "2-"}, "below --header 3"),
        ({"where": "part"}, "COLUMN=VALUE"),
        ({"where": "lot=1"}, 'no column "lot"'),
        ({"where": "part=99"}, 'No row has "99"'),
    ],
)
def test_what_cannot_be_used_is_refused(refusal, options, cause):
    assert cause in refusal(TABLE, **options)


FLAGGED = "size,quality,x\n0.125,Good,1.5\n0.25,Bad,err\n0.1250,good,2.5\n0.5,Odd,4\n0.25,Good,3\n"


@pytest.mark.parametrize(
    ("where", "numbers", "values"),
    [
        ("quality=Good", [1, 3, 5], [1.5, 2.5, 3]),
        ("quality != Bad", [1, 3, 4, 5], [1.5, 2.5, 4, 3]),
        (["quality=Odd", "quality=Good"], [1, 3, 4, 5], [1.5, 2.5, 4, 3]),
        (["quality=Good", "size=0.125"], [1, 3], [1.5, 2.5]),
    ],
)
def test_where_keeps_rows_and_their_numbers(read, where, numbers, values):
    series = read(FLAGGED, column="x", where=where)
    assert (series.numbers.tolist(), series.values.tolist()) == (numbers, values)


def test_a_value_that_where_never_meets_is_told(read):
    series = read(FLAGGED, column="x", where=["quality!=Bad", "quality!=Od"], exclude="5")
    assert 'No row has "Od"' in series.warnings[0] and series.excluded.tolist()[-1]


@pytest.mark.parametrize("cell", ["scrapped", "12,53", '"12,53"', "12.53 in", "1e999", "(12.5)"])
def test_a_bad_cell_in_a_row_left_out_is_no_error(read, refusal, cell):
    text = TABLE.replace("12.53", cell)
    for options in ({"exclude": "2,4"}, {"rows": "1,3,5-"}):
        series = read(text, **options)
        np.testing.assert_array_equal(series.values, [*VALUES[:3], np.nan, *VALUES[4:]])
    assert "line 5" in refusal(text, exclude="2")
    assert read(text, subgroup=2, exclude="2").values[0] == 12.5
