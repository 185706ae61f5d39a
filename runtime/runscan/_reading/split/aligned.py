"""Splitting text whose columns are set apart by spaces."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

from runscan_tables._errors import InputError

from ..notices import quoted
from ..source.decoding import lines_of
from ..syntax.tokens import Kind, has_number, kind_of, shape_of
from .lines import Row
from .sample import SPACE, Sample, unquoted, with_firm_thousands
from .words import (
    Spans,
    may_be_dash,
    phrase_spans,
    with_keys,
    with_signs,
    with_thousands,
    without_plus_minus,
    word_spans,
)

Splitting = Callable[[str], Spans]


_READINGS: tuple[Splitting, ...] = (
    word_spans,
    partial(word_spans, join_times=False),
    partial(word_spans, join_units=False),
    partial(word_spans, join_times=False, join_units=False),
    phrase_spans,
)


class Alignment(NamedTuple):
    reading: Splitting
    extents: Spans  # of each column, over the usual rows
    is_aligned: bool  # whether the columns keep apart, so that a word's place tells its column


class _Fit(NamedTuple):
    """How well a reading makes a table of the lines."""

    reading: Splitting
    body: list[Spans]  # of the usual rows' shapes
    usual: int  # how many rows have the commonest width
    rows: int  # with a number
    is_named: bool  # whether a header has a name for each cell

    def merit(self) -> tuple[int, bool]:
        return self.usual, self.is_named


def _has_number(shape: str, spans: Spans) -> bool:
    return has_number(shape[start:stop] for start, stop in spans)


def sniff_alignment(sample: Sample, is_stated: bool) -> Alignment:
    """`is_stated` tells whether the user has named spaces as the delimiter."""
    text = "\n".join(with_firm_thousands(line).expandtabs() for line in sample.lines)
    sample = Sample(text, sample.decimal)
    shapes = Counter(map(shape_of, sample.lines))
    fit = _chosen_fit(sample, shapes, is_stated)
    extents = tuple(
        (min(start for start, _ in column), max(stop for _, stop in column))
        for column in zip(*fit.body, strict=True)
    )
    has_gaps = any("  " in shape and "9" in shape for shape in shapes)
    are_apart = all(left[1] < right[0] for left, right in pairwise(extents))
    return Alignment(fit.reading, extents, bool(extents) and has_gaps and are_apart)


def aligned_rows(text: str, alignment: Alignment, first: int) -> Iterator[Row]:
    spans_of = lru_cache(maxsize=4096)(partial(_cell_spans, alignment))
    for number, line in enumerate(lines_of(text), first):
        line = with_firm_thousands(line).expandtabs()
        cells = [line[start:stop] for start, stop in spans_of(shape_of(line))]
        yield number, list(map(unquoted, cells)) if '"' in line else cells


def _cell_spans(alignment: Alignment, shape: str) -> Spans:
    spans, width = alignment.reading(shape), len(alignment.extents)
    is_numeric = _has_number(shape, spans)
    if not is_numeric:
        if shape.lstrip().startswith("# ") and len(spans) == width + 1:
            return spans[1:]
        if len(phrases := phrase_spans(shape)) >= width > 1:
            return phrases
    if len(spans) > width and len(mended := with_signs(shape, spans)) == width:
        return mended
    if len(spans) == width or not alignment.is_aligned or shape.lstrip().startswith("#"):
        return spans
    return _by_position(spans, alignment.extents, is_numeric)


def _chosen_fit(sample: Sample, shapes: Counter[str], is_stated: bool) -> _Fit:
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
    return grouped if _are_thousands(sample, fit, grouped, remedy) else fit


def _has_named_remark(sample: Sample) -> bool:
    """Where rows end in several words, a header does not tell how many cells they have."""
    heading, rows, _ = sample.under(SPACE)
    if not rows or " " not in (heading or ""):
        return False
    shape = shape_of(rows[len(rows) // 2])
    return all(kind_of(shape[slice(*span)]) is Kind.TEXT for span in word_spans(shape)[-2:])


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
        rows = {shape: spans for shape, spans in split.items() if _has_number(shape, spans)}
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


def _are_thousands(sample: Sample, plain: _Fit, grouped: _Fit, remedy: str) -> bool:
    """Settle "7 1 234,5" where no header does. The `remedy` makes columns of it."""
    line = sample.lines[len(sample.lines) // 2]
    spans, joined = plain.reading(shape_of(line)), grouped.reading(shape_of(line))
    at = next(
        (at for at, pair in enumerate(zip(spans, joined, strict=False)) if pair[0] != pair[1]), None
    )
    if at is None:
        return False
    split = ((row, plain.reading(shape_of(row))) for row in sample.lines)
    halves = [
        (row[slice(*own[at])], row[own[at + 1][0]]) for row, own in split if len(own) == len(spans)
    ]
    if len({whole for whole, _ in halves}) > 1 and all(digit != "0" for _, digit in halves):
        return False  # then both halves look measured, and neither is chosen unasked
    if sample.decimal is None:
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
