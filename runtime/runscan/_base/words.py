"""Numbers, places and the user's own text, in the forms that every output shares."""

import unicodedata
from collections.abc import Iterable
from math import floor, log10
from typing import Protocol, TypedDict

_PLURALS = {
    **{
        noun: f"{noun}s"
        for noun in ("sample", "subgroup", "part", "lot", "run", "row", "observation")
    },
    "batch": "batches",
}


_SIGNIFICANT = [f".{digits}g" for digits in range(18)]


class _Ends(TypedDict):
    start: int
    end: int


class Where(_Ends, total=False):
    """The fields that every Stretch has."""

    start_label: str | None
    end_label: str | None
    _entries: slice | None


class Naming(Protocol):
    """What the observations are called: a Series knows it, and so does its Result."""

    @property
    def subgroup_size(self) -> int: ...
    @property
    def label_name(self) -> str | None: ...
    @property
    def detection_limits(self) -> tuple[float | None, float | None]: ...


def printable(text: str) -> str:
    """The text with every control character spelled out, so that none acts on a terminal."""
    if text.isprintable():
        return text
    return "".join(
        c if c.isprintable() or unicodedata.category(c) == "Zs" else ascii(c)[1:-1] for c in text
    )


def probability(p: float, is_bound: bool = False) -> str:
    """To three significant digits. A bound is rounded up, so that it stays one."""
    if is_bound and float(f"{p:.3g}") < p:
        p = min(1.0, float(f"{p:.3g}") + 10 ** (floor(log10(p)) - 2))
    return f"≤ {p:.3g}" if is_bound else f"{p:.3g}"


def p_clause(p: float, is_bound: bool) -> str:
    return f"p {'' if is_bound else '= '}{probability(p, is_bound)}"


def measurement(value: float, resolution: float, naming: Naming | None = None) -> str:
    """With the digits needed to show a difference of `resolution` to two or three of them.

    With `naming`, a non-detect is written as it was reported.
    """
    if naming is not None:
        low, high = naming.detection_limits
        if low is not None and value < low:
            return f"<{low:.15g}"
        if high is not None and value > high:
            return f">{high:.15g}"
    if not value or not resolution:
        return f"{value + 0.0:.7g}"  # the sum drops the sign of a negative zero
    whole = floor(log10(abs(value))) + 1
    digits = whole + 2 - floor(log10(abs(resolution)))
    if not whole <= digits <= 15 or digits < 2:  # keep the whole digits: 12345, not 1.23e+04
        digits = min(max(digits, min(whole, 9), 2), 15 if whole < 15 else 17)
    text = format(value, _SIGNIFICANT[digits])
    return f"{value:.0f}" if "e+" in text and whole <= 9 else text  # 99.7 would read 1e+02


def pair(one: float, other: float, naming: Naming | None = None) -> tuple[str, str]:
    """Two measurements, with enough digits to tell them apart."""
    return measurement(one, one - other, naming), measurement(other, one - other, naming)


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def subject(name: str | None, group: str | None) -> str:
    """ "diameter", "diameter [machine A]", or nothing for a bare array."""
    return printable(f"{name or ''}{'' if group is None else f' [{group}]'}".strip())


def span(start: int, end: int) -> str:
    return str(start) if start == end else f"{start}–{end}"


def unit(naming: Naming | None) -> str:
    return "subgroup" if naming is not None and naming.subgroup_size > 1 else "observation"


def place(where: Where, naming: Naming | None) -> str:
    """ "in samples 34–40", or "from year 1899 to 1970 (observations 29–100)"."""
    start, end = where["start"], where["end"]
    if naming is None:
        return f"in {_numbered('observation', start, end)}"
    first, last = where.get("start_label"), where.get("end_label")
    if not first or not last:
        return f"in {_numbered(unit(naming), start, end)}"
    name = naming.label_name or ""
    if (first, last) == (str(start), str(end)):
        noun = name.lower() if name.lower() in _PLURALS else unit(naming)
        return f"in {_numbered(noun, start, end)}"
    # A bare number needs its column's name; a date or an identifier speaks for itself.
    if first.replace(".", "").isdigit():
        first = f"{name} {first}".strip()
    labels = f"at {first}" if start == end else f"from {first} to {last}"
    return printable(f"{labels} ({_numbered(unit(naming), start, end)})")


def _numbered(noun: str, start: int, end: int) -> str:
    return f"{noun} {start}" if start == end else f"{_PLURALS[noun]} {start}–{end}"


def ranges(numbers: Iterable[int]) -> str:
    """Increasing numbers as the options take them: "101-150,200"."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][-1] == number - 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    return ",".join("-".join(map(str, run)) for run in runs)
