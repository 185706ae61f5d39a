"""The synthetic files of tests/inputs/field and plant, each of a kind that users bring."""

import json
from pathlib import Path

import numpy as np
import pytest

from runscan import RunscanError, read_series, screen

INPUTS = Path(__file__).resolve().parents[1] / "inputs"
EXPECTED = {
    f"{folder}/{name}": expected
    for folder in ("field", "plant")
    for name, expected in json.loads((INPUTS / folder / "expected.json").read_bytes()).items()
}


@pytest.mark.parametrize("name", EXPECTED)
def test_each_file_has_its_expected_reading(keywords, name):
    expected = EXPECTED[name]
    try:
        found = read_series(INPUTS / name, **keywords(expected["args"]))
    except RunscanError as error:
        assert expected.get("never", "\0") not in str(error)
        if "or_refused" in expected:
            assert expected["or_refused"] in str(error)
        else:
            assert "n" not in expected and expected.get("says", "") in str(error)
        return
    if "--by" not in expected["args"] or expected.keys() & {"series", "n", "sum", "signal"}:
        assert len(found) == expected.get("series", 1)
    for series in found:
        result = screen(series)
        told = "\n".join([str(result), *result.warnings, *(series.labels or ())])
        assert expected.get("says", "") in told
        assert "never" not in expected or expected["never"] not in told
        if "n" in expected:
            assert result.n == expected["n"]
        if "sum" in expected:
            assert np.nansum(series.values[~series.excluded]) == pytest.approx(
                expected["sum"], abs=1e-6
            )
        if "signal" in expected:
            assert result.signal == expected["signal"]
