"""The command line. Each command parses, calls the library and prints."""

import gc
import sys
from importlib import import_module

from runscan_tables._errors import RunscanError
from runscan_tables._libraries import library_failure

from . import shortcut, terminal, wildcards
from .commands import COMMANDS, command_named


def main() -> None:
    """Nothing above loads a library, so that one that fails to load is reported here."""
    gc.set_threshold(50_000)  # thousands of results hold no cycles, and need not be walked often
    try:
        with terminal.prepared():
            _run(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
    except Exception as error:
        if known := error if isinstance(error, RunscanError) else library_failure(error):
            terminal.err(f"error: {known}")
            sys.exit(2)
        import traceback

        # Python's own status would be 1, which a script would take for a signal.
        terminal.err(f"{traceback.format_exc()}This is a fault in runscan, not in your input.")
        sys.exit(3)


def _run(words: list[str]) -> None:
    name, *rest = words or [""]
    if name in ("build", "verify"):
        from runscan_builder._workers import one_blas_thread

        with one_blas_thread():  # their cores are counted in --jobs
            import_module("numpy")
    if name in COMMANDS:
        command = command_named(name)
        gc.freeze()  # spares the collector, now and at exit, a tenth of the run in walking imports
        rest = wildcards.expanded(command, rest)
        if (arguments := shortcut.parse(command, rest)) is not None:
            command(**arguments)
            return
        shortcut.refuse_repeats(command, rest)
        words = [name, *rest]
    from .app import app

    app(words, prog_name="runscan", windows_expand_args=False)
