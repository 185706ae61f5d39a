"""The same synthetic series, laid out in the ways that programs and people write tables."""

import numpy as np
import pytest

VALUES = [12.49, 12.51, 12.47, 12.53, 12.52, 12.48, 12.56, 12.44]


def rows(template, comma=False):
    texts = [str(value).replace(".", ",") if comma else str(value) for value in VALUES]
    return "".join(template.format(i=i, v=v) + "\n" for i, v in enumerate(texts, 1))


PLAIN = rows("{i},{v}")
HEADED = "part,bore\n" + PLAIN
NAMED = "part,bore\n" + rows("P-{i},{v}")
BARE = rows("{v}")
WORDS = ["Ash", "Beech", "Cedar", "Elm", "Fir", "Larch", "Oak", "Pine"]
WORDED = "tree,bore\n" + "".join(f"{w},{v}\n" for w, v in zip(WORDS, VALUES, strict=True))
SETTINGS = "".join(f"Setting {chr(65 + i % 26)}{chr(97 + i // 26)},{i * 7}\n" for i in range(60))


def insert(text, after, extra):
    lines = text.splitlines(keepends=True)
    return "".join([*lines[:after], extra, *lines[after:]])


WITH_HEADER = {
    "comma": HEADED,
    "semicolon": "part;bore\n" + rows("{i};{v}", comma=True),
    "tab": "part\tbore\n" + rows("{i}\t{v}", comma=True),
    "pipe": "part|bore\n" + rows("{i}|{v}"),
    "markdown": "```\n| part | bore |\n|---|--:|\n" + rows("| {i} | {v} |") + "```\n",
    "single spaces": "part bore\n" + rows("{i} {v}"),
    "spaces and decimal commas": "part bore\n" + rows("{i} {v}", comma=True),
    "aligned with a rule": "part    bore\n----   -----\n" + rows("   {i}   {v}"),
    "spaces and one name for the time": "time bore\n" + rows("2025-03-0{i} 06:00 {v}"),
    "spaces and two names for the time": "date time bore\n" + rows("2025-03-0{i} 06:00 {v}"),
    "spaces and a month's name": "day bore\n" + rows("{i} Mar 2025 {v}"),
    "spaces and units": "part bore\n" + rows("{i} {v} mm"),
    "spaces and a column of units": "part bore unit\n" + rows("{i} {v} mm"),
    "R's row names": '"bore" "gauge"\n' + rows('"{i}" {v} 7'),
    "R's CSV": '"","bore"\n' + rows('"{i}",{v}'),
    "NumPy's header": "# part bore\n" + rows("{i}.000000e+00 {v}"),
    "commented header": "# made by a logger\n# part,bore\n" + PLAIN,
    "space after each comma": 'part, "bore"\n' + rows('"P, {i}", {v}'),
    "quoted decimal commas": "part,bore\n" + rows('{i},"{v}"', comma=True),
    "identifiers with spaces": "lot;bore\n" + rows("Lot 12345{i} A;{v}"),
    "semicolons in remarks": "part,bore,note\n" + rows("{i},{v},new; checked"),
    "commas in remarks": "part;bore;note\n" + rows("{i};{v};lot 4, 5, 6"),
    "remark of two lines": "part,bore,note\n" + rows('{i},{v},"first\nsecond"'),
    "inch marks": "part,bore,size\n" + rows('{i},{v},pipe 2" wide'),
    "one column": "bore\n" + BARE,
    "one column of decimal commas": "bore\n" + rows("{v}", comma=True),
    "one quoted column": '"bore"\n' + rows('"{v}"', comma=True),
    "double spacing": "bore\n\n" + rows("{v}\n"),
    "sep line": "sep=;\npart;bore\n" + rows("{i};{v}"),
    "title": "Bore study, line 3\n\n" + HEADED,
    "title over one column": "Bore study 2025\nbore\n" + BARE,
    "padded title": "Bore study,\n,\n" + HEADED,
    "comments": "# gauge 2\n# range 0,25\n" + insert(HEADED, 4, "# new tool\n"),
    "comment under the header": insert(HEADED, 1, "# first shift\n"),
    "comment with a comma under the header": insert(HEADED, 1, "# first shift, new tool\n"),
    "settings": "Gauge,2\nGain,1.5\nDate,2025-03-03\n" + HEADED,
    "settings above identifiers": "Gauge,2\nGain,1.5\n" + NAMED,
    "settings above words": "Gauge,2\nGain,1.5\n" + WORDED,
    "more settings than data": SETTINGS + HEADED,
    "settings with colons": "Gain: 5\nRange: 10\nOffset = 0.1\n" * 8 + HEADED,
    "table of settings": "channel,gain\n7,1.5\n" + HEADED,
    "units row": insert(HEADED, 1, "-,mm\n"),
    "bracketed units row": insert(HEADED, 1, ",[furlong]\n"),
    "units under one column": "bore\nmm\n" + BARE,
    "four header rows": "TOA5,station,CR1000\ntime,record,bore\nTS,RN,mm\n,,Avg\n"
    + rows("2025-03-0{i} 06:00:00,{i},{v}"),
    "group names above": "Identity,Result\n" + HEADED,
    "repeated header": insert(HEADED, 5, "part,bore\n"),
    "repeated header and title": "Study\n" + insert(HEADED, 2, "\nStudy\npart,bore\n"),
    "repeated header in one column": "bore\n" + insert(BARE, 4, "bore\n"),
    "empty rows": insert(HEADED, 3, ",\n\n  \n") + ",\n,\n",
    "trailing separators": "part,bore,\n" + rows("{i},{v},"),
    "trailing separators on data only": "part,bore\n" + rows("{i},{v},,"),
    "leading empty column": ",part,bore\n" + rows(",{i},{v}"),
    "ragged rows": "part,bore,note\n" + PLAIN.replace("12.47", "12.47,new tool"),
    "summary": HEADED + "Mean,12.5\nStd. dev.,0.04\nMin,12.44\nN,8\n",
    "summary of unknown words": HEADED + "\nKeskiarvo,12.5\nHajonta,0.04\n",
    "unknown word after a summary": HEADED + "Mean,12.5\nSkewness,0.04\n",
    "summary after identifiers": NAMED + "Max,12.56\nMin,12.44\n",
    "one statistic after identifiers": NAMED + "Max,12.56\n",
    "summary after words": WORDED + "Min,12.44\nMax,12.56\nAverage,12.5\n",
    "summary in a later cell": "part,note,bore\n" + rows("{i},ok,{v}") + ",Total,100\n",
    "summary named on its right": "bore,part\n" + rows("{v},{i}") + "12.5,Mean\n12.56,Max\n",
    "summary without a name": HEADED + ",\n,12.5\n",
    "summary of one column": "bore\n" + BARE + "\nMean: 12.5\n",
    "summary with its name above": "bore\n" + BARE + "\nMean\n12.5\n",
    "table of statistics": HEADED + "\nMean,Sigma\n12.5,0.04\n",
    "limits under the header": insert(HEADED, 1, "USL,13\nLSL,12\nNominal,12.5\n"),
    "limits above identifiers": insert(NAMED, 1, "Upper tol,0.1\nLower tol,-0.1\n"),
    "subtotals": insert(HEADED, 5, "Subtotal,50\n") + "Subtotal,50\n",
    "footer": HEADED + "End of report\n",
    "footer after identifiers": NAMED + "End of report\n",
    "name before a pasted line": "bore: " + " ".join(map(str, VALUES)),
    "name above a pasted line": "bore\n" + ",".join(map(str, VALUES)),
}

