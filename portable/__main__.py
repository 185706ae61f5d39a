"""Build the portable folder for 64-bit Windows, as a zip. Needs micromamba and a network."""

import argparse
import sys
from pathlib import Path

from . import BuildError
from .build import CLONE, build


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m portable", description=__doc__)
    parser.add_argument(
        "--no-extras", action="store_true", help="the small zip, without --plot and Excel files"
    )
    parser.add_argument(
        "--out", type=Path, default=CLONE / "dist", metavar="FOLDER", help="default: dist"
    )
    given = parser.parse_args()
    try:
        archive = build(given.out, extras=not given.no_extras)
    except (BuildError, OSError) as error:
        sys.exit(f"error: {error}")
    print(f"Wrote {archive} ({archive.stat().st_size / 1e6:.1f} MB).")


if __name__ == "__main__":
    main()
