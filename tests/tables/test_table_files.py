"""Table files: the format, damage, several at once, and many readers."""

import errno
import io
import itertools
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import h5py
import numpy as np
import pytest

import runscan
from enumeration import CHARTS, p_values
from runscan_tables._container import one_opening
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
    """The steps of docs/technical/formats.md, with nothing from runscan."""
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


READ_ONLY_READER = """
import os, sys, runscan
from pathlib import Path

def p_value(n1, **options):
    return runscan.distribution("runs", n=9, n1=n1, table_only=True, **options).p_value(2)

p_value(4)  # loads the modules, which the next user may not be allowed to read
if os.geteuid() == 0:  # root may write anywhere
    os.setgroups([]); os.setgid(65534); os.setuid(65534)
table = Path(sys.argv[1])
assert not os.access(table, os.W_OK) and not os.access(table.parent, os.W_OK)
runscan._lookup.search.shipped_paths = list
print([p_value(n1, tables=table) for n1 in (4, 5)])
"""


@pytest.mark.skipif(sys.platform == "win32", reason="a folder's mode means nothing on Windows")
def test_many_processes_read_from_a_read_only_folder(table):
    with tempfile.TemporaryDirectory() as folder:  # pytest's own folders are closed to other users
        copy = Path(shutil.copy(table, folder))
        copy.chmod(0o444)
        copy.parent.chmod(0o555)
        command = [sys.executable, "-c", READ_ONLY_READER, copy]
        readers = [subprocess.Popen(command, stdout=subprocess.PIPE) for _ in range(3)]
        printed = [reader.communicate()[0] for reader in readers]
    expected = [float(p_values("runs", 9, n1)[2]) for n1 in (4, 5)]
    assert [json.loads(text or "null") for text in printed] == [expected] * 3


def test_threads_share_a_table(table):
    right, opened = every_tail(table), Table(table)
    cells = [Cell(*key) for key in right]
    random.Random(0).shuffle(cells)

    def found(start):
        with one_opening():
            return [vars(opened.find(cell)) for cell in cells[start::16]]

    with ThreadPoolExecutor(8) as threads:
        together = list(threads.map(found, range(16)))
    assert together == [[right[cell] for cell in cells[start::16]] for start in range(16)]


FORKS_WHILE_READING = """
import os, signal, sys, threading
from pathlib import Path
from runscan_tables._reader import Table
from runscan_tables._tail import Cell, Statistic

def is_right():
    return Table(Path(sys.argv[1])).find(Cell(Statistic("runs"), 5, 3)).at(2)[0] == 0.9

def read_on():
    while not finished.is_set():
        is_right()

finished, statuses = threading.Event(), set()
threading.Thread(target=read_on).start()
for _ in range(20):
    if os.fork() == 0:
        signal.alarm(20)
        os._exit(0 if is_right() else 1)
    statuses.add(os.wait()[1])
    if statuses != {0}:
        break
finished.set()
sys.exit(statuses != {0})
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="Windows does not fork")
def test_a_process_forked_while_a_thread_reads_can_read(table):
    subprocess.run([sys.executable, "-c", FORKS_WHILE_READING, table], check=True, timeout=120)


def test_one_opening_serves_the_index_and_all_lookups(tmp_path, monkeypatch):
    path, opened, real = runscan.build(tmp_path / "t.h5", n=31, chart="screen"), [], Path.open

    def spy(*arguments, **options):
        opened.append(real(*arguments, **options))
        return opened[-1]

    monkeypatch.setattr(Path, "open", spy)
    with one_opening():
        runscan.screen(np.random.default_rng(0).normal(size=31), tables=path)
    assert [file.closed for file in opened if file.name == str(path)] == [True]


def test_a_file_replaced_under_its_index_is_not_read_as_a_limit(table, tmp_path):
    opened = Table(table)
    runscan.build(tmp_path / "other.h5", n="9-12", chart="runs").replace(table)
    with pytest.raises(runscan.TableError, match="checksum"):
        opened.find(Cell(Statistic("runs"), 5, 3))


@pytest.mark.parametrize("number", [errno.EIO, errno.EINVAL])  # Windows gives a lost share EINVAL
def test_a_failed_read_is_not_called_damage(table, monkeypatch, number):
    class Share(io.BufferedReader):
        def readinto(self, buffer):
            if next(reads) == failing:
                raise OSError(number, "the network name is no longer available")
            return super().readinto(buffer)

    monkeypatch.setattr(Path, "open", lambda path, mode: Share(io.FileIO(path)))
    failing, reads = None, itertools.count()
    assert Table(table).find(Cell(Statistic("runs"), 5, 3)).at(2)[0] == 0.9
    for failing in range(next(reads)):  # noqa: B007 (Share reads it)
        reads = itertools.count()
        with pytest.raises(runscan.TableError, match=r"cannot be read: the network name.*share"):
            Table(table).find(Cell(Statistic("runs"), 5, 3))


def test_a_lock_held_by_another_program_does_not_stop_a_lookup(table):
    fcntl = pytest.importorskip("fcntl", reason="Windows has no advisory locks")
    with table.open("rb") as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        assert Table(table).find(Cell(Statistic("runs"), 5, 3)).at(2)[0] == 0.9


LOSES_THE_SHARE = """
import io, sys, runscan
from pathlib import Path

class Share(io.BufferedReader):
    def readinto(self, buffer):
        raise OSError(5, "Input/output error")

Path.open = lambda path, mode: Share(io.FileIO(path))
try:
    runscan.distribution("runs", n=9, n1=4, tables=sys.argv[1])
except runscan.TableError:
    sys.exit(2)
"""


def test_a_process_exits_in_order_after_a_failed_read(table):
    assert subprocess.run([sys.executable, "-c", LOSES_THE_SHARE, table]).returncode == 2


THREADED_SCREENS = """
import json, sys, runscan
from concurrent.futures import ThreadPoolExecutor

sys.setswitchinterval(1e-4)
with ThreadPoolExecutor(8) as threads:
    print(json.dumps([r.to_dict() for r in threads.map(runscan.screen, json.load(sys.stdin))]))
"""


def test_threads_decide_as_one_thread_does():
    """The threads have a process of their own, so they start cold and share no cache with this."""
    chance = np.random.default_rng(0)
    rows = [chance.normal(size=n).round(1).tolist() for n in [*range(20, 44, 2), 181] for _ in "ab"]
    command = [sys.executable, "-c", THREADED_SCREENS]
    together = json.loads(subprocess.check_output(command, input=json.dumps(rows).encode()))
    assert together == [runscan.screen(y).to_dict() for y in rows]


def test_info_tells_what_a_table_covers(cli, table):
    (found,) = cli("info", table, "--json").json["tables"]
    assert (found["format_version"], found["builder_version"]) == (1, "1.0.0")
    (scan,) = (chart for chart in found["charts"] if chart["chart"] == "scan")
    assert scan == {"chart": "scan", "n": "2-9", "window": "all", "n1": "all", "distributions": 240}
    assert "format version 1" in cli("info", table).stdout
    assert "is missing" in cli("info", "none.h5", status=2).stderr
