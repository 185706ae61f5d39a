"""What a table of the 0/1 charts must hold to serve a request."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from ..._charts import CHARTS
from ..._deciding.battery import battery

if TYPE_CHECKING:
    from ..._deciding.grid_request import Request


def recipe(grid: "Request") -> Any:
    from runscan_builder._build import CountRecipe
    from runscan_builder._grid import Grid

    grids = [Grid(*part) for n in grid.lengths for part in _grids(grid, n)]
    return CountRecipe(grids, grid.description())


def _grids(
    grid: "Request", n: int
) -> Iterator[tuple[str, int, Sequence[int], list[int], tuple[str, ...]]]:
    """The fields of each Grid at this length."""
    needed: dict[str, set[int]] = {}  # the windows of each chart
    for name in grid.charts:
        if name == "screen":
            for (chart, window, _), _ in battery(n):
                needed.setdefault(chart, set()).add(window)
        else:
            needed.setdefault(name, set()).update(grid.windows_at(name, n))
    for name in list(needed):
        needed |= {companion: {0} for companion in CHARTS[name].companions}
    n1s = grid.ones_at(n)
    for name, windows in needed.items():
        if windows and n1s:
            words = grid.words if CHARTS[name].setting == "pattern" else ()
            yield name, n, n1s, sorted(windows), words
