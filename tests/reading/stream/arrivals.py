"""Synthetic new data, and a pipe that brings it."""

import io

import numpy as np

NOISE = np.random.default_rng(3).normal(10, 1, 600).round(2)
QUIET = [10.0, 8.9, 11.1, 9.6, 10.4] * 9
HIGH = [14.0, 14.5, 15.0]


class Pipe(io.BytesIO):
    """Gives its bytes a few at a time."""

    def __init__(self, data, step):
        super().__init__(data)
        self.step = step

    def read1(self, size):
        return super().read1(self.step)


def table(values, header="part,bore\n", row="P{at},{value}\n"):
    def cells(at, value):
        comma = str(value).replace(".", ",")
        return {"at": at + 1, "value": value, "comma": comma, "lot": "AB"[at // 3 % 2]}

    return header + "".join(row.format(**cells(at, value)) for at, value in enumerate(values))
