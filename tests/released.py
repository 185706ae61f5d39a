"""Seeded cases whose JSON must stay as release 1.0.0 (commit a5ac54f) gave it.

`fixtures/release-1.0.0.json.xz` holds that JSON. To record it, run this file with the release
installed: python tests/released.py OUT.json.xz
"""

import contextlib
import io
import json
import lzma
import math
import random
import sys
from functools import partial
from pathlib import Path

import runscan
from runscan._cli import main

ROOT = Path(__file__).resolve().parents[1]

# From `random()` alone, whose stream Python guarantees, and rounded, so that no libm shows.
NOISES = {
    "bell": lambda u: round(74 + sum(u() for _ in range(6)) / 50, 9),
    "skewed": lambda u: round(-math.log(1 - u()), 9),
    "heavy": lambda u: round(math.tan(3 * (u() - 0.5)), 9),
    "coarse": lambda u: round(2 * (u() + u())) / 10,
    "rare": lambda u: float(u() < 0.12),
}
CHARTS = [
    ("runs", {}),
    ("runs", {"side": "both", "p0": 0.3, "top": 5}),
    ("runs", {"rule": "randomized", "seed": 7, "alpha": 0.2}),
    ("scan", {"window": 6, "p0": 0.2}),
    ("scan", {"window": 10, "rule": "nearest", "side": "lower"}),
    ("scan", {"window": 12, "side": "both", "rule": "randomized", "seed": 2**70}),
    ("scan", {"window": 5, "zone": "0.2:1"}),
    ("scan", {"window": 8, "shift": "late", "skewed": True, "alpha": 0.01}),
    ("longest", {"threshold": 0.3}),
    ("longest", {"threshold": 0.2, "side": "lower"}),
    ("step", {"side": "spread", "p0": 0.4}),
    ("step", {"side": "both", "rule": "nearest"}),
    ("alternation", {"alpha": 0.3}),
    ("pattern", {"pattern": "111,1011", "p0": 0.45}),
]
COMMANDS = [
    "check examples/roughness.csv",
    "check examples/roughness.csv --exclude 47-58 --alpha 0.01 --top 2",
    "check examples/roughness.csv --chart scan --window 12 --p0 0.2 --exit-code",
    "check examples/roughness.csv --subgroup 4 --chart runs --rule randomized --seed 3",
    "check examples/fillers.csv --by head",
    "check examples/fillers.csv --by head --chart step --rows 10-",
    "check examples/fillers.csv --by head --chart runs --rule randomized --seed 11 --alpha 0.4",
    *(
        f"check tests/inputs/{name}"
        for name in (
            "aligned.txt", "bare.txt", "bare_comma.txt", "clean.csv", "excel_de.csv", "gaps.csv",
            "logger_utf16.csv", "no_header.csv", "one_line.txt", "ragged.tsv", "summary_rows.csv",
            "typo.csv", "units.csv", "two_measures.csv", "two_measures.csv --column 2 --column 3",
            "wide.csv --mean-of x1,x2,x3,x4", "gaps.csv --chart longest", "clean.csv --window 3",
        )
    ),
    "limit scan --n 40 --n1 12 --window 10 --rule nearest",
    "limit scan --n 3000 --p0 0.1 --window 150 --alpha 0.003",
    "limit step --n 2500 --p0 0.35",
    "limit runs --n 9000 --p0 0.5 --alpha 0.001",
    "limit longest --n 700 --n1 333",
    "limit pattern --n 300 --p0 0.3 --pattern 101",
    "limit runs --n 400 --p0 0.5 --table-only",
    "dist runs --n 30 --n1 11",
    "dist runs --n 400 --n1 90",
    "dist alternation --n 170 --p0 0.5",
    "dist step --n 25 --n1 20",
    "dist step --n 160 --n1 30",
    "dist scan --n 200 --n1 50 --window 20",
    "dist longest --n 12 --n1 12",
    "dist pattern --n 12 --n1 0 --pattern 00,010",
    "power --n 30,60 --size 0.5,1.5 --reps 300",
    "power --n 50 --chart scan --window 5,10 --change excursion --rule randomized --reps 300",
    "info tests/fixtures/format-1.h5",
    "verify tests/fixtures/format-1.h5",
]  # fmt: skip


