"""Which chain serves which chart: in a build, on a table miss, and for long series."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator
from math import sqrt
from typing import NamedTuple

from runscan_tables._statistics import DIRECTIONS
from runscan_tables._tail import Cell, Statistic, Tail

from ._chains import (
    Counts,
    Track,
    Wanted,
    closed_forms,
    ending_block,
    ending_block_float,
    folded,
    insertion,
    urn,
)
from ._long_tails import FullWindowTail, LongestTail, ScanTail, StepTail
from ._tails import refuse_if_slow, rounded_tail, tail_of_shares, without_rounding_dust

# Up to here a table miss is counted exactly, so it equals a table's entry bit for bit.
EXACT_MAX_N = 150
_EXACT_MAX_SECONDS = 10  # only a pattern of very many words needs more

_SECONDS_PER_MISS = 3e-4
_ENDING_BLOCK_MAX_WINDOW = 10
_ENDING_BLOCK_MAX_N = 200  # for the longest run; its closed form is far cheaper past this


class Effort(NamedTuple):
    """Rough needs of one pass, on one core."""

    seconds: float
    memory: float = 0.0


class Engine(ABC):
    """How one chart's distribution is worked out."""

    def pass_of(self, statistic: Statistic, n: int) -> Hashable:
        """Lengths with the same answer are counted in one pass."""
        return n

    @abstractmethod
    def counts(self, statistic: Statistic, wanted: Wanted) -> Counts:
        """Exact counts for the cells of one pass."""

    @abstractmethod
    def effort(self, statistic: Statistic, wanted: Wanted) -> Effort:
        """What `counts` needs for them."""

    @abstractmethod
    def size(self, cell: Cell) -> float:
        """Roughly how many values the tail holds."""

    @abstractmethod
    def at_any_length(self, cell: Cell, track: Track) -> Tail:
        """The tail by the method for long series."""

    @abstractmethod
    def seconds_at_any_length(self, cell: Cell) -> float:
        """Rough time for that tail, a limit and one p-value."""

    def second_opinion(self, cell: Cell, track: Track) -> Tail:
        """The tail by a method that `counts` never uses."""
        return self.at_any_length(cell, track)

    def on_miss(self, cell: Cell, track: Track) -> Tail:
        """The tail that the runtime uses where no table has it."""
        if not self._is_counted(cell):
            return self.at_any_length(cell, track)
        ((_, _, below),) = self._one_count(cell.statistic, {cell.n: [cell.n1]})
        return rounded_tail(cell.n, cell.n1, below, DIRECTIONS[cell.statistic.chart])

    def seconds_on_miss(self, cell: Cell) -> float:
        if self._is_counted(cell):
            return self._one_count_seconds(cell)
        return self.seconds_at_any_length(cell)

    def _is_counted(self, cell: Cell) -> bool:
        return cell.n <= EXACT_MAX_N and self._one_count_seconds(cell) <= _EXACT_MAX_SECONDS

    def _one_count_seconds(self, cell: Cell) -> float:
        return self.effort(cell.statistic, {cell.n: [cell.n1]}).seconds

    def _one_count(self, statistic: Statistic, wanted: Wanted) -> Counts:
        """`counts` by the chain that is quickest for a single cell."""
        return self.counts(statistic, wanted)


class _Runs(Engine):
    def counts(self, statistic: Statistic, wanted: Wanted) -> Counts:
        return _each(insertion.runs_below, wanted)

    def effort(self, statistic: Statistic, wanted: Wanted) -> Effort:
        products = ((n, (n - n1) * min(n1, n - n1)) for n, n1 in _cells(wanted))
        return Effort(sum(count * (1.3e-7 + 2e-10 * n) for n, count in products))

    def size(self, cell: Cell) -> float:
        return min(cell.n1 - 1, cell.n - cell.n1)

    def at_any_length(self, cell: Cell, track: Track) -> Tail:
        _, n, n1 = cell
        below = closed_forms.runs_below(n, n1)
        return tail_of_shares(below, below[-1], DIRECTIONS[cell.statistic.chart])

    def seconds_at_any_length(self, cell: Cell) -> float:
        return 1e-6 * self.size(cell)


