"""How many clusters?"""

import numpy as np
from matplotlib.figure import Figure

import clusterlab as cl
import clusterlab_widgets as cw

from .sketch import (
    ALERT,
    INK,
    MUTED,
    arrow,
    bare,
    bell,
    chart,
    dots,
    framed,
    line,
    sheet,
    tint_of,
    titled,
    write,
)


def elbow() -> Figure:
    figure, (axes,) = sheet(1, 2.5)
    ks = range(1, 8)
    inertias = [cl.exact_partition([0, 1, 2, 20, 21, 40, 41], k).inertia for k in ks]
    chart(axes, "", "number of clusters, k", "lowest inertia").plot(
        ks, inertias, "o-", color=tint_of(0)
    )
    for k, inertia in zip(ks, inertias, strict=True):
        write(axes, (k, inertia), f"{inertia:,.4g}", (0.6, 0.5), size=10)
    axes.set(ylim=(-100, 2250), xlim=(0.8, 7.4))
    arrow(axes, (3, 900), (3, 60), MUTED, lw=1)
    write(axes, (3, 900), "the elbow", (0, 0.3))
    return figure


def one_silhouette() -> Figure:
    figure, (axes,) = sheet(1, 2.3)
    bare(axes, (-1, 14), (-0.5, 3.2), equal=True)
    x = np.array([2.6, 1.3])
    groups = [[(0.5, 0.4), (0.8, 2.4)], [(7, 0.3), (7.6, 1.5), (6.6, 2.7)], [(12.3, 0.6), (13, 2)]]
    for colour, members in enumerate(groups):
        dots(axes, members, colour)
        for member in members if colour < 2 else []:
            line(axes, x, member, colour)
    dots(axes, x, 0, 110)
    write(axes, x, "$x$", (0, 1.2), size=13)
    write(axes, (1.4, 0), "a: the mean of\nthe blue lines", (0, -0.2), size=10)
    write(axes, (5, 0), "b: the mean of\nthe orange lines", (0, -0.2), size=10)
    write(axes, (12.6, 0), "farther away,\nso not used", (0, -0.2), size=10)
    return figure


def silhouette_plots() -> Figure:
    figure, panels = sheet(2, 4.6, rows=2, height_ratios=[1, 1.2])
    X = cl.generate("blobs", 90, k=3).values
    for column, k in enumerate((3, 4)):
        labels = cl.best_partition(X, k, seed=0).labels
        dots(framed(panels[column], f"k = {k}"), X, labels, 16)
        axes = panels[2 + column]
        cw.plot_silhouettes(X, labels, ax=axes)
        if legend := axes.get_legend():
            legend.remove()
        titled(axes, f"mean silhouette {cl.silhouette(X, labels):.2f}")
    return figure


def gap() -> Figure:
    figure, (data, reference, curves) = sheet(3, 2.9, width_ratios=[1, 1, 1.5])
    X = cl.generate("blobs", k=4).values
    dots(framed(data, "The data"), X, 0, 6)
    uniform = np.random.default_rng(0).uniform(X.min(axis=0), X.max(axis=0), X.shape)
    dots(framed(reference, "A reference cloud"), uniform, MUTED, 6)
    ks = np.arange(1, 8)
    ours, theirs = (
        np.log([cl.lloyd(cloud, k, restarts=10, seed=0).inertia for k in ks.tolist()])
        for cloud in (X, uniform)
    )
    chart(curves, "The gap", "k", "ln W").set_xticks(ks)
    curves.plot(ks, theirs, "o-", color=tint_of(MUTED), ms=4)
    curves.plot(ks, ours, "o-", color=tint_of(0), ms=4)
    line(curves, (4, ours[3]), (4, theirs[3]), ALERT, lw=2.5)
    write(curves, (5, theirs[4]), "reference", (0.3, 0.7), size=10)
    write(curves, (5, ours[4]), "data", (0.3, 0.7), size=10)
    return figure


def bumps() -> Figure:
    figure, (axes,) = sheet(1, 2.6)
    points, x, level = np.array([1, 2, 2.5, 7, 8]), np.linspace(-1.5, 10.5, 400), 0.07
    each = bell(x[:, None], points, 0.7) / len(points)
    density = each.sum(axis=1)
    chart(axes, "", "x", "density").plot(x, each, color=tint_of(MUTED), lw=1)
    axes.plot(x, density, color=tint_of(INK), lw=2)
    for colour, side in enumerate((x < 5, x > 5)):
        axes.fill_between(
            x,
            level,
            density,
            where=list(side & (density > level)),
            color=tint_of(colour),
            alpha=0.4,
        )
    axes.axhline(level, color=tint_of(ALERT), ls="--")
    write(axes, (4.9, level), "threshold", (0, 0.4), ALERT)
    dots(axes, np.column_stack([points, 0 * points]), [0, 0, 0, 1, 1])
    return figure
