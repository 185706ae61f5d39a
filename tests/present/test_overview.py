"""Many series together: Holm's correction, the overview, its report, and `--open`."""

import itertools
import re
import shlex
import sys
import time
from xml.etree import ElementTree

import numpy as np
import pytest

from runscan._analyses.methods import method_of
from runscan._base.sample import sample_of
from runscan._deciding.design import design
from runscan._deciding.holm import holm
from runscan._present.pages.sparkline import sparkline


@pytest.fixture
def line(tmp_path):
    """Eight machines: M5 shifts, M2 makes one bad part, M7 is constant, and M3 scatters most."""
    values = np.random.default_rng(3).normal(size=(60, 8))
    values[30:, 5] += 3
    values[10, 2], values[:, 7] = 20, 1
    values[:, 3] *= 2
    rows = [f"<b>M{m},{values[i, m]:.4f}" for i in range(60) for m in range(8)]
    (tmp_path / "line.csv").write_text("\n".join(["machine,bore", *rows]))
    return "check", "line.csv", "--by", "machine", "--spec=-9:9"


def test_holm_by_hand():
    # In rising order: 4 x 0.005, 3 x 0.01, 2 x 0.03, and 0.04 raised to the one before.
    assert holm([0.01, 0.04, None, 0.03, 0.005]) == pytest.approx([0.03, 0.06, None, 0.06, 0.02])
    assert holm([0.6, 0.6]) == [1, 1]


def test_the_text_has_the_worst_first_and_the_json_the_files_order(cli, line):
    results = cli(*line, "--json").json["results"]
    assert [result["group"] for result in results] == [f"<b>M{m}" for m in range(8)]
    assert results[5]["p_adjusted"] == pytest.approx(7 * results[5]["p_value"])
    assert results[7]["p_adjusted"] is None
    text = cli(*line).stdout
    assert re.findall(r"^bore \[<b>(M\d)", text, re.M)[:4] == ["M5", "M2", "M7", "M3"]
    assert re.findall(r"(M\d)\] +60 +SIGNAL\*", text) == ["M5"]
    assert "Outside the specification: 1 value, of bore [<b>M2]." in text
    assert (text.count("Charted"), cli(*line, "--details").stdout.count("Charted")) == (2, 8)


def test_the_report_of_many_links_its_sections_and_needs_no_extra(cli, line, tmp_path):
    (tmp_path / "matplotlib.py").write_text("raise SystemExit('matplotlib was imported')")
    cli(*line, "--report", "line.html")
    page = (tmp_path / "line.html").read_text("utf-8")
    links = re.findall(r'<a href="#(\w+)">(.*?)</a>', page)
    assert len(links) == 8
    for target, name in links:
        assert name in re.search(f'id="{target}".*?</h2>', page, re.S)[0]
    assert "<b>" not in page
    assert page.count('<svg class="chart"') == page.count('<svg class="spark"') == 8


@pytest.mark.parametrize(("chart", "floor"), [("correlated", "0.000755"), ("ranks", "0.001")])
def test_a_level_that_the_chart_cannot_reach_is_named(cli, chart, floor):
    values = np.random.default_rng(0).integers(20, size=(70, 50))
    rows = ["machine,bore", *(f"M{m},{v}" for m, own in enumerate(values) for v in own)]
    words = ("check", "-", "--by", "machine", "--chart", chart)
    assert f"cannot fall below {floor} here" in cli(*words, input="\n".join(rows)).stderr
    assert "Holm" not in cli(*words, input="\n".join(rows[:501])).stderr


@pytest.mark.parametrize("chart", ["screen", "runs", "ranks"])
def test_the_least_p_value_is_that_of_the_most_striking_order(chart):
    plan, method = design(chart, alpha=0.5), method_of(chart)
    orders = set(itertools.permutations([1.0, 1, 2, 2, 3, 3]))
    samples = [sample_of(order, any_length=True) for order in orders]
    least = min(method.assess(sample, plan, None).p_value for sample in samples)
    assert method.least_p_value(samples[0], plan) == pytest.approx(least)


def test_a_sparkline_draws_each_value_at_its_place():
    svg = sparkline([0, 10, np.nan, 5], limits=(None, 8), marked=[slice(1, 2)], width=40, height=26)
    shapes = {shape.get("class"): shape for shape in ElementTree.fromstring(svg)}
    assert shapes["values"].get("d") == "M5.0 23.0h0L15.0 3.0M35.0 13.0h0"
    assert (shapes["limit"].get("d"), shapes["outside"].get("d")) == ("M0 7.0H40", "M15.0 3.0h0")
    assert (shapes[None].get("x"), shapes[None].get("width")) == ("10.0", "10.0")


def test_a_crowded_sparkline_stays_small_and_keeps_a_lone_peak():
    values = np.zeros(20_000)
    values[12_345] = 1
    svg = sparkline(values)
    assert len(svg) < 5000
    assert "L98.8 3.0" in svg


BROWSER = """
import pathlib, sys
print("noise", flush=True)
pathlib.Path("writing").write_text(sys.argv[1])
pathlib.Path("writing").rename("shown")
"""


def test_open_hands_the_report_to_the_browser(cli, line, tmp_path):
    assert "Add --report" in cli(*line, "--open", status=2).stderr
    (tmp_path / "browser.py").write_text(BROWSER)
    browser, shown = f"{shlex.quote(sys.executable)} browser.py %s", tmp_path / "shown"
    assert cli(*line, "--json", "--report", "a b.html", "--open", env={"BROWSER": browser}).json
    for _ in range(6000):  # the command does not wait for a slow browser
        if shown.exists():
            break
        time.sleep(0.01)
    page = (tmp_path / "a b.html").resolve()
    assert shown.read_text() == (str(page) if sys.platform == "win32" else page.as_uri())
