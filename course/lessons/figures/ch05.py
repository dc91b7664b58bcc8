"""Starting well."""

import numpy as np
from matplotlib.figure import Figure

import clusterlab as cl

from .sketch import INK, MUTED, arrow, centres, chart, dots, framed, sheet, tint_of, write


def three_starts() -> Figure:
    figure, panels = sheet(3, 3.0)
    nine = cl.generate("blobs", 180, k=9)
    starts = {"points": "Random points", "partition": "Random clusters", "box": "Random box"}
    for axes, (start, title) in zip(panels, starts.items(), strict=True):
        dots(framed(axes, title), nine.values, MUTED, 10)
        centres(axes, cl.initialise(nine, 9, start, seed=1), 1)
    return figure


def chances() -> Figure:
    figure, panels = sheet(2, 2.6, sharey=True)
    points = np.array([0, 1, 3, 10])
    for axes, drawn, title in zip(
        panels, ([0], [0, 10]), ("With a centre at 0", "With centres at 0 and 10"), strict=True
    ):
        squared = ((points[:, None] - drawn) ** 2).min(axis=1)
        chart(axes, title, "the point", ("chance to be drawn next" if len(drawn) == 1 else ""))
        axes.bar(points, squared / squared.sum(), 0.6, color=tint_of(0))
        axes.set(xticks=points, ylim=(-0.08, 1.1), xlim=(-1, 11.2))
        centres(axes, [(x, 0) for x in drawn], 1)
        for x, weight in zip(points, squared, strict=True):
            if weight:
                write(axes, (x, weight / squared.sum()), f"{weight}/{squared.sum()}", (0, 0.5))
    return figure


def restarts() -> Figure:
    figure, (axes,) = sheet(1, 2.7)
    chart(axes, "", "number of runs, r", "chance of at least\none success")
    runs = np.arange(101)
    for colour, (q, at) in enumerate([(0.3, 7), (0.05, 25), (0.005, 70)]):
        axes.plot(runs, 1 - (1 - q) ** runs, color=tint_of(colour), lw=2)
        write(axes, (at, 1 - (1 - q) ** at), f"q = {q}", (0.7, -0.7))
    return figure


def swap() -> Figure:
    figure, panels = sheet(3, 3.0)
    ruspini = cl.load("ruspini")
    X, stuck = ruspini.values, cl.lloyd(ruspini, 4, init="points", seed=4)
    spare, moved = int(stuck.sizes.argmin()), stuck.centres.copy()
    moved[spare] = X[((X - stuck.centres[stuck.labels]) ** 2).sum(axis=1).argmax()]
    mended = cl.lloyd(X, 4, init=moved)
    titles = [
        f"Stuck: W = {stuck.inertia:,.0f}",
        "Move one centre",
        f"Run again: W = {mended.inertia:,.0f}",
    ]
    parts = zip(
        panels,
        titles,
        (stuck.labels, np.array(MUTED), mended.labels),
        (stuck.centres, moved, mended.centres),
        strict=True,
    )
    for axes, title, colours, middles in parts:
        dots(framed(axes, title), X, colours, 16)
        centres(axes, middles)
    arrow(panels[1], stuck.centres[spare], moved[spare], INK, gap=5)
    return figure
