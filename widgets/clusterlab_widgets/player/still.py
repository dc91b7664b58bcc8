"""A scene as a matplotlib figure: what a saved notebook shows. It follows static/draw.js."""

import io
import textwrap
import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import PIL.Image
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Rectangle
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from .fonts import add_fallback_fonts
from .layers import INK, Boxes, Curve, Image, Layer, Markers, Polygon, Segments, Texts
from .look import CODE, MARGINS, PALETTE, SHAPES, SIDES, SPECIAL
from .scene import Axis, Box, Panel, Pseudocode, Scene

WIDTH = 860  # pixels
DPI = 96
POINT = 72 / DPI  # matplotlib's points in one pixel
LINE = 18  # pixels for a line of the caption
_DIRECTIONS = {
    "centre": (0, 0),
    "above": (0, -1),
    "below": (0, 1),
    "left": (-1, 0),
    "right": (1, 0),
}


@contextmanager
def any_script() -> Iterator[None]:
    """Draw without a warning for each letter that the font lacks."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


class Still(Figure):
    """A figure that a notebook can show although pyplot has never been imported."""

    def _repr_png_(self) -> bytes:
        return self.png(scale=1.5)

    def png(self, scale: float) -> bytes:
        """Return the figure with `scale` dots for each of its pixels."""
        self.set_dpi(scale * DPI)
        try:
            with any_script():
                canvas: Any = FigureCanvasAgg(self)
                pixels, size = canvas.print_to_buffer()
        finally:
            self.set_dpi(DPI)
        buffer = io.BytesIO()
        PIL.Image.frombytes("RGBA", size, pixels).convert("RGB").save(
            buffer, "png", compress_level=2
        )
        return buffer.getvalue()


def figure(
    scene: Scene, height: int, switched_off: Collection[str], banner: str = "", width: int = WIDTH
) -> Still:
    """Draw `scene`, `height` pixels high, with its caption below."""
    paragraphs = f"{scene.caption}\n{scene.note}".split("\n")
    lines = [line for text in paragraphs for line in textwrap.wrap(text, 124, max_lines=4)]
    above = LINE + 4 if banner else 0
    full = above + height + LINE * len(lines) + 12
    still = Still(figsize=(width / DPI, full / DPI), dpi=DPI, facecolor="white")
    FigureCanvasAgg(still)
    for panel in scene.panels:
        left, top, wide, high = _plot_area(panel, width, height)
        axes = still.add_axes(
            (left / width, 1 - (above + top + high) / full, wide / width, high / full)
        )
        _frame(axes, panel, wide, high)
        painter = Painter(axes)
        for depth, layer in enumerate(panel.layers):
            if layer.switch not in switched_off:
                painter.draw(layer, depth)
        painter.write_names()
    if scene.code is not None:
        _pseudocode(still, scene.code, above, height, full)
    for i, line in enumerate(lines):
        y = 1 - (above + height + LINE * (i + 1)) / full
        still.text(8 / width, y, line, size=12 * POINT, color=SPECIAL[INK], parse_math=False)
    still.text(8 / width, 1 - 14 / full, banner, size=12 * POINT, color=PALETTE[0])
    add_fallback_fonts(still)
    return still


def _plot_area(panel: Panel, width: int, height: int) -> Box:
    def margin(axis: Axis, ticks: str) -> float:
        has_ticks = axis.ticks is None or len(axis.ticks) > 0
        return (
            MARGINS["edge"]
            + (axis.room or MARGINS[ticks]) * has_ticks
            + MARGINS["label"] * bool(axis.label)
        )

    x, y, wide, high = np.multiply(panel.box, (width, height, width, height))
    left, bottom, top = margin(panel.y, "y_ticks"), margin(panel.x, "x_ticks"), MARGINS["top"]
    room = np.array([wide - left - MARGINS["right"], high - top - bottom])
    spans = np.abs([panel.x.high - panel.x.low, panel.y.high - panel.y.low])
    size = min(room / spans) * spans if panel.equal else room
    spare = (room - size) / 2
    return x + left + spare[0], y + top + spare[1], size[0], size[1]


def _pseudocode(still: Figure, code: Pseudocode, above: int, height: int, full: int) -> None:
    width = still.get_figwidth() * DPI
    x, y, wide, _ = np.multiply(code.box, (width, height, width, height))
    left, right, top = x + 6, x + wide - 10, above + y + CODE["top"]

    def write(text: str, x: float, y: float, **style: Any) -> None:
        style |= {"size": 11.5 * POINT, "va": "center_baseline", "parse_math": False}
        still.text(x / width, 1 - y / full, text, **style)

    def shade(first: int, count: int, tint: str) -> None:
        corner = left / width, 1 - (top + (first + count) * CODE["line"]) / full
        size = (right - left) / width, count * CODE["line"] / full
        still.add_artist(Rectangle(corner, *size, facecolor=tint))

    shade(0, len(code.lines), "#f3f3f3")
    shade(code.lit, 1, "#c1d6ea")
    write(code.title, left, top - 12, weight="bold")
    write(code.status, right, top - 12, ha="right")
    for i, line in enumerate(code.lines):
        indent, tint = len(line) - len(line.lstrip()), SPECIAL[INK] if i == code.lit else "#555555"
        write(line.lstrip(), left + 7 + 4.8 * indent, top + (i + 0.5) * CODE["line"], color=tint)


def _frame(axes: Axes, panel: Panel, wide: float, high: float) -> None:
    parts = zip((panel.x, panel.y), (axes.xaxis, axes.yaxis), (wide / 70, high / 40), strict=True)
    for (axis, drawn, room), limit in zip(parts, ("xlim", "ylim"), strict=True):
        if axis.ticks is None:
            drawn.set_major_locator(
                MaxNLocator(max(int(room), 2), steps=[1, 2, 5], integer=axis.whole)
            )
        else:
            drawn.set_ticks(
                [at for at, _ in axis.ticks], [text for _, text in axis.ticks], parse_math=False
            )
        axes.set(**{limit: (axis.low, axis.high)})
        drawn.set_label_text(axis.label, size=11 * POINT, parse_math=False)
        drawn.get_offset_text().set_fontsize(10 * POINT)
    axes.tick_params(
        labelsize=10 * POINT, length=2 * panel.framed, pad=2, color="#bbbbbb", labelcolor="#555555"
    )
    # Given their places, matplotlib does not measure every tick to find them.
    axes.set_title(panel.title, loc="left", y=1, size=11.5 * POINT, weight="bold", parse_math=False)
    axes.xaxis.set_label_coords(0.5, -(MARGINS["x_ticks"] * (panel.x.ticks != ()) + 4) / high)
    room = (panel.y.room or MARGINS["y_ticks"]) * (panel.y.ticks != ())
    axes.yaxis.set_label_coords(-(room + 4) / wide, 0.5)
    for spine in axes.spines.values():
        spine.set(color="#cccccc", visible=panel.framed)


def marker_of(colour: int) -> MarkerStyle:
    """Return the shape that goes with a colour."""
    outline = SHAPES[max(colour, 0) % len(SHAPES)]
    return MarkerStyle(Path([*outline, outline[0]], closed=True))


def tint_of(colour: int) -> str:
    """Return a colour as matplotlib names it."""
    return SPECIAL[colour] if colour < 0 else PALETTE[colour % len(PALETTE)]


def _rows(array: Any) -> np.ndarray:
    return np.asarray(array, dtype=float).reshape(-1, 2)


class Painter:
    """Draws the layers of one panel, and remembers where its texts are."""

    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        self.taken: list[np.ndarray] = []
        self.names: list[tuple[str, np.ndarray, float, list[tuple[int, int]]]] = []

    def draw(self, layer: Layer, depth: int) -> None:
        xy = _rows(layer.xy)[: layer.upto]
        if len(xy) == 0:
            return
        colours = np.resize(layer.colour, len(xy))
        tints = [tint_of(colour) for colour in colours]
        look: dict[str, Any] = {"alpha": layer.alpha, "zorder": 1 + depth / 1000}
        if isinstance(layer, Segments | Curve):
            look |= {"linewidth": layer.width * POINT, "linestyle": "--" if layer.dashed else "-"}
        if isinstance(layer, Markers):
            self._markers(layer, xy, colours, look)
        elif isinstance(layer, Segments):
            ends = _rows(layer.to) if layer.via is None else _rows(layer.to)[layer.via]
            lines = np.stack([xy, ends[: len(xy)]], axis=1)
            self.axes.add_collection(
                LineCollection(list(lines), colors=tints, **look), autolim=False
            )
        elif isinstance(layer, Curve):
            self.axes.plot(*xy.T, color=tints[0], **look)
        elif isinstance(layer, Polygon):
            self.axes.fill(*xy.T, color=tints[0], linewidth=0, **look)
        elif isinstance(layer, Boxes):
            pairs = zip(xy, _rows(layer.to), strict=False)
            corners = [[a, (a[0], b[1]), b, (b[0], a[1])] for a, b in pairs]
            fill, width = ("none", 2 * POINT) if layer.hollow else (tints, 0)
            boxes = PolyCollection(
                list(np.array(corners)), facecolors=fill, edgecolors=tints, lw=width, **look
            )
            self.axes.add_collection(boxes, autolim=False)
        elif isinstance(layer, Image):
            used, which = np.unique(layer.colour, return_inverse=True)
            rgb = np.array([to_rgb(tint_of(colour)) for colour in used])[which]
            pixels = np.column_stack([rgb, layer.opacity / 100]).reshape(-1, layer.columns, 4)
            extent = (xy[0, 0], xy[1, 0], xy[0, 1], xy[1, 1])
            self.axes.imshow(
                pixels,
                extent=extent,
                aspect="auto",
                interpolation="bilinear",
                zorder=look["zorder"],
            )
        elif isinstance(layer, Texts):
            for at, text, tint in zip(xy, layer.texts, tints, strict=False):
                self._write(text, at, [_DIRECTIONS[layer.side]], 3, layer.size, tint)

    def _markers(
        self, layer: Markers, xy: np.ndarray, colours: np.ndarray, look: dict[str, Any]
    ) -> None:
        radii = np.resize(layer.size, len(xy))
        for colour in np.unique(colours):
            marker = marker_of(0 if layer.style == "ring" else colour)
            chosen, tint = colours == colour, tint_of(colour)
            areas = (2 * POINT * np.abs(marker.get_path().vertices).max() * radii[chosen]) ** 2
            fill, edge = {
                "dot": (tint, "none"),
                "centre": (tint, SPECIAL[INK]),
                "ring": ("none", tint),
            }[layer.style]
            x, y = xy[chosen].T
            self.axes.scatter(
                x, y, areas, marker=marker, facecolors=fill, edgecolors=edge, linewidths=1.1, **look
            )
        if layer.texts is None:
            return
        pixels = self.axes.transData.transform(xy)
        self.taken.extend(np.hstack([pixels - radii[:, None], pixels + radii[:, None]]))
        if layer.style == "centre":
            for at, text in zip(xy, layer.texts, strict=False):
                style: dict[str, Any] = {"color": "white", "weight": "bold", "size": 10 * POINT}
                style["path_effects"] = [withStroke(linewidth=2 * POINT, foreground="#0000008c")]
                self.axes.text(
                    at[0], at[1], text, ha="center", va="center_baseline", clip_on=True, **style
                )
            return
        sides = ([(0, 1)] if layer.below else []) + list(SIDES)
        self.names += [(*item, sides) for item in zip(layer.texts, xy, radii, strict=False)]

    def write_names(self) -> None:
        """Name the markers, once all of them are there to be kept clear of."""
        for text, at, radius, sides in self.names:
            self._write(text, at, sides, radius + 3, 10, "#555555")

    def _write(
        self, text: str, at: np.ndarray, sides: Any, gap: float, size: float, tint: str
    ) -> None:
        """Write `text` on the first of `sides` where it covers nothing."""
        half = np.array([0.32 * size * len(text), 0.5 * size])
        anchor, frame = self.axes.transData.transform(at), self.axes.bbox.extents
        for dx, dy in sides:
            middle = anchor + np.array([dx, -dy]) * (half + gap / (np.hypot(dx, dy) or 1))
            low, high = middle - half, middle + half
            boxes = np.reshape(self.taken, (-1, 4))
            covers = ((low < boxes[:, 2:]) & (high > boxes[:, :2])).all(axis=1).any()
            if not covers and (low >= frame[:2]).all() and (high <= frame[2:]).all():
                self.taken.append(np.hstack([low, high]))
                # The width is a guess, so hold the text by the end that faces its anchor.
                x, y = self.axes.transData.inverted().transform(middle - (dx * half[0], 0))
                self.axes.text(
                    x,
                    y,
                    text,
                    ha=("right", "center", "left")[dx + 1],
                    va="center_baseline",
                    size=size * POINT,
                    color=tint,
                    parse_math=False,
                )
                return
