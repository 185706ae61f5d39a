"""The parts of a date or a time, in many languages. Dates are compared, never converted."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from .vocabulary import MONTHS, numbered_words

# Beginnings of words; the longest that fits counts.
_MONTHS = numbered_words(
    "jän sty led oca tam янв січ ιαν يناير जनवरी ม.ค",
    "lut úno şub hel фев лют φεβ فبراير फ़रवरी फरवरी",
    "mrt maa már bře мар бер μαρ μάρ مارس मार्च",
    "kwi dub nis huh ápr апр кві απρ أبريل अप्रैल",
    "maj máj kvě tou май мая тра μαι μαΐ μάι مايو मई",
    "cze čvn červ haz kes jún iun июн чер ιουν ιούν يونيو जून",
    "lip čvc červenec července tem hei júl iul июл лип ιουλ ιούλ يوليو जुलाई",
    "sie srp ağu elo agu авг сер αυγ αύγ أغسطس अगस्त",
    "wrz zář eyl syy szep сен вер σεπ سبتمبر सितंबर",
    "paź říj eki lok окт жов οκτ أكتوبر अक्टूबर",
    "lis kas marras noi ноя лис νοε νοέ نوفمبر नवंबर",
    "des gru pro ara joulu дек гру δεκ ديسمبر दिसंबर",
)
_WEEKDAYS = numbered_words(
    "mo mon monday montag lu lun lundi lunes lunedì seg ma maandag пн понедельник 月 월 一",
    "tu tue tues tuesday di dienstag mardi martes martedì ter dinsdag вт вторник 火 화 二",
    "we wed wednesday mi mittwoch mer mercredi mié miércoles mercoledì qua wo woensdag ср среда "
    "水 수 三",
    "th thu thur thurs thursday do donnerstag jeu jeudi jue jueves gio giovedì qui donderdag чт "
    "четверг 木 목 四",
    "fr fri friday freitag ven vendredi vie viernes venerdì sex vr vrijdag пт пятница 金 금 五",
    "sa sat saturday samstag sam samedi sáb sábado sab sabato za zaterdag сб суббота 土 토 六",
    "su sun sunday so sonntag dim dimanche dom domingo domenica zo zondag вс воскресенье 日 일 天",
)
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_NUMERALS = numbered_words(*_ROMAN) | numbered_words(*"一二三四五六七八九十", "十一", "十二")
_MORNING = r"(?<![a-z])a\.? ?m(?![a-z])|午前|上午|早上|凌晨|오전|vorm|π\.?μ|(?<!\w)ص(?!\w)"
_AFTERNOON = r"(?<![a-z])p\.? ?m(?![a-z])|午後|下午|晚上|中午|오후|nachm|μ\.?μ|(?<!\w)م(?!\w)"
_CLOCK = (
    r"(?<!\d)(\d\d?)(?::(?=\d\d)|h(?=\d\d(?!\d))|[時时点시](?!間) ?)(\d\d?)?"
    r"(?:[:分분] ?(\d\d?))?(?:[.,:]\d+)?(?: ?[-+]\d\d:?\d\d$)?"
)
_HALF_A_DAY = 12


class Parts(NamedTuple):
    numbers: tuple[str, ...]  # of the date, as digits
    month: int | None  # if it is a word
    weekday: int | None  # if the cell names nothing else but the time of day
    clock: tuple[int, int, int] | None


@lru_cache(maxsize=4096)
def month_named(word: str) -> int | None:
    if word in MONTHS:
        return MONTHS[word]
    lengths = range(min(len(word), 8), 1, -1)
    return next((_MONTHS[word[:length]] for length in lengths if word[:length] in _MONTHS), None)


def parts_of(cell: str) -> Parts:
    text = unicodedata.normalize("NFKC", cell[:80]).lower()
    clock = None
    if match := re.search(_CLOCK, text):
        hour = int(match[1])
        is_afternoon = bool(re.search(_AFTERNOON, text))
        if is_afternoon or re.search(_MORNING, text):
            hour = hour % _HALF_A_DAY + _HALF_A_DAY * is_afternoon
        clock = hour, int(match[2] or 0), int(match[3] or 0)
        text = f"{text[: match.start()]} {text[match.end() :]}"
    day_name = re.sub(r"星期|[周週曜]日?$|[周週]|요일|-feira|\W", "", text)
    if weekday := _WEEKDAYS.get(day_name):
        return Parts((), None, weekday, clock)
    text = re.sub(r"(?:星期|[周週])[一二三四五六日天]|\(.\)", " ", text)
    words = re.findall(r"\d+|[一二三四五六七八九十]+|[^\s\d!-/:-@\[-`]+", text)
    if len(digits := [word for word in words if word.isdecimal()]) > 2:
        return Parts(tuple(digits), None, None, clock)
    # "mar" may be a Tuesday, and then the month comes later.
    months = [month for word in words if (month := month_named(word))]
    if months:
        return Parts(tuple(digits), months[-1], None, clock)
    numbers = (str(_NUMERALS.get(w, w)) for w in words if w.isdecimal() or w in _NUMERALS)
    return Parts(tuple(numbers), None, None, clock)
