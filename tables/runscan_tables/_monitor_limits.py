"""The file of the monitor's limits, each with the mean run length that it attains."""

import json
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ._container import SHIPPED
from ._cusums import CLASSES, head_start
from ._errors import TableError
from ._output import replacing

SHIPPED_LIMITS = SHIPPED / "monitor.json"

#: The shipped limits serve every mean run length from the first of these to the second.
SHORTEST, LONGEST = 100, 1_000_000

_FORMAT = {"format": "runscan-monitor-limits", "format_version": 1}


class MonitorLimit(NamedTuple):
    """A sum that reaches `limit` raises the alarm. `run_length` is rounded down to two decimals."""

    limit: int
    run_length: float


def write_limits(path: Path, limits: Iterable[MonitorLimit]) -> None:
    rows = list(limits)
    run_lengths = {str(row.limit): row.run_length for row in rows}
    text = json.dumps(
        {**_FORMAT, "run_lengths": run_lengths, "checksum": _checksum(rows)}, indent=2
    )
    with replacing(path) as temporary:
        temporary.write_bytes(f"{text}\n".encode())


def read_limits(path: Path) -> list[MonitorLimit]:
    """The limits in increasing order."""
    try:
        stored = json.loads(path.read_bytes())
        rows = [MonitorLimit(int(limit), mean) for limit, mean in stored["run_lengths"].items()]
        is_sound = _FORMAT.items() <= stored.items() and stored["checksum"] == _checksum(rows)
    except OSError as error:
        raise TableError(
            f"the monitor's limits {path} cannot be read: {error.strerror}. Install runscan again."
        ) from error
    except (ValueError, LookupError, TypeError, AttributeError):
        is_sound = False
    if not is_sound:
        raise TableError(
            f"the monitor's limits {path} are damaged: they fail their checksum. "
            "Install runscan again."
        )
    return rows


def _checksum(rows: list[MonitorLimit]) -> int:
    """It covers the scores too, since the limits hold for no others."""
    starts = [head_start(row.limit) for row in rows]
    return zlib.crc32(json.dumps([CLASSES, starts, rows]).encode())
