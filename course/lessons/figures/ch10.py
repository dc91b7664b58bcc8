"""Competitive learning."""

import numpy as np
from matplotlib.figure import Figure

from clusterlab_widgets.drawing.clouds import ellipse

from .sketch import (
    ALERT,
    GOOD,
    INK,
    MUTED,
    arrow,
    bare,
    centres,
    chart,
    dots,
    line,
    sheet,
    tint_of,
    write,
)


def order_matters() -> Figure:
    figure, panels = sheet(2, 2.4)
    for axes, samples in zip(panels, ([4, 5.5], [5.5, 4]), strict=True):
        bare(axes, (-1, 11), (-2.7, 0.7), f"First {samples[0]}, then {samples[1]}")
        places = np.array([0.0, 10.0])
        for row, sample in enumerate([None, *samples]):
            axes.axhline(-row, color="#cccccc", lw=1)
            if sample is not None:
                winner = int(np.abs(places - sample).argmin())
                before = places[winner]
                places[winner] += (sample - before) / 2
                dots(axes, (sample, -row))
                write(axes, (sample, -row), f"{sample}", (0, 0.8), size=10)
                arrow(axes, (before, -row), (places[winner], -row), winner, shrinkB=6)
            centres(axes, [(x, -row) for x in places])
            for x in places:
                write(axes, (x, -row), f"{x:g}", (0, -1.1), size=10)
    return figure


def counting_wins() -> Figure:
    figure, (axes,) = sheet(1, 2.6)
    distances, counts, scores = np.array([2, 9]), np.ones(2), []
    for _ in range(8):
        scores.append(counts * distances)
        counts[scores[-1].argmin()] += 1
    samples, heights = np.arange(1, 9), np.array(scores)
    chart(axes, "", "sample number", "count × distance").set(
        xlim=(0.6, 10.3), xticks=samples, ylim=(0, 20)
    )
    for colour, name in enumerate(("near centre", "far centre")):
        axes.plot(samples, heights[:, colour], color=tint_of(colour))
        dots(axes, np.column_stack([samples, heights[:, colour]]), colour, 30)
        write(axes, (8, heights[-1, colour]), name, (2, 0))
    axes.scatter(samples, heights.min(axis=1), 200, facecolors="none", edgecolors="black")
    return figure


def winner_and_rival() -> Figure:
    figure, (axes,) = sheet(1, 2.1)
    bare(axes, (-3, 13), (-0.6, 3), equal=True)
    x, places = np.array([4, 1.6]), np.array([[0.5, 0.6], [8.5, 0.9], [12, 2.5]])
    dots(axes, x)
    write(axes, x, "the sample", (0, 1))
    centres(axes, places)
    for place, share, colour in [(places[0], 0.5, GOOD), (places[1], -0.25, ALERT)]:
        line(axes, place, x, ls=":")
        arrow(axes, place, place + share * (x - place), colour, lw=2.5, shrinkA=6)
    for place, text in zip(
        places,
        ["the winner\nmoves closer", "the rival\nmoves away", "the others\nstay"],
        strict=True,
    ):
        write(axes, place, text, (0, -1.3), size=10)
    return figure


def a_thin_gaussian() -> Figure:
    figure, (axes,) = sheet(1, 2.3)
    bare(axes, (-8, 9), (-2.2, 2.4), equal=True)
    phi, zeta, sigma = np.array([np.cos(0.3), np.sin(0.3)]), 0.1, 6
    covariance = zeta * np.eye(2) + sigma * np.outer(phi, phi)
    noise = np.random.default_rng(0).normal(size=(120, 2))
    dots(axes, noise @ np.linalg.cholesky(covariance).T, MUTED, 8)
    axes.plot(*ellipse(np.zeros(2), covariance, 2).T, color=tint_of(0), lw=2)
    arrow(axes, (0, 0), 4.9 * phi)
    arrow(axes, (0, 0), 0.75 * np.array([-phi[1], phi[0]]), INK)
    write(axes, 5 * phi, "along φ:\nvariance ζ + σ", (1.5, -1), size=10)
    write(axes, (-0.3, 0.8), "across: variance ζ", (-0.5, 0.5), size=10)
    return figure
