"""Each threshold of the rules for rows, with a case on either side."""

import pytest

from runscan import InputError


def values(n):
    return [round(12 + at * 37 % 101 / 100, 2) for at in range(n)]


def table(keys, top="", end="", header="key,bore\n"):
    rows = "".join(f"{key},{value:.2f}\n" for key, value in zip(keys, values(999), strict=False))
    return f"{header}{top}{rows}{end}"


def counted(n, **parts):
    return table(range(1, n + 1), **parts)


def worded(n, **parts):
    return table((["left", "right", "top"] * n)[:n], **parts)


def column(n):
    return "bore\n" + "".join(f"{value:.2f}\n" for value in values(n))


def mean(n, digits):
    return f"{sum(values(n)) / n:.{digits}f}"


def wide(at):
    """The counter stands in this column."""
    pad = "x," * at
    return table(
        (f"{pad}{i}" for i in range(1, 13)), end=f"{pad}Max,13\n", header=f"{pad}no,bore\n"
    )


def starting_with(count):
    keys = [f"w{chr(97 + i)}" for i in range(count)] + list(range(1, 25 - count))
    return table(keys, end="Max,13\n")


# A text, and how many rows of data it has.
ROWS = {
    "four lots are keys": (table([f"L{i // 5}" for i in range(20)], end="Max,13\n"), 20),
    "three lots are kinds": (table([f"L{i // 7}" for i in range(20)], end="Max,13\n"), 21),
    "two thirds are counted": (starting_with(8), 24),
    "fewer are counted": (starting_with(9), 25),
    "a key in the 30th column": (wide(29), 12),
    "a key in the 31st column": (wide(30), 13),
    "a mean of three": (worded(3, end=f"Mean,{mean(3, 3)}\n"), 3),
    "a mean of two": (worded(2, end=f"Mean,{mean(2, 3)}\n"), 3),
    "a mean with a finer digit": (worded(21, end=f"word,{mean(21, 3)}\n"), 21),
    "a mean with no finer digit": (worded(21, end=f"word,{mean(21, 2)}\n"), 22),
    "a mean with a known word": (worded(21, end=f"Mean,{mean(21, 1)}\n"), 21),
    "a known word with another figure": (worded(21, end="Mean,12.01\n"), 22),
    "an exact mean without a key": (counted(21, end=f"word,{mean(21, 2)}\n"), 21),
    "a coarse mean without a key": (counted(21, end=f"word,{mean(21, 1)}\n"), 22),
    "a coarse mean set apart": (counted(21, end=f"\nword,{mean(21, 1)}\n"), 21),
    "a sum without a key": (counted(21, end=f"word,{sum(values(21)):.2f}\n"), 21),
    "a mean that is off by one": (counted(21, end=f"word,{float(mean(21, 2)) + 0.01:.2f}\n"), 22),
    "19 figures under a heading": (column(50) + "\nSummary\n" + "1\n" * 19, 50),
    "one figure under a close heading": (column(50) + "Mean\n12\n", 50),
    "59 rows of footer": (counted(70, end="a note\n" * 59), 70),
    "limits in a pair": (worded(21, top="USL,13\nLSL,11\n"), 21),
    "one limit among words": (worded(21, top="USL,13\n"), 22),
    "a word that comes back among counts": (table([*"12", "Total", *"34", "Total", *"567"]), 7),
    "a name that comes back": (table(["P1", "P2", "Total", "P3", "P4", "Total", "P5", "P6"]), 8),
    "a name that does not": (table(["P1", "P2", "Total", "P3", "P4", "P5", "P6"]), 6),
    "a short remark": (worded(21, end="End of report\n"), 21),
    "a short row": (worded(21, end="middle\n"), 22),
    "a rule of five": (counted(9, end="---,--\n10,12.5\n"), 10),
    "dashes too few for a rule": (counted(9, end="---,-\n10,12.5\n"), 11),
}


@pytest.mark.parametrize("case", ROWS)
def test_which_rows_are_data(read, case):
    text, count = ROWS[case]
    assert len(read(text, column="bore").values) == count


@pytest.mark.parametrize(
    "text", [column(50) + "\nSummary\n" + "1\n" * 20, column(50) + "Mean\n1\n2\n"]
)
def test_more_figures_than_a_heading_has_are_refused(refusal, text):
    assert "is not a number" in refusal(text)


@pytest.mark.parametrize(
    ("text", "is_doubted"),
    [
        (counted(40, end="\n" + "".join(f"{41 + i},12.5\n" for i in range(5))), True),
        (counted(40, end="\n" + "".join(f"{41 + i},12.5\n" for i in range(6))), False),
        (counted(12, end="\n13,12.5\n14,12.6\n"), True),
        (counted(11, end="\n12,12.5\n13,12.6\n"), False),
        (worded(12, top="first,1\nsecond,2\n"), True),
        (worded(11, top="first,1\nsecond,2\n"), False),
        (worded(12, top="first,1\n"), False),
    ],
)
def test_which_rows_are_doubted(read, text, is_doubted):
    assert any("as data" in warning for warning in read(text).warnings) == is_doubted


@pytest.mark.parametrize(("settings", "is_found"), [(9, True), (11, False)])
def test_a_table_of_settings_is_less_than_a_quarter(read, settings, is_found):
    text = "channel,gain\n" + "".join(f"{i},1.5\n" for i in range(settings)) + counted(30)
    text = text.replace("key", "part")
    if is_found:
        assert read(text).values.tolist() == values(30)
    else:
        with pytest.raises(InputError, match="is not a number"):
            read(text)


