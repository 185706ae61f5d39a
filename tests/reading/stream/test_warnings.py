"""The monitor's warnings about new data, which are the same whole and followed."""

import json
import shutil
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import runscan
from reading.stream.arrivals import NOISE, QUIET, Pipe, table

PLANT = Path(__file__).parents[2] / "inputs" / "plant"
CASES = json.loads((PLANT / "monitor.json").read_text("utf-8"))
KINDS = (
    "missing value", '"ND" was', "backwards", "comment row", "summary row", "denominator",
    "usual size", "far outside", "not judged until", "rolling", "own values",
)  # fmt: skip
EVENTS = ("NA", "ND", "back", "comment", "summary", "few", "bad")
OPTIONS = (
    "", "--by head --group B", "--subgroup 2", "--where head=B", "--header 2", "--per n",
    "--by head --group B --subgroup 2",
)  # fmt: skip


def log(values, events=None):
    """A synthetic log, and the numbers of its rows with a bad cell."""
    lines, bad = ["Line 4", "day,head,n,bore"], []
    for at, value in enumerate(values):
        event = (events or {}).get(at)
        day = date(2025, 1, 1) + timedelta(at - 9 * (event == "back"))
        lines += {"comment": ["# new tool"], "summary": ["Mean,,,10.0"]}.get(event, [])
        cell = {"NA": "NA", "ND": "ND", "bad": "1O.5"}.get(event, value)
        lines.append(f"{day},{'AB'[at % 2]},{40 if event == 'few' else 200},{cell}")
        bad += [at + 1] * (event == "bad")
    return "\n".join([*lines, ""]), bad


def kinds(warnings):
    return {next((kind for kind in KINDS if kind in text), text) for text in warnings}


def said(done):
    return {line.removeprefix("warning: ") for line in done.err.splitlines()}


@pytest.mark.parametrize("options", OPTIONS)
@settings(max_examples=10, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    length=st.sampled_from([21, 90]),
    events=st.dictionaries(st.integers(0, 89), st.sampled_from(EVENTS), min_size=2, max_size=6),
    step=st.integers(15, 900),
    rows=st.sampled_from(["", "--rows 4-", "--lines 3-", "--lines 5-70"]),
)
def test_whole_and_followed_agree(run, options, length, events, step, rows):
    if not Path("b.json").exists():
        run(f"baseline old b.json --column bore --force {options}", old=log(NOISE[:200])[0])
    is_shifted = "5-70" in rows or (
        "--lines" in rows and {"comment", "summary"} & {*events.values()}
    )
    if "subgroup" in options or is_shifted:  # there --exclude does not count the log's values
        events = {at: event for at, event in events.items() if event != "bad"}
    new, bad = log((QUIET * 2)[:length], events)
    words = " ".join(["--json", rows, *(f"--exclude {number}" for number in bad)])
    whole = run(f"monitor b.json new {words}", new=new)
    for size in (len(new), step):
        done = run(f"monitor b.json - --follow {words}", pipe=Pipe(new.encode(), size))
        warnings, expected = done.result["warnings"], whole.result["warnings"]
        assert done.result | {"warnings": []} == whole.result | {"warnings": []}
        assert said(done) == set(warnings)
        if size == len(new):
            assert set(warnings) == set(expected) == said(whole)
        elif whole.result["alarm"] is None:
            assert kinds(warnings) == kinds(expected)
        else:  # the rows after the alarm may not have been read
            assert kinds(warnings) - {"not judged until"} <= kinds(expected)


def test_what_was_skipped_before_the_groups_first_row_is_told(run):
    run("baseline old b.json --column bore --by head --group B", old=log(NOISE[:200])[0])
    new = log(QUIET * 2, {5: "comment"})[0].replace(",B,", ",A,", 40).encode()
    assert "comment row on line 8" in run("monitor b.json - --follow", pipe=Pipe(new, 99)).err


def test_a_long_stream_keeps_few_warnings_but_every_kind(run):
    run("baseline old b.json", old=table(NOISE[:100]))
    data = table([10, *["NA"] * 70, "ND"]).encode()
    done = run("monitor b.json - --follow --json", pipe=Pipe(data, 7))
    assert len(done.result["warnings"]) == 22 and '"ND"' in done.result["warnings"][-1]
    assert "observation 71." in done.err


@pytest.mark.parametrize("name", CASES)
def test_files_from_plants(run, name):
    (old, *before), (new, *after) = CASES[name]["baseline"], CASES[name]["monitor"]
    for file in (old, new):
        shutil.copy(PLANT / file, file)
    run(" ".join(["baseline", old, "b.json", *before]))
    for words in [[new]] if new.endswith(".xlsx") else [[new], ["-", "--follow"]]:
        pipe = Pipe(Path(new).read_bytes(), 64)
        seen = run(" ".join(["monitor b.json --json", *words, *after]), pipe=pipe).result
        assert seen["signal"] == CASES[name].get("signal", seen["signal"])
        if "warns" in CASES[name]:
            assert any(CASES[name]["warns"] in text for text in seen["warnings"])


@pytest.mark.parametrize(("size", "is_odd"), [(133, True), (134, False), (300, False), (301, True)])
def test_denominators_unlike_the_baselines(run, size, is_odd):
    run("baseline old b.json --column bore --per n", old=log(NOISE[:100])[0])
    new = log(QUIET)[0].replace(",200,", f",{size},")
    seen = run("monitor b.json new --json", new=new)
    assert ("denominators are 200, but" in seen.err) == is_odd
    base = runscan.Baseline.load("b.json")
    del base.habits["denominators"]  # as an earlier release saved it
    base.save("b.json")
    before = run("monitor b.json new --json")
    assert not before.err.count("denominators") and before.result["alarm"] == seen.result["alarm"]


@pytest.mark.parametrize(("options", "rows"), [("", "11-"), ("--reverse", "1-45")])
def test_a_rolling_export_is_told_the_rows_that_are_new(run, options, rows):
    way = -1 if options else 1
    run(f"baseline old b.json {options}", old=table(NOISE[:100][::way], "", "{value}\n"))
    new = table([*NOISE[90:100], *QUIET][::way], "", "{value}\n")
    assert run("monitor b.json new", new=new).err.strip().endswith(f"--rows {rows}")
    seen = run(f"monitor b.json new --json --rows {rows}")
    assert seen.result["n"] == 45 and not seen.err


def test_coarse_values_do_not_overlap_by_chance():
    rng = np.random.default_rng(5)
    for values in (rng.poisson(0.3, 9000), rng.integers(-1, 2, 9000).cumsum() % 40 // 4):
        base = runscan.baseline(values[:60], force=True)
        seen = (runscan.monitor(base, values[at : at + 30]) for at in range(60, 9000, 10))
        assert not any("rolling" in text for one in seen for text in one.warnings)


@pytest.mark.parametrize("text", ["", "part,bore\n", "part,bore\nP1,NA\nP2,\n"])
def test_a_failed_export_does_not_look_healthy(run, text):
    class Broken(Pipe):
        def read1(self, size):
            if block := super().read1(size):
                return block
            raise KeyboardInterrupt

    run("baseline old b.json", old=table(NOISE[:100]))
    whole = run("monitor b.json new", new=text)
    assert "No alarm" not in whole.out and "check the export" in whole.err
    for pipe, status in ((Pipe, 0), (Broken, 130)):
        done = run("monitor b.json - --follow", status, pipe=pipe(text.encode(), 99))
        assert (done.out, done.err) == (whole.out, whole.err)
