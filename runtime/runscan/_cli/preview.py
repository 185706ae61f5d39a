"""runscan preview."""

from dataclasses import asdict
from typing import TYPE_CHECKING

from runscan_tables._errors import InputError

from . import options, terminal
from .reading_flags import reading_flags

if TYPE_CHECKING:
    from .._reading import Options


@reading_flags()
def preview(file: options.File, *, reading: "Options", json: options.Json = False) -> None:
    """Show how a file is read: its header, columns and skipped lines."""
    from .._analyses.preview import preview
    from .._present.text.preview import describe
    from .._reading import load

    with terminal.progress():
        found = preview(load(file), reading)
    if json:
        terminal.out_json(asdict(found))
    else:
        terminal.out(describe(found))
    if found.refusal:
        raise InputError(found.refusal)
