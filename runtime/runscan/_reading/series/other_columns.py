"""What the other columns say of the values: that they are of several things, or not valid."""

from functools import cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats, Integers
from ..._base.quoting import argument
from ..._base.words import counted
from ..columns.choice import Choice, typed
from ..notices import Code, Notice, as_argument, listing, quoted
from ..rows.data_table import DataTable
from ..syntax import vocabulary as known
from ..syntax.quantities import outcome_of
from ..syntax.tokens import Kind, is_missing, kind_of
from ..syntax.vocabulary import name_words

_REACH = 20  # columns on either side
_MOST_KEYS = 6  # columns that are tried
_MOST_LEVELS = 200
_STRETCHES, _STRETCH = 20, 250  # of rows in the sample; single rows could miss a whole cycle
_FEWEST = 3  # values of a level
_OPC_GOOD, _OPC_UA_UNCERTAIN = 192, 1 << 30


class _Key(NamedTuple):
    """A column of few values, in the sampled rows."""

    levels: list[str]
    codes: Integers  # -1 for a blank
    is_text: bool
    is_lot: bool  # whose blocks follow one another in one series


class _Flag(NamedTuple):
    cells: list[str]
    bad: list[str]
    advice: str


class OtherColumns:
    """Shared by all the series of a table, so that each column is judged once."""

    def __init__(self, table: DataTable, choice: Choice, filtered: list[int]) -> None:
        self._table, self._filtered = table, filtered
        self._taken = {*choice.measured, *choice.by, choice.per, choice.subgroups.column}
        self._sample = np.arange(min(len(table), _STRETCHES * _STRETCH))
        if len(self._sample) < len(table):
            starts = np.linspace(0, len(table) - _STRETCH, _STRETCHES).astype(np.int64)
            self._sample = (starts[:, None] + np.arange(_STRETCH)).ravel()
        self._words = cache(lambda at: set(name_words(table.names[at])))
        self._key, self._flag = cache(self._as_key), cache(self._as_flag)
        self.near = cache(self._beside)

    def notices(self, measured: int, rows: Integers, values: Floats, by_keys: bool) -> list[Notice]:
        """Of the flag, and if `by_keys`, of a column that sets the values apart."""
        keys, flags = self.near(measured)
        notices, kept = [], np.isfinite(values)
        for at, flag in flags:
            is_bad = kept & np.array([flag.cells[row] in flag.bad for row in rows.tolist()], bool)
            if is_bad.any():
                kept &= ~is_bad
                text = (
                    f"Read {counted(int(is_bad.sum()), 'value')} that {self._table.title(at)} "
                    f"marks as {listing([quoted(cell) for cell in flag.bad])}. If that means a "
                    f"reading is not valid, leave those out with {flag.advice}"
                )
                notices.append(Notice(Code.MIXED_SERIES, text, topic="quality"))
        places = self._sample.searchsorted(rows).clip(max=len(self._sample) - 1)
        kept &= self._sample[places] == rows
        if not by_keys or np.count_nonzero(kept) < 2 * _FEWEST:
            return notices
        return notices + self._separated(keys, places[kept], values[kept])

    def _separated(
        self, keys: list[tuple[int, _Key]], places: Integers, values: Floats
    ) -> list[Notice]:
        found = [
            (key.is_text, share, at, key)
            for at, key in keys
            if (share := _separation(key.codes[places], values, key.is_lot))
        ]
        if not found:
            return []
        *_, at, key = max(found, key=lambda one: (one[0], round(one[1], 9), -one[2]))
        codes = dict.fromkeys(key.codes[places].tolist())
        text = (
            f"The values lie apart by {self._table.title(at)}: "
            f"{listing([quoted(key.levels[code]) for code in codes if code >= 0])}. If these are "
            f"different things and not one process, part them with --by "
            f"{as_argument(typed(self._table, at))}"
        )
        return [Notice(Code.MIXED_SERIES, text)]

    def _beside(self, measured: int) -> tuple[list[tuple[int, _Key]], list[tuple[int, _Flag]]]:
        """The keys of a column, and its flag if it has one."""
        span = range(max(0, measured - _REACH), min(len(self._table.names), measured + _REACH))
        near = sorted(set(span) - self._taken, key=lambda at: (abs(at - measured), -at))
        keys = islice(((at, key) for at in near if (key := self._key(at))), _MOST_KEYS)
        flags, own = [], self._words(measured)
        for at in near:
            if flag := self._flag(at):
                # "Flow quality" belongs to "Flow".
                subject = self._words(at) - known.FLAG_NAMES
                owners = [o for o in span if o != at and subject and subject == self._words(o)]
                if measured in owners or not owners:
                    flags.append((at, flag))
        flags.sort(key=lambda one: (not own & self._words(one[0]), one[0] < measured))
        return list(keys), [one for one in flags[:1] if one[1].bad]

    def _as_key(self, at: int) -> _Key | None:
        """Not a verdict, which separates the values because it follows from them."""
        words, head = self._words(at), set(islice(self._table.cells(at), _STRETCH))
        is_limit = bool(words & known.BOUND_NAMES)
        kinds = set(map(kind_of, islice(filter(None, sorted(head)), 5)))
        is_text = Kind.NUMBER not in kinds
        is_code = is_text or is_limit or "".join(head).isdecimal()
        is_verdict = words and words <= known.VERDICT_NAMES | known.FLAG_NAMES
        if len(head) > _MOST_LEVELS or not is_code or Kind.DATE in kinds or is_verdict:
            return None
        cells = self._table.picked(at, self._sample.tolist())
        levels = [cell for cell in dict.fromkeys(cells) if not is_missing(cell)]
        if not 1 < len(levels) <= _MOST_LEVELS or _are_verdicts(levels) or self._flag(at):
            return None
        index = {cell: code for code, cell in enumerate(levels)}
        codes = np.array([index.get(cell, -1) for cell in cells], np.int64)
        sizes = np.bincount(codes[codes >= 0])
        if not (is_text or is_limit) and 2 * np.median(sizes) < sizes.max():
            return None  # codes come about equally often, and counts do not
        return _Key(levels, codes, is_text, is_lot=bool(words & known.LOT_NAMES))

    def _as_flag(self, at: int) -> _Flag | None:
        words, first = self._words(at), next(self._table.cells(at))
        is_named = bool(words & known.FLAG_NAMES)
        if not is_named and (words & known.VERDICT_NAMES or _first_word(first) not in known.STATES):
            return None
        levels = self._table.few_distinct(at, _REACH)
        if not levels or not (
            is_named or {*map(_first_word, filter(None, levels))} <= known.STATES
        ):
            return None
        bad = [] if at in self._filtered else _bad_among(levels, words)
        good, name = [cell for cell in levels if cell not in bad], typed(self._table, at)
        if not bad or not good:
            return _Flag([], [], "")
        name = f"column {at + 1}" if "=" in name or name.endswith("!") else name
        tests = [f"={good[0]}"] if len(good) == 1 and good[0] else [f"!={cell}" for cell in bad]
        advice = " ".join(f"--where {argument(name + test)}" for test in tests)
        return _Flag(self._table.column(at), bad, advice)


