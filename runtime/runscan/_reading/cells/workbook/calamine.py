"""Having python-calamine decode a workbook of one sheet."""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from runscan_tables._errors import MissingExtraError

PACKED_WIDTH = 256  # the most that every format allows
_LARGEST_UNZIPPED = 50_000_000  # bytes: calamine copies its input, so beyond this zipping pays


def require() -> None:
    try:
        import python_calamine  # noqa: F401
    except ImportError:
        raise MissingExtraError.of("Reading a workbook", "python-calamine", "excel") from None


def is_number_format(code: str) -> bool:
    """Whether it is surely no date's. Some versions take the g of `0.0 kg` for a Japanese era."""
    bare = re.sub(r'"[^"]*"|[\\_*].', "", code)
    return bool(re.search("[0#]", bare)) and not re.search(r"(?i)[dmhys]|\[\$-", bare)


def decoded_rows(workbook: bytes) -> Iterator[list[Any]]:
    """The sheet's rows, from its first row and column."""
    from python_calamine import CalamineWorkbook

    with CalamineWorkbook.from_filelike(io.BytesIO(workbook)) as book:
        sheet = book.get_sheet_by_index(0)
    if sheet.start is None:
        return iter(())
    margin = [""] * sheet.start[1]
    return (margin + row for row in sheet.iter_rows()) if margin else sheet.iter_rows()


def decoded_cells(workbook: bytes, count: int) -> list[Any]:
    """The values of `count` cells that were packed into rows of PACKED_WIDTH."""
    values: list[Any] = []
    for row in decoded_rows(workbook):
        values += row + [""] * (PACKED_WIDTH - len(row))
    return values[:count] + [""] * (count - len(values))


def packed_rows(cells: Sequence[bytes], tag: bytes) -> bytes:
    """The XML of the cells, in rows of PACKED_WIDTH."""
    return b"".join(
        b"<%b>%b</%b>" % (tag, b"".join(cells[start : start + PACKED_WIDTH]), tag)
        for start in range(0, len(cells), PACKED_WIDTH)
    )


def zipped(members: Mapping[str, bytes]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as package:
        for name, data in members.items():
            method = zipfile.ZIP_DEFLATED if len(data) > _LARGEST_UNZIPPED else zipfile.ZIP_STORED
            package.writestr(name, data, method, compresslevel=1)
    return stream.getvalue()
