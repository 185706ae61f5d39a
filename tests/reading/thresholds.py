"""Synthetic tables on either side of a threshold, and what the reader says of them."""

from io import BytesIO
from itertools import zip_longest

import pytest

from runscan import RunscanError, read_series


def noise(n=20):
    return [round(12.5 + (i * i * 7 % 23) / 100, 2) for i in range(n)]


def table(delimiter=",", header=True, **columns):
    rows = [list(columns)] * header + list(zip_longest(*columns.values(), fillvalue=""))
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def with_values(cells, name="x", n=None):
    """A column of measurements, and one to be judged."""
    return table(**{name: cells, "value": noise(n or len(cells))})


def said(text, **options):
    try:
        found = read_series(BytesIO(text.encode()), **options)
    except RunscanError as error:
        return str(error)
    return " ".join(
        f"labelled by {s.label_name}; {len(s.values)} from {s.values[0]:g}; {' '.join(s.warnings)}"
        for s in found
    )


def case(name, make, inside, outside, phrase, **options):
    """`phrase` is said of the table `make(inside)`, and not of `make(outside)`."""
    return pytest.param(make, inside, outside, phrase, options, id=name)


def on_either_side(*cases):
    return pytest.mark.parametrize(("make", "inside", "outside", "phrase", "options"), cases)
