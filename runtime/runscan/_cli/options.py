"""The options that several commands share."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Annotated, NamedTuple

from .._deciding.chart_kinds import CHART_KINDS
from .shortcut import option_name


class Help(NamedTuple):
    """How a parameter appears on the command line. `app.py` hands it to typer."""

    text: str
    metavar: str | None = None
    names: tuple[str, ...] = ()
    is_argument: bool = False


def argument(metavar: str, text: str) -> Help:
    return Help(text, metavar, is_argument=True)


def option(metavar: str, text: str, *names: str) -> Help:
    return Help(text, metavar, names)


def flag(name: str, text: str) -> Help:
    return Help(text, names=(name,))


def alternatives(names: Iterable[str], *, has_default: bool = False) -> str:
    """ "screen (the default), ranks or runs", for the help."""
    *others, last = names
    if has_default:
        others[0] += " (the default)"
    return f"{', '.join(others)} or {last}"


Alpha = Annotated[float, option("A", "The false-alarm rate. Default: 0.05.")]
Design = Annotated[str, option("NAME", f"{alternatives(CHART_KINDS, has_default=True)}.")]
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


# A data file, and what becomes of the result. How it is read is in reading_flags.py.
File = Annotated[str, argument("FILE", "Text, CSV or a workbook; - is standard input.")]
Spec = Annotated[
    list[str] | None,
    option("LIMITS", "The specification: LOW:HIGH, NAME=LOW:HIGH, or auto for the file's own."),
]
Specs = Annotated[Path | None, option("FILE", "A table of specifications: name, low, high.")]
Details = Annotated[bool, flag("--details", "Show the statistics behind the verdict too.")]
Report = Annotated[Path | None, option("FILE", "Write a printable .html report.")]
Open = Annotated[bool, flag("--open", "Show the report in the browser.")]
ExitCode = Annotated[bool, flag("--exit-code", "Exit with status 1 on a signal.")]


def joined(repeated: Sequence[str] | None) -> str | None:
    """One list from an option that was given several times."""
    return ",".join(repeated) if repeated else None


def as_words(options: Mapping[str, object]) -> list[str]:
    """The flags that give these keywords again."""
    words = []
    for name, value in sorted(options.items()):
        for item in value if isinstance(value, list | tuple) else [value]:
            if item is True:
                words.append(option_name(name))
            elif item is not None and item is not False:
                words += [option_name(name), str(item)]
    return words
