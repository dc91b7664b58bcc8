"""Are the clusters real?"""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

import clusterlab as cl
from clusterlab.validity.valleys import WINDOWS, positions, three_counts

from .sketch import INK, MUTED, bare, centres, chart, dots, framed, line, sheet, tint_of, write


def _histogram(axes: Axes, values: np.ndarray, labels: np.ndarray, bins: ArrayLike) -> None:
    parts = [values[labels == c] for c in (0, 1)]
    axes.hist(parts, np.asarray(bins).tolist(), stacked=True, color=[tint_of(0), tint_of(1)])


def hill_and_valley() -> Figure:
    figure, panels = sheet(2, 2.5)
    one = np.random.default_rng(0).normal(170, 10, size=200)
    two = 170 + (one - 170) * 0.45 + np.resize([-13, 13], 200)
    for axes, title, x in zip(panels, ("One group", "Two groups"), (one, two), strict=True):
        result = cl.hartigan(x, 2, restarts=10, seed=0)
        cut = result.centres.mean()
        _histogram(chart(axes, title, "height", "people"), x, x > cut, cut + np.arange(-30, 31, 3))
        axes.axvline(cut, color=tint_of(INK), ls="--")
    return figure


def three_stretches() -> Figure:
    figure, (axes,) = sheet(1, 2.7)
    bare(axes, (-0.5, 1.5), (-1.75, 1.7))
    a = [-0.38, -0.2, -0.15, -0.1, -0.05, -0.01, 0.05, 0.1, 0.15, 0.19, 0.4]
    b = [0.78, 0.81, 0.85, 0.88, 0.92, 0.95, 0.99, 1.02, 1.05, 1.1, 1.14, 1.19, 1.32]
    x = np.array(a + b)
    y = np.resize([0.5, -0.7, 0.9, -0.35, 0.3, -0.9, 0.7, -0.5], len(x))
    line(axes, (-0.5, 0), (1.5, 0), INK)
    for at in zip(x, y, strict=True):
        line(axes, at, (at[0], 0), MUTED, lw=0.7)
    dots(axes, np.column_stack([x, y]), (x > 0.5).astype(int), 40)
    centres(axes, [(0, 0), (1, 0)])
    for edge in WINDOWS:
        line(axes, (edge, -1.2), (edge, 1.6), MUTED, ls="--")
        write(axes, (edge, -1.2), f"{edge:g}".replace("-", "−"), (0, -0.5))
    names = ("near centre $a$", "the middle", "near centre $b$")
    for place, name, count in zip((0, 0.5, 1), names, three_counts(x), strict=True):
        write(axes, (place, 1.35), f"{name}: {count}", weight="bold")
    return figure


def same_rows() -> Figure:
    figure, panels = sheet(2, 2.5, sharey=True)
    halves = np.split(np.random.default_rng(0).normal(size=(100, 200)), 2)
    a, b = cl.hartigan(halves[0], 2, restarts=10, seed=0).centres
    titles = "The rows that chose the centres", "The other rows"
    for axes, title, half in zip(panels, titles, halves, strict=True):
        places = positions(half, a, b)
        chart(axes, title, "place on the line", "rows")
        _histogram(axes, places, places > 0.5, np.arange(-0.5, 1.51, 0.125))
        axes.set_xticks([0, 0.5, 1], ["centre $a$", "middle", "centre $b$"])
    return figure


def cuts() -> Figure:
    figure, panels = sheet(2, 2.8, width_ratios=(1, 2.9))
    rng = np.random.default_rng(0)
    cloud = rng.normal(size=(300, 2))
    for axes, title, X in zip(panels, ("Round", "Long"), (cloud, cloud * [4, 1]), strict=True):
        dots(framed(axes, title), X, MUTED, 8)
        for _ in range(12):
            a, b = cl.lloyd(rng.choice(X, len(X)), 2, restarts=5, seed=rng).centres
            across = 5 * np.array([a[1] - b[1], b[0] - a[0]]) / np.linalg.norm(b - a)
            line(axes, (a + b) / 2 - across, (a + b) / 2 + across, 0, lw=1)
        axes.set(xlim=np.array([-1, 1]) * (3.6 if title == "Round" else 10.4), ylim=(-3.6, 3.6))
    return figure
