import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.path import Path

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab_widgets.partition.kmeans import run
from clusterlab_widgets.player import wire
from clusterlab_widgets.player.layers import ALERT, Boxes, Markers, Polygon
from support.answers import assign_by_loops, barycentres_by_sums
from support.gestures import captions, control, layers, press, send, use
from support.oracles import any_problems

BUDGET = cl.standardise(cl.load("budget"))
RUSPINI = cl.load("ruspini")
NOBODY = "No point will change cluster"


def four_points(**options):
    return cw.KMeansStepper([0, 2, 4, 6.5], k=2, init=[4, 6.5], **options)


def five_points(**options):
    return cw.KMeansStepper([0, 2, 4, 10, 12], k=2, init=[0, 2], **options)


@settings(max_examples=60)
@given(
    any_problems(10),
    st.sampled_from(["lloyd", "hartigan"]),
    st.sampled_from(["points", "partition", "box", "k-means++", "k-means||"]),
    st.sampled_from(["split", "reseed", "drop"]),
)
def test_any_run_is_the_librarys_and_can_be_shown_and_predicted(problem, algorithm, init, empty):
    X, k = problem
    widget = cw.KMeansStepper(X, k, algorithm, init, 3, empty=empty, show_stays=True, predict=True)
    steps = getattr(cl, f"{algorithm}_steps")(X, k, init=init, seed=3, empty=empty)
    inertias = [step.inertia for step in steps]
    assert [step.inertia for step in widget.steps] == [None] * widget._run.start + inertias
    assert not [
        text for text in captions(widget) if "NaN" in text or "inf" in text or "rises" in text
    ]
    for position in range(min(len(widget.steps), 6)):
        widget.step = position
        if NOBODY in widget._scene().buttons:
            send(widget, "pick", key="points", index=0)
            assert ("Right." in widget.caption) == (0 in widget.steps[widget.step].moved)


def test_a_transfer_shows_its_formula_and_its_bars():
    widget = four_points()
    widget.step = -1
    press(widget, "Go on with Hartigan")
    assert "saves 3/2 × 4 = 6; joining cluster 1 adds 1/2 × 6.25 = 3.125" in widget.caption
    assert "−2.875" in widget.caption
    assert [bars.to[0, 1] for bars in layers(widget, Boxes, panel=2)] == [3.125, 6]


def test_points_that_stay_are_skipped_until_asked_for():
    widget = four_points(algorithm="hartigan")
    assert [step.point for step in widget.steps[3:]] == [2, 3]
    widget.step = 3
    use(widget, "Show points that stay", True)
    assert [step.point for step in widget.steps[3:]] == [0, 1, 2, 3] * 2
    assert widget.steps[widget.step].moved.tolist() == [2]


def test_the_curve_has_a_point_for_every_half_step():
    widget = five_points()
    widget.step = -1
    curve = layers(widget, panel=1)[0]
    assert curve.xy[: curve.upto, 1].tolist() == [step.inertia for step in widget.steps[1:]]


def test_each_point_lies_in_the_cell_of_its_nearest_centre():
    widget = cw.KMeansStepper(cl.generate("uniform"), k=7, init="box")
    widget.step = 1
    inside = [Path(cell.xy).contains_points(widget.data.values) for cell in layers(widget, Polygon)]
    assert np.array_equal(inside, np.arange(7)[:, None] == widget.steps[1].labels)


@pytest.mark.parametrize(
    ("columns", "label"), [(None, "principal axis 1 (45%"), (["DEF", "DET"], "DEF")]
)
def test_a_projection_says_so_and_has_no_cells(columns, label):
    widget = cw.KMeansStepper(BUDGET, k=4, columns=columns)
    assert widget._scene().panels[0].x.label.startswith(label)
    assert not layers(widget, Polygon)
    assert widget.steps[0].centres.shape == (4, 11)


def test_a_cluster_keeps_its_colour_when_another_is_dropped():
    widget = cw.KMeansStepper([0, 1, 8, 9], k=3, init=[0, 99, 9], empty="drop")
    widget.step = -1
    assert layers(widget, key="points")[0].colour.tolist() == [0, 0, 2, 2]


