"""The flags that say how a data file is read, declared once for every command that reads one."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Annotated, Any, get_args

from .options import flag, joined, option

Command = Callable[..., None]

_Text = str | None
_Texts = list[str] | None

#: Each is a keyword of `read_series`.
FLAGS: dict[str, Any] = {
    "column": Annotated[_Texts, option("NAME", "A name, a position from 1, or 3-22; repeatable.")],
    "all_columns": Annotated[bool, flag("--all-columns", "Every column of measurements.")],
    "label": Annotated[_Text, option("NAME", "The column that labels the observations.")],
    "subgroup": Annotated[_Text, option("NAME|SIZE", "Chart the means of subgroups.")],
    "mean_of": Annotated[_Text, option("A,B,C", "Chart each row's mean of these columns.")],
    "within": Annotated[_Text, option("sd|range", "Chart each subgroup's spread, not its mean.")],
    "per": Annotated[_Text, option("NAME", "Chart a rate: the value divided by this column.")],
    "by": Annotated[
        _Texts, option("NAME", "One result for each value of this column; repeatable.")
    ],
    "where": Annotated[
        _Texts, option("COLUMN=VALUE", "Keep only such rows; or with !=, drop them. Repeatable.")
    ],
    "rows": Annotated[_Texts, option("LIST", "Keep only these observations: 1-25.")],
    "exclude": Annotated[_Texts, option("LIST", "Leave out these observations: 7,34-40.")],
    "reverse": Annotated[bool, flag("--reverse", "The newest row is the first.")],
    "transpose": Annotated[bool, flag("--transpose", "Time runs across the columns.")],
    "sheet": Annotated[_Text, option("NAME", "The workbook's sheet.")],
    "header": Annotated[_Text, option("LINE|none", "The line that names the columns.")],
    "lines": Annotated[_Text, option("FIRST-LAST", "Exactly these lines are the data: 5-40, 5-.")],
    "delimiter": Annotated[
        _Text, option("CHAR", "What separates cells; also tab, space, none, pairs.")
    ],
    "decimal": Annotated[_Text, option("CHAR", "The decimal mark: . or ,")],
    "encoding": Annotated[_Text, option("NAME", "The file's encoding, such as cp1252.")],
    "missing": Annotated[_Texts, option("TEXT", "Text that means missing; repeatable.")],
    "below": Annotated[
        _Texts, option("TEXT", "Text that means below the detection limit; repeatable.")
    ],
}
_COMMA_LISTS = ("rows", "exclude")  # given twice, they make one list

#: What differs for a command that takes a single series.
ONE_SERIES: dict[str, Any] = {
    "column": Annotated[_Text, option("NAME", "A name, or a position from 1.")],
    "by": Annotated[_Texts, option("NAME", "The column that holds --group; repeatable.")],
}
Group = Annotated[_Text, option("VALUE", "The one value of the --by column to take.")]


def reading_flags(changed: Mapping[str, Any] | None = None) -> Callable[[Command], Command]:
    """Show a command's parameter `reading` as the flags, and hand it those that were given."""
    flags = FLAGS | dict(changed or {})

    def decorate(command: Command) -> Command:
        @wraps(command)
        def with_flags(**arguments: Any) -> None:
            given = {name: arguments.pop(name, None) for name in flags}
            given |= {name: joined(given[name]) for name in _COMMA_LISTS}
            reading = {name: value for name, value in given.items() if value or value == ""}
            command(**arguments, reading=reading)

        with_flags.__signature__ = _expanded(inspect.signature(command), flags)  # type: ignore[attr-defined]
        return with_flags

    return decorate


def _expanded(signature: inspect.Signature, flags: Mapping[str, Any]) -> inspect.Signature:
    parameters = []
    for parameter in signature.parameters.values():
        if parameter.name != "reading":
            parameters.append(parameter)
            continue
        for name, annotation in flags.items():
            default = False if get_args(annotation)[0] is bool else None
            parameters.append(parameter.replace(name=name, annotation=annotation, default=default))
    return signature.replace(parameters=parameters)
