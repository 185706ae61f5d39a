"""The capability indices against qcc and closed forms, and the histogram beside them."""

import io
import re

import numpy as np
import pytest
from scipy import signal, stats

import runscan
from runscan._locating.capability import chi_square_quantile, d2
from runscan._present.pages.histogram import histogram

STABLE = np.random.default_rng(4).normal(10, 1, 60).round(2)


def read(lines, **options):
    return runscan.read_series(io.StringIO("\n".join(map(str, lines))), **options)[0]


def test_the_piston_rings_agree_with_qcc(shared):
    (rings,) = runscan.read_series(shared / "data/pistonrings.csv", subgroup="sample", rows="1-25")
    spec = runscan.screen(rings, spec=(73.95, 74.05)).spec
    found = (spec.cp, *spec.cp_interval, spec.cpk, *spec.cpk_interval, spec.pp, spec.ppk)
    qcc = (1.703, 1.491, 1.915, 1.663, 1.448, 1.878, 1.655, 1.616)
    assert found == pytest.approx(qcc, abs=5e-4)


@pytest.mark.parametrize("freedom", [1, 2, 9, 124, 5000, 1_000_000])
@pytest.mark.parametrize("chance", [0.025, 0.975])
def test_the_quantile_is_scipys(chance, freedom):
    assert chi_square_quantile(chance, freedom) == pytest.approx(stats.chi2.ppf(chance, freedom))


def test_d2_is_the_published_constant():
    assert [d2(n) for n in (2, 3, 4, 5, 10, 25)] == [1.128, 1.693, 2.059, 2.326, 3.078, 3.931]


def test_single_values_with_a_gap():
    y = np.array([1, 3, 2, np.nan, 9, 8, 5])
    spec = runscan.screen(y, spec=(0, 8.5)).spec
    within, overall, margin = (2 + 1 + 1 + 3) / 4 / 1.128, np.nanstd(y, ddof=1), 8.5 - 28 / 6
    assert (spec.cp, spec.cpk) == pytest.approx((8.5 / 6 / within, margin / 3 / within))
    assert (spec.pp, spec.ppk) == pytest.approx((8.5 / 6 / overall, margin / 3 / overall))
    assert spec.outside_at == (5,)


def test_unequal_subgroups_and_one_limit():
    rows = ["lot,x", "a,1", "a,3", "b,2", "b,7", "b,6", "c,5"]
    spec = runscan.screen(read(rows, subgroup="lot"), spec=":5.5").spec
    assert spec.cpk == pytest.approx(1.5 / 3 / ((2 / 1.128 + 5 / 1.693) / 2))
    assert (spec.cp, spec.pp, spec.cp_interval, spec.outside_at) == (None, None, None, (2,))


def test_equal_values_have_no_indices():
    assert runscan.screen([3.0] * 20, spec=(1, 4)).spec.ppk is None


def test_the_text_says_when_the_indices_mislead():
    remembering = signal.lfilter([1], [1, -0.7], np.random.default_rng(1).normal(size=200))
    censored = read(["x", *(v if v > 9 else "<9" for v in STABLE)])
    for result, cautions, said in (
        (runscan.screen(STABLE, spec=":20"), (), "presume normal"),
        (runscan.screen([*STABLE, *STABLE + 5], spec=":20"), ("signal",), "predict nothing"),
        (runscan.screen(np.exp(STABLE - 10), spec=":20"), ("skewed",), "clearly skewed"),
        (runscan.correlated_chart(remembering, spec=":20"), ("correlated",), "are correlated"),
        (runscan.screen(censored, spec=":20"), ("non_detects",), "understate"),
    ):
        assert result.spec.cautions == cautions and said in str(result)


def test_the_histogram_holds_each_value_on_its_side_of_the_limits():
    series = read(["x", *STABLE])
    picture = histogram(series, runscan.screen(series, spec=(8.5, 11)).spec)
    bars = re.findall(r'fill="(#\w+)"><title>(\d+)', picture)
    assert sum(int(count) for _, count in bars) == 60
    outside = sum(int(count) for colour, count in bars if colour == "#a50f15")
    assert outside == ((STABLE < 8.5) | (STABLE > 11)).sum() > 0