WITHOUT_HEADER = {
    "two columns": PLAIN,
    "title": "Bore study\n" + PLAIN,
    "settings": "Gain: 5\nStarted: 2025-03-03\n" + PLAIN,
    "identifiers": rows("P-{i},{v}"),
    "words": WORDED.partition("\n")[2],
    "dates": rows("0{i}.03.2025;{v}", comma=True),
    "spaces": rows("{i} {v}"),
    "spaces and decimal commas": rows("{i} {v}", comma=True),
    "units": rows("{v} mm"),
    "units and decimal commas": rows("{v} mm", comma=True),
    "indented": rows("   {v}"),
    "decimal commas above bare separators": rows("{v}", comma=True) + ",\n,\n",
    "a comma after each": rows("{v},"),
    "a semicolon after each": rows("{v};", comma=True),
    "line of commas": ",".join(map(str, VALUES)),
    "line of tabs": "\t".join(map(str, VALUES)),
    "line with units": " ".join(f"{value} mm" for value in VALUES),
    "line of decimal commas": " ".join(map(str, VALUES)).replace(".", ","),
    "line of decimal commas and semicolons": "; ".join(map(str, VALUES)).replace(".", ","),
    "line of decimal commas and commas": ", ".join(map(str, VALUES)).replace(".", ","),
    "Python list": str(VALUES),
}


