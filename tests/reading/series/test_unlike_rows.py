"""Different things in one column are noticed, the advice works, and ordinary tables stay quiet."""

import re
import shlex

import numpy as np
import pytest

from runscan._reading.syntax.tokens import Kind, kind_of


def csv(**columns):
    rows = [columns, *zip(*columns.values(), strict=True)]
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def noise(n, seed=0):
    return np.random.default_rng(seed).normal(50, 1, n).round(2)


def advice(said):
    return shlex.split(said[said.index(" --") :])


@pytest.mark.parametrize("count", [2, 3, 50])
@pytest.mark.parametrize("each", [10, 300])
@pytest.mark.parametrize("arrange", [np.tile, np.repeat])
@pytest.mark.parametrize("name", ["TT {}", "{}"])
@pytest.mark.parametrize("step", [1, -1])
def test_a_long_table(read, read_all, keywords, count, each, arrange, name, step):
    codes = arrange(np.arange(count), each)
    values = (noise(len(codes)) + 20 * (codes * 7 % count)).round(2)
    columns = [("tag id", [name.format(101 + code) for code in codes]), ("x", values)]
    text = csv(**dict(columns[::step]))
    (said,) = [w for w in read(text, column="x").warnings if "--by" in w]
    parts = read_all(text, column="x", **keywords(advice(said)))
    assert [(len(part.values), part.warnings) for part in parts] == [(each, ())] * count


def test_ordinary_tables_stay_quiet(read):
    for seed in range(100):
        rng, n = np.random.default_rng(seed), 24 + 12 * (seed % 9)
        x = (noise(n, seed) + 10 * (seed % 2) * (np.arange(n) >= n // 2)).round(2)
        text = csv(
            lot=[f"L{2 * i // n}" for i in range(n)],
            machine=rng.integers(1, 4, n),
            shift=["ABC"[i // 4 % 3] for i in range(n)],
            operator=rng.choice(["Ann", "Bo", "Cy"], n),
            x=x,
            status=np.where(x > 51, "NOK", "OK"),
            check=np.where(x > 51, "fail", "pass"),
        )
        assert read(text, column="x").warnings == (), seed


@pytest.mark.parametrize(
    ("name", "good", "bad"),
    [
        ("Quality", ["Good"], ["Bad", "Uncertain"]),
        ("q", ["Good", "Good_LocalOverride"], ["BadNotConnected"]),
        ("OPC quality", [192, 216], [0, 64]),
        ("validity", [1], [0]),
        ("valid", ["TRUE"], ["FALSE"]),
        ("gültig", ["ja"], ["nein"]),
        ("Qualité", ["Bon"], ["Mauvais"]),
        ("flag", [""], ["suspect"]),
    ],
)
def test_a_quality_flag(read, name, good, bad):
    flags = (good * 20)[:20] + (bad * 4)[:4] + (good * 6)[:6]
    text = csv(x=noise(30), **{name: flags})
    (said,) = read(text, column="x").warnings
    kept = read(text, column="x", where=advice(said)[1::2])
    assert kept.values.tolist() == np.delete(noise(30), range(20, 24)).tolist()
    assert kept.warnings == ()


def test_the_flag_of_another_column_raises_no_doubt(read):
    text = csv(x=noise(9), flow=noise(9, 1), flow_quality=["Good", "Bad", "Good"] * 3)
    assert read(text, column="x").warnings == ()
    assert advice(read(text, column="flow").warnings[0]) == ["--where", "flow_quality=Good"]


def test_crossed_limits_are_refused(read, refusal, keywords):
    text = csv(x=[2.5, ">0.05", 97, "<0.5", "<0.5", 3.5])
    said = refusal(text)
    assert "<0.5 and >0.05" in said
    assert read(text, **keywords(advice(said))).detection_limits == (0.5, None)


@pytest.mark.parametrize("names", [("", ""), ("Spec", "Target")])
def test_a_box_beside_the_table_is_no_column(read, names):
    box = ["USL,53.5", "LSL,46.5", "Mean,50.1"] + [","] * 17
    rows = "".join(f"{i},{x},,{b}\n" for i, (x, b) in enumerate(zip(noise(20), box, strict=True)))
    series = read(f"no,x,,{','.join(names)}\n{rows}")
    assert series.values.tolist() == noise(20).tolist()
    assert len(series.warnings) == 1 and "--column" in series.warnings[0]


def test_the_example_column_is_a_measurement(refusal):
    text = csv(Target=[5.5, 6.5] * 6, strokes=np.arange(12) ** 2, tag=[7, 3, 9] * 4, x=noise(12))
    assert re.search(r"--column (\w+)", refusal(text))[1] == "x"


def test_digits_as_a_name_and_as_a_position(read):
    text = csv(lot=list("ABCDEFGH"), t=list("abcdefgh"), **{str(k): noise(8, k) for k in (1, 2, 3)})
    named = read(text, column="3", header=1)
    assert named.values.tolist() == noise(8, 3).tolist() and '"column 3"' in named.warnings[0]
    placed = read(text, column="column 3", header=1)
    assert placed.values.tolist() == noise(8, 1).tolist() and placed.warnings == ()
    by_name, by_place = read(text, mean_of="1,2,3", header=1), read(text, mean_of="3,4,5")
    assert by_name.values.tolist() == by_place.values.tolist() and by_name.warnings == ()
    assert "position" in read(text, column="1", label="2", header=1).warnings[0]


@pytest.mark.parametrize(
    "names",
    ["year,quarter", "Jahr,Quartal", "année,trimestre", "rok,kwartał", "год,квартал", "年,四半期"],
)
def test_quarters_are_not_weeks(read, names):
    rows = "".join(f"{2020 + i // 4},{i % 4 + 1},{x}\n" for i, x in enumerate(noise(12)))
    assert read(f"{names},x\n{rows}").labels[3:5] == ["2020-Q4", "2021-Q1"]


@pytest.mark.parametrize("name", ["Output 10", "Market 12", "Setup 30", "Decoder 10", "3 Marks"])
def test_a_word_that_begins_as_a_month_is_no_date(name):
    assert kind_of(name) is Kind.TEXT


@pytest.mark.parametrize("cell", ["Sept 24", "3 outubro 2025", "March 12", "1. März 2025"])
def test_a_month_or_its_abbreviation_is_a_date(cell):
    assert kind_of(cell) is Kind.DATE
