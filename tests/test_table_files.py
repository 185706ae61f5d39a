"""Table files: the format, damage, several at once, and many readers."""

import json
import random
import shutil
import subprocess
import sys
import zlib
from concurrent.futures import ThreadPoolExecutor

import h5py
import numpy as np
import pytest

import runscan
from enumeration import CHARTS, p_values
from runscan_tables._reader import Table
from runscan_tables._tail import Cell, Statistic


@pytest.fixture
def table(root, tmp_path):
    """A copy of the file that release 1.0.0 built: every chart for n from 2 to 9."""
    return shutil.copyfile(root / "tests/fixtures/format-1.h5", tmp_path / "table.h5")


def every_tail(path):
    return {
        (block.statistic, block.n, n1): vars(block.tail(n1))
        for block in Table(path).blocks()
        for n1 in block.cells["n1"].tolist()
    }


def test_format_1_opens_whole(table):
    tails = every_tail(table)
    assert len(tails) == 4 * 36 + 20 + sum(n * (n - 1) for n in range(2, 10))
    for ((chart, window, words), n, n1), tail in tails.items():
        expected = p_values(chart, n, n1, window or None, words or None)
        held = {tail["first"] + tail["direction"] * i: p for i, p in enumerate(tail["values"])}
        assert {value: held[value] for value in expected} == {
            value: float(p) for value, p in expected.items()
        }


def read_as_documented(path, chart, n, window, n1, value):
    """The steps of docs/table-format.md, with nothing from runscan."""
    with h5py.File(path) as file:
        charts, blocks = file["charts"][:], file["blocks"][:]
        assert (file.attrs["format"], file.attrs["format_version"]) == (b"runscan-table", 1)
        assert zlib.crc32(charts.tobytes() + blocks.tobytes()) == file.attrs["index_crc32"]
        key = (charts.tolist().index(chart.encode()), n, window)
        (block,) = (b for b in blocks if (b["chart"], b["n"], b["window"]) == key)
        cells = file["cells"][int(block["cell_start"]) :][: block["cell_count"]]
        values = file["values"][int(block["value_start"]) :][: block["value_count"]]
    assert (blocks.itemsize, cells.itemsize) == (36, 10)
    assert zlib.crc32(cells.tobytes() + values.tobytes()) == block["crc32"]
    row = cells["n1"].tolist().index(min(n1, n - n1) if chart == "step" else n1)
    k = (value - int(cells["first"][row])) * int(block["direction"])
    if k <= 0 or k > cells["count"][row]:
        return float(k <= 0)
    return values[int(cells["count"][:row].sum()) + k - 1]


@pytest.mark.parametrize(("chart", "setting"), CHARTS)
def test_a_new_file_can_be_read_from_its_description(tmp_path, chart, setting):
    path = runscan.build(tmp_path / "new.h5", n="8-9", chart=chart, **setting)
    name = "pattern:101,11" if chart == "pattern" else chart
    for value, p in p_values(chart, 9, 6, **setting).items():
        assert read_as_documented(path, name, 9, setting.get("window", 0), 6, value) == float(p)


def newer(path):
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] = 2


def other_hdf5(path):
    with h5py.File(path, "w") as file:
        file["temperature"] = [20.5]


def changed_index(path):
    with h5py.File(path, "r+") as file:
        file["blocks"][...] = file["blocks"][:][::-1]


def changed_values(path):
    with h5py.File(path, "r+") as file:
        file["values"][...] = file["values"][:] / 2


@pytest.mark.parametrize(
    ("spoil", "says"),
    [
        (lambda path: path.unlink(), "is missing"),
        (lambda path: path.write_bytes(b""), "is truncated"),
        (lambda path: path.write_bytes(path.read_bytes()[:-1]), "is truncated"),
        (lambda path: path.write_text("n,limit\n40,5\n"), "is not a runscan table"),
        (other_hdf5, "is not a runscan table"),
        (newer, "newer format version 2"),
        (changed_index, "is damaged"),
        (changed_values, "is damaged"),
    ],
)
def test_an_unusable_file_is_named_for_what_it_is(table, spoil, says):
    assert runscan.distribution("runs", n=9, n1=4, tables=table).source == "table"
    spoil(table)
    with pytest.raises(runscan.TableError, match=says):
        runscan.distribution("runs", n=9, n1=4, tables=table)


