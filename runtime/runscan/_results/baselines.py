"""The baselines of a whole line, which share one file and one false-alarm rate."""

import os
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from runscan_tables._baseline_file import MANY, damaged, read_baseline, write_baselines
from runscan_tables._errors import ArgumentError

from .._base.words import subject
from .baseline import Baseline, baseline_from


class Baselines(tuple[Baseline, ...]):
    """A tuple with a `Baseline` for each series, told apart by `name` and `group`."""

    def __new__(cls, each: Iterable[Baseline]) -> "Baselines":
        made = super().__new__(cls, each)
        if not made or not all(isinstance(one, Baseline) for one in made):
            raise ArgumentError("expected one Baseline or more. Make them with runscan.baseline.")
        (name, group), count = Counter((one.name, one.group) for one in made).most_common(1)[0]
        if count > 1:
            raise ArgumentError(
                f"{count} series have the same name ({subject(name, group) or 'none'}), so new "
                "data could not be matched to them. Give each a name of its own."
            )
        return made

    def renewed(self, fresh: Baseline | Iterable[Baseline]) -> "Baselines":
        """Put fresh baselines in place of those of the same name and group, and add the rest.

        Returns
        -------
        Baselines
            The others are kept as they are.
        """
        new = Baselines([fresh] if isinstance(fresh, Baseline) else fresh)
        return Baselines({(one.name, one.group): one for one in (*self, *new)}.values())

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write them as one JSON file, which every later release will read."""
        if len(self) == 1:
            self[0].save(path)
        else:
            write_baselines(Path(path), [one.to_dict() for one in self])

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Baselines":
        """Read a baseline file of one series or many.

        Returns
        -------
        Baselines
            Equal to those that were saved.

        Raises
        ------
        InputError
            As for `Baseline.load`.
        """
        saved = read_baseline(Path(path))
        each = saved.get("series") if saved.get("format_version") == MANY else [saved]
        if not isinstance(each, list) or not each or not all(isinstance(o, dict) for o in each):
            raise damaged(Path(path), "it has no list of series")
        return cls(baseline_from(one, Path(path)) for one in each)
