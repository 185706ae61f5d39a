"""A Windows CPython from conda-forge, cut down to what runscan can use."""

import json
import shutil
import sys
from pathlib import Path, PurePosixPath

from . import BuildError
from .licences import Component
from .programs import run

VERSION = "3.11"

# Without OpenSSL, hashlib uses Python's own SHA-256; runscan opens no connection.
_UNUSED_PACKAGES = {
    "ca-certificates", "libsqlite", "openssl", "packaging", "pip", "setuptools", "tk", "tzdata",
    "vcomp14", "wheel",
}  # fmt: skip
_UNUSED_LIBRARY = {
    "__phello__", "curses", "dbm", "distutils", "ensurepip", "idlelib", "lib2to3", "msilib",
    "pydoc_data", "site-packages", "sqlite3", "ssl.py", "test", "tkinter", "turtle.py",
    "turtledemo", "venv", "wsgiref", "xmlrpc",
}  # fmt: skip
_UNUSED_BINARIES = (
    "_ctypes_test", "_hashlib", "_msi", "_sqlite3", "_ssl", "_test", "_tkinter", "concrt",
    "vcamp", "vccorlib", "xxlimited",
)  # fmt: skip
_SEARCH_PATH = ("DLLs", "Lib", "Lib\\site-packages")


def fetch_windows(environment: Path) -> Path:
    _create(environment, "--platform", "win-64")
    return environment


def fetch_native(environment: Path) -> Path:
    """The same version for this machine: bytecode, and pip's choices, depend on the version."""
    _create(environment, "pip")
    return environment / ("python.exe" if sys.platform == "win32" else "bin/python")


def _create(environment: Path, *more: str) -> None:
    if not (micromamba := shutil.which("micromamba")):
        raise BuildError(
            "micromamba, which fetches the Windows Python, is not on the PATH. Install it: it is "
            "one file, and needs no administrator."
        )
    places = ["--root-prefix", environment.parent / "mamba", "--prefix", environment]
    channel = ["--override-channels", "--channel", "conda-forge"]
    run(micromamba, "create", "--yes", *map(str, places), *channel, *more, f"python={VERSION}")


def copy(environment: Path, prefix: Path) -> list[Component]:
    """Returns the packages of which any file was copied."""
    copied = []
    for path in sorted(environment.glob("conda-meta/*.json")):
        record = json.loads(path.read_bytes())
        places = {name: place for name in record["files"] if (place := place_of(name))}
        if record["name"] in _UNUSED_PACKAGES or not places:
            continue
        for name, place in places.items():
            (prefix / place).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(environment / name, prefix / place)
        terms = Path(record["extracted_package_dir"], "info/licenses")
        texts = {p.relative_to(terms).as_posix(): p for p in terms.rglob("*") if p.is_file()}
        copied.append(Component(record["name"], record["version"], texts))
    # With this file, Python takes no path from the environment, the registry or the user's site.
    search_path = prefix / f"python{VERSION.replace('.', '')}._pth"
    search_path.write_text("\n".join([*_SEARCH_PATH, ""]), "ascii", newline="\r\n")
    return copied


def place_of(name: str) -> str | None:
    """Where a file of a conda package goes, if it is used."""
    path = PurePosixPath(name.replace("\\", "/"))
    if path.parts[0] == "Lib":
        is_used = path.parts[1] not in _UNUSED_LIBRARY and path.suffix == ".py"
        return str(path) if is_used and not {"test", "tests"} & set(path.parts) else None
    if path.name.startswith(_UNUSED_BINARIES):
        return None
    # Windows looks for a DLL beside python.exe, so no PATH is needed.
    if path.suffix == ".dll" or str(path) == "python.exe":
        return path.name
    return str(path) if path.suffix == ".pyd" else None
