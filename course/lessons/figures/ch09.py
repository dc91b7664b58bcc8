"""Mixtures, and medians."""

from itertools import islice

import numpy as np
from matplotlib.figure import Figure

import clusterlab as cl
from clusterlab_widgets.drawing.clouds import ellipse

from .sketch import (
    ALERT,
    INK,
    MUTED,
    arrow,
    bell,
    chart,
    dots,
    framed,
    line,
    paper,
    sheet,
    tint_of,
    write,
)

FOUR = np.array([0, 2, 3, 5])


def one_gaussian() -> Figure:
    figure, (axes,) = sheet(1, 2.7)
    x = np.linspace(-3, 13, 400)
    chart(axes, "", "x", "density")
    for colour, (mean, deviation) in enumerate([(1, 1), (7, 2)]):
        axes.plot(x, bell(x, mean, deviation), color=tint_of(colour), lw=2)
        line(axes, (mean, 0), (mean, bell(mean, mean, deviation)), colour, ls=":")
        height = bell(mean + deviation, mean, deviation)
        arrow(axes, (mean, height), (mean + deviation, height), lw=1.2)
        write(axes, (mean + deviation, height), f"μ = {mean}, s = {deviation}", (0.8, 0.8))
    axes.set(ylim=(0, 0.43), xticks=range(-2, 13))
    return figure


def bayes() -> Figure:
    figure, (top, bottom) = sheet(1, 3.8, rows=2, sharex=True, height_ratios=[1.5, 1])
    x = np.linspace(-2, 7, 400)
    parts = bell(x[:, None], np.array([1, 4]), 1) / 2
    chart(top, "", "", "prior × density").plot(x, parts.sum(axis=1), color="black", ls="--", lw=1)
    chart(bottom, "", "x", "posterior")
    for colour, mean in enumerate((1, 4)):
        top.plot(x, parts[:, colour], color=tint_of(colour), lw=2)
        bottom.plot(x, parts[:, colour] / parts.sum(axis=1), color=tint_of(colour), lw=2)
        height = bell(2, mean, 1) / 2
        share = 2 * height / (bell(2, 1, 1) + bell(2, 4, 1))
        for axes, value, text in [(top, height, f"{height:.3f}"), (bottom, share, f"{share:.2f}")]:
            dots(axes, (2, value), colour)
            write(axes, (2, value), text, (-1, -0.4 if colour == 0 else 0.4), size=10)
        write(top, (mean, 0.2), f"cluster {colour}", (0, 0.5))
    top.set_ylim(0, 0.25)
    for axes in (top, bottom):
        axes.axvline(2, color="#999999", lw=1)
    return figure


def one_round() -> Figure:
    figure, panels = sheet(2, 2.6, sharey=True)
    _, expected, maximised = islice(cl.gaussian_mixture_steps(FOUR, 2, init=[1, 4], variance=1), 3)
    x = np.linspace(-2.5, 7.5, 300)
    titles = ["E step: share out the points", "M step: fit the Gaussians again"]
    for axes, step, title in zip(panels, (expected, maximised), titles, strict=True):
        chart(axes, title).set(yticks=[], xticks=FOUR, ylim=(-0.075, 0.22))
        axes.spines["left"].set_visible(False)
        shares = np.asarray(step.posteriors)
        for c in range(2):
            before = expected.priors[c] * bell(x, expected.centres[c, 0], 1)
            now = step.priors[c] * bell(x, step.centres[c, 0], step.covariances[c, 0, 0] ** 0.5)
            axes.plot(x, before, color=tint_of(c), ls=":", lw=1)
            axes.plot(x, now, color=tint_of(c), lw=2)
            axes.bar(
                FOUR, 0.06 * shares[:, c], 0.4, 0.06 * c * shares[:, 0] - 0.07, color=tint_of(c)
            )
    return figure


def shapes() -> Figure:
    figure, panels = sheet(3, 2.7)
    noise = np.random.default_rng(2).normal(size=(150, 2))
    for axes, (across, up, both) in zip(panels, [(1, 1, 0), (4, 1, 0), (4, 1, 1.6)], strict=True):
        covariance = np.array([[across, both], [both, up]], float)
        framed(axes, f"variances {across} and {up}\ncovariance {both}").set(
            xlim=(-5, 5), ylim=(-3.2, 3.2)
        )
        dots(axes, noise @ np.linalg.cholesky(covariance).T, MUTED, 8)
        for radius in (1, 2):
            axes.plot(*ellipse(np.zeros(2), covariance, radius).T, color=tint_of(0), lw=2)
    return figure


def hardening() -> Figure:
    figure, (axes,) = sheet(1, 2.4)
    x = np.linspace(0, 5, 600)
    chart(axes, "", "x", "posterior for\nthe mean at 1")
    for colour, variance in enumerate((4, 1, 0.05)):
        share = 1 / (1 + np.exp(((x - 1) ** 2 - (x - 4) ** 2) / (2 * variance)))
        axes.plot(
            x,
            share,
            color=tint_of(colour),
            lw=2,
            ls=["-", "--", "-."][colour],
            label=f"variance {variance}",
        )
    axes.legend(frameon=False)
    return figure


def city_block() -> Figure:
    figure, (axes,) = sheet(1, 2.6)
    paper(axes, (0, 10), (0, 5))
    line(axes, (3, 1), (7, 4), INK, ls="--")
    axes.plot([3, 7, 7], [1, 1, 4], color=tint_of(ALERT), lw=2.5)
    dots(axes, [(3, 1), (7, 4)])
    write(axes, (5, 2.6), "Euclidean: 5", (-1, 0.5), backgroundcolor="white")
    write(axes, (7, 2.3), "city-block:\n4 + 3 = 7", (1, 0), backgroundcolor="white")
    return figure
