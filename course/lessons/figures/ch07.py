"""Linkages and L-indices."""

from itertools import combinations, product

import numpy as np
from matplotlib.figure import Figure

import clusterlab as cl

from .sketch import (
    ALERT,
    GOOD,
    INK,
    MUTED,
    bare,
    box,
    chart,
    dendrogram,
    dots,
    line,
    sheet,
    tint_of,
    write,
)

LEFT, RIGHT = np.array([[0, 0.4], [1.2, 2.4], [2, 0]]), np.array([[5, 1], [6.6, 2.4]])
ACROSS = list(product(LEFT, RIGHT))


def linkages() -> Figure:
    figure, panels = sheet(3, 1.9)
    ranked = sorted(ACROSS, key=lambda pair: float(np.linalg.norm(pair[0] - pair[1])))
    kinds = {"Single: the shortest": ranked[:1], "Complete: the longest": ranked[-1:]}
    kinds["Average: the mean of all"] = ranked
    for axes, (title, pairs) in zip(panels, kinds.items(), strict=True):
        bare(axes, (-0.5, 7.1), (-0.4, 2.8), title, equal=True)
        for a, b in pairs:
            line(axes, a, b, INK)
        dots(axes, [*LEFT, *RIGHT], [0, 0, 0, 1, 1])
    return figure


def three_trees() -> Figure:
    figure, panels = sheet(3, 2.3, sharex=True)
    for axes, name in zip(panels, ("single", "complete", "average"), strict=True):
        tree = cl.agglomerate([0, 4, 9, 17], name)
        heights = tree.heights("index")
        forks = dendrogram(chart(axes, name.capitalize(), "km"), tree.merges, heights, range(4))
        axes.set_xlim(-0.3, 20)
        for height, row in forks:
            write(axes, (height, row), f"{height:.3g}", (0.3, 0.15), size=9)
    return figure


def pairs() -> Figure:
    figure, (axes,) = sheet(1, 2.2)
    first, second = [0, 0, 0, 1, 1, 1], [0, 0, 1, 1, 1, 1]
    bare(axes, (-4.3, 14.6), (-2.6, 0.5))
    for row, text in enumerate(["the pair", "together in partition 1", "together in partition 2"]):
        write(axes, (-0.6, -row), text, (-0.1, 0), size=10)
    for x, (i, j) in enumerate(combinations(range(6), 2)):
        write(axes, (x, 0), f"{i + 1}, {j + 1}", size=10)
        together = [labels[i] == labels[j] for labels in (first, second)]
        for row, joined in enumerate(together, start=1):
            box(
                axes,
                (x, -row),
                (0.9, 0.85),
                GOOD if all(together) else MUTED,
                0.15 + 0.2 * all(together),
            )
            write(axes, (x, -row), "yes" if joined else "", size=10)
    return figure


def spread_and_separation() -> Figure:
    figure, (axes,) = sheet(1, 2.4)
    bare(axes, (-3.5, 10), (-0.7, 2.9), equal=True)
    for a, b in ACROSS:
        line(axes, a, b, MUTED, ls="--")
    for colour, cluster in enumerate((LEFT, RIGHT)):
        for a, b in combinations(cluster, 2):
            line(axes, a, b, colour, lw=2.5)
        dots(axes, cluster, colour)
    write(axes, (0.2, 1.5), "spread of\ncluster i", (-1, 0))
    write(axes, (6.4, 1.4), "spread of\ncluster j", (1, 0))
    write(axes, (3.8, 0.3), "separation", (0, -1))
    return figure


def inversion() -> Figure:
    figure, (left, right) = sheet(2, 2.5)
    points = np.array([[0, 0], [4, 0], [2, 3.6]])
    bare(left, (-2, 6), (-0.7, 4), equal=True)
    line(left, points[0], points[1], INK)
    line(left, (2, 0), points[2], ALERT, ls="--")
    dots(left, points)
    for at, text, side in [
        (points[0], "P", (-1, 0)),
        (points[1], "Q", (1, 0)),
        (points[2], "R", (1, 0)),
        ((2, 0), "P to Q: 4", (0, -0.7)),
        ((2, 1.8), "3.6", (1, 0)),
    ]:
        write(left, at, text, side)
    tree = cl.agglomerate(points, "centroid")
    forks = dendrogram(
        chart(right, "", "centroid index"), tree.merges, tree.heights("index"), range(3)
    )
    dots(right, forks, [INK, ALERT])
    return figure


def _nine_trees(once: bool) -> Figure:
    from scipy.cluster.hierarchy import dendrogram as scipys

    iris = cl.load("iris")
    species = np.unique(np.asarray(iris.groups), return_inverse=True)[1]
    names = ["tricot1", "tricot2", "tricot3"] * 2 + ["ward", "ward", "tricot2-sqrt"]
    figure, panels = sheet(3, 5.0, rows=3)
    for i, (axes, name) in enumerate(zip(panels, names, strict=True)):
        index, squared = cl.L_INDICES[name], i in (0, 1, 2, 6)
        tree = cl.agglomerate(
            iris,
            index.pairs_once() if once else index,
            metric="euclidean" if squared else "cityblock",
            power=2 if squared else 1,
        )
        drawn = scipys(tree.to_scipy("step"), no_plot=True)
        for x, y in zip(drawn["icoord"], drawn["dcoord"], strict=True):
            axes.plot(x, y, color="black", lw=0.5)
        tints = [tint_of(colour) for colour in species[drawn["leaves"]].tolist()]
        axes.vlines(np.arange(5, 1500, 10), -16, 0, colors=tints, lw=1.4)
        bare(axes, (0, 1500), (-16, 155), f"{i + 1}. {name}, {'L2' if squared else 'L1'}")
    return figure


def irises_as_defined() -> Figure:
    return _nine_trees(once=False)


def irises_with_pairs_once() -> Figure:
    return _nine_trees(once=True)