def test_the_controls_choose_the_run():
    widget = five_points()
    for label, value in [
        ("Data", "iris"),
        ("k", 5),
        ("Start", "box"),
        ("Seed", 7),
        ("Algorithm", "hartigan"),
    ]:
        use(widget, label, value)
    wanted = cl.hartigan(cl.load("iris"), 5, init="box", seed=7)
    assert widget.steps[-1].labels.tolist() == wanted.labels.tolist()
    use(widget, "Reset")
    assert repr(widget) == repr(five_points())
    assert [control(widget, label).value for label in ("Data", "k", "Start")] == [
        "your data",
        2,
        "by hand",
    ]


def test_every_data_set_in_the_menu_opens():
    widget = five_points()
    for name in control(widget, "Data").options[1:]:
        use(widget, "Data", name)
        assert widget.data.name == name


def test_placing_centres():
    widget = cw.KMeansStepper(RUSPINI, k=2)
    use(widget, "Place centres", True)
    send(widget, "click", x=10, y=20)
    assert "1 of 2 centres placed" in widget.caption
    send(widget, "click", x=90, y=120)
    np.testing.assert_allclose(widget.steps[0].centres, [[10, 20], [90, 120]])
    assert not control(widget, "Place centres").value


def test_dragging_on_a_projection_moves_one_centre_within_the_picture():
    widget = cw.KMeansStepper(BUDGET, k=4)
    widget.step = 2
    before, drawn = widget.steps[2].centres, layers(widget, key="centres")[0].xy[1]
    send(widget, "drag", key="centres", index=1, x=drawn[0] + 0.3, y=drawn[1] - 0.4)
    shifts = np.linalg.norm(widget.steps[0].centres - before, axis=1)
    assert shifts == pytest.approx([0, 0.5, 0, 0])


def test_adding_and_moving_points_changes_only_this_widget():
    X = np.array([[0.0, 0], [1, 0], [5, 5]])
    widget, twin = cw.KMeansStepper(X, k=2), cw.KMeansStepper(X, k=2)
    X[:] = 9
    use(widget, "Edit points", True)
    send(widget, "click", x=4, y=4)
    send(widget, "drag", key="points", index=0, x=0, y=2)
    np.testing.assert_allclose(widget.data, [[0, 2], [1, 0], [5, 5], [4, 4]])
    assert twin.data.values.tolist() == [[0, 0], [1, 0], [5, 5]]


@pytest.mark.parametrize(
    ("position", "point", "words"),
    [
        (2, 1, "Right. The point at 2 was 5 from its centre, 1, and 2 from centre 0, so it moved"),
        (
            2,
            2,
            "Not this time. The point at 4 was 3 from its centre, 1, and 4 from centre 0, "
            "so it stayed",
        ),
        (2, None, "Not this time. 1 point changed cluster: the point at 2"),
        (6, None, "Right."),
        (6, 0, "In fact no point changes cluster"),
    ],
)
def test_predicting_an_assignment(position, point, words):
    widget = five_points(predict=True)
    widget.step = position
    assert not layers(widget, Polygon)
    if point is None:
        press(widget, NOBODY)
    else:
        send(widget, "pick", key="points", index=point)
    assert widget.step == position + 1
    assert words in widget.caption


@pytest.mark.parametrize(
    ("point", "words"), [(1, "Right."), (2, "would have paid too"), (0, "stays")]
)
def test_predicting_a_transfer(point, words):
    widget = cw.KMeansStepper(
        [-9, 9, 9.5, 10, -8], 2, "hartigan", labels=[0, 0, 0, 1, 0], predict=True
    )
    send(widget, "pick", key="points", index=point)
    assert words in widget.caption


def test_k_medians_is_explained_with_city_block_distances():
    # From (0, 0), the median (3, 3) is nearer than (5, 0) in a straight line, but not by blocks.
    points = [[0, 0], [3, 3], [4, 4], [5, 0]]
    widget = cw.KMeansStepper(points, 2, "kmedians", labels=[0, 0, 0, 1], predict=True)
    send(widget, "pick", key="points", index=0)
    assert "was 6 from its centre, 0, and 5 from centre 1, so it moved" in widget.caption


