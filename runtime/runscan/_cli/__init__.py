"""The command line. Each command parses, calls the library and prints."""

import gc
import sys

from runscan_tables._errors import RunscanError

from . import shortcut, terminal
from .commands import COMMANDS, command_named


def main() -> None:
    gc.freeze()  # spares the collector, now and at exit, a tenth of the run in walking the imports
    gc.set_threshold(50_000)  # thousands of results hold no cycles, and need not be walked often
    terminal.prepare()
    try:
        _run(sys.argv[1:])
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


def _run(words: list[str]) -> None:
    if words and words[0] in COMMANDS:
        command = command_named(words[0])
        if (arguments := shortcut.parse(command, words[1:])) is not None:
            command(**arguments)
            return
        shortcut.refuse_repeats(command, words[1:])
    from .app import app

    app(words, prog_name="runscan", windows_expand_args=False)
