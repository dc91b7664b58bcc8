"""The geometry that the canvas draws: against the data, and against the still picture."""

import numpy as np
import pytest
from matplotlib.collections import LineCollection, PathCollection, PolyCollection
from scipy.spatial.distance import cdist

import clusterlab_widgets as cw
from clusterlab_widgets.player.still import WIDTH

# Paint once more, and note each path that the canvas is given, and each text.
RECORD = """(root) => {
    const c = root.querySelector("canvas").getContext("2d");
    const drawn = { markers: [], segments: [], curves: [], boxes: [], texts: [] };
    let path;
    const finish = () => {
        const { start, corners, closed, circle, box } = path;
        if (path.done || c.lineWidth < 0.75) return; // the hairline from a marker to its name
        path.done = true;
        const mean = (i) => corners.reduce((sum, corner) => sum + corner[i], 0) / corners.length;
        if (circle) drawn.markers.push(circle);
        else if (closed) drawn.markers.push([mean(0), mean(1)]);
        else if (box) drawn.boxes.push(box);
        else if (start) drawn.segments.push([...start, ...corners[0]]);
        else drawn.curves.push(...corners);
    };
    const notes = {
        beginPath: () => (path = { corners: [] }),
        moveTo: (x, y) => (path.start = [x, y]),
        lineTo: (x, y) => path.corners.push([x, y]),
        closePath: () => (path.closed = true),
        arc: (x, y) => (path.circle = [x, y]),
        rect: (x, y, w, h) => (path.box = [x, y, x + w, y + h]),
        fillText: (text, x, y) => drawn.texts.push([text, x, y]),
        fill: finish,
        stroke: finish,
    };
    for (const [name, note] of Object.entries(notes)) c[name] = note;
    root.player.paint();
    return drawn;
}"""
SHAPES = {"markers": 2, "segments": 4, "curves": 2, "boxes": 4}
POINTS = np.array([[-8.0, -3], [-6, -2], [-7, 1], [5, 2], [7, 3], [9, -1], [0, 4]])
WIDGETS = {
    "lloyd": lambda: cw.KMeansStepper(POINTS, 3, init=POINTS[:3]),
    "hartigan": lambda: cw.KMeansStepper(POINTS, 2, "hartigan", "partition"),
    "line": lambda: cw.KMeansStepper([0, 2, 4, 10, 12], 2, init=[0, 2]),
    "draws": lambda: cw.KMeansStepper(POINTS, 3, init="k-means++"),
    "inertia": lambda: cw.InertiaExplorer(POINTS, 2, labels=[0, 0, 0, 1, 1, 1, 1], show_best=True),
    "builder": lambda: cw.DendrogramBuilder(POINTS),
    "designer": lambda: cw.IndexDesigner(POINTS),
    "triangle": cw.StirlingExplorer,
    "partitions": lambda: cw.StirlingExplorer(4, 2, view="partitions"),
    "growth": lambda: cw.StirlingExplorer(24, 4, view="growth"),
    "search": lambda: cw.ExhaustiveSearch(POINTS, 2),
    "tree": lambda: cw.ExhaustiveSearch(POINTS, 3, view="tree"),
    "restarts": lambda: cw.RestartsExplorer(POINTS, 2, runs=4),
    "choosing": lambda: cw.ChoosingK(POINTS, 4),
    "gap": lambda: cw.ChoosingK(POINTS, 4, gap=True),
    "mixture": lambda: cw.MixtureStepper(POINTS, 2),
    "bells": lambda: cw.MixtureStepper([0, 2, 4, 10, 12], 2, init=[0, 6]),
    "dbscan": lambda: cw.DBSCANStepper(POINTS, 4, 3),
    "dbscan on a line": lambda: cw.DBSCANStepper([0, 1, 2, 6], 1, 3),
    "kothari": lambda: cw.KothariExplorer(POINTS, 5),
    "competition": lambda: cw.CompetitiveLearning(POINTS, 3, "rpcl"),
    "ellipses": lambda: cw.ShapesExplorer(POINTS, 2, view="ellipses"),
}


@pytest.fixture(scope="module")
def page(new_page):
    page = new_page()
    yield page
    page.close()


