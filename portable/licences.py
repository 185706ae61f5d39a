"""The licence texts of all that is bundled, and their index."""

import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from . import BuildError

_HEADING = """\
What is bundled with runscan. The folder of each name holds its licence texts,
with those that it gives for the libraries and fonts inside it.
ucrt and vc14_runtime are Microsoft's C and C++ runtimes, under Microsoft's terms.
distlib provides the two launchers.
"""


class Component(NamedTuple):
    """`texts` holds its licence files, each under the relative name that its copy gets."""

    name: str
    version: str
    texts: Mapping[str, Path]


def write(components: Sequence[Component], folder: Path) -> None:
    ordered = sorted(components, key=lambda one: one.name.lower())
    if bare := [f"{one.name} {one.version}" for one in ordered if not _has_text(one)]:
        raise BuildError(
            f"there is no licence text in {', '.join(bare)}. Choose a version that has one, "
            "or leave it out, in portable/packages.py or portable/interpreter.py."
        )
    for one in ordered:
        for name, source in one.texts.items():
            copy = folder / one.name / name
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, copy)
    rows = "".join(f"{one.name:24} {one.version}\n" for one in ordered)
    (folder / "INDEX.txt").write_text(f"{_HEADING}\n{rows}", "utf-8", newline="\r\n")


def _has_text(component: Component) -> bool:
    return any(path.read_bytes().strip() for path in component.texts.values())
