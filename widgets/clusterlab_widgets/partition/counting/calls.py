"""The calls that the plain recursion makes, against the cells that a table needs."""

import math
from collections import Counter

import numpy as np

from clusterlab._display import plural

from ...core.wording import count, from_logarithm
from ...drawing.grids import Cell, shade
from ...player.layers import ALERT, Boxes, Layer, Texts
from ...player.scene import Axis, Panel, Reel, Scene
from . import grid
from .grid import Window

MOST_CALLS = 2000  # to step through


def is_known(cell: Cell) -> bool:
    """Say whether the recursion stops at this cell, whose value is 1."""
    return cell[1] in (1, cell[0])


def all_calls(n: int, k: int) -> int:
    """Count the calls: a binary tree with C(n − 1, k − 1) leaves."""
    return 2 * math.comb(n - 1, k - 1) - 1


def all_cells(n: int, k: int) -> int:
    """Count the distinct cells among them: a parallelogram, less its tip S(1, 1)."""
    return 1 if is_known((n, k)) else k * (n - k + 1) - 1


def calls_of(cell: Cell, goal: Cell) -> int:
    """Count the calls of one cell: the paths that lead to it from the goal."""
    m, j = cell
    if cell == goal:
        return 1
    if is_known(cell):  # only one of the two cells below it goes on to call others
        caller = (m + 1, 2 if j == 1 else j)
        return 0 if m == 1 else calls_of(caller, goal)
    return math.comb(goal[0] - m, goal[1] - j) if m <= goal[0] and j <= goal[1] else 0


class Calls:
    """The recursion's calls in order; or, if they are too many, only their counts."""

    def __init__(self, n: int, k: int) -> None:
        self.goal = (n, k)
        self.steps: list[Cell] = []
        pending = [self.goal] if all_calls(n, k) <= MOST_CALLS else []
        while pending:
            m, j = cell = pending.pop()
            self.steps.append(cell)
            pending += [] if is_known(cell) else [(m - 1, j), (m - 1, j - 1)]

    def reel(self) -> Reel:
        return Reel(len(self.steps), self._scene) if self.steps else Reel.of(self._summary())

    def _window(self, cell: Cell) -> Window:
        return Window.around(cell, (self.goal[0], max(self.goal[1], min(self.goal[0], 4))), 6)

    def _scene(self, position: int) -> Scene:
        n, k = cell = self.steps[position]
        times = Counter(self.steps[: position + 1])
        if is_known(cell):
            what = "is 1, and calls nothing"
        else:
            what = f"will call S({n - 1}, {k - 1}) and S({n - 1}, {k})"
        again = (
            f" That is call number {times[cell]} for this entry: the answer is forgotten each time."
            if times[cell] > 1
            else ""
        )
        ending = f" {self._totals()}" if position == len(self.steps) - 1 else ""
        panels = self._panels(
            self._window(cell), times, position + 1, len(times), [grid.outline(cell)]
        )
        return Scene(panels, f"Call {position + 1}: S{cell} {what}.{again}{ending}")

    def _summary(self) -> Scene:
        window = self._window((2, 2))
        times = {cell: calls_of(cell, self.goal) for cell in window.cells}
        panels = self._panels(window, times, all_calls(*self.goal), all_cells(*self.goal), [])
        return Scene(
            panels,
            self._totals(),
            f"That is too many calls to step through: the most is {MOST_CALLS:,}.",
        )

    def _totals(self) -> str:
        calls, cells = all_calls(*self.goal), all_cells(*self.goal)
        return (
            f"For S{self.goal}, the recursion makes {count(calls)} call{'s' if calls > 1 else ''}, "
            f"but asks for only {plural(cells, 'different entry')}. "
            "A table fills each entry once."
        )

    def _panels(
        self, window: Window, times: dict[Cell, int], calls: int, cells: int, marks: list[Layer]
    ) -> list[Panel]:
        called = [cell for cell in window.cells if times.get(cell)]
        heat = [
            shade(
                [cell for cell in called if low <= times[cell] < high],
                ALERT if low > 1 else 0,
                alpha=alpha,
            )
            for low, high, alpha in [(1, 2, 0.2), (2, 4, 0.18), (4, 16, 0.33), (16, math.inf, 0.48)]
        ]
        numbers = grid.texts(called, lambda cell: _short(times[cell]), 11)
        total = all_calls(*self.goal)
        heights = [calls / total, cells / total]
        tops = np.column_stack([[0, 1], heights])
        bars: list[Layer] = [
            Boxes([(-0.35, 0), (0.65, 0)], to=tops + (0.35, 0), colour=np.array([ALERT, 0])),
            Texts(tops, texts=[_short(calls), _short(cells)], side="above"),
        ]
        x = Axis(-0.6, 1.6, " ", [(0, "calls"), (1, "entries")])
        return [
            window.panel(
                (0, 0, 0.72, 1), [*heat, *marks, numbers], "How often each entry has been called"
            ),
            Panel((0.72, 0, 0.28, 1), x, Axis(0, 1.1, ticks=()), bars, "Recursion, and table"),
        ]


def _short(value: int) -> str:
    return f"{value:,}" if value < 10**6 else from_logarithm(math.log10(value), 2)
