"""Means against medians, on the same points and from the same start."""

from dataclasses import replace

import numpy as np

import clusterlab as cl
from clusterlab._display import listing, number

from ...drawing import clouds
from ...drawing.plane import Plane
from ...player.layers import INK, Layer, Markers, Segments
from ...player.scene import Scene


class Duel:
    """Both methods, on a table one of whose points may since have been dragged."""

    def __init__(self, plane: Plane, k: int, seed: int) -> None:
        table = plane.table
        self.start = cl.kmedians(table, k, restarts=10, seed=seed).centres
        self.points = table.values.copy()
        self.before = self.ends()
        middle = table.values.mean(axis=0)
        self.plane = plane.holding(middle + 2.2 * (table.values - middle))  # with room to drag

    def ends(self) -> list[cl.Clustering]:
        return [
            run(self.points, len(self.start), init=self.start) for run in (cl.lloyd, cl.kmedians)
        ]

    def scene(self) -> Scene:
        original = self.plane.table
        plane = replace(self.plane, table=original._with(values=self.points))
        dragged = np.flatnonzero((self.points != original.values).any(axis=1))
        panels, shifts = [], []
        for side, (title, before, now) in enumerate(
            zip(("Means", "Medians"), self.before, self.ends(), strict=True)
        ):
            colours = np.arange(len(now.centres))
            centres, old = (
                clouds.centre_markers(plane, now.centres, colours),
                plane.flat(before.centres, centres=True),
            )
            layers: list[Layer] = [
                Segments(old, to=centres.xy, width=2),
                Markers(old, style="ring", size=4),
                plane.dots(now.labels, drag=True),
                centres,
                clouds.rings(plane, dragged, INK),
            ]
            panels.append(replace(plane.panel((side / 2, 0, 0.5, 1), layers), title=title))
            shifts.append(
                listing(
                    [
                        number(shift, 2)
                        for shift in np.linalg.norm(now.centres - before.centres, axis=1).round(9)
                    ]
                )
            )
        if len(dragged) == 0:
            return Scene(
                panels,
                "The same points, with their means on the left and their medians on the right.",
                invitation="Drag a point far away, in either picture.",
            )
        return Scene(
            panels,
            f"The means have moved by {shifts[0]}, and the medians by {shifts[1]}. "
            "A mean feels how far away a point is; a median only on which side.",
        )
