"""The zip, and the limits that it must keep."""

import os
import zipfile
from pathlib import Path

from . import BuildError

#: Of the 259 characters that Windows allows a path, this leaves 139 for the place of unzipping.
LONGEST_NAME = 120


def write_zip(folder: Path, archive: Path, most_bytes: int) -> None:
    files = {
        path.relative_to(folder.parent).as_posix(): path
        for path in sorted(folder.rglob("*"))
        if path.is_file()
    }
    if len(longest := max(files, key=len)) > LONGEST_NAME:
        raise BuildError(
            f"{longest} has more than {LONGEST_NAME} characters, so Windows might not unzip it. "
            "Shorten it, or prune it in portable/packages.py."
        )
    temporary = archive.with_name(f".{archive.name}.{os.getpid()}.tmp")
    try:
        with zipfile.ZipFile(temporary, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as out:
            for name, path in files.items():
                out.write(path, name)
        if (size := temporary.stat().st_size) > most_bytes:
            raise BuildError(
                f"{archive.name} would have {size:,} bytes, and may have {most_bytes:,}. "
                "Prune more in portable/packages.py."
            )
        temporary.replace(archive)
    finally:
        temporary.unlink(missing_ok=True)
