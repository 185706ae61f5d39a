"""What one cell holds.

A cell is judged by its shape: its text with every digit written as 9. A column of a million
cells has few shapes, so each judgement is made once.
"""

import re
from collections.abc import Iterable
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from .vocabulary import MISSING, MONTHS, UNITS

# Each maps one character to one, so that a place in the shape is the same place in the cell.
_PLAIN = dict(
    zip(
        "−–‐‑－＋．，０１２３４５６７８９\xa0\u202f\u2009\u3000’＜≤≦＞≥≧",
        "-----+.,0123456789    '<<<>>>",
        strict=True,
    )
)
_SHAPE = bytes.maketrans(b"012345678", b"9" * 9)
_LONGEST_NUMBER = 400
PLUS_MINUS = ("±", "+/-", "+-")

_NUMBER = re.compile(
    r"'?(?:(?P<bound>[<>])=? *)?(?P<sign>[+-]? *)(?P<currency>[$€£¥]? ?)"
    r"(?P<digits>[+-]?(?:9+(?:[.,' ]9+)*\.?|[.,]9+))(?P<exponent>[eE][+-]?9+)?"
    r" *(?P<unit>(?:[^\W\d_]|[%‰°℃℉$€£¥\"″])[^9,;|\t ]*(?:(?<=[ms])9)?(?: ?[CF])?)?"
)
_CLOCK = r"99?:99(?::99(?:[.,:]9+)?)?(?: ?[ap]\.?m\.?)?(?: ?(?:z|[a-z]{2,3}t|utc|[+-]99:?9*))?"
ISO_DATES = {"9999-99-99" + clock for clock in ("", " 99:99", " 99:99:99", "T99:99:99")}
_DATE = (
    r"(?:9999[-/.]99?[-/.]99?|99?[-/.] ?99?[-/.] ?99(?:99)?|9999-w?99|99?/9999|9999[- ]?q9"
    r"|9999年99?月99?日|(?:[a-z]{3,9},? )?(?:99?\.?[- /]?)?@[- /]?(?:99?,? )?99(?:99)?|99?[- ]@)?"
    rf"(?:(?:^|,? +|[t_:]){_CLOCK})?"
)

# A sheet's 1.125 is written as 1.1250, so that it is not taken for a number with thousands.
PADDED = re.compile(r"(?m)^-?\d+[.,]\d\d[1-9]0$")
OTHER_MARK = {".": ",", ",": "."}


class Kind(Enum):
    MISSING = "missing"
    NUMBER = "number"
    DATE = "date or time"
    GARBLED = "a number gone wrong, such as 12.5O3 or #DIV/0!"
    TEXT = "text"


class Notation(NamedTuple):
    """How a number is written."""

    marks: str  # the decimal marks under which it is a number: ".", "," or both
    separator: str  # its only "." or ",", where that may be a decimal mark or mark thousands
    unit: str
    start: int
    stop: int
    bound: str  # "<" or ">" where the number is a detection limit
    is_uncertain: bool = False  # whether "± 0.03" follows


class Token(NamedTuple):
    """What the cells of one shape are."""

    kind: Kind
    notation: Notation | None  # also of "12 widgets", which alone is no number


def plain(text: str) -> str:
    """The text with ASCII signs, digits and spaces in place of their typographic forms."""
    if not text.isascii():
        for fancy, simple in _PLAIN.items():
            text = text.replace(fancy, simple)
    return text


def shape_of(text: str) -> str:
    # Bytes translate several times faster than text does.
    data = plain(text).encode("utf-8", "surrogatepass")
    return data.translate(_SHAPE).decode("utf-8", "surrogatepass")


def pattern_of(cell: str) -> str:
    """What "P-7" and "P-112" have in common."""
    return "9".join(filter(None, f" {shape_of(cell.strip())} ".split("9")))


def token_of(cell: str) -> Token:
    return _token(shape_of(cell.strip()[:_LONGEST_NUMBER]))


@lru_cache(maxsize=4096)
def _token(shape: str) -> Token:
    return Token(_kind(shape), notation_of(shape))


def kind_of(cell: str) -> Kind:
    return token_of(cell).kind


def has_number(cells: Iterable[str]) -> bool:
    return Kind.NUMBER in map(kind_of, cells)


def has_digit(text: str) -> bool:
    return "9" in shape_of(text)


def is_number(shape: str) -> bool:
    """As `kind_of` would say, but without asking whether anything else is a date."""
    notation = notation_of(shape.strip()[:_LONGEST_NUMBER])
    if notation is None:
        return False
    return not notation.unit or is_unit(notation.unit) or ".9" in shape or ",9" in shape


