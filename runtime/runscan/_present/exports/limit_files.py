"""Static limit tables, in the format that the file's suffix names."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from runscan_tables._output import replacing
from runscan_tables._version import __version__

from ..._analyses.export import LimitRow
from ..._results import SCHEMA
from .c_header import c_header
from .limit_sheet import limit_sheet


class ExportFormat(NamedTuple):
    text: Callable[[Sequence[LimitRow]], str]
    most_rows: int


def _csv(rows: Sequence[LimitRow]) -> str:
    """No cell holds the user's text, so none needs quotes or can be a formula."""
    lines = (",".join("" if cell is None else str(cell) for cell in row) for row in rows)
    return "\n".join([",".join(LimitRow._fields), *lines, ""])


def _json(rows: Sequence[LimitRow]) -> str:
    lines = ",\n".join(json.dumps(row._asdict()) for row in rows)
    return f'{{"schema": {SCHEMA}, "version": "{__version__}", "limits": [\n{lines}\n]}}\n'


FORMATS = {
    ".csv": ExportFormat(_csv, 2_000_000),
    ".json": ExportFormat(_json, 2_000_000),
    ".h": ExportFormat(c_header, 2_000_000),
    ".html": ExportFormat(limit_sheet, 100_000),
}


def write_limit_table(path: Path, rows: Sequence[LimitRow]) -> None:
    with replacing(path) as temporary:
        temporary.write_bytes(FORMATS[path.suffix.lower()].text(rows).encode())
