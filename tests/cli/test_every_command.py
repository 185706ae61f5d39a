"""Each command once, as a process of its own. This is the least that a platform has to pass."""

import pytest

from runscan._cli.commands import COMMANDS

NAME = "Maß für Teil 7"  # a file's name may have spaces and accents
STEADY, HIGH = [1, 3, 2, 4] * 10, [7, 9, 8, 6] * 5
# Of the 10 orders of three ones among five, 3 have one run of ones, 6 have two and 1 has three.
RUNS = ("runs", "--n", 5, "--n1", 3)


@pytest.fixture
def written(tmp_path):
    def write(values):
        rows = "".join(f"P{at};{value},5\r\n" for at, value in enumerate(values, 1))
        (tmp_path / f"{NAME}.csv").write_bytes(f"Teil;Größe\r\n{rows}".encode("cp1252"))
        return f"{NAME}.csv"

    return write


def test_no_command_is_left_out():
    tested = {word for name in globals() if name.startswith("test_") for word in name.split("_")}
    assert not set(COMMANDS) - tested


def test_check(cli, written, tmp_path):
    outputs = ("--plot", f"{NAME}.png", "--report", f"{NAME}.html")
    printed = cli("check", written(STEADY + HIGH), *outputs, "--exit-code", status=1).stdout
    assert "Größe was not stable" in printed and "median 8 against 3 before" in printed
    assert (tmp_path / f"{NAME}.png").read_bytes().startswith(b"\x89PNG\r\n")
    assert "Größe was not stable" in (tmp_path / f"{NAME}.html").read_text("utf-8")


def test_preview(cli, written):
    printed = cli("preview", written(STEADY)).stdout
    assert "40 rows: lines 2-41" in printed and "1,5 | 3,5 | 2,5" in printed


def test_baseline_and_monitor(cli, written):
    cli("baseline", written(STEADY), f"{NAME}.json")
    words = ("monitor", f"{NAME}.json", written(STEADY + HIGH), "--json", "--exit-code")
    (whole,) = cli(*words, status=1).json["results"]
    assert whole["kind"] == "higher" and 40 < whole["alarm"] <= 50
    (followed,) = cli(*words, "--follow", status=1).json["results"]
    assert followed["alarm"] == whole["alarm"]


def test_limit(cli):
    found = cli("limit", *RUNS, "--alpha", 0.35, "--json").json
    assert (found["limit"], found["attained_alpha"]) == (1, pytest.approx(0.3))


def test_dist(cli):
    rows = [line.split()[:2] for line in cli("dist", *RUNS).stdout.splitlines()]
    assert rows[2:5] == [["1", "0.3"], ["2", "0.6"], ["3", "0.1"]]


def test_export(cli, tmp_path):
    cli("export", f"{NAME}.csv", "--chart", *RUNS, "--alpha", 0.35)
    _, row = (tmp_path / f"{NAME}.csv").read_text("utf-8").splitlines()
    assert row.startswith("runs,5,3,,0.35,1,0.3,")


def test_power(cli):
    (row,) = cli("power", "--n", 30, "--size", 9, "--reps", 200, "--json").json["rows"]
    assert row["power"] == 1


def test_build_info_and_verify(cli, root):
    table = f"{NAME}.h5"
    built = cli("build", table, "--chart", "alternation", "--n", "30-31")
    count = f"{29 + 30} distributions"  # n1 goes from 1 to n - 1
    assert built.stdout == f"Wrote {count} to {table}.\n"
    assert "30-31" in cli("info", table).stdout
    saved = sorted(root.glob("tests/fixtures/*.h5"))  # one of each format that was released
    reports = cli("verify", table, *saved, "--json").json["tables"]
    assert len(saved) >= 3 and [report["ok"] for report in reports] == [True] * (1 + len(saved))