def is_missing(shape: str) -> bool:
    return shape.lower() in MISSING


def is_unit(text: str) -> bool:
    parts = text.lower().replace("·", "/").replace("*", "/").split("/")
    return all(part.rstrip("²³239^") in UNITS for part in parts) and not is_missing(text)


@lru_cache(maxsize=4096)
def notation_of(shape: str) -> Notation | None:
    if len(shape) >= _LONGEST_NUMBER:
        return None
    if shape.startswith('="') and shape.endswith('"'):  # keeps a spreadsheet from reformatting it
        return _notation(shape, 2, len(shape) - 1)
    for sign in PLUS_MINUS:
        if (at := shape.find(sign)) > 0:
            return _with_uncertainty(shape[:at].rstrip(), shape[at + len(sign) :].lstrip())
    return _notation(shape, 0, len(shape))


def _with_uncertainty(first: str, second: str) -> Notation | None:
    """The value of "12.57 ± 0.03 mm" or "(12.57 ± 0.03) mm"."""
    is_bracketed = first.startswith("(") and ")" in second
    if is_bracketed:
        second = second.replace(")", "", 1)
    value = _notation(first, int(is_bracketed), len(first))
    doubt = _notation(second, 0, len(second))
    if value is None or doubt is None:
        return None
    return value._replace(unit=value.unit or doubt.unit.strip("%"), is_uncertain=True)


def _notation(shape: str, start: int, stop: int) -> Notation | None:
    match = _NUMBER.fullmatch(shape, start, stop)
    if match is None or (match["sign"].strip() and match["digits"][0] in "+-"):
        return None
    digits = match["digits"].lstrip("+-")
    marks = "".join(mark for mark in ".," if _fits_mark(digits, mark))
    separator = next((mark for mark in marks if mark in digits), "") if len(marks) == 2 else ""
    if match["exponent"] and separator:  # a mantissa has no thousands
        marks, separator = separator, ""
    unit = match["currency"].strip() + (match["unit"] or "")
    if not marks or unit in ("e", "E", "e+", "E+", "e-", "E-"):
        return None
    start, stop = match.start("sign"), max(match.end("digits"), match.end("exponent"))
    return Notation(marks, separator, unit, start, stop, match["bound"] or "")


def _fits_mark(digits: str, mark: str) -> bool:
    whole, _, fraction = digits.partition(mark)
    if fraction.strip("9"):
        return False
    separators = set(whole) - {"9"}
    if len(separators) != 1:
        return not separators
    first, *middle, last = map(len, whole.split(separators.pop()))
    # Pairs in the middle are the Indian grouping: 12,34,567.
    return last == 3 and (
        (0 < first <= 3 and set(middle) <= {3}) or (0 < first <= 2 and set(middle) == {2})
    )


def _kind(shape: str) -> Kind:
    if is_missing(shape):
        return Kind.MISSING
    if shape[0] in "#E" and re.fullmatch(r"#[^a-z ]+[!?]|#{3,20}|#GETTING_DATA|Err:999", shape):
        return Kind.GARBLED
    if "9" not in shape:
        return Kind.TEXT
    if shape in ISO_DATES:  # spares most files the compiling of _DATE
        return Kind.DATE
    if is_number(shape):
        return Kind.NUMBER
    lowered = shape.lower()
    for word in "".join(c if c.isalpha() else " " for c in lowered).split():
        if word in MONTHS:
            lowered = lowered.replace(f"{word}.", word).replace(word, "@")
    if re.fullmatch(_DATE, lowered):
        return Kind.DATE
    if not shape[0].isalpha() and shape[0] != "#" and 2 * shape.count("9") >= len(shape):
        return Kind.GARBLED
    if shape[0] in "lIOo" and re.fullmatch(r".9*[.,]99+", shape):  # typed for a 1 or a 0
        return Kind.GARBLED
    return Kind.TEXT


def for_float(text: str, mark: str) -> str:
    """Numbers without their units, rewritten as `float` takes them."""
    text = plain(text)
    for sign in f"{OTHER_MARK[mark]} '$€£¥":
        text = text.replace(sign, "")
    return text.replace(",", ".")


def value_of(cell: str, mark: str | None = None) -> float | None:
    """The value of a cell on its own. Unless `mark` fits, a lone point or comma is the mark."""
    notation = notation_of(shape_of(cell))
    if notation is None:
        return None
    if mark is None or mark not in notation.marks:
        mark = notation.separator or notation.marks[0]
    return float(for_float(cell[notation.start : notation.stop], mark))


def decimals_of(cell: str) -> int:
    digits = re.search(r"[.,](\d+)\D*$", cell)
    return len(digits[1]) if digits else 0
