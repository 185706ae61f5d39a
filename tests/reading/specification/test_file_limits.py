"""The limits that a file holds, limits by name, and many columns at once."""

import io

import pytest

import runscan
from runscan._analyses.specs import specs_for

INF = float("inf")
BORE = [10.02, 9.97, 10.01, 10.04, 9.99, 9.95, 10.03, 10.01, 9.98, 10.06]
DEPTH = [0.71, 0.69, 0.72, 0.66, 0.73, 0.68, 0.74, 0.67, 0.71, 0.65]
BODY = [f"{i},{a},{b}" for i, (a, b) in enumerate(zip(BORE, DEPTH, strict=True), 1)]
HEADER = "part,bore,depth"
BOTH = [(9.9, 10.1), (0.6, 0.8)]


def read(lines, **options):
    return runscan.read_series(io.StringIO("\n".join(lines) + "\n"), **options)


def placed(rows, place="under"):
    rows = rows.split("|")
    above, under, end = (rows * (place == own) for own in ("above", "under", "end"))
    return [*above, HEADER, *under, *BODY, *end]


def wide(rows):
    return read(placed(rows), column="2-3")


@pytest.mark.parametrize("place", ["above", "under", "end"])
@pytest.mark.parametrize("commas", [False, True])
@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("USL,10.1,0.8|LSL,9.9,0.6", BOTH),
        ("OTG,10.1,0.8|UTG,9.9,0.6", BOTH),
        ("Limite supérieure,10.1,0.8|Limite inférieure,9.9,0.6", BOTH),
        ("上限,10.1,0.8|下限,9.9,0.6", BOTH),
        ("USL,10.1 mm,0.8 mm|LSL,9.9 mm,0.6 mm", BOTH),
        ("Nominal,10,0.7|Tolerance,0.1,±0.1", BOTH),
        ("Nominal,10,0.7|+Tol,0.1,0.1|-Tol,0.1,-0.1", BOTH),
        ("Nominal,10,0.7|+/- Tol,0.1,0.1", BOTH),
        ("Nominal,10,0.7|Tol,1%,0.1", BOTH),
        ("Nominal,10,0.75|Upper tol,10.1,0.05|Lower tol,9.9,-0.15", BOTH),
        ("Nennmaß,9.8,0.7|Oberes Abmaß,0.3,0.1|Unteres Abmaß,0.1,-0.1", BOTH),
        ("Soll,10,0.75|OTol,0.1,0.05|UTol,-0.1,-0.15", BOTH),
        ("Nominal,10,0.75|UTol,0.1,0.05|LTol,-0.1,-0.15", BOTH),
        ("Nominal,10,0.75|UpTol,0.1,0.05|LowTol,-0.1,-0.15", BOTH),
        ("UTL,10.1,0.8|LTL,9.9,0.6", BOTH),
        ("Spec,10±0.1,0.6-0.8", BOTH),
        ("USL,10.1,0.8|LSL,9.9,0.6|UCL,10.08,0.77|LCL,9.92,0.63", BOTH),
        ("USL,10.1,|LSL,,0.6", [(None, 10.1), (0.6, None)]),
        ("USL,10.1,|LSL,9.9,-", [(9.9, 10.1), None]),
        ("Nominal,10,0.7|LSL,2,0.1", [(2, None), (0.1, None)]),
        ("UCL,10.1,0.8|LCL,9.9,0.6", [None, None]),
        ("Upper control limit,10.1,0.8|Lower control limit,9.9,0.6", [None, None]),
    ],
)
def test_limit_rows(rows, expected, place, commas):
    lines = placed(rows, place)
    if commas:
        lines = [line.replace(",", ";").replace(".", ",") for line in lines]
    series = read(lines, all_columns=True)
    assert [one.values.tolist() for one in series] == [BORE, DEPTH]
    assert [(one.spec, one.spec_doubt) for one in series] == [(spec, None) for spec in expected]


