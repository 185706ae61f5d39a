"""Whether the phases may only have absorbed a correlation, so that their residuals hide it."""

from functools import lru_cache
from math import inf, log

import numpy as np

from ..._base.arrays import Floats
from ..segment.outline import Outline

# First-order autoregressions: the correlation at lag 1, and the share that is not white noise.
_MEMORIES = ((0.3, 1), (0.5, 1), (0.7, 1), (0.85, 1), (0.7, 0.5), (0.85, 0.3), (0.85, 0.55))

# These move "Sensor noise": slow under noise, against independent.
POSSIBLE = 5.3  # the evidence that earns a note
_MIN_MEMORY = 9.0  # twice the log-likelihood that the memory must gain over independence
_PHASES_WEIGHT = 0.85  # of what the phases gain, since the search chose them to fit
_CUT_PENALTY = 2.3  # in units of log n
_SLOPE_PENALTY = 1.7
# Moves "Single changes": the column warned.
LIKELY = 22.0  # the evidence that earns a warning too

_LONGEST = 2000  # bounds the cost: the residuals of a longer series show its correlation


def wandering_evidence(found: Outline) -> float:
    """By how much one steady memory outdoes the phases, in twice the log-likelihood.

    The memory's likelihood is Whittle's, on the cosine transform.
    """
    x, resid, sloped = found.deseasonalized, found.resid, found.partition.sloped
    n, left = len(x), float(resid.dot(resid))
    if n > _LONGEST or not left or len(found.regimes) > 2 or found.period:
        return -inf
    powers = np.abs(np.fft.rfft(np.concatenate((x, x[::-1])))[1:n]) ** 2
    memory = n * log(float(powers.sum()) / float((_inverse_spectra(n) @ powers).min()))
    if memory < _MIN_MEMORY:
        return -inf
    penalty = _CUT_PENALTY * (len(sloped) - 1) + _SLOPE_PENALTY * sum(sloped)
    return memory - _PHASES_WEIGHT * n * log(float(x.dot(x)) / left) + penalty * log(n)


@lru_cache(maxsize=8)
def _inverse_spectra(n: int) -> Floats:
    """A row for each memory, with the geometric mean 1."""
    rho, share = np.array(_MEMORIES).T[..., None]
    cosines = np.cos(np.pi * np.arange(1, n) / n)
    spectra = share * (1 - rho**2) / (1 + rho**2 - 2 * rho * cosines) + 1 - share
    return np.asarray(np.exp(np.log(spectra).mean(axis=1, keepdims=True)) / spectra)