@pytest.mark.parametrize("case", WITH_HEADER)
def test_layouts_with_a_header(read, case):
    series = read(WITH_HEADER[case])
    assert (series.name, series.values.tolist()) == ("bore", VALUES)
    assert series.numbers.tolist() == list(range(1, 9))


@pytest.mark.parametrize("case", WITHOUT_HEADER)
def test_layouts_without_a_header(read, case):
    assert read(WITHOUT_HEADER[case]).values.tolist() == VALUES


@pytest.mark.parametrize("header", ["Bore, mm", "Bore, outer side", "Bore (left, top)"])
def test_a_comma_in_the_only_name_does_not_split_decimal_commas(read, header):
    series = read(f"{header}\n" + rows("{v}", comma=True), decimal=",")
    assert (series.name, series.values.tolist()) == (header, VALUES)


def test_a_unit_after_a_comma_is_part_of_the_name(read):
    assert read("Bore, mm\n" + rows("{v}", comma=True)).values.tolist() == VALUES


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("part,defects\n1,5\n2,7\n3,4\n4,9\n", [5, 7, 4, 9]),
        ("1,5\n2,7\n3,4\n4,9\n5,2\n", [5, 7, 4, 9, 2]),
        ("1,125.5\n2,127.5\n3,124.0\n4,129.5\n", [125.5, 127.5, 124, 129.5]),
        ("1 125\n2 127\n3 124\n4 129\n", [125, 127, 124, 129]),
        ("lot,count\nLot 1,125\nLot 2,127\nLot 3,124\n", [125, 127, 124]),
        ("year,flow\n1871,1120\n1872,1160\n1873,963\n", [1120, 1160, 963]),
        ("1,5\n1,25\n2\n0,75\n", [1.5, 1.25, 2, 0.75]),
        ("load\n1 250\n987\n1 100\n", [1250, 987, 1100]),
        ("day,min\n1,49\n2,48\n3,41\n4,50\n", [49, 48, 41, 50]),
        ("4,7,2,9,3", [4, 7, 2, 9, 3]),
        ("part,bore\n1,12.5\n", [12.5]),
        ("12.5", [12.5]),
    ],
)
def test_short_and_whole_numbers(read, text, values):
    assert read(text).values.tolist() == values


