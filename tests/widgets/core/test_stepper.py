"""What `Stepper` gives to a subclass, tried on the manual's example and on the course's own."""

import itertools
import json
import re
from dataclasses import dataclass
from functools import partial

import numpy as np
import pytest
import traitlets
from scipy.spatial.distance import cdist, pdist

import clusterlab as cl
import clusterlab_widgets as cw
from support.gestures import control, press, send, use
from support.manual import stepper_cells, stepper_example

FOUR = [[0, 0], [3, 0], [0, 1], [3, 4]]
GEYSER = cl.standardise(cl.load("faithful"))


def leader(*arguments, **options):
    return stepper_example().LeaderStepper(*arguments, **options)


STEPPERS = {
    "leader": (partial(leader, FOUR, 2), {"Radius": 5}),
    "k-means": (
        partial(cw.KMeansStepper, GEYSER, 2, init=[[0, 1], [1, 0]]),
        {"Data": "ruspini", "k": 4, "Start": "box", "Seed": 5, "Algorithm": "hartigan"},
    ),
    "EM": (partial(cw.MixtureStepper, [0, 2, 4, 7], 2), {"Seed": 3, "Data": "ruspini", "k": 4}),
    "DBSCAN": (
        partial(cw.DBSCANStepper, [0, 1, 2, 6], 1, 3),
        {"Data": "ruspini", "eps": 20, "min_points": 8},
    ),
}
each_stepper = pytest.mark.parametrize(("make", "changes"), STEPPERS.values(), ids=STEPPERS)


def test_the_manuals_example_is_short_and_uses_only_public_names():
    code = stepper_cells()[0]
    assert len(code.splitlines()) <= 110
    assert set(re.findall(r"\bcw\.(\w+)", code)) <= set(cw.__all__)
    assert not re.search(r"\._[a-z]", code)


def test_the_manuals_example_is_the_leader_algorithm():
    points = cl.load("ruspini").values
    widget = leader(points, 40)
    end = widget.steps[-1]
    assert len(widget.steps) == len(points)
    assert pdist(points[end.leaders]).min() > 40
    assert cdist(points, points[end.leaders])[np.arange(len(points)), end.labels].max() <= 40


def test_a_control_and_a_click_each_start_a_new_run():
    widget = leader(FOUR, 2)
    assert widget.steps[-1].labels.tolist() == [0, 1, 0, 2]
    use(widget, "Radius", 3)
    assert widget.steps[-1].labels.tolist() == [0, 0, 0, 1]
    send(widget, "pick", key="points", index=3)
    assert widget.settings.points[0].tolist() == [3, 4]
    widget.restart(radius=9)
    assert control(widget, "Radius").value == 9


def test_a_prediction_is_judged_at_the_next_step():
    widget = leader(FOUR, 2, predict=True)
    press(widget, "Become a leader")
    assert widget.step == 1
    assert "Right. Its nearest leader was 3 away.\nPredict: what will point 2" in widget.caption
    press(widget, "Become a leader")
    assert "Not this time. Its nearest leader was 1 away." in widget.caption
    widget.step = -1
    assert "Predict" not in widget.caption


@pytest.mark.parametrize(
    ("function", "steps", "words"),
    [
        (lambda x, ys: np.hypot(*(ys - x).T), 4, "agrees with the right algorithm"),
        (lambda x, ys: abs(ys - x).sum(1), 2, "Step 2 cannot be made. Your distances returned "
         "[1 4], but it should return [1 3.16227766]."),
        (lambda x, ys: 1 / 0, 1, "Step 1 cannot be made. Your distances raised ZeroDivisionError"),
        (lambda x, ys: ..., 1, "Write it above"),
        (lambda x, ys: "far", 1, "cannot be drawn"),
    ],
)  # fmt: skip
def test_a_students_function_is_compared_with_ours(function, steps, words):
    widget = leader(FOUR, 2, distances=function)
    assert len(widget.steps) == steps
    assert words in widget.caption
    assert control(widget, "Predict").layout.display == "none"


def test_what_a_function_prints_is_shown_with_its_step(capsys):
    calls = itertools.count(1)

    def assign(X, centres):
        print("call", number := next(calls))
        return cl.partition.criterion.assign(X, centres) if number < 2 else 1 / 0

    widget = cw.KMeansStepper([0, 2, 4, 9], 2, init=[0, 2], assign=assign)
    shown = [widget._player.reel.scene(i).printed for i in range(len(widget.steps))]
    assert shown == ["", "Your assign printed:\ncall 1", "Your assign printed:\ncall 2"]
    assert capsys.readouterr().out == ""


