"""`runscan check`, `limit` and `dist`: what they print, and what scripts rely on."""

import shutil
from dataclasses import replace

import numpy as np
import pytest

import runscan
from enumeration import p_values
from runscan._analyses.check import check
from runscan._deciding.design import design
from runscan._present.text.result import describe

# The paper's piston rings at p0 = 0.2, as a series with the same ones.
RINGS = "sample,diameter\n" + "".join(
    f"{i},{74 + (i in (1, 20, 34, 35, 37, 38, 39, 40)) + i * 7 % 40 / 1000}\n" for i in range(1, 41)
)
R2 = ("--chart", "scan", "--window", 6, "--p0", 0.2)


@pytest.fixture(autouse=True)
def files(root, tmp_path):
    (tmp_path / "rings.csv").write_text(RINGS)
    shutil.copy(root / "examples/fillers.csv", tmp_path)


def test_the_papers_example_from_the_shipped_tables(cli, shared):
    data = (shared / "data/pistonrings.csv", "--column", "diameter", "--subgroup", "sample")
    lines = cli("check", *data, *R2, "--table-only").stdout.splitlines()
    assert lines[0] == "Signal: diameter was not stable (p = 0.0123, alpha = 0.05)."
    assert lines[1].startswith("  Higher in samples 34–40")


def test_the_json_keeps_its_keys(cli):
    document = cli("check", "rings.csv", *R2, "--json").json
    (result,) = document["results"]
    (chart,), (finding,) = result["charts"], result["findings"]
    assert document["schema"] == 1
    assert set(result) >= {
        "name", "group", "chart", "status", "signal", "reason", "n", "missing", "excluded", "alpha",
        "p_value", "p_is_bound", "summary", "findings", "warnings", "charts",
    }  # fmt: skip
    assert set(result["summary"]) >= {"mean", "median", "min", "max"}
    assert set(finding) >= {"median_inside", "median_outside", "text", "chart_index"}
    assert set(chart) >= {"pattern", "zone", "threshold", "comparison", "seed", "decided_by_draw"}
    assert finding.items() >= {"kind": "higher", "start": 34, "end": 40, "end_label": "40"}.items()
    expected = {
        "chart": "scan", "side": "upper", "window": 6, "p0": 0.2, "n1": 8, "ties": 0,
        "statistic": 5, "p_is_bound": False, "rule": "conservative", "limit": 5, "boundary": 4,
        "signal": True, "source": "table", "location": 36.5,
    }  # fmt: skip
    assert chart.items() >= expected.items()
    segment, region = chart["segments"][0], chart["regions"][0]
    assert (segment["start"], segment["end"], segment["count"], region["end"]) == (34, 39, 5, 40)
    for p in (chart["attained_alpha"], *(x["p_value"] for x in (result, chart, segment, region))):
        assert round(p, 4) == 0.0123
    assert round(chart["gamma"], 3) == 0.227


def test_exit_statuses_and_the_words_for_no_signal(cli):
    cli("check", "rings.csv", *R2, "--exit-code", status=1)
    calm = cli("check", "-", *R2, "--rows", "1-30", "--exit-code", input=RINGS).stdout
    assert calm.startswith("No evidence of a change in diameter")
    assert 'Charted 30 values from "diameter" (10 left out)' in calm
    assert cli("check", "-", "--exit-code", input="5\n" * 20).stdout.startswith("Not assessable")


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("none.csv", "none.csv"),
        ("rings.csv --chart scan", "--window 10"),
        ("rings.csv --chart scan --window 41", "longer than the 40"),
        ("rings.csv --chart runs --window 5", "Leave out --window"),
        ("rings.csv --p0 0.2", "cannot use --p0"),
        ("rings.csv --seed 1", "--rule randomized"),
        ("rings.csv --chart step --top 2", "Leave out --top"),
        ("rings.csv --alpha 5", "such as 0.05"),
        ("rings.csv --alpha x", "--alpha"),
        ("rings.csv --colum 2", "--column"),
        ("rings.csv --tables rings.csv", "not a runscan table"),
        ("none.csv --plot nowhere/a.png", "no folder nowhere"),
        ("none.csv --plot a.gif", ".png"),
        ("rings.csv --report ./rings.csv", "is the input"),
    ],
)
def test_bad_input_gets_its_cause_on_standard_error(cli, tmp_path, words, says):
    done = cli("check", *words.split(), status=2)
    assert says in done.stderr
    assert not done.stdout
    assert (tmp_path / "rings.csv").read_text() == RINGS


def test_leaving_out_equals_deleting_but_keeps_the_numbers(cli):
    lines = RINGS.splitlines(keepends=True)
    deleted = "".join([lines[0], *lines[3:7], *lines[11:]])
    (kept,) = cli("check", "rings.csv", "--rows", "3-", "--exclude", "7-10", "--json").json[
        "results"
    ]
    (short,) = cli("check", "-", "--column", "diameter", "--json", input=deleted).json["results"]
    assert (kept["n"], kept["p_value"]) == (34, short["p_value"])
    for one, other in zip(kept["charts"], short["charts"], strict=True):
        assert (one["threshold"], one["statistic"]) == (other["threshold"], other["statistic"])
    assert (kept["findings"][0]["end"], short["findings"][0]["end"]) == (40, 34)


