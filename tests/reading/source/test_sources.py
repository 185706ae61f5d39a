"""Paths and streams, encodings, foreign formats and limits."""

import gzip
import io
import subprocess
import sys

import pytest

from runscan import ArgumentError, InputError, TooLargeError, read_series
from runscan._reading import Input, capacity, load

TEXT = "Teil;Größe\n1;1,5\n2;2,25\n3;1,75\n"
VALUES = [1.5, 2.25, 1.75]


def test_every_kind_of_source(tmp_path, monkeypatch):
    path = tmp_path / "my data (2).CSV"
    path.write_bytes(TEXT.encode())
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TEXT.encode("utf-16"))))
    assert load(path) == Input(str(path), TEXT.encode())
    for source in (path, str(path), "-", io.BytesIO(TEXT.encode()), io.StringIO(TEXT), load(path)):
        (series,) = read_series(source)
        assert (series.name, series.values.tolist()) == ("Größe", VALUES)


def test_sources_that_cannot_be_read(tmp_path):
    closed = io.StringIO()
    closed.close()
    for source, cause in [
        (tmp_path / "absent.csv", "no file"),
        (tmp_path, "folder"),
        ("a\0b", "not a valid file name"),
        (closed, "cannot read"),
        (io.TextIOWrapper(io.BytesIO(b"\xff1\n"), encoding="utf-8"), '"rb"'),
    ]:
        with pytest.raises(InputError, match=cause):
            read_series(source)
    with pytest.raises(ArgumentError, match="must be a path"):
        read_series([1.0, 2.0])


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_endings(read, encoding, ending):
    series = read(TEXT.replace("\n", ending).encode(encoding))
    assert (series.name, series.values.tolist(), series.warnings) == ("Größe", VALUES, ())


def test_another_code_page_gives_the_values_and_a_hint(read):
    data = TEXT.replace("Größe", "Размер").encode("cp1251")
    assert read(data).values.tolist() == VALUES
    assert "--encoding" in read(data).warnings[0]
    assert read(data, encoding="cp1251").name == "Размер"


def test_a_stray_byte_and_padding_do_no_harm(read):
    series = read(b"Pr\xfcfung\n" + TEXT.encode() + b"\x1a\0\0")
    assert (series.name, series.values.tolist()) == ("Größe", VALUES)


def test_a_nul_byte_in_text_is_placed(refusal):
    assert "line 41 holds a NUL" in refusal("1.5\n2.5\n" * 20 + "1.\0\n2.5\n")


def test_wrong_encodings(refusal):
    assert "not valid utf-8" in refusal(TEXT.encode("cp1252"), encoding="utf-8")
    assert "cut short" in refusal(TEXT.encode("utf-16")[:-1])
    for name in ("klingon", "hex"):
        assert "not a known text encoding" in refusal(TEXT, ArgumentError, encoding=name)


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (b"\x09\x04\x06\x00" + bytes(40), "Excel 4"),
        (b"%PDF-1.7\n1 0 obj\n", "PDF"),
        (b"K0100 1\r\nK1001 shaft\r\nK2002/1 bore\r\n12.5\r\n12.4\r\n", "Q-DAS"),
        (gzip.compress(b"1\n2\n", mtime=0), "gzip"),
        (b"\x89PNG\r\n\x1a\n", "PNG"),
        (b"<html><table><tr><td>1</td></tr>", "HTML"),
        (b'{"bore": [1, 2, 3]}', "JSON"),
        (bytes(range(256)), "binary"),
    ],
)
def test_foreign_formats_are_refused_by_name(refusal, data, name):
    message = refusal(data, InputError)
    assert name in message and ("CSV" in message or "Unpack" in message)


def test_a_q_das_value_file_is_known_by_its_suffix():
    with pytest.raises(InputError, match="Q-DAS"):
        read_series(Input("shaft.DFX", b"12.5\n12.4\n"))


def test_the_size_limit_holds_for_files_and_endless_streams(tmp_path, monkeypatch):
    class Endless:
        def read(self, size):
            return b"1\n" * (size // 2)

    monkeypatch.setattr(capacity, "MAX_FILE_BYTES", 2_000_000)
    (tmp_path / "big.csv").write_bytes(bytes(2_000_001))
    for source in (tmp_path / "big.csv", Endless()):
        with pytest.raises(TooLargeError, match="2 MB"):
            load(source)


def test_limits_on_lines_and_columns(refusal):
    assert "line 2 is beyond" in refusal("x\n" + "1 " * 500_001, TooLargeError)
    assert "5,000,000 lines" in refusal("1\n" * 5_000_001, TooLargeError)
    assert "16,384 columns" in refusal(("1.5;" * 16_385 + "\n") * 3, TooLargeError)


def test_text_needs_none_of_the_slow_imports():
    code = (
        "import io, sys, numpy, runscan; before = set(sys.modules);"
        "runscan.read_series(io.StringIO('day,x\\n2025-03-03,1.5\\n2025-03-04,2.5'), subgroup=2);"
        "slow = {'python_calamine', 'zipfile', 'difflib', 'numpy.ma'};"
        "print(sorted(slow & set(sys.modules) - before))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
