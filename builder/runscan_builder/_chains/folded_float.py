"""The folded chain in floats, one scan p-value at a time. docs/method.md has the derivation.

Binomial probabilities replace the binomial coefficients. Two facts keep it quick at any n: long
loops are exponentially rare, so few traces matter; and away from its edges the chain is the same
in every state, so a small matrix gives the traces of a large one.
"""

from math import ceil, log, sqrt

import numpy as np

from runscan_tables._tail import P_FLOOR

from .weights import Band, Floats, binomial, hypergeometric

MAX_ERROR = 1e-11
SMALLEST_VALUE = 1e-10  # below this, an absolute error says too little: report a bound
_NEGLIGIBLE = 1e-40
_SWAMPED = 20  # so many clusters are expected that the p-value is 1 to eight places


class ScanTail:
    """Call with s for P(S >= s) and whether that is only an upper bound."""

    def __init__(self, n: int, n1: int, window: int) -> None:
        self.n, self.n1, self.r = n, n1, window
        self.folds, self.q = divmod(n, window)
        self.head = binomial(self.q, n, n1).above(_NEGLIGIBLE)
        self.rest = binomial(window - self.q, n, n1).above(_NEGLIGIBLE)
        self.total = float(binomial(n, n, n1).at(n1))
        start, chances = hypergeometric(n, n1, window)
        self.one_window = Band(start, chances[::-1].cumsum()[::-1])

    def __call__(self, s: int) -> tuple[float, bool]:
        in_one = float(self.one_window.at(max(s, self.one_window.start)))
        union = max((self.n - self.r + 1) * in_one * (1 + 1e-9), P_FLOOR)
        if union < SMALLEST_VALUE:
            return union, True
        # The folds' counts are negatively associated, so P(S < s) is at most this product.
        if max(1 - in_one, 0) ** self.folds < 1e-13:
            return 1.0, False

        top = self.folds * s + self.q - self.n1
        traces = self._traces(s, top)
        if traces[0] > _SWAMPED:
            return 1.0, True
        terms = _determinant(traces, self.folds) * self._paths(s, top)[::-1] / self.total
        p = 1 - float(terms.sum())
        # Each fold adds a rounding error to every term, and each expected cluster repeats it.
        error = float(np.abs(terms).sum()) * (1 + traces.sum()) * (4e-15 + 2e-16 * self.folds)
        if error > MAX_ERROR:
            return min(1.0, float(p + error)), True
        if p + error < SMALLEST_VALUE:
            return SMALLEST_VALUE, True
        return min(1.0, p), False

    def _paths(self, s: int, top: int) -> Floats:
        """g_0 to g_folds, by carrying the row vector of the state `top` through the folds."""
        close = self.head.at(self.q - np.arange(top + 1))
        paths = np.zeros(self.folds + 1)
        paths[0] = close[top]
        row = Band(top, np.ones(1))
        for fold in range(1, self.folds + 1):
            row = _convolved(row, self.head, 0).between(self.q + 1, top + self.q + 1)
            row = _convolved(row, self.rest, -s).between(0, top).above(_NEGLIGIBLE)
            paths[fold] = row.values @ close[row.start : row.start + len(row.values)]
        return paths

    def _traces(self, s: int, top: int) -> Floats:
        """tr(U), tr(U^2), ... as far as they matter."""
        n, n1, r, q = self.n, self.n1, self.r, self.q
        # A loop of i folds holds i * s ones, and by Chernoff's bound weighs under exp(-i * rate).
        rate = sum(k * log(k * n / (r * m)) for k, m in ((s, n1), (r - s, n - n1)) if k)
        count = self.folds if rate * self.folds <= 60 else ceil(60 / rate)
        # By Hoeffding's bound, all but 1e-17 of those loops fit within `size` states.
        size = min(top, q - q * s // r + 2 + ceil(3.6 * sqrt(count * r)))
        first_live = max(0, q + 2 - self.head.start - len(self.head.values))
        states = np.arange(first_live, size)
        middle = np.arange(q + 1, size + self.head.start + len(self.head.values))
        step = self.head.at(middle - states[:, None]) @ self.rest.at(states + s - middle[:, None])

        traces, power = [step.trace()], step
        while len(traces) < count:
            following = power @ step
            following[following < 1e-100] = 0  # subnormal numbers are slow
            traces += [np.vdot(power, power.T), np.vdot(following, power.T)]
            power = following
        # Each further state adds one more place for every loop.
        loops = [binomial(i * r, n, n1).at(i * s) for i in range(1, count + 1)]
        return np.asarray(traces[:count] + (top - size) * np.array(loops))


def _convolved(row: Band, weights: Band, shift: int) -> Band:
    if not len(row.values):
        return row
    return Band(row.start + weights.start + shift, np.convolve(row.values, weights.values))


def _determinant(traces: Floats, degree: int) -> Floats:
    """The coefficients of det(I - zU), by Newton's identities."""
    det = np.zeros(degree + 1)
    det[0] = 1
    for m in range(1, degree + 1):
        used = min(m, len(traces))
        det[m] = -(traces[:used] @ det[m - used : m][::-1]) / m
        if np.abs(det[m - used + 1 : m + 1]).max() < 1e-100 and used == len(traces):
            break
    return det
