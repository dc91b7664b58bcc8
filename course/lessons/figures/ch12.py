"""Density and noise."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from scipy.spatial.distance import cdist

import clusterlab as cl

from .sketch import ALERT, INK, MUTED, chart, dots, framed, line, paper, sheet, tint_of, write

TEN = np.array([[1, 1], [2, 1], [1, 2], [2, 2], [3, 3], [5, 1], [7, 3], [8, 3], [8, 4], [9, 2]])
NAMES = "ABCDEFGHIJ"


def three_kinds() -> Figure:
    figure, panels = sheet(3, 2.6)
    for axes, point, kind in zip(panels, (3, 4, 5), ("core", "border", "noise"), strict=True):
        inside = cdist(TEN[[point]], TEN)[0] <= 1.5
        paper(axes, (0, 7), (-1, 5), f"{NAMES[point]}: {inside.sum()} in the circle, {kind}")
        axes.add_patch(
            Circle(tuple(TEN[point]), 1.5, facecolor=(tint_of(0), 0.15), edgecolor="black")
        )
        dots(axes, TEN[:6], np.where(inside, INK, MUTED)[:6])
        for name, at in zip(NAMES, TEN[:6], strict=False):
            write(axes, at, name, (-0.6, 0.4), size=10)
    return figure


def growing() -> Figure:
    figure, (axes,) = sheet(1, 3.2)
    paper(axes, (0, 10), (0, 5))
    found = cl.dbscan(TEN, 1.5, 4)
    for i, j in zip(*np.nonzero((cdist(TEN, TEN) <= 1.5) & found.core[:, None]), strict=True):
        line(axes, TEN[i], TEN[j], int(found.labels[i]))
    dots(axes, TEN[found.core], found.labels[found.core], 170)
    dots(axes, TEN[~found.core], found.labels[~found.core], 45)
    for name, at in zip(NAMES, TEN, strict=True):
        write(axes, at, name, (-1.2, 0.3) if name in "ACEFGI" else (1.2, 0.3))
    return figure


def sorted_distances() -> Figure:
    figure, (curve, cloud) = sheet(2, 2.9)
    rng, eps = np.random.default_rng(0), 0.17
    X = np.vstack([cl.generate("moons").values, rng.uniform((-1.5, -1), (2.5, 1.5), (25, 2))])
    chart(curve, "", "the points, sorted", "distance to the 5th nearest\npoint, counting itself")
    curve.plot(np.sort(np.sort(cdist(X, X), axis=1)[:, 4]), color=tint_of(0), lw=2)
    curve.axhline(eps, color=tint_of(ALERT), ls="--")
    write(curve, (0, eps), f"eps = {eps}", (0.3, 0.5), ALERT)
    dots(framed(cloud), X, cl.dbscan(X, eps).labels, 10)
    return figure


def methods_and_shapes() -> Figure:
    shapes = {
        "blobs": 0.8,
        "unequal": 1.0,
        "ellipses": 0.55,
        "moons": 0.2,
        "rings": 0.2,
        "uniform": 0.9,
    }  # each with its eps
    figure, flat = sheet(len(shapes), 7.4, rows=5)
    for column, (name, eps) in zip(flat.reshape(5, -1).T, shapes.items(), strict=True):
        table = cl.generate(name)
        X, k = table.values, 3 if table.groups is None else len(set(table.groups))
        results = {
            "k-means": cl.best_partition(X, k, seed=0).labels,
            "Ward": cl.agglomerate(X).cut(k),
            "Single linkage": cl.agglomerate(X, "single").cut(k),
            "Mixture": cl.gaussian_mixture(X, k, seed=0).labels,
            "DBSCAN": cl.dbscan(X, eps).labels,
        }
        for axes, (method, labels) in zip(column, results.items(), strict=True):
            dots(framed(axes, name * (method == "k-means")), X, labels, 5)
            axes.set_adjustable("datalim")
            if name != "uniform":
                alone = np.where(labels < 0, len(X) + np.arange(len(X)), labels)  # the noise
                score = cl.adjusted_rand(np.asarray(table.groups), alone)
                axes.set_xlabel(
                    f"{score:z.2f}", weight="bold" if score >= 0.9 else "normal", labelpad=1
                )
            if name == "blobs":
                axes.set_ylabel(method, size=11, weight="bold")
    return figure
