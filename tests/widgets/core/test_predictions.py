"""Views that hide their answer until it is asked for, and stills that tell the story."""

import numpy as np
import pytest
from sklearn.metrics import silhouette_samples

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab_widgets.player.layers import GOOD, Boxes, Curve, Polygon
from support.gestures import layers, press, use

REVEAL = "Show the answer"

BLOBS = cl.generate("blobs", 40, k=4)


def has(widget, kind=object, **properties):
    panels = range(len(widget._scene().panels))
    return any(layers(widget, kind, panel, **properties) for panel in panels)


VIEWS = {
    "partitions": (
        lambda **how: cw.StirlingExplorer(4, 2, view="partitions", **how),
        lambda widget: has(widget, Boxes) or "7" in widget.caption,
    ),
    "growth": (
        lambda **how: cw.StirlingExplorer(24, 4, view="growth", **how),
        lambda widget: np.max(layers(widget, Curve, colour=0)[0].xy[:, 0]) > 24,
    ),
    "histogram": (
        lambda **how: cw.ExhaustiveSearch(BLOBS[:7], 2, **how),
        lambda widget: has(widget, Boxes) or "optimum" in widget.caption,
    ),
    "choices": (
        lambda **how: cw.ChoosingK(BLOBS, 5, **how),
        lambda widget: has(widget, colour=GOOD) or "ringed" in widget.caption,
    ),
}


@pytest.mark.parametrize("name", VIEWS)
def test_the_answer_is_hidden_on_request_until_it_is_revealed(name, tmp_path):
    make, shows_the_answer = VIEWS[name]
    plain, widget = make(), make(predict=True)
    assert shows_the_answer(plain)
    assert repr(widget.steps) == repr(plain.steps)
    for position in range(widget._player.reel.count):
        widget.step = position
        assert not shows_the_answer(widget)
    assert widget._player.opening["unit"] in ("", "k =")  # no counter gives away how many there are
    plain.step = widget.step
    # A saved page has no kernel to reveal anything.
    pages = [each.save_html(tmp_path / "page.html").read_bytes() for each in (widget, plain)]
    assert pages[0] == pages[1]
    press(widget, REVEAL)
    assert shows_the_answer(widget)
    assert widget.caption == plain.caption


def test_new_data_is_a_new_question():
    widget = cw.ChoosingK(BLOBS, 5, predict=True)
    press(widget, REVEAL)
    use(widget, "Data", "ruspini")
    assert "ringed" not in widget.caption


def test_the_silhouette_plot_has_a_bar_for_each_point():
    widget = cw.ChoosingK(BLOBS, 5)
    for widget.step in range(1, 5):
        labels = widget.steps[widget.step].labels
        due = silhouette_samples(BLOBS.values, labels)
        shapes = layers(widget, Polygon, panel=-1)
        assert len(shapes) == widget.step + 1
        for shape in shapes:
            np.testing.assert_allclose(shape.xy[1:-1:2, 0], -np.sort(-due[labels == shape.colour]))


def test_a_still_shows_a_preview_step_unless_one_was_chosen_or_is_to_be_predicted(monkeypatch):
    def step_of_still(widget):
        asked, draw = [], widget._still
        monkeypatch.setattr(widget, "_still", lambda at, banner="": asked.append(at) or draw(at))
        widget._repr_mimebundle_()
        return asked[0]

    stepper = cw.KMeansStepper(BLOBS, 3)
    assert stepper.steps[step_of_still(stepper)].phase == "barycentre"
    assert stepper.step == 0
    stepper.step = 1
    assert step_of_still(stepper) == 1
    assert step_of_still(cw.DendrogramBuilder(BLOBS)) == 26
    assert step_of_still(cw.DendrogramBuilder(BLOBS, predict=True)) == 0
