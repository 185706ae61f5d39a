"""Which code page a file is in that is not Unicode."""

import codecs
import locale
import re
import sys
from collections.abc import Sequence

from ..notices import Code, Notice
from ..syntax.vocabulary import folded

WESTERN = "cp1252"

_LATIN = ("cp1250", "cp1254", "cp1257", "cp1258", "iso8859-2")
# Those of Windows come first; then those of DOS, Unix and the old Mac.
_KNOWN = (
    *(WESTERN, "cp1250", "cp1251", "cp932", "gb18030", "cp949", "cp950", "cp1253", "cp1254"),
    *("cp1257", "cp1255", "cp1256", "cp874", "cp1258", "cp850", "cp852", "cp866", "euc_jp"),
    *("iso8859-2", "iso8859-5", "iso8859-7", "koi8-r", "mac_roman"),
)
_HEAD = 1 << 16

# The accented letters of German, French, Spanish, Portuguese, Italian, the Nordic languages, and
# those that Central Europe shares with the West.
_ALPHABETS = "äöüßé àâçéèêëîïôùûüœæÿ áéíóúñü áâãàçéêíóôõú àèéìòùíïóúç åäöæøéóá áéíóúýšžäöü"
# What the letters of other code pages turn into, and Western words do not have.
_NOT_WESTERN = (
    r"[^\x00-\x7f]{3}|\b[À-ÖØ-öø-ÿ]{2}\b"  # no plain letter among them
    r"|[\ufffdðþÐÞ‚ƒˆ˜¨¯¸¬¦¤]|[a-z]¹|[a-z][“”„•™‘]\w|[ºª¹³¿¡£¥¼½¾¶†‡‹›][a-z]"  # signs in words
    r"|[ùìò][a-z]|[èÈ][aeiou]|\b[ÈûÛ]\w|[œŒ](?![uil])|(?<![vV])ý\w|õ(?!e)"  # in the wrong place
    r"|[a-z][À-ÖŠŽ]|[ŠŽ][A-Z]\W"
)


def guess_code_page(
    data: bytes, names: Sequence[str], notices: list[Notice]
) -> tuple[str, str | None]:
    """The text, and its code page if that decodes every byte."""
    patched = data.decode("utf-8", "replace")
    page = _showing(data, names)
    if page is None:
        strays = patched.count("\ufffd")
        sound = len(patched) - len(patched.encode("ascii", "ignore")) - strays
        page = _native(data) if sound < 4 * strays else None
        if page:
            notices.append(_read_as(f"{page}, this computer's code page", data, page))
        elif sound >= strays:  # UTF-8 with a few stray bytes; one in a number is caught there
            return patched, None
    text = data.decode(page or WESTERN, "replace")
    # Western words rarely have three accented letters in a row; other scripts always do.
    if page is None and re.search(rb"[\x80-\xff]{3}", data[: 4 * _HEAD]):
        notices.append(_read_as("Windows-1252", data, WESTERN))
    return text, None if "\ufffd" in text else page or WESTERN


def garbled_names(data: bytes, names: Sequence[str], page: str | None) -> list[Notice]:
    """Tell of column names that the guess has garbled."""
    text = "\n".join(names)
    if "\ufffd" in text or (page == WESTERN and _is_garbled(text)):
        return [_read_as("Windows-1252", data, page)]
    return []


def _read_as(name: str, data: bytes, page: str | None) -> Notice:
    fact = f"not UTF-8 and was read as {name}" if page else "not wholly UTF-8"
    return Notice(Code.ENCODING, f"The file is {fact}. {encoding_advice(data, page)}")


def encoding_advice(data: bytes, tried: str | None) -> str:
    likeliest = _likeliest(data[:_HEAD].rpartition(b"\n")[0] or data)
    page = WESTERN if likeliest == tried else likeliest
    return f"If names look wrong, give its code page, such as --encoding {page}."


def _likeliest(head: bytes) -> str:
    """A guess from the ranges that the bytes fall in: good enough for advice only."""
    runs = re.findall(rb"[\x80-\xff]+", head)
    high = b"".join(runs)
    leads = re.findall(rb"([\x80-\xff]).", head, re.DOTALL)
    in_words = re.findall(rb"[A-Za-z]{2}[\x80-\xff]|[\x80-\xff][A-Za-z]{2}", head)
    if 3 * len(in_words) > len(runs):
        return "cp1254" if re.search(rb"[\xf0\xfe]|[^v]\xfd", head) else "cp1250"
    if any(lead < b"\xa0" for lead in leads) and _decodes(head, "cp932"):
        return "cp932"
    words = re.findall("[А-я]+", head.decode("cp1251", "replace"))
    are_cased = all(word[1:] in (word[1:].lower(), "") or word.isupper() for word in words)
    if are_cased and 5 * len("".join(words)) >= 4 * len(high):
        return "cp1251"
    if _decodes(head, "euc_kr") and all(b"\xb0" <= lead <= b"\xc8" for lead in leads):
        return "cp949"
    return "gbk" if _decodes(head, "gb2312") else "cp950"


def _is_garbled(text: str) -> bool:
    """Whether text read as Windows-1252 is in no language that uses it."""
    if all(letter.isascii() or letter in "äöüßÄÖÜéØ°µ²" for letter in text):
        return False  # spares the commonest files the compiling below
    if re.search(_NOT_WESTERN, text):
        return True
    words = re.findall(r"[a-zß-öø-ÿœšž]+", text.lower())
    accents = ({letter for letter in word if not letter.isascii()} for word in words)
    return not all(any(own <= set(alphabet) for alphabet in _ALPHABETS.split()) for own in accents)


def _showing(data: bytes, names: Sequence[str]) -> str | None:
    """The first code page under which the file has the most of these names, if it has any."""
    wanted = [folded(name) for name in names if not name.isascii()]
    best, most = None, 0
    for page in dict.fromkeys((WESTERN, _own_page() or WESTERN, *_KNOWN)) if wanted else ():
        head = folded(data[:_HEAD].decode(page, "replace"))
        count = sum(name in head for name in wanted)
        if count > most and (page == WESTERN or _decodes(data, page)):
            best, most = page, count
    return best


def _native(data: bytes) -> str | None:
    """This computer's code page, unless the file reads better as a Western one."""
    page = _own_page()
    if page is None or page == WESTERN or not _decodes(data, page):
        return None
    western = data[:_HEAD].decode(WESTERN, "replace")
    if data[:_HEAD].decode(page, "replace") == western:
        return None
    return page if page in _LATIN or _is_garbled(western) else None


def _own_page() -> str | None:
    name = locale.getpreferredencoding(False)
    if sys.platform == "win32" and sys.flags.utf8_mode:  # which hides the system's setting
        import ctypes

        name = f"cp{ctypes.windll.kernel32.GetACP()}"
    try:
        name = codecs.lookup(name).name
    except LookupError:
        return None
    return None if name in ("utf-8", "ascii", "iso8859-1") else name


def _decodes(data: bytes, page: str) -> bool:
    try:
        data.decode(page)
    except UnicodeError:
        return False
    return True
