"""The stepper's bars."""

import numpy as np

from clusterlab._arrays import Indices, Vector
from clusterlab._display import number

from ...drawing.bars import bar_numbers, bars, value_bars
from ...player.layers import INK, Segments
from ...player.scene import WHOLE, Axis, Panel
from .prices import Prices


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
        bars(clipped, colours, names, clusters[clusters != home]),
        bars(clipped, colours, names, clusters[[home]], hollow=True),
        Segments(
            [(-0.6, price.saving)], to=[(k, price.saving)], colour=INK, dashed=True, alpha=0.55
        ),
        bar_numbers(
            heights,
            np.argsort(np.where(clusters == home, -1, heights), kind="stable"),
            top,
            price.saving,
        ),
    ]
    x = Axis(-0.6, k - 0.4, ticks=[(c, f"{verbs[c]} {c}" if k <= 4 else str(c)) for c in range(k)])
    return Panel(WHOLE, x, Axis(0, 1.25 * top), layers, "Leaving saves □, joining adds ■")
