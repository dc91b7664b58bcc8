"""EM on a line: the weighted bells and their sum, and the posteriors below them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from clusterlab._arrays import Matrix
from clusterlab._display import number
from clusterlab.mixtures.gaussians import Mixture

from ...core.wording import minus
from ...drawing import clouds, grids
from ...drawing.bars import blank
from ...drawing.plane import Plane
from ...drawing.shading import posterior_curves
from ...player.layers import ALERT, INK, Curve, Layer, Polygon
from ...player.scene import Axis, Box, Panel
from .run import EMRun

MOST_TABULATED = 10, 4  # points and clusters
TOP = 0.72  # the height, on a line's plane, of the highest density


def _outlines(run: EMRun, mixture: Mixture, plane: Plane) -> tuple[Matrix, Matrix]:
    """Return places along the line, closer together under each bell, and the heights there."""
    means = run.scale.restore(mixture.means)
    spreads = np.sqrt(mixture.covariances[:, 0]) * run.scale.units
    near = (means + spreads * np.linspace(-4, 4, 41)).clip(plane.x.low, plane.x.high)
    xs = np.union1d(np.linspace(plane.x.low, plane.x.high, 160), near)
    return xs, run.heights(mixture, xs[:, None])


def bells(
    run: EMRun, position: int, plane: Plane, box: Box, points: Sequence[Layer], due: Mixture | None
) -> Panel:
    """Return prior × density for each Gaussian, and their sum, above the `points`."""
    xs, heights = _outlines(run, run.mixtures[position], plane)
    total = heights.sum(axis=1)
    # One scale serves the whole run, unless a narrow bell would flatten this step's.
    ends = [_outlines(run, run.mixtures[i], plane)[1].sum(axis=1).max() for i in (0, -1)]
    peak = max(total.max(), min(max(ends), 3 * total.max()), 1e-300)
    layers: list[Layer] = []
    for c, ys in enumerate(TOP * (heights / peak).T):
        outline = np.column_stack([xs, ys])
        floor = [(xs[-1], 0), (xs[0], 0)]
        layers += [Polygon(np.vstack([outline, floor]), colour=c, alpha=0.12)]
        layers += [Curve(outline, colour=c, width=2)]
    layers.append(Curve(np.column_stack([xs, TOP * total / peak]), colour=INK, width=1, alpha=0.8))
    if due is not None:
        places, right = _outlines(run, due, plane)
        layers += [
            Curve(
                np.column_stack([places, TOP * np.minimum(ys, 2 * peak) / peak]),
                colour=ALERT,
                dashed=True,
            )
            for ys in right.T
        ]
    centres, k = run.steps[position].centres, run.settings.k
    tops = run.heights(run.mixtures[position], centres).diagonal()
    means = clouds.centre_markers(plane, centres, np.arange(k), drag=True)
    xy = np.column_stack([centres[:, 0], np.clip(TOP * np.minimum(tops, peak) / peak, 0.12, TOP)])
    panel = plane.panel(box, [*layers, *points, replace(means, xy=xy)])
    level = float(f"{0.75 * peak:.1g}")
    ticks = [(TOP * each / peak, number(each)) for each in (0, level / 2, level)]
    title = "Prior × density of each Gaussian, and their sum"
    return replace(panel, y=Axis(-0.17, 0.82, ticks=ticks), title=title)


def shares(run: EMRun, position: int, plane: Plane, box: Box) -> Panel:
    """Return the posteriors: as numbers if there are few, and otherwise as curves."""
    if run.steps[position].posteriors is None:
        return replace(blank("Posteriors", "none before the first E step"), box=box)
    posteriors = run.posteriors(position)
    n, k = posteriors.shape
    if n > MOST_TABULATED[0] or k > MOST_TABULATED[1]:
        curves = posterior_curves(plane, partial(run.chances, position))
        y = Axis(-0.06, 1.06, ticks=[(0, "0"), (0.5, "0.5"), (1, "1")])
        return Panel(box, replace(plane.x, label=""), y, curves, "Posteriors")
    values = plane.table.values[:, 0]
    order = values.argsort(kind="stable")
    names = [
        plane.table.rows[i][:6] if plane.table.named else minus(number(values[i], 3)) for i in order
    ]
    cells = {(c, j): float(posteriors[i, c]) for c in range(k) for j, i in enumerate(order)}
    marks = [grids.shade([cell], cell[0], round(0.55 * share, 2)) for cell, share in cells.items()]
    texts = {cell: f"{share:.2f}" for cell, share in cells.items()}
    rows = [f"cluster {c}" for c in range(k)]
    return grids.grid(box, rows, names, texts, marks, "Posteriors of each point", size=(3, 1))
