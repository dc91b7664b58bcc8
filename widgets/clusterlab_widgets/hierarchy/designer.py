"""The widget in which the learner designs an L-index."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

import clusterlab as cl
from clusterlab._arguments import one_of, real_number, whole_number
from clusterlab._display import listing, number, plural
from clusterlab.hierarchy.agglomeration import build_tree
from clusterlab.hierarchy.fast.merging import merge_closest
from clusterlab.hierarchy.named import INDICES

from ..core import inputs
from ..core.widget import CourseWidget
from ..core.wording import minus
from ..drawing import grids
from ..player.layers import Segments
from ..player.scene import Panel, Reel, Scene
from .captions import coefficient
from .formulas import formula
from .layout import HEIGHT_LABELS, Drawing, Layout
from .source import SourceMenu, source_of

MOST_CLUSTERS = 6
LEAVES = 21
FAMILIES = {"power": "Power family", "own": "Your own α and β"}
EXAMPLE_SIZES = [(1, 1, 1), (2, 3, 4), (20, 1, 5)]


class IndexDesigner(CourseWidget):
    """Design an L-index, see its update formula, and compare its tree with another tree.

    Parameters
    ----------
    data : Table, DataFrame, array or list of rows, optional
        The points, one in each row: up to 2,000. Give either `data` or `distances`.
    distances : Table, DataFrame, array or list, optional
        The distances between the points, as a square table or a condensed list.
    metric : str or function
        How to measure the distance between two points, as in `clusterlab.agglomerate`.
    exponent : float
        The number a in ``clusterlab.power_index(a)``, from −1 to 4.
    power : float
        The index works on distance ** power. From 0.25 to 4.
    alpha, beta : str, optional
        Your own weights, to use instead of `exponent`. Each is a formula in the clusters' sizes
        ni and nj, such as "-1 / (2*ni)".
    against : str
        The name of the index that builds the second tree.
    k : int, optional
        Both trees are cut into k clusters, up to 6. By default, 3.
    controls : list of str, optional
        The controls to keep in view, among "data", "metric", "against", "k", "family",
        "pairs_once", "heights", "exponent", "alpha", "beta" and "power". The others fold under
        "More". By default, all are in view.

    Attributes
    ----------
    index : LIndex
        The index that you have designed.
    trees : (Hierarchy, Hierarchy)
        Its tree, and the tree to compare it with.
    caption : str
        The words under the picture.

    Examples
    --------
    >>> IndexDesigner([0, 1, 5, 12], alpha="0", beta="1 / (ni*nj)").index.is_lance_williams
    True
    """

    def __init__(
        self,
        data: ArrayLike | None = None,
        *,
        distances: ArrayLike | None = None,
        metric: str | Callable[..., float] = "euclidean",
        exponent: float = 2,
        power: float = 2,
        alpha: str | None = None,
        beta: str | None = None,
        against: str = "ward",
        k: int | None = None,
        controls: Sequence[str] | None = None,
    ) -> None:
        self._source = source = source_of(data, distances, metric)
        most = min(MOST_CLUSTERS, len(source.plane.table))
        k = min(3, most) if k is None else whole_number(k, "k", 1, most)
        exponent, power = (
            real_number(exponent, "exponent", -1, 4),
            real_number(power, "power", 0.25, 4),
        )
        against = one_of(against, "index", INDICES)
        if not all(text is None or isinstance(text, str) for text in (alpha, beta)):
            raise TypeError(
                'alpha and beta are formulas in quotes, such as "-1 / (2*ni)". For functions, '
                "pass a cl.LIndex to DendrogramBuilder."
            )
        super().__init__()
        self._menu = SourceMenu(source, metric)
        self._family = inputs.tabs(FAMILIES, "power" if alpha is None and beta is None else "own")
        self._exponent = inputs.real_slider("Exponent a", exponent, -1, 4)
        self._power = inputs.real_slider("Power of d", power, 0.25, 4)
        self._alpha = inputs.text_box("α", alpha or "-1 / (2*ni)")
        self._beta = inputs.text_box("β", beta or "2 / (ni + nj)")
        self._once = inputs.toggle(
            "Pairs once", "Count each pair inside a cluster once: halve α and γ"
        )
        self._against = inputs.menu("Against", INDICES, against)
        self._heights = inputs.menu("Heights", HEIGHT_LABELS, "step")
        self._k = inputs.counter("k", k, 1, most)
        rows = [
            {
                "data": self._menu.data,
                "metric": self._menu.metric,
                "against": self._against,
                "k": self._k,
            },
            {"family": self._family, "pairs_once": self._once, "heights": self._heights},
            {
                "exponent": self._exponent,
                "alpha": self._alpha,
                "beta": self._beta,
                "power": self._power,
            },
        ]
        for control in (control for row in rows for control in row.values()):
            self._when(control, self._change_data if control is self._menu.data else self._refresh)
        self._lay_out(controls, *rows)
        self._refresh()

    def _change_data(self) -> None:
        self._source = self._menu.source()
        self._k.max = min(MOST_CLUSTERS, len(self._source.plane.table))
        self._refresh()

    def _designed(self) -> cl.LIndex:
        if self._family.value == "own":
            index = cl.LIndex(formula(self._alpha.value, "α"), formula(self._beta.value, "β"))
        else:
            index = cl.power_index(round(self._exponent.value, 9))
        index = replace(index, power=round(self._power.value, 9))
        return index.pairs_once() if self._once.value else index

    def _refresh(self) -> None:
        index, distances = self._designed(), self._source.distances(self._menu.metric.value)
        trees = (
            build_tree(distances, index, None, merge_closest),
            build_tree(distances, INDICES[self._against.value], None, merge_closest),
        )
        layouts, k = [Layout(tree) for tree in trees], self._k.value
        # A cluster's colour serves as its label, so that the table can be read against the trees.
        ours, theirs = (layout.tints(layout.n - 1, k)[: layout.n] for layout in layouts)
        panels = [
            *(self._tree(layout, side) for side, layout in enumerate(layouts)),
            _coefficients(index),
            _crossing(ours, theirs, k),
        ]
        sizes = listing(sorted(np.bincount(ours).tolist(), reverse=True), MOST_CLUSTERS)
        caption = (
            f"{_verdict(index)} Cut into {k}, it gives clusters of {sizes}. The adjusted Rand "
            f"index against {trees[1].name} is {minus(f'{cl.adjusted_rand(ours, theirs):z.2f}')}."
        )
        self.index, self.trees = index, trees
        for control, family in [
            (self._exponent, "power"),
            (self._alpha, "own"),
            (self._beta, "own"),
        ]:
            inputs.reveal(control, self._family.value == family)
        self._show(Reel.of(Scene(panels, caption, _oddities(trees[0])), height=460))

    def _tree(self, layout: Layout, side: int) -> Panel:
        source, k = self._source, self._k.value
        name, leaf_name = partial(source.cluster_name, layout), partial(source.leaf_name, layout)
        drawing = Drawing(layout, self._heights.value, name, LEAVES, leaf_name)
        # Each tree numbers the points in its own order, so hovering cannot link the two.
        layers = [
            replace(layer, spans=None)
            for layer in drawing.branches(layout.n - 1, layout.tints(layout.n - 1, k))
        ]
        at, true = drawing.cut_at(k)
        layers += [Segments([(at, 2)], to=[(at, -LEAVES)], dashed=True)] * true
        return drawing.panel((side / 2, 0, 0.5, 0.67), layers, layout.tree.name, layout.n - 1)

    def _title(self) -> str:
        data = self._source.plane.table.name or plural(self.trees[0].n, "point")
        return f"{self.index.name} against {self.trees[1].name}, on {data}"


def _verdict(index: cl.LIndex) -> str:
    if index.is_lance_williams:
        return "A = B = C = 0, so this index has a Lance–Williams formula."
    if index.is_jambu:
        return (
            "This index has no Lance–Williams formula. Jambu's formula works, because α = β/2 = γ."
        )
    return "This index has no Lance–Williams formula. It needs the general update."


def _oddities(tree: cl.Hierarchy) -> str:
    values = tree.heights("index")
    noise = 1e-11 * np.abs(values).max()
    negative, falling = int((values < -noise).sum()), int((np.diff(values) < -noise).sum())
    remarks = [
        (
            f"Merges at a negative index: {negative:,}, down to {minus(number(values.min()))}."
            if negative
            else ""
        ),
        (f"Merges lower than the one before: {falling:,}." if falling else ""),
    ]
    return " ".join(remarks).strip()


def _coefficients(index: cl.LIndex) -> Panel:
    cells = {
        (row, column): coefficient(float(value), longest=6)
        for row, sizes in enumerate(EXAMPLE_SIZES)
        for column, value in enumerate(index.update_coefficients(*np.array(sizes, float)))
    }
    rows = [", ".join(map(str, sizes)) for sizes in EXAMPLE_SIZES]
    return grids.grid(
        (0, 0.67, 0.62, 0.33),
        rows,
        list("ABCEFG"),
        cells,
        [],
        "The update, for the sizes ni, nj, nk",
    )


def _crossing(ours: np.ndarray, theirs: np.ndarray, k: int) -> Panel:
    counts = cl.contingency(ours, theirs)
    cells = {(row, column): str(count) for (row, column), count in np.ndenumerate(counts)}
    marks = [
        grids.shade([cell], colour, 0.6)
        for c in range(k)
        for cell, colour in [((c, -1), c), ((-1, c), c)]
    ]
    panel = grids.grid(
        (0.62, 0.67, 0.38, 0.33),
        [],
        [],
        cells,
        marks,
        "Left tree in rows, right in columns",
        size=(k, k),
    )
    return replace(panel, x=replace(panel.x, low=-1.6), y=replace(panel.y, high=1.5))
