"""New data is read as its baseline was."""

import json
from pathlib import Path

import numpy as np
import pytest

from runscan import InputError, read_series
from runscan._reading import Input, read_file
from runscan._reading.options import NewData
from runscan._reading.rows.layout import NoDataError
from runscan._reading.stream.saved_plan import pinned_options

INPUTS = Path(__file__).resolve().parents[2] / "inputs"
FILES = {
    folder / name: expected["args"]
    for folder in (INPUTS, INPUTS / "field")
    for name, expected in json.loads((folder / "expected.json").read_text("utf-8")).items()
    if "n" in expected
}


def reading(text, options=(), new=None):
    return read_file(Input("data", text.encode()), dict(options), new)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_the_pinned_options_read_the_file_alike(keywords, path):
    first = read_file(path, keywords(FILES[path]))
    again = read_series(path, **json.loads(json.dumps(pinned_options(first))))
    for one, other in zip([part.series for part in first.parts], again, strict=True):
        np.testing.assert_array_equal(one.values, other.values)
        assert (one.name, one.labels) == (other.name, other.labels)


@pytest.mark.parametrize(
    ("baseline", "new", "values"),
    [
        ("no,x\n1,5\n2,9\n3,4\n", "no,x\n4,7\n", [7]),
        ("1,5\n2,9\n3,4\n4,6\n", "4,7\n", [7]),
        ("1,5\n1,25\n0,75\n", "1,250\n", [1.25]),
        ("x\n1,234.5\n987\n", "x\n1,250\n", [1250]),
        ("DZ = 1,5\nDZ = 1,25\nDZ = 0,75\n", "DZ = 2,5\n", [2.5]),
        ("no,x\n1,5\n2,9\n3,4\n", "no,x\n4,NA\n", [np.nan]),
        ("no,ok\nA,pass\nB,fail\nC,pass\n", "no,ok\nD,fail\n", [0]),
        ("p,x\nA,5\nB,9\n", "p,x\nC,\n", [np.nan]),
        ("p,x\n,mm\nA,5\nB,9\n", "p,x\n,mm\nC,NA\n", [np.nan]),
    ],
)
def test_one_new_row_is_read_under_the_baselines_layout(baseline, new, values):
    (one,) = reading(new, pinned_options(reading(baseline)), NewData()).parts
    np.testing.assert_array_equal(one.series.values, values)


def test_no_new_value_depends_on_another_row():
    new = NewData(scale=1.0, limits=(0.5, None))
    (found,) = reading("x\n0.7\n<2\nND\n", {"below": "ND"}, new).parts
    np.testing.assert_allclose(found.series.values, [0.7, 2, 0.5], rtol=1e-10)
    assert found.cells.sides[:, 0].tolist() == [0, -1, -1]


def test_a_growing_file_has_no_footer():
    new = NewData(rows_each=2, is_growing=True)
    (found,) = reading("lot,x\n1,1.5\n1,2.5\n1,9\n2,4\n", {"subgroup": "lot"}, new).parts
    assert found.series.values.tolist() == [2, 4]
    assert (found.group.lines.tolist(), found.group.lengths.tolist()) == ([2, 5], [2, 1])
    with pytest.raises(NoDataError):
        reading("no,x\n", {"column": "x"}, new)
    with pytest.raises(InputError, match=r'line 2, .*"abc" is not a number'):
        reading("x\nabc\n10\n", {"column": "x"}, new)
