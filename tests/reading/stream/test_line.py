"""New data for many series: what is named, what is skipped, and what goes on."""

import numpy as np
import pytest

import runscan
from runscan._analyses.line import Line
from runscan._cli.follow import follow_line
from runscan._reading.source.loading import Input
from runscan._reading.stream.growing import GrowingText
from runscan._reading.stream.line_reader import LineReader

HEADER = "part,machine,a,b\n"


def rows(start, stop):
    return [f"P{at},{'MN'[at % 2]},{at}.5,{at}.25\n" for at in range(start, stop)]


@pytest.fixture
def bases(cli, tmp_path):
    (tmp_path / "old.csv").write_text(HEADER + "".join(rows(1, 41)))
    columns = ["--column", "a", "--column", "b"]
    cli("baseline", "old.csv", "line.json", *columns, "--by", "machine", "--force")
    return runscan.Baselines.load(tmp_path / "line.json")


def test_a_bad_cell_costs_one_value_and_a_bad_row_one_row(bases):
    lines = rows(1, 71)
    for at in (5, 61):
        lines[at - 1] = f"P{at},N,1.2.3,{at}.25\n"
        lines[at + 1] = f"P{at + 2},N,1,2,3,4,5\n"
    reader = LineReader(bases, {}, keep_going=True)
    whole = reader.read_all(Input("new", (HEADER + "".join(lines)).encode()))
    assert [note.split(" of ")[0] for note in reader.notes] == ["Skipped line 8", "Skipped line 64"]
    text = GrowingText("new", LineReader(bases, {}, keep_going=True))
    rounds = list(text.rounds(line.encode() for line in [HEADER, *lines]))
    for place, series in enumerate(whole):
        kept = [at for at in range(1, 71) if "MN"[at % 2] == series.group and at not in (7, 63)]
        expected = [at + 0.25 for at in kept]
        if series.name == "a":
            expected = [np.nan if at in (5, 61) else at + 0.5 for at in kept]
        parts = [each[place][0] for each in rounds if each[place]]
        np.testing.assert_array_equal(series.values, expected)
        np.testing.assert_array_equal(np.concatenate([one.values for one in parts]), expected)
        assert np.concatenate([one.numbers for one in parts]).tolist() == series.numbers.tolist()
    with pytest.raises(runscan.InputError, match="line"):
        LineReader(bases, {}).read_all(Input("new", (HEADER + "".join(lines)).encode()))


def test_what_is_new_or_absent_is_named(bases):
    reader = LineReader(bases, {})
    found = reader.read_all(Input("new", b"part,machine,b,c\nP1,M,1.5,7.1\nP2,X,2.5,7.7\n"))
    watched = [(one.name, one.group, *one.values) for one in found if len(one.values)]
    assert watched == [("b", "M", 1.5)]
    assert all(name in " ".join(reader.notes) for name in ('"a"', '"c"', '"X"'))
    assert all(one.warnings for one in found if not len(one.values))


def test_a_rotated_log_is_followed_on(bases, tmp_path, capsys):
    log, page = tmp_path / "log.csv", tmp_path / "board.html"
    log.write_text(HEADER + "P1,M,1.5,9.5\n")
    later = ["part,machine,b,a\nP2,M,8.5,2.5\n", "P3,M,7.5,3.5\nP4,M,6.5,4.5\n"]

    def rotate(events):
        if not later:
            return line.result(place).n == 4
        log.replace(tmp_path / "log.1")
        log.write_text(later.pop(0))
        return False

    line = Line(bases, keep_going=True)
    place = [(one.name, one.group) for one in bases].index(("a", "M"))
    follow_line(str(log), LineReader(bases, {}, keep_going=True), line, page, rotate)
    assert list(line.recent[place]) == [(1, 1.5), (2, 2.5), (3, 3.5), (4, 4.5)]
    assert capsys.readouterr().err.count("It is read from its start") == 2
    assert "MONITOR ENDED" in page.read_text(encoding="utf-8")
