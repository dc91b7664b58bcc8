"""Your own data."""

import numpy as np
from matplotlib.figure import Figure

import clusterlab as cl

from .sketch import ALERT, INK, MUTED, arrow, bare, centres, chart, dots, sheet, write


def stages() -> Figure:
    figure, (axes,) = sheet(1, 1.7)
    names = [
        "Read\nthe file",
        "Check\nthe values",
        "Choose the\ncolumns and\ntheir scale",
        "Cluster",
        "Try other\nchoices",
        "Write the\nconclusion",
    ]
    bare(axes, (-0.5, 5.5), (-1.1, 0.7))
    for i, name in enumerate(names):
        write(axes, (i, 0), name, bbox={"fc": "#d5e5f6", "lw": 0, "boxstyle": "round"}, size=10)
        if i:
            arrow(axes, (i - 0.6, 0), (i - 0.4, 0), lw=1.2)
    arrow(axes, (3, -0.25), (1, -0.35), MUTED, connectionstyle="arc3,rad=-0.22", lw=1.2)
    write(axes, (3, -0.8), "a strange cluster? Go back.", (0, 0), size=10, ha="left")
    return figure


def one_wrong_value() -> Figure:
    figure, panels = sheet(2, 1.9, sharey=True)
    right = np.arange(32.0, 60.0)
    wrong = np.append(right, 409)
    for axes, values, title in zip(
        panels,
        (right, wrong),
        ("28 bills, standardised", "The same, and one bill of 409 mm"),
        strict=True,
    ):
        scaled = cl.standardise(values).ravel()
        chart(axes, title, "standard deviations from the mean").set(xlim=(-2, 5.6), yticks=[])
        axes.spines["left"].set_visible(False)
        dots(axes, np.column_stack([scaled, 0 * scaled]), np.where(values > 100, ALERT, 0), 20)
    return figure


def scaling_new_rows() -> Figure:
    figure, panels = sheet(2, 3.0, sharex=True, sharey=True)
    old = cl.load("penguins").complete().select("flipper_length_mm", "body_mass_g").values
    new = np.array([[218, 5300], [222, 5700], [228, 5500]])
    scaled = cl.standardise(old)
    result = cl.best_partition(scaled, 2, seed=0)
    ways = {
        "Scaled like the old rows": cl.standardise(new, like=old),
        "Scaled on their own: wrong": cl.standardise(new),
    }
    for axes, (title, rows) in zip(panels, ways.items(), strict=True):
        chart(axes, title, "flipper length, standardised")
        dots(axes, scaled, result.labels, 5)
        centres(axes, result.centres)
        dots(axes, rows, INK, 70)
    panels[0].set_ylabel("mass, standardised")
    return figure
