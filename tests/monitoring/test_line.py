"""Many baselines in one file, their common rate, and episodes."""

import json
from dataclasses import replace

import numpy as np
import pytest

import runscan
from runscan import ArgumentError, Baseline, Baselines, InputError, Monitor
from runscan._analyses.line import Line
from runscan._monitoring.sequential_ranks import SequentialRanks


def noise(seed, *shape):
    return np.random.default_rng(seed).normal(size=shape)


def write(path, columns):
    rows = [",".join(f"{value:.3f}" for value in row) for row in np.transpose(columns)]
    path.write_text("\n".join(["bore,depth,width", *rows, ""]))
    return path


def read(path, columns):
    return runscan.read_series(write(path, columns), column=["bore", "depth", "width"])


def test_the_fixture_of_format_3_keeps_its_episodes(root):
    bases = Baselines.load(root / "tests/fixtures/baseline-3.json")
    assert [(one.name, one.n) for one in bases] == [("bore", 50), ("depth", 50), ("width", 50)]
    usual = list(bases[1].values)
    new = [*usual[::-1], *[9.0] * 20, *usual]
    seen = runscan.monitor(bases[1], new, run_length=1500, keep_going=True)
    # The ends are those planted. The alarm is pinned: a saved file must keep it.
    assert [(e.kind, e.since, e.alarm, e.until) for e in seen.episodes] == [("higher", 51, 55, 70)]
    with pytest.raises(InputError, match=r"Baselines\.load"):
        Baseline.load(root / "tests/fixtures/baseline-3.json")


def test_a_line_is_saved_whole_and_shares_its_rate(tmp_path):
    bases, path = runscan.baseline(read(tmp_path / "a.csv", noise(1, 3, 60))), tmp_path / "b.json"
    bases.save(path)
    assert Baselines.load(path) == bases and json.loads(path.read_text())["format_version"] == 3
    path.write_text(path.read_text().replace("depth", "dept"))
    with pytest.raises(InputError, match="checksum"):
        Baselines.load(path)
    seen = runscan.monitor(bases, read(tmp_path / "a.csv", noise(2, 3, 30) + np.c_[[0, 4, 0]])[:2])
    assert [(one.run_length, one.kind) for one in seen] == [
        (1500, None),
        (1500, "higher"),
        (1500, None),
    ]
    assert "No value was watched" in seen[2].warnings[-1]
    with pytest.raises(ArgumentError, match="--run-length 333333 or less"):
        Line(bases, 400_000)


@pytest.mark.parametrize("spec", ["auto", {"length / C": (0, 1), "bore": (None, 25)}])
def test_python_does_what_the_three_commands_do(cli, root, tmp_path, spec):
    old, new = root / "examples/part.csv", root / "examples/part-later.csv"
    named = ["--spec", "length / C=0:1", "--spec", "bore=:25"]
    flags = ["--column", "3-22", "--by", "machine"]
    flags += ["--spec", spec] if spec == "auto" else named
    series, later = (runscan.read_series(f, column="3-22", by="machine") for f in (old, new))

    def but_warnings(results):
        return [json.loads(json.dumps(one)) | {"warnings": None} for one in results]

    def agree(results, *words):
        printed = json.loads(cli(*words, "--json").stdout)["results"]
        assert but_warnings(one.to_dict() for one in results) == but_warnings(printed)
        assert any(one.spec for one in results)

    agree(runscan.check(series, spec=spec), "check", old, *flags)
    cli("baseline", old, tmp_path / "b.json", *flags)
    seen = runscan.monitor(runscan.baseline(series, spec=spec), later, keep_going=True)
    agree(seen, "monitor", tmp_path / "b.json", new, "--continue")


