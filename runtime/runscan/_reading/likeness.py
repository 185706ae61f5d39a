"""New data that is not written as the baseline's was, and the options that would read it."""

from collections.abc import Mapping
from typing import Any, cast

import numpy as np

from runscan_tables._errors import InputError, RunscanError

from .._base.quoting import command_line
from .._base.series import Series
from .._results.baseline import Baseline
from .bytes.source import Input, shown
from .options import NewData, Options
from .stages import read_pinned

_DIALECT = ("delimiter", "decimal", "encoding")

_FAR = 30  # times the baseline's largest value: from here on, a thousandth is nearer in ratio


def refuse_other_dialect(
    source: Input, options: Options, inherited: Mapping[str, Any], new: NewData
) -> None:
    """For a text that `options` cannot read. Fails if only the `inherited` dialect is to blame."""
    saved = {name: inherited[name] for name in _DIALECT if name in inherited}
    try:
        reading = read_pinned(source, cast(Options, {**options, **dict.fromkeys(saved)}), new)
    except RunscanError:
        return
    found: dict[str, Any] = {**reading.pinned, "encoding": reading.pinned["encoding"] or "utf-8"}
    words = [
        word
        for name, setting in saved.items()
        if found.get(name) not in (None, setting)
        for word in (f"--{name}", "tab" if found[name] == "\t" else found[name])
    ]
    if words:
        raise InputError(
            f"{shown(source.name)} is not written as the baseline's data was. "
            f"Read it with {command_line(words)}"
        ) from None


def refuse_false_thousands(source: Input, series: Series, base: Baseline, mark: str) -> None:
    """By the baseline's decimal `mark`, "10,775" is 10775: beside values near 10, a misreading."""
    if series.measure not in ("value", "mean"):
        return
    sizes = np.abs(series.values if series.singles is None else series.singles)
    sizes = sizes[(sizes >= 1000) & (sizes < 1e6) & (sizes % 1 == 0)]
    if not len(sizes):
        return
    other = "," if mark == "." else "."
    for size in dict.fromkeys(sizes[sizes > _FAR * max(map(abs, base.values))].tolist()):
        written = f"{size:,.0f}".replace(",", other)
        if written.encode() in source.data:
            raise InputError(
                f'"{written}" would be {size:.0f} by the baseline\'s decimal mark, far beyond its '
                f"values. If it means {size / 1000:.3f}, give --decimal {other} and if not, "
                f"--decimal {mark}"
            )
