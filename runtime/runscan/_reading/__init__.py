"""From a user's file to series: load, decode, split, find the table, pick columns, group."""

from .bytes.source import Input, load
from .layout.filling import NoDataError
from .options import NewData, Options
from .read import read_series
from .stages import PinnedRead, read_pinned

__all__ = [
    "Input",
    "NewData",
    "NoDataError",
    "Options",
    "PinnedRead",
    "load",
    "read_pinned",
    "read_series",
]
