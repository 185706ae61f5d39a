"""The best single account. A change that parts n values of two kinds has the z squared n."""

import numpy as np
import pytest
from scipy import stats

from runscan._locating.segment.single_change import best_single_change


def best(y, sides=(), spread_found=False):
    y = np.asarray(y, float)
    return best_single_change(y, y, np.arange(float(len(y))), sides, spread_found)


@pytest.mark.parametrize(
    ("sides", "spread_found", "strength"),
    [(["upper"], False, 16 - 6), (["spread"], False, 16 - 6 - 4), (["upper"], True, 16 - 6 - 6)],
)
def test_an_excursion_pays_for_its_freedom_and_for_signs_of_spread(sides, spread_found, strength):
    found = best(np.repeat([0, 1, 0], [4, 8, 4]), sides, spread_found)
    assert (found.partition.ends, found.strength) == ([0, 4, 12, 16], pytest.approx(strength))


def test_a_drift_pays_one():
    t = np.arange(19)
    explained = 19 * np.corrcoef(t, stats.norm.ppf((t + 0.5) / 19))[0, 1] ** 2
    found = best(t)
    assert found.partition.sloped == [True]
    assert found.strength == pytest.approx(explained - 1, abs=0.02)


def test_from_twenty_values_a_change_must_outdo_mere_wandering():
    assert not best(np.arange(19) % 2).partition.is_unchanged
    found = best(np.arange(20) % 2)
    assert (found.partition.is_unchanged, found.strength) == (True, 3)


@pytest.mark.parametrize(
    ("n", "at", "cuts"), [(12, 3, [3]), (12, 2, [3]), (200, 100, [100]), (202, 100, [99, 101])]
)
def test_a_step_is_tried_at_up_to_200_places_three_or_more_from_the_ends(n, at, cuts):
    y = np.arange(n) % 2 + 2 * (np.arange(n) >= at)
    assert best(y).partition.ends[1] in cuts
