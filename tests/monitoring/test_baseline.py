"""Fixing a baseline, and its file."""

import hashlib
import json
import re

import numpy as np
import pytest

import runscan
from runscan import ArgumentError, Baseline, InputError

NOISE = np.random.default_rng(3).normal(size=100).round(2)
STEP = NOISE + 4 * (np.arange(100) >= 60)


@pytest.mark.parametrize(("chart", "assess"), [("screen", "screen"), ("ranks", "rank_chart")])
def test_a_baseline_keeps_the_values_and_the_verdict(chart, assess, tmp_path):
    base = runscan.baseline([*NOISE, None], chart=chart, alpha=0.01, spec=(None, 4))
    assert base.values == tuple(NOISE) and base.spec == (None, 4) and not base.warnings
    assert (base.chart, base.alpha, base.status, base.forced) == (chart, 0.01, "no_signal", False)
    assert base.p_value == getattr(runscan, assess)(NOISE, alpha=0.01).p_value
    assert str(base).startswith("Baseline: 100 values; no evidence of a change (p ")
    base.save(tmp_path / "b.json")
    assert Baseline.load(str(tmp_path / "b.json")) == base


def test_equal_data_has_one_key():
    keys = [runscan.baseline(y).key for y in ([0, 1, 2], [-0.0, None, 1.0, 2.0], [0, 2, 1])]
    assert keys[0] == keys[1] != keys[2]


def test_a_signal_is_refused_with_the_last_steady_phase():
    with pytest.raises(ArgumentError) as refusal:
        runscan.baseline(STEP)
    for part in ("not stable", "--rows 61-100 or y[60:100]", "not a fresh test", "--force"):
        assert part in str(refusal.value)
    with pytest.raises(ArgumentError, match="drifts throughout"):
        runscan.baseline(NOISE + np.arange(100))
    with pytest.raises(ArgumentError, match=r"(?s)--rows 94-100.*assessed.*earlier.*--rows 1-93"):
        runscan.baseline(NOISE + 6 * (np.arange(100) >= 93), chart="screen")


def test_force_is_recorded_and_the_monitor_repeats_it():
    base = runscan.baseline(STEP, force=True)
    assert (base.forced, base.status) == (True, "signal")
    assert "forced" in runscan.monitor(base, [1]).warnings[0]
    assert not runscan.baseline(NOISE, force=True).forced


@pytest.mark.parametrize(
    ("y", "warning"),
    [
        (NOISE[:49], "short: 49 values"),
        (np.where(np.arange(100) == 11, 500, NOISE), "outlier.*--exclude 12"),
        (np.convolve(NOISE, np.ones(3), "valid"), "correlation.*false alarms"),
        ([7] * 60, "values are equal"),
    ],
)
def test_a_weak_baseline_is_warned_of(y, warning):
    assert re.search(warning, "\n".join(runscan.baseline(y, force=True).warnings))


@pytest.mark.parametrize(("y", "keywords"), [([], {}), ([1], {}), (NOISE, {"chart": "runs"})])
def test_what_cannot_be_a_baseline_is_refused(y, keywords):
    with pytest.raises(ArgumentError):
        runscan.baseline(y, **keywords)


@pytest.fixture
def saved(root):
    return (root / "tests/fixtures/baseline-1.json").read_bytes()


def test_format_1_opens_and_raises_the_alarms_that_it_always_did(root):
    """A change of the scores, the limits or the draws would break every saved baseline."""
    base = Baseline.load(root / "tests/fixtures/baseline-1.json")
    assert (base.name, base.n, base.rows, base.spec) == ("roughness", 68, "1-46,59-80", (None, 1.5))
    tied = [0.77, 0.82, 0.94, 0.7, 0.62, 1.08, 0.86, 0.69] * 3 + [0.94, 0.96, 0.86, 1.08] * 9
    found = [runscan.monitor(base, tied, run_length=n) for n in (100, 500, 10_000)]
    assert [(seen.alarm, seen.since, seen.sum_higher) for seen in found] == [
        (34, 25, 31),
        (40, 25, 48),
        (54, 25, 70),
    ]


def test_another_layout_does_no_harm(saved, tmp_path, root):
    again = json.dumps(json.loads(saved), indent=4, sort_keys=True).replace("\n", "\r\n")
    (tmp_path / "b.json").write_bytes(again.encode("utf-8-sig"))
    assert Baseline.load(tmp_path / "b.json") == Baseline.load(
        root / "tests/fixtures/baseline-1.json"
    )


def sealed(content):
    content.pop("checksum")
    compact = json.dumps(content, sort_keys=True, separators=(",", ":"))
    return json.dumps(
        {**content, "checksum": hashlib.sha256(compact.encode()).hexdigest()}
    ).encode()


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: data.replace(b"0.82, 0.78", b"0.82, 0.79"), "is damaged: it fails its check"),
        (lambda data: data.replace(b'"forced": false', b'"forced": true'), "is damaged"),
        (lambda data: data[:500], "is damaged: it is cut short"),
        (lambda data: data[:20], "is damaged: it is cut short"),
        (lambda data: b"", "is damaged"),
        (lambda data: data.replace(b'version": 1', b'version": 4'), "newer format version 4"),
        (lambda data: b"date,roughness\n2025-03-03,0.82\n", "not a runscan baseline"),
        (lambda data: b"\x89HDF\r\n\x1a\n\xff", "not a runscan baseline"),
        (lambda data: b'{"schema": 1, "results": []}', "not a runscan baseline"),
        (lambda data: b"[" * 100_000, "not a runscan baseline"),
        (lambda data: sealed(json.loads(data.replace(b'"key"', b'"k"'))), 'it has no "key"'),
        (lambda data: sealed(json.loads(data) | {"values": []}), "damaged: its values"),
        (lambda data: sealed(json.loads(data) | {"values": [1, "2"]}), "damaged: its values"),
    ],
)
def test_a_bad_file_is_refused_by_name(saved, tmp_path, spoil, cause):
    (tmp_path / "line3.json").write_bytes(spoil(saved))
    with pytest.raises(InputError, match=f"line3.json.*{cause}"):
        Baseline.load(tmp_path / "line3.json")


def test_a_missing_file_and_a_missing_folder(tmp_path):
    for path, cause in (
        (tmp_path / "no.json", "there is no baseline"),
        (tmp_path, "cannot be read"),
    ):
        with pytest.raises(InputError, match=cause):
            Baseline.load(path)
    with pytest.raises(runscan.OutputError, match="no folder"):
        runscan.baseline(NOISE).save(tmp_path / "no/b.json")


def test_a_baseline_by_ranks_has_the_rank_charts_verdict():
    noise = np.random.default_rng(1).normal(size=60)
    base = runscan.baseline(noise, chart="ranks")
    assert base.p_value == runscan.rank_chart(noise).p_value != runscan.screen(noise).p_value
    burst = noise + 3 * (np.abs(np.arange(60) - 30) < 2)
    assert runscan.rank_chart(burst).signal and not runscan.screen(burst).signal
    with pytest.raises(runscan.ArgumentError, match="cannot serve as a baseline"):
        runscan.baseline(burst, chart="ranks")
