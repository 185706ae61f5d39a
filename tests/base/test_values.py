"""What a caller may pass as values, and how a result points back into them."""

import io
import pickle

import numpy as np
import pytest

import runscan
from runscan._base.words import pair
from runscan._deciding.joint import Draws

SHIFTED = [0.1, 0.3, 0.2] * 5 + [0.7] * 15


class NAType:
    """As pandas.NA, which has no float."""


@pytest.mark.parametrize("dtype", [np.float16, np.float32])
@pytest.mark.parametrize(
    "options",
    [
        {"threshold": 0.7},
        {"threshold": 0.1, "side": "lower"},
        {"zone": (0.3, 0.7)},
        {"zone": (0.7, None)},
        {"threshold": 0.2, "side": "spread"},
    ],
)
def test_a_short_float_equals_the_threshold_that_it_prints_as(dtype, options):
    narrow, wide = np.array(SHIFTED, dtype), runscan.longest_chart(SHIFTED, **options)
    found = runscan.longest_chart(narrow, **options)
    assert (found.n1, found.ties, found.p_value) == (wide.n1, wide.ties, wide.p_value)
    for rows in ([narrow], narrow[None]):
        many = runscan.batch(rows, chart="longest", **options).p_value
        assert np.array_equal(many, [wide.p_value or np.nan], equal_nan=True)


def test_a_float32_value_taken_as_the_threshold_counts_itself():
    y = np.array(SHIFTED, np.float32)
    assert runscan.runs_chart(y, threshold=float(y[1])).n1 == 20


@pytest.mark.parametrize("kind", [list, np.array, lambda y: [*y, np.nan]])
def test_integers_beyond_float64_name_the_precision(kind):
    equal = runscan.screen(kind([2**60 + i for i in range(30)]))
    assert "2**53" in equal.reason
    partly = runscan.screen(kind([2**53 + i for i in range(30)]))
    assert partly.signal and "precision" in partly.warnings[0]
    assert not runscan.screen(kind([2**60 + 2**20 * (7 * i % 30) for i in range(30)])).warnings


def test_batch_warns_of_integers_beyond_float64():
    with pytest.warns(UserWarning, match="precision"):
        runscan.batch([[2**60 + i for i in range(30)]])


def test_every_kind_of_missing_value_in_a_list():
    found = runscan.screen([NAType(), None, np.nan, *SHIFTED])
    assert (found.missing, found.p_value) == (3, runscan.screen(SHIFTED).p_value)


def test_batch_honours_masks_however_the_rows_come():
    y = np.ma.array([*np.arange(20) * 7 % 20, *range(100, 120)], mask=[0] * 20 + [1] * 20)
    expected = runscan.screen(y.compressed()).p_value
    for rows in ([y], (y, y), np.ma.array([y]), [y, y.filled(0).tolist()]):
        assert runscan.batch(rows).p_value[0] == expected


def test_a_list_of_series_is_told_to_take_one():
    found = runscan.read_series(io.StringIO("\n".join(map(str, SHIFTED))))
    with pytest.raises(runscan.ArgumentError, match=r"\[0\]") as refusal:
        runscan.screen(found)
    assert "read_series" not in str(refusal.value)


def test_a_slice_indexes_the_values_of_its_own_group():
    rows = [f"{group},{value}" for value in SHIFTED for group in "AB"]
    _, series = runscan.read_series(io.StringIO("\n".join(["line,x", *rows])), by="line")
    for result in (runscan.screen(series), runscan.longest_chart(series)):
        (finding,) = pickle.loads(pickle.dumps(result)).findings
        assert (finding.start, finding.end, finding.slice) == (32, 60, slice(15, 30))
        assert len(pickle.dumps(finding)) < 500  # it holds its text, and not its series


def test_draws_are_those_that_release_1_took_from_numpys_generator():
    assert Draws(0).take(2).tolist() == [0.6369616873214543, 0.2697867137638703]


def test_a_negative_zero_is_written_as_zero():
    assert "median 1 against 0 before" in str(runscan.screen([-0.0] * 15 + [1.0] * 15))


@pytest.mark.parametrize(
    ("one", "other", "words"),
    [(-99.67, 715.0, ("-100", "715")), (1e15 + 2, 1e15, ("1000000000000002", "1000000000000000"))],
)
def test_two_figures_are_written_plainly_and_apart(one, other, words):
    assert pair(one, other) == words