@pytest.fixture
def on_canvas(page, tmp_path):
    def on_canvas(widget):
        page.goto(widget.save_html(tmp_path / "page.html").as_uri())
        page.add_style_tag(content=f"body {{ width: {WIDTH}px; }}")
        drawn = page.locator(".cl-player").evaluate(RECORD)
        return drawn | {kind: np.reshape(drawn[kind], (-1, n)) for kind, n in SHAPES.items()}

    return on_canvas


def on_still(widget):
    """Return the same shapes from matplotlib's artists, in pixels from the top left corner."""
    figure, drawn = widget.figure(), {kind: [] for kind in SHAPES}
    for axes in figure.axes:

        def pixels(xy, axes=axes):
            return axes.transData.transform(np.asarray(xy)) * (1, -1) + (0, figure.bbox.height)

        for artist in axes.collections:
            if isinstance(artist, PathCollection):
                drawn["markers"] += list(pixels(artist.get_offsets()))
            elif isinstance(artist, LineCollection):
                drawn["segments"] += [pixels(ends).ravel() for ends in artist.get_segments()]
            elif isinstance(artist, PolyCollection):
                drawn["boxes"] += [
                    pixels(box.vertices[[0, 2]]).ravel() for box in artist.get_paths()
                ]
        for line in axes.lines:
            drawn["curves"] += list(pixels(line.get_xydata()))
        for polygon in axes.patches:
            drawn["curves"] += list(pixels(polygon.get_xy()))
    return {kind: np.reshape(drawn[kind], (-1, n)) for kind, n in SHAPES.items()}


def farthest_miss(some, others):
    """Return how far the worst of `some` lies from the nearest of `others`."""
    return cdist(some, others, "chebyshev").min(axis=1, initial=np.inf).max(initial=0)


@pytest.mark.parametrize("name", WIDGETS)
def test_the_canvas_and_the_still_draw_the_same_shapes(name, on_canvas):
    widget = WIDGETS[name]()
    count = widget._player.reel.count
    for position in sorted({0, count // 2, count - 1}):
        widget.step = position
        canvas, still = on_canvas(widget), on_still(widget)
        assert sum(len(still[kind]) for kind in SHAPES) > 3
        for kind in SHAPES:
            assert farthest_miss(canvas[kind], still[kind]) < 0.5, f"only the canvas has {kind}"
            assert farthest_miss(still[kind], canvas[kind]) < 0.5, f"only the still has {kind}"


def ruler(drawn, axis):
    """Return the pixel of 0 and the pixels in a unit, by reading the ticks of the first panel."""
    ticks = []
    for text, *place in drawn["texts"]:
        if not text.lstrip("−").isdigit():
            break
        ticks.append((float(text.replace("−", "-")), *place))
    values, xs, ys = np.transpose(ticks)
    chosen = ys == ys[0] if axis == 0 else ys != ys[0]
    line = np.polynomial.Polynomial.fit(values[chosen], (xs, ys)[axis][chosen], 1).convert()
    assert values[chosen].min() < 0 < values[chosen].max()
    np.testing.assert_allclose(line(values[chosen]), (xs, ys)[axis][chosen], atol=0.01)
    return line.coef


def test_read_against_its_own_ticks_each_point_is_in_its_place_with_a_line_to_its_centre(on_canvas):
    widget = WIDGETS["lloyd"]()
    widget.step = -1
    drawn, step = on_canvas(widget), widget.steps[-1]
    origin, unit = np.transpose([ruler(drawn, 0), ruler(drawn, 1)])
    assert unit[0] == pytest.approx(-unit[1])
    assert farthest_miss(origin + unit * POINTS, drawn["markers"]) < 0.5
    lines = np.hstack([origin + unit * POINTS, origin + unit * step.centres[step.labels]])
    assert farthest_miss(lines, drawn["segments"]) < 0.5


def test_the_curve_shows_no_future_step(on_canvas):
    widget = WIDGETS["lloyd"]()
    for position in range(1, len(widget.steps)):
        widget.step = position
        markers = on_canvas(widget)["markers"]
        assert len(np.unique(markers[markers[:, 0] > 0.6 * WIDTH].round(2), axis=0)) == widget.step
