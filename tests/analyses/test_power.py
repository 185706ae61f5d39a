"""The power estimates, against what can be worked out without them."""

from math import erf, sqrt

import numpy as np
import pytest

import runscan
from runscan._analyses.power import NOISES


@pytest.mark.parametrize("noise", NOISES)
def test_no_change_gives_alpha_under_the_randomized_rule(noise):
    study = runscan.power("runs", n=30, size=0, noise=noise, rule="randomized", reps=40_000)
    (row,) = study.rows
    assert row.standard_error == pytest.approx(sqrt(0.05 * 0.95 / 40_000), rel=0.1)
    assert abs(row.power - 0.05) < 4 * row.standard_error


@pytest.mark.parametrize("change", ["step", "drift"])
def test_two_observations_give_the_normal_probability(change):
    # With n = 2 the chart signals when the second value is the larger: a difference of normals.
    study = runscan.power(
        "pattern", pattern="01", n=2, p0=0.5, alpha=0.5, change=change, size=[1, -0.5], reps=40_000
    )
    for row in study.rows:
        assert abs(row.power - (1 + erf(row.size / 2)) / 2) < 4 * row.standard_error


def test_the_noises_have_the_stated_scale():
    medians = {"normal": 0.6745, "exponential": np.arcsinh(np.e / 4), "t3": 0.7649 / sqrt(3)}
    for name, draw in NOISES.items():
        sample = draw(np.random.default_rng(0), (400, 500))
        assert np.median(np.abs(sample)) == pytest.approx(medians[name], abs=0.01)


def test_designs_are_compared_and_repeat_with_their_seed():
    options = {"n": [40, 80], "window": "5,10", "p0": [0.15, 0.3], "reps": 300, "size": 3}
    study = runscan.power("scan", change="excursion", after=10, length=0.125, **options)
    assert len(study.rows) == 8
    assert {(row.n, row.start, row.end) for row in study.rows} == {(40, 11, 15), (80, 11, 20)}
    assert study == runscan.power("scan", change="excursion", after=10, length=0.125, **options)
    assert runscan.power(n=50, reps=500) != runscan.power(n=50, reps=500, seed=1)
    assert runscan.power(n=80, change="spread", size=6, reps=200).rows[0].power > 0.95


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ({"after": 50}, "does not fit"),
        ({"length": 5}, "only an excursion"),
        ({"p0": 0.2}, "cannot use --p0"),
        ({"change": "spread", "size": 0}, "factor above 0"),
        ({"chart": "pattern", "pattern": "1" * 51}, "longer than the 50"),
        ({"noise": "pink"}, "normal, exponential, t3"),
    ],
)
def test_a_change_that_makes_no_sense_is_refused(options, says):
    with pytest.raises(runscan.ArgumentError, match=says):
        runscan.power(n=50, **options)


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ({"n": [100, 500, 1000]}, r"12 minutes.*--reps 1779 .*\n.*--chart ranks --n 500,1000$"),
        ({"n": 5000}, r"--reps 1068 or fewer\.$"),
        ({"n": 100, "alpha": 1e-5}, r"--reps 10 or fewer\.$"),
    ],
)
def test_a_long_study_of_the_rank_chart_is_refused_at_once(options, says):
    with pytest.raises(runscan.TooLargeError, match=says):
        runscan.power("ranks", **options)


def test_the_command_prints_json_and_draws(cli, tmp_path):
    done = cli("power", "--n", "30,60", "--reps", 400, "--json", "--plot", "power.svg")
    assert [row["n"] for row in done.json["rows"]] == [30, 60]
    assert done.json["rows"][0]["power"] < done.json["rows"][1]["power"]
    assert "Power of the screen" in (tmp_path / "power.svg").read_text("utf-8")
