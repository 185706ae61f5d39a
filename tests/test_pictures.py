"""Pictures and reports."""

import base64
import hashlib
import html
import io
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest

import runscan
from enumeration import CHARTS

AWKWARD = "<script>$5 & \\frac$</script>"


@pytest.fixture
def awkward(tmp_path):
    """Two machines, of which the first shifts. Every name is markup of some kind."""
    values = np.random.default_rng(0).normal(size=(40, 2)).round(2)
    values[25:, 0] += 4
    rows = [f"$^{i}<i>$,<b>{m}&,{values[i, m]}" for i in range(40) for m in (0, 1)]
    (tmp_path / "y.csv").write_text("\n".join([f"lot,machine,{AWKWARD}", *rows]))
    return "y.csv", "--by", "machine", "--label", "lot"


def lines_by_label(axes):
    return {line.get_label(): line for line in axes.lines}


def test_the_picture_shows_what_was_charted():
    y = [int(i in (1, 20, 34, 35, 37, 38, 39, 40)) for i in range(1, 41)]
    upper, lower = runscan.plot(y, runscan.scan_chart(y, window=6, threshold=0.5)).axes
    assert [1, 20, 34, 35, 37, 38, 39, 40] in [list(line.get_xdata()) for line in upper.lines]
    assert set(lines_by_label(upper)["threshold"].get_ydata()) == {0.5}
    drawn = lines_by_label(lower)
    assert set(drawn["limit: 5 or more"].get_ydata()) == {5}
    assert drawn["scan chart, window 6"].get_xydata().tolist() == [
        [end, sum(y[end - 6 : end])] for end in range(6, 41)
    ]
    (shade,) = lower.patches
    across = (shade.get_transform() - lower.transData).transform(shade.get_path().vertices)[:, 0]
    assert (across.min(), across.max()) == pytest.approx((33.5, 40.5))


@pytest.mark.parametrize(("chart", "setting"), CHARTS)
def test_every_chart_draws_its_statistic(chart, setting):
    y = np.random.default_rng(1).normal(size=30)
    result = getattr(runscan, f"{chart}_chart")(y, side="both", **setting)
    for axes, side in zip(runscan.plot(y, result).axes[1::2], result.charts, strict=True):
        assert axes.lines[0].get_ydata().max() == side.statistic


def test_gaps_and_exclusions_are_marked(root):
    (series,) = runscan.read_series(root / "tests/inputs/gaps.csv", exclude="7-8")
    drawn = lines_by_label(runscan.plot(series, runscan.screen(series)).axes[0])
    assert list(drawn["missing"].get_xdata()) == [4, 11, 17, 23, 30]
    assert list(drawn["left out"].get_xdata()) == [7, 8]


def test_a_short_part_of_a_long_file_fills_the_picture():
    text = "part,bore\n" + "".join(f"P{i},{i * 7 % 13}.5\n" for i in range(1, 2001))
    (series,) = runscan.read_series(io.StringIO(text), rows="1001-1040")
    axes = runscan.plot(series, runscan.screen(series)).axes[-1]
    assert 975 < axes.get_xlim()[0] < 1001 < 1040 < axes.get_xlim()[1] < 1065
    assert "P1020\n(1020)" in [label.get_text() for label in axes.get_xticklabels()]


def test_a_constant_series_is_drawn_and_another_series_refused():
    assert len(runscan.plot([3] * 9, runscan.screen([3] * 9)).axes) == 1
    with pytest.raises(runscan.ArgumentError, match="another series"):
        runscan.plot(range(30), runscan.screen(range(1, 31)))


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_the_suffix_picks_the_format(cli, tmp_path, awkward, suffix, start):
    cli("check", *awkward, "--plot", f"y.{suffix}")
    assert (tmp_path / f"y.{suffix}").read_bytes().startswith(start)


def test_the_users_text_stays_text_in_svg(cli, tmp_path, awkward):
    cli("check", *awkward, "--plot", "y.svg")
    picture = ElementTree.parse(tmp_path / "y.svg")
    texts = [element.text for element in picture.findall(".//{*}text")]
    assert AWKWARD in texts
    assert "$^0<i>$" in texts
    assert not picture.findall(".//{*}script")


def test_the_report_has_what_it_takes_to_repeat_it(cli, tmp_path, awkward):
    options = ("--chart", "runs", "--rule", "randomized", "--json")
    first = cli("check", *awkward, *options, "--report", "y.html").json
    page = (tmp_path / "y.html").read_text("utf-8")
    facts = dict(re.findall("<tr><th>([^<]*)</th><td>([^<]*)</td></tr>", page))
    assert facts["SHA-256"] == hashlib.sha256((tmp_path / "y.csv").read_bytes()).hexdigest()
    assert facts["program"].startswith(f"runscan {runscan.__version__}")
    assert "format version 1" in facts["table"]
    assert cli(*shlex.split(html.unescape(facts["command"]))[1:], "--json").json == first
    for picture in re.findall('base64,([^"]*)', page):
        assert AWKWARD in "".join(ElementTree.fromstring(base64.b64decode(picture)).itertext())


def test_the_report_in_a_browser(cli, tmp_path, awkward):
    names = ("chromium", "chromium-browser", "google-chrome")
    browser = next(filter(None, map(shutil.which, names)), None) or pytest.skip("needs Chromium")
    cli("check", *awkward, "--report", "y.html")
    (tmp_path / "outer.html").write_text(
        """<iframe src="y.html"></iframe><script>onload = () => {
        const page = frames[0].document, all = query => [...page.querySelectorAll(query)];
        document.body.textContent = JSON.stringify({
            headings: all("h2").map(h => h.textContent),
            pictures: all("img").map(i => i.naturalWidth),
            injected: all("script, b, i").length,
            addresses: all("[src], [href]").map(e => (e.src || e.href).slice(0, 5)),
            requests: frames[0].performance.getEntriesByType("resource").length});
        }</script>"""
    )
    flags = [
        "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
        "--disable-background-networking", "--disable-component-update",
        "--allow-file-access-from-files", f"--user-data-dir={tmp_path / 'profile'}",
    ]  # fmt: skip
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")
    command = [browser, *flags, "--dump-dom", (tmp_path / "outer.html").as_uri()]
    dom = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120).stdout
    seen = json.loads(html.unescape(re.search("<body>(.*)</body>", dom, re.DOTALL)[1]))
    assert seen["headings"][0] == "Overview"
    assert seen["headings"][1].startswith(f"Signal: {AWKWARD} [<b>0&] was not stable")
    assert [width > 500 for width in seen["pictures"]] == [True, True]
    assert (seen["injected"], seen["requests"], set(seen["addresses"])) == (0, 0, {"data:"})


def test_a_missing_extra_names_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(runscan.MissingExtraError, match=r'pip install "\.\[plot\]"'):
        runscan.plot(range(30), runscan.screen(range(30)))