def test_the_caption_names_the_centre_that_moves_farthest_and_its_move():
    widget = cw.KMeansStepper([[0, 0], [2, 0], [20, 0], [26, 8]], 2, init=[[0, 0], [20, 0]])
    assert "Centre 1 moves farthest, by 5." in captions(widget)[2]


def test_right_code_of_ones_own_agrees():
    widget = cw.KMeansStepper(RUSPINI, 4, assign=assign_by_loops, barycentres=barycentres_by_sums)
    assert "agrees" in widget.caption
    assert widget.steps[-1].inertia == pytest.approx(12881.051)


def test_the_first_departure_is_marked_and_their_run_goes_on():
    widget = five_points(
        barycentres=lambda X, labels, k: [np.median(X[labels == c], 0) for c in range(k)]
    )
    assert "departs from the right run at step 4" in widget.caption  # at step 2, medians are means
    widget.step = 4
    assert layers(widget, Markers, style="ring", colour=ALERT)[0].xy[0, 0] == pytest.approx(26 / 3)
    assert widget.steps[4].centres[1, 0] == 10
    assert widget.steps[-1].converged


def test_a_tie_given_to_the_wrong_centre_is_a_departure():
    widget = cw.KMeansStepper([0, 1, 2], 2, init=[0, 2], assign=lambda X, c: [0, 1, 1])
    widget.step = 1
    assert "A tie goes to the lowest label" in widget.caption


@pytest.mark.parametrize(
    ("code", "words"),
    [
        (
            {"assign": lambda X, c: 1 / 0},
            "Step 1 cannot be made. Your assign raised ZeroDivisionError",
        ),
        ({"assign": lambda X, c: None}, "returned None"),
        ({"assign": lambda X, c: [0, 1]}, "list of 5 numbers"),
        ({"assign": lambda X, c: [0, 1, 2, 0, 0]}, "the label 2"),
        ({"assign": lambda X, c: ...}, "not written yet"),
        ({"barycentres": lambda X, labels, k: np.zeros((2, 1)) / 0}, "Step 2 cannot be made"),
        ({"barycentres": lambda X, labels, k: X.fill(0)}, "changed its input X"),
    ],
)
def test_an_error_in_ones_own_code_shows_in_the_widget(code, words):
    assert words in five_points(**code).caption


def test_own_code_that_never_settles_is_cut_short():
    widget = five_points(assign=lambda X, c: abs(X - c.T).argmax(axis=1))
    assert "keeps only" in captions(widget)[-1]


def test_a_crowd_is_sampled_but_clustered_whole():
    widget = cw.KMeansStepper(cl.generate("blobs", 6000))
    assert len(layers(widget, key="points")[0].xy) == 5000
    assert "a sample of 5,000 of the 6,000" in widget._scene().panels[0].title
    assert len(widget.steps[-1].labels) == 6000


def test_points_are_sent_once_for_all_the_frames_of_a_batch():
    widget = cw.KMeansStepper(cl.generate("uniform", 1000), k=5)
    batch = wire.batch(widget._player.reel, 0, seconds=np.inf)
    assert batch["count"] > 10
    assert batch["data"].count(widget.data.values.tobytes()) == 1


def test_a_run_too_long_to_keep_says_so(monkeypatch):
    monkeypatch.setattr(run, "MOST_NUMBERS", (75 + 4 * 2) * 5)
    assert (
        "keeps only 4 steps" in captions(cw.KMeansStepper(RUSPINI, 4, "hartigan", "partition"))[-1]
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"data": np.zeros(100_001)}, "up to 100,000 points"),
        ({"data": cl.load("penguins")}, "complete"),
        ({"k": 31}, "from 1 to 30"),
        ({"algorithm": "loyd"}, "Did you mean 'lloyd'"),
        ({"columns": ["x", "z"]}, "no column called 'z'"),
        ({"assign": assign_by_loops, "algorithm": "hartigan"}, "Lloyd's algorithm"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        cw.KMeansStepper(**{"data": RUSPINI} | options)
