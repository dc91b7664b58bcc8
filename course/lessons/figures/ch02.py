"""Counting partitions."""

from collections.abc import Sequence
from itertools import product

from matplotlib.axes import Axes
from matplotlib.figure import Figure

import clusterlab as cl

from .sketch import ALERT, GOOD, INK, MUTED, Place, arrow, bare, box, line, sheet, write

WHITE = {"fc": "white", "lw": 0, "pad": 1.5}


def subsets() -> Figure:
    figure, (axes,) = sheet(1, 2.7)
    bare(axes, (-2, 7.6), (-3.5, 0.3))

    def place(answers: Sequence[int]) -> tuple[float, float]:
        width = 2 ** (3 - len(answers))
        first = sum((1 - yes) * 2 ** (2 - i) for i, yes in enumerate(answers))
        return first + (width - 1) / 2, -len(answers)

    for depth in (1, 2, 3):
        write(axes, (-2, 0.5 - depth), f"Take point {depth}?", (0.1, 0))
        for answers in product((1, 0), repeat=depth):
            (x, y), (u, v) = place(answers[:-1]), place(answers)
            line(axes, (x, y), (u, v), 0 if answers[-1] else MUTED)
            write(
                axes,
                ((x + 2 * u) / 3, (y + 2 * v) / 3),
                "yes" if answers[-1] else "no",
                size=9,
                bbox=WHITE,
            )
            if depth == 3:
                members = ", ".join(str(i + 1) for i in range(3) if answers[i])
                write(axes, (u, v), f"{{{members or ' '}}}", (0, -0.7))
    return figure


def _partition(axes: Axes, at: Place, clusters: Sequence[str]) -> None:
    x = at[0]
    for colour, members in enumerate(clusters):
        box(axes, (x + len(members) / 2, at[1]), (len(members), 0.75), colour, 0.35)
        for i, name in enumerate(members):
            new = name == "5"
            write(
                axes,
                (x + i + 0.5, at[1]),
                name,
                colour=ALERT if new else INK,
                weight="bold" if new else "normal",
                size=13,
            )
        x += len(members) + 0.3


def two_families() -> Figure:
    figure, (alone, joining) = sheet(2, 2.7)
    bare(alone, (0, 13.5), (-2.3, 2.3), "Family 1: point 5 is alone")
    _partition(alone, (0.3, 0), ["12", "34"])
    arrow(alone, (5, 0), (6.7, 0))
    _partition(alone, (7, 0), ["12", "34", "5"])
    write(alone, (2.4, -0.5), "4 points in\n2 clusters", (0, -1))
    write(alone, (9.8, -0.5), "one way\nto add point 5", (0, -1))
    bare(joining, (0, 13.5), (-2.3, 2.3), "Family 2: point 5 joins a cluster")
    clusters = ["12", "3", "4"]
    _partition(joining, (0.3, 0), clusters)
    for c in range(3):
        arrow(joining, (5.2, 0.3 - 0.3 * c), (7, 1.1 - 1.1 * c))
        _partition(
            joining,
            (7.3, 1.1 - 1.1 * c),
            [each + ("5" if i == c else "") for i, each in enumerate(clusters)],
        )
    write(joining, (2.6, -0.5), "4 points in\n3 clusters", (0, -1))
    write(joining, (10.1, -1.45), "three ways to add it", (0, -1))
    return figure


def calls() -> Figure:
    figure, (axes,) = sheet(1, 2.6)
    leaves: list[int] = []

    def draw(n: int, k: int) -> tuple[float, float]:
        if k in (1, n):
            x = float(len(leaves))
            leaves.append(n)
        else:
            children = [draw(n - 1, k - 1), draw(n - 1, k)]
            x = (children[0][0] + children[1][0]) / 2
            for child in children:
                line(axes, (x, n), child)
        look = {"fc": "#f8d0d2" if (n, k) == (3, 2) else "#eeeeee", "lw": 0, "boxstyle": "round"}
        write(axes, (x, n), f"S({n}, {k})", bbox=look)
        return x, n

    draw(5, 3)
    bare(axes, (-0.7, len(leaves) - 0.3), (1.6, 5.4))
    return figure


def branches() -> Figure:
    figure, (axes,) = sheet(1, 3.3)
    bare(axes, (-1.8, 10), (-3.6, 0.4))
    for row, point in enumerate((0, 14, 2, 10)):
        write(axes, (-1.8, -row), f"Add the point {point}", (0.1, 0))
    nodes: dict[tuple[int, ...], float] = {(0,): 4.2, (0, 0): 1.9, (0, 1): 6.5, (0, 1, 0): 4.8}
    nodes |= {(0, 1, 1): 8.3, (0, 1, 0, 0): 3.4, (0, 1, 0, 1): 6.2}
    for labels, x in nodes.items():
        points, depth = [0, 14, 2, 10][: len(labels)], len(labels) - 1
        cost = cl.inertia(points, labels)
        clusters = [
            sorted(p for p, c in zip(points, labels, strict=True) if c == j) for j in (0, 1)
        ]
        text = " ".join(f"{{{', '.join(map(str, each))}}}" for each in clusters if each)
        tint = "#f8d0d2" if cost > 10 else "#c8ebe0" if depth == 3 else "#eeeeee"
        write(
            axes, (x, -depth), f"{text}: {cost:g}", bbox={"fc": tint, "lw": 0, "boxstyle": "round"}
        )
        if depth:
            line(axes, (nodes[labels[:-1]], 1 - depth), (x, -depth))
        if cost > 10 and depth < 3:
            write(
                axes, (x, -depth), f"cut: skips {3 if depth == 1 else 2} partitions", (0, -2), ALERT
            )
        elif depth == 3:
            write(
                axes,
                (x, -depth),
                "worse" if cost > 10 else "the best",
                (0, -2),
                ALERT if cost > 10 else GOOD,
            )
    return figure
