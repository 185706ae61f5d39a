"""Which sign parts the cells of a text file.

A reading must account for all that stands next to its numbers: one that leaves a sign, half a
number or a delimiter unexplained loses to one that does not.
"""

from collections import Counter
from collections.abc import Sequence

from .delimiters import NONE, PAIRS, SPACE, cells_of, names_above, unquoted, with_firm_thousands
from .kinds import Kind, is_number, kind_of, shape_of

_ENOUGH = 4000  # characters of a line
_CANDIDATES = "\t;|,"  # on a tie the earlier wins: a comma has other uses


def find_delimiter(sample: Sequence[str], decimal: str | None, warnings: list[str]) -> str:
    """The delimiter under which most of the sample's digits are numbers and dates."""
    shapes = Counter(
        shape
        for shape in (shape_of(with_firm_thousands(line[:_ENOUGH])) for line in sample)
        if "9" in shape
    )
    scores = {mark: _score(shapes, mark) for mark in _CANDIDATES}
    best = max(scores, key=lambda mark: scores[mark][1])
    split = scores[best][0]
    numbers = [shape for shape in shapes if is_number(unquoted(shape))]
    if all(shape[0] in "<>" and "," in shape for shape in numbers):
        numbers = []  # with no plain value, "<30,125" is a class and a value
    whole = sum(shapes[shape] for shape in numbers)
    named = sum(n for shape, n in shapes.items() if _may_name_a_value(shape))
    if 4 * named > shapes.total() and (best == "," or split < shapes.total()):
        from .pairs import holds_pairs

        if holds_pairs(sample, best):
            return PAIRS
    is_usual = 4 * split >= shapes.total()
    if best != "," and split and 2 * split >= whole and is_usual:
        return best
    inside = sum(shapes[shape] for shape in numbers if "," in shape and is_number(shape))
    has_commas = best == "," and split > 0 and 2 * split >= whole
    if has_commas and is_usual and inside < 0.6 * split and names_above(sample, ","):
        return ","
    if whole == shapes.total() > 0 and not any(" " in s.strip() or "," in s for s in shapes):
        return NONE
    from .ambiguity import (
        are_durations,
        comma_follows_a_key,
        has_spaced_names,
        one_column_or_more,
        starts_with_a_count,
    )

    if has_commas and inside >= 0.6 * split and not starts_with_a_count(sample):
        return one_column_or_more(sample, ",", decimal, warnings)
    if 2 * max(split, whole) < shapes.total() and (mark := _even_delimiter(sample, shapes)):
        return mark
    spaced, with_commas = _spaced_rows(shapes)
    if whole and whole >= max(spaced, split):
        if spaced >= whole and has_spaced_names(sample):
            return SPACE
        if any("9 9" in shape and kind_of(shape) is Kind.NUMBER for shape in shapes):
            is_counted = starts_with_a_count(sample)
            return SPACE if is_counted else one_column_or_more(sample, SPACE, decimal, warnings)
        return NONE
    if has_commas and not is_usual and 2 * split >= spaced and names_above(sample, ","):
        return ","
    is_rivalled = best == "," and with_commas >= 0.6 * split
    if split and 2 * split >= spaced and (not is_rivalled or comma_follows_a_key(sample, decimal)):
        return best
    if spaced:
        return NONE if are_durations(sample, spaced) else SPACE
    return next((mark for mark in _CANDIDATES if sample and mark in sample[-1]), NONE)


def _may_name_a_value(shape: str) -> bool:
    """Whether a line has an "=", or a ":" that is not a clock's."""
    return "=" in shape or ":" in shape.replace("9:9", "")


def _even_delimiter(sample: Sequence[str], shapes: Counter[str]) -> str | None:
    """Where few cells are plain numbers, a sign that parts nearly all the lines alike."""
    for mark in _CANDIDATES:
        widths: Counter[int] = Counter()
        for shape, count in shapes.items():
            cells = cells_of(shape, mark)
            widths[len(cells) if sum(1 for cell in cells if cell.strip()) > 1 else 0] += count
        width, count = widths.most_common(1)[0] if widths else (0, 0)
        if not width or count < 0.75 * shapes.total():
            continue
        heads = [line for line in sample[:20] if "9" not in shape_of(line) and ", " not in line]
        if any(len(cells_of(line, mark)) == width for line in heads):
            return mark
        # With no header to say otherwise, a tab may be a space, and a comma part of a number.
        words = (word.strip("()[]~*") for shape in shapes for word in shape.split())
        if mark in ";|" or (mark == "," and not any("," in w and is_number(w) for w in words)):
            return mark
    return None


def _score(shapes: Counter[str], delimiter: str) -> tuple[int, int]:
    """How many lines split into cells with a number among them, and the digits so explained."""
    rows = digits = 0
    for shape, count in shapes.items():
        cells = cells_of(shape, delimiter) if delimiter in shape else []
        kinds = [kind_of(cell) for cell in cells]
        if len(cells) > 1 and Kind.NUMBER in kinds:
            rows += count
            for cell, kind in zip(cells, kinds, strict=True):
                digits += count * cell.count("9") * (kind in (Kind.NUMBER, Kind.DATE))
    return rows, digits


def _spaced_rows(shapes: Counter[str]) -> tuple[int, int]:
    """How many lines read as space-separated rows, and how many of those have decimal commas."""
    from .aligned import has_number, word_spans

    rows = with_commas = 0
    for shape, count in shapes.items():
        if shape.startswith("#") or ": " in shape or "=" in shape.replace('="', ""):
            continue
        spans = word_spans(shape)
        words = [shape[start:stop] for start, stop in spans]
        if len(spans) > 1 and has_number(shape, spans) and not any(map(_holds_cells, words)):
            rows += count
            with_commas += count * any("," in w and kind_of(w) is Kind.NUMBER for w in words)
    return rows, with_commas


def _holds_cells(word: str) -> bool:
    """Whether a word has a delimiter inside it that no number or date accounts for."""
    if word[0] == word[-1] == '"' and '"' not in word[1:-1]:
        return False
    has_mark = any(mark in word[:-1] for mark in ",;|") or word.endswith('",')
    bare = word.strip("()[]±~*")
    return has_mark and kind_of(bare) not in (Kind.NUMBER, Kind.DATE)
