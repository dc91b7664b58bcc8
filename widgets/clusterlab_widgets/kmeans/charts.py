"""The stepper's bars."""

from dataclasses import replace

import numpy as np

from clusterlab._arrays import Indices, Vector
from clusterlab._display import number

from ..player.scene import (
    INK,
    MUTED,
    WHOLE,
    Axis,
    Box,
    Boxes,
    Panel,
    Segments,
    Texts,
)
from .prices import Prices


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


def _bars(
    heights: Vector, colours: Indices, names: list[str], which: Indices, hollow: bool = False
) -> Boxes:
    feet = np.column_stack([which - 0.36, np.zeros(len(which))])
    tops = np.column_stack([which + 0.36, heights[which]])
    return Boxes(
        feet, to=tops, colour=colours[which], names=[names[c] for c in which], hollow=hollow
    )


def _values(heights: Vector, order: Indices, top: float, floor: float = 0) -> Texts:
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
        _bars(values, colours, names or [number(v) for v in values], which),
        _values(values, which, top),
    ]
    x = Axis(-0.6, len(values) - 0.4, ticks=[(i, str(i)) for i in range(len(values))])
    return Panel(box, x, Axis(0, 1.25 * top), layers, title)


def bars_title(cost: str) -> str:
    """Return the title of the bars that split up the inertia, or another cost."""
    return "Inertia of each cluster" if cost == "inertia" else "That sum in each cluster"


def cluster_bars(shares: Vector, sizes: Indices, colours: Indices, cost: str) -> Panel:
    """Return each cluster's share of the cost."""
    names = [f"cluster {c}: size {n}, {cost} {number(shares[c])}" for c, n in enumerate(sizes)]
    return value_bars(shares, colours, bars_title(cost), names)


def transfer_bars(price: Prices, colours: Indices) -> Panel:
    """Return what leaving saves, as an outline and a level, and what each joining adds."""
    home, k = price.home, len(colours)
    heights = price.joining
    heights[home] = price.saving
    clusters = np.arange(k)
    # A distant cluster would flatten the two bars that decide the matter.
    top = min(heights.max(), 3 * max(heights[home], heights[price.cheapest])) or 1.0
    verbs = ["leave" if c == home else "join" for c in range(k)]
    names = [
        f"{'leaving' if c == home else 'joining'} cluster {c} {'saves' if c == home else 'costs'} "
        f"{number(heights[c])}"
        for c in range(k)
    ]
    clipped = np.minimum(heights, top)
    layers = [
        _bars(clipped, colours, names, clusters[clusters != home]),
        _bars(clipped, colours, names, clusters[[home]], hollow=True),
        Segments(
            [(-0.6, price.saving)], to=[(k, price.saving)], colour=INK, dashed=True, alpha=0.55
        ),
        _values(
            heights,
            np.argsort(np.where(clusters == home, -1, heights), kind="stable"),
            top,
            price.saving,
        ),
    ]
    x = Axis(-0.6, k - 0.4, ticks=[(c, f"{verbs[c]} {c}" if k <= 4 else str(c)) for c in range(k)])
    return Panel(WHOLE, x, Axis(0, 1.25 * top), layers, "Leaving saves □, joining adds ■")
