"""Whatever stands next to a number is accounted for: read with it, refused, or told of."""

import pytest

BORES = [17.96, 18.07, 17.98, 18.21, 17.05, 18.11, 17.92, 18.03, 17.89, 18.14]
COUNTS = [7, 1, 9, 4, 11, 2, 8, 3, 10, 5]
DEVIATIONS = [-0.044, 0.012, -0.019, 0.025, 0.003, -0.031, -0.008, 0.075, 0.021, -0.002]
SPACED = [("", ""), ("x\n", ""), ("", "{i} "), ("no x\n", "{i} "), ("time x\n", "10:{i:02}:00  ")]


def text(header, row):
    rows = zip(BORES, COUNTS, DEVIATIONS, strict=True)
    return header + "".join(
        row.format(i=i, v=v, k=k, j=2 + k % 3, s="-" if d < 0 else "+", a=abs(d)) + "\n"
        for i, (v, k, d) in enumerate(rows, 1)
    )


@pytest.mark.parametrize(("header", "key"), [*SPACED, ("", "W = ")])
@pytest.mark.parametrize(
    "cell",
    [
        *("{v} x 10^3", "{v} ×10⁻³", "{v} 10^3", "{v} E 03", "{v} / 20", "{k} of 20"),
        *("12° 10' {k}\"", "5 ft {k} in", "{j} ft {k} in", "3lb {k}oz", "2 kg {k}0 g"),
        *("5 FT {k} IN", "-3 lb {k} oz"),
    ],
)
def test_one_value_in_several_words_is_refused(refusal, header, key, cell):
    assert "may be one number" in refusal(text(header, key + cell))


def test_a_name_does_not_pick_one_word_of_a_value(refusal):
    assert "may be one number" in refusal(text("no x\n", "{i} {v} x 10^3"), column="x")


def test_a_header_of_two_words_does_not_part_feet_from_inches(refusal):
    assert "may be one number" in refusal(text("Body height\n", "5 ft {k} in"))


@pytest.mark.parametrize(("header", "key"), SPACED)
@pytest.mark.parametrize("cell", ["{v} +0.1/-0.2", "{v} @ 23C", "{v} at 23 °C", "{v} (0.02)"])
def test_an_annotation_is_told_of(read, header, key, cell):
    series = read(text(header, key + cell))
    assert series.values.tolist() == BORES and 'only "17.96" was read' in series.warnings[0]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        *(("", "{i} {v} 7"), ("", "{i} {v} -40"), ("", "{i} x {v}"), ("", "{i} {v} E1")),
        *(("", "CH1 {v} OK"), ("", "{i} min {v} s"), ("", "{i} 23 °C {v} mm")),
        ("", "{v} s {i} min"),
        ("bore upper lower\n", "{v} +0.1 -0.2"),
    ],
)
def test_columns_that_are_no_part_of_the_value(read, header, row):
    series = read(text(header, row))
    assert (series.values.tolist(), series.warnings) == (BORES, ())


@pytest.mark.parametrize("header", ["", "wait\n"])
def test_a_duration_in_several_words_is_read(read, header):
    assert read(text(header, "1 h {k} min")).values.tolist() == [3600 + 60 * k for k in COUNTS]


@pytest.mark.parametrize(
    ("header", "row"),
    [("", "{i} {v} {}"), ("no,x,Unit of measure\n", "{i},{v},{}"), ("no,単位,x\n", "{i},{},{v}")],
)
@pytest.mark.parametrize("units", [("mg", "g"), ("мг", "г"), ("thousand", "million")])
def test_mixed_units_beside_the_values_are_refused(refusal, header, row, units):
    first, second = (text("", row.replace("{}", unit)).splitlines() for unit in units)
    assert "mixed units" in refusal(header + "\n".join(first[:5] + second[5:]))


def test_a_unit_before_a_value_may_be_that_of_another(read):
    rows = text("", "{v},mg,{k}").replace("mg", "g", 3)
    assert read("mass,unit,count\n" + rows, column="count").values.tolist() == COUNTS


@pytest.mark.parametrize("row", ["{i},{s},{v}", "{s}\t{v}", "{i};{v};{s}"])
def test_plus_and_minus_beside_values_far_from_zero_are_no_signs(read, row):
    series = read(text("", row))
    assert series.values.tolist() == BORES and "not read as a sign" in series.warnings[0]


