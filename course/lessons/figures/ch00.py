"""What clustering is."""

import numpy as np
from matplotlib.figure import Figure

import clusterlab as cl

from .sketch import MUTED, chart, dots, sheet, write


def with_and_without_answers() -> Figure:
    penguins = cl.load("penguins").complete()
    two = penguins.select("flipper_length_mm", "bill_length_mm")
    names, species = np.unique(np.asarray(penguins.groups), return_inverse=True)
    found = cl.best_partition(cl.standardise(two), 3, seed=0).labels
    figure, panels = sheet(3, 3.0, sharey=True)
    titles = [
        "Supervised learning\nstarts from this",
        "Clustering\nstarts from this",
        "Clustering\nfinds this",
    ]
    for axes, title, colours in zip(
        panels, titles, [species + 3, np.array(MUTED), found], strict=True
    ):
        dots(chart(axes, title, "flipper length (mm)"), two.values, colours, 12)
    panels[0].set_ylabel("bill length (mm)")
    for name, at in zip(names, [(208, 34), (181, 55), (224, 39)], strict=True):
        write(panels[0], at, name, colour=list(names).index(name) + 3, weight="bold", size=10)
    return figure