def test_extremes_below_the_data_are_no_limits():
    series = read(placed("Max,10.06,0.74|Min,9.95,0.65", "end"), all_columns=True)
    assert [one.spec for one in series] == [None, None]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("USL,9.9,0.8|LSL,10.1,0.6", "10.1 is not below"),
        ("USL,10.1,0.8|LSL,9.9,0.6|Upper limit,10.2,0.8", "both"),
        ("Nominal,10,0.7|Tol,0.3,0.1|USL,10.1,0.8|LSL,9.9,0.6", "tolerance give 9.7"),
        ("+Tol,0.1,|-Tol,0.1,", "no nominal"),
        ("Nominal,10 mm,0.7|Tol,100 µm,0.1", "mix the units"),
        ("USL,1O.1,0.8|LSL,9.9,0.6", "no number"),
    ],
)
def test_unusable_limits_are_refused_by_name_and_can_be_overruled(rows, said):
    with pytest.raises(runscan.InputError, match=f'"bore": .*{said}'):
        specs_for(wide(rows), ["auto"])
    assert specs_for(wide(rows), ["auto", "bore=1:20"])[0][0] == (1, 20)


@pytest.mark.parametrize(
    ("rows", "limits", "said"),
    [
        ("Nominal,10,0.7|USL,0.1,0.8|LSL,-0.1,0.6", (9.9, 10.1), "as a deviation"),
        ("Nominal,10,0.7|Upper tol,0.2,0.1|Lower tol,0.1,0.1", (9.9, 10.2), "has no sign"),
        ("USL,0.1,0.8|LSL,-0.1,0.6", (-0.1, 0.1), "no value lies within"),
    ],
)
def test_a_guess_is_told(rows, limits, said):
    found, (warning,) = specs_for(wide(rows), ["auto"])
    assert found == [limits, (0.6, 0.8)]
    assert warning.startswith('"bore": ') and said in warning


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("bore,bore USL,bore_LSL,depth,depth nominal,depth tol", "{},10.1,9.9,{},0.7,0.1"),
        ("bore,LSL,USL,depth,LSL,USL", "{},9.9,10.1,{},0.6,0.8"),
        ("LSL,USL,bore,LSL,USL,depth", "9.9,10.1,{},0.6,0.8,{}"),
    ],
)
def test_limit_columns(header, row):
    series = read([header, *map(row.format, BORE, DEPTH)], all_columns=True)
    assert [(one.name, one.spec) for one in series] == [("bore", BOTH[0]), ("depth", BOTH[1])]


def test_limits_that_name_no_column_are_not_given_to_several():
    lines = [f"{HEADER},USL", *(f"{row},10.1" for row in BODY)]
    with pytest.raises(runscan.InputError, match="which column"):
        specs_for(read(lines, all_columns=True), ["auto"])
    assert 'not column "bore"' in specs_for(read(lines, column="depth"), ["auto"])[1][0]


@pytest.mark.parametrize(
    ("names", "bore", "depth"),
    [
        ("LSL,USL", "9.9,10.1", "0.6,0.8"),
        ("Min,Max", "9.9,10.1", "0.6,0.8"),
        ("nominal,tol", "10,0.1", "0.7,0.1"),
    ],
)
def test_a_long_table_has_limits_for_each_group(names, bore, depth):
    rows = (f"bore,{bore},{a}\ndepth,{depth},{b}" for a, b in zip(BORE, DEPTH, strict=True))
    series = read([f"feature,{names},value", *rows], by="feature")
    assert specs_for(series, ["auto"]) == (BOTH, [])
    assert specs_for(series, ["value=0:11", "value / depth=:1"])[0] == [(0, 11), (-INF, 1)]


def test_a_line_above_the_table_limits_its_only_measurement():
    lines = [
        "Spec: DIN 7168",
        "USL: 10.1",
        "LSL,9.9",
        "part,bore",
        *(f"P{i},{a}" for i, a in enumerate(BORE)),
    ]
    assert read(lines)[0].spec == BOTH[0]


def test_a_moving_setpoint_is_no_contradiction():
    (series,) = read(["part,bore,bore target", *BODY], column="bore")
    assert (series.spec, series.spec_doubt) == (None, None)


