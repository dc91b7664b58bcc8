import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab.hierarchy.named import INDICES
from clusterlab_widgets.player import wire
from clusterlab_widgets.player.layers import ALERT, GOOD, Boxes, Markers, Segments, Texts
from support.gestures import captions, control, layers, send, use
from support.oracles import any_problems

FOUR = [0, 1, 5, 12]
BUDGET = cl.standardise(cl.load("budget"))


def click(widget, *points):
    for point in points:
        send(widget, "pick", key="points", index=point)


@pytest.mark.parametrize("index", INDICES)
def test_each_update_in_a_caption_adds_up_and_is_the_tables_next_entry(index):
    widget = cw.DendrogramBuilder(cl.generate("uniform", 14), index)
    assert np.array_equal(
        widget.tree.merges, cl.agglomerate(cl.generate("uniform", 14), index).merges
    )
    states = widget._scenes.record.states
    for before, after, text in zip(states, states[1:], captions(widget)[1:], strict=False):
        text = text.replace("−", "-").replace("×", "*").replace(",", "")
        worked, result = re.search(r":\n(.*) = (\S+?)\.(?: |$)", text).groups()
        terms = [
            eval(term)
            for term in re.sub(r"\|(.*)\|", r"abs(\1)", worked)
            .replace("1/2 * abs", "0.5*abs")
            .split(" + ")
        ]
        assert sum(terms) == pytest.approx(
            float(result), abs=3e-3 * max(map(abs, [*terms, *before.values.ravel()]))
        )
        assert float(result) == pytest.approx(after.value(before.chosen[0], before.third), rel=1e-3)


@pytest.mark.parametrize(
    ("index", "formula"),
    [
        ("ward", "Ward's update"),
        ("average", "the Lance–Williams"),
        ("variance", "Jambu"),
        ("tricot2", "the general update"),
    ],
)
def test_the_caption_uses_the_simplest_update(index, formula):
    assert f"by {formula}" in captions(cw.DendrogramBuilder(FOUR, index))[1]


@settings(max_examples=60)
@given(
    any_problems(9), st.sampled_from(list(INDICES)), st.sampled_from(["index", "inertia", "step"])
)
def test_any_tree_can_be_shown_and_the_cuts_colours_are_its_clusters(problem, index, heights):
    X, k = problem
    X = np.vstack([X, X[:1] + np.ptp(X)])
    X = np.column_stack([X, np.full(len(X), X.max() or 1)])
    widget = cw.DendrogramBuilder(X, index, heights=heights, k=k)
    points, leaves = layers(widget, key="points")[0], layers(widget, panel=2, key="leaves")[0]
    assert cl.adjusted_rand(points.colour, widget.tree.cut(k)) == 1
    assert leaves.colour[points.spans[:, 0]].tolist() == points.colour.tolist()
    assert wire.batch(widget._player.reel, 0, seconds=np.inf)["count"] == len(X)


def test_the_table_marks_its_minimum():
    widget = cw.DendrogramBuilder(FOUR)
    widget.step = 1
    cells = layers(widget, Texts, panel=1)[0]
    assert cells.texts == ["27", "176", "49"]
    box = layers(widget, Boxes, panel=1, colour=GOOD)[0]
    assert ((box.xy + box.to) / 2)[0] == pytest.approx(cells.xy[0])


def test_a_merge_by_hand_is_priced_and_kept_until_undone():
    widget = cw.DendrogramBuilder(FOUR)
    use(widget, "Merge by hand", True)
    click(widget, 3, 2)
    assert (
        "Your pair's index was 49. That is 48 more than the least, 1, between 0 and 1"
        in widget.caption
    )
    assert widget.steps[widget.step].tolist() == [0, 1, 2, 2]
    assert widget.tree.heights("inertia")[-1] == pytest.approx(89)
    use(widget, "Undo my merges")
    assert widget.tree.merges[0].tolist() == [0, 1]


