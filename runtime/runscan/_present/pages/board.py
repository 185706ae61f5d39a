"""The board: a tile for each series, on one page that needs no server and no network.

Only the page's script can turn a live tile green, and only while the page is fresh. So a monitor
that has died, or a browser that runs no scripts, leaves the tiles grey.
"""

import time
from base64 import b64encode
from collections.abc import Sequence
from hashlib import sha256
from math import ceil, sqrt
from typing import NamedTuple

from ..._base.words import subject, unit
from ..._locating.spec import Spec
from ..._results.monitoring import Episode, MonitorResult
from .page import bullets, element, grid, safe
from .sparkline import sparkline

STALE = 15  # seconds without a rewrite, after which the page gives the monitor up
_SHOWN = 60  # values on a tile
_SCRIPT = f"""
const body = document.body, written = Number(body.dataset.written);
function look() {{
  body.className = Math.abs(Date.now() / 1000 - written) > {STALE} ? "dead" : "fresh";
}}
look(); setInterval(look, 500);
onload = () => setInterval(() => location.reload(), 800);
"""
_HASH = b64encode(sha256(_SCRIPT.encode()).digest()).decode()
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; "
_POLICY += f"script-src 'sha256-{_HASH}'"
_STYLE = """
* { box-sizing: border-box }
body { margin: 0; font: 16px/1.2 system-ui, sans-serif; background: #14171a; color: #fff }
main { height: 100vh; display: flex; flex-direction: column; gap: .6vh; padding: 1vh }
h1, h2, p { margin: 0 } h1 { font-size: 5vh } header p { font-size: 2.4vh }
.banner { background: #ffd23f; color: #000; font-size: 3.6vh; font-weight: bold; padding: .6vh }
.gone, .fresh .unsure, .dead .unsure, .dead h1, .dead .quiet .state { display: none }
.dead .gone { display: block }
.tiles { flex: 1; min-height: 0; display: grid; gap: .5vh; grid-auto-rows: minmax(64px, 1fr) }
.tile { container-type: size; background: #4a5057; border-radius: .6vh; overflow: hidden }
.tile div { height: 100%; display: flex; flex-direction: column; padding: 3cqmin 5cqmin;
            font-size: min(13cqh, 7cqw) }
.tile h2 { font-size: 1.25em; overflow-wrap: anywhere; max-height: 2.4em; overflow: hidden;
           flex: none }
.state { font-size: 1.5em; font-weight: 800; white-space: nowrap }
.since { font-size: .9em; white-space: nowrap; overflow: hidden; text-overflow: ellipsis;
         flex: none }
svg { flex: 1; min-height: 0; width: 100% }
path { vector-effect: non-scaling-stroke } .values { stroke-width: max(1.2px, .8cqmin) }
.outside:is(path) { stroke-width: max(5px, 4cqmin) }
.fresh .quiet, .whole .quiet { background: #14683a }
.tile.alarm { background: #c1121f; outline: .4vh solid #fff; outline-offset: -.4vh }
.tile.outside { background: #ffb020; color: #000 }
section { padding: 1em } td, th { text-align: left; padding: .2em .8em .2em 0 }
@media print { * { print-color-adjust: exact } }
"""


class Tile(NamedTuple):
    """`recent` has (number, value) pairs. `silent_since` is set once values are overdue."""

    result: MonitorResult
    recent: Sequence[tuple[int, float]]
    spec: Spec | None
    silent_since: float | None = None


class Feed(NamedTuple):
    """How a followed file stands. `trouble` is what keeps every tile from being green."""

    last_data: float | None
    trouble: str = ""
    has_ended: bool = False


