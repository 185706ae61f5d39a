"""The folded chain: exact scan counts for any window. docs/technical/chains.md derives it.

With n = folds * r + q, one pass for each (r, q, s) serves every number of folds and every n1.
The terms alternate and cancel, so the count is exact: taken modulo several primes in float64
matrix products, and joined by the Chinese remainder theorem.
Cost for each s: primes * folds products of matrices of order folds * s + q - n1.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from math import comb, isqrt, prod

import numpy as np
from numpy.typing import NDArray

from . import Counts, Wanted
from .weights import Floats

# Residues lie within about 2**20 of zero, so sums of 2**12 products stay exact in float64.
PRIME_BITS = 21
_ENTRIES_AT_ONCE = 2**17


def lowest_scan(n: int, n1: int, window: int) -> int:
    """The least scan statistic: the ones spread as evenly over the folds as they can be."""
    folds, q = divmod(n, window)
    return -(-n1 // (folds + 1)) if n1 <= (folds + 1) * q else -(-(n1 - q) // folds)


def scan_counts(window: int, wanted: Wanted) -> Counts:
    """Every wanted n must leave the same remainder when divided by the window."""
    (q,) = {n % window for n in wanted}
    primes = _primes((comb(max(wanted), max(wanted) // 2).bit_length()) // (PRIME_BITS - 1) + 1)
    modulus = prod(primes)
    weights = np.array([modulus // p * pow(modulus // p, -1, p) for p in primes], object)

    residues = _residues(window, q, wanted, primes)
    for n, n1s in wanted.items():
        for row, n1 in enumerate(n1s):
            lowest = lowest_scan(n, n1, window)
            unknown = residues[n][row, lowest + 1 : min(window, n1) + 1]
            joined = unknown.astype(object) @ weights % modulus
            yield n, n1, [0] * (lowest + 1) + joined.tolist()


@cache
def _primes(count: int) -> list[int]:
    odd = range(2**PRIME_BITS - 1, 0, -2)
    found = (p for p in odd if all(p % d for d in range(3, isqrt(p) + 1, 2)))
    return [next(found) for _ in range(count)]


def _residues(
    r: int, q: int, wanted: Wanted, primes: Sequence[int]
) -> dict[int, NDArray[np.int32]]:
    """For each n, the counts with S < s, by [row of n1, s, prime]."""
    highest = min(r, max(n1s[-1] for n1s in wanted.values()))
    # The chain starts in the state top = folds * s + q - n1.
    offsets = {n: q - np.array(n1s) for n, n1s in wanted.items()}
    sizes = [max(n // r * s + q - n1s[0] for n, n1s in wanted.items()) + 1 for s in range(r + 1)]
    found = {
        n: np.zeros((len(n1s), highest + 1, len(primes)), np.int32) for n, n1s in wanted.items()
    }
    size = sizes[highest]
    if size < 2:
        return found

    lower = np.tri(size, k=-1)
    at_once = max(1, _ENTRIES_AT_ONCE // size**2)
    for start in range(0, len(primes), at_once):
        group = slice(start, start + at_once)
        moduli = np.array(primes[group], float)[:, None, None]
        steps, close = _fold_matrices(r, q, size, highest, primes[group])
        steps = _reduced(steps, moduli)
        for s in range(1, highest + 1):
            m = sizes[s]
            if m < 2:
                continue
            step = steps[:, :m, s : s + m]
            by_folds = _counts(step, close[:, :m], lower[:m, :m], moduli, max(wanted) // r)
            for folds, counts in enumerate(by_folds, 1):
                if (n := folds * r + q) in wanted:
                    found[n][:, s, group] = counts[:, np.maximum(offsets[n] + folds * s, 0)].T
    return found


def _fold_matrices(
    r: int, q: int, size: int, highest: int, primes: Sequence[int]
) -> tuple[Floats, Floats]:
    """The transition matrix for s = 0, of which that for s is the slice from column s on; and v."""
    middle = np.arange(q + 1, size + q)
    head = _binomials(q, middle - np.arange(size)[:, None], primes)
    rest = _binomials(r - q, np.arange(size + highest) - middle[:, None], primes)
    return head @ rest, _binomials(q, q - np.arange(size)[:, None], primes)


def _binomials(m: int, k: NDArray[np.int_], primes: Sequence[int]) -> Floats:
    """C(m, k) modulo each prime, and 0 where k is out of range."""
    row = [comb(m, i) for i in range(m + 1)] + [0]
    centred = np.array([[(c + p // 2) % p - p // 2 for c in row] for p in primes], float)
    return centred.take(np.clip(k, -1, m + 1), axis=1)


def _counts(
    step: Floats, close: Floats, lower: Floats, moduli: Floats, max_folds: int
) -> Iterator[Floats]:
    """For 1, 2, ... folds, the counts by [prime, top].

    A walk that stays below its start gives the paths; one that first returns to it, the loops.
    det(I - zU) on the states below `top` is the product of (1 - loops) over those states.
    """
    shape = (len(moduli), max_folds + 1, len(lower))
    loops, paths, det = np.zeros(shape), np.zeros(shape), np.zeros(shape)
    paths[:, 0], det[:, 0] = close[:, :, 0], 1
    walk, flat = step, moduli[:, 0]
    for k in range(1, max_folds + 1):
        if k > 1:
            walk = _reduced(walk @ step, moduli)
        loops[:, k] = walk.diagonal(axis1=1, axis2=2)
        walk = walk * lower
        paths[:, k] = _reduced((walk @ close)[:, :, 0], flat)
        lost = _reduced((loops[:, k:0:-1] * det[:, :k]).sum(axis=1), flat)
        det[:, k, 1:] = _reduced(-lost[:, :-1].cumsum(axis=1), flat)
        yield _reduced((paths[:, k::-1] * det[:, : k + 1]).sum(axis=1), flat)


def _reduced(integers: Floats, moduli: Floats) -> Floats:
    """The residues nearest zero. Several times faster than fmod, and as exact."""
    multiples = integers * (1 / moduli)
    np.rint(multiples, out=multiples)
    multiples *= moduli
    return np.subtract(integers, multiples, out=multiples)