def series(noise, n, story, seed=0):
    chance = random.Random(f"{noise} {n} {story} {seed}")
    y = [NOISES[noise](chance.random) for _ in range(n)]
    middle = sorted(y)[n // 2]
    size = sorted(y)[3 * n // 4] - sorted(y)[n // 4] or 1
    change = {
        "stable": lambda i, v: v,
        "step": lambda i, v: v + size * (i > 0.6 * n),
        "burst": lambda i, v: v - 2 * size * (0.3 * n < i < 0.45 * n),
        "spread": lambda i, v: middle + (v - middle) * (4 if i > n / 2 else 1),
        "gaps": lambda i, v: math.nan if i % 7 == 3 else v + size * (i > n / 2),
    }[story]
    return [round(change(i, v), 9) for i, v in enumerate(y)]


def _result(function, y, options):
    try:
        return function(y, **options).to_dict()
    except runscan.RunscanError as error:
        return {"error": type(error).__name__}


def _batch(chart, options, noise, n):
    stories = ("stable", "step", "burst", "gaps")
    rows = [series(noise, n, story, seed) for story in stories for seed in range(6)]
    found = runscan.batch(rows, chart=chart, **options)
    return {
        "p_value": [None if p != p else p for p in found.p_value.tolist()],
        "signal": found.signal.tolist(),
        "assessable": found.assessable.tolist(),
        "seed": found.seed,
    }


def _command(line):
    words = [str(ROOT / word) if "/" in word else word for word in line.split()]
    printed, status, before = io.StringIO(), 0, sys.argv
    sys.argv = ["runscan", *words, "--json"]
    try:
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(io.StringIO()):
            main()
    except SystemExit as stop:
        status = stop.code
    finally:
        sys.argv = before
    text = printed.getvalue().replace(json.dumps(str(ROOT))[1:-1], "").replace("\\\\", "/")
    return {"status": status, "output": json.loads(text or "null")}


def cases():
    """Each case's name, which begins with its kind, and a function that gives its JSON."""
    found = {f"command {line}": partial(_command, line) for line in COMMANDS}
    lengths = (1, 2, 5, 9, 14, 23, 40, 77, 100, 131, 150, 151, 260)
    stories = ("stable", "step", "burst", "spread", "gaps")
    for i, noise in enumerate(NOISES):
        for j, n in enumerate(lengths):
            for k, story in enumerate(stories):
                y, name = series(noise, n, story), f"{noise} {n} {story}"
                if (i + j + k) % 3 == 0:
                    options = {"alpha": 0.01, "top": 2} if k == 1 else {}
                    found[f"screen {name}"] = partial(_result, runscan.screen, y, options)
                for chart, options in CHARTS[(i + j + 2 * k) % 7 :: 7]:
                    function = getattr(runscan, f"{chart}_chart")
                    found[f"chart {chart} {options} {name}"] = partial(
                        _result, function, y, options
                    )
        for j, (chart, options) in enumerate([("screen", {}), *CHARTS][i % 2 :: 2]):
            n = 160 if (i, j) == (0, 0) else (30, 64, 100)[(i + j) % 3]
            found[f"batch {chart} {options} {noise}"] = partial(_batch, chart, options, noise, n)
    for noise, n, story in (
        ("bell", 1000, "stable"),
        ("coarse", 700, "step"),
        ("heavy", 3001, "burst"),
    ):
        y = series(noise, n, story)
        found[f"long {noise} {n} {story}"] = partial(_result, runscan.screen, y, {})
    return found


if __name__ == "__main__":
    recorded = {name: run() for name, run in cases().items()}
    Path(sys.argv[1]).write_bytes(lzma.compress(json.dumps(recorded).encode()))
