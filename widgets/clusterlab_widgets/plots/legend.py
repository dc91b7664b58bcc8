"""The name, colour and legend entry of each cluster: the same in every picture."""

import re
from typing import NamedTuple

import numpy as np
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from clusterlab._arrays import Indices
from clusterlab._display import plural
from clusterlab.data.coercion import NOISE, rows_by_label

from ..hierarchy.layout import LOOKS, clipped
from ..player.layers import INK, MUTED
from ..player.still import marker_of, tint_of

MOST_LISTED = 20  # clusters in a legend
LONGEST_NAME = 30  # characters
NOISE_ALPHA = 0.7


class Cluster(NamedTuple):
    """A cluster, or the noise, whose colour is MUTED."""

    name: str
    colour: int
    rows: Indices


def clusters_of(labels: ArrayLike, n: int) -> list[Cluster]:
    """Return the clusters in order, then any noise. A number always has the same colour."""
    found = rows_by_label(labels, n)
    noise = [Cluster("noise", MUTED, found.pop(NOISE))] if NOISE in found else []
    # The groups of a generated cloud are numbers written as text.
    if all(re.fullmatch("0|[1-9][0-9]{0,15}", str(label)) for label in found):
        return [
            Cluster(f"cluster {label}", int(label) % LOOKS, found[label])
            for label in sorted(found, key=int)
        ] + noise
    return [
        Cluster(short(str(name)) or "(blank)", i % LOOKS, rows)
        for i, (name, rows) in enumerate(found.items())
    ]


def short(name: str) -> str:
    """Return a name that fits on one line beside a picture."""
    return clipped(" ".join(name.split()), LONGEST_NAME)


def colours_of(clusters: list[Cluster]) -> Indices:
    """Return the colour of each point."""
    colours = np.empty(sum(len(cluster.rows) for cluster in clusters), np.intp)
    for cluster in clusters:
        colours[cluster.rows] = cluster.colour
    return colours


def entries(clusters: list[Cluster]) -> list[tuple[Line2D, str]]:
    """Return a legend. Of many clusters it lists the largest, and counts the others."""
    real = [cluster for cluster in clusters if cluster.colour != MUTED]
    if len(real) <= MOST_LISTED:
        return [_entry(cluster) for cluster in clusters]
    by_size = np.argsort([-len(cluster.rows) for cluster in real], kind="stable")
    listed, others = np.sort(by_size[: MOST_LISTED - 1]), by_size[MOST_LISTED - 1 :]
    points = plural(sum(len(real[i].rows) for i in others), "point")
    rest = Line2D([], [], linestyle="none"), f"{len(others):,} more clusters, {points}"
    return [*(_entry(real[i]) for i in listed), rest, *map(_entry, clusters[len(real) :])]


def dashed(words: str) -> tuple[Line2D, str]:
    """Return the entry of a dashed line."""
    return Line2D([], [], color=tint_of(INK), linestyle="--", linewidth=1), words


def _entry(cluster: Cluster) -> tuple[Line2D, str]:
    noise = cluster.colour == MUTED
    marker = Line2D(
        [],
        [],
        linestyle="none",
        marker=marker_of(cluster.colour),
        markersize=4.5 if noise else 7,
        markeredgewidth=0,
        color=tint_of(cluster.colour),
        alpha=NOISE_ALPHA if noise else 1,
    )
    return marker, f"{cluster.name}, {plural(len(cluster.rows), 'point')}"


def height_for(legend: list[tuple[Line2D, str]]) -> float:
    """Return the least height of a figure that has this legend, in inches."""
    return 0.9 + 0.2 * len(legend)
