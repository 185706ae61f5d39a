"""The likelihood of a row of scores under each memory, without a change and with one.

Level and scale are integrated out, so a likelihood is a power of a sum of squares. The matrix
products are in double precision. What follows in single precision is elementwise IEEE
arithmetic, which rounds alike on every machine.
"""

from functools import lru_cache
from math import log, pi, sqrt

import numpy as np
from numpy.typing import NDArray

from .memories import Floats, Memory, memories

Singles = NDArray[np.float32]

_SIZE = 100  # the squared size, in standard errors, of the changes looked for
_STEPS, _DRIFTS, _WINDOWS = 0.5, 0.32, 0.18  # their shares of the weight
_SHORTEST = 3  # blocks in a window, or beside a step
_ROUGHNESS = 0.01  # the white noise that scoring adds to a smooth series
_ROWS_AT_ONCE = 64  # to stay within the processor's cache
_NEGLIGIBLE = 1e-18  # a term this far below the largest; smaller ones would turn subnormal


class Likelihoods:
    """For rows of `blocks` scores."""

    def __init__(self, blocks: int) -> None:
        self.blocks = blocks
        family, self._tried = memories(blocks)
        whiteners, volumes = zip(*(_whitener(memory, blocks) for memory in family), strict=True)
        self._volumes = np.array(volumes)[:, None]
        self._whiteners = np.concatenate(whiteners)
        self._with_shocks = np.array([memory.shocks for memory in family])
        precisions = np.array([white.T @ white for white in whiteners[: self._tried]])

        # A step is read off running sums, and a window is the difference of two steps.
        shapes = np.concatenate([np.tri(blocks + 1, blocks, -1), _drifts(blocks)])
        seen = shapes @ precisions
        products = (seen @ shapes.T).transpose(1, 2, 0)
        self._seen = np.ascontiguousarray(seen.swapaxes(0, 1)).reshape(-1, blocks)
        own = np.einsum("iik->ik", products)
        steps = np.arange(_SHORTEST, blocks + 1 - _SHORTEST)
        drifts = np.arange(blocks + 1, len(shapes))
        self._whole = np.concatenate([steps, drifts])
        self._lengths = range(_SHORTEST, blocks // 2 + 1)
        sizes = list(own[self._whole])
        for length in self._lengths:
            starts = np.arange(1, blocks - length)
            squares = own[starts] + own[starts + length] - 2 * products[starts, starts + length]
            sizes.append(squares.max(axis=0))  # it hardly depends on the place
        self._gains = (_SIZE / (1 + _SIZE) / np.array(sizes)).astype(np.float32)[:, :, None]

        # The best window of each length stands for those near it.
        windows = _WINDOWS / len(self._lengths) * 2 / blocks
        weights = [_STEPS / len(steps)] * len(steps) + [_DRIFTS / len(drifts)] * len(drifts)
        weights += [windows] * len(self._lengths)
        self._weights = np.array(weights)

        white = np.array(whiteners)[self._with_shocks]
        jumps = shapes[steps] @ white.swapaxes(1, 2)
        self._jumps = jumps / np.linalg.norm(jumps, axis=2, keepdims=True)

    def of(self, scores: Floats) -> tuple[Floats, Floats]:
        """Log likelihoods by memory and row: stable, and averaged over the changes."""
        if len(scores) > _ROWS_AT_ONCE:
            starts = range(0, len(scores), _ROWS_AT_ONCE)
            stable, changed = zip(*(self.of(scores[i : i + _ROWS_AT_ONCE]) for i in starts))  # noqa: B905
            return np.hstack(stable), np.hstack(changed)
        blocks, z = self.blocks, np.ascontiguousarray(scores.T)
        errors = (self._whiteners @ z).reshape(-1, *z.shape)
        squares = np.einsum("kir,kir->kr", errors, errors) + 1  # a flat row has none
        stable = -(blocks - 1) / 2 * np.log(squares)
        shocks = errors[self._with_shocks]
        stable[self._with_shocks] = _heavy_tailed(shocks)
        stable -= self._volumes

        sums = (self._seen @ z).astype(np.float32).reshape(-1, self._tried, len(scores))
        left = self._contrasts(sums)
        left *= left
        left *= self._gains
        left /= squares[: self._tried].astype(np.float32)
        np.subtract(1, left, out=left)
        least = left.min(axis=0)
        ratios = np.maximum(least / left, np.float32(_NEGLIGIBLE ** (2 / blocks)))
        terms = _power(np.sqrt(ratios), blocks - 1).reshape(len(left), -1)
        mean = (self._weights @ terms.astype(np.float64)).reshape(least.shape)
        gain = np.log(mean) - (blocks - 1) / 2 * np.log(least.astype(np.float64))
        return stable, np.vstack([stable[: self._tried] + gain, self._after_step(shocks)])

    def _after_step(self, errors: Floats) -> Floats:
        """Under the memories with shocks, only the step that fits best is tried."""
        sizes = self._jumps @ errors
        best = np.abs(sizes).argmax(axis=1)
        jumps = np.take_along_axis(self._jumps, best[:, :, None], axis=1).swapaxes(1, 2)
        left = errors - np.take_along_axis(sizes, best[:, None], axis=1) * jumps
        weight = log(_STEPS / self._jumps.shape[1])
        found: Floats = _heavy_tailed(left) - self._volumes[self._with_shocks] + weight
        return found

    def _contrasts(self, sums: Singles) -> Singles:
        """Of each step and drift, then of the strongest window of each length."""
        blocks, whole = self.blocks, len(self._whole)
        found = np.empty((len(self._weights), *sums.shape[1:]), np.float32)
        found[:whole] = sums[self._whole]
        room = np.empty_like(sums)
        for row, length in enumerate(self._lengths, whole):
            inside = room[: blocks - length - 1]
            np.subtract(sums[1 + length : blocks], sums[1 : blocks - length], out=inside)
            np.maximum.reduce(np.abs(inside, out=inside), axis=0, out=found[row])
        return found


@lru_cache(maxsize=12)
def likelihoods(blocks: int) -> Likelihoods:
    return Likelihoods(blocks)


def _whitener(memory: Memory, blocks: int) -> tuple[Floats, float]:
    """The map that removes the memory and the mean, and half the log determinant of both."""
    factor = np.linalg.cholesky(memory.matrix(blocks) + _ROUGHNESS * np.eye(blocks))
    white = np.linalg.inv(factor)
    white[np.abs(white) < 1e-30] = 0
    one = white.sum(axis=1)
    volume = np.log(np.diag(factor)).sum() + np.log(one @ one) / 2
    return white - np.outer(one, one @ white) / (one @ one), float(volume)


def _heavy_tailed(errors: Floats) -> Floats:
    """The log likelihood under Student's t on 3 degrees, on the footing of the normal one."""
    blocks = errors.shape[1]
    scale = 0.9 * np.abs(errors).mean(axis=1) + 1
    # No product overflows: the errors' sizes add up to about `blocks` times the scale.
    spread = (1 + np.square(errors / scale[:, None]) / 3).prod(axis=1)
    footing = (blocks - 1) / 2 * (1 - log(blocks - 1)) + blocks * log(2 * sqrt(2 / (3 * pi)))
    found: Floats = footing - (blocks - 1) * np.log(scale) - 2 * np.log(spread)
    return found


def _drifts(blocks: int) -> Floats:
    """Ramps that begin or end at a tenth of the series. The whole ramp counts several times."""
    at = np.arange(blocks) / blocks
    ramps = [np.maximum(at - tenths / 10, 0) for tenths in (0, 0, 0, 0, *range(1, 10))]
    return np.array([*ramps, *(ramp[::-1] for ramp in ramps)])


def _power(base: Singles, exponent: int) -> Singles:
    """By squaring: `**` rounds differently from one machine to the next."""
    found = base.copy()
    for digit in bin(exponent)[3:]:
        found *= found
        if digit == "1":
            found *= base
    return found
