"""Wildcards, which a Windows shell passes on as they are, and names that the system refuses."""

import errno
import os
import shutil

import pytest

from runscan import InputError
from runscan._cli.commands import command_named
from runscan._cli.wildcards import expanded
from runscan._reading.source.loading import read_errors_named


@pytest.fixture
def folder(tmp_path, root, monkeypatch):
    for name in ("a.csv", "b.csv", "only.txt", "-[1].dat"):
        shutil.copy(root / "examples/roughness.csv", tmp_path / name)
    (tmp_path / "folder.txt").mkdir()
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("pattern", ["*.txt", "onl?.txt", "*[1].dat"])
def test_one_match_is_read(cli, folder, pattern):
    assert cli("check", pattern).stdout == cli("check", "a.csv").stdout


@pytest.mark.parametrize("files", [["*.csv"], ["?.csv"], ["a.csv", "b.csv"]])
def test_several_files_are_refused_alike_whoever_expands_them(cli, folder, files):
    said = cli("check", *files, "--json", status=2).stderr
    assert "2 files (a.csv, b.csv)" in said and "run it once for each" in said


def test_no_match_is_said(cli, folder):
    assert "no file matches *.xlsx" in cli("preview", "*.xlsx", status=2).stderr


def test_a_list_of_tables_takes_every_match(folder):
    words = expanded(command_named("verify"), ["*.csv", "--seed", "1", "--", "*.dat"])
    assert words == ["a.csv", "b.csv", "--seed", "1", "--", f".{os.sep}-[1].dat"]


def test_the_value_of_an_option_is_left_alone(folder):
    words = ["--missing", "*", "--json", "--missing=?", "--where", "x=~", "--column", "*.txt"]
    assert expanded(command_named("check"), [*words, "*.txt"]) == [*words, "only.txt"]


@pytest.mark.parametrize("by_typer", [[], ["--"]])
def test_the_command_takes_such_values_as_they_are(cli, folder, tmp_path, by_typer):
    cells = [*map(str, range(30)), "*", "?"]
    (tmp_path / "y").write_text("x,bore\n" + "".join(f"~,{cell}\nA,5\n" for cell in cells))
    words = "--missing", "*", "--missing", "?", "--where", "x=~", "--json", *by_typer
    assert cli("check", *words, "y").json["results"][0]["n"] == 30


@pytest.mark.parametrize(
    ("number", "winerror", "said"),
    [
        (errno.EINVAL, 123, "not a valid file name"),
        (errno.ENAMETOOLONG, None, "not a valid file name"),
        (errno.ENOTDIR, None, "there is no file"),
        (errno.EINVAL, 64, "network share is connected"),
        (errno.EACCES, 21, "network share is connected"),
        (errno.EACCES, 32, "another program has locked it"),
    ],
)
def test_only_a_lock_is_called_one(number, winerror, said):
    error = OSError(number, "Refused")
    error.winerror = winerror
    with pytest.raises(InputError, match=said) as caught, read_errors_named("a.csv"):
        raise error
    assert ("locked" in str(caught.value)) == (winerror == 32)


@pytest.mark.parametrize("name", ["a<b.csv", "a|b.csv", "x" * 300, "a.csv/b"])
def test_a_real_bad_name_is_not_called_locked(cli, folder, name):
    said = cli("check", name, status=2).stderr
    assert "Check the name" in said and "locked" not in said
