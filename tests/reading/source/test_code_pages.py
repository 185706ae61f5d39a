"""Files that are not Unicode."""

import locale

import pytest

NAMES = [
    ("cp1250", "Průměr"), ("cp1250", "Šířka"), ("cp1250", "Čas"), ("cp1250", "Długość"),
    ("cp1250", "Średnica"), ("cp1250", "Hőmérséklet"), ("cp1251", "Вес"), ("cp1251", "Ом"),
    ("cp1253", "Βάρος"), ("cp1254", "Ağırlık"), ("cp1254", "Sıcaklık"), ("cp1255", "משקל"),
    ("cp1256", "الوزن"), ("cp1257", "Šiluma ūkyje"), ("cp874", "น้ำหนัก"), ("cp932", "外径"),
    ("cp932", "重量"), ("cp932", "幅"), ("gbk", "直径"), ("gbk", "温度"), ("cp949", "무게"),
    ("cp950", "長度"), ("cp850", "Größe"), ("cp866", "Масса"), ("euc_jp", "寸法"),
]  # fmt: skip
WESTERN = ["Maß", "Größe", "Ø Bohrung", "Température °C", "Diámetro", "Épaisseur µm", "Pressão"]
WESTERN += ["Længde", "Höjd", "Densità", "Volume m³", "Nº peça", "Coût", "Paramètre", "Año ±"]


def encoded(name, page, other=""):
    rows = "".join(f"{i};{i * i % 7}.5{other and ';1.' + str(i * i)}\n" for i in range(1, 9))
    return f"no;{name}{other and ';' + other}\n{rows}".encode(page)


@pytest.fixture(autouse=True)
def computer(monkeypatch):
    def set_page(page):
        monkeypatch.setattr(locale, "getpreferredencoding", lambda *_: page)

    set_page("cp1252")
    return set_page


@pytest.mark.parametrize(("page", "name"), NAMES)
def test_the_name_asked_for_shows_the_code_page(read, page, name):
    series = read(encoded(name, page, "y"), column=name)
    assert (series.name, series.warnings) == (name, ())


@pytest.mark.parametrize(("page", "name"), NAMES)
def test_a_garbled_name_comes_with_advice(read, refusal, page, name):
    assert "--encoding" in "".join(read(encoded(name, page)).warnings)
    assert "--encoding" in refusal(encoded(name, page, "y"))
    assert read(encoded(name, page), encoding=page).name == name


@pytest.mark.parametrize(
    ("page", "name"), [NAMES[at] for at in (0, 1, 3, 6, 9, 15, 16, 18, 20, 21)]
)
def test_the_code_page_advised_is_the_likeliest(read, page, name):
    advised = read(encoded(name, page)).warnings[0].rstrip(".").split()[-1]
    assert read(encoded(name, page), encoding=advised).name == name


@pytest.mark.parametrize(("page", "name"), NAMES[:22])
def test_the_computers_own_code_page_is_evidence(read, computer, page, name):
    computer(page)
    assert read(encoded(name, page)).name == name


@pytest.mark.parametrize("page", ["cp1252", "utf-8", "cp1251", "cp932"])
@pytest.mark.parametrize("name", WESTERN)
def test_western_names_raise_no_doubt(read, computer, page, name):
    computer(page)
    series = read(encoded(name, "cp1252"))
    assert (series.name, series.warnings) == (name, ())
