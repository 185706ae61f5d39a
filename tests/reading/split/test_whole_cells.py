"""A number is never taken from part of a cell, and a measured column is never passed over."""

import numpy as np
import pytest

SIGNED = [-0.044, 0.012, -0.019, 0.025, 0.003, -0.031, -0.008, 0.075, 0.021, -0.002, 0.04, -0.05]
BORES = [17.96, 18.07, 17.98, 18.21, 17.05, 18.11, 17.92, 18.03, 17.89, 18.14, 17.99, 18.02]
LOADS = [1234.5, 1198.2, 1034.9, 1305.1, 1222.8, 1187.3, 1251.6, 1009.4, 1276.7, 1240.3]
COUNTS = [125, 127, 119, 131, 122, 140, 118, 126]


def lines(template, values, comma=False, digits=2):
    """{v} is the value, {s} its sign, {m} its sign if that is minus, and {a} its size."""
    found = []
    for i, value in enumerate(values, 1):
        v, a, u = (f"{x:.{digits}f}" for x in (value, abs(value), 0.01 * (1 + i * i % 4)))
        g = f"{value:,.{digits}f}".replace(",", " ")
        v, a, u, g = (text.replace(".", ",") if comma else text for text in (v, a, u, g))
        s, m = ("-", "-") if value < 0 else ("+", " ")
        found.append(template.format(i=i, v=v, a=a, u=u, g=g, s=s, m=m, d=f"2025-03-{i:02}"))
    return "\n".join(found) + "\n"


@pytest.mark.parametrize("comma", [False, True])
@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "{s}    {a} g "),
        ("", "{m}    {a} g"),
        ("", "{s} {a}"),
        ("", "N     {s}    {a} g"),
        ("", "N     {m}    {a} g  S"),
        ("", "{i} {s} {a}"),
        ("", "{i:3} {m} {a}"),
        ("", "{d} 10:00:{i:02}  {s}   {a} g"),
        ("no weight\n", "{i} {s} {a}"),
        ("no weight\n", "Lot {i} {m}    {a}"),
        ("no sign weight\n", "{i} {s} {a}"),
        ("No   Weight\n", "{i:2}  {m}  {a}"),
        ("", "ST;GS;{s}    {a}kg"),
        ("", "{i};{s};{a}"),
        ("Nr;Vorzeichen;Wert\n", "{i};{m};{a}"),
        ("date\tweight\n", "{d}\t{s}  {a} g"),
        ("", "Net: {s}   {a} g"),
    ],
)
def test_a_sign_set_apart_belongs_to_its_number(read, header, row, comma):
    assert read(header + lines(row, SIGNED, comma, 3)).values.tolist() == SIGNED


def test_a_dash_that_is_no_sign(read):
    series = read(lines("Part {i} - {v}", BORES))
    assert series.values.tolist() == BORES and "not read as a sign" in series.warnings[0]
    blank = lines("{i} 4.{i} {v}", BORES).replace(" 4.3 ", " - ").replace(" 4.7 ", " - ")
    assert read(blank, column=3).values.tolist() == BORES
    assert read("run,A,y\n" + lines("{i},{s},{a}", SIGNED, digits=3)).values.min() > 0


@pytest.mark.parametrize("comma", [False, True])
@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "DZ = {v}"),
        ("", "DZ={v}"),
        ("", "Gewicht: {v} g"),
        ("", "W:{v}"),
        ("", "DZ =   {v}    18   OK"),
        ("", "Part {i}: {v} mm"),
        ("", "{d} 06:00:00 temp = {v} °C"),
        ("Report\nGain: 5\n", "Feature {i} (ID:5{i})\n   Dia =\t{v}  OK\n"),
        ("", "Part {i}\nBore = {v}"),
        ("", "直径={v}mm"),
        ("", "Diameter {v}"),
        ("", "{v} ± {u}"),
        ("", "{v}±{u} mm"),
        ("", "({v} +/- {u}) mm"),
        ("", "{i} {v} ± {u}"),
        ("", "{d}\t{v} ±{u}"),
        ("part bore\n", "{i} {v} +- {u}"),
        ("date;bore\n", "{d};{v} mm ± {u} mm"),
        ("date;bore\n", '{d};="{v}"'),
        ("date,bore\n", '{d},"=""{v}"""'),
    ],
)
def test_the_whole_number_is_read(read, header, row, comma):
    text = header + lines(row, BORES, comma)
    assert read(text).values.tolist() == BORES
    assert read(text, decimal="," if comma else ".").values.tolist() == BORES


