"""Checks of single arguments. Each returns the value in its plain Python type."""

import math
import operator
from collections.abc import Collection, Iterable
from typing import Any

from runscan_tables._errors import ArgumentError, TooLargeError

Interval = tuple[float | None, float | None] | str
Numbers = int | str | Iterable[int]

MAX_N = 20_000
_MAX_PATTERN_LETTERS = 2000


def number(name: str, value: Any) -> float:
    if type(value) is not float:
        try:
            # Through its text, so that a float32 0.2 stays the decimal 0.2.
            value = float(str(value))
        except ValueError:
            raise ArgumentError(f"{name} must be a number, not {value!r}.") from None
    if not math.isfinite(value):
        raise ArgumentError(f"{name} must be a finite number, not {value}.")
    return value  # type: ignore[no-any-return]


def share(name: str, value: Any, example: float) -> float:
    checked = number(name, value)
    if not 0 < checked < 1:
        raise ArgumentError(
            f"{name} must lie strictly between 0 and 1, such as {example}; got {value}."
        )
    return checked


def whole(name: str, value: Any, least: int) -> int:
    try:
        checked = operator.index(value)
    except TypeError:
        checked = None
    if checked is None or isinstance(value, bool) or checked < least:
        raise ArgumentError(f"{name} must be a whole number of at least {least}; got {value!r}.")
    return checked


def one_of(name: str, value: Any, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ArgumentError(f"{name} must be one of {', '.join(choices)}; got {value!r}.")
    return value


def words(pattern: str | Iterable[str]) -> tuple[str, ...]:
    """The distinct words of "101,111" or ["101", "111"], in a fixed order."""
    given = pattern if isinstance(pattern, Iterable) and not isinstance(pattern, str) else [pattern]
    found = set()
    for entry in given:
        parts = [part.strip() for part in entry.split(",")] if isinstance(entry, str) else [""]
        if any(not part or part.strip("01") for part in parts):
            raise ArgumentError(
                f'a pattern is text made of 0 and 1, such as "101" or "1101,1011"; got {entry!r}.'
            )
        found.update(parts)
    if not 0 < sum(map(len, found)) <= _MAX_PATTERN_LETTERS:
        raise ArgumentError(f"give pattern words of 1 to {_MAX_PATTERN_LETTERS} letters in all.")
    return tuple(sorted(found))


def interval(name: str, given: Interval, examples: str) -> tuple[float, float]:
    """The ends of (low, high) or "LOW:HIGH". One that is left out is infinite."""
    try:
        low, high = given.split(":") if isinstance(given, str) else given
        ends = (
            -math.inf if low is None or low == "" else float(low),
            math.inf if high is None or high == "" else float(high),
        )
    except (TypeError, ValueError):
        ends = (math.nan, math.nan)
    if not ends[0] < ends[1]:
        raise ArgumentError(
            f"{name} is LOW:HIGH with LOW below HIGH, such as {examples}; got {given!r}."
        )
    return ends


def check_length(n: int) -> None:
    if n > MAX_N:
        raise TooLargeError(
            f"{n:,} observations are more than the {MAX_N:,} that runscan can assess exactly. "
            f"Chart the means of subgroups (--subgroup {-(-n // MAX_N)}) or a part of the series "
            f"(--rows 1-{MAX_N}), or give --chart correlated."
        )


def whole_numbers(name: str, given: Numbers, least: int, most: int) -> list[int]:
    """The increasing numbers of 7, [7, 9] or "7,34-40"."""
    if isinstance(given, str):
        spans = [_span(name, part) for part in given.split(",")]
    elif isinstance(given, Iterable):
        spans = [(whole(name, item, least),) * 2 for item in given]
    else:
        spans = [(whole(name, given, least),) * 2]
    if not spans or min(spans)[0] < least or max(last for _, last in spans) > most:
        raise ArgumentError(f"{name} must hold numbers from {least} to {most:,}; got {given}.")
    return sorted({item for first, last in spans for item in range(first, last + 1)})


def _span(name: str, text: str) -> tuple[int, int]:
    if ends := rising_range(text):
        return ends
    raise ArgumentError(
        f"{name} takes numbers and rising ranges, such as 101-150,200; got {text!r}."
    )


def rising_range(text: str, open_to: int | None = None) -> tuple[int, int] | None:
    """The ends of "7" or "34-40", and with `open_to` also of "26-". None for any other text."""
    start, dash, end = (part.strip() for part in text.replace("–", "-").partition("-"))
    if not all(part.isdecimal() and len(part) < 20 for part in (start, end or start)):
        return None
    first = int(start)
    if dash and not end:
        return None if open_to is None else (first, max(first, open_to))
    last = int(end or start)
    return (first, last) if first <= last else None


def numbers(name: str, given: float | str | Iterable[float]) -> list[float]:
    """The increasing numbers of 0.2, [0.2, 0.3] or "0.2,0.3"."""
    items = given.split(",") if isinstance(given, str) else given
    listed = list(items) if isinstance(items, Iterable) else [items]
    return sorted({number(name, item) for item in listed or [None]})


def shares(name: str, given: float | str | Iterable[float], example: float) -> list[float]:
    return [share(name, item, example) for item in numbers(name, given)]
