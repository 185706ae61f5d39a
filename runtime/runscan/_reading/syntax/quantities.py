"""Measurements that are not written as one number: outcomes, durations and the unreadable."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from .tokens import Kind, kind_of, notation_of, plain, shape_of
from .vocabulary import ABOVE_RANGE, FALSE, NON_DETECTS, TRUE, words

_SECONDS = {
    name: seconds
    for seconds, names in (
        (86400, "d day days tag tage j 日 天 일"),
        (3600, "h hr hrs hour hours std ч 時間 小时 시간"),
        (60, "m mn min mins minute minutes мин 分 分钟 분"),
        (1, "s sec secs second seconds sek с сек 秒 초"),
        (0.001, "ms"),
    )
    for name in names.split()
}
# Days come first as Python, pandas and .NET write them: "1 day, ", "0 days " and "1.".
_CLOCK = r"(?:(\d+)(?: days?,? |\.(?=\d+:\d\d:)))?(?:(\d+):)?(\d+):([0-5]\d(?:[.,]\d+)?)"
_TERM = r"(\d+(?:\.\d+|,\d\d?)?) ?([^\W\d]+)(?:[.,]? )?\.?"
_OUTCOMES = dict.fromkeys(FALSE, 0.0) | dict.fromkeys(TRUE, 1.0)
_LONGEST = 60
_BESIDE_A_LIMIT = NON_DETECTS | words("u uj < &lt; lt less_than below under 未満 以下 미만 이하")

_DECIMAL = r"[-+]?9*[.,]9+"
_ANY = r"[-+]?9+(?:[.,]9+)*"
_WRAPPED = (
    rf"[$€£¥]? ?[(\[] *[$€£¥]? ?{_DECIMAL}[^9]*[)\]]|[$€£¥]? ?\( *[$€£¥]? ?{_ANY} *\)|{_ANY} ?-"
    rf"|(?:[~≈*=]|ca\.?|approx\.?) ?{_ANY}[^9]*|{_DECIMAL} ?[*†!?(\[][^9]*|[A-Z]{{3}} {_DECIMAL}"
)
_DOUBTFUL = (
    r"(?:9+ )?9+(?: ?[/x×] ?| of | to )9+|(?:9+ ?)?\(9+%?\)|[△▲]9+"
    r"|(?:9+ ?(?:['′°]|ft|lb|st|kg) ?)+9[9.,]*[^9]*|9+ ?[¼½¾⅛⅜⅝⅞個个件回本枚台人개건]"
    r"|(?:[^9]{0,11}[^9.-]|[-+]*)9+[.,]9+[^9.]*"
)
_JOINT = r"(?:[^9.,]{1,12}|, )"


def outcome_of(cell: str) -> float | None:
    """1 for true or pass, 0 for false or fail."""
    return _OUTCOMES.get(cell.casefold())


def are_outcomes(cells: Iterable[str]) -> bool:
    """Lone letters must be a known pair: T and N may as well be two kinds of test."""
    distinct = {cell.casefold() for cell in cells}
    letters = {word for word in distinct if len(word) == 1 and word.isascii()}
    is_paired = any(letters <= set(pair) for pair in ("tf", "yn", "jn", "pf"))
    return is_paired and distinct <= _OUTCOMES.keys()


def seconds_of(cell: str) -> float | None:
    """The length of "1:02:03", "2:03.5", "1h 2m 3s" or "PT1H2M"."""
    text = plain(cell[:_LONGEST]).lower()
    if not (text.lstrip("-pt")[:1].isdecimal() and (text[-1].isalpha() or ":" in text)):
        return None
    sign = -1 if text.startswith("-") else 1
    text = text.removeprefix("-")
    if clock := re.fullmatch(_CLOCK, text):
        days, hours, minutes, seconds = (_float(part or "0") for part in clock.groups())
        return sign * round(((days * 24 + hours) * 60 + minutes) * 60 + seconds, 9)
    if text.startswith("p"):
        days_part, _, time_part = text[1:].partition("t")
        text = "" if "m" in days_part else days_part + time_part  # there, "m" is a month
    terms = re.findall(_TERM, text)
    if not terms or re.sub(_TERM, "", text) or any(unit not in _SECONDS for _, unit in terms):
        return None
    lengths = [_SECONDS[unit] for _, unit in terms]
    if lengths != sorted(set(lengths), reverse=True):
        return None
    return sign * round(sum(_float(count) * _SECONDS[unit] for count, unit in terms), 9)


def _float(text: str) -> float:
    return float(text.replace(",", "."))


def side_of_word(cell: str) -> str:
    """ "<" for "BDL", "<LOQ" or "less than 0.5", ">" for "TNTC" or ">ULOQ", and else nothing."""
    word = plain(cell).casefold()
    if word[:1] in ("<", ">") and all(c.isalpha() or c in "=. " for c in word[1:]):
        return word[0]
    if word in ABOVE_RANGE:
        return ">"
    rest = without_limit(word)
    return "<" if word in NON_DETECTS or (rest != word and rest in _BESIDE_A_LIMIT) else ""


def without_limit(cell: str) -> str:
    """ "ND" from "ND (<0.5)", and "U" from "0.5 U"."""
    rest = cell.strip("0123456789.,() ") if "9" in shape_of(cell) else ""
    return rest.rstrip("(< ") or rest or cell


def is_unreadable_measurement(cell: str) -> bool:
    """Whether a cell that is no number plainly stands for one: "(12.57)", "BDL", "12.5 x 3.2"."""
    is_error = cell.startswith("#") and kind_of(cell) is Kind.GARBLED
    return is_error or bool(side_of_word(cell)) or _is_decorated(shape_of(cell[:_LONGEST]))


@lru_cache(maxsize=1024)
def _is_decorated(shape: str) -> bool:
    if "9" not in shape or kind_of(shape) is Kind.DATE:
        return False
    if (notation := notation_of(shape)) and notation.bound:
        return True
    pair = rf"(?:{_DECIMAL}{_JOINT}{_ANY}|{_ANY}{_JOINT}{_DECIMAL})(?:{_JOINT}{_ANY})?[^9.]*"
    if re.fullmatch(r"9+\.9+-9+|9+-9+\.9+", shape):  # numbers a place, as in "4.1-12"
        return False
    return bool(re.fullmatch(_WRAPPED, shape) or (":" not in shape and re.fullmatch(pair, shape)))


def may_be_measurement(cell: str) -> bool:
    """Whether a cell is like "120/80", "7 lb 3 oz", "R$ 20.1" or "12個", as a code may be too."""
    shape = shape_of(cell[:_LONGEST])
    if "٫" in shape:  # the decimal mark of Arabic digits
        return True
    return "9" in shape and kind_of(shape) is not Kind.DATE and bool(re.fullmatch(_DOUBTFUL, shape))


def are_unordered_times(cells: list[str]) -> bool:
    """Whether cells read as durations, and turn too often to be a clock's."""
    if seconds_of(cells[0]) is None:
        return False
    seconds = [value for cell in cells if (value := seconds_of(cell)) is not None]
    return 2 * len(seconds) > len(cells) and 4 * min(rises_and_falls(seconds)) > len(seconds)


def rises_and_falls(values: list[float]) -> tuple[int, int]:
    """How many rises and how many falls."""
    return sum(a < b for a, b in pairwise(values)), sum(a > b for a, b in pairwise(values))
