"""What a release answered, every later one answers. Keys may be added."""

import json
import lzma
import math
import re
from functools import cache

import pytest

from released import CASES, ROOT, monitor_commands

KINDS = {
    "1.0.0": ["screen", "long", "chart", "batch", "command"],
    "1.1.0": ["ranks", "batch", "command", "baseline", "monitor", "log", "reading"],
}
#: What 1.1.0 said around its verdicts. Where it was wrong, take the key or the case out here.
CORRECTABLE = {"phases", "findings", "notes", "warnings", "text", "message", "stderr"}
CORRECTED = "|".join([
    r"\.followed \w+\.(stderr|output\.results\[0\]\.warnings): ",  # --follow lost warnings
    r"\.warnings\[\d+\]: .* is now .*--(lines|header|where|delimiter|by)",  # a flag to overrule
    r"\.(warnings(\[\d+\])?|stderr|message): .* is now .*--chart correlated",  # advice on memory
    r"\.notes\[\d+\]\.text: 'Neighbouring .* is now .*--chart correlated",  # in place of thinning
])  # fmt: skip


@cache
def recorded(release):
    path = ROOT / f"tests/fixtures/release-{release}.json.xz"
    return json.loads(lzma.decompress(path.read_bytes()))


def answers(release, kind):
    """Each case's name, with its answers then and now."""
    runs, then = CASES[release](), recorded(release)
    found = [(name, then[name], runs[name]()) for name in then if name.startswith(kind)]
    assert found
    return found


def without(keys, answer):
    if isinstance(answer, dict):
        return {key: without(keys, value) for key, value in answer.items() if key not in keys}
    return [without(keys, item) for item in answer] if isinstance(answer, list) else answer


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


def moved(found, ignored=()):
    return [
        line for name, then, now in found for line in differences(without(ignored, then), now, name)
    ]


@pytest.mark.parametrize("kind", KINDS["1.0.0"])
def test_the_answers_of_1_0_stay(kind):
    changes = moved(answers("1.0.0", kind))
    assert not [line for line in changes if not re.search(CORRECTED, line)][:10]


@pytest.mark.parametrize("kind", KINDS["1.1.0"])
def test_the_answers_of_1_1_stay(kind):
    # A file's checksum covers its warnings and the version that wrote it.
    found, of_the_file = answers("1.1.0", kind), {"checksum", "written_by"}
    assert not moved(found, CORRECTABLE | of_the_file)[:10], "this must never change"
    changes = [line for line in moved(found, of_the_file) if not re.search(CORRECTED, line)]
    assert not changes[:10], "this may change only to correct a fault"


def test_baselines_that_1_1_saved_raise_the_same_alarms():
    logs = {name: then for name, then in recorded("1.1.0").items() if "saved" in then}
    assert len(logs) > 10
    for name, then in logs.items():
        now = monitor_commands(name.removeprefix("log "), then["saved"])
        alarms = {key: without(CORRECTABLE, then[key]) for key in now}
        assert not list(differences(alarms, now, name))


def test_the_comparison_sees_a_change_and_allows_a_new_key():
    then = {"p_value": 0.0123, "limit": 5, "regions": [{"start": 34}], "signal": True}
    assert not list(differences(then, then | {"phases": []}))
    for change in ({"p_value": 0.01230001}, {"limit": None}, {"regions": []}, {"signal": 1}):
        assert len(list(differences(then, then | change))) == 1
    assert list(differences(then, {"limit": 5}))
