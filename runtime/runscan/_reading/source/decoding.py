"""From bytes to lines of text. A format that is neither text nor a workbook is refused by name."""

import codecs
import re
from collections.abc import Iterator, Sequence

from runscan_tables._errors import ArgumentError, InputError

from ..._base.progress import track
from .. import capacity
from ..notices import Notice, quoted
from .loading import Input, shown

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BLOCK = 1 << 16

EXPORT = "Export the measurements as CSV or .xlsx"
UNPACK = "Unpack it and name the data file inside"
SAVE_AS = "Save it as .xlsx or CSV"

COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"  # .xls, or any encrypted Office file
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_SIGNATURES = (
    (b"\x09\x00\x04\x00", "an Excel 2 worksheet", SAVE_AS),
    (b"\x09\x02\x06\x00", "an Excel 3 worksheet", SAVE_AS),
    (b"\x09\x04\x06\x00", "an Excel 4 worksheet", SAVE_AS),
    (b"%PDF-", "a PDF document", f"{EXPORT} from the program that made it"),
    (b"\x1f\x8b", "a gzip archive", UNPACK),
    (b"BZh91AY", "a bzip2 archive", UNPACK),
    (b"\xfd7zXZ", "an xz archive", UNPACK),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive", UNPACK),
    (b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    (b"Rar!\x1a", "a RAR archive", UNPACK),
    (b"\x89PNG", "a PNG picture", EXPORT),
    (b"\xff\xd8\xff", "a JPEG picture", EXPORT),
    (b"\x89HDF", "an HDF5 file", EXPORT),
    (b"\x93NUMPY", "a NumPy array file", "Load it with numpy.load and call runscan.screen"),
    (b"PAR1\x15", "a Parquet file", EXPORT),
    (b"ARROW1", "an Arrow file", EXPORT),
    (b"SQLite format 3", "an SQLite database", EXPORT),
    (b"TDSm", "a LabVIEW TDMS file", EXPORT),
    (b"MATLAB 5.0 MAT", "a MATLAB file", EXPORT),
    (b"$FL2", "an SPSS file", EXPORT),
    (b"{\\rtf", "a Rich Text document", "Save it as plain text"),
)
_SUFFIXES = {
    **dict.fromkeys(("dfq", "dfd", "dfx"), "a Q-DAS file"),
    **dict.fromkeys(("mtw", "mpj", "mwx", "mpx"), "a Minitab file"),
    "jmp": "a JMP file",
}


def decode(
    source: Input, encoding: str | None, names: Sequence[str], notices: list[Notice], line: int = 1
) -> tuple[str, str | None]:
    """The text, and its encoding unless the bytes show that by themselves.

    A byte-order mark outranks `encoding`, so one setting serves a folder of mixed files.
    `names` are texts that the file is expected to hold, and `line` is the number of its first.
    """
    if encoding is not None:
        _check_encoding(encoding)
    marked = marked_encoding(source.data)
    encoding = encoding or (None if marked else _unmarked_utf16(source.data))
    known = marked or encoding
    try:
        text = source.data.decode(known or "utf-8")
    except UnicodeError:
        if marked == "utf-8":
            text = source.data.decode("utf-8", "replace")
        elif known:
            raise InputError(
                f"{shown(source.name)} is not valid {known} text. Name the right encoding with "
                "--encoding, or export the file again if it was cut short."
            ) from None
        else:
            from .codepages import guess_code_page

            text, encoding = guess_code_page(source.data, names, notices)
    # Loggers pad their last block with NUL, and DOS programs end a file with Ctrl-Z.
    text = text.rstrip("\0\x1a").replace("\ufeff", "")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    refuse_foreign_text(source, text, line)
    if text.count("\n") > capacity.MAX_ROWS:
        raise capacity.beyond(f"the length of {shown(source.name)}", f"{capacity.MAX_ROWS:,} lines")
    return text, encoding


def marked_encoding(data: bytes) -> str | None:
    return next((name for mark, name in BYTE_ORDER_MARKS if data.startswith(mark)), None)


def blocks_of(text: str, line: int = 1) -> Iterator[tuple[int, str]]:
    """Whole lines, a block at a time, each with the number of its first line."""
    start = 0
    for step in track(range(_BLOCK, len(text) + _BLOCK, _BLOCK), "blocks of text"):
        if start > step or start == len(text):
            continue
        stop = text.find("\n", step)
        stop = len(text) - text.endswith("\n") if stop < 0 else stop
        block = text[start:stop]
        count = block.count("\n")
        # Only the last line of a block can be longer than a block.
        if len(block) - block.rfind("\n") - 1 > capacity.MAX_LINE_CHARACTERS:
            limit = f"{capacity.MAX_LINE_CHARACTERS:,} characters"
            raise capacity.beyond(f"line {line + count}", limit)
        yield line, block
        start, line = stop + 1, line + count + 1


def lines_of(text: str) -> Iterator[str]:
    """A long file is never held as a list of its lines."""
    for _, block in blocks_of(text):
        yield from block.split("\n")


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


def is_workbook(source: Input) -> bool:
    """Whether it is in one of the containers that workbooks come in."""
    return source.data.startswith((*_ZIP, COMPOUND_FILE))


def refusal(source: Input, what: str, remedy: str = EXPORT) -> InputError:
    return InputError(f"{shown(source.name)} is {what}, which runscan does not read. {remedy}.")


def refuse_foreign_bytes(source: Input) -> None:
    if what := _SUFFIXES.get(source.name.rpartition(".")[2].lower()):
        raise refusal(source, what)
    for signature, what, remedy in _SIGNATURES:
        if source.data.startswith(signature):
            raise refusal(source, what, remedy)


def refuse_foreign_text(source: Input, text: str, first_line: int) -> None:
    head = text[:4096].lstrip()
    controls = sum(head.count(chr(code)) for code in (*range(1, 9), *range(14, 27)))
    if 0 < text.count("\0") < len(text) // 50 and not controls:
        line = text.count("\n", 0, text.index("\0")) + first_line
        raise InputError(
            f"line {line} holds a NUL byte, as an interrupted write leaves. "
            "Mend that line, or export the file again."
        )
    if "\0" in text or controls > 4 + len(head) // 20:
        raise refusal(source, "a binary file", f"{EXPORT}; if it is text, name its --encoding")
    if "K0100 " in head and re.search(r"(?m)^K0100 \d+\s*$", head):
        raise refusal(source, "a Q-DAS file")
    if head.startswith("<") and re.match(r"(?i)<(\?xml|!doctype|html|table)", head):
        raise refusal(source, "an HTML or XML document", f"Open it in a spreadsheet. {SAVE_AS}")
    if head.startswith(("{", "[")) and re.match(r'\{\s*"|\[\s*[\[{]', head):
        raise refusal(source, "JSON")
