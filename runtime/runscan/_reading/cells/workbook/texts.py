"""Stored values as the texts of cells."""

import datetime
import operator
import re
from collections.abc import Iterator, Sequence
from itertools import chain, compress, islice, repeat
from typing import Any

_ISO_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_THREE_DECIMALS = re.compile(r"\n(?<=\.\d\d\d\n)")


def text_rows(rows: Sequence[list[Any]], decimal: str) -> list[list[str]]:
    """All values of one type are written at once, which is twice as quick as one by one."""
    values = list(chain.from_iterable(rows))
    types = list(map(type, values))
    written = {
        kind: _written(kind, compress(values, map(operator.is_, types, repeat(kind))), decimal)
        for kind in set(types)
    }
    texts = map(next, map(written.__getitem__, types))
    return [list(islice(texts, len(row))) for row in rows]


def _written(kind: type, values: Iterator[Any], decimal: str) -> Iterator[str]:
    if kind is float:
        lines = ("\n".join(map(repr, values)) + "\n").replace(".0\n", "\n")
        # A fourth decimal keeps 1.234 from being taken for a number with a thousands separator.
        return iter(_THREE_DECIMALS.sub("0\n", lines).replace(".", decimal).split("\n"))
    if kind is datetime.datetime:
        lines = "\n".join(map(datetime.datetime.isoformat, values, repeat(" "))) + "\n"
        return iter(lines.replace(":00\n", "\n").replace(" 00:00\n", "\n").split("\n"))
    if kind is str:
        return (text.replace("\0", " ") for text in values)
    return map(duration if kind is datetime.timedelta else str, values)


def duration(length: datetime.timedelta) -> str:
    """As h:mm:ss, with any number of hours."""
    hours, rest = divmod(abs(length), datetime.timedelta(hours=1))
    sign = "-" if length.days < 0 else ""
    return f"{sign}{hours}:{str(rest).partition(':')[2]}"


def negative_time(days: float) -> str:
    """A negative number in a date or time format, which calamine would turn into 00:00:00."""
    return duration(datetime.timedelta(milliseconds=round(days * 86_400_000)))


def iso_duration(text: str) -> str:
    """PT30H05M00S as 30:05:00. Under a day it may be a time of day, and is written as one."""
    match = _ISO_DURATION.fullmatch(text)
    if match is None:
        return text
    days, hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
    length = datetime.timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    written = duration(-length if match[1] else length)
    return f"0{written}" if written[1] == ":" else written
