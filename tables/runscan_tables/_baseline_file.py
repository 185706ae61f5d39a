"""A baseline's file: one JSON object with a format, a version and a checksum around its fields."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from ._errors import InputError, TooLargeError
from ._output import check_writable, patiently, replacing
from ._version import __version__

FORMAT = "runscan-baseline"
#: A file has the lowest version that can hold it, so that older releases read all that they can.
PLAIN, WITH_MEMORY, MANY = 1, 2, 3
FORMAT_VERSION = MANY

_OPENING = f'{{\n  "format": "{FORMAT}'.encode()
_LARGEST = 100_000_000  # bytes: four million values


def write_baseline(path: Path, fields: Mapping[str, Any]) -> None:
    is_plain = fields["memory"] is None
    kept = {key: value for key, value in fields.items() if key != "memory" or not is_plain}
    _write(path, PLAIN if is_plain else WITH_MEMORY, kept)


def write_baselines(path: Path, each: Sequence[Mapping[str, Any]]) -> None:
    _write(path, MANY, {"series": each})


def _write(path: Path, version: int, fields: Mapping[str, Any]) -> None:
    content = {
        "format": FORMAT,
        "format_version": version,
        "written_by": f"runscan {__version__}",
        **fields,
    }
    content["checksum"] = _checksum(content)
    lines = [f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in content.items()]
    data = ("{\n" + ",\n".join(lines) + "\n}\n").encode()
    if len(data) > _LARGEST:
        raise TooLargeError(
            f"a baseline file holds at most {_LARGEST:,} bytes, and this would take {len(data):,}. "
            "Take the latest values with --rows, or fewer series."
        )
    check_writable(path)
    with replacing(path) as temporary:
        temporary.write_bytes(data)


def read_baseline(path: Path) -> dict[str, Any]:
    """The fields, as they were written."""
    data = _bytes_of(path)
    try:
        content = json.loads(data)
    except (ValueError, RecursionError):
        if FORMAT.encode() in data[:200] or _OPENING.startswith(data):
            raise damaged(path, "it is cut short, or is no longer JSON") from None
        raise _foreign(path, "it is not JSON") from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise _foreign(path, "it is JSON of another kind")
    version = content.get("format_version")
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise InputError(
            f"baseline {path} has the newer format version {version}; this runscan reads up to "
            f"version {FORMAT_VERSION}. Upgrade runscan, or make the baseline again with this one."
        )
    if content.pop("checksum", None) != _checksum(content):
        raise damaged(path, "it fails its checksum, so it was changed after it was saved")
    return content


def damaged(path: Path, cause: str) -> InputError:
    return InputError(
        f"baseline {path} is damaged: {cause}. Copy it again from its source, or make it again "
        "with `runscan baseline`."
    )


def _bytes_of(path: Path) -> bytes:
    try:
        with patiently(lambda: path.open("rb")) as file:
            blocks = iter(lambda: file.read(_LARGEST // 100), b"")
            return b"".join(islice(blocks, 100))
    except FileNotFoundError:
        raise InputError(
            f"there is no baseline {path}. Check the name, or make one with `runscan baseline`."
        ) from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(
            f"baseline {path} cannot be read: {cause}. Check that it is a file that you may read."
        ) from None


def _foreign(path: Path, cause: str) -> InputError:
    return InputError(
        f"{path} is not a runscan baseline: {cause}. Give a file made by `runscan baseline`; "
        "it comes before the data file."
    )


def _checksum(content: Mapping[str, Any]) -> str:
    """Of the content and not of its layout, so that other line endings or indents do no harm."""
    compact = json.dumps(content, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(compact.encode()).hexdigest()
