"""Non-detects, rates, outcomes, durations, spreads and tables that run across."""

from statistics import stdev

import numpy as np
import pytest

from runscan import ArgumentError, read_series, screen


def column(*cells, name="x"):
    return f"no;{name}\n" + "".join(f"{i};{cell}\n" for i, cell in enumerate(cells, 1))


def ranks(series):
    return np.unique(series.values, return_inverse=True)[1].tolist()


@pytest.mark.parametrize("cell", ["<0.5", "< 0.5", "<=0.5", "≤0.5", "＜0.5", "<.5", "<5E-1"])
def test_a_non_detect_ranks_below_a_value_at_its_limit(read, cell):
    series = read(column(cell, "0.5", "1.7", cell, "0.9"))
    assert ranks(series) == [0, 1, 3, 0, 2] and series.detection_limits == (0.5, None)
    np.testing.assert_allclose(series.values, [0.5, 0.5, 1.7, 0.5, 0.9], rtol=1e-10)


def test_several_limits_are_censored_at_the_innermost(read):
    series = read(column("<0,5", "0,7", "<1", "1", "3,5", ">200", "150", ">100", "100"))
    assert ranks(series) == [0, 0, 0, 1, 2, 4, 4, 4, 3] and series.detection_limits == (1, 100)
    assert "censored at the highest, 1" in series.warnings[0]
    assert "1 detected value above 100" in series.warnings[1]


def test_limits_belong_to_their_group_and_to_the_rows_kept(read, read_all):
    text = "what,x\nPb,<0.5\nZn,<10\nPb,0.7\nZn,25\nPb,<2\nZn,12\n"
    assert [s.detection_limits[0] for s in read_all(text, by="what")] == [2, 10]
    assert read_all(text, by="what", exclude=5)[0].detection_limits[0] == 0.5


def test_the_verdict_is_that_of_any_substitute_below_the_limit(read):
    values = np.random.default_rng(3).lognormal(np.repeat([0, 1], 20), 0.5).round(2)
    series = read(column(*[value if value >= 1 else "<1" for value in values]))
    assert screen(series).signal and screen(np.where(values < 1, 0, values)).signal
    assert (
        ranks(series) == np.unique(np.where(values < 1, 0, values), return_inverse=True)[1].tolist()
    )


@pytest.mark.parametrize("word", ["ND", "n.d.", "BDL", "<LOQ", "not detected", "不検出", "-1"])
def test_a_word_named_with_below_ranks_lowest(read, word):
    series = read(column(word, "0.8", "1.7", word, "0.9"), below=word)
    assert ranks(series) == [0, 1, 3, 0, 2] and series.detection_limits == (0.8, None)


@pytest.mark.parametrize(
    ("cell", "code"),
    [
        ("0.5 U", "U"),
        ("ND (0.5)", "ND"),
        ("ND<0.5", "ND"),
        ("0.5未満", "未満"),
        ("less than 0.5", "less than"),
        ("0.5<", "<"),
    ],
)
def test_a_word_beside_its_limit(read, refusal, cell, code):
    text = column("0.8", cell, "1.7", "0.9")
    assert refusal(text).rstrip('"').endswith(code)
    assert read(text, below=code).detection_limits == (0.5, None)


@pytest.mark.parametrize("cell", ["BDL", "<LOD", "< DL", "n.n.", "<0.5x1", "non-detect"])
def test_missing_is_never_advised_for_a_non_detect(refusal, cell):
    assert "--missing" not in refusal(column("0.8", cell, "1.7", "0.9"))


def test_a_word_for_too_high_ranks_highest(read):
    assert ranks(read(column("80", "TNTC", "170", ">ULOQ", "90"))) == [0, 3, 2, 3, 1]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("flag;x", "{f};{v}"),
        ("x;qualifier", "{v};{f}"),
        ("x;x_flag;y", "{v};{f};{v}1"),
        ("", "{f} {v}"),
    ],
)
def test_a_column_of_marks_shows_the_non_detects(read, header, row):
    cells = [("", 2.7), ("<", 1.0), ("", 1.0), ("<", 1.0), ("", 1.5)]
    text = "\n".join([header, *(row.format(f=f, v=v) for f, v in cells)])
    assert ranks(read(text, column="x" if header else None)) == [3, 0, 1, 0, 2]


def test_marks_that_may_be_anothers_or_mean_otherwise_are_told(read):
    text = "a;flag;b\n2.7;;3.5\n1.0;<;3.1\n1.5;;3.3\n"
    assert "not used" in read(text, column="a").warnings[0]
    assert read(text.replace("flag", "a flag"), column="a").detection_limits == (1, None)
    assert read(text.replace("flag", "a flag"), column="b").warnings == ()
    coded = "a;flag\n2.7;\n1.0;U\n1.5;\n"
    assert "--below U" in read(coded).warnings[0]
    assert read(coded, below="U").detection_limits == (1, None)


