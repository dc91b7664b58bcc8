"""The pictures of the drills, for the screen and for paper. None of them relies on colour."""

from collections.abc import Iterable, Sequence

import numpy as np

from clusterlab.exercises.drills.pictures import (
    Cloud,
    GapCurve,
    Grid,
    Histogram,
    Picture,
    Silhouettes,
    Tree,
)
from clusterlab.exercises.drills.sums import shown

from ..player.layers import INK, MUTED, Boxes, Curve, Layer, Markers, Segments, Texts
from ..player.scene import WHOLE, Axis, Panel, Scene

WIDTH, HEIGHT = 480, 280  # pixels


def scene_of(picture: Picture) -> Scene:
    """Return the picture as the player shows it."""
    return Scene([_panel(picture)], "")


def png_of(picture: Picture) -> bytes:
    """Return the picture as a PNG, with twice `WIDTH` and `HEIGHT` pixels so that it is sharp."""
    from ..player import still  # here, since it needs matplotlib

    return still.figure(scene_of(picture), HEIGHT, (), width=WIDTH).png(scale=2)


def _panel(picture: Picture) -> Panel:
    match picture:
        case Grid():
            return _grid(picture)
        case Cloud(points):
            x, y = (Axis.around(values) for values in zip(*points, strict=True))
            bare = (Axis(axis.low, axis.high, ticks=()) for axis in (x, y))
            return Panel(WHOLE, next(bare), next(bare), [Markers(points, size=2)], equal=True)
        case Tree():
            return _tree(picture)
        case Silhouettes():
            return _silhouettes(picture)
        case GapCurve():
            return _gap_curve(picture)
        case Histogram():
            return _histogram(picture)


def _marked(values: Iterable[float]) -> list[tuple[float, str]]:
    return [(value, shown(value)) for value in values]


def _rules(x: Axis, y: Axis, xs: Iterable[float] = (), ys: Iterable[float] = ()) -> Layer:
    """Return faint lines across the panel, so that values can be read off it."""
    lines = [((at, y.low), (at, y.high)) for at in xs] + [((x.low, at), (x.high, at)) for at in ys]
    starts, ends = zip(*lines, strict=True)
    return Segments(starts, to=ends, colour=MUTED, alpha=0.35, width=0.7)


def _lines(values: Sequence[float]) -> range:
    """Return the lines of a grid that holds these values. There are at least five."""
    high = int(max(4, *values))
    return range(int(min(high - 4, *values)), high + 1)


def _grid(picture: Grid) -> Panel:
    xs, ys = (_lines(values) for values in zip(*picture.points, strict=True))
    x = Axis(xs[0] - 0.8, xs[-1] + 0.8, "x", _marked(xs))
    y = Axis(ys[0] - 0.8, ys[-1] + 0.8, "y", _marked(ys), room=20)
    colour = INK if picture.labels is None else np.array(picture.labels)
    layers = [
        _rules(x, y, xs, ys),
        Markers(picture.points, colour=colour, size=4),
        Texts(np.add(picture.points, (0.36, 0.36)), texts=picture.names, size=12.5),
    ]
    return Panel(WHOLE, x, y, layers, equal=True)


def _tree(picture: Tree) -> Panel:
    n, top = len(picture.names), picture.merges[-1][2]
    places = [(0.0, n - 1.0 - leaf) for leaf in range(n)]
    starts, ends = [], []
    for a, b, height in picture.merges:
        corners = (height, places[a][1]), (height, places[b][1])
        starts += [places[a], places[b], corners[0]]
        ends += [*corners, corners[1]]
        places.append((height, (places[a][1] + places[b][1]) / 2))
    x = Axis(0, top + 0.7, "height", _marked(range(top + 1)))
    y = Axis(
        -0.6, n - 0.4, "", [(n - 1 - i, name) for i, name in enumerate(picture.names)], room=20
    )
    return Panel(WHOLE, x, y, [_rules(x, y, range(top + 1)), Segments(starts, to=ends, width=1.8)])


def _silhouettes(picture: Silhouettes) -> Panel:
    bars, names, top = [], [], 0.0
    for label, values in enumerate(picture.clusters):
        rows = top - np.arange(len(values))
        corners = np.column_stack([values, rows + 0.38])
        bars.append(Boxes([(0, row - 0.38) for row in rows], to=corners, colour=label))
        names.append((rows.mean(), f"cluster {label}"))
        top = rows[-1] - 2
    tenths = np.arange(-5, 11) / 10
    x, y = (
        Axis(-0.55, 1.03, "silhouette", _marked(tenths[1::2])),
        Axis(top + 1, 1, "", names, room=52),
    )
    return Panel(WHOLE, x, y, [_rules(x, y, tenths), *bars, Curve([(0, y.low), (0, y.high)])])


def _gap_curve(picture: GapCurve) -> Panel:
    gaps, errors = np.array(picture.gaps), np.array(picture.errors)
    ks = np.arange(1, len(gaps) + 1)
    ends = (gaps - errors).min(), (gaps + errors).max()
    tenths = np.arange(np.floor(10 * ends[0] + 1e-6), np.ceil(10 * ends[1] - 1e-6) + 1) / 10
    x = Axis(0.6, ks[-1] + 0.4, "number of clusters k", _marked(ks))
    y = Axis(tenths[0] - 0.04, tenths[-1] + 0.04, "gap", _marked(tenths), room=28)
    dots, low, high = (np.column_stack([ks, gaps + sign * errors]) for sign in (0, -1, 1))
    caps = np.vstack([low, high])
    layers = [
        _rules(x, y, ys=tenths),
        Curve(dots, colour=0),
        Segments(low, to=high, width=1.3),
        Segments(caps - (0.07, 0), to=caps + (0.07, 0), width=1.3),
        Markers(dots, colour=0, size=3.5),
    ]
    return Panel(WHOLE, x, y, layers)


def _histogram(picture: Histogram) -> Panel:
    edges, counts = np.array(picture.edges), np.array(picture.counts)
    x = Axis(edges[0] - 0.05, edges[-1] + 0.05, "place on the line", _marked(edges))
    y = Axis(0, 1.15 * counts.max(), "number of points", ticks=())
    feet = np.column_stack([edges[:-1] + 0.008, np.zeros(len(counts))])
    layers = [
        Boxes(feet, to=np.column_stack([edges[1:] - 0.008, counts]), colour=0, alpha=0.7),
        Texts(
            np.column_stack([(edges[:-1] + edges[1:]) / 2, counts]),
            texts=list(map(str, counts)),
            side="above",
            size=12.5,
        ),
    ]
    return Panel(WHOLE, x, y, layers)
