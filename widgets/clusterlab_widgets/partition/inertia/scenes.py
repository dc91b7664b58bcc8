"""The inertia explorer's picture: the painted cloud, the best partition, and the bars."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

import clusterlab as cl
from clusterlab._arrays import Labels, Matrix, Vector
from clusterlab._display import number
from clusterlab.partition.criterion import shares

from ...drawing.clouds import centre_markers, spokes
from ...drawing.plane import Plane
from ...player.layers import ALERT, INK, MUTED, Boxes, Layer, Markers, Segments, Texts
from ...player.scene import Axis, Panel, Scene
from ..optimum import best_known, standing


@dataclass(frozen=True, eq=False)
class Painting:
    """The learner's clusters, and the centres that they have dragged off the means."""

    labels: Labels
    dragged: dict[int, Vector] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Easel:
    """A table on one scale, to be split into k clusters."""

    plane: Plane
    original: Plane  # the same whatever the scale, so that best partitions can be compared
    k: int
    remark: str = ""

    @cached_property
    def best(self) -> cl.Clustering:
        return best_known(self.plane.table, self.k)

    @property
    def height(self) -> int:
        return 230 if self.plane.kind == "line" else 470

    @property
    def _upper(self) -> float:
        """The share of the height that lies above the bar."""
        return 1 - 76 / self.height

    def means(self, labels: Labels) -> Matrix:
        """Return the barycentre of each cluster that has points."""
        return self.plane.table.means(labels).values

    def scene(self, painting: Painting, show_best: bool) -> Scene:
        points = self.plane.table.values
        present, codes, sizes = np.unique(painting.labels, return_inverse=True, return_counts=True)
        means = self.means(codes)
        centres = np.array(
            [painting.dragged.get(c, mean) for c, mean in zip(present, means, strict=True)]
        )
        inside = np.bincount(codes, shares(points, codes, means)).astype(float)
        offsets = ((centres - means) ** 2).sum(axis=1)
        split = cl.dispersion(points, codes)

        drawn = centre_markers(self.plane, centres, present, drag=True, labels=present)
        off = offsets > 0
        true_means = self.plane.flat(means[off], centres=True)
        layers: list[Layer] = [
            spokes(self.plane, codes, drawn, present),
            replace(self.plane.dots(painting.labels), sweep=True),
            Segments(true_means, to=np.asarray(drawn.xy)[off], colour=ALERT, width=2),
            Markers(true_means, style="ring", size=5, colour=ALERT),
            drawn,
        ]
        panels = [
            self.plane.panel((0, 0, 0.56 if show_best else 1, self._upper), layers),
            self._bar(split, inside, present, float(sizes @ offsets)),
        ]
        if show_best:
            panels.append(self._best_panel(painting.labels))
        caption = self._caption(split)
        if off.any():
            terms = " + ".join(
                f"{n} × {number(d)}" for n, d in zip(sizes[off], offsets[off], strict=True)
            )
            about = number(cl.inertia(points, codes, centres))
            note = (
                "Each cluster adds its size × the squared distance from its mean to your centre.\n"
                f"The inertia about your centres is {number(split.within)} + {terms} = {about}."
            )
            return Scene(
                panels, caption, note, buttons={"return": "Put the centres back on the means"}
            )
        if split.within <= self.best.inertia * (1 + 1e-9):
            return Scene(
                panels,
                caption,
                f"You have the {standing(self.best)} partition. {self.remark}".strip(),
                "right",
            )
        return Scene(panels, caption, self.remark)

    def _caption(self, split: cl.Dispersion) -> str:
        between = split.between * (split.between > 1e-20 * split.total)
        explained = (
            f" Your clusters explain {between / split.total:.1%} of the total."
            if split.total
            else ""
        )
        return (
            f"Total {number(split.total)} = between {number(between)} + within "
            f"{number(split.within)}."
            f"{explained} With k = {self.k}, "
            f"the {standing(self.best)} partition has within = {number(self.best.inertia)}."
        )

    def _bar(self, split: cl.Dispersion, inside: Vector, present: Labels, extra: float) -> Panel:
        """Return the total as one bar. What the dragged centres add hangs below it."""
        edges = np.concatenate([[0], inside.cumsum(), [split.total]])
        within, best = split.within, self.best.inertia
        names = [
            *(f"within cluster {c}: {number(w)}" for c, w in zip(present, inside, strict=True)),
            f"between: {number(split.between)}",
        ]
        end = max(split.total, within + extra) or 1.0
        layers: list[Layer] = [
            Boxes(
                np.column_stack([edges[:-1], np.zeros(len(names))]),
                to=np.column_stack([edges[1:], np.ones(len(names))]),
                colour=np.append(present, MUTED),
                alpha=0.6,
                names=names,
            ),
            Segments([(best, -0.1)], to=[(best, 1.7)], colour=INK, width=2),
            Texts(
                [(best, 1.45)],
                texts=[f"{standing(self.best)}: {number(best)}"],
                side="right" if best < end / 2 else "left",
            ),
        ]
        for word, low, high in [("within", 0, within), ("between", within, split.total)]:
            if high - low > 0.1 * end:
                layers.append(Texts([((low + high) / 2, 0.5)], texts=[word]))
        if extra:
            layers.append(Boxes([(within, -0.75)], to=[(within + extra, -0.15)], colour=ALERT))
            room_before = within > end / 4
            at = within if room_before else within + extra
            layers.append(
                Texts(
                    [(at, -0.45)],
                    texts=[f"off the means: +{number(extra)}"],
                    side="left" if room_before else "right",
                )
            )
        return Panel(
            (0, 1 - 96 / self.height, 1, 96 / self.height),
            Axis(-0.005 * end, 1.005 * end, ticks=()),
            Axis(-1, 2, ticks=()),
            layers,
            framed=False,
        )

    def _best_panel(self, painted: Labels) -> Panel:
        from scipy.optimize import linear_sum_assignment

        # Give each best cluster the colour of the painted cluster that it shares most points with.
        shared = np.zeros((self.k, self.k))
        np.add.at(shared, (self.best.labels, painted), 1)
        colours = linear_sum_assignment(shared, maximize=True)[1][self.best.labels]
        panel = self.original.panel((0.56, 0, 0.44, self._upper), [self.original.dots(colours)])
        return replace(panel, title=f"The {standing(self.best)} on this scale", equal=False)