@pytest.mark.parametrize(("below", "name"), [(3, "vc"), (4, "bore")])
def test_a_header_has_up_to_four_rows(read, below, name):
    rows = "".join(f"k{'xyzw'[at]},v{'abcd'[at]}\n" for at in range(below))
    assert read(counted(12, top=rows), column="bore").name == name


@pytest.mark.parametrize(("first", "name"), [(101, "bore"), (103, "column 2")])
def test_the_header_is_sought_100_lines_above_the_stated_ones(read, first, name):
    assert read(counted(150), lines=f"{first}-", column=2).name == name


@pytest.mark.parametrize(("cells", "is_kept"), [(",1.5,2.5", True), (",1.5", False)])
def test_a_row_of_three_cells_is_a_series_across(read, cells, is_kept):
    text = f"no,1,2,3,4\nbore,1.5,2.5,1.2,4\nnote{cells}\n"
    told = " ".join(read(text, transpose=True, column="bore").warnings)
    assert ("too short" not in told) == is_kept


def across(names):
    """Ids, and a column of decimals for each name."""
    rows = (f"S{i}{f',{value:.2f}' * len(names)}\n" for i, value in enumerate(values(12)))
    return f"Study,a{',b' * (len(names) - 1)}\nname,{','.join(names)}\n{''.join(rows)}"


def settings(count, rows):
    above = "".join(f"CH{i},{i}.5\n" for i in range(count))
    return above + table([""] * rows, header="place,bore\n")


# A text, its options, and the name and number of values of the series.
LAYOUTS = {
    "three counted names": (across("123"), {"column": 2}, ("1", 12)),
    "two counted numbers": (across("12"), {"column": 2}, ("a", 13)),
    "fewer settings than data": (settings(11, 12), {"column": 2}, ("bore", 12)),
    "a short word before a value": (
        "bore\n" + "ca. 12.50\n" + column(9)[5:],
        {"missing": "x", "exclude": "1"},
        ("bore", 10),
    ),
    "a name that ends in a value": (
        "Study\nDiameter 12.50\n" + column(9)[5:],
        {},
        ("Diameter 12.50", 9),
    ),
    "a word of seven letters": (
        "bore\napprox. 12.50\n" + column(9)[5:],
        {"exclude": "1"},
        ("bore", 10),
    ),
    "half the names are units": (
        "a,bore\nmm,x\n" + "1.5,2.5\n1.7,2.1\n" * 3,
        {"column": 2},
        ("bore", 6),
    ),
    "a third are units": (
        "a,b,c\nmm,x,y\n" + "1.5,2.5,1\n1.7,2.1,3\n" * 3,
        {"column": 2},
        ("x", 6),
    ),
    "a title over two columns": ("Study\n" + worded(9, header=""), {}, ("column 2", 9)),
    "a declared delimiter": (
        "sep=~\n" + counted(9).replace(",", "~"),
        {"lines": "4-"},
        ("bore", 8),
    ),
    "gaps in mostly single cells": (
        "x\n1.5\n\n2.5\n3.5 ;a\n4.5\n",
        {"delimiter": ";", "column": 1},
        ("x", 5),
    ),
    "no gaps in half": ("x\n1.5\n\n2.5;b\n3.5;a\n4.5\n", {"delimiter": ";", "column": 1}, ("x", 4)),
    "a name like a comment, with no value": (
        table([f"#{i}" for i in range(1, 10)], end="#10,\n#11,12.5\n"),
        {},
        ("bore", 11),
    ),
    "a position of two digits names a column": (
        wide(11).partition("\n")[2],
        {"label": 12, "column": 13},
        ("column 13", 13),
    ),
    "a title across": (
        "Check,sheet,4\nno,1,2,3,4,5\nbore,1.5,2.5,1.2,4,3\n",
        {"transpose": True},
        ("bore", 5),
    ),
    "a short first row across": (
        "no,1,2,3\nbore;1.5;2.5;1.2;4;3\n".replace(",", ";"),
        {"transpose": True, "column": 2},
        ("bore", 5),
    ),
    "outcomes among a few numbers": (
        "no,ok\n" + "a,pass\nb,fail\n" * 2 + "c,1\n" * 3,
        {"column": 2, "missing": "1"},
        ("ok", 7),
    ),
}


@pytest.mark.parametrize("case", LAYOUTS)
def test_where_the_data_begins(read, case):
    text, options, expected = LAYOUTS[case]
    series = read(text, **options)
    assert (series.name, len(series.values)) == expected


def test_as_many_settings_as_data_are_refused(refusal):
    assert "is not a number" in refusal(settings(12, 12), column=2)


@pytest.mark.parametrize(("spread", "count"), [(0.11, 20), (0.09, 21)])
def test_a_mean_is_exact_if_its_last_digit_is_a_tenth_of_the_spread(read, spread, count):
    rows = "".join(f"{i},{12 + spread * (-1) ** i:.2f}\n" for i in range(20))
    assert len(read(f"no,bore\n{rows}word,12.00\n").values) == count


@pytest.mark.parametrize(("tries", "is_skipped"), [(150, True), (230, False)])
def test_subtotals_are_sought_until_200_rows_were_none(read, tries, is_skipped):
    keys = [str(i) if i < 60 or i % 4 else f"w{chr(97 + i % 26)}" for i in range(60 + 4 * tries)]
    text = table(keys) + f"word,{mean(len(keys), 4)}\n999,12.5\n"
    assert len(read(text, column="bore").values) == len(keys) + 1 + (not is_skipped)
