"""Splitting text whose columns are set apart by spaces, which "12.5 ± 0.1" and "Lot 7" hold too."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

from .. import capacity
from ..notices import quoted
from ..source.decoding import lines_of
from ..syntax.tokens import PLUS_MINUS, Kind, has_number, is_unit, kind_of, notation_of, shape_of
from .lines import SPACE, Row, Sample, unquoted, with_firm_thousands
from .split_decimals import one_or_two

Span = tuple[int, int]
Spans = tuple[Span, ...]

_LONGEST_DATE = 6  # words, as in "Mon 3 Mar 2025 06:00 AM"

Splitting = Callable[[str], Spans]


def texts_at(line: str, spans: Spans) -> list[str]:
    return [line[start:stop] for start, stop in spans]


def word_spans(shape: str, join_times: bool = True, join_units: bool = True) -> Spans:
    """Where the cells of a line stand, if every gap parts two cells, dates and units aside."""
    words = [match.span() for match in re.finditer(r'"[^"]{0,200}"(?!\S)|\S+', shape)]
    if len(words) > capacity.MAX_COLUMNS:
        raise capacity.too_wide()
    spans, at = [], 0
    while at < len(words):
        count = _words_of_a_date(shape, words[at : at + _LONGEST_DATE], join_times)
        if count == 1 and at + 1 < len(words) and words[at + 1][0] == words[at][1] + 1:
            count += _is_suffix(shape[slice(*words[at])], shape[slice(*words[at + 1])], join_units)
        spans.append((words[at][0], words[at + count - 1][1]))
        at += count
    return tuple(spans)


def _words_of_a_date(shape: str, words: list[Span], join_times: bool) -> int:
    """How many of the first words make one date; 1 if no two do."""
    reach = 1
    for before, after in pairwise(words):
        may_join = all(_may_be_in_a_date(shape[slice(*word)]) for word in (before, after))
        if after[0] != before[1] + 1 or not may_join:
            break
        reach += 1
    for count in range(reach, 1, -1):
        text = shape[words[0][0] : words[count - 1][1]]
        is_joinable = join_times or ":" not in text or ":" in shape[slice(*words[0])]
        is_mixed = "-" in text and ":" not in text  # "24-Mar 4985" has no year
        if is_joinable and not is_mixed and kind_of(text) is Kind.DATE:
            return count
    return 1


def _is_suffix(word: str, following: str, join_units: bool) -> bool:
    """Whether a word is the unit of the number or the name before it."""
    if kind_of(word) is not Kind.NUMBER:
        return following[0] + following[-1] in ("()", "[]")
    # A lone capital is more often a code, such as a shift, than a unit.
    return join_units and is_unit(following) and not (len(following) == 1 and following.isupper())


def _may_be_in_a_date(word: str) -> bool:
    bare = word.strip(".,")
    return (
        bare.isalpha() or bare in ("9", "99", "9999") or ":" in word or kind_of(word) is Kind.DATE
    )


def _phrase_spans(shape: str) -> Spans:
    """Where the cells stand, if it takes two spaces to part them. No cell ends in a sign."""
    phrases = re.finditer(r"\S+(?: (?!(?:[<>]=?[-+]?|[-+])  +9)\S+)*", shape)
    return tuple(match.span() for match in phrases)


def with_signs(shape: str, spans: Spans) -> Spans:
    """Each lone sign or "<" joined to the number after it, and each "±" to both its numbers."""
    if not re.search(r"(?<!\S)(?:[<>]=?[-+]?|[-+]) |±|\+/?-", shape):
        return spans
    joined: list[Span] = []
    for start, stop in spans:
        # A sign waits for its number, and "12.5 ±" for its uncertainty.
        for count in (1, 2, 1):
            if len(joined) >= count and _are_one(shape, joined[-count:], start, stop):
                start = joined[-count][0]
                del joined[-count:]
        joined.append((start, stop))
    return tuple(joined)


def _are_one(shape: str, before: list[Span], start: int, stop: int) -> bool:
    last, word = shape[slice(*before[-1])], shape[start:stop]
    if len(before) == 2:
        is_linked = last in PLUS_MINUS
    else:
        is_sign = not last.strip("<>=+-") and last not in PLUS_MINUS
        is_linked = is_sign or last.endswith(PLUS_MINUS) or word.startswith(PLUS_MINUS)
    return is_linked and kind_of(shape[before[0][0] : stop]) is Kind.NUMBER


def _without_plus_minus(shape: str, spans: Spans) -> Spans:
    """For a header that names the value and its uncertainty, but not the sign between them."""
    return tuple(span for span in spans if shape[slice(*span)] not in PLUS_MINUS)


def _with_thousands(shape: str, spans: Spans) -> Spans:
    """Each group of three digits joined to the short number before it, if not the first."""
    joined: list[Span] = []
    for start, stop in spans:
        is_next = len(joined) > 1 and start == joined[-1][1] + 1 and shape[start:].startswith("999")
        if is_next and kind_of(shape[joined[-1][0] : stop]) is Kind.NUMBER:
            start = joined.pop()[0]
        joined.append((start, stop))
    return tuple(joined)


def _with_keys(shape: str, spans: Spans) -> Spans:
    """A first word joined to the count or the date after it: "Lot 7", "Mon 03/03/2025"."""
    if len(spans) < 3 or spans[1][0] != spans[0][1] + 1:
        return spans
    word, after = texts_at(shape, spans[:2])
    is_key = word.rstrip(".,").isalpha() and (after.isdecimal() or kind_of(after) is Kind.DATE)
    return ((spans[0][0], spans[1][1]), *spans[2:]) if is_key else spans


def _may_be_dash(shape: str, spans: Spans) -> bool:
    """Whether all that `with_signs` joins is a dash that may as well part cells or be a blank."""
    joined = [span for span in with_signs(shape, spans) if span not in spans]
    for start, stop in joined:
        notation = notation_of(shape[start:stop])
        is_prose = re.search(r"\S - \S", shape[max(0, start - 2) : start + 3])
        if shape[start] != "-" or start == spans[0][0] or notation is None:
            return False
        if notation.is_uncertain or (notation.unit and not is_prose):
            return False
    return True


_READINGS: tuple[Splitting, ...] = (
    word_spans,
    partial(word_spans, join_times=False),
    partial(word_spans, join_units=False),
    partial(word_spans, join_times=False, join_units=False),
    _phrase_spans,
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
        cells = texts_at(line, spans_of(shape_of(line)))
        yield number, list(map(unquoted, cells)) if '"' in line else cells


def _cell_spans(alignment: Alignment, shape: str) -> Spans:
    spans, width = alignment.reading(shape), len(alignment.extents)
    is_numeric = has_number(texts_at(shape, spans))
    if not is_numeric:
        if shape.lstrip().startswith("# ") and len(spans) == width + 1:
            return spans[1:]
        if len(phrases := _phrase_spans(shape)) >= width > 1:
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
        is_dash = all(_may_be_dash(shape, word_spans(shape)) for shape in shapes)
        parted = _best_fit(shapes, [partial(_mended, _without_plus_minus, word_spans)])
        fit = max([fit, signed] if is_dash else [signed, parted, fit], key=_Fit.merit)
    grouped = _best_fit(shapes, [partial(_mended, _with_thousands, fit.reading)])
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
    return all(kind_of(word) is Kind.TEXT for word in texts_at(shape, word_spans(shape)[-2:]))


def _with_keys_if_named(shapes: Counter[str], fit: _Fit) -> _Fit:
    if fit.is_named:
        return fit
    keyed = _best_fit(shapes, [partial(_mended, _with_keys, fit.reading)])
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
        rows = {
            shape: spans for shape, spans in split.items() if has_number(texts_at(shape, spans))
        }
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
    unlike = [at for at, span in enumerate(joined[: len(spans)]) if span != spans[at]]
    if not unlike:
        return False
    at = unlike[0]
    split = ((row, plain.reading(shape_of(row))) for row in sample.lines)
    halves = [
        (row[slice(*own[at])], row[own[at + 1][0]]) for row, own in split if len(own) == len(spans)
    ]
    if len({whole for whole, _ in halves}) > 1 and all(digit != "0" for _, digit in halves):
        return False  # then both halves look measured, and neither is chosen unasked
    if sample.decimal is None:
        number = line[slice(*joined[at])]
        raise one_or_two(quoted(number), "," if "," in number else ".", remedy)
    return True


def _count_names(shape: str) -> int:
    names = shape.strip().removeprefix("# ")
    return len(_phrase_spans(names) if "  " in names else word_spans(names))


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
