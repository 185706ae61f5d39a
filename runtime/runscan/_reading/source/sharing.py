"""Looking at a file, and opening it, without getting in the way of the program that writes it.

On Windows, a file that Python has opened cannot be renamed or deleted. Even `os.stat` takes a
handle, which delays a deletion and keeps another file from taking the name.
"""

import errno
import os
import sys
from pathlib import Path

_WINDOWS_HELD = (32, 33)  # ERROR_SHARING_VIOLATION and ERROR_LOCK_VIOLATION


def is_held(error: OSError) -> bool:
    """Whether another program is known to have the file to itself. A share reports EBUSY."""
    return error.errno == errno.EBUSY or getattr(error, "winerror", 0) in _WINDOWS_HELD


def _status(path: Path) -> object:
    now = path.stat()
    return now.st_ino, now.st_size, now.st_mtime_ns, now.st_ctime_ns


if sys.platform == "win32":
    import ctypes
    import msvcrt
    import stat
    from ctypes import wintypes

    _GENERIC_READ, _SHARE_READ_WRITE_DELETE, _OPEN_EXISTING = 0x80000000, 7, 3
    _INVALID_HANDLE = wintypes.HANDLE(-1).value

    _kernel = ctypes.WinDLL("kernel32", use_last_error=True)
    _kernel.CreateFileW.restype = wintypes.HANDLE
    _kernel.CreateFileW.argtypes = (
        wintypes.LPCWSTR, wintypes.DWORD, wintypes.DWORD, wintypes.LPVOID, wintypes.DWORD,
        wintypes.DWORD, wintypes.HANDLE,
    )  # fmt: skip

    def open_shared(path: Path) -> int:
        """A descriptor for reading, which leaves others free to write, rename and delete."""
        handle = _kernel.CreateFileW(
            str(path), _GENERIC_READ, _SHARE_READ_WRITE_DELETE, None, _OPEN_EXISTING, 0, None
        )
        if handle == _INVALID_HANDLE:
            raise ctypes.WinError(ctypes.get_last_error())
        return msvcrt.open_osfhandle(handle, os.O_RDONLY | os.O_NOINHERIT)

    def outward_state(path: Path) -> object:
        """A value that changes with the file.

        The file itself is asked: its folder's entry lags for as long as a writer has it open.
        """
        found = (wintypes.DWORD * 9)()  # attributes; times of creation, access and writing; size
        is_found = _kernel.GetFileAttributesExW(str(path), 0, found)
        if not is_found or found[0] & stat.FILE_ATTRIBUTE_REPARSE_POINT:
            return _status(path)  # which names the error, or follows the link
        return found[1:3], found[5:]

else:

    def open_shared(path: Path) -> int:
        return os.open(path, os.O_RDONLY)

    outward_state = _status
