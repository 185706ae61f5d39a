"""Splitting text whose columns are set apart by spaces."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from runscan_tables._errors import InputError

from .. import capacity
from ..messages import quoted
from .delimiters import SPACE, header_of, unquoted, with_firm_thousands
from .fragments import Spans, may_be_dash, with_keys, with_signs, with_thousands, without_plus_minus
from .kinds import Kind, is_unit, kind_of, shape_of

Splitting = Callable[[str], Spans]

_LONGEST_DATE = 6  # words, as in "Mon 3 Mar 2025 06:00 AM"


def word_spans(shape: str, join_times: bool = True, join_units: bool = True) -> Spans:
    """Where the cells of a line stand, if every gap parts two cells, dates and units aside."""
    words = [match.span() for match in re.finditer(r'"[^"]{0,200}"(?!\S)|\S+', shape)]
    if len(words) > capacity.MAX_COLUMNS:
        raise capacity.too_wide()
    spans, at = [], 0
    while at < len(words):
        start, last = words[at][0], at
        reach = at
        while reach + 1 < min(at + _LONGEST_DATE, len(words)) and (
            words[reach + 1][0] == words[reach][1] + 1
            and _may_be_in_a_date(shape[slice(*words[reach])])
            and _may_be_in_a_date(shape[slice(*words[reach + 1])])
        ):
            reach += 1
        for end in range(reach, at, -1):
            text = shape[start : words[end][1]]
            joinable = join_times or ":" not in text or ":" in shape[slice(*words[at])]
            is_mixed = "-" in text and ":" not in text  # "24-Mar 4985" has no year
            if joinable and not is_mixed and kind_of(text) is Kind.DATE:
                last = end
                break
        if last == at and at + 1 < len(words) and words[at + 1][0] == words[at][1] + 1:
            word, following = shape[slice(*words[at])], shape[slice(*words[at + 1])]
            if kind_of(word) is Kind.NUMBER:
                # A lone capital is more often a code, such as a shift, than a unit.
                code = len(following) == 1 and following.isupper()
                last += join_units and is_unit(following) and not code
            else:
                last += following[0] + following[-1] in ("()", "[]")
        spans.append((start, words[last][1]))
        at = last + 1
    return tuple(spans)


def _may_be_in_a_date(word: str) -> bool:
    bare = word.strip(".,")
    return (
        bare.isalpha() or bare in ("9", "99", "9999") or ":" in word or kind_of(word) is Kind.DATE
    )


def phrase_spans(shape: str) -> Spans:
    """Where the cells stand, if it takes two spaces to part them. No cell ends in a sign."""
    phrases = re.finditer(r"\S+(?: (?!(?:[<>]=?[-+]?|[-+])  +9)\S+)*", shape)
    return tuple(match.span() for match in phrases)


_READINGS: tuple[Splitting, ...] = (
    word_spans,
    partial(word_spans, join_times=False),
    partial(word_spans, join_units=False),
    partial(word_spans, join_times=False, join_units=False),
    phrase_spans,
)


def has_number(shape: str, spans: Spans) -> bool:
    return any(kind_of(shape[start:stop]) is Kind.NUMBER for start, stop in spans)


def splitter(
    sample: Sequence[str], decimal: str | None, is_stated: bool
) -> Callable[[str], list[str]]:
    """A function that splits a line into the columns that the sample of lines shows.

    `is_stated` tells whether the user has named spaces as the delimiter.
    """
    sample = [with_firm_thousands(line).expandtabs() for line in sample]
    shapes = Counter(map(shape_of, sample))
    fit = _chosen_fit(sample, shapes, decimal, is_stated)
    reading, body = fit.reading, fit.body
    width = len(body[0]) if body else 0
    extents = tuple(
        (min(spans[at][0] for spans in body), max(spans[at][1] for spans in body))
        for at in range(width)
    )
    is_aligned = (
        bool(body)
        and any("  " in shape and "9" in shape for shape in shapes)
        and all(extents[at - 1][1] < extents[at][0] for at in range(1, width))
    )

    @lru_cache(maxsize=4096)
    def cell_spans(shape: str) -> Spans:
        spans = reading(shape)
        numeric = has_number(shape, spans)
        if not numeric:
            if shape.lstrip().startswith("# ") and len(spans) == width + 1:
                return spans[1:]
            if len(phrases := phrase_spans(shape)) >= width > 1:
                return phrases
        if len(spans) > width and len(mended := with_signs(shape, spans)) == width:
            return mended
        if len(spans) == width or not is_aligned or shape.lstrip().startswith("#"):
            return spans
        return _by_position(spans, extents, numeric)

    def split(line: str) -> list[str]:
        line = with_firm_thousands(line).expandtabs()
        cells = [line[start:stop] for start, stop in cell_spans(shape_of(line))]
        return list(map(unquoted, cells)) if '"' in line else cells

    return split


def _chosen_fit(
    sample: Sequence[str], shapes: Counter[str], decimal: str | None, is_stated: bool
) -> "_Fit":
    """Words are joined into numbers where that makes the rows as even, or fits the header."""
    fit = _with_keys_if_named(shapes, _best_fit(shapes, _READINGS))
    signed = _best_fit(shapes, [partial(_mended, with_signs, reading) for reading in _READINGS])
    signed = _with_keys_if_named(shapes, signed)
    if signed.body != fit.body:
        is_dash = all(may_be_dash(shape, word_spans(shape)) for shape in shapes)
        parted = _best_fit(shapes, [partial(_mended, without_plus_minus, word_spans)])
        fit = max([fit, signed] if is_dash else [signed, parted, fit], key=_Fit.merit)
    grouped = _best_fit(shapes, [partial(_mended, with_thousands, fit.reading)])
    if grouped.body == fit.body or grouped.usual < 0.9 * grouped.rows:
        return fit
    if grouped.usual == fit.usual and not fit.is_named and _has_named_remark(sample):
        remedy = "write each remark as one word"
    elif grouped.merit() == fit.merit() and not is_stated:
        remedy = "--delimiter space"
    else:
        return max([fit, grouped], key=_Fit.merit)
    return grouped if _are_thousands(sample, fit, grouped, decimal, remedy) else fit


def _has_named_remark(sample: Sequence[str]) -> bool:
    """Where rows end in several words, a header does not tell how many cells they have."""
    header, rows = header_of(sample, SPACE)
    if header is None or not rows or " " not in header:
        return False
    shape = shape_of(rows[len(rows) // 2])
    return all(kind_of(shape[slice(*span)]) is Kind.TEXT for span in word_spans(shape)[-2:])


class _Fit(NamedTuple):
    """How well a reading makes a table of the lines."""

    reading: Splitting
    body: list[Spans]  # of the usual rows' shapes
    usual: int  # how many rows have the commonest width
    rows: int  # with a number
    is_named: bool  # whether a header has a name for each cell

    def merit(self) -> tuple[int, bool]:
        return self.usual, self.is_named


def _with_keys_if_named(shapes: Counter[str], fit: _Fit) -> _Fit:
    if fit.is_named:
        return fit
    keyed = _best_fit(shapes, [partial(_mended, with_keys, fit.reading)])
    return keyed if keyed.is_named else fit


def _mended(mend: Callable[[str, Spans], Spans], reading: Splitting, shape: str) -> Spans:
    return mend(shape, reading(shape))


def _best_fit(shapes: Counter[str], readings: Sequence[Splitting]) -> _Fit:
    """The first reading that gives the usual rows a cell for each name, or else the first."""
    # Shapes come in the order of their first lines, so those after a header are its rows.
    order = list(shapes)
    tried = []
    for reading in readings:
        split = {shape: reading(shape) for shape in shapes if not shape.lstrip().startswith("# ")}
        rows = {shape: spans for shape, spans in split.items() if has_number(shape, spans)}
        widths: Counter[int] = Counter()
        for shape, spans in rows.items():
            widths[len(spans)] += shapes[shape]
        width = max(widths, key=lambda count: (widths[count], count), default=0)
        usual = {shape: spans for shape, spans in rows.items() if len(spans) == width}
        tried.append(_Fit(reading, list(usual.values()), widths[width], widths.total(), False))
        # A reading may bury a few numbers in phrases, but only under a header that is spaced out.
        kept = tried[-1].rows / max(tried[0].rows, 1)
        for at, shape in enumerate(order):
            is_fit = kept >= (0.75 if "  " in shape.strip() else 1)
            if is_fit and shape not in rows and _count_names(shape) == width > 1:
                below = [other for other in order[at:] if other in usual]
                if 2 * sum(shapes[other] for other in below) > widths[width]:
                    return tried[-1]._replace(body=[usual[other] for other in below], is_named=True)
    return tried[0]


def _are_thousands(
    sample: Sequence[str], plain: _Fit, grouped: _Fit, decimal: str | None, remedy: str
) -> bool:
    """Settle "7 1 234,5" where no header does. The `remedy` makes columns of it."""
    line = sample[len(sample) // 2]
    spans, joined = plain.reading(shape_of(line)), grouped.reading(shape_of(line))
    at = next(
        (at for at, pair in enumerate(zip(spans, joined, strict=False)) if pair[0] != pair[1]), None
    )
    if at is None:
        return False
    split = ((row, plain.reading(shape_of(row))) for row in sample)
    halves = [
        (row[slice(*own[at])], row[own[at + 1][0]]) for row, own in split if len(own) == len(spans)
    ]
    if len({whole for whole, _ in halves}) > 1 and all(digit != "0" for _, digit in halves):
        return False  # then both halves look measured, and neither is chosen unasked
    if decimal is None:
        number = line[slice(*joined[at])]
        raise InputError(
            f"{quoted(number)} may be one number or separate columns. Pass --decimal "
            f"{',' if ',' in number else '.'} for one number, or {remedy} for columns."
        )
    return True


def _count_names(shape: str) -> int:
    names = shape.strip().removeprefix("# ")
    return len(phrase_spans(names) if "  " in names else word_spans(names))


def _by_position(spans: Spans, extents: Spans, may_overhang: bool) -> Spans:
    """Put each word in the column that it stands under, so that a blank cell shifts nothing."""
    cells = [(0, 0)] * (len(extents) + 1)
    at = 0
    for start, stop in spans:
        while at + 1 < len(extents) and start + stop >= extents[at][1] + extents[at + 1][0]:
            at += 1
        if may_overhang and start > extents[-1][1]:
            at = len(extents)
        cells[at] = (cells[at][0] if cells[at][1] else start, stop)
    return tuple(cells if cells[-1][1] else cells[:-1])
