"""A baseline that records its memory, and what is promised where one does not."""

import json
import pickle
import re
from dataclasses import replace

import numpy as np
import pytest

import runscan
from runscan import ArgumentError, Baseline, InputError
from runscan._analyses.watch import Watched
from runscan._monitoring.dependence import shows_correlation
from runscan._monitoring.memory_filter import MemoryFilter
from runscan._results.memory import Memory

HALVING = Memory(
    hold=2, spacing=1, step=0.0, knots=(0.0, 10.0, 30.0), scores=(-1.0, 0.0, 1.0), weights=(0.5,),
    decay=0.5, slow_weight=0.25, blur=0.0, widening=4.0, far_below=-3.0, far_above=3.0, margin=50,
    needed=50,
)  # fmt: skip


def wandering(seed, n, weight=0.85, rows=None):
    x = np.random.default_rng(seed).normal(size=(n + 200, rows or 1))
    for t in range(1, len(x)):
        x[t] += weight * x[t - 1]
    found = x[200:].T * (1 - weight**2) ** 0.5
    return found if rows else found[0]


def with_memory(y):
    return runscan.baseline(y, chart="correlated", force=True)


def write(path, values):
    rows = [f"P{at},{'' if np.isnan(x) else f'{x:.3f}'}" for at, x in enumerate(values)]
    path.write_text("\n".join(["part,flow", *rows, ""]))


def test_the_filter_gives_the_errors_worked_out_on_paper():
    errors = MemoryFilter(HALVING, key=0, reach=1)
    assert errors.error(30.0) == (1, 0)
    assert errors.error(30.0) is None  # held
    assert errors.error(30.0) == (1 - 0.5 - 0.25 * 0.5, 0)
    assert errors.error(-90.0) == (-3 - 0.5 - 0.25 * 0.75, -1)  # cut off
    errors.skip()
    errors.skip()  # one reading is lost, so the error is halved
    assert errors.error(20.0) == ((0.5 + 1.5 + 0.25 * 1.125) / 2, 0)


def test_the_fit_finds_the_weight_and_the_hold():
    memory = with_memory(np.repeat(wandering(1, 3000, 0.7), 3)).memory
    assert memory.hold == 3 and memory.step == 0
    assert sum(memory.weights) + memory.slow_weight == pytest.approx(0.7, abs=0.05)
    coarse = with_memory(np.round(wandering(1, 1000))).memory
    assert (coarse.hold, coarse.step) == (1, 1)


def spiked(y):
    y[:, 100] = 9999
    return y


def gapped(y):
    y[:, 300:][np.random.default_rng(0).random(y[:, 300:].shape) < 0.3] = np.nan
    return y


@pytest.mark.parametrize(
    "spoil", [np.array, np.exp, np.round, spiked, gapped, lambda y: y.repeat(3, 1)[:, :1300]]
)
def test_false_alarms_are_no_more_common_than_asked_for(spoil):
    streams = spoil(wandering(2, 1300, rows=25))
    seen = [runscan.monitor(with_memory(y[:300]), y[300:]) for y in streams]
    assert sum(one.n for one in seen) >= 500 * sum(one.signal for one in seen)


def test_a_longer_run_length_gives_fewer_alarms():
    pairs = [(with_memory(y[:300]), y[300:]) for y in wandering(3, 800, rows=25)]
    short, usual, long = (
        sum(runscan.monitor(*pair, run_length=n).signal for pair in pairs)
        for n in (100, 500, 10_000)
    )
    assert short > usual > long


@pytest.mark.parametrize(("shift", "kind"), [(8, "higher"), (-8, "lower")])
def test_a_shift_that_the_memory_would_absorb_is_told_in_the_users_units(shift, kind):
    y = 700 + 10 * wandering(4, 1040, 0.95)
    y[1020:] += 10 * shift
    seen = runscan.monitor(with_memory(y[:1000]), y[1000:])
    assert seen.kind == kind and 21 <= seen.alarm <= 25 and seen.since >= 18
    assert seen.median_since == np.median(y[999 + seen.since : 1000 + seen.alarm])
    assert seen.shift == pytest.approx(10 * shift, abs=25)


def test_fast_swings_within_the_usual_range_are_told_by_their_steps():
    y = wandering(5, 1000, 0.95)
    seen = runscan.monitor(with_memory(y), np.median(y) + np.tile([0.45, -0.45], 10))
    assert seen.kind == "wider" and re.search("Less predictable .* 0.9.* against 0.2", seen.text)


def test_the_run_length_is_said_to_rest_on_a_model():
    seen = runscan.monitor(replace(with_memory(wandering(6, 500)), forced=False), [0.1])
    assert (seen.run_length_basis, seen.attained_run_length, seen.warnings) == ("model", None, ())
    assert "simulations" in str(seen) and "508" not in str(seen)


def test_a_baseline_too_short_for_its_memory_is_refused_with_the_length_needed():
    y = wandering(7, 60, 0.95)
    with pytest.raises(ArgumentError, match="too short for its memory: it has 60") as refusal:
        runscan.baseline(y, chart="correlated")
    base = with_memory(y)
    assert f"needs at least {base.memory.needed}" in str(refusal.value)
    assert runscan.monitor(base, [0]).run_length_basis == "none"
    with pytest.raises(ArgumentError, match="too short to measure its memory"):
        with_memory([1, 5, 2, 4, 3])


