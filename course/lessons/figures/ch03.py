"""Lloyd's algorithm."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import clusterlab as cl
from clusterlab_widgets.drawing import voronoi
from clusterlab_widgets.player.scene import Axis

from .sketch import (
    ALERT,
    INK,
    MUTED,
    SIX,
    arrow,
    bare,
    centres,
    dots,
    framed,
    line,
    on_a_line,
    paper,
    sheet,
    spokes,
    tint_of,
    write,
)


def one_round() -> Figure:
    figure, panels = sheet(3, 2.1)
    start, assigned, moved, *_ = cl.lloyd_steps(SIX, 2, init=[[1, 4], [4, 2]])
    titles = [
        "Two starting centres",
        f"Assignment: W = {assigned.inertia:.3g}",
        f"Barycentres: W = {moved.inertia:.3g}",
    ]
    for axes, title in zip(panels, titles, strict=True):
        paper(axes, (0, 11), (0, 6), title).tick_params(labelsize=7)
    dots(panels[0], SIX, MUTED)
    centres(panels[0], start.centres)
    for axes, step in zip(panels[1:], (assigned, moved), strict=True):
        spokes(axes, SIX, np.asarray(step.labels), step.centres)
    for before, after in zip(start.centres, moved.centres, strict=True):
        arrow(panels[2], before, after, gap=3, lw=1.2)
    return figure


def _cells(axes: Axes, sites: np.ndarray) -> None:
    axes.set(xlim=(0, 10), ylim=(0, 6))
    for colour, cell in enumerate(voronoi.cells(sites, Axis(0, 10), Axis(0, 6))):
        axes.fill(*cell.T, facecolor=(tint_of(colour), 0.15), edgecolor="#333333", lw=1.3)
    centres(axes, sites)


def border() -> Figure:
    figure, (two, four) = sheet(2, 2.9)
    sites, on_border = np.array([[3.0, 2.0], [7.0, 3.0]]), np.array([4.4, 4.9])
    _cells(framed(two, "Two centres, one border"), sites)
    line(two, sites[0], sites[1], ls=":")
    for site in sites:
        line(two, site, on_border, INK, ls="--", lw=1)
    dots(two, on_border)
    write(two, on_border, "equally far\nfrom both", (2.5, 0.3))
    write(two, sites.mean(axis=0), "midpoint", (0.6, -1))
    dots(two, sites.mean(axis=0), INK, 20)
    _cells(framed(four, "Four centres, four cells"), np.vstack([sites, [[2, 5], [8, 0.8]]]))
    return figure


def convex() -> Figure:
    figure, (left, right) = sheet(2, 2.2)
    bare(left, (-3, 3), (-1.6, 1.6), "Convex", equal=True)
    left.fill([-2, -0.5, 1.7, 2, 0], [-0.5, -1.4, -1, 0.7, 1.4], color=tint_of(0), alpha=0.25, lw=0)
    bare(right, (-3, 3), (-1.6, 1.6), "Not convex", equal=True)
    angles = np.linspace(-0.2, np.pi + 0.2, 50)
    arc = np.column_stack([np.cos(angles), np.sin(angles)])
    right.fill(
        *(np.vstack([2.2 * arc, 1.2 * arc[::-1]]) - (0, 0.9)).T, color=tint_of(1), alpha=0.3, lw=0
    )
    for axes, ends, colour in [
        (left, [(-1.3, -0.4), (1.4, 0.4)], INK),
        (right, [(-1.7, -0.6), (1.7, -0.4)], ALERT),
    ]:
        line(axes, ends[0], ends[1], colour)
        dots(axes, ends)
    return figure


def local_minimum() -> Figure:
    figure, panels = sheet(1, 3.1, rows=2)
    points = [0, 2, 10, 12, 20, 22]
    for axes, start, name in zip(
        panels,
        ([0, 2, 16], [1, 11, 21]),
        ("A bad local minimum", "The best partition"),
        strict=True,
    ):
        end = cl.lloyd(points, 3, init=start)
        on_a_line(axes, points, end.labels.tolist(), f"{name}: W = {end.inertia:g}")
    return figure
