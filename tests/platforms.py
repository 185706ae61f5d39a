"""What a test cannot do on Windows, or under Wine."""

import ctypes
import os
import sys

import pytest

UNDER_WINE = sys.platform == "win32" and hasattr(ctypes.windll.ntdll, "wine_get_version")

refuses_long_names = pytest.mark.skipif(
    UNDER_WINE, reason="Wine reports a name that is too long as a file that is not found"
)


def posix_only(reason):
    return pytest.mark.skipif(os.name != "posix", reason=reason)


def dask_or_skip():
    if UNDER_WINE:
        pytest.skip("Dask hangs under Wine, without runscan too")
    return pytest.importorskip("distributed")
