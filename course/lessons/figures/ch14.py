"""Categories and mixed tables."""

import numpy as np
from matplotlib.figure import Figure

import clusterlab as cl

from .sketch import MUTED, bare, box, chart, framed, sheet, spokes, tint_of, write

MEMBERS = {"A": 0, "B": 3, "C": 25}  # their rows
SIX = np.array([[0, 0], [1, 2], [2, 1], [2, -1], [1, 0.4], [16, 1]])


def three_members() -> Figure:
    figure, (axes,) = sheet(1, 2.2)
    bare(axes, (-1.1, 4.7), (-2.6, 1.3))
    votes, looks = cl.load("votes"), {"y": ("yes", 0), "n": ("no", 1), "?": ("?", MUTED)}
    for column, bill in enumerate(list(votes.texts)[1:6]):
        write(axes, (column, 0.5), "\n".join(bill.rsplit(" ", 1)), (0, 0.1), size=10)
        for row, member in enumerate(MEMBERS.values()):
            word, colour = looks[votes[bill][member]]
            box(axes, (column, -row), (0.94, 0.88), colour)
            write(axes, (column, -row), word)
    for row, name in enumerate(MEMBERS):
        write(axes, (-0.7, -row), name, weight="bold")
    return figure


def gower_bars() -> Figure:
    figure, (axes,) = sheet(1, 2.0)
    chart(axes, x="Gower's distance")
    people = {"Ana": (20, "bus", "yes"), "Ben": (30, "bus", "no"), "Cho": (60, "car", None)}
    pairs = [("Ana", "Ben"), ("Ben", "Cho"), ("Ana", "Cho")]
    for row, (one, other) in enumerate(pairs):
        a, b = people[one], people[other]
        parts = {"age": abs(a[0] - b[0]) / 40, "travels by": float(a[1] != b[1])}
        if a[2] and b[2]:
            parts["has a pet"] = float(a[2] != b[2])
        left = 0.0
        for colour, (title, difference) in enumerate(parts.items()):
            if width := difference / len(parts):
                axes.barh(-row, width, 0.75, left, color=tint_of(colour), alpha=0.4)
                write(axes, (left + width / 2, -row), title)
                left += width
        write(axes, (left, -row), f"{left:.3g}" if row else f"{left:.2f}", (1, 0), weight="bold")
    axes.set(xlim=(0, 1.08), yticks=[0, -1, -2], yticklabels=map(" and ".join, pairs))
    return figure


def medoid() -> Figure:
    figure, panels = sheet(2, 1.7)
    middles = {
        "The barycentre": SIX.mean(axis=0),
        "The medoid": SIX[cl.kmedoids(SIX, 1).medoids[0]],
    }
    for axes, (title, middle) in zip(panels, middles.items(), strict=True):
        spokes(framed(axes, title), SIX, [0] * len(SIX), [middle])
        axes.set(xlim=(-1, 17), ylim=(-2, 3))
    return figure
