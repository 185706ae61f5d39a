"""Text as an output that is not Unicode must have it.

A redirected text is often read in another code page than it was written in. So runscan's own signs
are written in ASCII even where the code page has them, and English data never garbles. The user's
characters stay wherever the code page can write them.
"""

import codecs
import re
import unicodedata
from contextvars import ContextVar

#: Of the output that the text in hand is laid out for.
output_encoding: ContextVar[str] = ContextVar("output_encoding", default="utf-8")

_STAND_INS = str.maketrans({"≥": ">=", "≤": "<=", "–": "-", "−": "-", "…": "...", "±": "+/-"})
# The signs where runscan sets them: "47–58" and "≥ 3" are its own, "A – left" and "≥5µm" are not.
_OWN = re.compile(r"[≤≥](?= |$)|±(?= part\b)|[−…]")
_OWN_DASH = re.compile(r'((?<!\S)"[^"\n]*")|(?<=\d)–(?=\d)')  # a name in quotes is passed over


def is_unicode(encoding: str) -> bool:
    return codecs.lookup(encoding).name.startswith("utf")


def spelled(text: str, encoding: str) -> str:
    """What is written for the text. The encoding has every character of it."""
    if text.isascii():
        return text
    if not is_unicode(encoding):
        text = _OWN.sub(lambda sign: sign[0].translate(_STAND_INS), text)
        text = _OWN_DASH.sub(lambda found: found[1] or "-", text)
    return text.encode(encoding, "runscan").decode(encoding)


def width(text: str) -> int:
    """The columns that it takes on a terminal: two for 直, none for a combining accent."""
    if text.isascii():
        return len(text)
    spacing = (c for c in text if unicodedata.category(c) not in ("Mn", "Me"))
    return sum(2 if unicodedata.east_asian_width(c) in ("W", "F") else 1 for c in spacing)


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end].translate(_STAND_INS)
    return lacking.encode("ascii", "backslashreplace").decode(), error.end


codecs.register_error("runscan", _stand_in)
