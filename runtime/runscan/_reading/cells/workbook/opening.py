"""Telling a workbook's format from its content, and refusing what is none."""

import io
import struct
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from runscan_tables._errors import InputError, RunscanError

from ... import capacity
from ...bytes.formats import COMPOUND_FILE, SAVE_AS, UNPACK, refusal
from ...bytes.source import Input, shown
from ...messages import clipped
from .book import Book
from .compound import Compound
from .ods import MEDIA_TYPE, Ods
from .xls import EncryptedError, Xls
from .xlsx import Xlsx

_OTHER_PACKAGES = (
    ("xl/workbook.bin", "a binary Excel workbook (.xlsb)"),
    ("Index/Document.iwa", "a Numbers document"),
    ("word/document.xml", "a Word document"),
)


def open_book(source: Input) -> Book:
    with damage_named(source):
        return _compound(source) if source.data.startswith(COMPOUND_FILE) else _package(source)


@contextmanager
def damage_named(source: Input) -> Iterator[None]:
    try:
        yield
    except (RunscanError, MemoryError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException as error:  # damage comes as errors of every type, and as Rust's panic
        is_cryptic = isinstance(error, LookupError | struct.error)
        cause = "a part is missing or cut short" if is_cryptic else clipped(str(error))
        raise InputError(
            f"{shown(source.name)} is a damaged workbook or archive ({cause}). "
            "Save it again, or export it as CSV."
        ) from None


def _compound(source: Input) -> Book:
    file = Compound(source.data)
    if "encryptedpackage" in file.entries:
        raise _encrypted(source)
    name = next((name for name in ("workbook", "book") if name in file.entries), None)
    if name is None:
        raise refusal(source, "an Office document without a workbook")
    try:
        return Xls(file.stream(name))
    except EncryptedError:
        raise _encrypted(source) from None


def _package(source: Input) -> Book:
    package = zipfile.ZipFile(io.BytesIO(source.data))
    names = {name.replace("\\", "/") for name in package.namelist()}
    for member, what in _OTHER_PACKAGES:
        if member in names:
            raise refusal(source, what, SAVE_AS)
    is_xlsx = any(name.startswith("xl/") for name in names)
    if not is_xlsx and not {"mimetype", "content.xml"} & names:
        raise refusal(source, "a zip archive", UNPACK)
    # zipfile never unpacks more than the size that a member declares.
    if sum(member.file_size for member in package.infolist()) > capacity.MAX_UNPACKED_BYTES:
        raise capacity.beyond(
            f"the unpacked size of {shown(source.name)}",
            f"{capacity.MAX_UNPACKED_BYTES / 1e6:g} MB",
        )
    if is_xlsx:
        return Xlsx(package)
    if "mimetype" in names and not package.read("mimetype").startswith(MEDIA_TYPE):
        raise refusal(source, "a document other than a spreadsheet")
    manifest = "META-INF/manifest.xml"
    if manifest in names and b"encryption-data" in package.read(manifest):
        raise _encrypted(source)
    return Ods(package)


def _encrypted(source: Input) -> InputError:
    return InputError(
        f"{shown(source.name)} is encrypted, as a password-protected workbook is. Open it in a "
        "spreadsheet, and save a copy without the password or protection, or as CSV."
    )