def board(name: str, tiles: Sequence[Tile], notes: Sequence[str], feed: Feed | None) -> str:
    """Without a `feed`, the page is of a file that was read whole, and stands still."""
    now, is_live = time.time(), feed is not None and not feed.has_ended
    states = [_state(tile, feed) for tile in tiles]
    kinds = [kind for kind, _, _ in states]
    words = {"alarm": "in alarm", "outside": "out of spec", "idle": "without data"}
    counts = [f"{kinds.count(kind)} {said}" for kind, said in words.items() if kind in kinds]
    title = f"{len(tiles):,} series: {', '.join(counts) or 'no alarm'}"
    times = [name, f"page written {_clock(now)}"]
    banners = []
    if feed:
        last = f"last data {_clock(feed.last_data)}" if feed.last_data else "no data yet"
        times.insert(1, last)
        banners = [element("p", feed.trouble, "banner")] if feed.trouble else []
    if is_live:
        gone = f"MONITOR NOT RUNNING: this page has not been written since {_clock(now)}."
        unsure = "Scripts are off, so this page cannot tell whether it is up to date."
        banners += [element("p", gone, "banner gone"), element("p", unsure, "banner unsure")]
    across = ceil(sqrt(len(tiles)))
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
            '<noscript><meta http-equiv="refresh" content="2"></noscript>' * is_live,
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            '<link rel="icon" href="data:,">',
            element("title", f"Board: {name}"),
            f"<style>{_STYLE}</style>\n</head>",
            f'<body class="{"" if feed else "whole"}" data-written="{now:.1f}">',
            f"<script>{_SCRIPT}</script>" * is_live,
            f"<main><header>{element('h1', title)}{element('p', ' · '.join(times))}</header>",
            *banners,
            f'<div class="tiles" style="grid-template-columns: repeat({across}, 1fr)">',
            *(_tile(tile, *state, len(tiles)) for tile, state in zip(tiles, states, strict=True)),
            "</div></main><section>",
            *([] if is_live else _episodes(tiles)),
            *([element("h2", "Warnings"), bullets(notes)] if notes else []),
            "</section></body>\n</html>\n",
        ]
    )


def _state(tile: Tile, feed: Feed | None) -> tuple[str, str, str]:
    """The class of the tile, its state in words, and since when."""
    result = tile.result
    last = result.episodes[-1] if result.episodes else None
    silence = f"silent since {_clock(tile.silent_since)}" if tile.silent_since else ""
    if result.signal and not (last and last.until is not None):
        now = last or result
        since = f"since {_at(now.since, now.since_label, result)}"
        return "alarm", f"ALARM: {now.kind}", "; ".join(filter(None, [since, silence]))
    if not tile.recent:
        return "idle", "NO DATA", "no value yet"
    if silence:
        return "idle", "SILENT", silence.removeprefix("silent ")
    number, value = tile.recent[-1]
    if tile.spec and result.spec and number in result.spec.outside_at[-1:]:
        return "outside", "OUT OF SPEC", f"at {_at(number, None, result)}"
    if feed and feed.trouble:
        return "paused", "NOT WATCHED", f"after {_at(number, None, result)}"
    since = f"back after {_at(last.until, last.until_label, result)}" if last else "from the start"
    if result.spec and result.spec.outside:
        since = f"{result.spec.outside:,} out of spec; {since}"
    return "quiet", "No alarm", f"{since}; now {value:.7g}"


def _tile(tile: Tile, kind: str, state: str, since: str, count: int) -> str:
    result, recent = tile.result, list(tile.recent)[-(_SHOWN if count <= 100 else _SHOWN // 2) :]
    spans = [(one.since, one.until) for one in result.episodes[-_SHOWN:]]
    marked = []
    for start, end in spans or ([(result.since, None)] if result.since else []):
        inside = [at for at, (n, _) in enumerate(recent) if start <= n <= (end or n)]
        marked += [slice(inside[0], inside[-1] + 1)] if inside else []
    low, high = (tile.spec.low, tile.spec.high) if tile.spec else (None, None)
    low, high = (None if end is None or abs(end) == float("inf") else end for end in (low, high))
    values = [value for _, value in recent]
    line = sparkline(values, limits=(low, high), marked=marked, about="the latest values")
    name = subject(result.name, result.group) or "the series"
    hint = safe(f"{name}: {since}")
    return (
        f'<article class="tile {kind}" title="{hint}"><div>'
        + element("h2", name)
        + element("p", state, "state")
        + line.replace("<svg ", '<svg preserveAspectRatio="none" ', 1)
        + element("p", since, "since")
        + "</div></article>"
    )


def _episodes(tiles: Sequence[Tile]) -> list[str]:
    rows = [("series", "kind", "since about", "alarm", "until")]
    for result in (tile.result for tile in tiles):
        name = subject(result.name, result.group)
        ends = [
            "lasts" if one.until is None else _at(one.until, one.until_label, result)
            for one in result.episodes
        ]
        found: Sequence[Episode | MonitorResult] = result.episodes or [result] * result.signal
        for one, end in zip(found, ends or [""], strict=False):
            since, alarm = (one.since, one.since_label), (one.alarm, one.alarm_label)
            rows.append((name, str(one.kind), _at(*since, result), _at(*alarm, result), end))
    return [element("h2", "Episodes"), grid(rows)] if rows[1:] else []


def _at(number: int | None, label: str | None, result: MonitorResult) -> str:
    return label if label and not label.isdecimal() else f"{unit(result)} {number}"


def _clock(moment: float) -> str:
    return time.strftime("%Y-%m-%d %H:%M:%S", time.localtime(moment))
