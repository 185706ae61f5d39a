"""Wildcards in a command's arguments, which no Windows shell expands.

An option's value is never expanded: `--missing *` and `--where x=~` mean what they say.
"""

import glob
import inspect
import os
from collections.abc import Callable, Sequence

from runscan_tables._errors import ArgumentError, InputError

from .._base.quoting import argument
from .shortcut import argument_places, is_list

_NAMED = 3


def expanded(command: Callable[..., None], words: Sequence[str]) -> list[str]:
    """The words as a POSIX shell would pass them. Several files for one argument are refused."""
    parameters = inspect.signature(command).parameters.values()
    arguments = [p for p in parameters if p.kind is not p.KEYWORD_ONLY]
    takes_many = any(is_list(p) for p in arguments)
    places, result = argument_places(command, words), list(words)
    for place in reversed(places):
        files = _matches(words[place])
        if len(files) > 1 and not takes_many:
            raise _too_many(f"{words[place]} matches", files)
        result[place : place + 1] = files
    given = [words[place] for place in places]
    if len(given) > len(arguments) and not takes_many:
        # The shell has expanded them.
        files = [word for word in given if os.path.isfile(word)]  # noqa: PTH113 (it never raises)
        if len(files) > len(arguments):
            raise _too_many("the command line names", files)
    return result


def _matches(word: str) -> list[str]:
    """Only * and ? are wild: Windows allows neither in a name, but does allow data[1].csv."""
    path = os.path.expanduser(word)  # noqa: PTH111 (Path's raises for an unknown user)
    drive, rest = os.path.splitdrive(path)  # a long path begins with \\?\
    if not {"*", "?"} & set(rest) or os.path.lexists(path):
        return [word]
    found = glob.glob(drive + rest.replace("[", "[[]"))  # noqa: PTH207 (Path's finds hidden files)
    if not (files := sorted(filter(os.path.isfile, found))):
        raise InputError(f"no file matches {word}. Check the name and folder.")
    return [f".{os.sep}{file}" if file.startswith("-") else file for file in files]


def _too_many(subject: str, files: Sequence[str]) -> ArgumentError:
    some = ", ".join([*map(argument, files[:_NAMED]), *["…"] * (len(files) > _NAMED)])
    loop = 'for f in *.csv; do runscan check "$f"; done'
    if os.name == "nt":
        loop = 'for %f in (*.csv) do runscan check "%f"'
    return ArgumentError(
        f"{subject} {len(files):,} files ({some}), and the command reads one at a time. Name one "
        f"of them, or run it once for each, as in: {loop}"
    )