@pytest.mark.parametrize(
    ("text", "one_number", "columns"),
    [
        ("Bore, outer\n11,4\n13,2\n12,5\n", [11.4, 13.2, 12.5], [11, 13, 12]),
        ("1,5,2,7", [1.5, 2.7], [1, 5, 2, 7]),
        ("3,40\n7,5\n2,100\n9,8\n", [3.4, 7.5, 2.1, 9.8], [3, 7, 2, 9]),
        (
            "1,45\n1,47\n2,44\n2,41\n3,46\n4,42\n",
            [1.45, 1.47, 2.44, 2.41, 3.46, 4.42],
            [1, 1, 2, 2, 3, 4],
        ),
    ],
)
def test_an_ambiguous_comma_is_refused_and_either_flag_settles_it(
    read, refusal, text, one_number, columns
):
    message = refusal(text)
    assert "--decimal ," in message and "--delimiter ," in message
    assert read(text, decimal=",").values.tolist() == one_number
    assert read(text, delimiter=",", column=1).values.tolist() == columns


@pytest.mark.parametrize("name", ["tab", "\\t", "\t"])
def test_spellings_of_tab(read, name):
    assert read(rows("{i}\t{v}"), delimiter=name).values.tolist() == VALUES


def test_any_sign_can_be_named_as_the_delimiter(read, refusal):
    assert read(rows("{i}~{v}"), delimiter="~").values.tolist() == VALUES
    assert read(rows("{i}  {v}"), delimiter="space").values.tolist() == VALUES
    assert "--delimiter takes one sign" in refusal(PLAIN, delimiter="ab")


@pytest.mark.parametrize("text", [HEADED, NAMED, WORDED, "bore\n" + BARE, PLAIN])
@pytest.mark.parametrize("row", [0, 1, 7])
def test_a_gap_keeps_its_place_and_a_slip_is_named_wherever_they_are(read, refusal, text, row):
    series = read(text.replace(str(VALUES[row]), "n/a"))
    np.testing.assert_array_equal(series.values, [*VALUES[:row], np.nan, *VALUES[row + 1 :]])
    line = row + 1 + (text != PLAIN)
    for slip in ("12.5O", "ca. 12.50", "#DIV/0!", "(12.4)"):
        assert f"line {line}," in refusal(text.replace(str(VALUES[row]), slip))


@pytest.mark.parametrize("text", [HEADED, NAMED, "bore\n" + BARE, PLAIN])
@pytest.mark.parametrize("row", [1, 4, 7])
def test_a_word_among_the_data_is_no_header(refusal, text, row):
    assert '"broken" is not a number' in refusal(text.replace(str(VALUES[row]), "broken"))


def test_a_blank_line_in_one_column_is_a_missing_value(read):
    series = read("bore\n1.5\n\n2.5\n3.25\n\n\n")
    np.testing.assert_array_equal(series.values, [1.5, np.nan, 2.5, 3.25])


def test_a_blank_cell_of_aligned_text_shifts_nothing(read):
    text = "Part  Act D  Force\n   1  12.49   2.25\n   2          4.25\n   3  12.47   1.25\n"
    np.testing.assert_array_equal(read(text, column="act d").values, [12.49, np.nan, 12.47])
    assert read(text, column="force").values.tolist() == [2.25, 4.25, 1.25]


def test_a_blank_cell_between_single_spaces_is_refused(refusal):
    assert "line 3 has 2 cells" in refusal("n a b\n1 1.5 2.5\n2 4.5\n3 1.2 2.2\n", column="a")


def test_names_that_spaces_do_not_part_are_not_guessed(read, refusal):
    text = "Part No Bore Length\n" + rows("{i} {v} 4{v}")
    assert "position" in refusal(text, column="Bore")
    assert read(text, column=2).values.tolist() == VALUES


def test_decimal_commas_between_commas_are_refused(refusal):
    assert "line 2 has 3 cells" in refusal("part,bore\n" + rows("{i},{v}", comma=True))
    assert "decimal comma" in refusal(rows("2025-03-0{i},{v}", comma=True))
    assert "line 4 has 3 cells" in refusal(HEADED.replace("12.47", "12,47"))
    assert "line 3 has 3 cells" in refusal(PLAIN.replace("12.47", "12,47"))


def test_a_stray_decimal_comma_in_one_column_is_refused(refusal):
    assert "line 3" in refusal(BARE.replace("12.47", "12,47"))


