"""Running the programs that the build needs."""

import subprocess
from pathlib import Path

from . import BuildError


def run(*words: str | Path) -> None:
    """Quietly, unless it fails."""
    done = subprocess.run(
        words, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace"
    )
    if done.returncode:
        raise BuildError(
            f"this command failed: {' '.join(map(str, words))}\n{done.stdout}{done.stderr}"
            "Mend what it reports, and build again. It must reach conda-forge and pip's index."
        )