def test_a_column_named_sign_holds_signs_however_far_from_zero(read):
    assert read(text("no,sign,x\n", "{i},{s},{v}")).values.tolist()[:2] == [-17.96, 18.07]


@pytest.mark.parametrize("row", ["{i},{s},{a}", "{i};{a};{s}", "{a} {s}", "{s} N {a} g"])
def test_plus_and_minus_beside_values_near_zero_are_signs(read, row):
    assert read(text("", row)).values.tolist() == DEVIATIONS


def test_a_sign_between_two_values_is_that_of_the_second(read):
    content = text("x,sign,y\n", "{v},{s},{a}")
    assert read(content, column="x").values.tolist() == BORES
    assert read(content, column="y").values.tolist() == DEVIATIONS


@pytest.mark.parametrize("cell", ["01A+0{v}", "12°10'{k}\"", "{v} fl oz", "#DIV/0!"])
def test_missing_is_not_advised_where_no_cell_is_a_number(refusal, cell):
    assert "--missing" not in refusal(text("no;x;y\n", f"{{i}};{cell};{{k}}"), column="x")


@pytest.mark.parametrize("cell", ["{v} kg G", "{v} N m", "{k}½", "({k}%)", "12°{k}'5\"", "△{k}"])
def test_a_column_of_numbers_with_more_text_is_not_passed_over(refusal, cell):
    assert '2 "x", 3 "y"' in refusal(text("no;x;y\n", f"{{i}};{cell};{{a}}"))


@pytest.mark.parametrize("row", ["A,1{k:02},4{j}{k}/5", "A,1{k:02},4{i:02}"])
def test_a_code_or_a_counter_after_a_comma_is_no_decimals(read, row):
    assert read(text("", row)).values.tolist() == [100 + k for k in COUNTS]


@pytest.mark.parametrize("options", [{}, {"delimiter": "space"}])
def test_a_remark_of_several_words_does_not_settle_spaced_thousands(read, refusal, options):
    content = text("no load note\n", "P{i} 5 0{v} line A")
    assert "--decimal ." in refusal(content, column="load", **options)
    loads = read(content, column="load", decimal=".", **options).values
    assert loads.tolist() == pytest.approx([5000 + bore for bore in BORES])


def test_a_remark_of_several_words_does_not_join_two_columns(read):
    series = read(text("no machine load note\n", "P{i} {j} 1{v} line A"), column="load")
    assert series.values.tolist() == pytest.approx([100 + bore for bore in BORES])


def test_figures_under_one_name_are_told_of(read):
    assert 'only "17.96" was read' in read(text("x\n", "{v} 7")).warnings[0]
    assert read(text("", "{v} 7")).warnings == ()


def test_minutes_of_arc_that_all_differ_are_no_labels(refusal):
    assert "may be one number" in refusal(text("", "12° {k}' {v}\""))


@pytest.mark.parametrize(
    ("header", "row"), [("dir   x\n", "{s}   {v}"), ("x   unit   tol\n", "{v}   mm   ±0.05")]
)
def test_names_set_wide_apart_name_columns(read, header, row):
    assert read(text(header, row), column="x").values.tolist() == BORES


def test_one_unnamed_limit_throughout_is_passed_over_with_a_word(read):
    series = read(text("", "<19;{v}"))
    assert series.values.tolist() == BORES and '"<19" throughout' in series.warnings[0]


def test_a_remark_may_start_with_less_than(read):
    content = text("", "{v} new tool").replace("17.98 new tool", "17.98 < spec")
    assert read(content).values.tolist() == BORES


def test_stated_spaces_do_not_say_which_word_to_chart(refusal):
    assert "may be one number" in refusal(text("", "5 ft {k} in"), delimiter="space")


@pytest.mark.parametrize(("row", "position"), [("N  +  {v} g", 3), ("+  {v} g", 2)])
def test_a_position_may_count_the_sign_as_a_word(read, row, position):
    assert read(text("", row), column=position).values.tolist() == BORES


@pytest.mark.parametrize("row", ["12,{k:02} +0,1/-0,2", "{k}7,{j}-40"])
def test_a_cell_of_several_numbers_is_not_split_at_its_decimal_commas(refusal, row):
    assert "--column" in refusal(text("x\n", row))


def test_thirds_after_a_whole_number_are_not_dropped(refusal):
    assert '"7 1/3" may be one number' in refusal(text("", "{i} {k} 1/3"))