def test_several_named_values_on_a_line_are_columns(read, refusal):
    text = lines("X={v} Y=4{u}", BORES, comma=True)
    assert '2 "X", 4 "Y"' in refusal(text)
    assert read(text, column="X").values.tolist() == BORES


def test_values_of_different_names_are_not_pooled_unsaid(read, read_all):
    text = lines("DX = {v}\nDY = 4{u}", BORES)
    assert "--by name" in read(text).warnings[0]
    assert read_all(text, by="name")[0].values.tolist() == BORES


def test_a_remark_with_a_named_value_is_no_measurement(read):
    assert read("no,bore,note\n" + lines("{i},{v},gain={i}", BORES)).values.tolist() == BORES
    assert read(lines("{i};gain: {i};{v}", BORES)).values.tolist() == BORES


@pytest.mark.parametrize(
    "cell",
    [
        "{v} ({u})",
        "{v} x {u}",
        "{v}/{u}",
        "{v} - 19.5",
        "{v} @ 2{i}°C",
        "{v}({i})",
        "{v} to 19",
        "1{v} {u}",
    ],
)
@pytest.mark.parametrize("row", ["{{d}},{}", "{{d}}\t{}", "{{i}};{}", "{{i}},{}"])
def test_a_cell_of_two_numbers_is_refused(refusal, row, cell):
    header = "key" + row[5] + "bore\n"
    message = refusal(header + lines(row.format(cell), BORES))
    assert message.startswith('line 2, column "bore"') and "more than one number" in message


@pytest.mark.parametrize(
    "cell",
    [
        *("({v})", "[{v}]", '="{v}"', "{v}-", "~{v}", "{v}*", "${v}", "(${v})", "EUR {v}", "<{v}"),
        *("> {v}", "≤{v}", "{v} ± {u}", "{v} ({u})", "{v} x {u}", "{v} (est.)", "<0.01"),
        *("<{v} mg/L", "R$ {v}", "Ø{v}", "less than {v}", "{v}×10^3"),
    ],
)
def test_a_column_of_odd_numbers_is_not_passed_over(refusal, cell):
    rows = lines(f"{{d}};{cell};2{{u}}", BORES).splitlines()
    assert '2 "lead", 3 "temp"' in refusal("\n".join(["date;lead;temp", *rows]))


@pytest.mark.parametrize("word", ["BDL", "<LOQ", "not detected", "n.n.", "不検出"])
def test_a_column_mostly_of_words_for_non_detects_is_not_passed_over(refusal, word):
    rows = [f"{i};{word if i % 6 else i / 10};2{i * i % 7}.5" for i in range(1, 13)]
    assert '2 "lead", 3 "temp"' in refusal("\n".join(["no;lead;temp", *rows]))


@pytest.mark.parametrize("cell", ["1h {}m", "5' {}\"", "7 lb {} oz", "{} of 50", "{}個", "#DIV/0!"])
def test_other_columns_of_measurements_are_not_passed_over(refusal, cell):
    rows = [f"{i};{cell.format(c % 17) if i > 1 else 3};{c / 2}" for i, c in enumerate(COUNTS * 2)]
    assert '2 "x", 3 "y"' in refusal("\n".join(["no;x;y", *rows[::-1]]))


def test_pairs_of_whole_numbers_are_measurements_unless_they_count(read, refusal):
    pressures = [f"{i};{c}/{c * 7 % 23 + 70};{c / 2}" for i, c in enumerate(COUNTS, 1)]
    assert '2 "bp", 3 "pulse"' in refusal("\n".join(["no;bp;pulse", *pressures]))
    assert read("slot;bore\n" + lines("{i}/24;{v}", BORES)).values.tolist() == BORES


