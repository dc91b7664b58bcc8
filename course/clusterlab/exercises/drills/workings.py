"""Passages that several worked solutions share."""

from collections.abc import Callable, Sequence
from typing import Any

from ..checker import ideas
from .drawing import lowest
from .parts import Part, numeric
from .sums import (
    NAMES,
    Point,
    added,
    averaged,
    barycentre,
    bullets,
    equals,
    inertia_of,
    mean_of,
    named,
    place,
    set_of,
    shown,
    split,
    squared,
    squares,
    table,
)

CENTRES = ("x of centre 0", "y of centre 0", "x of centre 1", "y of centre 1")
FARTHEST = ideas.NEAREST("Each point goes to its nearest centre. You chose the farther one.")
NOT_DIVIDED = ideas.SUM_OR_MEAN(
    "Those are the sums of the coordinates. Divide each sum by the number of points in its cluster."
)
DIVIDED = ideas.SUM_OR_MEAN(
    "The inertia is the sum of the squared distances. Do not divide it by the number of points."
)


def rows_of(labels: Sequence[int], label: int) -> list[int]:
    """Return the rows that have this label."""
    return [row for row, own in enumerate(labels) if own == label]


def nearest_centres(points: Sequence[Point], centres: Sequence[Point]) -> list[int]:
    """Return the label of each point. A tie is unsuitable."""
    return [lowest([squared(point, centre) for centre in centres]) for point in points]


def centres_of(points: Sequence[Point], labels: Sequence[float]) -> list[Point]:
    """Return the barycentres of clusters 0 and 1."""
    return [barycentre(cluster) for cluster in split(points, labels)]


def inertia_with(points: Sequence[Point], labels: Sequence[float]) -> float:
    """Return the inertia of a partition into clusters 0 and 1."""
    return sum(map(inertia_of, split(points, labels)))


def assignment_working(points: Sequence[Point], centres: Sequence[Point]) -> list[str]:
    """Give each point the label of its nearest centre."""
    return [
        f"""Find the squared distance from each point to each centre. From P to centre 0, for
        example, it is {squares(points[0], centres[0])}. Each point takes the label of the lower
        number in its column.""",
        table(
            ["Point", *NAMES[: len(points)]],
            *(
                [f"To centre {k}, at {place(centre)}", *(squared(p, centre) for p in points)]
                for k, centre in enumerate(centres)
            ),
            ["Label", *nearest_centres(points, centres)],
        ),
    ]


def barycentres_working(points: Sequence[Point], labels: Sequence[int]) -> str:
    """Find the barycentres of clusters 0 and 1."""
    return bullets(
        f"Cluster {k} is {named(rows_of(labels, k))}, so {mean_of(cluster)}."
        if cluster[1:]
        else (
            f"Cluster {k} holds only {named(rows_of(labels, k))}, so its barycentre is "
            f"{place(cluster[0])}."
        )
        for k, cluster in enumerate(split(points, labels))
    )


def distances_working(points: Sequence[Point], labels: Sequence[int]) -> list[str]:
    """Add up the squared distances from the points to their barycentres."""
    centres = centres_of(points, labels)
    pairs = [(point, centres[label]) for point, label in zip(points, labels, strict=True)]
    return [
        "Find the squared distance from each point to the barycentre of its own cluster.",
        bullets(f"{name}: {squares(*pair)}" for name, pair in zip(NAMES, pairs, strict=False)),
        f"The inertia is their sum: W = {added(squared(*pair) for pair in pairs)}.",
    ]


def inertia_working(points: Sequence[Point], labels: Sequence[int]) -> list[str]:
    """Find the inertia of a partition into two clusters, from the start."""
    return [
        "First find the barycentre of each cluster.",
        barycentres_working(points, labels),
        *distances_working(points, labels),
    ]


def centres_part(
    ask: str,
    points: Sequence[Point],
    labels: Sequence[int],
    follows: Callable[..., Any] | None = None,
) -> Part:
    """Ask for the barycentres of clusters 0 and 1."""
    centres = centres_of(points, labels)
    return numeric(
        ask,
        centres[0] + centres[1],
        [
            "A barycentre is the mean of a cluster's points. Take the mean of each coordinate.",
            barycentres_working(points, labels),
        ],
        {
            NOT_DIVIDED: [x * labels.count(k) for k in (0, 1) for x in centres[k]],
            "You have exchanged the two centres. Give centre 0 first.": centres[1] + centres[0],
        },
        entries=CENTRES,
        follows=follows,
    )


def line_inertia(values: Sequence[float]) -> float:
    """Return the inertia of one cluster on a line."""
    return inertia_of([(value,) for value in values])


def line_inertia_working(values: Sequence[float]) -> str:
    """Find the inertia of one cluster on a line."""
    if len(values) == 1:
        return f"{set_of(values)} has only one point, so its inertia is 0."
    mean = shown(sum(values) / len(values))
    terms = " + ".join(f"({shown(value)} − {mean})²" for value in sorted(values))
    return f"""{set_of(values)} has the barycentre {averaged(sorted(values))}. Its inertia is
        {terms} {equals(line_inertia(values))}."""