@pytest.mark.parametrize("closing", ["", '"'])
def test_a_quotation_mark_does_not_swallow_rows(refusal, closing):
    text = "part,bore,note\n" + rows("{i},{v},ok").replace("47,ok", '47,"').replace(
        "48,ok", f"48,{closing}"
    )
    assert "line 4 opens a quotation mark" in refusal(text)


def test_numbers_may_be_names(read):
    text = "sample,1,2,3\n" + rows("{i},{v},{v},{v}")
    assert read(text, column="3").name == "3"
    assert read(text.replace("\n", "\nS", 8), mean_of="1,2,3").values.tolist() == VALUES


def test_what_is_skipped_is_told(read):
    (told,) = read(HEADED + "Mean,12.5\n").warnings
    assert told.startswith('Skipped the summary row on line 10: "Mean".') and "--lines" in told
    assert "line 2 stand above" in read(WITH_HEADER["table of settings"]).warnings[0]
    assert "line 10" in read(HEADED + "retest,12.5\n").warnings[0]
    assert "line 10" in read(NAMED + "Skew,0.3\n").warnings[0]
    assert "line 2" in read(insert(HEADED, 1, "setup,12.5\n")).warnings[0]
    assert "line 10" in read(BARE + "\n12.5\n").warnings[0]
    assert "--exclude" not in "".join(read(BARE + "n/a\n").warnings)
    assert "--exclude 9" in read(BARE + "100.00\n").warnings[0]


def test_an_operator_called_max_is_no_summary(read):
    text = "operator,bore\n" + rows("Ann,{v}").replace("Ann", "Max", 2)
    assert read(text + "Max,12.5\n").values.tolist() == [*VALUES, 12.5]


def test_a_second_table_is_not_joined_to_the_first(refusal):
    assert "line 11" in refusal(HEADED + "\npart,length\n" + rows("{i},4{v}"))


@pytest.mark.parametrize("mark", [",", '","'])
def test_odd_rows_deep_in_a_long_table_are_seen(read, refusal, mark):
    quote = '"' if len(mark) > 1 else ""
    lines = [f"{quote}P-{i}{mark} {i % 97}.5 {quote}\n" for i in range(30_000)]
    for at, extra in ((9_000, "# new tool\n"), (18_000, "\n"), (27_000, "Mean,48\n")):
        lines.insert(at, extra)
    series = read("part,bore\n" + "".join(lines))
    np.testing.assert_array_equal(series.values, np.arange(30_000) % 97 + 0.5)
    assert "line 9002" in series.warnings[0] and "line 27002" in series.warnings[1]
    lines[22_000:22_002] = ["P-1,12,5\n", "7\n"]
    assert "line 22002 has 3 cells" in refusal("part,bore\n" + "".join(lines))


def test_a_table_longer_than_the_sample_and_a_block(read):
    values = np.random.default_rng(1).integers(1000, 2000, 60_000) / 100
    lines = [f"{i},{value}\n" for i, value in enumerate(values.tolist(), 1)]
    lines.insert(55_000, "part,bore\n")
    series = read("part,bore\n" + "".join(lines) + "\nMean,15\n")
    np.testing.assert_array_equal(series.values, values)


@pytest.mark.parametrize(
    ("text", "cause"), [("", "empty"), (" \n,\n", "empty"), ("a,b\n", "no rows")]
)
def test_no_data(refusal, text, cause):
    assert cause in refusal(text)


def test_a_word_for_the_first_value_of_a_single_column_is_not_dropped_quietly(read, refusal):
    text = "diameter\nbroken\n" + rows("{v}")
    assert read(text).warnings[0].endswith('under "diameter", pass --missing broken')
    settled = read(text, missing="broken")
    assert (settled.name, len(settled.values), settled.values[1]) == ("diameter", 9, VALUES[0])
    assert "line 2" in refusal(text.replace("broken", "l2.503"))
