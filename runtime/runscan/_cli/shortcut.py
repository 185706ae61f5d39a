"""Parsing a plain, correct command line straight from the command's signature.

From version 0.29 typer loads pydantic to parse anything, which adds half to the start-up time
and a quarter to the memory. So typer is left the help, the mistakes and every unusual form.
"""

import inspect
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, get_args, get_origin

_NUMERALS = frozenset("0123456789.-+eE")


def parse(command: Callable[..., None], words: Sequence[str]) -> dict[str, Any] | None:
    """The arguments that typer would pass, or None where typer must decide.

    A command's keyword-only parameters are its options, and any other is its one argument.
    """
    parameters = inspect.signature(command).parameters.values()
    options = {option_name(p.name): p for p in parameters if p.kind is p.KEYWORD_ONLY}
    argument = next((p for p in parameters if p.kind is not p.KEYWORD_ONLY), None)
    found: dict[str, Any] = {}
    rest = iter(words)
    for word in rest:
        is_option = word.startswith("-") and word != "-"
        parameter = options.get(word) if is_option else argument
        if parameter is None:
            return None
        kind, repeats = _kind(parameter.annotation)
        value = True if kind is bool else _value(kind, next(rest, "") if is_option else word)
        if value is None or (parameter.name in found and not repeats):
            return None
        found[parameter.name] = [*found.get(parameter.name, ()), value] if repeats else value
    complete = all(p.name in found for p in parameters if p.default is p.empty)
    return found if complete else None


def option_name(parameter: str) -> str:
    return f"--{parameter.replace('_', '-')}"


def _kind(annotation: Any) -> tuple[type, bool]:
    """The type inside Annotated[list[T] | None, ...], and whether it is in a list."""
    repeats = False
    while inner := get_args(annotation):
        repeats |= get_origin(annotation) is list
        annotation = inner[0]
    return annotation, repeats


def _value(kind: type, text: str) -> Any:
    if not text or (kind not in (str, Path) and not _NUMERALS.issuperset(text)):
        return None
    try:
        return kind(text)
    except ValueError:
        return None
