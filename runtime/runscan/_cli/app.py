"""The commands as typer serves them: for help, for mistakes and for every unusual form."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any, get_args

import typer

from runscan_tables._version import __version__

from . import terminal
from .commands import COMMANDS, command_named
from .grouped_help import GroupedHelp

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def for_typer(command: Callable[..., None]) -> Callable[..., None]:
    """The same command, with typer's own description of each parameter."""

    @wraps(command)
    def described(**arguments: Any) -> None:
        command(**arguments)

    signature = inspect.signature(command)
    parameters = [
        p.replace(annotation=_described(p.annotation)) for p in signature.parameters.values()
    ]
    described.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    described.__annotations__ = {p.name: p.annotation for p in parameters}
    return described


def _described(annotation: Any) -> Any:
    kind, (text, metavar, names, is_argument) = get_args(annotation)
    if is_argument:
        return Annotated[kind, typer.Argument(metavar=metavar, help=text, show_default=False)]
    return Annotated[kind, typer.Option(*names, metavar=metavar, help=text, show_default=False)]


for _name in COMMANDS:
    _command = for_typer(command_named(_name))
    _reads_data = "column" in inspect.signature(_command).parameters
    app.command(_name, cls=GroupedHelp if _reads_data else None)(_command)


def _print_version(asked: bool) -> None:
    if asked:
        terminal.out(f"runscan {__version__}")
        raise typer.Exit


@app.callback()
def _runscan(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Was this process stable, and if not, where did it change?

    Control charts, exact for independent values of any distribution. Start with: runscan check FILE
    """
