"""`rows` and `exclude` for data that may still grow: they may name rows that are yet to come."""

import sys

import numpy as np

from ..._base.arrays import Bits, Integers
from .selection import span


class OpenSelection:
    def __init__(self, rows: str | None, exclude: str | None) -> None:
        self._kept = _spans("--rows", rows or "1-")
        self._dropped = _spans("--exclude", exclude) if exclude else []

    def left_out(self, numbers: Integers) -> Bits:
        out = np.ones(len(numbers), bool)
        for spans, flag in ((self._kept, False), (self._dropped, True)):
            for first, last in spans:
                out[(first <= numbers) & (numbers <= min(last, sys.maxsize))] = flag
        return out


def _spans(flag: str, text: str) -> list[tuple[int, int]]:
    return [span(flag, item, sys.maxsize) for item in text.split(",")]
