"""Vectors and arrays."""

import numpy as np
from matplotlib.figure import Figure

from .sketch import MUTED, arrow, bare, box, dots, line, paper, sheet, table, write

X = np.array([[1, 1], [3, 1], [2, 4]])


def point_and_vector() -> Figure:
    figure, (left, right) = sheet(2, 2.7)
    paper(left, (0, 6), (0, 4), "A point")
    dots(left, (4, 3), 0)
    write(left, (4, 3), "(4, 3)", (1, 0.5))
    for foot in ((4, 0), (0, 3)):
        line(left, (4, 3), foot, ls=":")
    paper(right, (0, 6), (0, 4), "The same numbers, as a vector")
    arrow(right, (0, 0), (4, 3), 0)
    line(right, (4, 0), (4, 3), ls=":")
    write(right, (2.4, 0), "4 to the right", (0, 0.5))
    write(right, (4, 1.5), "3 up", (1, 0))
    return figure


def sums_and_multiples() -> Figure:
    figure, (total, multiple, gap) = sheet(3, 2.8)
    u, v, origin = np.array([3, 1]), np.array([1, 2]), (0, 0)
    for axes, title in [
        (total, "u + v = (4, 3)"),
        (multiple, "2v = (2, 4)"),
        (gap, "u − v = (2, −1)"),
    ]:
        paper(axes, (0, 5), (0, 5), title)
    arrow(total, origin, u, 0)
    arrow(total, u, u + v, 1)
    arrow(total, origin, u + v)
    write(total, u / 1.5, "u", (0.5, -0.5))
    write(total, u + v / 2, "v", (1, 0))
    write(total, (u + v) / 2, "u + v", (-0.5, 0.5))
    arrow(multiple, origin, 2 * v)
    arrow(multiple, origin, v, 1, lw=3)
    write(multiple, v / 1.5, "v", (1, 0))
    write(multiple, 1.7 * v, "2v", (1, 0))
    for vector, name, colour in [(u, "u", 0), (v, "v", 1)]:
        arrow(gap, origin, vector, colour)
        write(gap, vector / 1.7, name, (0.6, -0.6))
    arrow(gap, v, u)
    write(gap, (u + v) / 2, "u − v", (0.5, 0.5))
    return figure


def norm() -> Figure:
    figure, (left, right) = sheet(2, 3.0)
    paper(left, (0, 7), (0, 5), "The norm of u = (4, 3)")
    paper(right, (0, 7), (0, 5), "The distance from y to x")
    for axes, start, end, text in [
        (left, np.array([0, 0]), np.array([4, 3]), "‖u‖ = 5"),
        (right, np.array([1, 1]), np.array([5, 4]), "‖x − y‖ = 5"),
    ]:
        corner = np.array([end[0], start[1]])
        line(axes, start, corner, 1, lw=2.5, clip_on=False)
        line(axes, corner, end, 1, lw=2.5)
        arrow(axes, start, end, 0)
        write(axes, (start + corner) / 2 + (0.4, 0), "4", (0, 0.5))
        write(axes, (corner + end) / 2, "3", (1, 0))
        write(axes, (start + end) / 2 + (0.3, 0.3), text, (-0.5, 0.5))
    dots(right, [(1, 1), (5, 4)])
    write(right, (1, 1), "y = (1, 1)", (0, -1))
    write(right, (5, 4), "x = (5, 4)", (0, 1))
    return figure


def dot_product() -> Figure:
    figure, panels = sheet(3, 2.5)
    u = np.array([3, 1])
    for axes, v in zip(panels, np.array([[1, 2], [-1, 3], [-2, 1]]), strict=True):
        paper(axes, (-3, 4), (-1, 4), f"u · v = {u @ v}".replace("-", "−"))
        arrow(axes, (0, 0), u, 0)
        arrow(axes, (0, 0), v, 1)
        write(axes, u - (0.7, 0.6), "u = (3, 1)", (0, -1))
        write(axes, v + (0.4, 0), f"v = ({v[0]}, {v[1]})".replace("-", "−"), (0, 0.5))
    return figure


def sigma() -> Figure:
    figure, (axes,) = sheet(1, 2.1)
    bare(axes, (0, 18), (0, 4))
    write(axes, (5, 2), r"$\sum_{i=1}^{3} x_i^2$", size=24)
    write(axes, (6.3, 2), r"$=\; x_1^2 + x_2^2 + x_3^2$", (1, 0), size=20)
    for start, end, text, side in [
        ((3.2, 0.75), (4.1, 0.95), "start with i = 1", -1),
        ((3.2, 3.3), (4.3, 2.9), "stop after i = 3", -1),
        ((7.2, 0.5), (5.6, 1.4), "work this out for each i, and add the results", 1),
    ]:
        arrow(axes, start, end, 0, lw=1.2)
        write(axes, start, text, (side * 0.4, 0), 0)
    return figure


def axis() -> Figure:
    figure, (left, right) = sheet(2, 2.7)
    bare(left, (-2.5, 4), (-4.3, 1.3), "axis=0: one result for each column", equal=True)
    table(left, (0, 0), X, "X", [0, 1])
    table(left, (0, -3.7), X.sum(axis=0), colours=[0, 1])
    write(left, (1.5, -3.7), "X.sum(axis=0)", (1, 0), family="monospace")
    bare(right, (-1.5, 5), (-4.3, 1.3), "axis=1: one result for each row", equal=True)
    table(right, (0, 0), X, "X", [[0], [1], [2]])
    table(right, (3.2, 0), X.sum(axis=1)[:, None], "X.sum(axis=1)", [[0], [1], [2]])
    for i in range(3):
        arrow(right, (1.6, -i), (2.6, -i), lw=1.2)
    for i in range(2):
        arrow(left, (i, -2.5), (i, -3.2), lw=1.2)
    return figure


def mask() -> Figure:
    figure, (axes,) = sheet(1, 2.0)
    bare(axes, (-1.5, 15), (-2.7, 1.2), equal=True)
    labels = np.array([0, 1, 0])
    kept = np.where(labels == 0, 0, MUTED)[:, None]
    table(axes, (0, 0), labels[:, None], "labels", kept)
    table(axes, (3.5, 0), (labels == 0)[:, None], "labels == 0", kept)
    table(axes, (7, 0), X, "X", kept)
    table(axes, (11.5, 0), X[labels == 0], "X[labels == 0]", 0)
    box(axes, (7.5, -1), (2.2, 0.06), alpha=1)
    arrow(axes, (8.7, 0), (10.8, 0), lw=1.2)
    arrow(axes, (8.7, -2), (10.8, -1), lw=1.2)
    return figure


def broadcasting() -> Figure:
    figure, (axes,) = sheet(1, 2.0)
    bare(axes, (-2.5, 14), (-2.7, 1.2), equal=True)
    point = np.array([2, 2])
    table(axes, (0, 0), X, "X", 0)
    table(axes, (4.5, 0), np.tile(point, (3, 1)), "point", [[1], [MUTED], [MUTED]])
    table(axes, (9, 0), X - point, "X - point", 2)
    write(axes, (2.75, -1), "−", size=20)
    write(axes, (7.25, -1), "=", size=20)
    return figure
