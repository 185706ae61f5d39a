"""Telling a workbook's format from its content, and choosing its sheet."""

import io
import struct
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice, zip_longest
from typing import NamedTuple

from runscan_tables._errors import InputError, RunscanError
from runscan_tables._libraries import require

from .. import capacity
from ..notices import Code, Notice, as_argument, clipped, listing, quoted
from ..source.decoding import COMPOUND_FILE, SAVE_AS, UNPACK, refusal
from ..source.loading import Input, shown
from ..split.lines import SAMPLE_ROWS, Row
from ..syntax.quantities import are_unordered_times, outcome_of, seconds_of
from ..syntax.tokens import has_number, is_missing
from ..syntax.vocabulary import UNSAVED, near_match
from .ods import MEDIA_TYPE, Ods
from .sheet import RECALCULATE, Book, EncryptedError, Tab, cell_rows
from .xlsx import Xlsx, part_name

_LEAST_SERIES = 4  # rows with numbers; a cover sheet may have a few
_MOST_OFFERED = 4  # sheets with a series; those after them are not read
_OTHER_PACKAGES = (
    ("xl/workbook.bin", "a binary Excel workbook (.xlsb)"),
    ("index/document.iwa", "a Numbers document"),
    ("word/document.xml", "a Word document"),
)


class _SheetSample(NamedTuple):
    """A sheet whose first rows have been looked at."""

    name: str
    rows: Iterator[Row]
    notices: list[Notice]  # complete when `rows` is used up
    typed: set[str]  # likewise
    numbers: int  # rows with a measurement
    formulas: int  # rows with a formula that has no result


def read_sheet(
    source: Input, sheet: str | int | None, decimal: str | None, notices: list[Notice]
) -> tuple[str, Iterator[Row], set[str]]:
    """The sheet of this name or position, or else the only visible one with a series on it."""
    open_book = _open_compound if source.data.startswith(COMPOUND_FILE) else _open_zip
    with _faults_named(source):
        book = open_book(source)
    if sheet is None:
        visible = (index for index, tab in enumerate(book.tabs) if tab.visible)
        chosen = _only_sheet(source, (_sample(source, book, i, decimal) for i in visible))
    else:
        chosen = _sample(source, book, _named_sheet(book.tabs, sheet), decimal)

    def rows() -> Iterator[Row]:
        yield from chosen.rows
        notices.extend(chosen.notices)

    return chosen.name, rows(), chosen.typed


def _named_sheet(tabs: Sequence[Tab], wanted: str | int) -> int:
    titles, name = [tab.name for tab in tabs], str(wanted).strip()
    for index, title in enumerate(titles):
        if not isinstance(wanted, int) and title.strip().casefold() == name.casefold():
            return index
    if name.isdecimal() and len(name) < 9 and 0 < int(name) <= len(tabs):
        return int(name) - 1
    raise InputError(
        f"there is no sheet {quoted(name)}.{near_match(name, titles)} --sheet takes a position "
        f"or one of {listing([quoted(title) for title in titles])}."
    )


def _only_sheet(source: Input, samples: Iterable[_SheetSample]) -> _SheetSample:
    sheets, among = [], ""
    for sample in samples:
        sheets.append(sample)
        if sum(sheet.numbers >= _LEAST_SERIES for sheet in sheets) == _MOST_OFFERED:
            among = ", and perhaps later ones"
            break
    least = max(1, min(_LEAST_SERIES, max((sheet.numbers for sheet in sheets), default=0)))
    uncalculated = [sheet for sheet in sheets if sheet.numbers < least <= sheet.formulas]
    filled = [sheet for sheet in sheets if sheet.numbers >= least]
    if len(filled) > 1:
        raise InputError(
            f"several sheets hold numbers: {listing([quoted(sheet.name) for sheet in filled])}"
            f"{among}. Choose one, as in --sheet {as_argument(filled[0].name)}."
        )
    formulas = [
        f"Sheet {quoted(sheet.name)} holds formulas without stored results. {RECALCULATE}"
        for sheet in uncalculated
    ]
    if not filled:
        remedy = formulas[0] if formulas else "Check the file, or name a hidden one with --sheet."
        raise InputError(f"no visible sheet of {shown(source.name)} holds numbers. {remedy}")
    filled[0].notices.extend(Notice(Code.FORMULAS, text, topic=text) for text in formulas)
    return filled[0]


