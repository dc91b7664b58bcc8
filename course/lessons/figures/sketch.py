"""What the figures share. Colours and shapes are those of the widgets."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.patches import FancyBboxPatch
from numpy.typing import ArrayLike

from clusterlab_widgets.player.layers import ALERT, GOOD, INK, MUTED
from clusterlab_widgets.player.still import marker_of, tint_of

__all__ = ["ALERT", "GOOD", "INK", "MUTED", "tint_of"]

WIDTH, DPI = 9.0, 125  # inches, and pixels in an inch
SIZE = 11  # of text, in points
Place = Sequence[float] | np.ndarray


def sheet(columns: int = 1, height: float = 3.0, rows: int = 1, **more: Any) -> tuple[Figure, Any]:
    """Return a figure as wide as the page, and a flat array of its panels."""
    figure = Figure(
        (WIDTH, height),
        DPI,
        facecolor="white",
        layout=ConstrainedLayoutEngine(h_pad=0.1, w_pad=0.1),
    )
    return figure, figure.subplots(rows, columns, squeeze=False, **more).ravel()


def titled(axes: Axes, title: str) -> Axes:
    axes.set_title(title, size=SIZE, weight="bold")
    return axes


def chart(axes: Axes, title: str = "", x: str = "", y: str = "") -> Axes:
    """Give a panel light axes with labels."""
    axes.spines[["top", "right"]].set_visible(False)
    axes.set(xlabel=x, ylabel=y)
    return titled(axes, title)


def paper(axes: Axes, x: tuple[int, int], y: tuple[int, int], title: str = "") -> Axes:
    """Make a panel squared paper, with equal scales, so that the reader can count the squares."""
    axes.set(xlim=x, ylim=y, aspect="equal", axisbelow=True)
    axes.set(xticks=range(x[0], x[1] + 1), yticks=range(y[0], y[1] + 1))
    axes.grid(color="#e6e6e6")
    axes.tick_params(length=0, labelsize=9, labelcolor="#555555")
    axes.spines[:].set_color("#cccccc")
    return titled(axes, title)


def bare(axes: Axes, x: Place, y: Place, title: str = "", *, equal: bool = False) -> Axes:
    """Make a panel an empty page."""
    axes.set(xlim=tuple(x), ylim=tuple(y), aspect="equal" if equal else "auto")
    axes.set_axis_off()
    return titled(axes, title)


def framed(axes: Axes, title: str = "") -> Axes:
    """Give a panel equal scales and a frame, but no numbers."""
    axes.set(xticks=[], yticks=[], aspect="equal")
    axes.spines[:].set_color("#cccccc")
    return titled(axes, title)


def dots(axes: Axes, xy: ArrayLike, colours: ArrayLike = INK, size: float = 55) -> None:
    points = np.reshape(np.asarray(xy, float), (-1, 2))
    each = np.resize(colours, len(points))
    for colour in np.unique(each).tolist():
        x, y = points[each == colour].T
        marker = marker_of(colour)
        area = size * np.abs(marker.get_path().vertices).max() ** 2  # so that all look as large
        axes.scatter(x, y, area, tint_of(colour), marker=marker, linewidths=0, zorder=3)


def centres(axes: Axes, xy: ArrayLike, colours: ArrayLike | None = None) -> None:
    """Draw crosses: a centre must not be taken for a point."""
    points = np.reshape(np.asarray(xy, float), (-1, 2))
    each = np.resize(range(len(points)) if colours is None else colours, len(points))
    tints = [tint_of(colour) for colour in each.tolist()]
    x, y = points.T
    axes.scatter(x, y, 130, tints, marker="X", edgecolors="black", lw=0.8, zorder=4)


def line(axes: Axes, a: Place, b: Place, colour: int = MUTED, **style: Any) -> None:
    axes.plot([a[0], b[0]], [a[1], b[1]], color=tint_of(colour), **{"lw": 1.4, **style})


def arrow(axes: Axes, a: Place, b: Place, colour: int = INK, gap: float = 0, **style: Any) -> None:
    look = {
        "arrowstyle": "-|>",
        "color": tint_of(colour),
        "lw": 1.8,
        "shrinkA": gap,
        "shrinkB": gap,
    }
    axes.annotate("", (b[0], b[1]), (a[0], a[1]), arrowprops=look | style, zorder=5)


def write(
    axes: Axes, at: Place, text: str, side: Place = (0, 0), colour: int = INK, **style: Any
) -> None:
    """Write beside a place. `side` is a direction, such as (1, 0) for the right."""
    across = ("right", "center", "left")[int(np.sign(side[0])) + 1]
    down = ("top", "center", "bottom")[int(np.sign(side[1])) + 1]
    look: dict[str, Any] = {
        "size": SIZE,
        "color": tint_of(colour),
        "ha": across,
        "va": down,
        "zorder": 6,
    } | style
    offset = 7 * side[0], 7 * side[1]
    axes.annotate(text, (at[0], at[1]), offset, textcoords="offset points", **look)


def spokes(
    axes: Axes, points: ArrayLike, labels: ArrayLike, middles: ArrayLike | None = None, **style: Any
) -> Any:
    """Draw a partition, with a line from each point to its centre. Return the centres."""
    xy, codes = np.asarray(points, float), np.asarray(labels)
    means = (
        [xy[codes == c].mean(axis=0) for c in range(codes.max() + 1)]
        if middles is None
        else middles
    )
    ends = np.asarray(means, float)
    for point, label in zip(xy, codes.tolist(), strict=True):
        line(axes, point, ends[label], label, alpha=0.6, **style)
    dots(axes, xy, codes)
    centres(axes, ends)
    return ends


def on_a_line(axes: Axes, values: Sequence[float], labels: Sequence[int], title: str = "") -> None:
    """Draw a partition of numbers, with each barycentre above the line."""
    xs, codes, span = np.array(values, float), np.array(labels), max(values) - min(values)
    bare(axes, (xs.min() - 0.08 * span, xs.max() + 0.08 * span), (-0.6, 1.7), title)
    axes.axhline(0, color="#bbbbbb", lw=1)
    means = [(xs[codes == c].mean(), 1) for c in range(codes.max() + 1)]
    spokes(axes, np.column_stack([xs, 0 * xs]), codes, means)
    for x in xs:
        write(axes, (x, 0), f"{x:g}", (0, -1))
    for mean in means:
        write(axes, mean, f"{mean[0]:.4g}", (0, 1.1))


def box(axes: Axes, at: Place, size: Place, colour: int = MUTED, alpha: float = 0.25) -> None:
    """Shade a box, whose middle is `at`."""
    corner = at[0] - size[0] / 2, at[1] - size[1] / 2
    look: dict[str, Any] = {"facecolor": tint_of(colour), "alpha": alpha, "lw": 0}
    axes.add_patch(
        FancyBboxPatch(corner, size[0], size[1], "round,pad=0,rounding_size=0.08", **look)
    )


def table(axes: Axes, at: Place, values: Any, title: str = "", colours: ArrayLike = MUTED) -> None:
    """Draw an array as boxes of one unit. `at` is the middle of its top left box."""
    cells = np.atleast_2d(np.array(values, object))
    tints = np.broadcast_to(colours, cells.shape)
    for (row, column), value in np.ndenumerate(cells):
        middle = at[0] + column, at[1] - row
        box(axes, middle, (0.94, 0.9), int(tints[row, column]))
        write(axes, middle, str(value).replace("-", "−"), size=SIZE - 2 * (len(str(value)) > 3))
    top = at[0] + (cells.shape[1] - 1) / 2, at[1] + 0.4
    write(axes, top, title, (0, 0.7), family="monospace", size=SIZE - 1)


def dendrogram(
    axes: Axes, merges: np.ndarray, heights: np.ndarray, order: Sequence[int]
) -> list[tuple[float, float]]:
    """Draw a tree on its side, with the leaves P, Q, R… in this order. Return its forks."""
    places = [(0.0, -float(order.index(leaf))) for leaf in range(len(order))]
    for (a, b), height in zip(merges, heights, strict=True):
        for child in (a, b):
            line(axes, places[child], (height, places[child][1]), INK)
        line(axes, (height, places[a][1]), (height, places[b][1]), INK)
        places.append((height, (places[a][1] + places[b][1]) / 2))
    axes.set_yticks(-np.arange(len(order)), ["PQRST"[leaf] for leaf in order])
    axes.spines["left"].set_visible(False)
    axes.tick_params(axis="y", length=0)
    return places[len(order) :]


def bell(x: Any, mean: Any, deviation: float) -> Any:
    """Return the density of a Gaussian."""
    return np.exp(-(((x - mean) / deviation) ** 2) / 2) / (deviation * np.sqrt(2 * np.pi))


# The six points that chapters 1 and 3 work by hand, and their two clusters.
SIX = np.array([[1, 1], [3, 1], [2, 4], [7, 5], [10, 4], [7, 3]], float)
SIX_LABELS = np.array([0, 0, 0, 1, 1, 1])
SIX_SIDES = [(-1, -0.5), (1, -0.5), (0, 1), (-1, 0.5), (0, 1), (-1, -0.5)]


def name_six(axes: Axes, count: int = 6) -> None:
    for i in range(count):
        write(axes, SIX[i], f"$x_{i + 1}$", SIX_SIDES[i], size=13)
