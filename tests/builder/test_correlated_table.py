"""The correlated chart's table: building it, checking it, and damage."""

import shutil
import zlib
from concurrent.futures import ThreadPoolExecutor

import h5py
import numpy as np
import pytest
from scipy import stats

import runscan
from runscan_builder._correlated import drawing
from runscan_builder._verify import verify_table
from runscan_tables._correlated.table import SHIPPED_PATH, CorrelatedTable

STEP = np.sin(np.arange(30.0) ** 2) + 9 * (np.arange(30) >= 15)


@pytest.fixture(autouse=True)
def few_draws(monkeypatch):
    monkeypatch.setattr(drawing, "DRAWS", 500)
    monkeypatch.setattr("runscan_builder._correlated.checking._FRESH_DRAWS", 250)


@pytest.fixture
def fixture(root):
    """Format 1, for n = 30, from 500 draws."""
    return root / "tests/fixtures/correlated-1.h5"


def problems(path, full=False):
    return verify_table(path, full=full, seed=0, jobs=1, progress=False).problems


def rewritten(source, path, **changes):
    table = CorrelatedTable(source)
    row = table.row(30)
    row = row._replace(**{name: change(getattr(row, name)) for name, change in changes.items()})
    CorrelatedTable.write(path, table.ladder, [row], table.grid)
    return path


def test_the_shipped_table_is_small_and_sound():
    assert CorrelatedTable(SHIPPED_PATH).lengths == [30, 40, 50, 70, 100, 300]
    assert SHIPPED_PATH.stat().st_size <= 1_000_000
    assert not problems(SHIPPED_PATH)


def test_each_bound_is_clopper_and_pearsons():
    shipped = CorrelatedTable(SHIPPED_PATH).ladder
    (bounds, draws), allowed = drawing.ladder(shipped.draws)
    assert np.array_equal(bounds, shipped.bounds) and bounds[-1] <= 0.001
    assert (stats.beta.isf(1e-3, allowed + 1, draws - allowed) <= bounds).all()


def test_the_fixture_opens_whole_and_is_drawn_again_bit_for_bit(fixture):
    assert not problems(fixture, full=True)


def test_the_file_is_as_documented(fixture):
    with h5py.File(fixture) as file:
        assert file.attrs["format"] == b"runscan-correlated-table"
        assert file.attrs["format_version"] == 1
        row = file["limits"][0].tobytes() + file["weights"][0].tobytes()
        assert file["lengths"][0]["crc32"] == zlib.crc32(row)


def test_a_build_takes_the_neighbours_and_is_the_same_on_any_workers(tmp_path, fixture):
    with ThreadPoolExecutor(2) as pool:
        path = runscan.build(tmp_path / "t.h5", chart="correlated", n=35, executor=pool)
    built = CorrelatedTable(path)
    assert built.lengths == [30, 40]
    assert all(map(np.array_equal, built.row(30), CorrelatedTable(fixture).row(30)))
    with pytest.raises(runscan.ArgumentError, match="needs 30 readings"):
        runscan.build(tmp_path / "short.h5", chart="correlated", n=29)


def test_an_own_table_serves_where_it_resolves_alpha(fixture):
    assert runscan.correlated_chart(STEP, tables=fixture).draws == 500
    shipped = CorrelatedTable(SHIPPED_PATH).ladder.draws
    assert runscan.correlated_chart(STEP, tables=fixture, alpha=0.01).draws == shipped


def test_fresh_draws_expose_limits_that_are_too_low(fixture, tmp_path):
    lax = rewritten(fixture, tmp_path / "lax.h5", limits=lambda limits: limits - 100)
    assert "fresh draws reach" in problems(lax)[0]


def test_a_row_of_another_statistic_is_refused(fixture, tmp_path):
    other = rewritten(fixture, tmp_path / "other.h5", weights=lambda weights: weights + 20)
    with pytest.raises(runscan.TableError, match="another statistic"):
        runscan.correlated_chart(STEP, tables=other)


@pytest.mark.parametrize("dataset", ["limits", "weights"])
def test_damage_is_reported(fixture, tmp_path, dataset):
    path = shutil.copy(fixture, tmp_path / "damaged.h5")
    with h5py.File(path, "r+") as file:
        file[dataset][0, 3] += 1
    assert "fails its checksum" in problems(path)[0]


def test_info_tells_what_it_rests_on(cli, fixture):
    assert "500 simulated series for each n and each memory" in cli("info", fixture).stdout
