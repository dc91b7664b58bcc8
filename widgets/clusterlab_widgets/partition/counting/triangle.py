"""The triangle, filled cell by cell."""

import bisect
import math
from collections.abc import Sequence
from itertools import accumulate
from typing import overload

import numpy as np

from clusterlab._arrays import Matrix
from clusterlab._display import plural

from ...core.wording import from_logarithm
from ...drawing.grids import Cell, shade
from ...player.layers import INK, Layer
from ...player.scene import Reel, Scene
from . import grid
from .grid import ALONE, JOINING, Window


def log_triangle(n: int, width: int) -> Matrix:
    """Return log₁₀ S(m, j) for m ≤ n and j ≤ width: the recurrence, where floats would overflow."""
    logs = np.full((n + 1, width + 1), -np.inf)
    logs[0, 0] = 0
    log_j = np.log(np.arange(1, width + 1))
    for m in range(1, n + 1):
        logs[m, 1:] = np.logaddexp(logs[m - 1, :-1], log_j + logs[m - 1, 1:])
    logs /= math.log(10)
    return logs


class Triangle(Sequence[Cell]):
    """The cells in the order that they are filled, as far as S(n, k)."""

    def __init__(self, n: int, k: int) -> None:
        self.goal, self.width = (n, k), min(n, max(k, grid.COLUMNS))
        self._logs = log_triangle(n, self.width)
        self._row_starts = [0, *accumulate(min(m, self.width) for m in range(1, n))]

    def __len__(self) -> int:
        return self.position(self.goal) + 1

    @overload
    def __getitem__(self, i: int) -> Cell: ...
    @overload
    def __getitem__(self, i: slice) -> list[Cell]: ...
    def __getitem__(self, i: int | slice) -> Cell | list[Cell]:
        at = range(len(self))[i]
        if isinstance(at, range):
            return [self[each] for each in at]
        n = bisect.bisect_right(self._row_starts, at)
        return n, at - self._row_starts[n - 1] + 1

    def position(self, cell: Cell) -> int:
        """Return the step at which `cell` is filled."""
        return self._row_starts[cell[0] - 1] + cell[1] - 1

    def reachable(self, position: int) -> list[Cell]:
        """Return the cells that can be clicked at this step."""
        return [cell for cell in self._window(position).cells if cell <= self.goal]

    def reel(self) -> Reel:
        return Reel(len(self), self._scene)

    def _window(self, position: int) -> Window:
        columns = grid.COLUMNS if self.goal[0] <= 12 else 6  # powers of ten need wider cells
        return Window.around(self[position], (self.goal[0], self.width), columns)

    def _text(self, cell: Cell, exact_below: int = 7, digits: int = 2) -> str:
        """Write a cell's value. Below 10⁹, its logarithm is precise enough to give every digit."""
        log = float(self._logs[cell])
        return f"{round(10**log):,}" if log < exact_below else from_logarithm(log, digits)

    def _scene(self, position: int) -> Scene:
        n, k = cell = self[position]
        window, reachable = self._window(position), self.reachable(position)
        sources = [(n - 1, j) for j in (k - 1, k) if 1 <= j < n]
        filled = [each for each in reachable if each <= cell]
        names = [
            f"S{each}" + (f" = {self._text(each, 9, 4)}" if each <= cell else "")
            for each in reachable
        ]
        layers: list[Layer] = [
            shade(reachable, INK, alpha=0, names=names, pick=True),
            *(
                shade([source], JOINING if source[1] == k else ALONE, alpha=0.35)
                for source in sources
            ),
            grid.links(sources, cell),
            grid.outline(cell),
            grid.texts(filled, self._text, 12 if window.rows[-1] < 12 else 10.5),
            grid.texts(([self.goal] if cell != self.goal else []), lambda _: "?"),
        ]
        title = "S(n, k) = S(n − 1, k − 1) + k × S(n − 1, k)"
        return Scene([window.panel((0, 0, 1, 1), layers, title)], self._caption(cell))

    def _caption(self, cell: Cell) -> str:
        n, k = cell
        ending = f" That took {plural(len(self), 'entry')}." if cell == self.goal else ""
        if k == 1:
            return f"S{cell} = 1: with one cluster, there is nothing to choose.{ending}"
        if k == n:
            return f"S{cell} = 1: with as many clusters as points, each point is alone.{ending}"
        alone, joining, value = (
            self._text(each, 9, 4) for each in [(n - 1, k - 1), (n - 1, k), cell]
        )
        return (
            f"S{cell} = {alone} + {k} × {joining} {'≈' if '×' in value else '='} {value}. "
            f"Either point {n} is alone, and the "
            f"others form {plural(k - 1, 'cluster')} (blue); or they form {k}, and it joins one of "
            f"those {k} (orange).{ending}"
        )
