"""Seeded cases whose JSON must stay as releases 1.0.0 (a5ac54f) and 1.1.0 (243a17e) gave it.

`fixtures/release-VERSION.json.xz` holds that JSON. To record it, run this file with the release
installed: python tests/released.py VERSION OUT.json.xz
"""

import contextlib
import io
import json
import lzma
import math
import os
import random
import sys
import tempfile
from functools import partial
from pathlib import Path
from unittest import mock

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


def _run(words, piped=b""):
    """The exit status, the standard output and the standard error of a command with --json."""
    printed, said, status = io.StringIO(), io.StringIO(), 0
    stdin, argv = io.TextIOWrapper(io.BytesIO(piped)), ["runscan", *words, "--json"]
    try:
        with mock.patch.multiple(sys, argv=argv, stdin=stdin, stdout=printed, stderr=said):
            main()
    except SystemExit as stop:
        status = stop.code
    return status, printed.getvalue(), said.getvalue()


def _command(line):
    status, text, _ = _run([str(ROOT / word) if "/" in word else word for word in line.split()])
    text = text.replace(json.dumps(str(ROOT))[1:-1], "").replace("\\\\", "/")
    return {"status": status, "output": json.loads(text or "null")}


def cases_1_0():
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


RANK_COMMANDS = [
    "check examples/roughness.csv --chart ranks --exit-code",
    "check examples/roughness.csv --chart ranks --exclude 47-58 --alpha 0.01 --spec 0.7:0.9",
    "check examples/roughness.csv --chart ranks --table-only",
    "check examples/roughness.csv --chart ranks --seed 1",
    "check examples/fillers.csv --by head --chart ranks",
    "power --n 30 --chart ranks --size 1.5 --reps 200",
    "info tests/fixtures/ranks-1.h5",
    "verify tests/fixtures/ranks-1.h5",
]
# The first line, each row, the options of `baseline` and those of `monitor`.
LOGS = {
    "bare": ("", "{y}", "", ""),
    "dated": ("day,bore", "{day},{y}", "--spec 73:74.1", "--run-length 100"),
    "ranks": ("part\tbore", "P-{i}\t{y}", "--chart ranks --exclude 3-5", "--run-length 2000"),
    "commas": ("Linie 3\n\nTag;Maß", "{day};{comma} mm", "--rows 1-50", "--exclude 22-24"),
    "aligned": ("  no    bore  state", "{i:4}{y:8.3f}     ok", "", "--spec :74.1"),
    "pairs": ("", "bore = {y}", "--alpha 0.01", ""),
    "means": ("day,bore", "{day},{y}", "--subgroup 2", ""),
    "lots": ("lot,bore", "L{lot},{y}", "--subgroup lot --within range --force", ""),
    "wide": ("x1,x2", "{y},{other}", "--mean-of x1,x2", ""),
    "heads": ("day,head,bore", "{day},{head},{y}", "--by head --group B", ""),
    "rate": ("day,bad,made", "{day},{count},{made}", "--column bad --per made", ""),
    "censored": ("day,lead", "{day},{censored}", "--below ND", ""),
    "reversed": ("bore", "{y}", "--reverse", ""),
    "ambiguous": ("bore,length", "{y},{other}", "", ""),
}


@contextlib.contextmanager
def _in_empty_folder():
    before = Path.cwd()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        try:
            yield
        finally:
            os.chdir(before)


