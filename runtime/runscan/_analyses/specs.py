"""Which specification each series gets, from --spec and --specs."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from runscan_tables._errors import ArgumentError, InputError

from .._base.arguments import Interval
from .._base.series import Series
from .._base.words import subject
from .._locating.spec import Spec, spec_of
from .._reading import FileRead
from .._reading.notices import listing, quoted
from .._reading.specification.find import without_limit_notices
from .._reading.specification.table import read_specs
from .._reading.syntax.vocabulary import folded, near_match, without_unit

#: In Python: the limits of every series, "auto" for the file's own, or limits by name.
LineSpec = Interval | Mapping[str, Interval] | None


class _Named(NamedTuple):
    name: str
    spec: Spec | None  # None for a row of --specs whose limits are blank
    flag: str


def means_auto(text: str) -> bool:
    return folded(text) == "auto"


def as_read_for(read: FileRead, spec: Sequence[str] | None) -> FileRead:
    """Under --spec auto, the rows of limits are no longer worth a warning."""
    if not any(map(means_auto, spec or ())):
        return read
    return read._replace(parts=without_limit_notices(read.plan, read.table, read.parts))


def specs_for(
    series: Sequence[Series], spec: Sequence[str] | None, specs: Path | None = None
) -> tuple[list[Spec | None], list[str]]:
    """The limits of each series, and warnings.

    Limits by name outrank those of the file, and these a bare LOW:HIGH.
    """
    texts = list(dict.fromkeys(spec or ()))
    is_auto = any(map(means_auto, texts))
    bare = [spec_of(text) for text in texts if "=" not in text and not means_auto(text)]
    if len(set(bare)) > 1:
        raise ArgumentError(
            "--spec is given twice without a name. Keep one, or write each as NAME=LOW:HIGH."
        )
    pairs = (text.rpartition("=") for text in texts if "=" in text)
    stated = [_Named(name, spec_of(ends), "--spec") for name, _, ends in pairs]
    warnings: list[str] = []
    named = _by_name(series, _from_table(specs, warnings)) | _by_name(series, stated)
    found, more = _chosen(series, named, is_auto, bare[0] if bare else None)
    return found, warnings + more


def specs_of(series: Sequence[Series], spec: LineSpec) -> tuple[list[Spec | None], list[str]]:
    """`specs_for`, from the keyword of the public functions."""
    if isinstance(spec, Mapping):
        stated = [_Named(str(name), spec_of(ends), "spec") for name, ends in spec.items()]
        return _chosen(series, _by_name(series, stated), False, None)
    if isinstance(spec, str):
        return specs_for(series, [spec])
    return _chosen(series, {}, False, None if spec is None else spec_of(spec))


def _chosen(
    series: Sequence[Series], named: dict[int, Spec | None], is_auto: bool, bare: Spec | None
) -> tuple[list[Spec | None], list[str]]:
    held = _from_the_file(series, named) if is_auto else {}
    chosen = held | named
    rest = [one for at, one in enumerate(series) if at not in chosen]
    found = [chosen.get(at, bare) for at in range(len(series))]
    return found, _doubts(series, held) + _advice(series, rest, is_auto, bool(bare))


def _advice(
    series: Sequence[Series], rest: Sequence[Series], is_auto: bool, has_bare: bool
) -> list[str]:
    """`rest` has no limits by name or from the file."""
    warnings = []
    if has_bare and len(columns := list(dict.fromkeys(quoted(one.name) for one in rest))) > 1:
        warnings.append(
            f"One --spec was applied to {len(columns):,} columns: {listing(columns)}. If their "
            "limits differ, give --spec NAME=LOW:HIGH for each, or --specs FILE."
        )
    if is_auto and rest and not has_bare:
        warnings.append(
            f"--spec auto found no limits{_for_some(rest, series)} in the file. It looks for rows "
            "or columns such as USL and LSL, or a nominal with tolerances; control limits are no "
            "specification. Give them with --spec NAME=LOW:HIGH or --specs FILE."
        )
    if not is_auto and any(one.spec or one.spec_doubt for one in rest):
        warnings.append("The file holds specification limits. To use them, pass --spec auto")
    return warnings


def _from_table(path: Path | None, warnings: list[str]) -> list[_Named]:
    rows = list(read_specs(path)) if path else []
    warnings += [f"--specs, {quoted(name)}: {one.doubt}." for name, one in rows if one.doubt]
    return [_Named(name, one.limits and spec_of(one.limits), "--specs") for name, one in rows]


def _doubts(series: Sequence[Series], held: dict[int, Spec | None]) -> list[str]:
    """What was guessed, and limits that no value meets."""
    doubted: dict[str, list[str]] = {}
    for at, spec in held.items():
        one = series[at]
        values = one.values if one.singles is None else one.singles
        values = values[values == values]
        doubt = one.spec_doubt
        if spec and len(values) > 1 and not ((spec.low <= values) & (values <= spec.high)).any():
            doubt = doubt or "no value lies within the file's limits"
        if doubt:
            doubted.setdefault(doubt, []).append(_title(one))
    return [
        f"{listing(names)}: {doubt}. To state the limits yourself, add --spec NAME=LOW:HIGH"
        for doubt, names in doubted.items()
    ]


def _from_the_file(
    series: Sequence[Series], named: dict[int, Spec | None]
) -> dict[int, Spec | None]:
    open_ones = {at: one for at, one in enumerate(series) if at not in named}
    faults = [
        f"{_title(one)}: {one.spec_doubt}"
        for one in open_ones.values()
        if one.spec_doubt and not one.spec
    ]
    if faults:
        more = f" ({len(faults) - 1:,} more series cannot be used either.)" if faults[1:] else ""
        raise InputError(
            f"--spec auto cannot use the limits of {faults[0]}.{more} If its rows are of several "
            "things, part them with --by. Otherwise correct the file, or add "
            "--spec NAME=LOW:HIGH, which outranks it."
        )
    return {at: spec_of(one.spec) for at, one in open_ones.items() if one.spec}


def _by_name(series: Sequence[Series], given: Sequence[_Named]) -> dict[int, Spec | None]:
    """A name that fits both the column and the group outranks one that fits either."""
    index: dict[str, dict[int, int]] = {}
    for at, one in enumerate(series if given else ()):
        for name, closeness in _names_of(one):
            index.setdefault(folded(name), {})[at] = closeness
    best: dict[int, tuple[int, _Named]] = {}
    fits = []
    for entry in given:
        if not entry.name.strip() or folded(entry.name) not in index:
            raise _no_such_series(entry, series)
        fits += [(closeness, at, entry) for at, closeness in index[folded(entry.name)].items()]
    for closeness, at, entry in sorted(fits, key=lambda fit: -fit[0]):
        rank, first = best.setdefault(at, (closeness, entry))
        if rank == closeness and first.spec != entry.spec:
            raise ArgumentError(
                f"{entry.flag} gives {_title(series[at])} two different specifications, as "
                f"{quoted(first.name)} and {quoted(entry.name)}. Keep one of them."
            )
    return {at: entry.spec for at, (_, entry) in best.items()}


def _names_of(one: Series) -> list[tuple[str, int]]:
    """What may name a series, each with how closely it does, the closest last."""
    column = one.name.removeprefix(f"{one.measure} of ")
    columns = [(without_unit(column), 0), (column, 1), (one.name, 1)]
    if one.group is None:
        return columns
    parts = [(part, 1) for part in one.group.split(" / ")]
    both = [(text, 3) for c, _ in columns for text in (subject(c, one.group), f"{c} / {one.group}")]
    return [*columns, *parts, (one.group, 1 + (len(parts) > 1)), *both]


def _no_such_series(entry: _Named, series: Sequence[Series]) -> ArgumentError:
    names = [one.name for one in series] + [one.group for one in series if one.group]
    names = list(dict.fromkeys(names))
    return ArgumentError(
        f"{entry.flag} names {quoted(entry.name)}, which fits no series."
        f"{near_match(entry.name, names)} Name a column or a group that is read: "
        f"{listing([quoted(name) for name in names])}."
    )


def _title(one: Series) -> str:
    return quoted(subject(one.name, one.group))


def _for_some(some: Sequence[Series], series: Sequence[Series]) -> str:
    if len(some) == len(series):
        return ""
    partly = {one.name for one in series if one.spec}
    names = [_title(one) if one.name in partly else quoted(one.name) for one in some]
    return f" for {listing(list(dict.fromkeys(names)))}"