def test_a_cluster_chosen_by_hand_is_ringed_in_the_tree_and_the_lit_line_is_true():
    widget = cw.DendrogramBuilder(FOUR)
    use(widget, "Merge by hand", True)
    leaves = layers(widget, panel=2, key="leaves")[0]
    for row in (3, 0):
        send(widget, "pick", key="leaves", index=row)
        code = widget._scene().code
        assert code.lines[code.lit].strip() == "Merge the pair that you choose"
        if widget.step == 0:
            assert layers(widget, panel=2, style="ring", xy=leaves.xy[[row]])
    widget.step = 2
    code = widget._scene().code
    assert code.lines[code.lit].strip() == "Merge the pair of least index"


def test_two_quick_clicks_both_count_but_not_one_on_an_older_picture():
    widget = cw.DendrogramBuilder(FOUR)
    use(widget, "Merge by hand", True)
    shown = {"kind": "pick", "key": "points", "position": 0}
    shown["serial"] = widget._player.opening["serial"]
    for point in (3, 2, 1):  # the last is about step 0, which is gone by then
        widget._player.receive({**shown, "index": point})
    assert widget.steps[widget.step].tolist() == [0, 1, 2, 2]
    assert "partner" not in widget.caption
    use(widget, "Undo my merges")
    widget.step = 0
    widget._player.receive({**shown, "index": 0})
    assert "partner" not in widget.caption


def test_clicking_a_cluster_twice_lets_it_go():
    widget = cw.DendrogramBuilder(FOUR, predict=True)
    widget.step = 1
    click(widget, 0, 1)
    assert (widget.step, "partner" in widget.caption) == (1, False)


@pytest.mark.parametrize(("points", "words"), [((1, 0), "Right."), ((2, 3), "Not this time.")])
def test_a_prediction_is_judged_and_changes_no_merge(points, words):
    widget = cw.DendrogramBuilder(FOUR, predict=True)
    assert layers(widget, Texts, panel=1)[0].texts == ["hidden until you have predicted"]
    click(widget, *points)
    assert words in widget.caption
    assert widget.steps[widget.step].tolist() == [0, 0, 1, 2]


def test_a_tied_prediction_is_right():
    widget = cw.DendrogramBuilder([0, 0.1, 0.2, 0.3], predict=True)
    click(widget, 2, 3)
    assert "Right." in widget.caption


def test_the_cut_follows_a_drag_or_k():
    widget = cw.DendrogramBuilder(BUDGET, k=1)
    send(widget, "drag", key="cut", x=35)
    assert control(widget, "k").value == 4
    assert "87.67" in widget.caption
    widget.step = 0
    use(widget, "k", 6)
    assert "66.31" in widget.caption


@pytest.mark.parametrize(
    ("heights", "last", "label"),
    [("index", 27, "index D"), ("inertia", 14, "inertia so far"), ("step", 2, "step")],
)
def test_the_axis_says_which_height_it_shows(heights, last, label):
    widget = cw.DendrogramBuilder([0, 1, 5], k=1)
    use(widget, "Heights", heights)
    assert layers(widget, panel=2, key="nodes")[0].xy[-1, 0] == pytest.approx(last)
    assert label in widget._scene().panels[2].x.label


def test_an_inversion_is_drawn_and_pointed_out():
    widget = cw.DendrogramBuilder([(0, 0), (2, 0), (1, 1.8)], "centroid", k=1)
    assert layers(widget, panel=2, key="nodes")[0].xy[:, 0] == pytest.approx([4, 3.24])
    assert layers(widget, Markers, panel=2, colour=ALERT, style="ring")[0].xy[
        0, 0
    ] == pytest.approx(3.24)
    assert "An inversion" in widget.caption
    use(widget, "k", 2)
    assert "No one height gives this cut" in widget.caption
    assert not layers(widget, Segments, panel=2, dashed=True)


def test_negative_indices_are_drawn_and_pointed_out():
    widget = cw.DendrogramBuilder(cl.load("iris"), "tricot1", k=1)
    assert "negative" in widget.caption
    assert widget._scene().panels[2].x.low < widget.tree.heights().min() < 0


