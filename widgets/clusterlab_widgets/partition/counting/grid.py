"""Stirling's triangle as a grid of cells, of which a window is drawn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...drawing.grids import Cell, shade
from ...player.layers import INK, MUTED, Boxes, Layer, Segments, Texts
from ...player.scene import Axis, Box, Panel

ROWS, COLUMNS = 10, 8
ALONE, JOINING = 0, 1  # the colours of the recurrence's two terms


def texts(cells: Sequence[Cell], text: Callable[[Cell], str], size: float = 12) -> Texts:
    """Return a text in each cell."""
    return Texts(
        np.reshape([(k, -n) for n, k in cells], (-1, 2)),
        texts=[text(cell) for cell in cells],
        size=size,
    )


def links(sources: Sequence[Cell], to: Cell) -> Segments:
    """Return a short line across the gap between each source and the cell below that it feeds."""
    n, k = to
    starts = [((j + k) / 2 - 0.1 * (k - j), 0.68 - n) for _, j in sources]
    ends = [((j + k) / 2 + 0.1 * (k - j), 0.32 - n) for _, j in sources]
    colours = np.array([JOINING if j == k else ALONE for _, j in sources], dtype=int)
    return Segments(
        np.reshape(starts, (-1, 2)), to=np.reshape(ends, (-1, 2)), colour=colours, width=3
    )


@dataclass(frozen=True)
class Window:
    """The rows and columns that are drawn."""

    rows: range
    columns: range

    @classmethod
    def around(cls, cell: Cell, last: Cell, columns: int = COLUMNS) -> "Window":
        """Return a window that holds `cell` and the row above it. It moves a page at a time."""

        def page(at: int, size: int, end: int) -> range:
            first = max(min(1 + (at - 2) // (size - 1) * (size - 1), end - size + 1), 1)
            return range(first, min(first + size, end + 1))

        return cls(page(cell[0], ROWS, last[0]), page(cell[1], columns, last[1]))

    @property
    def cells(self) -> list[Cell]:
        """The cells of the triangle that it shows."""
        return [(n, k) for n in self.rows for k in self.columns if k <= n]

    def panel(self, box: Box, layers: Sequence[Layer], title: str) -> Panel:
        """Return the panel of these layers."""
        rows, columns = self.rows, self.columns
        x = Axis(
            columns[0] - 0.5,
            columns[-1] + 0.5,
            "k, the number of clusters",
            [(k, str(k)) for k in columns],
        )
        y = Axis(
            -rows[-1] - 0.5, 0.5 - rows[0], "n, the number of points", [(-n, str(n)) for n in rows]
        )
        return Panel(box, x, y, [shade(self.cells, MUTED, alpha=0.1), *layers], title, framed=False)


def outline(cell: Cell) -> Boxes:
    """Return the mark of the cell that a step is about."""
    return shade([cell], INK, hollow=True)
