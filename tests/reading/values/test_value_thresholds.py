"""Where the reading of a column's cells changes."""

from reading.thresholds import case, noise, on_either_side, said, table


def column(*cells):
    return table(";", part=range(1, len(cells) + 1), value=cells)


def proof(place=1, row=0):
    """Another column proves the decimal point, in one cell."""
    between = {f"c{i}": ["ok"] * 210 for i in range(place - 1)}
    other = [7] * row + [7.5] + [7] * (209 - row)
    return table("\t", value=["1,250", "1,375"] * 105, **between, other=other)


@on_either_side(
    case(
        "size of a bare value", lambda k: column("1,250", "1,375", 990, k), 1000, 999, "from 1.25;"
    ),
    case("one bare value", lambda k: column("2.000", "2.000", k, k), 199, 200, "from 2;"),
    case("bare values alike", lambda k: column("2,000", "2,000", k - 1, k + 1), 19, 20, "from 2;"),
    case(
        "bare values far larger",
        lambda k: column("2,000", "2,000", k - 1, k + 1),
        61,
        60,
        "from 2000;",
    ),
    case(
        "distinct bare values", lambda k: column("2,000", "2,000", 900, k), 901, 900, "from 2000;"
    ),
    case("columns searched for a mark", proof, 49, 50, "Pass --decimal", column="value"),
    case(
        "rows searched for a mark",
        lambda k: proof(row=k),
        199,
        200,
        "Pass --decimal",
        column="value",
    ),
    case("least overload", lambda k: column(*noise(), k), "9.9E+37", "9.8E+37", "overload code"),
    case("greatest overload", lambda k: column(*noise(), k), "1.0E+38", "1.1E+38", "overload code"),
    case(
        "outcomes among words",
        lambda k: column(*["pass"] * k, *["open"] * 10),
        11,
        10,
        "is unlike",
        column="value",
    ),
    case(
        "rows searched for outcomes",
        lambda k: column(*["open"] * k, *["pass"] * 2000),
        499,
        500,
        "is unlike",
        column="value",
    ),
    case(
        "durations in two units",
        lambda k: column("2 min", "3 min", k),
        "50 s",
        "4 min",
        "from 120;",
    ),
    case(
        "most are words",
        lambda k: column(1.5, 2.5, *["open", "shut", "lost"][:k]),
        3,
        2,
        "Nor are most",
        column="value",
    ),
)
def test_a_threshold_on_either_side(make, inside, outside, phrase, options):
    assert phrase in said(make(inside), **options)
    assert phrase not in said(make(outside), **options)
