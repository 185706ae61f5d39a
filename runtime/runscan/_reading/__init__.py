"""From a user's file to series: `plan.py` makes every guess, and `apply.py` reads under them."""

from .options import Options
from .read import FileRead, read_file, read_series
from .source.loading import Input, load

__all__ = ["FileRead", "Input", "Options", "load", "read_file", "read_series"]