@pytest.mark.parametrize("other", ["<0.5", "12.5 ± 0.1", "12.4-12.6", "v1.{i}.0", "10.0.0.{i}"])
def test_limits_and_versions_are_no_measurements(read, other):
    name = "host" if "{" in other else "spec"
    assert read(f"no;{name};bore\n" + lines(f"{{i}};{other};{{v}}", BORES)).values.tolist() == BORES


def test_size_classes_may_name_columns(read):
    series = read("time,≥0.5µm,≥5.0µm\n" + lines("{d},{v},{i}", BORES), column="≥0.5µm")
    assert (series.values.tolist(), series.warnings) == (BORES, ())


@pytest.mark.parametrize("row", ["Lot {i},{v}", "{i} Mar 2025,{v}"])
def test_a_comma_after_a_key_is_no_decimal_mark(read, row):
    assert read(lines(row, COUNTS, digits=0)).values.tolist() == COUNTS


@pytest.mark.parametrize(
    ("header", "row"),
    [("", "{d},{v}"), ("", "{i},{v}"), ("", "ST,GS,+00{v}kg"), ("part,bore\n", "{i},{v}")],
)
@pytest.mark.parametrize("values", [BORES, [17.01, 17.52, 17.33, 17.94, 17.25, 17.16]])
def test_decimal_commas_between_commas_need_the_flag(read, refusal, header, row, values):
    text = header + lines(row, values, comma=True)
    assert "--decimal ," in refusal(text)
    assert read(text, decimal=",").values.tolist() == values


def test_a_stated_decimal_point_makes_a_comma_mark_thousands(read):
    text = "".join(f"0{i}.03.2025  {load:,} g\n" for i, load in enumerate(LOADS[:9], 1))
    assert read(text, decimal=".").values.tolist() == LOADS[:9]


def test_a_stated_decimal_comma_does_not_join_uneven_rows(refusal):
    text = lines("{i},{v}", BORES, comma=True).replace("17,98", "18")
    assert "line 3 splits" in refusal(text, decimal=",")


@pytest.mark.parametrize("comma", [False, True])
def test_spaces_between_thousands(read, refusal, comma):
    text = lines("{d} {g}", LOADS, comma, 1)
    assert read("date load\n" + text).values.tolist() == LOADS
    assert read(text.replace(" 1 ", " 1\xa0")).values.tolist() == LOADS
    assert "--decimal" in refusal(text) and "--delimiter space" in refusal(text)
    assert read(text, decimal="," if comma else ".").values.tolist() == LOADS
    np.testing.assert_allclose(read(text, delimiter="space").values + 1000, LOADS)


@pytest.mark.parametrize("tail", ["1/2", "E-3", "x10^3", "½"])
def test_a_fraction_or_a_power_after_a_number_is_not_dropped(refusal, tail):
    assert tail in refusal(lines(f"{{d}} {{v}} {tail}", COUNTS, digits=0))
    assert tail in refusal("length\n" + lines(f"{{v}} {tail}", COUNTS, digits=0))


def test_what_stays_unexplained_is_refused_under_any_option(refusal):
    assert "remove the text" in refusal(lines("Ø{v}", BORES, comma=True), decimal=",")
    assert "may be one number" in refusal(lines("d = {v} E-3", BORES))


def test_a_header_may_name_the_uncertainty(read):
    text = "date mean sd\n" + lines("{d} {v} ± {u}", BORES)
    assert read(text, column="mean").values.tolist() == BORES
    assert read(text, column="sd").values.max() == 0.02


def test_signs_on_one_pasted_line(read):
    assert read(lines("{s} {a}", SIGNED, digits=3).replace("\n", " ")).values.tolist() == SIGNED
    assert read(lines("{v} ± {u}", BORES).replace("\n", " ")).values.tolist() == BORES
