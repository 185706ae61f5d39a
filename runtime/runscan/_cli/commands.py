"""The commands by name. A module is imported only for its own command."""

from collections.abc import Callable
from importlib import import_module

#: In the order of the help: each command, and the module that holds it.
COMMANDS = {
    "check": "check",
    "preview": "preview",
    "baseline": "baseline",
    "monitor": "monitor",
    "limit": "distributions",
    "dist": "distributions",
    "export": "distributions",
    "power": "power",
    "build": "tables",
    "info": "tables",
    "verify": "tables",
}


def command_named(name: str) -> Callable[..., None]:
    command: Callable[..., None] = getattr(import_module(f".{COMMANDS[name]}", __package__), name)
    return command
