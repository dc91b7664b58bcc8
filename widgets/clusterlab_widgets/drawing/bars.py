"""Small bar charts, to stand beside a cloud."""

from dataclasses import replace

import numpy as np

from clusterlab._arrays import Indices, Vector
from clusterlab._display import number

from ..player.layers import MUTED, Boxes, Texts
from ..player.scene import WHOLE, Axis, Box, Panel


def blank(title: str, text: str, x_label: str = "") -> Panel:
    """Return a panel that has nothing to show yet, with the margins that it will have."""
    axis = Axis(-1, 1, ticks=[(2, "")])
    return Panel(
        WHOLE,
        replace(axis, label=x_label),
        axis,
        [Texts([(0, 0)], texts=[text], colour=MUTED)],
        title,
    )


def bars(
    heights: Vector, colours: Indices, names: list[str], which: Indices, hollow: bool = False
) -> Boxes:
    """Return the bars at the positions `which`."""
    feet = np.column_stack([which - 0.36, np.zeros(len(which))])
    tops = np.column_stack([which + 0.36, heights[which]])
    return Boxes(
        feet, to=tops, colour=colours[which], names=[names[c] for c in which], hollow=hollow
    )


def bar_numbers(heights: Vector, order: Indices, top: float, floor: float = 0) -> Texts:
    """Return the bars' numbers. Where they crowd, those early in `order` are kept."""
    tops = np.column_stack([order, np.clip(heights[order], floor, top)])
    texts = [
        number(h, 4 if len(heights) < 4 else 3) + (" ↑" if h > top else "") for h in heights[order]
    ]
    return Texts(tops, texts=texts, side="above", size=10.5)


def value_bars(
    values: Vector,
    colours: Indices,
    title: str,
    names: list[str] | None = None,
    box: Box = WHOLE,
) -> Panel:
    """Return one bar for each value, numbered from 0."""
    which, top = np.arange(len(values)), values.max() or 1.0
    layers = [
        bars(values, colours, names or [number(v) for v in values], which),
        bar_numbers(values, which, top),
    ]
    x = Axis(-0.6, len(values) - 0.4, ticks=[(i, str(i)) for i in range(len(values))])
    return Panel(box, x, Axis(0, 1.25 * top), layers, title)
