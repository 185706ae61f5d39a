"""Telling a library that is absent from one that fails to load, each with its remedy."""

import sys
from importlib import import_module
from pathlib import Path

from ._errors import MissingExtraError

_OWN_PACKAGES = ("runscan", "runscan_builder", "runscan_tables")
_PORTABLE_SIGN = "runscan-portable.txt"  # in sys.prefix; that Python has no pip
_UNZIP_AGAIN = "Unzip the whole portable folder again, and run it from there."


def require(*modules: str, feature: str, extra: str) -> None:
    """Import these modules of an optional library. The first is the library itself."""
    try:
        for module in modules:
            import_module(module)
    except MemoryError:
        raise
    except Exception as error:  # a DLL or a mismatch of versions can raise any type
        if not _is_absent(modules[0], error):
            raise _failing(modules[0], error) from error
        package = _package(modules[0])
        remedy = (
            "Use the full portable folder, the one with pictures and Excel."
            if _is_portable()
            else f'In the runscan source folder run: pip install ".[{extra}]"  '
            f"(or, anywhere: pip install {package})"
        )
        raise MissingExtraError(
            f"{feature} needs {package}, which is not installed. {remedy}"
        ) from None


def library_failure(error: Exception) -> MissingExtraError | None:
    """The error in plain words, if it arose as runscan or a library imported another's module."""
    import traceback

    below: list[tuple[str, str]] = []  # the package and function of each frame under our last
    for frame, _ in traceback.walk_tb(error.__traceback__):
        package = str(frame.f_globals.get("__name__")).partition(".")[0]
        if package in _OWN_PACKAGES:
            below.clear()
        elif package != "importlib" and not package.startswith("_frozen_importlib"):
            below.append((package, frame.f_code.co_name))
    is_import = isinstance(error, ImportError) or any(name == "<module>" for _, name in below)
    named = below[0][0] if below else str(getattr(error, "name", None) or "").partition(".")[0]
    if not is_import or not named or named in _OWN_PACKAGES or isinstance(error, MemoryError):
        return None
    if _is_absent(named, error) and named not in sys.stdlib_module_names:
        remedy = _UNZIP_AGAIN if _is_portable() else f"Run: pip install {_package(named)}"
        return MissingExtraError(f"runscan needs {named}, which is not installed. {remedy}")
    return _failing(named, error)


def _is_absent(module: str, error: Exception) -> bool:
    return isinstance(error, ModuleNotFoundError) and error.name == module


def _failing(module: str, error: BaseException) -> MissingExtraError:
    while error.__cause__:  # NumPy wraps the cause in a page of advice, which it also ends
        error = error.__cause__
    cause = (str(error).strip() or type(error).__name__).splitlines()[-1].rstrip(". ")
    if _is_portable():
        remedy = _UNZIP_AGAIN
    elif module in sys.stdlib_module_names:
        remedy = "It is a part of Python, so repair Python or install it again."
    else:
        remedy = f"Install it again: pip install --force-reinstall {_package(module)}"
        if sys.platform == "win32" and "DLL" in cause:
            remedy += "  (if that does not help, install Microsoft's Visual C++ runtime)"
    return MissingExtraError(f"{_package(module)} is there, but fails to load: {cause}. {remedy}")


def _package(module: str) -> str:
    return module.replace("_", "-") if module[0] != "_" else module


def _is_portable() -> bool:
    return Path(sys.prefix, _PORTABLE_SIGN).is_file()
