"""The paper's ending-block chain (section 2.2), with a counter of occurrences, in integers.

A state is the longest tail of the sequence so far that begins one of the words. One pass
serves every n and n1. Cost: n * states * counts additions of integers of n * n1 bits.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, combinations
from typing import NamedTuple

import numpy as np

from . import Counts, Wanted


class Move(NamedTuple):
    """Reading `bit` in the state `source` leads to `target` and completes `hits` words."""

    source: int
    bit: int
    target: int
    hits: int


def moves(words: Sequence[str]) -> list[Move]:
    """Two moves for each ending block. State 0 is the empty block."""
    blocks = sorted({word[:size] for word in words for size in range(len(word))})
    state = {block: number for number, block in enumerate(blocks)}
    complete = set(words)
    found = []
    for block in blocks:
        for bit in (0, 1):
            tails = [f"{block}{bit}"[start:] for start in range(len(block) + 2)]
            target = next(state[tail] for tail in tails if tail in state)
            found.append(Move(state[block], bit, target, len(complete.intersection(tails))))
    return found


def scan_words(window: int, s: int) -> list[str]:
    """The compound pattern: words no longer than the window that hold s ones and end in ones."""
    words = []
    for later in combinations(range(1, window), s - 1):
        ones = {0, *later}
        words.append("".join("1" if place in ones else "0" for place in range(max(ones) + 1)))
    return words


def scan_counts(window: int, wanted: Wanted) -> Counts:
    return _avoiding(lambda s: scan_words(window, s), window, wanted)


def longest_counts(wanted: Wanted) -> Counts:
    return _avoiding(lambda length: ["1" * length], max(wanted), wanted)


def pattern_counts(words: Sequence[str], wanted: Wanted) -> Counts:
    chain = moves(words)
    most = max(wanted) * max(move.hits for move in chain)
    for n, n1, exactly in _occurrences(chain, most, wanted):
        yield n, n1, [0, *accumulate(exactly)]


def _avoiding(words: Callable[[int], Sequence[str]], highest: int, wanted: Wanted) -> Counts:
    """For a statistic that is below v just when none of `words(v)` occurs."""
    below = {(n, n1): [0] for n, n1s in wanted.items() for n1 in n1s}
    for value in range(1, min(highest, max(n1s[-1] for n1s in wanted.values())) + 1):
        for n, n1, exactly in _occurrences(moves(words(value)), 0, wanted):
            below[n, n1].append(exactly[0])
    for (n, n1), counts in below.items():
        yield n, n1, counts


def _occurrences(
    chain: Sequence[Move], most: int, wanted: Wanted
) -> Iterator[tuple[int, int, list[int]]]:
    """For each cell, the sequences with 0, 1, ... `most` occurrences. More are absorbed."""
    # One integer holds the counts for every number of ones, in fields too wide to overflow.
    # Reading a one is then a shift by one field.
    width = max(wanted)
    field = (1 << width) - 1
    all_fields = (1 << width * (max(n1s[-1] for n1s in wanted.values()) + 1)) - 1
    most_hits = max(move.hits for move in chain)

    ways = np.zeros((len(chain) // 2, 1), object)
    ways[0, 0] = 1
    for n in range(1, max(wanted) + 1):
        after = (ways, (ways << width) & all_fields)
        counts = min(most + 1, ways.shape[1] + most_hits)
        ways = np.zeros((len(ways), counts), object)
        for source, bit, target, hits in chain:
            if hits < counts:
                kept = after[bit][source, : counts - hits]
                ways[target, hits : hits + len(kept)] += kept
        if n in wanted:
            totals = ways.sum(axis=0).tolist()
            for n1 in wanted[n]:
                yield n, n1, [total >> width * n1 & field for total in totals]