@pytest.mark.parametrize(
    "y", [[7] * 80, [0] * 80, [0, 1] * 40, range(80), [0] * 79 + [1], 1e15 + np.arange(80) % 3]
)
def test_an_odd_baseline_is_saved_and_sees_a_gross_change(y, tmp_path):
    with_memory(list(y)).save(tmp_path / "b.json")
    assert runscan.monitor(Baseline.load(tmp_path / "b.json"), [-1e3] * 30).kind == "lower"


def test_only_a_baseline_with_a_memory_has_format_2(tmp_path):
    y = wandering(8, 300)
    for base, version in ((with_memory(y), 2), (runscan.baseline(y, force=True), 1)):
        base.save(tmp_path / "b.json")
        saved = json.loads((tmp_path / "b.json").read_text())
        assert (saved["format_version"], "memory" in saved) == (version, version == 2)
        assert Baseline.load(tmp_path / "b.json") == base


def test_format_2_opens_and_raises_the_alarms_that_it_always_did(root):
    """Its memory has a hold, a step, bends, a slow weight and a blur."""
    base = Baseline.load(root / "tests/fixtures/baseline-2.json")
    calm = [11, 11, 9, 9, None, 12, 10, 10, 10, 10, 14, 14, None, None, None, 8, 9, 9, 12, 12] * 2
    streams = [calm + [39, 39, 45, 45, 31, 31, 52, 52] * 30, calm + [300, 310] * 9, [2, 30] * 20]
    found = [runscan.monitor(base, y, run_length=n) for y in streams for n in (100, 500, 10_000)]
    assert [(s.alarm, s.since, s.sum_higher, s.sum_lower, s.sum_wider) for s in found] == [
        (47, 39, 48, 0, 23), (55, 39, 73, 0, 27), (75, 39, 108, 0, 7),
        (42, 39, 48, 0, 34), (43, 39, 70, 0, 51), (45, 39, 114, 0, 85),
        (4, 1, 15, 0, 60), (5, 1, 0, 16, 78), (7, 1, 0, 21, 114),
    ]  # fmt: skip


@pytest.mark.parametrize(
    "change", [{"hold": 0}, {"knots": (1.0,) * 3}, {"scores": ()}, {"weights": ("1",)}]
)
def test_a_memory_that_cannot_be_used_is_damage(root, tmp_path, change):
    base = Baseline.load(root / "tests/fixtures/baseline-2.json")
    replace(base, memory=replace(HALVING, **change)).save(tmp_path / "b.json")
    with pytest.raises(InputError, match="damaged: its memory"):
        Baseline.load(tmp_path / "b.json")


def test_gaps_count_alike_whole_followed_and_in_the_picture(cli, tmp_path):
    y = wandering(9, 520)
    y[470:] += 5
    y[[410, 411, 430, 465]] = np.nan
    write(tmp_path / "old.csv", y[:400])
    write(tmp_path / "new.csv", y[400:])
    made = cli("baseline", "old.csv", "b.json", "--chart", "correlated", "--force")
    assert "records the series' memory" in made.stdout
    words = ["monitor", "b.json", "--json", "--exclude", "60-64"]
    (whole,) = cli(*words, "new.csv").json["results"]
    (followed,) = cli(*words, "new.csv", "--follow").json["results"]
    assert 71 <= whole["alarm"] <= 80
    assert whole | {"warnings": []} == followed | {"warnings": []}
    base = Baseline.load(tmp_path / "b.json")
    (new,) = runscan.read_series(tmp_path / "new.csv", exclude="60-64")
    sums = Watched(base, new, runscan.monitor(base, new)).sums()
    assert sums[-1].tolist() == [whole[f"sum_{kind}"] for kind in ("higher", "lower", "wider")]
    assert len(sums) == whole["n"]


def test_a_monitor_with_a_memory_can_be_pickled():
    y = np.round(3 * wandering(10, 360))
    live = runscan.Monitor(with_memory(y[:300]))
    assert pickle.loads(pickle.dumps(live)).extend(y[300:]) == live.extend(y[300:])


@pytest.mark.parametrize(("weight", "least", "most"), [(0, 0.01, 0.05), (0.4, 0.95, 1)])
def test_correlation_is_seen_in_100_values(weight, least, most):
    rows = wandering(11, 100, weight, rows=2000).tolist()
    assert least <= np.mean([shows_correlation(y) for y in rows]) <= most


def test_no_run_length_is_printed_for_a_plain_baseline_that_shows_correlation(cli, tmp_path):
    """Even if the file says nothing of it, or the contrary."""
    pytest.importorskip("matplotlib")
    base = runscan.baseline(wandering(12, 100, 0.5), force=True)
    saved = ("The baseline is short. The monitor's run length holds, but it may miss a shift.",)
    replace(base, notes=(), warnings=saved, forced=False).save(tmp_path / "b.json")
    write(tmp_path / "new.csv", [0.1, -0.2, 0.3])
    done = cli("monitor", "b.json", "new.csv", "--report", "r.html")
    for said in (done.stdout + done.stderr, (tmp_path / "r.html").read_text("utf-8")):
        assert "--chart correlated" in said and "No run length holds" in said
        assert "508.89" not in said and "holds, but" not in said
    seen = runscan.monitor(Baseline.load(tmp_path / "b.json"), [0.1])
    assert (seen.run_length_basis, seen.attained_run_length) == ("none", 508.89)


def test_a_refusal_advises_the_correlated_chart_only_if_that_could_explain_the_signal():
    with pytest.raises(ArgumentError, match="--chart correlated"):
        runscan.baseline(wandering(13, 300))
    with pytest.raises(ArgumentError) as refusal:
        runscan.baseline(wandering(13, 300, 0) + 5 * (np.arange(300) >= 150))
    assert "correlated" not in str(refusal.value)
