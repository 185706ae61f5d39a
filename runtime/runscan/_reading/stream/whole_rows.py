"""From bytes that arrive in pieces of any size to the rows that they complete."""

import codecs
import re
from contextlib import suppress

from runscan_tables._errors import InputError

from .. import capacity
from ..source.decoding import BYTE_ORDER_MARKS, marked_encoding
from ..source.loading import Input, shown

_ENDING = re.compile(rb"\r{0,2}\n|\r")
_BARE_RETURN = re.compile(rb"\r[^\r\n]")
# A cell in quotation marks, up to the closing one or the end of the text.
_QUOTED = re.compile(rb'(?<![^,;|\t\r\n])"[^"]*(?:""[^"]*)*"?')
_LONGEST_REMARK = 20  # lines; a quotation that runs on further is left for the reader to refuse


class WholeRows:
    """A row is a line without its ending, or several if a quoted cell spans them.

    Put `mark` before the rows to have them decoded rightly.
    """

    def __init__(self, name: str, encoding: str | None) -> None:
        self._name, self._encoding = name, encoding
        self.mark = b""
        self._has_begun = self._ends_by_return = False
        self._wide: codecs.IncrementalDecoder | None = None
        self._rest = b""

    def feed(self, block: bytes) -> list[bytes]:
        if not self._has_begun:
            block, self._rest = self._rest + block, b""
            if len(block) < 2 or any(mark.startswith(block) for mark, _ in BYTE_ORDER_MARKS):
                self._rest = block
                return []
            block = self._begin(block)
        text = self._rest + self._narrowed(block)
        outline = _QUOTED.sub(_hidden, text)
        # A return at the end may be half an ending, unless this text ends all its lines so.
        self._ends_by_return = b"\n" not in outline and (
            self._ends_by_return or bool(_BARE_RETURN.search(outline))
        )
        rows, start = [], 0
        for ending in _ENDING.finditer(outline if self._ends_by_return else outline.rstrip(b"\r")):
            rows.append(_ENDING.sub(b"\n", text[start : ending.start()]))
            start = ending.end()
        self._rest = text[start:]
        if len(self._rest) > capacity.MAX_LINE_CHARACTERS:
            raise capacity.beyond("a line", f"{capacity.MAX_LINE_CHARACTERS:,} characters")
        return rows

    def finish(self) -> list[bytes]:
        """At the end of the input, the last row needs no ending."""
        return [self._rest] if self._rest and (self._has_begun or self._rest.isascii()) else []

    def _begin(self, block: bytes) -> bytes:
        self._has_begun = True
        if block.startswith(codecs.BOM_UTF8):
            self.mark = codecs.BOM_UTF8
            return block.removeprefix(self.mark)
        if wide := _wide_encoding(block, self._encoding):
            self.mark, self._wide = codecs.BOM_UTF8, codecs.getincrementaldecoder(wide)()
        return block

    def _narrowed(self, block: bytes) -> bytes:
        """UTF-16 and UTF-32 become UTF-8, in which an ending's byte is always an ending."""
        if self._wide is None:
            return block
        try:
            return self._wide.decode(block).encode()
        except UnicodeError:
            raise InputError(
                f"{shown(self._name)} does not go on in the encoding that it began with. "
                "Write all its rows in one encoding."
            ) from None


def narrowed(source: Input, encoding: str | None) -> Input:
    """A whole text in UTF-16 or UTF-32 as marked UTF-8; any other input as it is."""
    if wide := _wide_encoding(source.data, encoding):
        with suppress(UnicodeError):  # the reader words that
            return source._replace(data=source.data.decode(wide).encode("utf-8-sig"))
    return source


def _wide_encoding(start: bytes, given: str | None) -> str | None:
    """By the mark, or by the zero byte of a first letter or digit."""
    if (marked := marked_encoding(start)) not in (None, "utf-8"):
        return marked
    if b"\0" not in start[:2]:
        return None
    with suppress(LookupError):  # the reader words that
        if given and len("0".encode(given)) > 1:
            return given
    if not any(start[:2]):
        return None
    return "utf-16-le" if start[0] else "utf-16-be"


def _hidden(cell: re.Match[bytes]) -> bytes:
    """A quoted cell, whole or begun, without the endings in it: they end no row."""
    return b"_" * len(cell[0]) if cell[0].count(b"\n") <= _LONGEST_REMARK else cell[0]
