"""The options that several commands share, and the checks that belong to no single one."""

from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from runscan_tables._errors import ArgumentError, OutputError
from runscan_tables._output import check_writable


def option(metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, show_default=False)


def flag(name: str, text: str) -> Any:
    return typer.Option(name, help=text)


Alpha = Annotated[float, option("A", "The false-alarm level. Default: 0.05.")]
Design = Annotated[
    str, option("NAME", "screen (the default), runs, scan, longest, step, alternation or pattern.")
]
Jobs = Annotated[int | None, option("J", "Worker processes. Default: one a core.")]
Json = Annotated[bool, flag("--json", "Print JSON instead of text.")]
Lengths = Annotated[list[str], option("LIST", "The lengths, such as 101-150,200.", "--n")]
Ones = Annotated[list[str] | None, option("LIST", "The numbers of ones. Default: all.", "--n1")]
Pattern = Annotated[
    list[str] | None, option("WORDS", "The pattern chart's 0/1 words, such as 1101,1011.")
]
Plot = Annotated[Path | None, option("FILE", "Draw a picture: .png, .svg or .pdf.")]
Rule = Annotated[str, option("NAME", "conservative (the default), randomized or nearest.")]
Shares = Annotated[list[str] | None, option("LIST", "Shares of ones, such as 0.2,0.3.", "--p0")]
Side = Annotated[str | None, option("NAME", "upper (the default), lower, both or spread.")]
TableOnly = Annotated[bool, flag("--table-only", "Refuse what no table covers; do not compute.")]
Tables = Annotated[
    list[Path] | None, option("FILE", "A further table; repeatable. Also: RUNSCAN_TABLES.")
]
Window = Annotated[int | None, option("R", "The scan chart's window.")]
Windows = Annotated[list[str] | None, option("LIST", "The scan chart's windows, such as 6,10-12.")]


def joined(repeated: Sequence[str] | None) -> str | None:
    """One list from an option that was given several times."""
    return ",".join(repeated) if repeated else None


def check_output(path: Path, suffixes: Collection[str], inputs: Iterable[Path]) -> None:
    """Fail before the work if the output could not be written, or would replace an input."""
    for source in inputs:
        try:
            same = path.samefile(source)
        except OSError:
            continue
        if same:
            raise OutputError(f"{path} is the input, and would be lost. Choose another name.")
    if path.suffix.lower() not in suffixes:
        raise ArgumentError(
            f"the end of the name picks the format, so {path} must end in {' or '.join(suffixes)}."
        )
    check_writable(path)
