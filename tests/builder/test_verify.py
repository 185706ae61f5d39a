"""`runscan verify` passes sound tables, and fails wrong ones whatever their checksums say."""

from math import comb

import pytest

import runscan
from runscan_builder import _engines
from runscan_builder._verify import verify_table
from runscan_tables._reader import Table
from runscan_tables._writer import write_table


def problems(path, full=False):
    return verify_table(path, full=full, seed=0, jobs=1, progress=False).problems


def rewritten(path, change):
    """The table with its last block changed, under valid checksums."""
    *blocks, last = Table(path).blocks()
    change(last)
    write_table(path, [*blocks, last], {})
    return path


def test_a_sound_table_passes(cli, root):
    fixture = root / "tests/fixtures/format-1.h5"
    (report,) = cli("verify", fixture, "--full", "--json").json["tables"]
    assert report["ok"]
    assert report["recomputed"] == report["cells"] == 404
    assert cli("verify", fixture).stdout.startswith("OK ")


def test_a_plausible_wrong_value_fails(cli, tmp_path):
    def one_sequence_more(block):
        block.values[0] = (round(block.values[0] * comb(12, 5)) + 1) / comb(12, 5)

    path = runscan.build(tmp_path / "t.h5", n=12, n1=5, chart="scan", window=4)
    printed = cli("verify", rewritten(path, one_sequence_more), status=1).stdout
    assert "FAILED" in printed
    assert "scan, n = 12, window = 4, n1 = 5: differs from a fresh exact count" in printed


def test_full_finds_what_the_sample_passes_over(tmp_path, monkeypatch):
    monkeypatch.setattr("runscan_builder._verify._SAMPLE_CELLS", 5)

    def shifted(block):
        block.cells["first"][3] += 1

    path = rewritten(runscan.build(tmp_path / "t.h5", n="12-14", chart="scan"), shifted)
    assert not problems(path)
    assert len(problems(path, full=True)) == 1


@pytest.mark.parametrize(
    ("place", "value", "says"),
    [(0, 1.5, "outside"), (0, float("nan"), "outside"), (-1, 1.0, "rise"), (0, 0.99999, "whole")],
)
def test_a_broken_invariant_is_named(tmp_path, place, value, says):
    path = runscan.build(tmp_path / "t.h5", n=12, n1=5, chart="longest")
    found = problems(rewritten(path, lambda block: block.values.put(place, value)))
    assert any(says in problem for problem in found)


def test_a_fault_in_the_engine_that_built_the_table_is_caught(tmp_path, monkeypatch):
    sound = _engines.folded.scan_counts

    def faulty(window, wanted):
        for n, n1, below in sound(window, wanted):
            yield n, n1, [*below[:-2], below[-2] - 1, below[-1]]

    monkeypatch.setattr(_engines.folded, "scan_counts", faulty)
    path = runscan.build(tmp_path / "t.h5", n=25, n1=9, chart="scan", window=12, jobs=1)
    assert problems(path) == ["scan, n = 25, window = 12, n1 = 9: differs from the second method"]


@pytest.mark.parametrize("n", [60, 230])
def test_a_fault_in_the_longest_runs_closed_form_is_caught(tmp_path, monkeypatch, n):
    grid = {"n": n, "n1": 20, "chart": "longest", "jobs": 1}
    assert not problems(runscan.build(tmp_path / "sound.h5", **grid))
    sound = _engines.closed_forms.longest_below

    def faulty(n, n1, length, total=None):
        return sound(n, n1, length) * (100 - (length == 3)) // 100

    monkeypatch.setattr(_engines.closed_forms, "longest_below", faulty)
    found = problems(runscan.build(tmp_path / "faulty.h5", **grid))
    assert found == [f"longest, n = {n}, n1 = 20: differs from the second method"]


def test_damage_fails_and_a_mistyped_name_is_bad_input(cli, tmp_path):
    path = runscan.build(tmp_path / "t.h5", n=12)
    path.write_bytes(path.read_bytes()[:-100])
    assert "truncated" in cli("verify", path, status=1).stdout
    assert "missing" in cli("verify", "none.h5", status=2).stderr
