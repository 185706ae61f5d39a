"""From a user's file to series: load, decode, split, find the table, pick columns, group."""

from .bytes.source import Input, load
from .read import read_series

__all__ = ["Input", "load", "read_series"]
