"""Layers that show clusters on a plane: centres, the lines to them, and their cells."""

import numpy as np

from clusterlab._arrays import Indices, Labels, Matrix, Vector

from ..player.layers import Curve, Layer, Markers, Polygon, Segments
from . import voronoi
from .plane import Plane

CELLS, LINES, TRAILS = "cells", "lines", "trails"  # the ids of tick boxes
MOST_LINES = 500


def centre_markers(
    plane: Plane,
    centres: Matrix,
    colours: Indices,
    *,
    drag: bool = False,
    labels: Labels | None = None,
) -> Markers:
    """Return the centres, each with its label: its position, unless `labels` are given."""
    numbers = [str(c) for c in (range(len(centres)) if labels is None else labels)]
    return Markers(
        plane.flat(centres, centres=True),
        colour=colours,
        key="centres",
        style="centre",
        size=8,
        texts=numbers,
        names=[f"centre {c}" for c in numbers],
        drag=drag,
    )


def spokes(plane: Plane, labels: Labels, centres: Markers, colours: Indices) -> Segments:
    """Return a line from each point to its centre. `labels` are those of all the rows."""
    # In a crowd the lines would fuse into a blot, and be slow to paint: draw a few.
    most = MOST_LINES if len(plane.drawn) <= 2 * MOST_LINES else MOST_LINES // 2
    few = slice(None, None, -(-len(plane.drawn) // most))
    via = labels[plane.drawn[few]]
    alpha = 0.45 if len(via) < 100 else 0.22
    return Segments(
        plane.xy[few],
        to=centres.xy,
        via=via,
        colour=colours[via],
        alpha=alpha,
        key="lines",
        switch=LINES,
    )


def cell_layers(plane: Plane, centres: Matrix, colours: Indices) -> list[Layer]:
    """Return the Voronoi cells; none on a projection, where they would be false."""
    if plane.kind == "projection":
        return []
    cells = voronoi.cells(plane.flat(centres, centres=True), plane.x, plane.y)
    return [
        Polygon(cell, colour=int(c), alpha=0.13, switch=CELLS)
        for cell, c in zip(cells, colours, strict=True)
    ]


def rings(plane: Plane, rows: Indices | list[int], colour: int, gap: float = 3.5) -> Markers:
    """Return a ring round each of these rows; among many, only round those that are drawn."""
    if len(rows) > 50:
        rows = np.intersect1d(rows, plane.drawn)
    xy = plane.flat(plane.table.values[rows])
    return Markers(
        xy,
        colour=colour,
        style="ring",
        size=1.2 * plane.dot_size + gap,
        alpha=1 if len(rows) < 50 else 0.45,
    )


def ellipse(centre: Vector, covariance: Matrix, radius: float) -> Matrix:
    """Return the outline at `radius` standard deviations, in the plane."""
    variances, axes = np.linalg.eigh(covariance)
    angles = np.linspace(0, 2 * np.pi, 61)
    circle = radius * np.column_stack([np.cos(angles), np.sin(angles)])
    return centre + (circle * np.sqrt(np.maximum(variances, 0))) @ axes.T


def ellipses(plane: Plane, centres: Matrix, covariances: Matrix, colours: Indices) -> list[Layer]:
    """Return each Gaussian's outline at two standard deviations: on a projection, its shadow."""
    parts = zip(
        plane.flat(centres, centres=True),
        plane.axes @ covariances @ plane.axes.T,
        colours,
        strict=True,
    )
    return [
        Curve(ellipse(centre, covariance, 2), colour=int(c), width=2)
        for centre, covariance, c in parts
    ]
