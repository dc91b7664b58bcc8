"""Preparing a table."""

import numpy as np
from matplotlib.figure import Figure
from sklearn.datasets import load_digits
from sklearn.manifold import TSNE

import clusterlab as cl

from .sketch import INK, MUTED, chart, dots, framed, line, paper, sheet, tint_of, write

FOUR = np.array([[0, 0], [2, 4], [4, 2], [6, 6]], float)
SPENDING = cl.load("wholesale").drop("Channel", "Region")


def skew() -> Figure:
    figure, (plain, logs) = sheet(2, 2.7)
    chart(plain, "As it is", "spending on groceries", "clients")
    plain.hist(SPENDING["Grocery"], 40, color=tint_of(0))
    chart(logs, "After taking logarithms", "spending on groceries", "clients")
    logs.hist(np.log10(SPENDING["Grocery"]), 40, color=tint_of(0))
    logs.set_xticks(range(1, 6), [f"{10**power:,}" for power in range(1, 6)])
    plain.xaxis.set_major_formatter("{x:,.0f}")
    return figure


def before_and_after() -> Figure:
    figure, panels = sheet(2, 3.3)
    shown = [SPENDING.columns.index(title) for title in ("Grocery", "Detergent")]
    versions = {"Without logarithms": SPENDING.values, "With logarithms": np.log(SPENDING.values)}
    for axes, (title, X) in zip(panels, versions.items(), strict=True):
        labels = cl.hartigan(cl.standardise(X), 2, restarts=10, seed=0).labels
        labels = labels == labels[X[:, shown[0]].argmax()]  # the large clients keep their colour
        dots(
            chart(axes, title, "groceries", "detergent"), SPENDING.values[:, shown], 1 * labels, 12
        )
    panels[1].set(xscale="log", yscale="log")
    for axes in panels:
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter("{x:,.0f}")
    return figure


def shadows() -> Figure:
    figure, panels = sheet(2, 3.8)
    centre = FOUR.mean(axis=0)
    for axes, u in zip(panels, np.array([(1, 0), (0.8, 0.6)]), strict=True):
        scores = (FOUR - centre) @ u
        paper(axes, (-1, 7), (-1, 7), f"This axis keeps {scores @ scores:g}")
        line(axes, centre - 6 * u, centre + 6 * u, INK)
        for name, point, shadow in zip("ABCD", FOUR, centre + np.outer(scores, u), strict=True):
            line(axes, point, shadow, MUTED)
            write(axes, point, name, (-1, 0.3) if name in "BD" else (1, -0.3))
            dots(axes, shadow, 1, 35)
        dots(axes, FOUR, 0)
    return figure


def digits() -> Figure:
    figure, panels = sheet(10, 2.9, rows=3)
    X = load_digits().data
    rows = {"original": X}
    for axes in (2, 10):
        result = cl.pca(X, axes)
        rows[f"{axes} axes"] = X.mean(axis=0) + np.asarray(result.scores) @ result.loadings.T
    for row, (title, pictures) in zip(panels.reshape(3, 10), rows.items(), strict=True):
        for panel, picture in zip(row, pictures, strict=False):
            framed(panel).imshow(picture.reshape(8, 8), cmap="gray_r", vmin=0, vmax=16)
        row[0].set_ylabel(title, weight="bold")
    return figure


def tsne() -> Figure:
    figure, panels = sheet(4, 2.6)
    rng, groups = np.random.default_rng(0), np.repeat([0, 1, 2], 40)
    three = rng.normal(size=(120, 2)) * np.array([0.3, 3, 1])[groups, None]
    three += np.array([(0, 0), (13, 0), (40, 35)])[groups]
    none, alike = rng.normal(size=(150, 2)), np.zeros(150, dtype=int)
    cases = [("Three groups", three, groups, 20), ("No groups", none, alike, 3)]
    for (truth, drawn), (title, X, colours, few) in zip(panels.reshape(2, 2), cases, strict=True):
        dots(framed(truth, title), X, colours, 8)
        picture = TSNE(perplexity=few, method="exact", random_state=0).fit_transform(X)
        dots(framed(drawn, "Their t-SNE picture"), picture, colours, 8)
    for axes in panels:
        axes.set_adjustable("datalim")
    return figure
