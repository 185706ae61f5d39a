"""Where the output is not Unicode, runscan's own characters are ASCII and the user's are kept."""

import ast
import random
import re

import pytest

from runscan._base.spelling import output_encoding, spelled
from runscan._cli.commands import COMMANDS
from runscan._present.text.text_table import table

NOISE = random.Random(1).choices(range(9), k=40)
STEP = "".join(f"{noise + 20 * (i > 20)}\n" for i, noise in enumerate(NOISE))
CODE_PAGES = ["cp1252", "cp437", "cp932", "gbk", "ascii"]

# Their text goes to files that are written as UTF-8, never to the terminal.
OF_FILES = ("_present/pages/", "_present/pictures/", "_present/exports/", "_charts/step.py")
# These recognize the user's characters. Any sentence in them is still looked at.
OF_INPUT = ("_reading/", "_base/quoting.py", "_base/spelling.py")
SENTENCE = re.compile(r"\b(the|is|are|was|were|it|with|as|or) \S+ ")


def printed(cli, encoding, *words, **options):
    done = cli(*words, env={"PYTHONIOENCODING": encoding}, encoding=encoding, **options)
    return done.stdout + done.stderr


@pytest.mark.parametrize("encoding", CODE_PAGES)
def test_english_data_gives_ascii(cli, tmp_path, encoding):
    (tmp_path / "y.csv").write_text("bore\n" + STEP.replace("\n", " +/- 1\n"))
    text = printed(cli, encoding, "check", "y.csv", "--details", "--spec", "30:31")
    assert text.isascii() and "\\" not in text
    assert "22-40" in text and ">= " in text and "+/- part" in text
    assert printed(cli, encoding, "build", "t.h5", "--n", 9).isascii()


@pytest.mark.parametrize(
    ("encoding", "name", "written"),
    [
        ("cp1252", "Größe – links ±0,1 µm²", "Größe – links ±0,1 µm²"),
        ("cp437", "Größe ≥5µm", "Größe ≥5µm"),
        ("cp932", "直径 ±1", "直径 ±1"),
        ("cp1252", "直径 ≥5µm", r"\u76f4\u5f84 >=5µm"),
        ("ascii", "Größe ±1", r"Gr\xf6\xdfe +/-1"),
    ],
)
def test_a_name_is_kept_where_the_code_page_has_it(cli, tmp_path, encoding, name, written):
    (tmp_path / "y.csv").write_text(f"n;{name}\n" + re.sub("(?m)^(?=.)", "a;", STEP), "utf-8")
    assert f"Signal: {written} was not stable" in printed(cli, encoding, "check", "y.csv")


def test_advice_keeps_the_dash_of_a_name():
    assert spelled('rows 6–14: --column "Schicht 6–14"', "cp1252") == (
        'rows 6-14: --column "Schicht 6–14"'
    )


def test_help_and_usage_errors_are_ascii(cli):
    for name in COMMANDS:
        assert cli(name, "--help").stdout.isascii()
    assert cli("--help").stdout.isascii()
    assert cli("check", "--alpha", "x", status=2).stderr.isascii()
    assert "--größe" in printed(cli, "cp1252", "check", "--größe", status=2)


@pytest.mark.parametrize(
    ("encoding", "lines"),
    [
        ("utf-8", ["≤ 0.1  a", "直径   b", "Größe  c", "x…     d"]),
        ("cp932", ["<= 0.1       a", "直径         b", r"Gr\xf6\xdfe  c", "x...         d"]),
        ("cp1252", ["<= 0.1        a", r"\u76f4\u5f84  b", "Größe         c", "x...          d"]),
    ],
)
def test_tables_stay_aligned(encoding, lines):
    before = output_encoding.set(encoding)
    try:
        assert table([("≤ 0.1", "a"), ("直径", "b"), ("Größe", "c"), ("x…", "d")]) == lines
    finally:
        output_encoding.reset(before)


def test_the_command_aligns_for_its_output(cli, tmp_path):
    rows = [f"{line},{value}\n" for line in ("Süd", "West") for value in STEP.split()]
    (tmp_path / "y.csv").write_text("".join(["line,x\n", *rows]), "utf-8")
    lines = printed(cli, "ascii", "check", "y.csv", "--by", "line").splitlines()[1:3]
    assert r"S\xfcd" in lines[0] + lines[1]
    assert len({len(line) for line in lines}) == 1


def texts(node):
    """Each string but the docstrings and patterns, with a digit for each field."""
    if isinstance(node, ast.JoinedStr):
        yield "".join(p.value if isinstance(p, ast.Constant) else "1" for p in node.values)
        for part in node.values:
            yield from texts(part) if isinstance(part, ast.FormattedValue) else ()
    elif isinstance(node, ast.Constant):
        yield from [node.value] * isinstance(node.value, str)
    elif not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
        for child in ast.iter_child_nodes(node):
            yield from texts(child)


def lacking_a_stand_in(source, is_of_input):
    found = [text for text in texts(ast.parse(source)) if not text.isascii()]
    if is_of_input:
        found = list(filter(SENTENCE.search, found))
    # GB 18030 has every character, so none is replaced for lack of it.
    return [text for text in found if not spelled(text, "gb18030").isascii()]


def test_every_character_of_our_messages_has_a_stand_in(root):
    found = []
    for folder in ("runtime", "builder", "tables"):
        for path in (root / folder).rglob("*.py"):
            name = path.as_posix().removeprefix(root.as_posix())
            if not any(part in name for part in OF_FILES):
                source = path.read_text("utf-8").replace('.replace("–", "-")', "")
                found += lacking_a_stand_in(source, any(part in name for part in OF_INPUT))
    assert found == []


@pytest.mark.parametrize("sign", "—±×αµ·“")
def test_a_planted_character_is_found(sign):
    assert lacking_a_stand_in(f'say(f"{{a}} {sign} 2")', is_of_input=False)
    assert lacking_a_stand_in(f'say(f"It was read as {{a}} {sign} 2.")', is_of_input=True)
