"""Random dialects come back as written, and no input gives anything but a result or an error."""

import csv
import io
import random
import unicodedata
from pathlib import Path

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from reading import habits
from runscan import RunscanError

SAMPLES = [
    path.read_bytes() for path in sorted((Path(__file__).parents[1] / "inputs").rglob("*.*"))
]
PIECES = [
    *"019,,;;\t|  \n\n\n\r\".-+e#:%'[]−²٣\x1b",
    "12.5",
    "1,234",
    "NA",
    "mm",
    "Mean",
    "sep=",
    "x",
]
PIECES += [
    "2025-03-03",
    "06:00",
    "Mar",
    "9.9E+37",
    "1e308",
    "```",
    "-----",
    "<",
    "±",
    "=",
    "ND",
    "0:07",
]
KEYS = [
    "{}",
    "P-{:03}",
    "Lot {}",
    "2025-03-03 06:{:02}",
    "03.03.2025 06:{:02}:00",
    "3/3/25 6:{:02} AM",
]
ABOVE = [[], [["Bore study"], []], [["Gauge", "2"], ["Gain", "1.5"]], [["# line 3"]]]
BELOW = [[], [[], ["Mean", "3"]], [["Total", "7"], ["Max", "1"]], [["", ""]]]

OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "column": st.sampled_from([1, "2", "x"]),
        "subgroup": st.sampled_from([2, "x", 10**30]),
        "by": st.just(1),
        "delimiter": st.sampled_from([",", "space", "tab"]),
        "decimal": st.sampled_from(".,"),
        "missing": st.sampled_from(["x", "1,234", "−1", ""]),
        "below": st.sampled_from(["ND", "0", "<"]),
        "per": st.just(1),
        "within": st.just("sd"),
        "reverse": st.just(True),
        "transpose": st.just(True),
    },
)


def written(chance):
    """A synthetic series, and a file that holds it in a dialect drawn at random."""
    delimiter, mark = chance.choice(",;\t| "), chance.choice(".,")
    digits, centre = chance.choice([1, 2, 4]), chance.choice([0, 12, 5000])
    values = [round(chance.gauss(centre, 3), digits) for _ in range(chance.randint(12, 50))]
    form = chance.choice([f".{digits}f", f"+.{digits}f", f",.{digits}f", ".8E"])
    signs = str.maketrans({".": mark, ",": ".,"[mark == "."], "-": chance.choice("-−")})
    unit = chance.choice(["", "", " mm", "%"])
    cells = [format(value, form).translate(signs) + unit for value in values]
    for at in chance.sample(range(len(values)), chance.randint(0, 2)):
        values[at], cells[at] = np.nan, chance.choice(["", "NA", "#N/A", "-"])
    key, extra = chance.choice(KEYS), chance.choice([[], ["ok"], ["7"]])
    rows = [[key.format(at), cell, *extra] for at, cell in enumerate(cells, 1)]
    if delimiter == " " or chance.random() < 0.8:
        header = ["key", "bore", *["note"] * len(extra)]
        if chance.random() < 0.3:
            rows.insert(chance.randint(3, len(rows)), header)
        rows = [*chance.choice(ABOVE), header, *chance.choice([[], [["", "[mm]"]]]), *rows]
    rows += chance.choice(BELOW)
    ending, stream = chance.choice(["\n", "\r\n", "\r"]), io.StringIO()
    if delimiter == " ":
        stream.writelines("".join(f"{cell:>24}" for cell in row) + ending for row in rows)
    else:
        quoting, trailing = chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]), chance.randint(0, 1)
        writer = csv.writer(stream, delimiter=delimiter, lineterminator=ending, quoting=quoting)
        writer.writerows(row + [""] * trailing for row in rows)
    encoding = chance.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
    return values, stream.getvalue().encode(encoding)


def is_safe(message):
    return all(unicodedata.category(c)[0] != "C" for c in message)


def check_result_or_error(read_all, data, options):
    try:
        found = read_all(data, **options)
    except RunscanError as error:
        assert is_safe(str(error))
        return
    assert found
    for series in found:
        assert len(series.values) == len(series.numbers) == len(series.excluded) > 0
        assert all(map(is_safe, series.warnings))


@settings(max_examples=300)
@given(st.integers(0, 2**32))
def test_random_dialects_round_trip(read, seed):
    values, data = written(random.Random(seed))
    np.testing.assert_array_equal(read(data).values, values)


def test_any_mix_of_habits_is_read_exactly_or_refused(read):
    refused = []
    for seed in range(400):
        chance = random.Random(seed)
        values, data, truths = habits.written(chance)
        stated = {name: truth for name, truth in truths.items() if chance.random() < 0.5}
        try:
            found = read(data, **stated).values
        except RunscanError:
            refused.append(seed)
            continue
        # A non-detect differs from its limit in the twelfth digit.
        np.testing.assert_allclose(found, values, rtol=1e-10, atol=1e-10, err_msg=f"seed {seed}")
    assert len(refused) < 12, refused


@given(st.lists(st.floats(-1e30, 1e30), min_size=1, max_size=30), st.sampled_from("\n ;\t"))
def test_every_float_comes_back_exactly(read, values, joint):
    assert read(joint.join(map(repr, values))).values.tolist() == values


@given(st.binary(max_size=200), OPTIONS)
def test_any_bytes(read_all, data, options):
    check_result_or_error(read_all, data, options)


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=60).map("".join), OPTIONS)
def test_any_text_made_of_the_pieces_of_tables(read_all, text, options):
    check_result_or_error(read_all, text, options)


@settings(max_examples=150)
@given(st.sampled_from(SAMPLES), st.integers(0, 300), st.integers(0, 40), st.sampled_from(PIECES))
def test_any_damage_to_a_sound_file(read_all, data, at, length, piece):
    check_result_or_error(read_all, data[:at] + piece.encode() + data[at + length :], {})
