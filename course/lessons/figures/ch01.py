"""Distance and inertia."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import clusterlab as cl

from .sketch import (
    ALERT,
    INK,
    MUTED,
    SIX,
    SIX_LABELS,
    arrow,
    bare,
    centres,
    chart,
    dots,
    framed,
    line,
    name_six,
    paper,
    sheet,
    spokes,
    table,
    write,
)


def _squares(axes: Axes, points: np.ndarray, ends: np.ndarray) -> float:
    """Write the squared length on each line. Return their sum."""
    squared = ((points - ends) ** 2).sum(axis=1)
    for middle, value in zip((1.15 * points + 0.85 * ends) / 2, squared, strict=True):
        write(axes, middle, f"{value:g}", size=10, bbox={"fc": "white", "lw": 0, "pad": 1})
    return float(squared.sum())


def cloud() -> Figure:
    figure, (left, right) = sheet(2, 3.0, width_ratios=[1, 2.4])
    bare(left, (-2, 2.5), (-5.7, 1.2), "A table", equal=True)
    table(left, (0, 0), SIX.astype(int))
    for row in range(len(SIX)):
        write(left, (-1, -row), f"$x_{row + 1}$", size=13)
    dots(paper(right, (0, 11), (0, 6), "The same table, as a cloud"), SIX)
    right.set(xlabel="first column", ylabel="second column")
    name_six(right)
    return figure


def inertia_terms() -> Figure:
    figure, (axes,) = sheet(1, 3.9)
    means = spokes(paper(axes, (0, 11), (0, 6)), SIX, SIX_LABELS)
    name_six(axes)
    total = _squares(axes, SIX, means[SIX_LABELS])
    write(axes, means[0], "$g_0$ = (2, 2)", (1.3, 0.5))
    write(axes, means[1], "$g_1$ = (8, 4)", (0.7, -1.2))
    write(axes, (8, 1.2), f"W = (2 + 2 + 4) + (2 + 4 + 2) = {total:g}", backgroundcolor="white")
    return figure


def huygens() -> Figure:
    figure, panels = sheet(3, 3.2)
    points, m = SIX[:3], np.array([4.0, 3.0])
    g = points.mean(axis=0)
    for axes, centre, name in [(panels[0], m, "m"), (panels[1], g, "g")]:
        spokes(paper(axes, (0, 5), (0, 5)), points, [0, 0, 0], [centre])
        total = _squares(axes, points, np.tile(centre, (3, 1)))
        axes.set_title(f"From {name}: {total:g}", size=11, weight="bold")
        write(axes, centre, f"${name}$", (1.2, 0.5))
        name_six(axes, 3)
    axes = paper(panels[2], (0, 5), (0, 5), f"The extra: 3 × 5 = {3 * ((g - m) ** 2).sum():g}")
    dots(axes, points, MUTED)
    line(axes, g, m, ALERT, lw=2.5)
    centres(axes, [g, m], 0)
    _squares(axes, g[None], m[None])
    write(axes, g, "$g$", (-1.2, 0.5))
    write(axes, m, "$m$", (1.2, 0.5))
    return figure


def total_split() -> Figure:
    figure, (total, within, between) = sheet(3, 2.1)
    split, g = cl.dispersion(SIX, SIX_LABELS), SIX.mean(axis=0)
    paper(total, (0, 11), (0, 6), f"Total: T = {split.total:g}")
    for point in SIX:
        line(total, point, g)
    means = spokes(paper(within, (0, 11), (0, 6), f"Within: W = {split.within:g}"), SIX, SIX_LABELS)
    paper(between, (0, 11), (0, 6), f"Between: B = {split.between:g}")
    for c, mean in enumerate(means):
        line(between, mean, g, c, lw=4)
    centres(between, means)
    for axes in (total, between):
        dots(axes, SIX, MUTED, 35)
        centres(axes, g, INK)
        write(axes, g, "$g$", (0, 1.2))
    for axes in (total, within, between):
        axes.tick_params(labelsize=7)
    return figure


def standardising() -> Figure:
    masses = cl.load("penguins").complete().select("body_mass_g", "bill_length_mm")
    figure, panels = sheet(2, 2.6, rows=2)
    for row, (name, unit) in enumerate([("mass", "g"), ("bill length", "mm")]):
        column = masses.values[:, row]
        raw, scaled = panels[2 * row : 2 * row + 2]
        raw.hist(column, np.arange(0, 6500, 100), color="#8c8c8c")
        chart(raw, ("In the original units" if row == 0 else ""), f"{name} ({unit})")
        scaled.hist(cl.standardise(column).ravel(), np.arange(-3, 3.1, 0.25), color="#2b7fd0")
        chart(
            scaled,
            ("Standardised" if row == 0 else ""),
            f"{name} (standard deviations from the mean)",
        )
    for axes in panels:
        axes.set_yticks([])
        axes.spines["left"].set_visible(False)
    return figure


def _correlated(r: float, n: int = 150) -> np.ndarray:
    """Return two standardised columns whose correlation is exactly r."""
    x, noise = np.asarray(cl.whiten(np.random.default_rng(1).normal(size=(n, 2)))).T
    return np.column_stack([x, r * x + np.sqrt(1 - r**2) * noise])


def correlations() -> Figure:
    figure, panels = sheet(3, 2.7)
    for axes, r in zip(panels, (0.9, 0, -0.6), strict=True):
        dots(framed(axes, f"r = {r}".replace("-", "−")), _correlated(r), 0, 12)
        axes.set(xlim=(-3.5, 3.5), ylim=(-3.2, 3.2))
        axes.axhline(0, color="#bbbbbb", lw=1)
        axes.axvline(0, color="#bbbbbb", lw=1)
    return figure


def least_squares() -> Figure:
    figure, (left, right) = sheet(2, 2.8)
    x, y = SIX.T
    slope, level = np.polyfit(x, y, 1)
    for axes, a, b, title in [
        (left, y.mean(), 0, "Flat line"),
        (right, level, slope, "Best line"),
    ]:
        errors = ((y - a - b * x) ** 2).sum()
        paper(axes, (0, 11), (0, 6), f"{title}: squared errors = {errors:.3g}")
        line(axes, (0, a), (11, a + 11 * b), 0, lw=2)
        for point in SIX:
            line(axes, point, (point[0], a + b * point[0]), ALERT, lw=2)
        dots(axes, SIX)
    return figure


def cauchy_schwarz() -> Figure:
    figure, (axes,) = sheet(1, 2.3)
    bare(axes, (-1, 8), (-0.6, 2.8), equal=True)
    arrow(axes, (0, 0), (7, 0), 0)
    arrow(axes, (0, 0), (4, 2.5), 1)
    arrow(axes, (0, 0), (4, 0), lw=3)
    line(axes, (4, 0), (4, 2.5), ALERT, ls="--")
    axes.plot([3.75, 3.75, 4], [0, 0.25, 0.25], color="#555555", lw=1)
    for at, text, side in [
        ((6.5, 0), "u", (0, -1)),
        ((2, 1.25), "v", (-0.5, 0.7)),
        ((2, 0), "bu", (0, -1)),
        ((4, 1.25), "v − bu", (1, 0)),
    ]:
        write(axes, at, text, side)
    return figure


def whitening() -> Figure:
    figure, panels = sheet(2, 3.3)
    r = 0.87
    cloud, steps = _correlated(r), np.array([[1.0, 1.0], [1.0, -1.0]])
    # Doubling both changes no result. It avoids the warning about a standardised like=.
    white = cl.whiten(cloud), cl.whiten(2 * steps, like=2 * cloud)
    for axes, (points, ends), title in zip(
        panels, [(cloud, steps), white], ["Standardised", "Whitened"], strict=True
    ):
        dots(framed(axes, title), points, MUTED, 10)
        axes.set(xlim=(-4.5, 5.5), ylim=(-3.6, 3.4), xlabel="mass", ylabel="flipper length")
        for colour, (end, name) in enumerate(zip(np.asarray(ends), "PQ", strict=True)):
            arrow(axes, (0, 0), end, colour, lw=2.5)
            write(
                axes, end, f"{name}: {np.linalg.norm(end):.2f}", (1, -0.3), backgroundcolor="white"
            )
    return figure
