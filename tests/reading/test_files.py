"""The synthetic files of tests/inputs, and the public series."""

import json
from pathlib import Path

import numpy as np
import pytest

from runscan import InputError, read_series

INPUTS = Path(__file__).resolve().parents[1] / "inputs"
EXPECTED = json.loads((INPUTS / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", EXPECTED)
def test_each_file_has_its_expected_reading(name):
    expected = EXPECTED[name]
    flags, texts = expected["args"][::2], expected["args"][1::2]
    options = {flag[2:].replace("-", "_"): text for flag, text in zip(flags, texts, strict=True)}
    if "refused" in expected:
        with pytest.raises(InputError, match=expected["refused"]):
            read_series(INPUTS / name, **options)
        return
    (series,) = read_series(INPUTS / name, **options)
    assert np.count_nonzero(~np.isnan(series.values)) == expected["n"]
    assert np.nansum(series.values) == pytest.approx(expected["sum"], abs=1e-9)


@pytest.mark.parametrize(
    ("name", "label", "column"),
    [
        ("nile", "year", "volume"),
        ("viscosity", "batch", "viscosity"),
        ("quality_control_2", "index", "value"),
        ("pistonrings", "sample", "diameter"),
    ],
)
def test_public_series_need_no_option(shared, name, label, column):
    path = shared / "data" / f"{name}.csv"
    (series,) = read_series(path)
    assert (series.label_name, series.name, series.warnings) == (label, column, ())
    np.testing.assert_array_equal(series.values, np.loadtxt(path, delimiter=",", skiprows=1)[:, 1])


def test_piston_rings_give_forty_means(shared):
    path = shared / "data" / "pistonrings.csv"
    (series,) = read_series(path, column="diameter", subgroup="sample")
    means = np.loadtxt(path, delimiter=",", skiprows=1)[:, 1].reshape(40, 5).mean(axis=1)
    np.testing.assert_allclose(series.values, means, rtol=1e-12)
    assert (series.labels, series.subgroup_size) == ([str(i) for i in range(1, 41)], 5)
