"""Rows that are not observations of the series, in any language."""

from statistics import mean, stdev

import pytest

VALUES = [8.01, 7.98, 8.04, 7.95, 8.02, 7.99, 8.06, 7.97, 8.03, 7.94, 8.05, 8.0, 7.96, 8.07]
KEYS = ["{i}", "P-{i:03}", "2025-03-{i:02}", "2025年3月{i}日", "Fri {i}/04"]


def table(key, above="", below=""):
    rows = "".join(f"{key.format(i=i)};{value}\n" for i, value in enumerate(VALUES, 1))
    return f"key;bore\n{above}{rows}{below}"


@pytest.mark.parametrize("key", KEYS)
@pytest.mark.parametrize(
    "words",
    [
        ("設計値", "上限公差"),
        ("Номинал", "Допуск +"),
        ("Nimiväärtus", "Ülemine hälve"),
        ("ค่าที่กำหนด", "ขีดจำกัดบน"),
        ("საშუალო", "3σ"),
        ("3s", "25%"),
        ("Soll", "Tol"),
        ("Meðaltal", "Staðalfrávik"),
    ],
)
@pytest.mark.parametrize("end", ["above", "below"])
def test_worded_rows_at_either_end_are_skipped_and_told(read, key, words, end):
    series = read(table(key, **{end: f"{words[0]};8.5\n{words[1]};0.05\n"}))
    assert (series.name, series.values.tolist()) == ("bore", VALUES)
    assert all(word in " ".join(series.warnings) for word in words)
    assert "as data" not in " ".join(series.warnings)


@pytest.mark.parametrize("word", ["Keskiarvo", "Średnia", "평균", "平均值", "Итого:", "ממוצע"])
def test_a_known_word_is_enough_anywhere(read, word):
    text = table("{i}").replace("\n8;", f"\n{word};55.5\n8;")
    assert read(text).values.tolist() == VALUES


@pytest.mark.parametrize("figure", [f"{mean(VALUES):.3f}", f"{sum(VALUES):.2f}"])
def test_one_unknown_word_is_known_by_its_figure(read, figure):
    assert read(table("{i}", below=f"Vidējais;{figure}\n")).values.tolist() == VALUES


def test_statistics_under_rows_that_start_with_words(read):
    figures = f"Vidējais;{mean(VALUES):.4f}\nNovirze;{stdev(VALUES):.4f}\nDidžiausia;8.07\n"
    assert read(table("OK", below=figures)).values.tolist() == VALUES
    assert read(table("Ann", below="Bob;8.07\nCy;7.94\n")).values.tolist() == [*VALUES, 8.07, 7.94]


def test_statistics_with_no_word_at_all(read):
    column = "bore\n" + "".join(f"{value}\n" for value in VALUES)
    series = read(f"{column}{mean(VALUES):.5f}\n{stdev(VALUES):.5f}\n8.07\n")
    assert series.values.tolist() == VALUES and "lines 16-18" in series.warnings[0]
    assert read(f"{column}8.01234\n").values.tolist() == [*VALUES, 8.01234]


@pytest.mark.parametrize("key", ["", "OK", "{i}", "2025-03-{i:02}"])
def test_opening_rows_with_unknown_words_are_kept_however_extreme_and_told(read, key):
    text = table(key, above="warm-up;14.1\ntrial;-0.1\n")
    assert read(text).values.tolist() == [14.1, -0.1, *VALUES]
    assert "lines 2-3 as data" in read(text).warnings[0] and "--lines" in read(text).warnings[0]
    assert (read(text, lines="4-").values.tolist(), read(text, lines="4-").warnings) == (VALUES, ())


def test_one_limit_row_with_blank_cells(read):
    text = table("{i};OK", above="Nimiväärtus;;8.5\n").replace("key;", "key;result;")
    assert read(text).values.tolist() == VALUES


def test_limit_rows_where_the_date_comes_second_or_the_values_are_whole(read):
    text = table("OK;2025-03-{i:02}", above="Nimiväärtus;;8.5\nHälve;;0.1\n")
    assert read(text.replace("key;", "result;day;")).values.tolist() == VALUES
    counts = "day;n\nTarget;20\nUSL;30\n" + "".join(
        f"2025-03-0{i};{i * i % 7}\n" for i in range(1, 8)
    )
    assert (read(counts).name, read(counts).values.tolist()) == ("n", [1, 4, 2, 2, 4, 1, 0])


