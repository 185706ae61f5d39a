"""What release 1.0.0 answered, every later one answers. Keys may be added."""

import json
import lzma
import math

import pytest

from released import ROOT, cases

RECORDED = json.loads(lzma.decompress((ROOT / "tests/fixtures/release-1.0.0.json.xz").read_bytes()))


def without_account(result):
    """The screen's findings may be corrected, and with them the correlation that they leave."""
    warnings = [warning for warning in result["warnings"] if "autocorrelation" not in warning]
    return result | {"findings": [], "warnings": warnings}


def differences(then, now, path=""):
    if isinstance(then, dict) and isinstance(now, dict):
        if then.get("chart") == "screen" and "findings" in then:
            assert bool(then["findings"]) == bool(now["findings"]), path
            then, now = without_account(then), without_account(now)
        for key, value in then.items():
            yield from differences(value, now.get(key, "<absent>"), f"{path}.{key}")
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for index, pair in enumerate(zip(then, now, strict=True)):
            yield from differences(*pair, f"{path}[{index}]")
    elif isinstance(then, float) and isinstance(now, float):
        # The float chains' own error is absolute, and gamma divides it by a small probability.
        slack = {"pmf": 1e-12, "cdf": 1e-12, "gamma": 1e-9}.get(path.rpartition(".")[2], 0)
        slack = slack or (1e-13 if then >= 1e-10 else 0)
        if not math.isclose(then, now, rel_tol=1e-9, abs_tol=slack):
            yield f"{path}: {then!r} is now {now!r}"
    elif then != now or type(then) is not type(now):
        yield f"{path}: {then!r} is now {now!r}"


@pytest.mark.parametrize("kind", ["screen", "long", "chart", "batch", "command"])
def test_released_answers_stay(kind):
    runs, names = cases(), [name for name in RECORDED if name.startswith(kind)]
    assert names
    moved = [line for name in names for line in differences(RECORDED[name], runs[name](), name)]
    assert not moved[:10]


def test_the_comparison_sees_a_change_and_allows_a_new_key():
    then = {"p_value": 0.0123, "limit": 5, "regions": [{"start": 34}], "signal": True}
    assert not list(differences(then, then | {"phases": []}))
    for change in ({"p_value": 0.01230001}, {"limit": None}, {"regions": []}, {"signal": 1}):
        assert len(list(differences(then, then | change))) == 1
    assert list(differences(then, {"limit": 5}))
