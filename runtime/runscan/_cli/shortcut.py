"""Parsing a plain, correct command line straight from the command's signature.

Importing typer adds a sixth to the start-up time, and from version 0.29 it loads pydantic to parse
anything, which adds half. So typer is left the help, the mistakes and every unusual form.
"""

import inspect
from collections.abc import Callable, Collection, Iterator, Sequence
from pathlib import Path
from typing import Any, get_args, get_origin

from runscan_tables._errors import ArgumentError

_NUMERALS = frozenset("0123456789.-+eE")
_RESERVED = {"keep_going": "--continue"}  # Python keeps the word for itself


def parse(command: Callable[..., None], words: Sequence[str]) -> dict[str, Any] | None:
    """The arguments that typer would pass, or None where typer must decide.

    A command's keyword-only parameters are its options, and the others its arguments.
    """
    parameters = inspect.signature(command).parameters.values()
    found: dict[str, Any] = {}
    for parameter, text in _assigned(parameters, words):
        if parameter is None:
            return None
        kind, repeats = _kind(parameter.annotation)
        value = _value(kind, text)
        if value is None or (parameter.name in found and not repeats):
            return None
        found[parameter.name] = [*found.get(parameter.name, ()), value] if repeats else value
    complete = all(p.name in found for p in parameters if p.default is p.empty)
    return found if complete else None


def _assigned(
    parameters: Collection[inspect.Parameter], words: Sequence[str]
) -> Iterator[tuple[inspect.Parameter | None, str | None]]:
    """The parameter that each word goes to, if any, and the text of its value, if it has one."""
    options = {option_name(p.name): p for p in parameters if p.kind is p.KEYWORD_ONLY}
    arguments = [p for p in parameters if p.kind is not p.KEYWORD_ONLY]
    rest = iter(words)
    for word in rest:
        if word == "-" or not word.startswith("-"):
            yield (arguments[0] if arguments else None), word
            if arguments and not is_list(arguments[0]):
                del arguments[0]
            continue
        name, equals, text = word.partition("=")
        option = options.get(name)
        if equals:
            yield option, text
        elif option is None or _kind(option.annotation)[0] is bool:
            yield option, None
        else:
            yield option, next(rest, None)


def refuse_repeats(command: Callable[..., None], words: Sequence[str]) -> None:
    """Of two values for an option that takes one, typer would keep the last without a word."""
    parameters = inspect.signature(command).parameters.values()
    kinds = {option_name(p.name): _kind(p.annotation) for p in parameters}
    seen: dict[str, str] = {}
    rest = iter(words)
    for word in rest:
        name, equals, value = word.partition("=")
        kind, repeats = kinds.get(name, (bool, False))
        if kind is bool:
            continue
        value = value if equals else next(rest, "")
        if not repeats and seen.setdefault(name, value) != value:
            raise ArgumentError(
                f"{name} is given twice, as {seen[name]!r} and {value!r}, and takes one value. "
                "Keep one of them."
            )


def argument_places(command: Callable[..., None], words: Sequence[str]) -> list[int]:
    """Where the arguments stand; nowhere if an option is unknown, or asks for help."""
    parameters = inspect.signature(command).parameters.values()
    kinds = {option_name(p.name): _kind(p.annotation)[0] for p in parameters}
    places: list[int] = []
    rest = iter(enumerate(words))
    for place, word in rest:
        name, equals, _ = word.partition("=")
        if word == "--":
            return places + [later for later, _ in rest]
        if word == "-" or not word.startswith("-"):
            places.append(place)
        elif name not in kinds:
            return []
        elif kinds[name] is not bool and not equals:
            next(rest, None)
    return places


def is_list(parameter: inspect.Parameter) -> bool:
    return _kind(parameter.annotation)[1]


def option_name(parameter: str) -> str:
    return _RESERVED.get(parameter) or f"--{parameter.replace('_', '-')}"


def _kind(annotation: Any) -> tuple[type, bool]:
    """The type inside Annotated[list[T] | None, ...], and whether it is in a list."""
    repeats = False
    while inner := get_args(annotation):
        repeats |= get_origin(annotation) is list
        annotation = inner[0]
    return annotation, repeats


def _value(kind: type, text: str | None) -> Any:
    if kind is bool:
        return True if text is None else None
    if not text or (kind not in (str, Path) and not _NUMERALS.issuperset(text)):
        return None
    try:
        return kind(text)
    except ValueError:
        return None
