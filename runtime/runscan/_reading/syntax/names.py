"""Matching the name of a column or a sheet as people type it."""

from collections.abc import Sequence
from itertools import pairwise

from ..notices import quoted


def folded(name: str) -> str:
    """A name without its letter case, stray spaces and Unicode variants."""
    if not name.isascii():
        import unicodedata

        name = unicodedata.normalize("NFKC", name)
    return " ".join(name.casefold().split())


def without_unit(name: str) -> str:
    """ "Diameter" from "Diameter [mm]", "Diameter (mm)" or "Diameter, mm"."""
    for sign in ("[", "(", ", "):
        name = name.partition(sign)[0]
    return name.strip()


def name_words(name: str) -> list[str]:
    spaced = "".join(
        f" {c}" if c == "#" or (c.isupper() and before.islower()) else c
        for before, c in pairwise(f" {without_unit(name)[:100]}")
    )
    return folded(spaced.translate(str.maketrans("_-./:", "     "))).split()


def near_match(wanted: str, names: Sequence[str]) -> str:
    """A sentence that suggests the nearest name, or nothing."""
    import difflib

    by_key = {folded(without_unit(name) or name)[:100]: name for name in names if name}
    key = folded(wanted)[:100]
    close = difflib.get_close_matches(key, by_key, n=1) or [k for k in by_key if key and key in k]
    return f" Did you mean {quoted(by_key[close[0]])}?" if close else ""