def test_advice():
    held, bare = wide("USL,10.1,0.8|LSL,9.9,0.6"), read([HEADER, *BODY], column="2-")
    assert specs_for(held, ["auto"]) == (BOTH, [])
    assert "pass --spec auto" in specs_for(held, [])[1][0]
    assert "found no limits" in specs_for(bare, ["auto"])[1][0]
    assert "applied to 2 columns" in specs_for(bare, ["0:11"])[1][0]
    assert specs_for(bare, ["0:11", "Depth=:1"]) == ([(0, 11), (-INF, 1)], [])
    with pytest.raises(runscan.ArgumentError, match=r'"bor", which fits no series.*"bore"'):
        specs_for(bare, ["bor=1:2"])
    with pytest.raises(runscan.ArgumentError, match="two different"):
        specs_for(bare, ["bore=1:2", "BORE=1:3"])


@pytest.mark.parametrize(
    "text",
    [
        "name,low,high\nbore,9.9,10.1\ndepth,0.6,0.8",
        "bore,9.9,10.1\ndepth,0.6,0.8",
        "Merkmal;OTG;UTG\nbore;10,1;9,9\ndepth;0,8;0,6",
        "name\tnominal\ttol\nbore\t10\t0.1\ndepth\t0.7\t0.1",
    ],
)
def test_a_table_of_specifications(text, tmp_path):
    (path := tmp_path / "specs.csv").write_text(text)
    assert specs_for(read([HEADER, *BODY], column="2-3"), [], path) == (BOTH, [])
    with pytest.raises(runscan.ArgumentError, match='--specs names "depth"'):
        specs_for(read([HEADER, *BODY], column=2), [], path)


def test_whole_limits_in_a_table_are_not_joined_at_their_comma(tmp_path):
    (path := tmp_path / "specs.csv").write_text("bore,9,11\ndepth,0,1\n")
    assert specs_for(read([HEADER, *BODY], column="2-3"), [], path)[0] == [(9, 11), (0, 1)]


def test_all_columns_leaves_out_counters_limits_and_flags():
    rows = (
        f"{row},{i % 3 + 1},{i % 3 % 2},{i * i % 5},{11 + i % 2},5" for i, row in enumerate(BODY)
    )
    series = read([f"{HEADER},machine,ok,status,USL,speed", *rows], all_columns=True)
    assert [one.name for one in series] == ["bore", "depth"]
    assert '"speed"' in series[0].warnings[0]


def test_a_name_outranks_a_range():
    assert [one.name for one in read(["part,bore,2-3", *BODY], column="2-3")] == ["2-3"]
    with pytest.raises(runscan.InputError, match="no column 22"):
        read([HEADER, *BODY], column="2-22")


@pytest.mark.parametrize(("footer", "is_warned"), [("", False), ("Mean,3.5\n", True)])
def test_rows_of_limits_that_were_used_are_not_called_skipped(cli, footer, is_warned):
    rows = "".join(f"P{at},{at * 3 % 8}\n" for at in range(40))
    text = f"part,bore\nUSL,9\nLSL,-1\n{rows}{footer}"
    assert "Skipped" in cli("check", "-", input=text).stderr
    assert ("Skipped" in cli("check", "-", "--spec", "auto", input=text).stderr) == is_warned


def test_utol_alone_names_no_side():
    series = wide("Nominal,10,0.7|UTol,0.1,0.1")
    with pytest.raises(runscan.InputError, match="may be the upper or the lower tolerance"):
        specs_for(series, ["auto"])


def test_the_monitor_misses_a_baseline_for_new_measurements_but_not_for_limits(cli, tmp_path):
    rows = [f"{i},{i * 3 % 8},{i * 5 % 8},9" for i in range(60)]
    base = tmp_path / "line.json"
    cli("baseline", "-", base, "--all-columns", input="\n".join(["part,a,b,a USL", *rows]))
    new = "\n".join(["part,a,b,a USL,c", *(f"{row},1.5" for row in rows)])
    assert 'are not watched: "c".' in cli("monitor", base, "-", input=new).stderr


@pytest.mark.parametrize(("saved", "is_warned"), [([], True), (["--spec", "auto"], False)])
def test_following_warns_where_auto_has_no_saved_limits(cli, tmp_path, saved, is_warned):
    text = "\n".join(["part,a,USL", *(f"{i},{i * 3 % 8},9" for i in range(60)), ""])
    cli("baseline", "-", "line.json", *saved, input=text)
    said = cli("monitor", "line.json", "-", "--follow", "--spec", "auto", input=text).stderr
    assert ("lacks them for 1 series" in said) == is_warned
