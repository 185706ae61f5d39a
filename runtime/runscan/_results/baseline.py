"""The values that later ones are judged against."""

import os
from dataclasses import dataclass, field, fields
from math import isfinite
from pathlib import Path
from typing import Any

from runscan_tables._baseline_file import MANY, WITH_MEMORY, damaged, read_baseline, write_baseline
from runscan_tables._errors import InputError

from .memory import Memory, memory_from
from .record import Record


@dataclass(frozen=True, kw_only=True)
class Baseline(Record):
    """What `baseline` returns and `monitor` takes. The fields are the keys of the saved file.

    Attributes
    ----------
    name, group, measure, subgroup_size, detection_limits
        As in the `Series` that was assessed.
    source, sha256
        The name and the hash of the data file, or None if no command read it.
    reading, habits
        The keywords of `read_series` that read the file, with every guess settled; and what else
        new data must share with it, such as its unit.
    rows
        The observations that it holds, as `--rows` takes them.
    chart, alpha, status, p_value, p_is_bound
        The verdict.
    forced
        Whether it was accepted in spite of a signal.
    notes, warnings
        The kinds of the verdict's notes, and all that was said of the baseline when it was made.
    spec
        The specification limits (low, high), with None for an open end; or None.
    memory
        With the correlated chart, what the monitor allows for; otherwise None.
    key
        Seeds the draws that break ties. It is a hash of the values.
    values
        The values, in time order.
    """

    name: str | None
    group: str | None
    measure: str
    subgroup_size: int
    detection_limits: tuple[float | None, float | None]
    source: str | None = None
    sha256: str | None = None
    reading: dict[str, Any] = field(default_factory=dict, hash=False)
    habits: dict[str, Any] = field(default_factory=dict, hash=False)
    rows: str
    chart: str
    alpha: float
    status: str
    p_value: float | None
    p_is_bound: bool
    forced: bool
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    spec: tuple[float | None, float | None] | None
    memory: Memory | None = None
    key: str
    values: tuple[float, ...] = field(repr=False)

    @property
    def n(self) -> int:
        """The number of values."""
        return len(self.values)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it as JSON, which every later release will read."""
        write_baseline(Path(path), self.to_dict())

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Baseline":
        """Read a saved baseline.

        Returns
        -------
        Baseline
            Equal to the one that was saved.

        Raises
        ------
        InputError
            If the file is missing, damaged, of another kind or of a newer format.
        """
        saved = read_baseline(Path(path))
        if saved.get("format_version") == MANY:
            raise InputError(
                f"baseline {path} holds many series. Read it with runscan.Baselines.load."
            )
        return baseline_from(saved, Path(path))

    def __str__(self) -> str:
        from .._present.text.monitoring import baseline_sentence

        return baseline_sentence(self)


def baseline_from(saved: dict[str, Any], path: Path) -> Baseline:
    names = [one.name for one in fields(Baseline) if one.name != "memory"]
    if absent := [name for name in names if name not in saved]:
        raise damaged(path, f'it has no "{absent[0]}"')
    if not _are_values(saved["values"]):
        raise damaged(path, "its values are not a list of numbers")
    memory = None
    if saved.get("format_version") == WITH_MEMORY or saved.get("memory") is not None:
        memory = memory_from(saved.get("memory"))
        if memory is None:
            raise damaged(path, "its memory is absent or cannot be used")
    return Baseline(memory=memory, **{name: _frozen(saved[name]) for name in names})


def _are_values(saved: Any) -> bool:
    is_list = isinstance(saved, list) and len(saved) > 0
    return is_list and all(isinstance(value, float) and isfinite(value) for value in saved)


def _frozen(value: Any) -> Any:
    return tuple(value) if isinstance(value, list) else value
