"""How much evidence each guess about bytes takes, with a case on either side."""

import locale

import pytest

from runscan import InputError, TooLargeError, read_series
from runscan._reading import Input, capacity
from runscan._reading.source.codepages import encoding_advice
from runscan._reading.source.decoding import decode


def decoded(data):
    """The encoding, or the refusal."""
    try:
        return decode(Input("data", data), None, [], [])[1]
    except InputError as error:
        return str(error)


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize(
    ("text", "is_known"),
    [
        ("測" * 11 + "1" * 9, True),
        ("測" * 12 + "1" * 8, False),
        ("一" * 2 + "1" * 17, True),  # U+4E00 has its zero on the other side
        ("一" * 3 + "1" * 17, False),
    ],
)
def test_unmarked_utf16_has_many_zeros_on_one_side(encoding, text, is_known):
    assert (decoded(text.encode(encoding)) == encoding) == is_known


@pytest.mark.parametrize(("size", "cause"), [(100, "holds a NUL byte"), (99, "a binary file")])
def test_a_rare_nul_is_an_interrupted_write(refusal, size, cause):
    assert cause in refusal(b"1\n2\0\n".ljust(size, b"3"))


@pytest.mark.parametrize("control", [b"\x01", b"\x08", b"\x0e", b"\x19"])
def test_text_has_four_control_codes_and_one_in_twenty(control):
    assert decoded((control * 9).ljust(100, b"1")) is None
    assert "a binary file" in decoded((control * 10).ljust(100, b"1"))


@pytest.mark.parametrize("control", [b"\t", b"\x0c", b"\x1b"])
def test_a_printers_codes_are_text(control):
    assert decoded(b"1" + control * 50 + b"1") is None


def test_a_format_is_known_by_its_first_four_kilobytes():
    assert "Q-DAS" in decoded(b"x" * 4000 + b"\nK0100 3\n")
    assert decoded(b"x" * 4100 + b"\nK0100 3\n") is None


@pytest.mark.parametrize(("letters", "page"), [(3, "cp1250"), (4, None)])
def test_four_sound_letters_outweigh_a_stray_byte(monkeypatch, letters, page):
    monkeypatch.setattr(locale, "getpreferredencoding", lambda _: "cp1250")
    assert decoded("é ".encode() * letters + b"\xe8 1\n") == page


@pytest.mark.parametrize(
    ("data", "page", "is_advised"),
    [
        (b"ab\xe8 \xe0\xe1", "cp1250", True),
        (b"ab\xe8 \xe0\xe1 \xe2\xe3", "cp1250", False),
        ("угол °".encode("cp1251"), "cp1251", True),
        ("ось °".encode("cp1251"), "cp1251", False),
    ],
)
def test_the_advised_code_page_explains_enough_bytes(data, page, is_advised):
    assert (page in encoding_advice(data, None)) == is_advised


@pytest.mark.parametrize(("folders", "is_whole"), [(25, True), (40, False)])
def test_only_a_very_long_path_is_clipped(folders, is_whole):
    path = "subfolder/" * folders + "x.csv"
    with pytest.raises(InputError) as caught:
        read_series(path)
    assert (path in str(caught.value)) == is_whole


def test_the_largest_file(monkeypatch, tmp_path):
    monkeypatch.setattr(capacity, "MAX_FILE_BYTES", 2000)
    path = tmp_path / "x.csv"
    path.write_bytes(b"1.5\n" * 500)
    assert len(read_series(path)[0].values) == 500
    path.write_bytes(b"1.5\n" * 501)
    with pytest.raises(TooLargeError, match=r"0\.002 MB"):
        read_series(path)
