import numpy as np
import pytest
from hypothesis import given, settings

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab_widgets.density.dbscan.run import DBSCAN
from clusterlab_widgets.player.layers import INK, Curve
from support.gestures import captions, control, layers, press, use
from support.oracles import awkward_problems

NAMED = cl.Table([[0, 0], [1, 0], [2, 0], [2, 1], [6, 6]], ["x", "y"], list("ABCDE"))


def test_the_story_of_five_points():
    widget = cw.DBSCANStepper(NAMED, 1, 3)
    texts = captions(widget)
    assert "2 < 3, so it is not a core point.\nIt is noise for now" in texts[1]
    assert "It starts cluster 0. A and C join cluster 0. A is now a border point" in texts[2]
    assert "D joins cluster 0." in texts[3]
    assert "border point. No point is waiting, so cluster 0 is complete." in texts[4]
    assert "1 cluster and 1 point of noise" in texts[6]
    assert "2 core points and 2 border points" in texts[6]
    assert [widget._player.reel.scene(i).code.lit for i in range(7)] == [0, 3, 5, 6, 3, 3, 7]
    assert max(map(len, DBSCAN)) <= 42


def test_the_circle_has_the_radius_eps_and_the_curve_counts_the_core_points():
    moons = cl.generate("moons")
    widget = cw.DBSCANStepper(moons, 0.08)
    widget.step = 40
    outline = layers(widget, Curve, colour=INK)[0].xy - moons.values[widget.steps[40].point]
    np.testing.assert_allclose(np.linalg.norm(outline, axis=1), 0.08)
    distances = layers(widget, Curve, 1)[0].xy[:, 1]
    assert (np.diff(distances) >= -1e-12).all()
    assert (distances <= 0.08).sum() == cl.dbscan(moons, 0.08).core.sum()


@pytest.mark.parametrize("name", ["moons", "rings", "blobs"])
def test_the_suggested_eps_finds_the_shapes(name):
    for seed in range(10, 15):
        table = cl.generate(name, seed=seed)
        assert cl.adjusted_rand(table.groups, cw.DBSCANStepper(table).steps[-1].labels) > 0.9


def test_a_slider_shows_the_new_result_and_new_data_gets_its_own_eps():
    widget = cw.DBSCANStepper(NAMED, 1, 3)
    use(widget, "min_points", 6)
    assert "No point is a core point" in widget.caption
    use(widget, "min_points", 2)
    use(widget, "eps", 0.1 + 0.2)
    assert widget.eps == 0.3
    use(widget, "Data", "ruspini")
    assert control(widget, "eps").value == widget.eps > 5
    use(widget, "Data", "your data")
    assert control(widget, "eps").value == widget.eps == 1


def test_predict_asks_how_each_point_will_end():
    widget = cw.DBSCANStepper(NAMED, 1, 3, predict=True)
    press(widget, "Noise")
    assert "Not this time. A is not a core point, but its neighbour B is one" in widget.caption
    for choice in ("Core", "Core", "Border", "Noise"):
        press(widget, choice)
        assert widget._scene().tone == "right"
    assert not widget._scene().buttons


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(max_examples=40)
@given(awkward_problems())
def test_any_small_table_is_drawn_with_finite_numbers(problem):
    X, k = problem
    widget = cw.DBSCANStepper(X, min_points=2 * k - 1, predict=True)
    assert np.array_equal(widget.steps[-1].labels, cl.dbscan(X, widget.eps, 2 * k - 1).labels)
    for position in range(len(widget.steps)):
        widget.step = position
        for panel in widget._scene().panels:
            assert panel.x.low < panel.x.high
            assert panel.y.low < panel.y.high
            assert all(np.isfinite(layer.xy).all() for layer in panel.layers)
    widget.close()
