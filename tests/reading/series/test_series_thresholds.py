"""Where a warning about a series begins."""

from itertools import accumulate
from math import exp

from reading.thresholds import case, noise, on_either_side, said, table, with_values

DRIFT, TOTAL, NOMINALS = "changes over time", "sum of the others", "different nominal values"
STEPS_BACK, BACKWARDS = "steps backwards", "backwards, from"
PER = {"column": "value", "per": "size"}


def rates(logs):
    return with_values([f"{1000 * exp(log):.4f}" for log in logs], "size")


def values(*cells):
    return table(value=cells)


def nominal(distance):
    between = {f"c{i}": ["ok"] * 20 for i in range(distance - 1)}
    return table(value=noise(), **between, nominal=[12, 13] * 10)


def limits(share, n=20):
    """Values that move by 10, of which the limit follows a share."""
    return table(value=([20, 30] * n)[:n], usl=([40, 40 + 10 * share] * n)[:n])


def moving(falls, rises):
    return list(accumulate([1] * rises + [-2] * falls, initial=100))


def lots(falls, rises):
    return with_values(moving(falls, rises), "lot")


def years(falls, rises):
    return with_values([f"{1900 + year}-03-01" for year in moving(falls, rises)], "date")


def times(*cells):
    return with_values(cells, "time")


def merged(rows, names="AB"):
    return with_values([cell for name in names for cell in [name] + [""] * (rows - 1)])


def names(*cells):
    return "".join(f"{c}={v}\n" for c, v in zip(cells, noise(), strict=False))


@on_either_side(
    # Two halves of 50 that differ by d have the contrast 5 d, against 1.25 sqrt(2) = 1.768.
    case("drift that is felt", lambda d: rates([0] * 50 + [d] * 50), 0.36, 0.35, DRIFT, **PER),
    # Alternating by s, their scatter is about s / sqrt(2), against a quarter of the contrast 5.
    case(
        "drift beyond scatter",
        lambda s: rates([i // 50 + s * (i % 2) for i in range(100)]),
        1.6,
        1.95,
        DRIFT,
        **PER,
    ),
    case("shortest drift", lambda n: rates([0] * 4 + [3] * (n - 4)), 9, 7, DRIFT, **PER),
    case(
        "parts of a total",
        lambda k: values(*[3, 9, 4, 7][:k], 0, sum([3, 9, 4, 7][:k])),
        4,
        3,
        TOTAL,
    ),
    case(
        "fewest rows with a total", lambda k: values(*k, sum(k)), (1, 50, 40, 2), (1, 50, 40), TOTAL
    ),
    case("precision of a total", lambda k: values(1e6, 4e6, 2e6, 3e6, 1e7 + k), 9, 11, TOTAL),
    case("distance of nominals", nominal, 19, 20, NOMINALS, column="value"),
    case(
        "deviations from nominal",
        lambda k: table(value=[k, 2 * k] * 5, nominal=[30, 60] * 5),
        10,
        9.9,
        NOMINALS,
        column="value",
    ),
    case("values that follow a limit", limits, 0.55, 0.45, NOMINALS, column="value"),
    case("rows that follow a limit", lambda n: limits(1, n), 3, 2, NOMINALS, column="value"),
    case(
        "repeated names",
        lambda k: names(*["D1", "D2", "D3"] * 2, *k),
        [],
        ["D4"],
        "different names",
    ),
    case(
        "two units",
        lambda k: table(value=noise(4), unit=["mm", "mm", "mm", k]),
        "cm",
        "mm",
        "mixed units",
    ),
    case(
        "blanks under merged cells",
        lambda k: with_values(["A", "", "B", "", *k]),
        [],
        ["C"],
        "merged cells",
        by="x",
    ),
    case("names in merged cells", lambda k: merged(3, k), "AB", "A", "merged cells", by="x"),
    case("fewest falls", lambda k: lots(k, 0), 4, 3, BACKWARDS),
    case("falls against a rise", lambda k: lots(k, 1), 7, 6, BACKWARDS),
    case("falls against rises", lambda k: lots(k, 4), 13, 12, BACKWARDS),
    case("share of falls", lambda k: lots(k, 9), 22, 20, BACKWARDS),
    case("dates that mostly fall", lambda k: years(k, 2), 5, 4, BACKWARDS),
    case(
        "midnight",
        lambda k: times("09:00", "15:00", "20:00", k, "21:00"),
        "10:00",
        "09:00",
        STEPS_BACK,
    ),
    case(
        "new year",
        lambda k: with_values([f"15 {month}" for month in ("Jan", "May", "Oct", k, "Nov")], "date"),
        "Apr",
        "Mar",
        STEPS_BACK,
    ),
    case(
        "last day of a month",
        lambda k: with_values(["2024/01/14", f"2024/03/{k}", "2024/02/15", "2024/04/16"], "date"),
        31,
        32,
        STEPS_BACK,
    ),
    case(
        "last month",
        lambda k: with_values(["2024/01/14", f"2024/{k}/20", "2024/02/15", "2024/04/16"], "date"),
        12,
        13,
        STEPS_BACK,
    ),
    case(
        "subgroups of one value",
        lambda k: with_values(["A"] * 3 + ["B"] * 3 + ["C"] * k),
        1,
        2,
        "has no spread",
        subgroup="x",
        within="sd",
    ),
    case(
        "rows compared",
        lambda n: with_values([10**9 + i - 2 * (i == 5) for i in range(n)], "date"),
        19_999,
        20_001,
        STEPS_BACK,
        column="value",
    ),
    case(
        "last day without a year",
        lambda k: with_values(["20 Dec", f"{k} Dec", "2 Jan", "5 Jan"], "date"),
        32,
        31,
        STEPS_BACK,
    ),
    case(
        "weeks of a year",
        lambda k: with_values(
            [f"{y}-W{w:02}" for y, w in [(2021, 3), (2021, 2), (2021, 1), (2020, k), (2020, 51)]],
            "week",
        ),
        53,
        54,
        BACKWARDS,
    ),
    case(
        "digits of a date",
        lambda k: with_values([f"{d}{k}" for d in ("2803", "2903", "0104", "0204")], "date"),
        "5",
        "25",
        "backwards",
        column="value",
    ),
)
def test_a_threshold_on_either_side(make, inside, outside, phrase, options):
    assert phrase in said(make(inside), **options)
    assert phrase not in said(make(outside), **options)