def test_a_table_of_distances_gets_a_map_and_no_metric():
    roads = cl.load("eurodist")
    widget = cw.DendrogramBuilder(distances=roads, index="average")
    assert {text for _, text in widget._scene().panels[2].y.ticks} == set(roads.rows)
    assert control(widget, "Metric").layout.display == "none"
    xy = layers(widget, key="points")[0].xy
    drawn = np.linalg.norm(xy[:, None] - xy, axis=2)
    assert np.corrcoef(drawn.ravel(), roads.values.ravel())[0, 1] > 0.98


def test_the_controls_choose_the_tree():
    widget = cw.DendrogramBuilder(FOUR)
    for label, value in [("Data", "iris"), ("Metric", "cityblock"), ("Index", INDICES["complete"])]:
        use(widget, label, value)
    assert np.array_equal(
        widget.tree.to_scipy(),
        cl.agglomerate(cl.load("iris"), "complete", metric="cityblock").to_scipy(),
    )
    use(widget, "Data", "eurodist (distances)")
    assert widget.tree.n == 21


def test_a_large_tree_is_folded():
    widget = cw.DendrogramBuilder(cl.generate("blobs", 1000), k=3)
    leaves = layers(widget, panel=2, key="leaves")[0]
    assert (len(leaves.xy), np.diff(leaves.spans).sum()) == (30, 1000)


@pytest.mark.parametrize("make", [cw.DendrogramBuilder, cw.IndexDesigner])
@pytest.mark.parametrize(
    "options", [{"data": [1]}, {"data": np.zeros(2001)}, {"distances": np.zeros((2001, 2001))}]
)
def test_too_few_or_too_many_points_are_refused(make, options):
    with pytest.raises(ValueError, match="2,000 points"):
        make(**options)


@pytest.mark.parametrize(
    ("alpha", "beta", "twin", "words"),
    [
        ("-nj / (ni*n)", "2/(ni+nj)", "ward", "has a Lance–Williams"),
        ("1/(2*(ni+nj)^2)", "(ni+nj)**-2", "variance", "Jambu's formula works"),
        ("−sqrt(1/(2×ni))", "sqrt(2/(ni+nj))", "tricot2-sqrt", "general update"),
    ],
)
def test_a_typed_index_is_classified_and_gives_its_twins_tree(alpha, beta, twin, words):
    widget = cw.IndexDesigner(BUDGET, alpha=alpha, beta=beta, against=twin)
    assert words in widget.caption
    assert widget.trees[0].heights() == pytest.approx(widget.trees[1].heights())
    assert f"against {twin} is 1.00" in widget.caption


def test_the_sliders_set_both_exponents_and_the_panels_follow():
    iris = cl.load("iris")
    widget = cw.IndexDesigner(iris, k=4)
    use(widget, "Exponent a", 0)
    use(widget, "Power of d", 1)
    wanted = cl.agglomerate(iris, "tricot1", power=1)
    assert np.array_equal(widget.trees[0].merges, wanted.merges)
    assert layers(widget, Texts, panel=2)[0].texts[:6] == ["−1/2", "−1/2", "1/2", "−1", "1", "1"]
    counts = cl.contingency(wanted.cut(4), cl.agglomerate(iris).cut(4))
    assert sorted(map(int, layers(widget, Texts, panel=3)[0].texts)) == sorted(counts.ravel())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("2ni", "cannot be read"),
        ("nk", "'nk' has no meaning"),
        ("open('x')", "no meaning"),
        ("ni", "must equal"),
        ("9^9^9", "not a finite"),
        ("0", "β is 0"),
    ],
)
def test_a_bad_formula_is_explained_and_kept_for_mending(text, words, monkeypatch):
    monkeypatch.delenv("CLUSTERLAB_STRICT")
    widget = cw.IndexDesigner(FOUR, alpha="0")
    use(widget, "β", text)
    assert words in widget.caption
    assert control(widget, "β").value == text
