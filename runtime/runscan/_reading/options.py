"""What the caller asks of the reader."""

import sys
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypedDict

from runscan_tables._errors import ArgumentError

from .._base.arguments import Numbers, rising_range
from .notices import quoted

Column = str | int
Limits = tuple[float | None, float | None]  # of detection: from below and from above

_DECIMALS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


class Options(TypedDict, total=False):
    """The keywords of `read_series`."""

    column: Column | Iterable[Column] | None
    all_columns: bool
    label: Column | None
    subgroup: Column | None
    mean_of: str | Iterable[Column] | None
    within: str | None
    per: Column | None
    by: Column | Iterable[Column] | None
    where: str | Iterable[str]
    rows: Numbers | None
    exclude: Numbers | None
    reverse: bool
    transpose: bool
    sheet: str | int | None
    header: int | str | None
    lines: str | None
    delimiter: str | None
    decimal: str | None
    encoding: str | None
    missing: str | Iterable[str]
    below: str | Iterable[str]


class NewData(NamedTuple):
    """Asks for data to be read against a baseline: no value depends on another row."""

    scale: float | None = None  # to which the baseline's derived values were rounded
    limits: Limits = (None, None)  # for a non-detect that states none
    rows_each: int | None = None  # of the baseline's subgroups; further rows are left out
    whole_at: int | None = 1  # rows that make an observation whole; None until the next begins
    is_growing: bool = False  # the last rows are data, never a footer
    label: str | None = None  # the column that labelled the baseline, if the data has it too
    bare_name: str | None = None  # where the data is one column of values with no header
    skips_cells: bool = False  # one that cannot be read counts as missing
    own: Mapping[tuple[str | None, str | None], Any] = {}  # the NewData of a name and group


class Spelling(NamedTuple):
    """What the caller has said about the cells. The texts are case-folded."""

    decimal: str | None
    missing: frozenset[str]
    below: frozenset[str]

    @property
    def codes(self) -> frozenset[str]:
        """The texts that stand in place of a number."""
        return self.missing | self.below


def listed(given: Any) -> list[Any]:
    if given is None:
        return []
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def checked(options: Options) -> Options:
    """The options with a list for each that may be repeated. Refuses those that clash."""
    mean_of = options.get("mean_of")
    found = options.copy()
    found["mean_of"] = listed(mean_of.split(",") if isinstance(mean_of, str) else mean_of)
    found["column"], found["by"] = listed(options.get("column")), listed(options.get("by"))
    found["missing"] = [str(text) for text in listed(options.get("missing"))]
    found["where"] = listed(options.get("where"))
    found["below"] = [str(text) for text in listed(options.get("below"))]
    if (decimal := options.get("decimal")) is not None:
        if str(decimal).lower() not in _DECIMALS:
            raise ArgumentError(f'--decimal takes "." or ","; got {quoted(str(decimal))}.')
        found["decimal"] = _DECIMALS[decimal.lower()]
    if found["column"] and found["mean_of"]:
        raise ArgumentError("--column and --mean-of both choose the values. Give one of them.")
    if found.get("all_columns") and (found["column"] or found["mean_of"]):
        other = "--column" if found["column"] else "--mean-of"
        raise ArgumentError(f"--all-columns and {other} both choose the values. Give one of them.")
    has_denominator = options.get("per") is not None
    if has_denominator and found["mean_of"]:
        raise ArgumentError("--per divides one column. Name it with --column, not --mean-of.")
    if (within := options.get("within")) is not None:
        if within not in ("sd", "range"):
            raise ArgumentError(f"--within takes sd or range; got {quoted(str(within))}.")
        if has_denominator:
            raise ArgumentError("--per charts a rate, and --within a spread. Give one of them.")
    return found


def spelling_of(options: Options) -> Spelling:
    missing = frozenset(text.strip().casefold() for text in listed(options.get("missing")))
    below = frozenset(text.strip().casefold() for text in listed(options.get("below")))
    if both := missing & below:
        raise ArgumentError(f"--missing and --below both name {quoted(min(both))}. Keep one.")
    return Spelling(options.get("decimal"), missing, below)


def header_line(options: Options) -> int | None:
    """0 for no header."""
    if (given := options.get("header")) is None:
        return None
    text = str(given).strip().lower()
    if text != "none" and not (text.isdecimal() and len(text) < 19 and int(text)):
        raise ArgumentError(f"--header takes a line's number from 1, or none; got {quoted(text)}.")
    return 0 if text == "none" else int(text)


def data_lines(options: Options) -> tuple[int, int] | None:
    """The first, or 0 if it is left to be found, and the last."""
    if (given := options.get("lines")) is None:
        return None
    header, text = header_line(options) or 0, str(given).strip()
    ends = rising_range(f"{header + 1}{text}" if text[:1] == "-" else text, open_to=sys.maxsize)
    if not ends or ends[0] < 1:
        raise ArgumentError(
            f"--lines takes one range, such as 5-40, 5- or -40; got {quoted(text)}."
        )
    if ends[0] <= header:
        raise ArgumentError(f"--lines must begin below --header {header}, as {header + 1}- does.")
    return 0 if text[:1] == "-" else ends[0], ends[1]
