"""Synthetic files, each in a random mix of the habits that the reader supports."""

import csv
import io
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

KEYS = [
    *(None, "{i}", "{i}", "P-{i:03}", "Lot {i}", "{t:%Y-%m-%d}", "{t:%Y-%m-%d %H:%M}"),
    *("{t:%d.%m.%Y %H:%M:%S}", "{t.month}/{t.day}/{t:%y %I:%M %p}", "{t:%d-%b}", "{t:%d %b %Y}"),
    *("{t:%a %d/%m/%Y}", "{t.year}年{t.month}月{t.day}日", "{t:%Y%m%d}", "{t:%H:%M:%S}"),
]
NAMES = ["bore", "Maß", "Вес", "外径", "Net weight", "Load (N)"]
EXTRAS = [[], [], ["ok"], ["7"], ["TRUE"], ["line A"]]
ABOVE = [[], [], [["Bore study"], []], [["Gauge", "2"], ["Gain 1", "15"]], [["# line 3"]]]
FIGURES = [(), (), (), ("Mean", "Max"), ("設計値", "上限公差"), ("Vidurkis", "Nuokrypis")]
DELIMITERS = [",", ",", ";", "\t", "|", " ", "aligned", "pairs"]


class Written(NamedTuple):
    values: list[float]  # NaN where missing; the limit of a non-detect
    data: bytes
    truths: dict[str, str]  # options that a user who knows the file could state


def written(chance):
    delimiter, mark = chance.choice(DELIMITERS), chance.choice(".,")
    values, cells = _numbers(chance, mark, may_guard=len(delimiter.strip(" ")) == 1)
    key, name, extra = chance.choice(KEYS), chance.choice(NAMES), chance.choice(EXTRAS)
    name = name.replace(" ", "_") if delimiter == " " else name
    truths = {"decimal": mark}
    if delimiter == "pairs":
        joint = chance.choice([" = ", "=", ": "])
        caption = chance.choice(["", "", "Feature {} (ID:7)\n"])
        lines = [f"{caption.format(i)}{name}{joint}{cell}" for i, cell in enumerate(cells, 1)]
        return Written(values, _encoded(chance, "\n".join(lines)), truths)
    extra = extra if key else []
    if key and delimiter != " ":
        for at in chance.sample(range(len(values)), chance.randint(0, 2)):
            values[at], cells[at] = np.nan, chance.choice(["", "NA", "#N/A", "-"])
    start = datetime(2025, 3, 23, 6)
    rows = [
        [*([key.format(i=i, t=start + timedelta(i, 600 * i))] if key else []), cell, *extra]
        for i, cell in enumerate(cells, 1)
    ]
    if key and delimiter != " ":
        figures = [[word, cells[at] or "1"] for at, word in enumerate(chance.choice(FIGURES))]
        if not any(np.isnan(values[:2])):
            rows = rows + figures if chance.random() < 0.5 else figures + rows
    if chance.random() < 0.7:
        header = [*(["key"] if key else []), name, *["note"] * len(extra)]
        rows = [*(chance.choice(ABOVE) if key else []), header, *rows]
        truths["column"] = name
    if key:
        truths["delimiter"] = "space" if delimiter in (" ", "aligned") else delimiter
    return Written(values, _encoded(chance, _text(chance, rows, delimiter, key)), truths)


def _numbers(chance, mark, may_guard):
    digits, centre = chance.choice([0, 1, 2, 3, 4]), chance.choice([0, 0, 12, 500, 5000])
    spread = chance.choice([3, 3, 0.1]) if digits > 1 else 9
    values = [round(chance.gauss(centre, spread), digits) for _ in range(chance.randint(12, 40))]
    grouping = chance.choice(["", "", ".,"[mark == "."], " ", "\xa0", "'"]) if digits else ""
    minus, plus = chance.choice("--−"), chance.choice(["", "", "+"])
    gap, unit = chance.choice(["", "", " ", "    "]), chance.choice(["", "", " mm", "%", " g"])
    form = chance.choice(
        ["{}", "{}", "{}", "{}", "{} ± {u}", '="{}"' if may_guard else "{}", "E", "<"]
    )
    limit = sorted(values)[len(values) // 2]
    cells = []
    for at, value in enumerate(values):
        bound = "<" if form == "<" and value < limit else ""
        value = values[at] = limit if bound else value
        size = format(abs(value), ".8E" if form == "E" else f",.{digits}f")
        size = size.translate(str.maketrans({".": mark, ",": grouping}))
        sign = minus if value < 0 else plus
        number = f"{bound}{sign}{gap if sign else ''}{size}"
        doubt = f"0{mark}0{chance.randint(1, 9)}"
        cell = form.format(number, u=doubt) if "{" in form else number
        cells.append(cell if cell.startswith("=") else cell + unit)
    return values, cells


def _text(chance, rows, delimiter, has_key):
    if not has_key:
        return "\n".join(row[0] for row in rows)
    if delimiter == " ":
        return "\n".join(" ".join(row) for row in rows)
    if delimiter == "aligned":
        return "\n".join("".join(f"{cell:>34}" for cell in row) for row in rows)
    stream, trailing = io.StringIO(), chance.randint(0, 1)
    quoting = chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n", quoting=quoting)
    writer.writerows(row + [""] * trailing for row in rows)
    return stream.getvalue()


def _encoded(chance, text):
    text = text.replace("\n", chance.choice(["\n", "\r\n", "\r"]))
    return text.encode(chance.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16", "utf-16-le"]))
