"""From bytes to text with one kind of line ending, and from text to lines."""

import codecs
import re
from collections.abc import Iterator

from runscan_tables._errors import ArgumentError, InputError

from .. import capacity
from ..messages import quoted
from .formats import refuse_foreign_text
from .source import Input, shown

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BLOCK = 1 << 18


def decode(source: Input, encoding: str | None, warnings: list[str]) -> str:
    """A byte-order mark outranks `encoding`, so one setting serves a folder of mixed files."""
    if encoding is not None:
        _check_encoding(encoding)
    marked = next((name for mark, name in _MARKS if source.data.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(source.data)
    try:
        text = source.data.decode(known or "utf-8")
    except UnicodeError:
        if known and marked != "utf-8":
            raise InputError(
                f"{shown(source.name)} is not valid {known} text. Name the right encoding with "
                "--encoding, or export the file again if it was cut short."
            ) from None
        text = _patched_utf8(source.data) or _western(source.data, warnings)
    # Loggers pad their last block with NUL, and DOS programs end a file with Ctrl-Z.
    text = text.rstrip("\0\x1a").replace("\ufeff", "")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    refuse_foreign_text(source, text)
    if text.count("\n") > capacity.MAX_ROWS:
        raise capacity.beyond(f"the length of {shown(source.name)}", f"{capacity.MAX_ROWS:,} lines")
    return text


def lines_of(text: str) -> Iterator[str]:
    """A block at a time, so that a long file is never held as a list of its lines."""
    start = 0
    while start < len(text):
        stop = text.find("\n", start + _BLOCK)
        stop = len(text) if stop < 0 else stop
        block = text[start:stop].split("\n")
        # Only the last line of a block can be longer than a block.
        if len(block[-1]) > capacity.MAX_LINE_CHARACTERS:
            line = text.count("\n", 0, stop) + 1
            raise capacity.beyond(f"line {line}", f"{capacity.MAX_LINE_CHARACTERS:,} characters")
        yield from block
        start = stop + 1


def _check_encoding(encoding: str) -> None:
    try:
        "0".encode(encoding)
    except (LookupError, TypeError, ValueError):
        raise ArgumentError(
            f"--encoding {quoted(str(encoding))} is not a known text encoding. "
            "Use a name such as utf-8, utf-16, cp1252 or shift_jis."
        ) from None


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and separators have a zero high byte, so the zeros fall on one side."""
    head = data[:4096].rstrip(b"\0")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) <= len(head) // 5 or min(even, odd) > max(even, odd) // 8:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _patched_utf8(data: bytes) -> str | None:
    """UTF-8 with a few stray bytes. One inside a number is caught with the number."""
    text = data.decode("utf-8", "replace")
    strays = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - strays
    return text if sound >= strays or data.startswith(codecs.BOM_UTF8) else None


def _western(data: bytes, warnings: list[str]) -> str:
    text = data.decode("cp1252", "replace")
    # Western words rarely have three accented letters in a row; other scripts always do.
    if re.search(r"[^\x00-\x7f]{3}", text[:_BLOCK]):
        warnings.append(
            "The file is not UTF-8 and was read as Windows-1252. If names look wrong, "
            "give its code page, such as --encoding cp1251."
        )
    return text