def test_a_refusal_names_the_series_and_a_renewal_keeps_the_others(cli, tmp_path):
    y = noise(1, 3, 120)
    y[1, 60:] += 4
    write(tmp_path / "a.csv", y)
    words = ["baseline", "a.csv", "b.json", "--column", "bore", "--column", "depth"]
    refusal = cli(*words, status=2).stderr
    assert "depth was not stable" in refusal and "bore" not in refusal
    cli(*words, "--force", "--spec", "depth=0:9")
    before = Baselines.load(tmp_path / "b.json")
    cli(*words[:3], "--renew", status=2)
    assert Baselines.load(tmp_path / "b.json") == before
    cli(*words[:3], "--renew", "--column", "depth", "--rows", "61-")
    bore, depth = Baselines.load(tmp_path / "b.json")
    assert bore == before[0] and (depth.rows, depth.forced, depth.spec) == ("61-120", False, (0, 9))


@pytest.mark.parametrize("shape", [np.array, np.exp, np.round])
@pytest.mark.parametrize(("shift", "factor", "kind"), [(-3, 1, "lower"), (0, 4, "wider")])
def test_a_lasting_change_is_one_episode_however_it_arrives(shape, shift, factor, kind):
    base, z = runscan.baseline(shape(noise(3, 100))), noise(4, 700)
    z[100:500] = z[100:500] * factor + shift
    whole = runscan.monitor(base, shape(z), run_length=10_000, keep_going=True)
    (episode,) = whole.episodes
    assert episode.kind == kind and abs(episode.since - 101) < 15 and abs(episode.until - 500) < 15
    first = runscan.monitor(base, shape(z), run_length=10_000)
    assert (whole.alarm, whole.since, whole.kind) == (first.alarm, first.since, first.kind)
    live = Monitor(base, run_length=10_000, keep_going=True)
    steps = [live.update(value) for value in shape(z)]
    assert steps[-1] == whole and steps[499].episodes[0].until is None


def test_a_memory_does_not_take_a_lasting_shift_for_the_norm():
    z = noise(5, 1200)
    for t in range(1, len(z)):
        z[t] = 0.7 * z[t - 1] + 0.7 * z[t]
    z[600:1000] += 3
    base = runscan.baseline(z[:500], chart="correlated")
    (episode,) = runscan.monitor(base, z[500:], run_length=5000, keep_going=True).episodes
    assert abs(episode.since - 101) <= 5 and abs(episode.until - 500) <= 10


def test_the_history_of_a_line_is_bounded():
    base = runscan.baseline(noise(3, 100))
    live = Line([base, replace(base, name="other")], keep_going=True)._monitors[0]
    assert live.extend(noise(6, 15_000)).n == 15_000 and live._cusums._ranks.count <= 10_000


def test_values_taken_back_leave_the_ranks_as_they_were():
    values = noise(7, 3000).round(1).tolist()
    full, fewer = SequentialRanks(values, 1), SequentialRanks(values[:500], 1)
    for value in values[500:]:
        full.remove(value)
    assert [full.add(value) for value in values] == [fewer.add(value) for value in values]


def test_the_command_gives_the_same_episodes_whole_and_followed(cli, root, tmp_path):
    y = noise(8, 3, 120) * 0.8  # the spread that the fixture happens to have
    y[1, 30:60] += 5
    y[2, 10] = 9
    text = write(tmp_path / "new.csv", y).read_text()
    words = ["monitor", root / "tests/fixtures/baseline-3.json"]
    flags = ["--continue", "--spec", "width=-8:8", "--json"]
    whole = cli(*words, "new.csv", *flags).json["results"]
    followed = cli(*words, "-", "--follow", *flags, input=text)
    assert followed.json["results"] == whole and "width at observation 11" in followed.stderr
    assert [(one["since"], one["until"]) for one in whole[1]["episodes"]] == [(31, 60)]
    assert whole[2]["spec"]["outside_at"] == [11]
    early = [*words, "new.csv", "--rows", "1-20", "--spec", "width=-8:8", "--exit-code"]
    assert "In alarm: none of 3" in cli(*early).stdout
    cli(*early, "--spec-alarm", status=1)
