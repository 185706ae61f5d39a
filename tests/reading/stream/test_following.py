"""The commands baseline and monitor: how new data is read, whole and as it grows."""

import hashlib
import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from reading.stream.arrivals import HIGH, NOISE, QUIET, Pipe, table
from runscan import InputError
from runscan._reading import read
from runscan._reading.stream import following, growing


@pytest.fixture
def based(run):
    run("baseline old b.json", old=table(NOISE[:100]))
    return run


def thrice(values):
    return np.repeat(values, 3).tolist()


def in_german(values):
    return table(values, "Prüfung 7\r\n\r\nTeil;Maß\r\n", "P{at};{comma}\r\n").encode("cp1252")


def by_turns(values):
    return "head,bore\n" + "".join(f"A,{value}\nB,{NOISE[at]}\n" for at, value in enumerate(values))


PLAIN, NEW = table(NOISE[:100]), [*QUIET, *HIGH, 10]
GAPPY = ["NA", *QUIET[1:20], "", *QUIET[21:], *HIGH]
COUNTED = {"header": "no,bore\n", "row": "{at},{value}\n"}
SETTINGS = {"header": "Gain,5\nOffset,2\nRange,10\n\npart,bore\n"}
LOTS = {"header": "lot,bore\n", "row": "{lot},{value}\n"}
RATES = {"header": "faults,units\n", "row": "{value},4\n"}
REMARKS = {"header": "remark,bore\n", "row": '"one\nand, two",{value}\n'}
CENSORED = [value if value >= 9 else "<9" for value in NOISE[:100]]
# The baseline's file and options, the new file, and the observation that raises the alarm.
CASES = {
    "labels": (PLAIN, "", table(NEW), 48),
    "gaps": (PLAIN, "", table(GAPPY), 48),
    "bare values": (PLAIN, "", table(NEW, "", "{value}\n").strip(), 48),
    "bare gaps": (PLAIN, "", table(GAPPY, "", "{value}\n"), 48),
    "returns alone": (PLAIN, "", table(NEW).replace("\n", "\r"), 48),
    "marked utf-8": (PLAIN, "", table(NEW).encode("utf-8-sig"), 48),
    "utf-16": (PLAIN, "", table(NEW).encode("utf-16"), 48),
    "unmarked utf-16": (PLAIN, "", table(NEW).encode("utf-16-be"), 48),
    "bare utf-16": (PLAIN, "", table(NEW, "", "{value}\r\n").encode("utf-16"), 48),
    "counter": (table(NOISE[:100], **COUNTED), "", table(NEW, **COUNTED), 48),
    "moved column": (PLAIN, "", table(NEW, "x,bore\n", "{value}7,{value}\n"), 48),
    "german": (in_german(NOISE[:100]), "", in_german(NEW), 48),
    "settings": (table(NOISE[:100], **SETTINGS), "", table(NEW, **SETTINGS), 48),
    "remarks": (table(NOISE[:100], **REMARKS), "", table(NEW, **REMARKS), 48),
    "subgroups": (table(thrice(NOISE[:100])), "--subgroup 3", table(thrice(NEW)), 48),
    "lots": (table(thrice(NOISE[:100]), **LOTS), "--subgroup lot", table(thrice(NEW), **LOTS), 48),
    "rates": (table(NOISE[:100], **RATES), "--column faults --per units", table(NEW, **RATES), 48),
    "non-detects": (table(CENSORED), "", table(["<9" if v < 9 else v for v in NEW]), 48),
    "group": (by_turns(NOISE[:100]), "--by head --group A", by_turns(NEW), 95),
    "group's subgroups": (
        by_turns(thrice(NOISE[:100])), "--by head --group A --subgroup 3",
        by_turns(thrice(NEW)), 95,
    ),
}  # fmt: skip