class _Longest(Engine):
    def pass_of(self, statistic: Statistic, n: int) -> Hashable:
        return max(n, _ENDING_BLOCK_MAX_N)

    def counts(self, statistic: Statistic, wanted: Wanted) -> Counts:
        if self._takes_chain(wanted):
            return ending_block.longest_counts(wanted)
        return self._one_count(statistic, wanted)

    def _takes_chain(self, wanted: Wanted) -> bool:
        """The chain costs as much for one n1 as for all, so a few long cells go without it."""
        n, dense = max(wanted), max(map(len, wanted.values())) >= 10
        return n <= (_ENDING_BLOCK_MAX_N if dense else _ENDING_BLOCK_MAX_N // 4)

    def _one_count(self, statistic: Statistic, wanted: Wanted) -> Counts:
        def below(n: int, n1: int) -> list[int]:
            return [0] + [closed_forms.longest_below(n, n1, k) for k in range(1, n1 + 1)]

        return _each(below, wanted)

    def effort(self, statistic: Statistic, wanted: Wanted) -> Effort:
        if not self._takes_chain(wanted):
            return Effort(sum(self._closed_form_seconds(n, n1) for n, n1 in _cells(wanted)))
        n, cells = max(wanted), sum(map(len, wanted.values()))
        return Effort(wanted[n][-1] * (2e-6 * n * wanted[n][-1] + 1e-6 * cells))

    def _one_count_seconds(self, cell: Cell) -> float:
        return self._closed_form_seconds(cell.n, cell.n1)

    def _closed_form_seconds(self, n: int, n1: int) -> float:
        return n1 * (3e-6 + 1.2e-10 * n * min(n1, n - n1))

    def size(self, cell: Cell) -> float:
        return cell.n1 - cell.n1 / (cell.n - cell.n1 + 1)

    def at_any_length(self, cell: Cell, track: Track) -> Tail:
        return LongestTail(cell.n, cell.n1, track)

    def seconds_at_any_length(self, cell: Cell) -> float:
        return 2e-7 * cell.n1

    def second_opinion(self, cell: Cell, track: Track) -> Tail:
        """`counts` may take the closed form itself."""
        return FullWindowTail(cell.n, cell.n1, track)


class _Scan(Engine):
    def pass_of(self, statistic: Statistic, n: int) -> Hashable:
        return 0 if statistic.window <= _ENDING_BLOCK_MAX_WINDOW else n % statistic.window

    def counts(self, statistic: Statistic, wanted: Wanted) -> Counts:
        if statistic.window <= _ENDING_BLOCK_MAX_WINDOW:
            return ending_block.scan_counts(statistic.window, wanted)
        return folded.scan_counts(statistic.window, wanted)

    def _one_count(self, statistic: Statistic, wanted: Wanted) -> Counts:
        return folded.scan_counts(statistic.window, wanted)

    def _one_count_seconds(self, cell: Cell) -> float:
        return self._folded_effort(cell.statistic.window, {cell.n: [cell.n1]}).seconds

    def effort(self, statistic: Statistic, wanted: Wanted) -> Effort:
        r, n = statistic.window, max(wanted)
        if r > _ENDING_BLOCK_MAX_WINDOW:
            return self._folded_effort(r, wanted)
        bits, cells = n * wanted[n][-1], sum(map(len, wanted.values()))
        return Effort(2**r * n * (2.4e-6 + 3e-11 * bits) + 1e-6 * r * cells, 2**r * bits / 4)

    def _folded_effort(self, r: int, wanted: Wanted) -> Effort:
        n = max(wanted)
        n1s, cells = wanted[n], sum(map(len, wanted.values()))
        folds, primes, highest = n // r, n / 20 + 1, min(r, n1s[-1])
        order = max(folds * highest + n % r - n1s[0], 0)
        products = primes * (1e-9 * folds * order**2 + 1.2e-11 * (folds - 1) * order**3)
        seconds = highest * (3e-5 * folds + products) + cells * (1e-5 + 1e-7 * primes * highest)
        return Effort(seconds, 100.0 * order**2 + 4 * cells * highest * primes)

    def size(self, cell: Cell) -> float:
        r = cell.statistic.window
        return min(r, cell.n1) - folded.lowest_scan(cell.n, cell.n1, r)

    def at_any_length(self, cell: Cell, track: Track) -> Tail:
        return ScanTail(cell.n, cell.n1, cell.statistic.window, track)

    def seconds_at_any_length(self, cell: Cell) -> float:
        (_, window, _), n, n1 = cell
        return 1e-3 + 8e-5 * n / window + 3e-6 * n1 * (n - n1) / n


class _Step(Engine):
    def counts(self, statistic: Statistic, wanted: Wanted) -> Counts:
        return _each(urn.step_below, wanted)

    def effort(self, statistic: Statistic, wanted: Wanted) -> Effort:
        # Few ones allow few scores, and narrow bands.
        shares = ((n, 0.1 + 6 * n1 * (n - n1) / n**2) for n, n1 in _cells(wanted))
        return Effort(sum(share * n**1.5 * (4e-6 + 1e-10 * n * n) for n, share in shares))

    def size(self, cell: Cell) -> float:
        return min(10 * sqrt(cell.n), 30 * sqrt(cell.n1))

    def at_any_length(self, cell: Cell, track: Track) -> Tail:
        return StepTail(cell.n, cell.n1, track)

    def seconds_at_any_length(self, cell: Cell) -> float:
        return 1e-3 + 3e-6 * cell.n


class _Pattern(Engine):
    def pass_of(self, statistic: Statistic, n: int) -> Hashable:
        return 0

    def counts(self, statistic: Statistic, wanted: Wanted) -> Counts:
        return ending_block.pattern_counts(statistic.words, wanted)

    def effort(self, statistic: Statistic, wanted: Wanted) -> Effort:
        n = max(wanted)
        integers, bits = self._integers(statistic, n), n * wanted[n][-1]
        filled = min(1, 2 * wanted[n][-1] / n)  # few ones leave the higher counts at zero
        unpacking = 7e-7 * sum(length * len(n1s) for length, n1s in wanted.items())
        seconds = n * integers * (1.5e-8 + 1.2e-11 * bits * filled) + unpacking
        return Effort(seconds, integers * bits / 4)

    def _one_count_seconds(self, cell: Cell) -> float:
        """Frozen, since it picks the method, and so the last digits of a p-value."""
        statistic, n, n1 = cell
        return n * self._integers(statistic, n) * (1e-7 + 2e-11 * (n * n1))

    def _integers(self, statistic: Statistic, n: int) -> int:
        chain = ending_block.moves(statistic.words)
        return len(chain) * n * max(move.hits for move in chain)

    def size(self, cell: Cell) -> float:
        return min(cell.n1, cell.n - cell.n1) * len(cell.statistic.words)

    def at_any_length(self, cell: Cell, track: Track) -> Tail:
        (_, _, words), n, n1 = cell
        refuse_if_slow(
            self.seconds_at_any_length(cell),
            f"the pattern chart's distribution for n = {n:,}",
            "Shorten the series with --subgroup or --rows, or give fewer or rarer words.",
        )
        first, values = ending_block_float.pattern_tail(words, n, n1, track)
        values = [without_rounding_dust(p) for p in values]
        return Tail(first, 1, values, ending_block_float.SMALLEST_VALUE)

    def seconds_at_any_length(self, cell: Cell) -> float:
        return ending_block_float.seconds(cell.statistic.words, cell.n, cell.n1)


def _each(below: Callable[[int, int], list[int]], wanted: Wanted) -> Counts:
    return ((n, n1, below(n, n1)) for n, n1 in _cells(wanted))


def _cells(wanted: Wanted) -> Iterator[tuple[int, int]]:
    return ((n, n1) for n, n1s in wanted.items() for n1 in n1s)


ENGINES: dict[str, Engine] = {
    "runs": _Runs(),
    "alternation": _Runs(),
    "longest": _Longest(),
    "scan": _Scan(),
    "step": _Step(),
    "pattern": _Pattern(),
}


def miss_seconds(cell: Cell) -> float:
    """Rough seconds for a limit and one p-value that no table holds, for 0 < n1 < n.

    It reads no clock, so a request is served or refused alike on every machine.
    """
    return _SECONDS_PER_MISS + ENGINES[cell.statistic.chart].seconds_on_miss(cell)