def test_groups_that_cannot_be_assessed_do_not_stop_the_rest(cli):
    rows = [f"A,{line.split(',')[1]}" for line in RINGS.splitlines()[1:]]
    text = "\n".join(["machine,diameter", *rows, *["B,74.5"] * 12, "C,74.1", "C,74.3"])
    results = cli("check", "-", "--by", "machine", *R2, "--json", input=text).json["results"]
    assert [(r["group"], r["status"]) for r in results] == [
        ("A", "signal"), ("B", "not_assessable"), ("C", "not_assessable"),
    ]  # fmt: skip
    printed = cli("check", "fillers.csv", "--by", "head").stdout
    assert "chance alone would give at most 0.15 signals" in printed


def test_each_group_has_a_draw_of_its_own(cli):
    words = ("--by", "head", "--chart", "runs", "--rule", "randomized", "--seed", 7, "--json")
    results = cli("check", "fillers.csv", *words).json["results"]
    assert [result["charts"][0]["seed"] for result in results] == [7, 8, 9]


def test_a_series_beyond_the_limit_is_refused_with_a_way_out(cli):
    text = "\n".join(map(str, np.random.default_rng(0).normal(size=20_001)))
    assert "--subgroup 2" in cli("check", "-", input=text, status=2).stderr


def test_limit_and_dist(cli):
    cell = ("scan", "--n", 40, "--window", 10, "--table-only", "--json")
    found = cli("limit", *cell, "--p0", 0.3).json
    assert found.items() >= {"schema": 1, "limit": 8, "boundary": 7, "source": "table"}.items()
    assert round(found["gamma"], 4) == 0.9479
    found = cli("limit", *cell, "--n1", 12, "--rule", "nearest").json
    assert (found["limit"], round(found["attained_alpha"], 4)) == (7, 0.0525)

    rows = cli("dist", "pattern", "--n", 9, "--n1", 4, "--pattern", "101,11", "--json").json[
        "values"
    ]
    exact = p_values("pattern", 9, 4, None, ("101", "11"))
    assert {row["value"]: row["p_value"] for row in rows} == {v: float(p) for v, p in exact.items()}
    assert "2      0.6" in cli("dist", "runs", "--n", 5, "--n1", 3).stdout


def test_an_option_given_twice_is_refused_unless_it_agrees(cli, root):
    file = root / "examples/roughness.csv"
    refusal = cli("check", file, "--subgroup", "2", "--subgroup=4", status=2).stderr
    assert "--subgroup is given twice" in refusal
    assert "alpha = 0.01" in cli("check", file, "--alpha", "0.01", "--alpha", "0.01").stdout


def test_print_gives_the_commands_text_with_subgroups_too(cli, root):
    file = root / "examples/roughness.csv"
    (series,) = runscan.read_series(file, subgroup=2)
    assert cli("check", file, "--subgroup", 2).stdout == f"{runscan.screen(series)}\n"


def test_the_screens_charts_stand_behind_details(root):
    result = runscan.screen(*runscan.read_series(root / "examples/roughness.csv"))
    assert "window" not in str(result)
    assert describe(result, details=True).count("scan, window") == 9


def groups_of(lengths):
    rng = np.random.default_rng(0)
    return [
        runscan.Series(
            name="x", group=f"G{i}", values=rng.random(n), numbers=np.arange(1, n + 1),
            excluded=np.zeros(n, bool),
        )
        for i, n in enumerate(lengths)
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("lengths", "options", "error", "says"),
    [
        ([50, 19_000, 20_001], {}, runscan.TooLargeError, r"x \[G2\]: 20,001 observations"),
        (
            range(5000, 5060),
            {"chart": "pattern", "pattern": "101"},
            runscan.TooLargeError,
            "60 series would take",
        ),
        ([50, 160], {"table_only": True}, runscan.TableMissError, "--chart screen --n 160"),
    ],
)
def test_every_limit_is_checked_before_any_work(monkeypatch, lengths, options, error, says):
    monkeypatch.setattr("runscan._analyses.check.assess", lambda *_: pytest.fail("work began"))
    with pytest.raises(error, match=says):
        check(groups_of(lengths), design(**options))


def test_many_groups_read_the_same_without_their_charts():
    series = groups_of([30] * 40 + [31] * 3 + [3] * 20 + [0] * 20)
    for one in series[:15]:
        one.values[:] = one.values.round(1)
    series[0].values[:], series[1].values[15:], series[2].values[4] = 1, 9, 99
    full, brief = (check(series, design(), brief=brief).results for brief in (False, True))
    assert sum(not result.charts for result in brief[:40]) > 30
    assert [replace(result, charts=()) for result in brief] == [
        replace(result, charts=()) for result in full
    ]
