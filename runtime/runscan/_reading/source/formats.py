"""Formats known by their content: workbooks, and those that the reader refuses by name."""

import re

from runscan_tables._errors import InputError

from .loading import Input, shown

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