@pytest.mark.parametrize("case", CASES)
def test_new_data_is_read_as_the_baseline_was_however_it_arrives(run, case, monkeypatch):
    old, options, new, alarm = CASES[case]
    monkeypatch.setattr(growing, "_CONTEXT", 4)
    monkeypatch.setattr(growing, "EARLY_ROWS", 7)
    run(f"baseline old b.json --spec :13 {options}", old=old)
    whole = run("monitor b.json new --json --exit-code", 1, new=new).result
    assert (whole["alarm"], whole["kind"]) == (alarm, "higher")
    data = Path("new").read_bytes()
    for step in (len(data) // 40 | 1, len(data)):
        seen = run("monitor b.json - --follow --json", pipe=Pipe(data, step)).result
        for key in whole.keys() - {"warnings", "spec"}:
            assert seen[key] == whole[key], key
        assert seen["spec"]["outside"] == whole["spec"]["outside"]


def test_a_long_file_is_sniffed_no_more_and_keeps_its_line_numbers(based, monkeypatch):
    sizes, sniff = [], read.Sniffer
    monkeypatch.setattr(
        read, "Sniffer", lambda *a: sizes.append(a[0].data.count(b"\n")) or sniff(*a)
    )
    data = table([*QUIET * 5, "1O.5"]).replace("P90,", "# new tool\n\nP90,").encode()
    done = based("monitor b.json - --follow", 2, pipe=Pipe(data, 5))
    assert max(sizes) == 51
    assert "comment row on line 91" in done.err and 'line 229, column "bore": "1O.5"' in done.err


@pytest.mark.parametrize(
    ("row", "early", "late", "value"),
    [
        ("P{at};{value}\n", "10", "15,5", 15.5),
        ("P{at};{value}\n", "NA", "15,5", 15.5),
        ("P{at};{value}\n", ";10", "-;15", -15),
        ("P{at};{value}\n", ";10", "<;2", 2),
    ],
    ids=["decimal mark", "first value", "sign", "flag"],
)
def test_what_the_first_rows_leave_open_is_answered_later(run, row, early, late, value):
    header = {"<": "part;flag;bore\n", "-": "part;sign;bore\n"}.get(late[0], "part;bore\n")
    old = [f"{';' * early.count(';')}{round(v)}" for v in NOISE[:100]]
    run("baseline old b.json", old=table(old, header, row))
    data = table([early] * 60 + [late] * 9, header, row).encode()
    seen = run("monitor b.json - --follow --json", pipe=Pipe(data, 9)).result
    assert seen["alarm"] > 60 and seen["median_since"] == pytest.approx(value)


def test_a_file_of_no_rows_one_row_or_two(based):
    for text, n in (("", 0), ("part,bore\n", 0), ("part,bore\nP1,NA\n", 0), ("10.5", 1)):
        assert based("monitor b.json new --json", new=text).result["n"] == n
    for n in (1, 2):
        assert based("monitor b.json new --json", new=table(QUIET[:n])).result["n"] == n


def test_text_of_another_kind_is_not_taken_for_no_rows_yet(based):
    text = b"Dear all,\nthe gauge is away.\n"
    assert "no rows of numbers" in based("monitor b.json new", 2, new=text).err
    assert "no rows of numbers" in based("monitor b.json - --follow", 2, pipe=Pipe(text, 9)).err


def test_an_unfinished_subgroup_waits_and_a_late_row_changes_nothing(run):
    run("baseline old b.json --subgroup lot", old=table(thrice(NOISE[:100]), **LOTS))
    rows = thrice([10, 10, *HIGH])
    done = run("monitor b.json new --json", new=table(rows[:-1], **LOTS))
    assert done.result["n"] == 4 and "Subgroup 5 is not judged until it has 3 rows" in done.err
    alarm = run("monitor b.json new --json", new=table(rows, **LOTS)).result
    late = run("monitor b.json new --json", new=table(rows, **LOTS) + "A,-900\n").result
    data = (table(rows[:3], **LOTS) + "A,-900\nB,10\nB,10\nB,10\n").encode()
    assert "Skipped 1 row" in run("monitor b.json - --follow", pipe=Pipe(data, 9)).err
    assert alarm["alarm"] == 5 and late | {"warnings": []} == alarm | {"warnings": []}


def test_a_short_subgroup_is_warned_of_whole_and_followed(run):
    run("baseline old b.json --subgroup 3", old=table(thrice(NOISE[:100]), "", "{value}\n"))
    data = table([3, 10, 17, 10, "NA", 10, 9, 10, 11], "", "{value}\n").encode()
    for options in ("", "--follow"):
        done = run(f"monitor b.json - --json {options}", pipe=Pipe(data, 5))
        assert done.result["n"] == 3 and "but not in subgroup 2." in done.err


def test_where_subgroups_varied_the_last_waits_for_the_next(run):
    old = "lot,bore\n" + "".join(f"L{at},{NOISE[at]}\n" * (2 + at % 3) for at in range(90))
    run("baseline old b.json --subgroup lot", old=old)
    done = run("monitor b.json new --json", new=table(thrice([10, 10]), **LOTS))
    assert done.result["n"] == 1 and "until the next one begins" in done.err


def test_values_under_the_baselines_detection_limit_tie_with_its_non_detects(run):
    run("baseline old b.json", old=table(CENSORED))
    same = [run("monitor b.json new", new=table([low] * 30)).out for low in ("<9", "<5", 8.5)]
    assert same[0] == same[1] == same[2] and "median <9 against" in same[0]
    assert "detection limit of observation 1" in run("monitor b.json new", new=table(["<11"])).err


def test_options_outrank_the_baselines(based):
    new = table(NEW, "id;diameter\n", "{at};{comma}\n")
    refusal = based("monitor b.json new", 2, new=new).err
    assert 'no column "bore"' in refusal and "--afresh" in refusal
    for options in ("--afresh", "--column diameter --delimiter ; --decimal ,"):
        assert based(f"monitor b.json new --json {options}").result["alarm"] == 48
    seen = based("monitor b.json new --json --afresh --rows 41-900 --exclude 46").result
    assert (seen["n"], seen["excluded"], seen["alarm"]) == (8, 41, None)
    assert "means of 3" in based("monitor b.json new --afresh --subgroup 3").err


@pytest.mark.parametrize(
    ("old", "new", "advice"),
    [
        (PLAIN, table(NEW, "part;bore\n", "P{at};{comma}\n"), '--delimiter ";" --decimal ,'),
        (PLAIN, table(NEW).replace(",", "\t"), "--delimiter tab"),
        (in_german(NOISE[:100]), in_german(NEW).decode("cp1252"), "--encoding utf-8"),
    ],
    ids=["semicolons", "tabs", "utf-8"],
)
def test_another_dialect_is_refused_with_the_options_that_read_it(run, old, new, advice):
    run("baseline old b.json", old=old)
    refusal = run("monitor b.json new", 2, new=new).err.strip()
    # The shells of Windows need a comma quoted.
    assert refusal.endswith(advice.replace(",", '","') if os.name == "nt" else advice)
    assert run(f"monitor b.json new --json {advice}".replace('"', "")).result["alarm"] == 48


def test_the_other_decimal_mark_is_not_taken_for_thousands(run):
    run("baseline old b.json", old=in_german(NOISE[:100]))
    new = table([f"{value:.3f}" for value in NEW], "Teil;Maß\n", "P{at};{value}\n").encode("cp1252")
    assert "means 10.000, give --decimal ." in run("monitor b.json new", 2, new=new).err
    assert "means 10.000" in run("monitor b.json - --follow", 2, pipe=Pipe(new, 999)).err
    assert run("monitor b.json new --json --decimal .").result["alarm"] == 48
    assert run("monitor b.json new --json --decimal ,").result["median_since"] == 10_000
    run("baseline old b.json", old=in_german((NOISE[:100] * 1000).round(1)))
    assert run("monitor b.json new --json").result["alarm"] == 48


def test_a_subgroup_that_waits_is_not_called_unequal(run):
    run("baseline old b.json --subgroup 3", old=table(NOISE[:300]))
    seen = run("monitor b.json new", new=table(QUIET[:31]))
    assert seen.err == "warning: Subgroup 11 is not judged until it has 3 rows.\n"


def test_a_guessed_decimal_mark_is_told_once_when_followed(based):
    new = table([f"{value:.3f}" for value in NEW], "", "{comma}\n").encode()
    seen = based("monitor b.json - --follow --afresh", pipe=Pipe(new, 40))
    assert seen.err.count("read as a decimal mark") == 1


def test_the_baselines_own_file_is_known_although_an_earlier_phase_alarms(run):
    run("baseline old b.json --rows 31-130", old=table([*NOISE[200:230] + 5, *NOISE[:100], *NEW]))
    seen = run("monitor b.json old --json")
    assert seen.result["alarm"] < 31 and "--rows 131-" in seen.err
    seen = run("monitor b.json old --json --rows 131-")
    assert seen.result["alarm"] == 178 and "own values" not in seen.err


def test_a_bad_first_row_does_not_wait_for_a_good_one(based):
    class OpenPipe(Pipe):
        def read1(self, size):
            return super().read1(size) or pytest.fail("it waits")

    pipe = OpenPipe(b"part,bore\n# begun\nP1,1O.2\n", 10)
    assert "1O.2" in based("monitor b.json - --follow", 2, pipe=pipe).err


def test_another_unit_is_refused(run):
    run("baseline old b.json", old=table(NOISE[:100], row="P{at},{value} mm\n"))
    assert '"in"' in run("monitor b.json new", 2, new=table(QUIET, row="P{at},{value} in\n")).err


def test_the_baseline_command_refuses_and_records(run):
    step = table(NOISE[:100] + 4 * (np.arange(100) >= 60))
    assert "--rows 61-69,71-100" in run("baseline old b.json --exclude 70", 2, old=step).err
    assert not Path("b.json").exists()
    run("baseline old b.json --rows 61-69,71-100 --chart ranks")
    assert "forced" in run("baseline old b.json --force").err
    saved = json.loads(Path("b.json").read_text())
    assert saved["forced"] and saved["sha256"] == hashlib.sha256(step.encode()).hexdigest()
    assert "of 2 series" in run("baseline old b.json --by head", old=by_turns(QUIET)).out
    assert "is the input" in run("baseline b.json b.json", 2).err


def test_the_picture_and_the_report(based):
    pytest.importorskip("matplotlib")
    new = table(NEW, row="<b>{at},{value}\n")
    text = based("monitor b.json new --spec 8:14 --plot p.svg --report r.html", new=new).out
    assert "Not judged: 1 more" in text and "from its start on: 2 of 4" in text
    picture, page = Path("p.svg").read_text("utf-8"), Path("r.html").read_text("utf-8")
    assert "Alarm at &lt;b&gt;48" in picture and "specification: 2 of 49" in picture
    assert "Alarm at &lt;b&gt;48" in page and "<b>" not in page
    for name in ("new", "b.json"):
        assert hashlib.sha256(Path(name).read_bytes()).hexdigest() in page


@pytest.mark.parametrize("step", [50, 10_000])
def test_a_bad_row_is_named_by_its_line_unless_the_alarm_came_first(based, step):
    data = table([*QUIET, "1O.5", *HIGH]).encode()
    done = based("monitor b.json - --follow", 2, pipe=Pipe(data, step))
    assert "line 47" in done.err and '"1O.5"' in done.err and not done.out
    data = table([*QUIET, *HIGH, "1O.5"]).encode()
    assert based("monitor b.json - --follow --json", pipe=Pipe(data, step)).result["alarm"] == 48


@pytest.mark.parametrize(
    "text", [b"10\nERR 7\n", b"part,bore\nP1,abc\n", b"10\nabc\n9\n11\n10\n9.5\n11\n"]
)
def test_an_early_bad_row_is_never_taken_for_a_heading(run, text):
    run("baseline old b.json", old=table(NOISE[:100], **SETTINGS))
    assert "line 2" in run("monitor b.json - --follow", 2, pipe=Pipe(text, 99)).err


def test_what_cannot_be_followed_is_refused(based):
    assert "no file" in based("monitor b.json none --follow", 2).err
    assert "--reverse" in based("monitor b.json new --follow --reverse", 2, new=table(NEW)).err
    assert "workbook" in based("monitor b.json new --follow", 2, new=b"PK\x03\x04" * 9).err


def swap(path):
    path.with_name("other").write_bytes(path.read_bytes() + b"9\n")
    path.with_name("other").replace(path)


@pytest.mark.parametrize(
    ("spoil", "how"),
    [
        (lambda path: path.write_bytes(b"1\n"), "truncated"),
        (lambda path: path.write_bytes(b"7\n8\n9\n"), "rewritten"),
        (swap, "replaced"),
        (Path.unlink, "removed"),
    ],
)
def test_a_file_that_does_not_just_grow_is_reported(tmp_path, spoil, how):
    (tmp_path / "log").write_bytes(b"1\n2\n")
    blocks = following.Followed(str(tmp_path / "log")).blocks(pytest.fail)
    assert next(blocks) == b"1\n2\n"
    spoil(tmp_path / "log")
    with pytest.raises(InputError, match=f"log was {how}"):
        next(blocks)


def test_an_edit_in_the_middle_is_found_before_an_alarm_is_told(based, monkeypatch):
    def write(seconds):
        Path("new").write_text(table([*QUIET[:20], 10.1, *QUIET[21:], *HIGH]), newline="")

    monkeypatch.setattr(following, "_ENDS", 16)
    monkeypatch.setattr(following, "time", SimpleNamespace(sleep=write))
    done = based("monitor b.json new --follow", 2, new=table(QUIET))
    assert "rewritten" in done.err and not done.out


WRITER = """
import sys
with open("new", "ab", buffering=0) as file:
    for line in sys.stdin:
        file.write(line.rstrip().replace("|", "\\n").encode())
"""


def start(*words):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([sys.executable, *words], encoding="utf-8", bufsize=1, **pipes)


def test_following_a_real_writer(based):
    Path("new").touch()
    command = ["-m", "runscan", "monitor", "b.json", "new", "--follow", "--json", "--exit-code"]
    with start("-c", WRITER) as writer, start(*command) as watcher:
        try:
            # The warning shows that the monitor has read as far as the half-written row.
            print("part,bore|P1,10|P2,10|P3,14|P4,14.5|P5,NA|P6,1", file=writer.stdin)
            assert "observation 5" in watcher.stderr.readline()
            print("5.0|", file=writer.stdin)
            assert watcher.wait(60) == 1
        finally:
            watcher.kill()
        (seen,) = json.load(watcher.stdout)["results"]
    assert (seen["alarm_label"], seen["kind"], seen["median_since"]) == ("P6", "higher", 14.5)


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_an_open_pipe_is_read_at_once_and_an_interruption_tells_the_state(based):
    with start("-m", "runscan", "monitor", "b.json", "-", "--follow") as watcher:
        try:
            print("10\n9.5\nNA", file=watcher.stdin)
            assert "observation 3" in watcher.stderr.readline()
            watcher.send_signal(signal.SIGINT)
            assert watcher.wait(60) == 130
        finally:
            watcher.kill()
        assert "Watched 2 values (1 missing)" in watcher.stdout.read()


@pytest.mark.parametrize(("columns", "rows"), [(100, 20), (400, 10)])
def test_a_wide_file_is_sniffed_for_fewer_rows(run, monkeypatch, columns, rows):
    header = ",".join(["bore", *(f"c{at}" for at in range(1, columns))])
    lines = [",".join([str(value)] * columns) for value in QUIET * 2]
    text = "\n".join([header, *lines, ""])
    run("baseline old b.json --column bore", old=text)
    sizes, sniff = [], read.Sniffer
    monkeypatch.setattr(
        read, "Sniffer", lambda *a: sizes.append(a[0].data.count(b"\n")) or sniff(*a)
    )
    seen = run("monitor b.json - --follow --json", pipe=Pipe(text.encode(), columns)).result
    assert (max(sizes), seen["n"]) == (1 + rows, len(lines))
