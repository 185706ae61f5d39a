"""The board must never look green unless all is well."""

import html
import json
import re
import time
from dataclasses import replace

import runscan
from chromium import dom_of
from runscan._analyses.line import Line
from runscan._cli import live_board
from runscan._present.pages.board import Feed, Tile, board

NAME = '<b>"bore"</b><script>&'
BASE = runscan.baseline([3, 1, 4, 1, 5, 9, 2, 6] * 8)
GREEN, RED, GREY = "rgb(20, 104, 58)", "rgb(193, 18, 31)", "rgb(74, 80, 87)"


def tile(values, silent_since=None):
    result = replace(runscan.monitor(BASE, values), name=NAME)
    return Tile(result, list(enumerate(values, 1)), None, silent_since)


def test_the_board_in_a_browser(tmp_path, monkeypatch):
    tiles, now = [tile([3, 4]), tile([20] * 9), tile([3, 4], 1e9)], time.time()
    pages = [board(NAME, tiles, [NAME], feed) for feed in (Feed(now), Feed(now, "Ended", True))]
    with monkeypatch.context() as patch:
        patch.setattr(time, "time", lambda: now - 60)
        pages.append(board(NAME, tiles, [], Feed(now - 60)))
    for at, page in enumerate(pages):
        (tmp_path / f"{at}.html").write_text(page, encoding="utf-8")
    (tmp_path / "outer.html").write_text(
        """<body><script>const seen = [], look = (at, frame) => {
        const page = frame.contentDocument, all = query => [...page.querySelectorAll(query)];
        seen[at] = {colours: all(".tile").map(e => getComputedStyle(e).backgroundColor),
            name: all("h2")[0].textContent, injected: all("b").length,
            banners: all(".banner").filter(e => e.offsetHeight).map(e => e.textContent)};
        document.title = JSON.stringify(seen) }</script>"""
        + "".join(f'<iframe src="{n}.html" onload="look({n}, this)"></iframe>' for n in range(3))
    )
    dom = dom_of(tmp_path / "outer.html")
    live, ended, dead = json.loads(html.unescape(re.search("<title>(.*)</title>", dom)[1]))
    assert (live["name"], live["injected"]) == (NAME, 0)
    if time.time() - now < 15:  # or else this page is rightly taken for dead
        assert (live["colours"], live["banners"]) == ([GREEN, RED, GREY], [])
    assert ended["colours"] == dead["colours"] == [GREY, RED, GREY]
    assert dead["banners"][0].startswith("MONITOR NOT RUNNING")


def test_a_failed_write_is_said_once_and_tried_again(tmp_path, capsys):
    path = tmp_path / "board.html"
    path.mkdir()
    live = live_board.LiveBoard(path, "log", Line([BASE]), lambda: True)
    live.write()
    live.write()
    assert capsys.readouterr().err.count("The board was not written") == 1
    path.rmdir()
    live.write()
    assert "NO FEED" in path.read_text(encoding="utf-8")
