"""Small tables, drawn on a panel."""

from collections.abc import Sequence

import numpy as np

from ..player.layers import MUTED, Boxes, Layer, Texts
from ..player.scene import Axis, Box, Panel

Cell = tuple[int, int]  # row and column


def shade(
    cells: Sequence[Cell],
    colour: int,
    alpha: float = 1,
    *,
    hollow: bool = False,
    names: Sequence[str] | None = None,
    pick: bool = False,
) -> Boxes:
    """Return a box on each cell."""
    middles = np.reshape([(column, -row) for row, column in cells], (-1, 2))
    return Boxes(
        middles - (0.48, 0.45),
        to=middles + (0.48, 0.45),
        colour=colour,
        alpha=alpha,
        hollow=hollow,
        names=names,
        pick=pick,
        key="cells" if pick else None,
    )


def notice(box: Box, text: str) -> Panel:
    """Return a panel that holds only a line of text."""
    axis = Axis(-1, 1, ticks=())
    return Panel(box, axis, axis, [Texts([(0, 0)], texts=[text], colour=MUTED, size=14)])


def grid(
    box: Box,
    rows: Sequence[str],
    columns: Sequence[str],
    cells: dict[Cell, str],
    marks: Sequence[Layer],
    title: str,
    *,
    size: tuple[int, int] = (1, 1),
    room: int | None = None,
) -> Panel:
    """Return a table with named rows and columns. It keeps room for at least `size` cells."""
    places = np.reshape([(column, -row) for row, column in cells], (-1, 2))
    heads = [(column, 0.8) for column in range(len(columns))]
    layers = [
        shade(list(cells), MUTED, 0.1),
        *marks,
        Texts(places, texts=list(cells.values())),
        Texts(heads, texts=columns, size=10),
    ]
    x = Axis(-0.6, max(len(columns), size[1]) - 0.4, ticks=())
    room = room or min(6 * max(map(len, rows), default=0) + 4, 72)
    y = Axis(
        0.5 - max(len(rows), size[0]),
        1.3,
        ticks=[(-row, text) for row, text in enumerate(rows)],
        room=room,
    )
    return Panel(box, x, y, layers, title, framed=False)