def _sample(source: Input, book: Book, index: int, decimal: str | None) -> _SheetSample:
    notices: list[Notice] = []
    typed: set[str] = set()

    def all_rows() -> Iterator[Row]:
        with _faults_named(source):
            yield from cell_rows(book.sheet(index), decimal or ".", typed, notices)

    rows = all_rows()
    head = list(islice(rows, SAMPLE_ROWS))
    return _SheetSample(
        name=book.tabs[index].name,
        rows=chain(head, rows),
        notices=notices,
        typed=typed,
        numbers=_measured_rows([cells for _, cells in head]),
        formulas=sum(UNSAVED in cells for _, cells in head),
    )


def _measured_rows(rows: Sequence[list[str]]) -> int:
    """Outcomes and durations count half, as a cover may have a few. A clock counts as one row."""
    count = sum(map(has_number, rows))
    for column in zip_longest(*rows, fillvalue="") if count < _LEAST_SERIES else ():
        cells = [cell.strip() for cell in column if not is_missing(cell)]
        outcomes = [cell for cell in cells if outcome_of(cell) is not None]
        times = [cell for cell in cells if seconds_of(cell) is not None]
        if 2 * len(found := outcomes + times) >= len(cells) > 0:
            is_clock = not outcomes and not are_unordered_times(times)
            count = max(count, 1 if is_clock else (len(found) + 1) // 2)
    return count


def _open_compound(source: Input) -> Book:
    _require("olefile")
    _require("xlrd")
    from .xls import Xls, workbook_stream

    stream = workbook_stream(source.data)
    if stream is None:
        raise refusal(source, "an Office document without a workbook")
    return Xls(stream)


def _open_zip(source: Input) -> Book:
    package = zipfile.ZipFile(io.BytesIO(source.data))
    names = {part_name(name): name for name in package.namelist()}
    for member, what in _OTHER_PACKAGES:
        if member in names:
            raise refusal(source, what, SAVE_AS)
    is_ods = "mimetype" in names or "content.xml" in names
    is_xlsx = "_rels/.rels" in names or any(name.startswith("xl/") for name in names)
    if not is_xlsx and not is_ods:
        raise refusal(source, "a zip archive", UNPACK)
    # zipfile never unpacks more than the size that a member declares.
    if sum(member.file_size for member in package.infolist()) > capacity.MAX_UNPACKED_BYTES:
        raise capacity.beyond(
            f"the unpacked size of {shown(source.name)}",
            f"{capacity.MAX_UNPACKED_BYTES / 1e6:g} MB",
        )
    if is_xlsx:
        _require("python_calamine")
        if not (book := Xlsx(package, names)).tabs:
            raise refusal(source, "an Office document without a worksheet")
        return book
    if "mimetype" in names and not package.read(names["mimetype"]).startswith(MEDIA_TYPE):
        raise refusal(source, "a document other than a spreadsheet")
    manifest = "meta-inf/manifest.xml"
    if manifest in names and b"encryption-data" in package.read(names[manifest]):
        raise EncryptedError
    return Ods(package, names)


def _require(module: str) -> None:
    require(module, feature="Reading a workbook", extra="excel")


@contextmanager
def _faults_named(source: Input) -> Iterator[None]:
    try:
        yield
    except (RunscanError, MemoryError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except EncryptedError:
        raise InputError(
            f"{shown(source.name)} is encrypted, as a password-protected workbook is. Open it in a "
            "spreadsheet, and save a copy without the password or protection, or as CSV."
        ) from None
    except BaseException as error:  # damage comes as errors of every type, and as Rust's panic
        is_cryptic = isinstance(error, LookupError | AssertionError | struct.error)
        cause = "a part is missing or cut short" if is_cryptic else clipped(str(error))
        raise InputError(
            f"{shown(source.name)} is a damaged workbook or archive ({cause}). "
            "Save it again, or export it as CSV."
        ) from None
