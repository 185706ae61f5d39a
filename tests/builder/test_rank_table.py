"""The rank table: its bounds, building it, checking it, and damage."""

import shutil
import zlib
from concurrent.futures import ThreadPoolExecutor

import h5py
import numpy as np
import pytest
from scipy import stats

import runscan
from runscan_builder._ranks import drawing
from runscan_builder._verify import verify_table
from runscan_tables._ranks.logarithms import TICK
from runscan_tables._ranks.table import SHIPPED_PATH, RankTable

WAVE = np.sin(np.arange(210.0) ** 2) + np.arange(210) / 500


@pytest.fixture(autouse=True)
def few_draws(monkeypatch):
    monkeypatch.setattr(drawing, "DRAWS", 5000)
    monkeypatch.setattr("runscan_builder._ranks.checking._FRESH_DRAWS", 3000)


@pytest.fixture
def fixture(root):
    """Format 1, for n = 12 and 210."""
    return root / "tests/fixtures/ranks-1.h5"


def problems(path, full=False):
    return verify_table(path, full=full, seed=0, jobs=1, progress=False).problems


def test_the_shipped_table_is_small_and_covers_10_to_200():
    assert RankTable(SHIPPED_PATH).lengths == list(range(10, 201))
    assert SHIPPED_PATH.stat().st_size <= 2_000_000


def test_each_bound_is_clopper_and_pearsons():
    (bounds, draws), allowed = drawing.ladder(1_000_000)
    assert np.array_equal(bounds, RankTable(SHIPPED_PATH).ladder.bounds)
    risk = 1e-6 / (4500 * 1000)
    assert len(bounds) <= 4500
    assert (stats.beta.isf(risk, allowed + 1, draws - allowed) <= bounds).all()
    assert (stats.beta.isf(risk, allowed + 2, draws - allowed - 1) > bounds).all()


def test_a_limit_is_the_least_that_few_enough_draws_reach():
    job = drawing.RowJob(15, 5000)
    drawn, (_, allowed) = drawing.simulate(job, "table"), drawing.ladder(job.draws)
    limits = drawing.draw_row(job).limits[:, None]
    assert ((drawn >= limits).sum(axis=1) <= allowed).all()
    assert ((drawn >= limits - 1).sum(axis=1) > allowed).all()


@pytest.mark.parametrize("n", [10, 29, 77, 200])
def test_the_shipped_bounds_hold_and_are_close(n):
    count = 20_000
    p_values = runscan.batch(np.random.default_rng(n).random((count, n)), chart="ranks").p_value
    for alpha in (0.01, 0.05, 0.5):
        error = 3.5 * np.sqrt(alpha * (1 - alpha) / count)
        assert 0.92 * alpha - error < np.mean(p_values <= alpha) < alpha + error


def test_any_workers_write_the_same_table(tmp_path):
    options = {"chart": "ranks", "n": "10-12,40"}
    alone = RankTable(runscan.build(tmp_path / "alone.h5", jobs=1, **options))
    with ThreadPoolExecutor(3) as threads:
        runscan.build(tmp_path / "threads.h5", executor=threads, **options)
    runscan.build(tmp_path / "two.h5", jobs=2, **options)
    for name in ("threads.h5", "two.h5"):
        other = RankTable(tmp_path / name)
        assert other.checksum == alone.checksum
        assert np.array_equal([r.limits for r in other.rows()], [r.limits for r in alone.rows()])


def test_the_builder_still_draws_the_shipped_rows():
    row = drawing.draw_row(drawing.RowJob(10, 1_000_000))
    assert np.array_equal(row.limits, RankTable(SHIPPED_PATH).row(10).limits)


def test_an_interrupted_build_resumes(tmp_path, monkeypatch):
    done, simulate = [], drawing.simulate

    def interrupted_once(job, purpose):
        done.append(job.n)
        if len(done) == 3:
            raise KeyboardInterrupt
        return simulate(job, purpose)

    monkeypatch.setattr(drawing, "simulate", interrupted_once)
    path, options = tmp_path / "t.h5", {"chart": "ranks", "n": "10-13", "jobs": 1}
    with pytest.raises(KeyboardInterrupt):
        runscan.build(path, **options)
    assert not path.exists()
    runscan.build(path, **options)
    assert done == [13, 12, 11, 11, 10]
    assert list(tmp_path.iterdir()) == [path]
    assert problems(path, full=True) == []


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ({"chart": "ranks,scan"}, "a file of its own kind"),
        ({"n": "5-20"}, "begins at n = 10"),
        ({"n": 1001}, "from 1 to 1,000"),
        ({"window": 5}, "Leave out --window"),
        ({"p0": 0.2}, "Leave out --p0"),
    ],
)
def test_a_rank_table_that_makes_no_sense_is_refused(tmp_path, options, says):
    with pytest.raises(runscan.ArgumentError, match=says):
        runscan.build(tmp_path / "t.h5", **{"chart": "ranks", "n": 20, **options})


