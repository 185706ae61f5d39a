"""The synthetic files of tests/inputs/field, each of a kind that users bring."""

import json
from pathlib import Path

import numpy as np
import pytest

from runscan import RunscanError, read_series, screen

FIELD = Path(__file__).resolve().parents[1] / "inputs" / "field"
EXPECTED = json.loads((FIELD / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", EXPECTED)
def test_each_file_has_its_expected_reading(keywords, name):
    expected = EXPECTED[name]
    try:
        found = read_series(FIELD / name, **keywords(expected["args"]))
    except RunscanError as error:
        assert "n" not in expected and expected["says"] in str(error)
        return
    assert len(found) == expected.get("series", 1)
    for series in found:
        result = screen(series)
        told = "\n".join([str(result), *result.warnings, *(series.labels or ())])
        assert expected.get("says", "") in told
        assert "never" not in expected or expected["never"] not in told
        if "n" in expected:
            assert result.n == expected["n"]
        if "sum" in expected:
            assert np.nansum(series.values) == pytest.approx(expected["sum"], abs=1e-6)
        if "signal" in expected:
            assert result.signal == expected["signal"]
