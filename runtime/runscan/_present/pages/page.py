"""Printable HTML pages with no scripts and no outside requests. Text is escaped on the way in."""

from collections.abc import Iterable, Sequence
from html import escape

from ..._base.words import printable

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_STYLE = """
body { font: 11pt/1.4 system-ui, sans-serif; color: #111; background: #fff;
       max-width: 60em; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word }
h1 { font-size: 1.5em } h2 { font-size: 1.2em; margin-top: 1.5em } h3 { font-size: 1em }
h1, h2, h3, h2 + p { break-after: avoid }
img { width: 100%; break-inside: avoid }
table { border-collapse: collapse; font-size: 9pt; font-variant-numeric: tabular-nums }
caption { text-align: left; font-weight: bold; padding: .3em .5em; break-after: avoid }
th, td { text-align: left; vertical-align: top; padding: .2em .5em; border-bottom: 1px solid #ccc }
thead th { border-bottom: 1px solid #111 }
tr { break-inside: avoid }
tr.marked { font-weight: bold }
.facts { break-inside: avoid }
.facts td { overflow-wrap: anywhere } .facts th { white-space: nowrap }
details { margin: 1em 0 } summary { cursor: pointer; font-weight: bold }
.verdict { border-left: .4em solid #999; padding-left: .6em }
.verdict.signal { border-color: #a50f15 }
.limits { columns: 21em } .limits table { margin-bottom: 1.5em; break-inside: avoid }
.limits td, .limits th { text-align: right }
a { color: inherit } .back { float: right; font-size: 9pt; margin-top: .4em }
.overview { width: 100% } .overview td { vertical-align: middle; white-space: nowrap }
.overview td:first-child, .overview td:last-child { white-space: normal; min-width: 10em }
table + svg { margin-top: 1em }
.spark { display: block; color: #444 } .chart { width: 100%; color: #333; font-size: 11px }
.spark rect, .chart rect, .spark .outside, .chart .outside { color: #a50f15 }
.chart .phase { color: #08519c; stroke-width: 2 }
@page { margin: 15mm }
@media print {
  body { margin: 0; padding: 0; max-width: none; font-size: 10pt }
  table { font-size: 8pt } th, td { padding: .08em .5em }
  details:not([open]) { display: none }
  section + section { break-before: page }
  section.compact + section.compact { break-before: auto }
  section.compact { break-inside: avoid } .back { display: none } a { text-decoration: none }
}
"""


def page(title: str, parts: Iterable[str]) -> str:
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            '<link rel="icon" href="data:,">',
            element("title", title),
            f"<style>{_STYLE}</style>\n</head>\n<body>",
            *parts,
            "</body>\n</html>\n",
        ]
    )


def safe(text: str) -> str:
    return escape(printable(text))


def element(tag: str, text: str, kind: str = "") -> str:
    return f"<{tag}{_class(kind)}>{safe(text)}</{tag}>"


def bullets(texts: Iterable[str], tag: str = "ul") -> str:
    return f"<{tag}>{''.join(element('li', text) for text in texts)}</{tag}>"


def grid(rows: Sequence[Sequence[str]], *, caption: str = "", marked: Sequence[bool] = ()) -> str:
    """A table whose first row is its heading."""
    lines = [f"<table>{element('caption', caption) if caption else ''}"]
    lines.append(f"<thead><tr>{''.join(element('th', cell) for cell in rows[0])}</tr></thead>")
    for index, row in enumerate(rows[1:]):
        cells = "".join(element("td", cell) for cell in row)
        lines.append(f"<tr{_class('marked' if marked and marked[index] else '')}>{cells}</tr>")
    return "\n".join([*lines, "</table>"])


def facts(rows: Iterable[tuple[str, str]]) -> str:
    lines = [f"<tr>{element('th', name)}{element('td', value)}</tr>" for name, value in rows]
    return "\n".join(['<table class="facts">', *lines, "</table>"])


def _class(kind: str) -> str:
    return f' class="{kind}"' if kind else ""
