"""Windows wheels: installing them from any system, finding their licences, and pruning them."""

import re
import shutil
from collections.abc import Sequence
from importlib.metadata import distributions
from pathlib import Path

from .licences import Component
from .programs import run

ADDED = (
    "colorama",  # needed on Windows alone, and pip judges that by the machine it runs on
    "numpy<2.4",  # from 2.4 on it needs SSE4.2, which old PCs lack
    "typer<0.29",  # from 0.29 on it needs pydantic, which adds 3.5 MB to the zip
)

_LICENCE = re.compile(r"(^|/)(licen[cs]e|copying|notice)[^/]*$|\.dist-info/licenses/", re.I)
_UNUSED = (
    "bin", "Scripts", "share", "**/tests", "**/*.pyi", "**/*.pxd", "**/*.lib",
    "*.dist-info/direct_url.json",  # the path of the clone
    "numpy/_core/include", "numpy/_core/lib", "numpy/_core/_simd.*", "numpy/_pyinstaller",
    "numpy/distutils", "numpy/f2py", "numpy/random/_examples",
    "matplotlib/testing", "matplotlib/sphinxext", "matplotlib/backends/web_backend",
    "matplotlib/mpl-data/images", "matplotlib/mpl-data/sample_data",
    "matplotlib/mpl-data/fonts/afm", "matplotlib/mpl-data/fonts/pdfcorefonts",
    "**/DejaVuSerif*.ttf", "**/DejaVuSansMono*.ttf",
    "mpl_toolkits/axes_grid1", "mpl_toolkits/axisartist",
    "PIL/_avif.*", "PIL/_imagingcms.*", "PIL/_imagingft.*", "PIL/_imagingtk.*", "PIL/_webp.*",
    "olefile/doc", "olefile/olefile2.py",
    # typer requires these for coloured help, which runscan turns off.
    "rich", "rich-*", "pygments", "[Pp]ygments-*", "markdown_it*", "mdurl*",
)  # fmt: skip


def install(python: Path, requirements: Sequence[str], site: Path) -> None:
    windows = ["--platform", "win_amd64", "--only-binary", ":all:", "--no-compile"]
    run(python, "-I", "-m", "pip", "install", *windows, "--target", site, *requirements)


def components(site: Path) -> dict[str, Component]:
    """By name. The licences of fonts and of vendored code lie among a wheel's other files."""
    found = {}
    for wheel in distributions(path=[str(site)]):
        names = [file.as_posix() for file in wheel.files or () if file.suffix != ".py"]
        texts = {
            re.sub(r"^[^/]*\.dist-info/(licenses/)?", "", name): site / name
            for name in names
            if _LICENCE.search(name) and (site / name).is_file()
        }
        found[wheel.name] = Component(wheel.name, wheel.version, texts)
    return found


def prune(site: Path) -> None:
    for pattern in _UNUSED:
        # Backwards, so that a folder goes after those inside it.
        for path in sorted(site.glob(pattern), reverse=True):
            if path.relative_to(site).parts[1:2] == ("licenses",):
                continue  # a wheel files its licences under the paths of the code they cover
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink()
