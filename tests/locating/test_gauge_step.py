"""The gauge's step, as a hundred readings of two different values tell it."""

import numpy as np
import pytest

from runscan._locating.estimate.gauge_step import gauge_step, step_of

CASES = {
    "over a quarter of the readings show the step": (100, 200, 26, 100),
    "fewer may be outliers, so 25 last places are the most": (100, 200, 25, 25),
    "a last place may be a decimal": (20.1, 99.9, 1, 2.5),
    "a fiftieth of the reading is credible too": (2480, 65535, 1, 49.6),
    "a step of twenty readings is credible if it is common": (1, 21, 30, 20),
    "beyond that, four readings are the most": (1, 22, 30, 4),
    "the zeros of a whole number are measured": (9e8, 1.8e9, 1, 1.8e7),
    "those of a vast one are not": (1.1e9, 2.2e9, 1, 1.1e9),
    "nine digits come from a gauge": (0, 0.123456789, 1, 25e-9),
    "ten come from a division": (0, 0.1234567891, 1, 0.1234567891),
}


@pytest.mark.parametrize(("usual", "other", "count", "step"), CASES.values(), ids=CASES)
def test_the_step(usual, other, count, step):
    ordered = np.repeat([float(usual), other], [100 - count, count])
    assert gauge_step(ordered) == pytest.approx(step)


def test_moves_of_too_many_steps_to_count_raise_no_warning():
    values = np.array([0, 0, 1e-320, 1e-320] * 30 + [5.0])
    assert step_of(values, np.sort(values)) < 1e-300