def _are_verdicts(levels: list[str]) -> bool:
    return 3 * sum(len(c) > 1 and outcome_of(c) is not None for c in levels) >= len(levels)


def _first_word(cell: str) -> str:
    return next(iter(name_words(cell)), "")


def _bad_among(levels: list[str], words: set[str]) -> list[str]:
    """A part that fails is still measured validly, so "NOK" counts only under "valid"."""
    if words & known.VALIDITY_NAMES:
        false = [c for c in levels if c in ("0", "0.0", "0,0") or outcome_of(c) == 0]
        if false:
            return false
    codes = {cell: int(cell) for cell in levels if cell.isdecimal() and len(cell) < 11}
    if _OPC_GOOD in codes.values():
        return [cell for cell, code in codes.items() if code < _OPC_GOOD]
    return [
        cell
        for cell in levels
        if _first_word(cell) in known.BAD_STATES or codes.get(cell, 0) >= _OPC_UA_UNCERTAIN
    ]


def _separation(codes: Integers, values: Floats, is_lot: bool) -> float:
    """The share of the ranks' variance that lies between the levels, or 0 unless they lie apart.

    Kruskal and Wallis's statistic must be five standard deviations above its mean. Levels that take
    turns need a gap between the lowest and the highest. Levels in blocks need one at most of their
    borders, since a single step in one process sets the first and the last apart too.
    """
    kept = (codes >= 0) & (np.bincount(codes + 1)[codes + 1] >= _FEWEST)
    if 2 * np.count_nonzero(kept) < len(codes):
        return 0.0
    _, codes, sizes = np.unique(codes[kept], return_inverse=True, return_counts=True)
    values, freedom = values[kept], len(sizes) - 1
    ordered = np.sort(values)
    ranks = ordered.searchsorted(values) + ordered.searchsorted(values, "right") - len(values)
    if not freedom or not ranks.any():
        return 0.0
    sums = np.bincount(codes, ranks)
    share = float((sums**2 / sizes).sum() / (ranks**2).sum())
    if (len(values) - 1) * share < freedom + 5 * np.sqrt(2 * freedom):
        return 0.0
    by_level, stops = values[np.lexsort((values, codes))] / 4, np.cumsum(sizes)  # no overflow
    lows, highs = by_level[stops - sizes + sizes // 10], by_level[stops - 1 - sizes // 10]
    runs = codes[np.diff(codes, prepend=-1) != 0]
    if len(runs) > len(sizes) + 1:
        one, other = np.array([highs.argmin()]), np.array([lows.argmax()])
    elif is_lot:
        return 0.0
    else:
        one, other = runs[:-1], runs[1:]
    gaps = np.maximum(lows[one] - highs[other], lows[other] - highs[one])
    apart = gaps > np.minimum((highs - lows)[one], (highs - lows)[other]) / 3
    return share if 2 * np.count_nonzero(apart) >= len(apart) else 0.0
