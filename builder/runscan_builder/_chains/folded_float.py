"""The folded chain in floats, one scan p-value at a time. docs/technical/chains.md derives it.

Binomial probabilities replace the binomial coefficients. Two facts keep it quick at any n: long
loops are exponentially rare, so few traces matter; and where every loop fits among the states,
the traces have a closed form.
"""

from math import ceil, exp, factorial, isqrt, log, pi, sqrt

import numpy as np

from runscan_tables._tail import P_FLOOR

from .weights import Band, Floats, binomial, hypergeometric

MAX_ERROR = 1e-11
SMALLEST_VALUE = 1e-10  # below this, an absolute error says too little: report a bound
_NEGLIGIBLE = 1e-40
_NEGLIGIBLE_IN_LOOPS = 1e-24
_MISFIT_RARITY = 32  # loops too wide to fit may weigh exp(-32) of the shortest loops
_ONE_THREAD = 2**18  # the most multiplications that OpenBLAS does without waking its threads
_SWAMPED = 20  # so many clusters are expected that the p-value is 1 to eight places


class FoldedChain:
    """The scan statistic S of one cell."""

    def __init__(self, n: int, n1: int, window: int) -> None:
        self.n, self.n1, self.r = n, n1, window
        self.folds, self.q = divmod(n, window)
        self.head = binomial(self.q, n, n1).above(_NEGLIGIBLE)
        self.rest = binomial(window - self.q, n, n1).above(_NEGLIGIBLE)
        self.fold = binomial(window, n, n1)
        self.total = binomial(n, n, n1).item(n1)
        start, chances = hypergeometric(n, n1, window)
        self.one_window = Band(start, chances[::-1].cumsum()[::-1])

    def in_one_window(self, s: int) -> float:
        """The chance that a given window holds s ones or more."""
        return self.one_window.item(max(s, self.one_window.start))

    def tail(self, s: int) -> tuple[float, bool]:
        """P(S >= s), and whether that is only an upper bound."""
        in_one = self.in_one_window(s)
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
        close = self.head.dense(self.q - top, self.q + 1)[::-1].copy()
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
        # By Serfling's bound, a loop of m values strays by `room` between two given places with a
        # chance of about exp(-8 * room**2 / m) at most, and it has fewer than m**2 such pairs.
        room = top - q - 1 + q * s / r
        rarity = min(
            (i - 1) * rate + 8 * max(room, 0) ** 2 / (i * r + 3) - 2 * log(i * r)
            for i in range(1, count + 1)
        )
        if rarity < _MISFIT_RARITY:
            return self._traces_of_powers(s, top, count)
        # A loop can lie in `room` places less its width, and Kac's formula gives the mean width.
        loops = self._loops(s, count)
        widths = np.append(0.0, np.convolve(loops, loops)[: count - 1])
        return np.asarray(room * loops - s * (r - s) / r * widths)

    def _loops(self, s: int, count: int) -> Floats:
        """The chances that 1, 2, ... `count` folds hold s ones each on average."""
        r, folds = self.r, np.arange(1, count + 1)
        # These are the chances if s / r is the mean. The true mean costs the same in each fold.
        at_mean = np.array(
            [_stirling(i * r) / (_stirling(i * s) * _stirling(i * (r - s))) for i in folds.tolist()]
        )
        return np.asarray(at_mean * (self.fold.item(s) / at_mean[0]) ** folds)

    def _traces_of_powers(self, s: int, top: int, count: int) -> Floats:
        head, rest = (band.above(_NEGLIGIBLE_IN_LOOPS) for band in (self.head, self.rest))
        # A state matters only if `head` can carry it past q, and `rest` can bring it back.
        q, reach = self.q, min(head.start + len(head.values) - 1, s - rest.start)
        states, middle = range(max(0, q + 1 - reach), top), range(q + 1, top + reach)
        back = Band(rest.start - s, rest.values)
        step = _product(head.moves(states, middle), back.moves(middle, states))

        traces, power = [step.trace()], step
        while len(traces) < count:
            traces.append((power * power.T).sum())
            if len(traces) < count:
                before, power = power, _product(power, step)
                power[power < 1e-100] = 0  # subnormal numbers are slow
                traces.append((power * before.T).sum())
        return np.array(traces)


def _product(left: Floats, right: Floats) -> Floats:
    """left @ right, in small tiles. On a busy machine, threads would take ten times as long."""
    product = np.empty((len(left), right.shape[1]))
    side = isqrt(_ONE_THREAD // (len(right) + 1))
    for row in range(0, product.shape[0], side):
        for column in range(0, product.shape[1], side):
            rows, columns = slice(row, row + side), slice(column, column + side)
            np.matmul(left[rows], right[:, columns], out=product[rows, columns])
    return product


def _stirling(k: int) -> float:
    """k! / (k / e) ** k."""
    if k < 40:
        return float(factorial(k) / k**k * exp(k))
    series = 1 / 12 - (1 / 360 - (1 / 1260 - 1 / (1680 * k**2)) / k**2) / k**2
    return sqrt(2 * pi * k) * exp(series / k)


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