@pytest.mark.parametrize(
    ("name", "word", "other"), [("Pb.cens", "TRUE", "FALSE"), ("detected", "N", "Y")]
)
def test_a_column_that_says_censored_is_told(read, name, word, other):
    text = f"Pb,{name}\n2.7,{other}\n1.0,{word}\n1.5,{other}\n"
    assert f"--below {word}" in read(text).warnings[0]
    assert read(text, below=word).detection_limits == (1, None)


def test_another_substances_non_detects_are_no_marks(read):
    text = "lead;cadmium\n2.7;ND\n1.0;\nND;ND\n1.5;ND\n"
    assert ranks(read(text, column="lead", below="ND")) == [3, 1, 0, 2]


def test_marks_between_serial_dates_and_the_values_belong_to_the_values(read):
    text = "date;remark;x\n45292;;2.7\n45299;<;1.0\n45306;;1.5\n"
    assert read(text).detection_limits == (1, None)


def test_a_subgroup_of_non_detects_ranks_below_one_at_the_limit(read):
    series = read(column("<0.5", "<0.5", "0.5", "0.5", "<0.5", "1.5"), subgroup=2)
    assert ranks(series) == [0, 1, 2]
    assert (series.singles < 0.5).tolist() == [True, True, False, False, True, False]


RATES = "lot,bad,made\nA,1,10\nA,5,40\nB,0,0\nB,3,30\nC,2,\nC,6,20\n"


def test_rates(read):
    series = read(RATES, per="made")
    np.testing.assert_array_equal(series.values, [0.1, 0.125, np.nan, 0.1, np.nan, 0.3])
    assert (series.name, series.measure) == ("bad per made", "rate")
    assert series.warnings == (
        "Skipped 1 missing value: observation 5.",
        "Skipped 1 zero denominator: observation 3.",
    )
    assert read(RATES, per="made", subgroup="lot").values.tolist() == [0.12, 0.1, 0.3]


def test_rates_that_are_equal_stay_equal(read):
    assert 0.1 / 0.3 != 0.3 / 0.9
    assert len(set(read("a,b\n0.1,0.3\n0.3,0.9\n1,3\n", column="a", per="b").values)) == 1


@pytest.mark.parametrize(
    ("sizes", "is_warned"),
    [
        (np.repeat([50, 400], 20), True),
        (np.geomspace(600, 60, 40), True),
        (np.repeat([300, 30, 300], [15, 10, 15]), True),
        (np.repeat([100, 115], 20), False),
        (np.random.default_rng(1).integers(20, 500, 40), False),
    ],
)
def test_denominators_that_move_over_time_are_warned_of(read, sizes, is_warned):
    text = "bad,made\n" + "".join(f"{i * i % 7},{size:.0f}\n" for i, size in enumerate(sizes))
    assert ("spread" in "".join(read(text, column="bad", per="made").warnings)) == is_warned


@pytest.mark.parametrize(
    "words", [("True", "False"), ("PASS", "fail"), ("OK", "NG"), ("ja", "nein"), ("合格", "不合格")]
)
@pytest.mark.parametrize("key", ["{}", "2025-03-0{}", "P-{}"])
def test_outcomes_are_one_and_zero(read, words, key):
    rows = [f"{key.format(i)},{words[bad]}" for i, bad in enumerate([0, 0, 1, 0, 1, 0], 1)]
    assert read("\n".join(["key,result", *rows])).values.tolist() == [1, 1, 0, 1, 0, 1]


def test_outcomes_alone_and_with_a_stranger(read, refusal):
    assert read("passed\nTRUE\nFALSE\nTRUE\nTRUE\n").values.tolist() == [1, 0, 1, 1]
    assert read("fail\npass\npass\nfail\n").values.tolist() == [0, 1, 1, 0]
    assert '"rework" is unlike "pass"' in refusal(
        column("pass", "fail", "rework", "pass"), column=2
    )


@pytest.mark.parametrize(
    ("cells", "seconds"),
    [
        (["0:26:50", "27:00:01", "-0:00:05"], [1610, 97201, -5]),
        (["59:10", "1:02:03", "0:07"], [3550, 3723, 7]),
        (["1:02.5", "0:59,25", "2:00.0"], [62.5, 59.25, 120]),
        (["1 day, 2:00:00", "0 days 00:26:50", "2.00:00:01"], [93600, 1610, 172801]),
        (["1h 2m 3s", "45 min", "2 min 30 s"], [3723, 2700, 150]),
        (["PT1H2M", "P1DT1S", "PT0.5S"], [3720, 86401, 0.5]),
        (["1時間2分", "45秒", "3分20秒"], [3720, 45, 200]),
        (["45 s", "2 min", "1.5 h"], [45, 120, 5400]),
    ],
)
def test_durations_are_seconds(read, cells, seconds):
    series = read(column(*cells), column="x")
    assert (series.values.tolist(), series.warnings) == (seconds, ())


