"""Where a column's role, or what it says of its neighbour, changes."""

from itertools import accumulate

from reading.thresholds import case, noise, on_either_side, said, table, with_values

MEASURED, LABEL = "several columns hold measurements", "labelled by x;"
WORDS = [a + b + "ix" for a in "klmn" for b in "aeiou"]
DATES = [f"2024-03-{10 + i // 2}" for i in range(20)]
UNEVEN = [0, 7, 9, 20, 23, 31, 45, 47]
SHUFFLED = [9, 0, 31, 7, 47, 20, 45, 23]


def stepping(steps, name="x"):
    return with_values(list(accumulate(steps, initial=50)), name)


def zigzag(falls):
    return list(accumulate([9, -4] * falls + [3, 5] * (10 - falls), initial=100))[:20]


def apart(distance, name, cells):
    """A column so many places after the measurements."""
    between = {f"c{i}": ["ok"] * 20 for i in range(distance - 1)}
    return table(value=noise(), **between, **{name: cells})


def signed(least, delimiter=",", name=None):
    """Sizes from least to least + 10 on both sides: the gap at zero is least / 5."""
    sizes = [f"{least + step:.1f}" for step in (0, 0, 10, 3, 7, 2, 4, 9)]
    columns = {"id": WORDS[:8], name or "s": "+-+--++-", "weight": sizes}
    return table(delimiter, header=bool(name), **columns)


def phrases(n, phrase, odd, first=0):
    rows = [
        f"{v} {phrase if first <= i < first + odd else 'is ok'}" for i, v in enumerate(noise(n))
    ]
    return "\n".join(rows)


