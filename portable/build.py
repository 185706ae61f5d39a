"""The steps of the build, in order, and the layout of the folder."""

import shutil
import sys
import tempfile
from pathlib import Path

from . import interpreter, launchers, licences, packages
from .archive import write_zip
from .programs import run

CLONE = Path(__file__).resolve().parents[1]
DROP_LAUNCHER = "Drop data files here (unzip first).exe"

_HERE = CLONE / "portable"
_MOST_BYTES = {"full": 84_000_000, "small": 63_000_000}
_CONTENTS = {
    "full": "This is the full folder: it draws pictures and reads Excel files.",
    "small": "This is the small folder. For --plot and Excel files, use the full one.",
}


def build(out: Path, *, extras: bool) -> Path:
    """Returns the zip's path."""
    flavour = "full" if extras else "small"
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="runscan-") as scratch:
        work = Path(scratch)
        folder = work / "runscan"
        prefix = folder / "python"
        site = prefix / "Lib/site-packages"

        _say("Fetching Python")
        native = interpreter.fetch_native(work / "native")
        bundled = interpreter.copy(interpreter.fetch_windows(work / "windows"), prefix)

        _say("Fetching the libraries")
        packages.install(native, [f"{CLONE}[all]" if extras else str(CLONE), *packages.ADDED], site)
        packages.install(native, [launchers.PACKAGE], work / "launcher")
        packages.prune(site)
        wheels = packages.components(site)
        # runscan's own terms are not those of something bundled with it.
        version = wheels.pop("runscan").version
        bundled += [*wheels.values(), *packages.components(work / "launcher").values()]
        licences.write(bundled, folder / "licences")

        _say("Compiling")
        _compile(native, prefix)
        # runscan looks for this file, and then advises no pip.
        _write_for_notepad(prefix / "runscan-portable.txt", f"runscan {version}, {flavour}\n")
        for name, script in (("runscan.exe", "command.py"), (DROP_LAUNCHER, "drop.py")):
            launchers.write(work / "launcher", _HERE / "scripts" / script, folder / name)
        _add_reading_matter(folder, version, flavour)

        _say("Zipping")
        archive = out / f"runscan-{version}-windows-{flavour}.zip"
        write_zip(folder, archive, _MOST_BYTES[flavour])
    return archive


def _compile(python: Path, prefix: Path) -> None:
    """A read-only folder can cache no bytecode, and unzipping changes the sources' times."""
    unchecked = ["--invalidation-mode", "unchecked-hash"]
    run(python, "-I", "-m", "compileall", "-q", "-f", "-j0", *unchecked, "-s", prefix, prefix)


def _add_reading_matter(folder: Path, version: str, flavour: str) -> None:
    shutil.copytree(CLONE / "examples", folder / "examples")
    shutil.copytree(CLONE / "docs", folder / "manual/docs")
    shutil.copy(CLONE / "README.md", folder / "manual")
    template = (_HERE / "README.txt").read_text("ascii")
    text = template.format(version=version, contents=_CONTENTS[flavour], drop=DROP_LAUNCHER)
    _write_for_notepad(folder / "README.txt", text)


def _write_for_notepad(path: Path, text: str) -> None:
    path.write_text(text, "ascii", newline="\r\n")


def _say(step: str) -> None:
    print(f"{step} ...", file=sys.stderr, flush=True)