def _log(name, story, seed):
    """Sixty rows of synthetic measurements, in one of the shapes of `LOGS`."""
    first, row = LOGS[name][:2]
    lines = [first] if first else []
    others = series("bell", 60, story.replace("gaps", "step"), seed + 1)
    for i, (y, other) in enumerate(zip(series("bell", 60, story, seed), others, strict=True), 1):
        y, other = round(y, 3), round(other, 3)
        cells = {
            "day": f"{2024 + seed // 2}-{1 + i // 28:02}-{1 + i % 28:02}",
            "comma": f"{y:.3f}".replace(".", ","),
            "censored": "ND" if y < 74.04 else "<74.05" if y < 74.05 else y,
            "count": round((other - 74) * 200) + 20,
        }
        extra = {"lot": (i + 2) // 3, "head": "AB"[i % 2], "made": 900 + i * 37 % 50}
        lines.append(row.format(i=i, y=y, other=other, **cells, **extra))
    return "\n".join([*lines, ""]).encode()


def _said(words, piped=b""):
    status, printed, said = _run(words, piped)
    return {"status": status, "output": json.loads(printed or "null"), "stderr": said}


def monitor_commands(name, saved=None):
    """`baseline`, unless the file's content is given; then `monitor`, whole and followed."""
    of_baseline, of_monitor = (options.split() for options in LOGS[name][2:])
    found = {}
    with _in_empty_folder():
        base = Path("base.json")
        if saved is None:
            Path("old.txt").write_bytes(_log(name, "stable", 0))
            found["baseline"] = _said(["baseline", "old.txt", base.name, *of_baseline])
            if not base.exists():
                return found
            found["saved"] = json.loads(base.read_bytes())
        else:
            base.write_text(json.dumps(saved), encoding="utf-8")
        for story in ("stable", "burst", "spread", "gaps"):
            data, words = _log(name, story, 2), ["monitor", base.name, "--exit-code", *of_monitor]
            Path("new.txt").write_bytes(data)
            found[f"whole {story}"] = _said([*words, "new.txt"])
            found[f"followed {story}"] = _said([*words, "-", "--follow"], data)
    return found


def _baseline(y, **options):
    with _in_empty_folder():
        try:
            runscan.baseline(y, **options).save("base.json")
        except runscan.RunscanError as error:
            return {"error": type(error).__name__, "message": str(error)}
        return json.loads(Path("base.json").read_bytes())


def _monitor(noise, n, story, run_length):
    base = runscan.baseline(series(noise, n, "stable"), force=True)
    new, live = series(noise, 150, story, 1), runscan.Monitor(base, run_length=run_length)
    steps = [live.update(value) for value in new]
    return {
        "whole": runscan.monitor(base, new, run_length=run_length, spec=(0.1, None)).to_dict(),
        "sums": [[step.sum_higher, step.sum_lower, step.sum_wider] for step in steps[:40]],
        "last": steps[-1].to_dict(),
    }


def _reading(path, words):
    options, words = {}, iter(words)
    for name in (word[2:].replace("-", "_") for word in words):
        if name in ("by", "column", "missing", "below"):
            options.setdefault(name, []).append(next(words))
        else:
            options[name] = name in ("reverse", "transpose") or next(words)
    with _in_empty_folder():
        Path(path.name).write_bytes(path.read_bytes())
        try:
            return [_fields(one) for one in runscan.read_series(path.name, **options)]
        except runscan.RunscanError as error:
            return {"error": type(error).__name__, "message": str(error)}


def _fields(series):
    found = {}
    for name in ("values", "numbers", "excluded", "labels", "singles", "owners"):
        items = getattr(series, name)
        items = items.tolist() if hasattr(items, "tolist") else items
        found[name] = None if items is None else [None if one != one else one for one in items]
    for name in ("name", "label_name", "group", "subgroup_size", "measure"):
        found[name] = getattr(series, name)
    limits, warnings = list(series.detection_limits), list(series.warnings)
    return found | {"detection_limits": limits, "warnings": warnings}


def cases_1_1():
    """As `cases_1_0`, for what release 1.1.0 added."""
    found = {f"command {line}": partial(_command, line) for line in RANK_COMMANDS}
    found |= {f"log {name}": partial(monitor_commands, name) for name in LOGS}
    stories = ("stable", "step", "burst", "spread", "gaps")
    for i, noise in enumerate(NOISES):
        for j, n in enumerate((1, 2, 5, 8, 14, 40, 100, 151, 260)):
            for k, story in enumerate(stories):
                if (i + j + k) % 3 == 0:
                    options = {"alpha": 0.01} if k == 1 else {}
                    found[f"ranks {noise} {n} {story}"] = partial(
                        _result, runscan.rank_chart, series(noise, n, story), options
                    )
        found[f"batch ranks {noise}"] = partial(_batch, "ranks", {}, noise, (30, 64)[i % 2])
        for k, story in enumerate(stories):
            n, run_length = (20, 60, 140)[(i + k) % 3], (100, 500, 777, 10_000)[(i + k) % 4]
            found[f"monitor {noise} {story}"] = partial(_monitor, noise, n, story, run_length)
            options = {"chart": ("screen", "ranks")[(i + k) % 2], "force": k == 2}
            found[f"baseline {noise} {story}"] = partial(
                _baseline, series(noise, n, story), **options
            )
    for noise, n, story in (
        ("bell", 1000, "stable"),
        ("coarse", 700, "step"),
        ("heavy", 3001, "burst"),
        ("skewed", 12_000, "stable"),
    ):
        y = series(noise, n, story)
        found[f"ranks {noise} {n} {story}"] = partial(_result, runscan.rank_chart, y, {})
    for folder in (ROOT / "tests/inputs", ROOT / "tests/inputs/field"):
        for name, expected in json.loads((folder / "expected.json").read_bytes()).items():
            found[f"reading {name}"] = partial(_reading, folder / name, expected["args"])
    return found


CASES = {"1.0.0": cases_1_0, "1.1.0": cases_1_1}

if __name__ == "__main__":
    recorded = {name: run() for name, run in CASES[sys.argv[1]]().items()}
    Path(sys.argv[2]).write_bytes(lzma.compress(json.dumps(recorded).encode()))
