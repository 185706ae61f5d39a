"""Typing the flag that a refusal or a warning advises gives the right reading."""

import re
import shlex

import numpy as np
import pytest

from runscan import RunscanError

NAN = float("nan")
BORES = "no;bore\n1;12.5\n2;{}\n3;12.25\n4;12.75\n"

# The file, the options that it is read with, and the readings that the flags named must give.
CASES = {
    "slip": (BORES.format("12.5O"), {}, [[12.5, NAN, 12.25, 12.75]]),
    "remark": (BORES.format("tool broke"), {}, [[12.5, NAN, 12.25, 12.75]]),
    "error cell": (BORES.format("#DIV/0!"), {}, [[12.5, NAN, 12.25, 12.75]]),
    "one cell in brackets": (BORES.format("(12.5)"), {}, [[12.5, NAN, 12.25, 12.75]]),
    "one cell of two numbers": (BORES.format("12.5/12.6"), {}, [[12.5, NAN, 12.25, 12.75]]),
    "shell signs": (BORES.format("$x it's"), {}, [[12.5, NAN, 12.25, 12.75]]),
    "numbers above the name": (
        "1000\n2.5\nload\n7.5\n7.25\n",
        {},
        [[7.5, 7.25], [1000, 2.5, NAN, 7.5, 7.25]],
    ),
    "non-detect": (BORES.format("<LOQ"), {}, [[12.5, 12.25, 12.25, 12.75]]),
    "non-detect in words": (BORES.format("not detected"), {}, [[12.5, 12.25, 12.25, 12.75]]),
    "ND": (BORES.format("ND"), {}, [[12.5, 12.25, 12.25, 12.75]]),
    "U": (BORES.format("10 U"), {}, [[12.5, 10, 12.25, 12.75]]),
    "two columns": ("Bore [mm],b\n1.5,7\n2.5,9\n1.25,4\n", {}, [[1.5, 2.5, 1.25]]),
    "two columns of one name": ("x,x\n1.5,7\n2.5,9\n1.25,4\n", {"column": "x"}, [[1.5, 2.5, 1.25]]),
    "long name": (f"{'x' * 80},b\n1.5,7\n2.5,9\n1.25,4\n", {}, [[1.5, 2.5, 1.25]]),
    "wrong mark": (BORES.format("12"), {"decimal": ","}, [None, [12.5, 12, 12.25, 12.75]]),
    "comma": ("3,40\n7,5\n2,100\n", {"column": 1}, [[3.4, 7.5, 2.1], [3, 7, 2]]),
    "pasted commas": ("1,5,2,7", {}, [[1, 5, 2, 7], [1.5, 2.7]]),
    "comma after a word": (
        "Lot 1,50\nLot 1,7\nLot 2,25\nLot 3,5\n",
        {},
        [[1.5, 1.7, 2.25, 3.5], [50, 7, 25, 5]],
    ),
    "halves": ("A,12,49\nB,12,05\nC,12,51\n", {}, [[12.49, 12.05, 12.51], [49, 5, 51]]),
    "more cells than names": ("no,x\nA,12,49\nB,11,05\n", {}, [[12.49, 11.05]]),
    "thousands": ('a,b\nA,"1,234"\nB,"1,250"\n', {}, [[1.234, 1.25], [1234, 1250]]),
    "spaced thousands": (
        "A 1 234\nB 1 250\nC 1 199\n",
        {},
        [[1234, 1250, 1199], [234, 250, 199]],
    ),
    "fraction": ("A 12 1/2\nB 11 1/2\nC 14 1/2\n", {}, [[12, 11, 14]]),
    "newest first": ("day,x\n2025-03-03,1.5\n2025-03-02,2.5\n2025-03-01,2\n", {}, [[2, 2.5, 1.5]]),
    "across": (
        "no,1,2,3,4,5,6,7,8,9\nx,3,1,4,1,5,9,2,6,5\n",
        {},
        [None, [3, 1, 4, 1, 5, 9, 2, 6, 5]],
    ),
    "code page": ("no;Вес\n1;1,5\n2;2,5\n3;1,25\n".encode("cp1251"), {}, [[1.5, 2.5, 1.25]]),
    "nominals": (
        "nominal,x\n8,8.1\n16,16.2\n8,7.9\n16,15.9\n",
        {"column": "x"},
        [[8.1, 7.9]],
    ),
    "dash": ("A;-;0.5\nB;;0.25\nC;-;2.25\n", {}, [[0.5, 0.25, 2.25]]),
    "dash or sign": ("A;-;1.5\nB;;1.0\nC;-;3.25\n", {}, [[1.5, 1, 3.25]]),
    "quotient": ("x\n1.5 / 7\n2.5 / 9\n1.25 / 4\n", {}, [[1.5, 2.5, 1.25]]),
    "condition": ("1.5 @ 23C\n2.5 @ 23C\n1.25 @ 23C\n", {}, [[1.5, 2.5, 1.25]]),
}  # fmt: skip

_WORD = r"""'(?:[^']|'\\'')*'|"[^"]*"|[.,](?=\s|$)|\S*[^\s.,;]"""
_ADVICE = rf"(--(?:reverse|transpose)\b|--[a-z-]+ (?!takes|[\"'].*fits|reads)(?:{_WORD}))"


@pytest.mark.parametrize("case", CASES)
def test_following_the_advice(read_all, keywords, monkeypatch, case):
    monkeypatch.setattr("sys.platform", "linux")  # for the quoting of a POSIX shell
    content, options, readings = CASES[case]
    try:
        said = " ".join(read_all(content, **options)[0].warnings)
    except RunscanError as error:
        said = str(error)
    advised = re.findall(_ADVICE, said)
    assert len(advised) == len(readings), said
    for flag, values in zip(advised, readings, strict=True):
        if values is not None:  # None stands for a flag that is not meant for this file
            series = read_all(content, **options | keywords(shlex.split(flag)))[0]
            np.testing.assert_allclose(series.values, values, rtol=1e-10)