def test_a_table_of_format_1_opens_among_tables_of_the_other_kind(fixture, root, monkeypatch):
    assert runscan.rank_chart(WAVE).source == "permutations"
    other = root / "tests/fixtures/format-1.h5"
    found = runscan.rank_chart(WAVE, tables=[other, fixture], table_only=True)
    assert (found.source, found.p_value) == ("table", 0.00118)
    plain = runscan.screen(WAVE[:50]), runscan.rank_chart(WAVE[:50]), runscan.rank_chart(WAVE[:12])
    monkeypatch.setenv("RUNSCAN_TABLES", str(fixture))
    assert runscan.rank_chart(WAVE) == found
    assert (runscan.screen(WAVE[:50]), *map(runscan.rank_chart, (WAVE[:50], WAVE[:12]))) == plain


def test_the_documented_steps_read_a_p_value(fixture):
    found = runscan.rank_chart(WAVE, tables=fixture)
    with h5py.File(fixture) as file:
        lengths, bounds, attributes = file["lengths"][:], file["bounds"][:], dict(file.attrs)
        limits = file["limits"][1]
    index = attributes["statistic"] + attributes["draws"].tobytes() + bounds.tobytes()
    assert zlib.crc32(index + lengths.tobytes()) == attributes["index_crc32"]
    assert (lengths["n"][1], lengths["crc32"][1]) == (210, zlib.crc32(limits.tobytes()))
    ticks = round((found.statistic + 6.125) / TICK)
    assert found.p_value == bounds[limits <= ticks].min()


def test_damage_is_never_read_as_a_limit(fixture, tmp_path):
    whole, expected = fixture.read_bytes(), runscan.rank_chart(WAVE, tables=fixture).p_value
    refused = 0
    for place in range(0, len(whole), len(whole) // 150):
        path = tmp_path / f"{place}.h5"
        path.write_bytes(whole[:place] + bytes([whole[place] ^ 0x10]) + whole[place + 1 :])
        try:
            assert runscan.rank_chart(WAVE, tables=path).p_value == expected
        except runscan.TableError:
            refused += 1
            assert problems(path)
    assert refused > 50
    path.write_bytes(whole[:-1])
    with pytest.raises(runscan.TableError, match="truncated"):
        runscan.rank_chart(WAVE, tables=path)


@pytest.mark.parametrize(
    ("where", "name", "value", "says"),
    [
        ("limits", (1, 900), 0, "its row for n = 210 fails its checksum"),
        ("bounds", 900, 0.001, "its index fails its checksum"),
        ("attrs", "draws", 10**7, "its index fails its checksum"),
        ("attrs", "format_version", 2, "newer format version 2"),
    ],
)
def test_an_edit_that_hdf5_accepts_is_refused(fixture, tmp_path, where, name, value, says):
    with h5py.File(path := shutil.copy(fixture, tmp_path), "r+") as file:
        (file.attrs if where == "attrs" else file[where])[name] = value
    with pytest.raises(runscan.TableError, match=says):
        runscan.rank_chart(WAVE, tables=path)


@pytest.mark.parametrize(
    ("setting", "value"),
    [("table.RankTable.current_statistic", "another-1"), ("statistic._SHIFT", 3.4)],
)
def test_a_table_of_another_statistic_is_refused(tmp_path, monkeypatch, setting, value):
    with monkeypatch.context() as patch:
        patch.setattr(f"runscan_tables._ranks.{setting}", value)
        path = runscan.build(tmp_path / "t.h5", chart="ranks", n=12, jobs=1)
    with pytest.raises(runscan.TableError, match="another statistic"):
        runscan.rank_chart(WAVE[:12], tables=path)
    assert "another statistic" in problems(path)[0]


def test_verify_fails_wrong_limits_under_valid_checksums(tmp_path):
    path = runscan.build(tmp_path / "t.h5", chart="ranks", n=12, jobs=1)
    table = RankTable(path)
    ladder, (row,) = table.ladder, table.rows()

    def found(limits, bounds=ladder.bounds, full=False):
        RankTable.write(path, ladder._replace(bounds=bounds), [row._replace(limits=limits)], {})
        return "; ".join(problems(path, full))

    assert found(row.limits, full=True) == ""
    assert "fresh draws reach the limit" in found(row.limits - 200)
    assert "the limits fall" in found(row.limits[::-1])
    assert "not those that 5,000 draws support" in found(row.limits, ladder.bounds / 2)
    assert "differs from the same draws" in found(row.limits - 1, full=True)


def test_the_commands_cover_a_rank_table(cli, fixture):
    (found,) = cli("info", fixture, "--json").json["tables"]
    assert (found["distributions"], found["charts"][0]["n"]) == (2, "12,210")
    assert found["simulation"]["statistic"] == "average-likelihood-ratio-1"
    assert "were compared with fresh draws" in cli("verify", fixture).stdout
