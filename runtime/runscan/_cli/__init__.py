"""The command line. Each command parses, calls the library and prints."""

import gc
import sys
from collections.abc import Callable
from typing import Annotated

import typer

from runscan_tables._errors import RunscanError
from runscan_tables._version import __version__

from . import baseline, check, distributions, monitor, power, shortcut, tables, terminal

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
COMMANDS: dict[str, Callable[..., None]] = {
    "check": check.check,
    "baseline": baseline.baseline,
    "monitor": monitor.monitor,
    "limit": distributions.limit,
    "dist": distributions.dist,
    "export": distributions.export,
    "power": power.power,
    "build": tables.build,
    "info": tables.info,
    "verify": tables.verify,
}
for _name, _command in COMMANDS.items():
    app.command(_name)(_command)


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

    Exact control charts for any distribution. Start with: runscan check FILE
    """


def main() -> None:
    gc.freeze()  # spares the collector, now and at exit, a tenth of the run in walking the imports
    terminal.prepare()
    try:
        command = COMMANDS.get(sys.argv[1]) if len(sys.argv) > 1 else None
        arguments = shortcut.parse(command, sys.argv[2:]) if command else None
        if command and arguments is not None:
            command(**arguments)
        else:
            if command:
                shortcut.refuse_repeats(command, sys.argv[2:])
            app(prog_name="runscan", windows_expand_args=False)
    except typer.Exit as stop:
        sys.exit(stop.exit_code)
    except KeyboardInterrupt:
        sys.exit(130)
    except RunscanError as error:
        terminal.err(f"error: {error}")
        sys.exit(2)
    except Exception:
        import traceback

        # Python's own status would be 1, which a script would take for a signal.
        terminal.err(f"{traceback.format_exc()}This is a fault in runscan, not in your input.")
        sys.exit(3)
