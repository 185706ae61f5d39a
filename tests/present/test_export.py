"""Static limit tables, and the C that reads them."""

import csv
import json
import re
import shutil
import subprocess
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

import runscan
from enumeration import p_values

CHARTS = ("runs", "scan", "longest", "step", "alternation")
STRICT = "-std=c99 -O2 -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wfloat-equal -Werror"

LOOK_UP = r"""
#include <stdio.h>
#include "runscan_limits.h"
#include "runscan_limits.h"
int main(void)
{
    const runscan_chart charts[] = {
        RUNSCAN_RUNS, RUNSCAN_SCAN, RUNSCAN_LONGEST, RUNSCAN_STEP, RUNSCAN_ALTERNATION};
    long chart, n, n1, window;
    double alpha;
    while (scanf("%ld %ld %ld %ld %lf", &chart, &n, &n1, &window, &alpha) == 5) {
        runscan_limit at;
        runscan_status status = runscan_lookup(charts[chart], n, n1, window, alpha, &at);
        if (status == RUNSCAN_NOT_COVERED)
            puts("null");
        else
            printf("[%d, %d, %.17g, %d, %.17g]\n", status == RUNSCAN_CANNOT_SIGNAL, at.limit,
                   at.attained_alpha, at.boundary, at.gamma);
    }
    return 0;
}
"""


@pytest.fixture
def compiled(tmp_path):
    compiler = shutil.which("cc") or shutil.which("gcc") or pytest.skip("needs a C compiler")

    def compile_(source):
        command = [compiler, *STRICT.split(), "-I.", source, "-o", "program"]
        subprocess.run(command, cwd=tmp_path, check=True)
        return lambda text, *words: subprocess.run(
            [tmp_path / "program", *map(str, words)], input=text, capture_output=True, text=True
        )

    return compile_


def test_csv_and_json_hold_the_enumerated_limits(cli, tmp_path):
    for name in ("limits.csv", "limits.json"):
        cli("export", name, "--n", "9,12", "--window", "3-4", "--alpha", "0.05,0.2")
    header, *rows = csv.reader((tmp_path / "limits.csv").read_text().splitlines())
    records = json.loads((tmp_path / "limits.json").read_text())["limits"]
    assert ",".join(header) == "chart,n,n1,window,alpha,limit,attained_alpha,boundary,gamma"
    assert rows == [["" if r[key] is None else str(r[key]) for key in header] for r in records]
    assert len(rows) == 3 * (8 + 11) * 2
    for r in records:
        exact = {p: v for v, p in p_values(r["chart"], r["n"], r["n1"], r["window"]).items()}
        attained = max((p for p in exact if p <= Fraction(str(r["alpha"]))), default=0)
        assert (r["limit"], r["attained_alpha"]) == (exact.get(attained), float(attained))
        assert r["boundary"] == exact[min(p for p in exact if p > attained)]


def test_the_sheet_has_instructions_and_the_papers_limits(cli, tmp_path):
    cli("export", "sheet.html", "--n", 40, "--window", 6, "--p0", 0.2)
    text = " ".join(re.sub("<[^>]*>", " ", (tmp_path / "sheet.html").read_text("utf-8")).split())
    assert "How to use this sheet" in text
    assert "8 4 or fewer 0.0202 5" in text
    assert "8 5 or more 0.0123 4 0.227" in text


def test_every_entry_of_the_header_equals_python(cli, tmp_path, compiled):
    lengths, windows, levels = (5, 12, 40), (3, 10), (0.005, 0.05)
    grid = ("--n", "5,12,40", "--window", "3,10", "--alpha", "0.05,0.005")
    cli("export", "runscan_limits.h", *grid, "--chart", ",".join(CHARTS))
    (tmp_path / "look_up.c").write_text(LOOK_UP)
    asked = list(
        product(range(5), (*lengths, 13, 65_541), range(-1, 42), (0, 4, *windows), (*levels, 0.01))
    )
    output = compiled("look_up.c")("\n".join(" ".join(map(str, key)) for key in asked)).stdout

    def expected(chart, n, n1, window, alpha):
        fits = window in windows and window <= n if CHARTS[chart] == "scan" else not window
        if not (fits and n in lengths and 0 < n1 < n and alpha in levels):
            return None
        at = runscan.distribution(CHARTS[chart], n=n, n1=n1, window=window or None).limit(alpha)
        limit = -1 if at.limit is None else at.limit
        return [at.limit is None, limit, at.attained_alpha, at.boundary, at.gamma]

    answers = list(map(json.loads, output.splitlines()))
    assert answers == [expected(*key) for key in asked]
    assert {answer and answer[0] for answer in answers} == {None, 0, 1}


def test_the_c_example_decides_as_python_does(cli, root, compiled):
    cli("export", "runscan_limits.h", "--n", "20-45", "--window", 6)
    decide, rng, statuses = compiled(root / "examples/decide.c"), np.random.default_rng(0), set()
    for _ in range(200):
        n, percent = int(rng.integers(20, 46)), int(rng.integers(5, 80))
        y = (rng.normal(size=n) + rng.uniform(0, 3) * (np.arange(n) > 14)).round(rng.integers(3))
        done = decide(" ".join(map(str, y)), percent, 6)
        p0 = percent / 100
        results = runscan.runs_chart(y, p0=p0), runscan.scan_chart(y, window=6, p0=p0)
        for line, r in zip(done.stdout.splitlines(), results, strict=True):
            verdict = f"limit {r.limit}, " * (not r.reason) + r.status.replace("_", " ")
            assert line[5:] == f"n1 {r.n1}, statistic {r.statistic}, {verdict}"
        assert (done.returncode == 1) == any(r.signal for r in results)
        statuses.add(done.returncode)
    assert statuses == {0, 1, 2}
    assert "not covered" in decide(" ".join(map(str, range(50))), 20, 6).stdout
    assert "stopped after 30" in decide("1 2 " * 15 + "x 3", 20, 6).stderr


def test_an_unknown_format_or_a_vast_grid_is_refused(cli, tmp_path):
    assert "must end in .csv" in cli("export", "limits.txt", "--n", 10, status=2).stderr
    assert "Narrow it" in cli("export", "limits.html", "--n", "2-100", status=2).stderr
    assert not list(tmp_path.iterdir())