@each_stepper
@pytest.mark.parametrize("predict", [False, True])
def test_reset_brings_back_the_first_picture_and_every_control(make, changes, predict):
    widget = make(predict=predict)

    def state():
        values = {name: getattr(c, "value", None) for name, c in widget._inputs.items()}
        picture = {**widget._player.opening, "serial": 0}
        picture["batch"] = json.loads(picture["batch"]["json"])["frames"][0]
        return values, picture, widget._player.switched_off, widget.step, repr(widget)

    first = state()
    for label, value in {**changes, "Predict": not predict}.items():
        use(widget, label, value)
    widget.step, widget._player.switched_off = 1, ["lines"]
    assert state() != first
    use(widget, "Reset")
    assert state() == first
    assert control(widget, "Predict").value == predict


@each_stepper
def test_the_number_of_steps_is_hidden_only_while_predicting(make, changes):
    widget = make(predict=True)
    assert widget._player.opening["openEnded"]
    assert not widget._reel_to_save().open_ended
    use(widget, "Predict", False)
    assert not widget._player.opening["openEnded"]


def test_while_predicting_the_curve_of_the_inertia_tells_nothing_of_the_end():
    widget = cw.KMeansStepper(GEYSER, 4, predict=True)
    for position in range(1, len(widget.steps) - 1):
        curve = widget._player.reel.scene(position).panels[1]
        so_far = [step.inertia for step in widget.steps[1 : position + 1]]
        assert curve.x.high == pytest.approx(1.04 * (5 * (position // 5 + 2) - 1))
        assert curve.y.low + curve.y.high == pytest.approx(min(so_far) + max(so_far))


def test_a_change_of_step_is_observed_whoever_makes_it():
    widget, seen = leader(FOUR, 2), []
    widget.observe(lambda change: seen.append((change.new, widget.caption[:7])), "step")
    widget.step = -1
    widget._player.position = 1  # as the browser does
    use(widget, "Radius", 3)
    assert seen == [(3, "Point 3"), (1, "Point 1"), (0, "Point 0")]


def test_linked_widgets_move_together_and_the_shorter_waits_at_its_end():
    short, long = leader(FOUR, 2), cw.DendrogramBuilder(range(9))
    traitlets.link((short, "step"), (long, "step"))
    short._player.position = 2
    assert long._player.position == 2
    long._player.position = 7
    assert (short.step, long.step) == (3, 7)
    with pytest.raises(ValueError, match="step must be a whole number"):
        short.step = 7


def test_the_manuals_two_widgets_are_linked():
    example = stepper_example()
    example.near.step = 5
    assert example.far.step == 5


@dataclass
class Count:
    most: int


class Counter(cw.Stepper):
    def run(self, settings, code):
        yield from range(settings.most)

    def scene(self, run, position, predicting):
        xy = [(0, 0), (1, position), (2, 0)]
        layers = [
            cw.Markers(xy, colour=[0, 1, cw.ALERT], size=[3, 4, 5], texts=["a", "b", "c"]),
            *(kind(xy) for kind in (cw.Curve, cw.Polygon)),
            *(kind(xy, to=[(3, 3)] * 3, colour=cw.GOOD) for kind in (cw.Segments, cw.Boxes)),
            cw.Texts(xy, texts=["a", "b", "c"]),
            cw.Markers([]),
        ]
        return cw.Scene([cw.Panel((0, 0, 1, 1), cw.Axis(0, 3), cw.Axis.around([1]), layers)], "Hi")


def test_plain_lists_can_be_drawn_and_saved(tmp_path):
    widget = Counter(Count(3))
    assert widget.figure()._repr_png_().startswith(b"\x89PNG")
    assert "<h1>2 steps</h1>" in widget.save_html(tmp_path / "a.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("make", "error", "words"),
    [
        (lambda: Counter({"most": 3}), TypeError, "an object of a dataclass, not dict"),
        (lambda: Counter(Count(0)), ValueError, "no step"),
        (lambda: Counter(Count(10**12)), ValueError, "more than 20,000 steps"),
        (lambda: Counter(Count(3), predict=True), ValueError, "needs a method `question`"),
        (lambda: cw.Stepper(Count(3)), NotImplementedError, "needs a method `run`"),
        (lambda: leader(FOUR, distances=3), TypeError, "your function itself"),
        (lambda: leader(FOUR, distances=abs, predict=True), ValueError, "without Predict"),
        (lambda: cw.Question("?", {"a": "A"}, ["A"], ""), ValueError, r"ids from \['a'\]"),
    ],
)
def test_a_mistake_in_a_subclass_is_named(make, error, words):
    with pytest.raises(error, match=words):
        make()


def test_a_failed_restart_keeps_the_run():
    widget = Counter(Count(3))
    with pytest.raises(ValueError, match="no step"):
        widget.restart(most=0)
    assert (widget.steps, widget.settings) == ([0, 1, 2], Count(3))