def months(names):
    years = [2021 + i // 4 for i in range(12)]
    return table(a=years, b=(names * 12)[:12], value=noise(12))


@on_either_side(
    case("rows judged", lambda k: with_values([*range(0, 7 * k, 7), 3]), 999, 1000, MEASURED),
    case("columns judged", lambda k: apart(k, "x", DATES), 49, 50, LABEL, column="value"),
    case(
        "length of a label", lambda k: with_values([w.ljust(k, "z") for w in WORDS]), 40, 41, LABEL
    ),
    case("labels filled", lambda k: with_values(WORDS[:k], n=20), 11, 10, LABEL),
    case("labels distinct", lambda k: with_values((WORDS[:k] * 2)[:20]), 18, 17, LABEL),
    case(
        "dates among words",
        lambda k: with_values(DATES[:5] + ["open"] * (20 - k) + DATES[5:k]),
        11,
        10,
        LABEL,
    ),
    case("numbers among dates", lambda k: with_values(DATES[k:] + [7] * k), 1, 2, LABEL),
    case(
        "numbers among words", lambda k: with_values(noise(k) + ["open"] * (20 - k)), 5, 4, MEASURED
    ),
    case(
        "bounds among words",
        lambda k: with_values(["<5"] * k + ["open"] * (20 - k)),
        5,
        4,
        MEASURED,
    ),
    case(
        "dates as numbers",
        lambda k: with_values([k + v for v in SHUFFLED], "date"),
        1000,
        1001,
        MEASURED,
    ),
    case(
        "rising periods",
        lambda k: with_values([k + v + 0.5 * bool(v) for v in UNEVEN], "quarter"),
        100,
        101,
        MEASURED,
    ),
    case(
        "periods in no order",
        lambda k: with_values([k + v + 0.5 * bool(v) for v in SHUFFLED], "quarter"),
        1000,
        1001,
        MEASURED,
    ),
    case("falls of a sample number", lambda k: with_values(zigzag(k), "sample"), 5, 4, MEASURED),
    case("even steps", lambda k: stepping([1000, 1000, k, 1000]), 1011, 1010, MEASURED),
    case("steps to be even", lambda k: stepping([7] * k), 1, 2, MEASURED),
    case("steps of one", lambda k: stepping([1] * k + [5] * (10 - k)), 7, 8, MEASURED),
    case("moves of a counter", lambda k: stepping([0, 1] * k), 2, 3, MEASURED),
    case("timestamps", lambda k: with_values([k + v for v in UNEVEN]), 10**7, 10**7 + 1, MEASURED),
    case("cycles from 1", lambda k: with_values([k, k + 1, k + 2] * 4), 2, 1, MEASURED),
    case("cycles of two", lambda k: with_values([1, k] * 6), 3, 2, MEASURED),
    case(
        "turns of durations",
        lambda k: with_values([f"{v // 60}:{v % 60:02}" for v in zigzag(k)], "duration"),
        6,
        5,
        MEASURED,
    ),
    case(
        "durations among words",
        lambda k: with_values([f"1:{10 + v}" for v in SHUFFLED] + ["open"] * k, "duration"),
        7,
        8,
        MEASURED,
    ),
    case(
        "distinct pairs",
        lambda k: with_values([f"{v + 1}/60" for v in SHUFFLED[:k]] * 3),
        6,
        5,
        MEASURED,
    ),
    case(
        "size of a count",
        lambda k: with_values([f"{k - v}/60" for v in SHUFFLED]),
        500,
        501,
        MEASURED,
    ),
    case(
        "wide table",
        lambda k: table(**{f"c{i}": noise(3 + i)[i:] for i in range(k)}),
        9,
        8,
        "--transpose",
    ),
    case(
        "digits of a serial number",
        lambda k: with_values(range(k, k - 20, -1)),
        1000,
        999,
        "run backwards",
    ),
    case(
        "names of months",
        lambda k: months(["Jan", "Apr", "Jul", "Oct"][:k]),
        4,
        3,
        "labelled by a, b;",
    ),
    case(
        "digits of a month",
        lambda k: table(
            year=[2023, 2023, 2024, 2024],
            month=[f"{m:0{k}}" for m in (11, 12, 1, 2)],
            value=noise(4),
        ),
        2,
        3,
        "labelled by year, month;",
        column="value",
    ),
    case(
        "digits of a day",
        lambda k: table(
            year=[2023, 2023, 2024, 2024], month=[11, 12, 1, 2], day=[k] * 4, value=noise(4)
        ),
        28,
        128,
        "month, day;",
        column="value",
    ),
    case("signs near zero", signed, 2.5, 2.6, "was read as the sign"),
    case("signs far from zero", signed, 10.1, 10, "was not read as a sign"),
    case("name of a factor", lambda k: signed(4, " ", k), "Net", "AB", "may be the signs"),
    case("factor near zero", lambda k: signed(k, " ", "A"), 2.5, 2.6, "may be the signs"),
    case("named signs far from zero", lambda k: signed(k, " ", "Net"), 10.1, 10, "The + and -"),
    case(
        "distinct flags",
        lambda k: table(value=noise(), flag=(["<", *WORDS[: k - 1]] * 2)[:20]),
        12,
        13,
        "show the non-detects",
    ),
    case(
        "distance of flags",
        lambda k: apart(k, "flag", ["<"]),
        49,
        50,
        "show the non-detects",
        column="value",
    ),
    case(
        "first number of an owner",
        lambda k: table(value=noise(60), flag=["<"], x=[""] * k + noise(5)),
        49,
        50,
        "may belong to another",
        column="value",
    ),
    case("rows with a phrase", lambda k: phrases(20, "of 40", k), 11, 10, "may be one number"),
    case(
        "rows searched for a fraction",
        lambda k: phrases(210, "1/2 in", 1, k),
        199,
        200,
        "may be one number",
    ),
    case(
        "reach of a phrase",
        lambda k: phrases(20, k, 20),
        "kg out of 40",
        "kg net out of 40",
        "may be one number",
    ),
    case(
        "values of a sequence",
        lambda k: table(
            week=[f"W{1 + i % k}" for i in range(20)], lot=range(40, 20, -1), value=noise()
        ),
        1,
        2,
        "run backwards",
    ),
    case(
        "numbered periods",
        lambda k: with_values([f"{k - v}{1 + v % 4}"[: 4 + (k > 2000)] for v in UNEVEN]),
        2060,
        1999,
        "run backwards",
        column="value",
    ),
    case(
        "rows searched for signs",
        lambda k: table(sign=["-"] * k + ["x", "+"], value=noise(k + 2)),
        1000,
        999,
        "from -12.5;",
        column="value",
    ),
    case(
        "pairs among words",
        lambda k: with_values([f"{v + 1}/60" for v in SHUFFLED] + ["open"] * k),
        7,
        8,
        MEASURED,
    ),
    case("turns of pairs", lambda k: with_values([f"{v}/400" for v in zigzag(k)]), 6, 5, MEASURED),
    case("rows of a constant", lambda k: with_values([5] * k), 1, 2, MEASURED),
)
def test_a_threshold_on_either_side(make, inside, outside, phrase, options):
    assert phrase in said(make(inside), **options)
    assert phrase not in said(make(outside), **options)


def test_a_very_long_number_is_taken_for_a_name():
    text = with_values(DATES)
    assert "from 12.5;" in said(text, column="2".zfill(8))
    assert "there is no column" in said(text, column="2".zfill(9))
    assert "10 from" in said(text, subgroup="2".zfill(19))
    assert "there is no column" in said(text, subgroup="2".zfill(20))
