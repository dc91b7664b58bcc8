"""Ward's hierarchy."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import clusterlab as cl

from .sketch import (
    ALERT,
    INK,
    MUTED,
    arrow,
    bare,
    box,
    centres,
    chart,
    dendrogram,
    dots,
    line,
    paper,
    sheet,
    write,
)

FOUR = [0, 1, 5, 12]
FIVE = [0, 4, 10, 15, 23]  # named P to T


def merges() -> Figure:
    figure, (axes,) = sheet(1, 2.6)
    bare(axes, (-4.5, 17), (-3.6, 0.6))
    tree, values = cl.agglomerate(FOUR), np.array(FOUR)
    for row, k in enumerate((4, 3, 2, 1)):
        labels = tree.cut(k)
        for members in (values[labels == c] for c in range(k)):
            box(axes, ((members.min() + members.max()) / 2, -row), (np.ptp(members) + 0.8, 0.7), 0)
        for value in FOUR:
            write(axes, (value, -row), str(value))
        write(axes, (-4.5, -row), f"{k} cluster{'s' if k > 1 else ''}", (0.1, 0))
        write(axes, (13.5, -row), f"W = {cl.inertia(FOUR, labels):g}", (0.1, 0))
    return figure


def merge_cost() -> Figure:
    figure, (axes,) = sheet(1, 3.0)
    paper(axes, (0, 13), (0, 5))
    a, b = np.array([[1, 1], [3, 1], [1, 3], [3, 3]]), np.array([[10, 1], [12, 3]])
    means, g = np.array([a.mean(axis=0), b.mean(axis=0)]), np.vstack([a, b]).mean(axis=0)
    dots(axes, [*a, *b], [0] * len(a) + [1] * len(b))
    centres(axes, [*means, g], [0, 1, INK])
    for colour, (mean, name) in enumerate(zip(means, "ij", strict=True)):
        arrow(axes, mean, g, colour, gap=7)
        write(axes, mean, f"$g_{name}$", (0, 1.2), size=13)
        write(axes, (mean + g) / 2 + (0.4, 0), f"{np.linalg.norm(mean - g):g}", (0, -0.7))
    write(axes, g, "$g$", (0, 1.2), size=13)
    write(axes, (2, 4.2), "cluster i: 4 points", backgroundcolor="white")
    write(axes, (11, 4.2), "cluster j: 2 points", backgroundcolor="white")
    return figure


def _tree(axes: Axes, order: Sequence[int], heights: np.ndarray) -> list[tuple[float, float]]:
    return dendrogram(axes, cl.agglomerate(FIVE).merges, heights, order)


def reading_a_tree() -> Figure:
    figure, (axes,) = sheet(1, 3.4)
    heights = cl.agglomerate(FIVE).heights("index")
    forks = _tree(chart(axes, "", "height: the index D of the merge"), range(5), heights)
    axes.set(xlim=(-10, 680), ylim=(-4.6, 1.1))
    dots(axes, [(0, -row) for row in range(5)], [0, 0, 1, 1, 1])
    dots(axes, forks, INK, 30)
    line(axes, (290, 0.6), (290, -4.5), ALERT, ls="--")
    write(axes, (290, 0.6), "a cut: it crosses 2 branches, so it gives 2 clusters", (0, 0.4), ALERT)
    for at, end, text in [
        ((40, 0.35), (5, 0.03), "a leaf: one point"),
        ((170, -3.9), forks[2], f"a fork: T joins\n{{R, S}} at {heights[2]:.0f}"),
        ((500, -2.6), forks[3], "the root: all the\npoints in one cluster"),
    ]:
        arrow(axes, at, end, MUTED, gap=4, lw=1)
        write(axes, at, text, (0.2, 0), size=10)
    return figure


def flipping() -> Figure:
    figure, panels = sheet(2, 2.2)
    heights = cl.agglomerate(FIVE).heights("index")
    for axes, order in zip(panels, ([0, 1, 2, 3, 4], [1, 0, 4, 3, 2]), strict=True):
        _tree(chart(axes, "", "height"), order, heights)
    return figure


def four_heights() -> Figure:
    figure, panels = sheet(4, 2.3)
    tree = cl.agglomerate(FIVE)
    kinds = {"Inertia added": tree.heights("increase"), "Index": tree.heights("index")}
    kinds |= {
        "Square root of index": tree.to_scipy()[:, 2],
        "Inertia so far": tree.heights("inertia"),
    }
    for axes, (title, heights) in zip(panels, kinds.items(), strict=True):
        _tree(chart(axes, title), range(5), heights)
    return figure
