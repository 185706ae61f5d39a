"""runscan preview: the reader's plan, as far as the reading gets."""

import json
from pathlib import Path

import pytest

from runscan import RunscanError, read_series
from runscan._analyses.preview import preview
from runscan._present.text.preview import describe
from runscan._reading import Input, load

INPUTS = Path(__file__).parents[1] / "inputs"
ROWS = "".join(f"2025-03-{at + 1:02};{'AB'[at % 2]};12,{at * 7 % 10}1 mm\n" for at in range(12))
REPORT = f"Prüfung 7\n\nday;head;bore\n{ROWS}# new tool\n2025-03-13;A;12,5 mm\nMean;;12,4 mm\n"


def seen(text, **options):
    return preview(Input("data", text.encode()), options)


def skipped(found):
    return {one.reason: one.lines for one in found.skipped}


def test_the_plan_of_a_report(cli, tmp_path):
    (tmp_path / "data").write_bytes(REPORT.encode("cp1252"))
    found = cli("preview", "data", "--by", "head", "--json").json
    expected = {"encoding": "cp1252", "delimiter": ";", "header": 3, "data_lines": "4-15,17"}
    assert found.items() >= (expected | {"n_rows": 13, "n_series": 2, "refusal": None}).items()
    assert [one["parts"] for one in found["columns"]] == [["label", "clock"], ["--by"], ["charted"]]
    bore = found["columns"][2]
    assert (bore["decimal"], bore["unit"], bore["first_values"][1]) == (",", "mm", "12,71 mm")
    assert {one["reason"]: one["lines"] for one in found["skipped"]} == {
        "above the header": "1", "empty": "2", "comment": "16", "summary": "18",
    }  # fmt: skip
    text = cli("preview", "data").stdout
    assert all(f"--{flag}" in text for flag in ("encoding", "delimiter", "header", "decimal"))


def test_the_lines_that_flags_leave_out():
    found = seen(REPORT, header=3, lines="6-9", where="head=A")
    assert found.data_lines == "6,8"
    assert skipped(found) == {
        "above the header": "1-2", "outside --lines": "4-5,10-", "dropped by --where": "7,9",
    }  # fmt: skip


def test_a_refused_file_is_shown_as_far_as_it_was_read(cli, tmp_path):
    done = cli("preview", INPUTS / "two_measures.csv", status=2)
    assert done.stderr == cli("check", INPUTS / "two_measures.csv", status=2).stderr
    assert done.stdout.count("measured") == 2
    found = seen("name;town\nAda;Paris\nBo;Rome\n")
    assert "no rows of numbers" in found.refusal and "Ada" in describe(found)
    assert "empty" in seen("").refusal


def test_the_text_is_short_and_printable():
    names = ",".join(f"c\x1b{at}" for at in range(200))
    rows = (",".join(f"{(at * row) % 17}.5" for at in range(1, 201)) for row in range(1, 40))
    wide = describe(seen("\n".join([names, *rows]), column=150))
    assert "charted" in wide and "180 more" in wide and "\x1b" not in wide
    rows = (f"P{at},{at * 7 % 11}.5\n# remark\n" for at in range(2000))
    long = describe(seen("part,bore\n" + "".join(rows)))
    assert "4001 (2,000 ranges)" in long and max(len(wide), len(long)) < 2500


@pytest.mark.parametrize("folder", ["", "field", "plant"])
def test_it_refuses_and_warns_as_the_reader_does(folder):
    for name in json.loads((INPUTS / folder / "expected.json").read_text("utf-8")):
        if not (path := INPUTS / folder / name).is_file():
            continue
        found = preview(load(path), {})
        assert name in describe(found)
        try:
            series = read_series(path)
        except RunscanError as error:
            assert found.refusal == str(error)
        else:
            assert set(found.warnings) == set(series[0].warnings)
            assert found.n_rows == len(series[0].values)
