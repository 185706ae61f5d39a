"""Pictures and reports."""

import base64
import hashlib
import html
import io
import json
import re
import shlex
import sys
from xml.etree import ElementTree

import numpy as np
import pytest

import runscan
from chromium import dom_of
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


def across(axes, patch):
    """The observation numbers between which a shaded band lies."""
    x = (patch.get_transform() - axes.transData).transform(patch.get_path().vertices)[:, 0]
    return pytest.approx((x.min(), x.max()))


def test_a_single_chart_shows_its_ones_statistic_limit_and_finding():
    y = [int(i in (1, 20, 34, 35, 37, 38, 39, 40)) for i in range(1, 41)]
    upper, lower = runscan.plot(y, runscan.scan_chart(y, window=6, threshold=0.5)).axes
    drawn = lines_by_label(lower)
    assert list(drawn["ones: 8 values ≥ 0.5"].get_xdata()) == [1, 20, 34, 35, 37, 38, 39, 40]
    assert set(drawn["limit: 5 or more"].get_ydata()) == {5}
    assert drawn["scan chart, window 6: 5, p = 0.0123"].get_xydata().tolist() == [
        [end, sum(y[end - 6 : end])] for end in range(6, 41)
    ]
    (shade,) = [patch for patch in upper.patches if patch.get_label() == "higher"]
    assert across(upper, shade) == (33.5, 40.5)


@pytest.mark.parametrize(("chart", "setting"), CHARTS)
def test_every_panel_reaches_its_red_line_just_when_it_signals(chart, setting):
    noise, seen = np.random.default_rng(1).normal(size=40), set()
    for y in (noise, np.sort(noise), np.arange(40) % 2, np.arange(40) % 3, np.arange(40) % 8):
        result = getattr(runscan, f"{chart}_chart")(y, p0=0.3, alpha=0.2, **setting)
        trace, _, *others = runscan.plot(y, result).axes[1].lines
        if result.limit is not None:
            assert (trace.get_ydata().max() >= others[0].get_ydata()[0]) == result.signal
            seen.add(result.signal)
    assert seen == {True, False}


def test_phases_are_drawn_at_their_levels_with_each_change_and_outlier():
    y = np.tile([0.0, 1, 2, 1], 30) + np.repeat([10, 30, 0], 40)
    y += np.random.default_rng(0).normal(0, 0.3, 120)
    y[15] = 65535
    result = runscan.screen(y, spec=(None, 25))
    (axes,) = runscan.plot(y, result).axes
    levels = [line for line in axes.lines if line.get_linewidth() > 2]
    assert [line.get_xydata().tolist() for line in levels] == [
        [[start + 0.5, median], [start + 40.5, median]]
        for start, median in zip((0, 40, 80), np.median(y.reshape(3, 40), axis=1), strict=True)
    ]
    assert len({line.get_color() for line in levels}) == 3
    drawn = lines_by_label(axes)
    assert list(drawn["outlier above the scale"].get_xdata()) == [16]
    assert "specification: 41 of 120 outside" in drawn
    assert [25, 25] in [list(line.get_ydata()) for line in axes.lines]
    assert axes.get_ylim()[1] < 100
    assert [across(axes, patch) for patch in axes.patches[:2]] == [(40.5, 40.5), (80.5, 80.5)]
    assert len(runscan.plot(y, result, details=True).axes) > 1


def test_a_drift_is_drawn_as_its_line():
    (axes,) = runscan.plot(range(100), runscan.screen(range(100))).axes
    (line,) = [line for line in axes.lines if line.get_linewidth() > 2]
    assert line.get_xydata().ravel() == pytest.approx([1, 0, 100, 99])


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
    for other in (range(1, 31), range(29, -1, -1), [np.nan, *range(30)]):
        with pytest.raises(runscan.ArgumentError, match="another series"):
            runscan.plot(range(30), runscan.screen(other))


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
    cli("check", *awkward, "--report", "y.html")
    (tmp_path / "outer.html").write_text(
        """<iframe src="y.html"></iframe><script>onload = () => {
        const page = frames[0].document, all = query => [...page.querySelectorAll(query)];
        document.body.textContent = JSON.stringify({
            headings: all("h2").map(h => h.textContent),
            pictures: all("img").map(i => i.naturalWidth),
            injected: all("script, b, i").length,
            addresses: all("[src], [href]:not([href^='#'])")
                .map(e => (e.src || e.href).slice(0, 5)),
            requests: frames[0].performance.getEntriesByType("resource").length});
        }</script>"""
    )
    dom = dom_of(tmp_path / "outer.html")
    seen = json.loads(html.unescape(re.search("<body>(.*)</body>", dom, re.DOTALL)[1]))
    assert seen["headings"][0] == "Overview"
    assert seen["headings"][1].startswith(f"Signal: {AWKWARD} [<b>0&] was not stable")
    assert [width > 500 for width in seen["pictures"]] == [True] * 4
    assert (seen["injected"], seen["requests"], set(seen["addresses"])) == (0, 0, {"data:"})


def test_a_missing_extra_names_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(runscan.MissingExtraError, match=r'pip install "\.\[plot\]"'):
        runscan.plot(range(30), runscan.screen(range(30)))


@pytest.mark.parametrize(("wild", "is_off"), [(11.0, False), (60.0, True), (-60.0, True)])
def test_an_outlier_is_drawn_at_its_value_or_as_an_arrow_on_the_frame(wild, is_off):
    y = np.tile([0.0, 1, 2, 3, 4], 20) + np.linspace(0, 1e-3, 100)
    y[50] = wild
    (axes,) = runscan.plot(y, runscan.screen(y), details=False).axes
    for line in axes.lines:
        if line.get_marker() == "o":
            assert list(line.get_ydata()) == list(y[np.asarray(line.get_xdata()) - 1])
    arrows = [line for line in axes.lines if line.get_label().endswith("the scale")]
    assert [line.get_transform() for line in arrows] == [axes.get_xaxis_transform()] * is_off
