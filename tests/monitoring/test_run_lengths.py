"""The monitor's chain and its shipped limits, against enumeration and plain linear algebra."""

import json
from collections import Counter
from fractions import Fraction
from itertools import islice, pairwise

import numpy as np
import pytest

from runscan import TableError
from runscan_builder._chains.cusums import chain, mean_run_length, survival
from runscan_builder._monitor_limits import attained, verify_limits
from runscan_tables._cusums import CELLS, CLASSES, head_start
from runscan_tables._monitor_limits import SHIPPED_LIMITS, read_limits, write_limits

SCORES = np.array([one.scores for one in CLASSES])
WIDTHS = np.array([one.cells for one in CLASSES])


def test_the_classes_cover_every_cell_and_mirror_each_other():
    assert WIDTHS.sum() == CELLS
    assert WIDTHS.tolist() == WIDTHS[::-1].tolist()
    assert SCORES.tolist() == SCORES[::-1, [1, 0, 2]].tolist()
    assert (WIDTHS @ SCORES < 0).all()


@pytest.mark.parametrize("limit", [18, 31, 44])
def test_the_chain_agrees_with_every_stream_of_up_to_four_classes(limit):
    """A sum is the greatest total of a stretch that ends now: no recursion is used here."""
    moves, start = chain(limit)
    found = [quiet[start] for quiet in islice(survival(moves), 1, 5)]
    streams = np.indices((len(CLASSES),) * 4).reshape(4, -1)
    totals = SCORES[streams].cumsum(axis=0)
    ways, alive = WIDTHS[streams].prod(axis=0), True
    for t in range(4):
        stretches = [totals[t] + head_start(limit), *(totals[t] - totals[s] for s in range(t))]
        alive &= np.max(stretches, axis=(0, 2)) < limit
        assert found[t] == Fraction(int(ways[alive].sum()), CELLS**4)
    assert found[-1] < 1


def test_the_bounds_hold_the_solution_of_the_linear_system():
    limit = 17
    states, rows = [(head_start(limit),) * 3], []
    index = {states[0]: 0}
    for sums in states:
        rows.append(Counter())
        for cells, scores in CLASSES:
            after = tuple(max(0, a + b) for a, b in zip(sums, scores, strict=True))
            if max(after) < limit:
                if after not in index:
                    index[after] = len(states)
                    states.append(after)
                rows[-1][index[after]] += cells / CELLS
    system = np.eye(len(states))
    for at, row in enumerate(rows):
        system[at, list(row)] -= list(row.values())
    mean = np.linalg.solve(system, np.ones(len(states)))[0]
    low, high = mean_run_length(limit)
    assert low - 1e-11 <= mean <= high + 1e-11 <= low + 1e-8


def test_the_shipped_limits_leave_no_gap_from_100_to_a_million():
    rows = read_limits(SHIPPED_LIMITS)
    assert all(b.limit == a.limit + 1 and a.run_length < b.run_length for a, b in pairwise(rows))
    assert attained(rows[0].limit - 1).run_length < 100 <= rows[0].run_length
    assert rows[-2].run_length < 1_000_000 <= rows[-1].run_length
    assert attained(44) == (44, 508.89) and (44, 508.89) in rows and (70, 10024.57) in rows


def test_verifying_finds_a_wrong_run_length_under_a_right_checksum(tmp_path):
    first, second = read_limits(SHIPPED_LIMITS)[:2]
    write_limits(tmp_path / "m.json", [first, second._replace(run_length=125.0)])
    assert verify_limits(tmp_path / "m.json", full=True, seed=0) == (
        2, 2, ["limit 32: the mean run length is 123.94, not 125.0"],
    )  # fmt: skip


def test_damage_is_never_read_as_a_limit(tmp_path):
    sound, rows = SHIPPED_LIMITS.read_bytes(), read_limits(SHIPPED_LIMITS)
    path = tmp_path / "m.json"
    for at in range(0, len(sound), 7):
        path.write_bytes(sound[:at] + bytes([sound[at] ^ 1]) + sound[at + 1 :])
        try:
            assert read_limits(path) == rows
        except TableError as error:
            assert "damaged" in str(error)
    for content in (sound[:400], b"", b"[]", json.dumps({"run_lengths": 5}).encode()):
        path.write_bytes(content)
        assert "damaged" in verify_limits(path, full=False, seed=0).problems[0]
    with pytest.raises(TableError, match="cannot be read"):
        read_limits(tmp_path / "none.json")