def test_limit_rows_whose_word_stands_right_of_the_value(read):
    text = table(
        "2025-03-{i:02}", above="Nimiväärtus;8.01\nHälve;0.1\n", below="Keskmine;8\nSuurim;9\n"
    )
    series = read("\n".join(";".join(line.split(";")[::-1]) for line in text.splitlines()))
    assert series.values.tolist() == VALUES and '"Hälve"' in series.warnings[0]


def test_subtotals_in_an_unknown_language_are_known_by_their_figures(read):
    text = table("{i}")
    for stop in (5, 10):
        group = VALUES[stop - 5 : stop]
        figures = f"Vidējais;{mean(group):.3f}\nSuurim;{max(group)}"
        text = text.replace(f"\n{stop + 1};", f"\n{figures}\n{stop + 1};")
    assert read(text).values.tolist() == VALUES
    assert "lines 7-8, 14-15" in read(text).warnings[0]


def test_a_word_that_recurs_among_the_data_is_doubted(read):
    text = (
        table("{i}").replace("\n6;", "\nVahesumma;41\n6;").replace("\n11;", "\nVahesumma;40\n11;")
    )
    assert "lines 7, 13" in read(text).warnings[0]
    assert read(text, exclude="6,12").excluded.sum() == 2


@pytest.mark.parametrize(
    "settings",
    [
        "Unit;mm\nReadings;14\nAxis;Time\nOrigin;0.0\nStep;0.0025\n",
        "Gain 1;1.5\nGain 2;2.5\n",
        "CH1;10\nCH2;20\nCH3;20\n",
        "Offset;0.5\nOffset;0.7\n",
    ],
)
@pytest.mark.parametrize("key", ["{i}", "", "P-{i}"])
def test_numeric_settings_do_not_hide_the_header(read, settings, key):
    series = read(settings + table(key))
    assert (series.name, series.values.tolist()) == ("bore", VALUES)


def test_the_name_asked_for_finds_a_header_under_a_larger_table(read):
    settings = "channel;gain;offset\n" + "".join(f"{i};1.{i};0.{i}\n" for i in range(1, 40))
    series = read(settings + table("{i}"), column="bore")
    assert series.values.tolist() == VALUES and "line 41" in series.warnings[0]


@pytest.mark.parametrize("name", ["nominal", "Nom.", "Nennmaß", "LSL", "Target [mm]", "設計値"])
def test_different_nominals_are_not_one_series(read, read_all, name):
    rows = [
        f"{i};{8 * (i % 2 + 1)};{v + 8 * (i % 2):.2f};{v - 8:.2f}\n" for i, v in enumerate(VALUES)
    ]
    text = f"no;{name};actual;deviation\n{''.join(rows)}"
    assert "different nominal" in read(text, column="actual").warnings[0]
    assert read(text, column="deviation").warnings == ()
    assert [s.warnings for s in read_all(text, column="actual", by=name)] == [(), ()]


def test_a_limit_that_changes_over_one_series_raises_no_doubt(read):
    rows = "".join(f"{v};{8.2 if i < 7 else 8.3}\n" for i, v in enumerate(VALUES))
    assert read("bore;USL\n" + rows, column="bore").warnings == ()


def test_the_nominal_of_another_column_raises_no_doubt(read):
    rows = "".join(f"{v};{10 + i % 2}.1;{10 + i % 2}\n" for i, v in enumerate(VALUES))
    assert read("bore;length;length nominal\n" + rows, column="bore").warnings == ()


def test_names_left_blank_by_merged_cells_continue_their_group(read_all):
    one, two = read_all("m,x\nA,1.5\n,2.5\n,1\nB,7\n,9.5\n,8\n", by="m")
    assert (one.values.tolist(), two.group, two.values.tolist()) == (
        [1.5, 2.5, 1],
        "B",
        [7, 9.5, 8],
    )
    assert "merged" in one.warnings[0]
