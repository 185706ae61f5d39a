"""From a user's file to series: load, decode, split, find the table, pick columns, group."""

from .read import read_series
from .source import Input, load

__all__ = ["Input", "load", "read_series"]
