"""The number that one cell stands for."""

from .kinds import notation_of, plain, shape_of

OTHER_MARK = {".": ",", ",": "."}


def for_float(text: str, mark: str) -> str:
    """Numbers without their units, rewritten as `float` takes them."""
    text = plain(text)
    for sign in f"{OTHER_MARK[mark]} '$€£¥":
        text = text.replace(sign, "")
    return text.replace(",", ".")


def value_of(cell: str, mark: str | None = None) -> float | None:
    """The value of a cell on its own. Unless `mark` fits, a lone point or comma is the mark."""
    notation = notation_of(shape_of(cell))
    if notation is None:
        return None
    if mark is None or mark not in notation.marks:
        mark = notation.separator or notation.marks[0]
    return float(for_float(cell[notation.start : notation.stop], mark))