def test_two_part_durations_say_how_they_were_read(read):
    cells = "26:50", "3:05", "12:00"
    assert "minutes and seconds" in read(column(*cells), column=2).warnings[0]
    assert read(column(*cells), column=2).values.tolist() == [1610, 185, 720]
    assert read(column(*cells, name="stay (h:mm)"), column=2).values[1] == 11100


def test_durations_are_found_unasked_and_a_clock_is_not(read, refusal):
    waits = [f"0:{i * i * 7 % 50 + 10}:00" for i in range(12)]
    assert read(column(*waits)).values[1] == 17 * 60
    assert read("\n".join(waits)).values[1] == 17 * 60
    assert "--column" in refusal(column(*sorted(waits)))


WIDE = "day,a,b,c\nMon,1,2,6\nTue,4,5,8.5\nWed,2,2,2\n"


@pytest.mark.parametrize(("within", "spread"), [("sd", stdev), ("range", np.ptp)])
def test_the_spread_within_subgroups(read, within, spread):
    groups = [[1, 2, 6], [4, 5, 8.5], [2, 2, 2]]
    across = read(WIDE, mean_of="a,b,c", within=within)
    down = read(column(*np.ravel(groups)), subgroup=3, within=within)
    for series in (across, down):
        np.testing.assert_allclose(series.values, list(map(spread, groups)), rtol=1e-11)
        assert (series.measure, series.subgroup_size) == (within, 3)
        assert series.singles[series.owners == 1].tolist() == groups[1]
    assert down.name == f"{within} of x"


def test_spreads_that_are_equal_in_decimal_stay_equal(read):
    text = column("74.01", "74.03", "73.98", "74.00", "74.11", "74.13", "74.2")
    for within in ("sd", "range"):
        series = read(text, subgroup=2, within=within)
        assert len(set(series.values[:3])) == 1 and np.isnan(series.values[3])
        assert "no spread" in series.warnings[0]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"column": "a", "within": "sd"}, "--subgroup or --mean-of"),
        ({"mean_of": "a,b", "within": "iqr"}, "sd or range"),
        ({"mean_of": "a,b", "per": "c"}, "--column"),
        ({"column": "a", "per": "c", "subgroup": 2, "within": "sd"}, "Give one"),
        ({"column": "a", "per": "a"}, "by itself"),
        ({"column": "a", "by": ["day", 1]}, "twice"),
        ({"column": "a", "below": "x", "missing": "X"}, "Keep one"),
    ],
)
def test_options_that_clash(refusal, options, cause):
    assert cause in refusal(WIDE, ArgumentError, **options)


def test_several_columns_group_together(read_all):
    text = "a,b,x\nE,s,1.5\nW,s,2\nE,t,3\nE,s,4.5\nW,t,7\n"
    found = {s.group: s.values.tolist() for s in read_all(text, by=["a", "b"])}
    assert found == {"E / s": [1.5, 4.5], "W / s": [2], "E / t": [3], "W / t": [7]}


@pytest.mark.parametrize("mark", [",", ";", "\t", " "])
@pytest.mark.parametrize("title", ["", "Report\n\n"])
def test_time_across_the_columns(read, mark, title):
    text = "Month,Jan,Feb,Mar,Apr\nfalls,3,5,2,4\ncost,1.5,2.5,NA,3\n".replace(",", mark)
    series = read(title + text, transpose=True, column="falls")
    assert (series.values.tolist(), series.labels) == ([3, 5, 2, 4], ["Jan", "Feb", "Mar", "Apr"])


def test_a_turned_table_speaks_of_its_own_rows_and_columns(read, refusal):
    text = "no,1,2,3,4,Mean\nx,1.5,2.5,1.25,3,2.06\n"
    assert "column 6" in read(text, transpose=True).warnings[0]
    assert 'column 3, row "x"' in refusal(text.replace("2.5", "2.5O"), transpose=True)
    assert "line 2 has 7 cells" in refusal(text.replace("2.5", "2,5"), transpose=True)


@pytest.mark.parametrize("options", [{}, {"subgroup": 2}])
def test_a_non_detect_beside_a_missing_value_raises_no_warning(tmp_path, monkeypatch, options):
    def as_on_windows(values, spacing=np.spacing):
        assert not np.isnan(values).any()
        return spacing(values)

    monkeypatch.setattr(np, "spacing", as_on_windows)
    (tmp_path / "y.csv").write_text("lead\n<0.5\n<0.5\nn/a\nn/a\n0.7\n0.9\n")
    (series,) = read_series(tmp_path / "y.csv", **options)
    assert series.values[0] < 0.5 and np.isnan(series.values[len(series.values) // 2])