def test_damage_anywhere_gives_the_right_values_or_an_error(table):
    whole, right, rng = table.read_bytes(), every_tail(table), random.Random(1)
    cells = [Cell(*key) for key in right]
    refused = 0
    for trial in range(900):
        data, place = bytearray(whole), rng.randrange(len(whole) if trial % 2 else 3000)
        if trial % 9 == 0:
            del data[place:]
        else:
            size = rng.choice([1, 1, 4, 64])
            fill = rng.choice([rng.randbytes(size), b"\0" * size, b"\xff" * size])
            data[place : place + size] = fill
        table.write_bytes(data)
        try:
            damaged = Table(table)
            for cell in rng.sample(cells, 6):
                assert vars(damaged.find(cell)) == right[cell]
        except runscan.TableError as error:
            refused += 1
            assert "runscan build" in str(error)
    assert refused > 400


def test_several_tables_serve_at_once(tmp_path, monkeypatch):
    one, other = (
        runscan.build(tmp_path / f"{n}.h5", n=n, n1=9, chart="alternation") for n in (160, 170)
    )

    def found(n, n1=9, **options):
        return runscan.distribution("alternation", n=n, n1=n1, table_only=True, **options).source

    assert {found(n, tables=[one, other]) for n in (20, 160, 170)} == {"table"}
    monkeypatch.setenv("RUNSCAN_TABLES", str(other))
    assert found(160, tables=one) == found(170) == "table"
    for n, n1 in ((160, 9), (170, 10)):
        with pytest.raises(runscan.TableMissError):
            found(n, n1)


def test_many_processes_and_threads_read_from_a_read_only_folder(table):
    script = (
        "import runscan, sys\n"
        "print([runscan.distribution('pattern', n=9, n1=n1, pattern='101,11', tables=sys.argv[1],"
        " table_only=True).p_value(3) for _ in range(50) for n1 in (4, 5)])"
    )
    expected = [float(p_values("pattern", 9, n1, None, ("101", "11"))[3]) for n1 in (4, 5)]
    right, opened = every_tail(table), Table(table)
    table.chmod(0o444)
    table.parent.chmod(0o555)
    try:
        readers = [
            subprocess.Popen([sys.executable, "-c", script, table], stdout=subprocess.PIPE)
            for _ in range(4)
        ]
        cells = [Cell(*key) for key in right]
        random.Random(0).shuffle(cells)
        with ThreadPoolExecutor(8) as threads:
            assert list(map(vars, threads.map(opened.find, cells))) == [right[c] for c in cells]
        assert [json.loads(reader.communicate()[0]) for reader in readers] == [expected * 50] * 4
    finally:
        table.parent.chmod(0o755)
    assert list(table.parent.iterdir()) == [table]


def test_a_lock_held_by_another_program_does_not_stop_a_lookup(table):
    fcntl = pytest.importorskip("fcntl")
    with table.open("rb") as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        assert Table(table).find(Cell(Statistic("runs"), 5, 3)).at(2)[0] == 0.9


def test_threads_decide_as_one_thread_does():
    rows = [np.random.default_rng(n).normal(size=n).round(1) for n in [*range(20, 70), 181] * 2]
    with ThreadPoolExecutor(8) as threads:
        together = list(threads.map(runscan.screen, rows))
    assert together == [runscan.screen(y) for y in rows]


def test_info_tells_what_a_table_covers(cli, table):
    (found,) = cli("info", table, "--json").json["tables"]
    assert (found["format_version"], found["builder_version"]) == (1, "1.0.0")
    (scan,) = (chart for chart in found["charts"] if chart["chart"] == "scan")
    assert scan == {"chart": "scan", "n": "2-9", "window": "all", "n1": "all", "distributions": 240}
    assert "format version 1" in cli("info", table).stdout
    assert "is missing" in cli("info", "none.h5", status=2).stderr
