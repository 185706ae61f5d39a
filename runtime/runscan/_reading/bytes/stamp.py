"""What identifies an input in a baseline or a report."""

import hashlib
from typing import NamedTuple

from .source import Input


class Stamp(NamedTuple):
    name: str
    size: int
    sha256: str


def stamp_of(source: Input) -> Stamp:
    return Stamp(source.name, len(source.data), hashlib.sha256(source.data).hexdigest())
