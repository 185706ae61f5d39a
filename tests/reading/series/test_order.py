"""The order of time, and the labels that show it."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from runscan import screen

VALUES = [round(12.5 + (i * i * 7 % 23) / 100, 2) for i in range(30)]
HOURS = [datetime(2024, 12, 31, 3) + timedelta(minutes=70 * i) for i in range(30)]
DAYS = [datetime(2024, 12, 20) + timedelta(i) for i in range(30)]
MONTHS = [datetime(2022 + (i + 7) // 12, (i + 7) % 12 + 1, 1) for i in range(30)]
QUARTERS = [datetime(2017 + (i + 1) // 4, (i + 1) % 4 * 3 + 1, 1) for i in range(30)]
WEEKS = [datetime(2024, 9, 2) + timedelta(7 * i) for i in range(30)]
NAMES = {
    "b": "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
    "fr": "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
    "ru": "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
    "pl": "sty lut mar kwi maj cze lip sie wrz paź lis gru",
    "roman": "I II III IV V VI VII VIII IX X XI XII",
}
WEEKDAYS = {"a": "Mon Tue Wed Thu Fri Sat Sun", "jour": "lun. mar. mer. jeu. ven. sam. dim."}
WEEKDAYS |= {
    "ja": "月 火 水 木 金 土 日",
    "de": "Mo Di Mi Do Fr Sa So",
    "zh": "一 二 三 四 五 六 日",
}

SPELLINGS = [
    *((MONTHS, s) for s in ("{t:%Y%m}", "{t:%Y-%m}", "{t:%m.%Y}", "{t:%Y}M{t:%m}", "{b} {t:%Y}")),
    *((MONTHS, s) for s in ("{b}-{t:%y}", "{t:%y}-{b}", "{b}", "{t.year}年{t.month}月")),
    *((MONTHS, s) for s in ("{t.month}月", "{pl} {t:%Y}", "{roman}.{t:%Y}", "FY{t:%y} P{t.month}")),
    *((MONTHS, s) for s in ("{t:%Y/%m}", "{t.year}년 {t.month}월", "{t:%m/%y}")),
    *((QUARTERS, s) for s in ("Q{q} {t:%Y}", "{t:%Y}Q{q}", "{q}Q{t:%y}", "T{q}-{t:%Y}", "Q{q}")),
    *((QUARTERS, s) for s in ("{t.year}年第{q}季度", "{q}. Quartal {t:%Y}", "{t:%Y}{q}")),
    *((WEEKS, s) for s in ("{t:%G-W%V}", "KW {t:%V/%G}", "Week {t:%V}", "{t:%G%V}")),
    *(
        (DAYS, s)
        for s in ("{a} {t:%d/%m/%Y}", "{a}, {b} {t.day}", "{t:%d}-{b}", "{t:%d.%m.}", "{a}")
    ),
    *((DAYS, s) for s in ("{t.month}/{t.day}", "{t:%Y%m%d}", "{jour} {t.day} {fr} {t:%Y}")),
    *((DAYS, s) for s in ("{t.day} {ru} {t:%Y} г.", "{t.month}月{t.day}日({ja})", "星期{zh}")),
    *((DAYS, s) for s in ("{de} {t:%d.%m.%y}", "{t.day}th {b} {t:%Y}", "{t:%Y. %m. %d.}")),
    *((DAYS, s) for s in ("{t:%d}{b}{t:%Y}", "R{era}.{t.month}.{t.day}", "{t:%d/%m/%Y} ({a})")),
    (HOURS, "{t:%Y/%m/%d} {ja_m} {h}:{t:%M:%S}"),
    (HOURS, "{t:%Y-%m-%d} {ko_m} {h}:{t:%M}"),
    (HOURS, "{t.year}/{t.month}/{t.day} {zh_m}{h}:{t:%M}"),
    (HOURS, "{t.year}年{t.month}月{t.day}日 {t.hour}時{t.minute}分"),
    (HOURS, "{t:%d/%m/%Y} {h}:{t:%M} {es_m}"),
    (HOURS, "{a} {b} {t:%d %H:%M:%S %Y}"),
    (HOURS, "{t:%H:%M %d.%m.%Y}"),
    (HOURS, "{t:%Y%m%d_%H%M%S}"),
    (HOURS, "{t:%d.%m.%Y %H.%M.%S}"),
    (HOURS, "{t:%Hh%M}"),
    (HOURS, "{a} {t:%H:%M}"),
]


def spelled(spelling, t):
    late = t.hour >= 12
    return spelling.format(
        t=t,
        q=(t.month + 2) // 3,
        h=t.hour % 12 or 12,
        era=t.year - 2018,
        ja_m="午後" if late else "午前",
        ko_m="오후" if late else "오전",
        zh_m="下午" if late else "上午",
        es_m="p. m." if late else "a. m.",
        **{key: names.split()[t.month - 1] for key, names in NAMES.items()},
        **{key: names.split()[t.weekday()] for key, names in WEEKDAYS.items()},
    )


@pytest.mark.parametrize("name", ["when", "Period"])
@pytest.mark.parametrize(("times", "spelling"), SPELLINGS, ids=[s for _, s in SPELLINGS])
def test_newest_first_is_warned_of_and_reversed_on_request(read, name, times, spelling):
    rows = [f"{spelled(spelling, t)};{value}\n" for t, value in zip(times, VALUES, strict=True)]
    forwards, backwards = (f"{name};x\n{''.join(own)}" for own in (rows, rows[::-1]))
    assert read(forwards, column="x").warnings == ()
    assert "pass --reverse" in "".join(read(backwards, column="x").warnings)
    turned = read(backwards, column="x", reverse=True)
    assert (turned.values.tolist(), turned.warnings) == (VALUES, ())
    assert "Leave out --reverse" in "".join(read(forwards, column="x", reverse=True).warnings)


@pytest.mark.parametrize("key", ["{}", "P-{}", "Lot {:04}"])
def test_running_numbers_that_count_down_are_warned_of(read, key):
    rows = "".join(f"{key.format(30 - i)},{value}\n" for i, value in enumerate(VALUES))
    assert "--reverse" in read("sample,x\n" + rows).warnings[0]


def test_dates_outrank_a_rising_row_number(read):
    rows = [f"{i},{spelled('{a} {t:%d/%m}', DAYS[-i])},{VALUES[-i]}\n" for i in range(1, 31)]
    assert "--reverse" in read("no,when,x\n" + "".join(rows)).warnings[0]


def test_identifiers_in_no_order_raise_no_doubt(read):
    rows = "".join(f"A{i * 17 % 31}-{i * 5 % 7},{value}\n" for i, value in enumerate(VALUES))
    assert read("code,x\n" + rows).warnings == ()


def test_reversed_entries_keep_the_numbers_of_their_rows(read):
    series = read("day,x\nFri,5\nThu,4.5\nWed,NA\nTue,2\nMon,1\n", reverse=True, exclude="1")
    np.testing.assert_array_equal(series.values, [1, 2, np.nan, 4.5, 5])
    assert (series.numbers.tolist(), series.labels[0]) == ([5, 4, 3, 2, 1], "Mon")
    assert series.excluded.tolist() == [False, False, False, False, True]
    assert series.warnings == ("Skipped 1 missing value: observation 3.",)


def test_reversed_subgroups_start_from_the_oldest_row(read):
    series = read("x\n9\n4\n2.5\n2\n1\n", subgroup=2, reverse=True)
    assert (series.values.tolist(), series.numbers.tolist()) == ([1.5, 3.25, 9], [3, 2, 1])
    series = read("lot,x\nB,4\n,6.5\nA,1\n,2\n", subgroup="lot", reverse=True)
    assert (series.values.tolist(), series.labels) == ([1.5, 5.25], ["A", "B"])


def test_reversing_gives_the_verdict_of_the_sorted_file(read):
    values = (np.random.default_rng(2).normal(size=40) + np.repeat([0, 2], [28, 12])).round(3)
    series = read("\n".join(map(str, values[::-1])), reverse=True)
    assert screen(series).p_value == screen(values).p_value


@pytest.mark.parametrize("words", [("TRUE", "FALSE"), ("yes", "no"), ("WAHR", "FALSCH")])
def test_true_and_false_label_nothing(read, words):
    rows = "".join(f"{words[i > 20]},{value}\n" for i, value in enumerate(VALUES))
    assert read("trial,x\n" + rows).labels is None


@pytest.mark.parametrize(
    ("times", "names", "cells", "first"),
    [
        (MONTHS, "Year,Month", "{t.year},{b}", "Aug 2022"),
        (MONTHS, "Monat,Jahr", "{t.month},{t.year}", "2022-08"),
        (MONTHS, "Metai,Mėnuo", "{t.year},{pl}", "sie 2022"),
        (MONTHS, "年,月", "{t.year},{t.month}", "2022-08"),
        (QUARTERS, "year,quarter", "{t.year},{q}", "2017-Q2"),
        (QUARTERS, "Year,Qtr", "{t.year},Q{q}", "Q2 2017"),
        (WEEKS, "year,week", "{t:%G,%V}", "2024-W36"),
        (DAYS, "year,month,day", "{t.year},{t.month},{t.day}", "2024-12-20"),
    ],
)
def test_the_parts_of_a_date_make_one_label(read, times, names, cells, first):
    rows = [f"{spelled(cells, t)},{value}\n" for t, value in zip(times, VALUES, strict=True)]
    series = read(f"{names},x\n{''.join(rows)}")
    assert (series.values.tolist(), series.labels[0], series.warnings) == (VALUES, first, ())
    assert "--reverse" in read(f"{names},x\n{''.join(rows[::-1])}").warnings[0]
