"""Hartigan's transfers."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse

import clusterlab as cl

from .sketch import (
    GOOD,
    INK,
    MUTED,
    arrow,
    bare,
    centres,
    chart,
    dots,
    line,
    on_a_line,
    paper,
    sheet,
    tint_of,
    write,
)


def before_and_after() -> Figure:
    figure, panels = sheet(2, 1.9)
    points = [0, 2, 4, 6.5]
    for axes, labels, when in zip(
        panels, ([0, 0, 0, 1], [0, 0, 1, 1]), ("Before", "After"), strict=True
    ):
        on_a_line(axes, points, labels, f"{when}: W = {cl.inertia(points, labels):g}")
        axes.scatter([4], [0], 260, facecolors="none", edgecolors="black", zorder=5)
    return figure


def centres_move() -> Figure:
    figure, (axes,) = sheet(1, 3.3)
    paper(axes, (0, 13), (0, 6))
    a, b = np.array([[1, 1], [1, 5]]), np.array([[11, 5], [12, 3], [10, 1]])
    x = np.array([7.0, 3.0])
    old = np.array([np.vstack([a, x]).mean(axis=0), b.mean(axis=0)])
    new = np.array([a.mean(axis=0), np.vstack([b, x]).mean(axis=0)])
    dots(axes, [*a, *b], [0, 0, 1, 1, 1])
    dots(axes, x)
    write(axes, x, "$x$", (0, 1.2), size=13)
    centres(axes, old, MUTED)
    centres(axes, new)
    for name, before, after in zip("ab", old, new, strict=True):
        line(axes, before, x, ls=":")
        arrow(axes, before, after, gap=6)
        write(axes, before, f"$g_{name}$", (0, 1.2), size=13)
        write(axes, after, f"$g_{name}'$", (0, 1.2), size=13)
    write(axes, (3.3, 1.3), "cluster a loses x", (0, 0), INK, backgroundcolor="white")
    write(axes, (8.3, 4.8), "cluster b gains x", (0, 0), INK, backgroundcolor="white")
    return figure


def factors() -> Figure:
    figure, (axes,) = sheet(1, 2.7)
    chart(axes, "", "number of points in the cluster, n", "fraction")
    n = np.arange(1, 31)
    axes.plot(n[1:], n[1:] / (n[1:] - 1), "o-", color=tint_of(0), ms=4)
    axes.plot(n, n / (n + 1), "s-", color=tint_of(1), ms=4)
    axes.axhline(1, color="#555555", ls="--", lw=1)
    write(axes, (2.6, 1.8), "leaving: n / (n − 1)", (1, 0))
    write(axes, (3, 0.6), "joining: n / (n + 1)", (1, 0))
    write(axes, (9, 1.45), "Lloyd's algorithm uses 1 for both", (0.5, 0))
    arrow(axes, (9, 1.45), (2, 1), MUTED, lw=1)
    return figure


def stopping_places() -> Figure:
    figure, (axes,) = sheet(1, 2.5)
    bare(axes, (-0.2, 12.2), (-1.6, 1.6))
    for middle, width, height, colour, text, at in [
        (6, 12, 3.1, MUTED, "all\npartitions", 1.4),
        (7.3, 8.8, 2.4, 0, "Lloyd\ncan stop", 4.3),
        (8.6, 5.6, 1.6, 1, "Hartigan\ncan stop", 7.3),
    ]:
        axes.add_patch(Ellipse((middle, 0), width, height, facecolor="white"))
        axes.add_patch(Ellipse((middle, 0), width, height, facecolor=(tint_of(colour), 0.25)))
        write(axes, (at, 0), text)
    dots(axes, (9.2, 0), GOOD, 90)
    write(axes, (9.2, 0), "the best", (1.2, 0))
    return figure


def two_hundred_starts() -> Figure:
    figure, panels = sheet(2, 2.5, sharex=True, sharey=True)
    scaled = cl.standardise(cl.load("budget"))
    for colour, (axes, run) in enumerate(zip(panels, (cl.lloyd, cl.hartigan), strict=True)):
        ends = [run(scaled, 4, init="points", seed=seed).inertia for seed in range(200)]
        axes.hist(ends, np.arange(87.5, 190, 2.5), color=tint_of(colour))
        chart(
            axes,
            run.__name__.capitalize(),
            "final inertia",
            ("number of starts" if colour == 0 else ""),
        )
    return figure
