import numpy as np
import pytest
from hypothesis import given, settings

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab_widgets.player import wire
from clusterlab_widgets.player.layers import ALERT, GOOD, Curve, Image, Polygon, Segments
from support.gestures import captions, control, layers, send, use
from support.oracles import awkward_problems

BLOBS = cl.generate("blobs", 120, k=4)


def test_the_elbow_never_rises():
    widget = cw.ChoosingK([0, 1, 2, 20, 21, 40, 41])
    assert [step.inertia for step in widget.steps[2:]] == [3, 1.5, 1, 0.5]
    assert (np.diff(layers(widget, Curve, panel=1)[0].xy[:, 1]) < 0).all()


def test_each_curve_marks_its_choice_and_a_click_shows_that_k():
    widget = cw.ChoosingK(BLOBS, 6)
    assert set(widget.choices.values()) == {4}
    assert [layers(widget, panel=panel, colour=GOOD)[0].xy[0, 0] for panel in range(1, 5)] == [
        4
    ] * 4
    for panel, index in [(1, 4), (2, 3), (3, 3), (4, 3)]:
        send(widget, "pick", key=layers(widget, panel=panel, pick=True)[0].key, index=index)
        labels = layers(widget, key="points")[0].colour
        assert len(set(labels)) == 5
        assert f"Silhouette {cl.silhouette(BLOBS, labels):.3g}" in widget.caption


@pytest.mark.parametrize("largest", [4, 9])
@pytest.mark.parametrize(
    "places",
    [[[0, 0], [5, 0], [0, 5]], [0.1, 0.7, 1000.3], [0, 1e-7, 1], [0.1, 0.2], [0, 1, 50, 51]],
)
def test_repeated_points_get_a_cluster_each(places, largest):
    widget = cw.ChoosingK(np.repeat(places, 20, axis=0), largest)
    assert set(widget.choices.values()) == {len(places)} == {len(widget.steps)}
    assert "the inertia is 0: Davies–Bouldin 0," in captions(widget)[-1]


def test_one_repeated_point_does_not_make_a_cluster_of_every_point():
    widget = cw.ChoosingK([0, 0, 1, 2, 20, 21, 40, 41])
    assert (len(widget.steps), widget.choices["Silhouette"]) == (6, 3)
    for points in ([5, 5, 5], [1, 2]):
        with pytest.raises(ValueError, match="no k to choose"):
            cw.ChoosingK(points)


def test_choosing_k_warns_once_of_a_table_of_distances():
    with pytest.warns(UserWarning, match="table of distances") as caught:
        cw.ChoosingK(cl.load("eurodist"), 3)
    assert len(caught) == 1


def test_the_density_map_follows_both_sliders():
    rings = cl.generate("rings")
    widget = cw.DensityExplorer(rings)
    assert np.array_equal(widget.labels, cl.density_clusters(rings).labels)
    use(widget, "Threshold", 0.35)
    use(widget, "Bandwidth", 0.4)
    assert not control(widget, "Choose for me").value
    assert (
        cl.adjusted_rand(
            widget.labels, cl.density_clusters(rings, bandwidth=0.4, threshold=0.35).labels
        )
        == 1
    )
    send(widget, "pick", key="counts", index=0)
    assert control(widget, "Threshold").value == pytest.approx(0.01)


@pytest.mark.parametrize(
    "make", [lambda X: cw.DensityExplorer(X), lambda X: cw.ShapesExplorer(X, view="posteriors")]
)
def test_the_shading_under_a_point_has_the_points_colour(make):
    widget = make(cl.generate("blobs"))
    image, points = layers(widget, Image)[0], layers(widget, key="points")[0]
    pixels = image.colour.reshape(-1, image.columns)
    x, y = (
        ((points.xy - image.xy[0]) / (image.xy[1] - image.xy[0]) * pixels.shape[::-1]).astype(int).T
    )
    assert np.mean(pixels[::-1][y, x] == points.colour) > 0.75


def test_kotharis_plateau_is_the_librarys_answer():
    widget = cw.KothariExplorer(BLOBS, seed=2)
    assert "The longest plateau has 4 clusters" in captions(widget)[-1]
    send(widget, "pick", key="counts", index=18)
    assert cl.adjusted_rand(widget.steps[widget.step], cl.kothari(BLOBS, 12, seed=2).labels) == 1


def test_an_outlier_drags_the_mean_and_not_the_median():
    widget = cw.ShapesExplorer([1, 2, 3, 4, 5], k=1)
    send(widget, "drag", key="points", index=4, x=500)
    assert "The means have moved by 99, and the medians by 0." in widget.caption
    use(widget, "Reset")
    assert "Drag a point" in widget.caption


def test_the_posteriors_start_from_k_means_and_em_never_falls():
    table = cl.standardise(cl.load("faithful"))
    widget = cw.ShapesExplorer(table, k=2, view="posteriors")
    assert (
        cl.adjusted_rand(
            widget.steps[0], cl.posteriors(table, cl.best_partition(table, 2).labels).argmax(axis=1)
        )
        == 1
    )
    assert all("rises" in text for text in captions(widget)[1:])


def test_the_ellipses_end_as_the_librarys_do():
    cigars = cl.generate("ellipses")
    widget = cw.ShapesExplorer(cigars, k=6, view="ellipses")
    assert cl.adjusted_rand(widget.steps[-1], cl.elliptical_kmeans(cigars, 6, seed=0).labels) == 1
    widget.step = -1
    assert len(layers(widget, Curve, width=2)) == 3


@pytest.mark.parametrize("method", ["fscl", "rpcl", "local_pca"])
def test_competition_shows_single_samples_then_the_librarys_epochs(method):
    widget = cw.CompetitiveLearning(BLOBS, 5, method)
    assert (
        cl.adjusted_rand(widget.steps[-1].labels, getattr(cl, method)(BLOBS, 5, seed=0).labels) == 1
    )
    assert [step.wins.sum() for step in widget.steps[:13]] == [*range(11), 120, 240]
    widget.step = 3
    marked = [len(layers(widget, Segments, colour=colour)) for colour in (GOOD, ALERT)]
    assert marked == [1, method != "fscl"]
    assert f"Centre {widget.steps[3].winner} wins" in widget.caption


def test_a_dragged_centre_dies_until_it_has_a_conscience():
    widget = cw.CompetitiveLearning(BLOBS)
    send(widget, "drag", key="centres", index=2, x=20, y=20)
    assert "Dead, having never won: centre 2" in captions(widget)[-1]
    use(widget, "Method", "fscl")
    assert "4 of 4" in captions(widget)[-1]


def test_the_learner_sets_the_rates():
    widget = cw.CompetitiveLearning(BLOBS, 5, "rpcl")
    use(widget, "Rival's rate", 0)
    assert "No centre was driven out" in captions(widget)[-1]
    use(widget, "Winner's rate", 0)
    np.testing.assert_allclose(widget.steps[-1].centres, widget.steps[0].centres)


def test_k_medians_in_the_stepper():
    widget = cw.KMeansStepper(BLOBS, 4, "kmedians", "partition", predict=True)
    assert widget.steps[-1].inertia == cl.kmedians(BLOBS, 4, init="partition", seed=0).inertia
    assert "k-medians stops" in captions(widget)[-1]
    assert "inertia" not in " ".join(captions(widget))
    assert "inertia" not in repr(widget._scene()).lower()
    assert not layers(widget, Polygon)
    assert not widget._scene().buttons


@pytest.mark.parametrize(
    "make",
    [
        lambda X, k: cw.DensityExplorer(X[:, :2]),
        cw.KothariExplorer,
        *(
            lambda X, k, view=view: cw.ShapesExplorer(X, k, view=view)
            for view in ("medians", "posteriors", "ellipses")
        ),
        *(
            lambda X, k, method=method: cw.CompetitiveLearning(X, k, method)
            for method in ("rpcl", "local_pca")
        ),
    ],
)
@settings(max_examples=12)
@given(awkward_problems(8))
def test_awkward_data_can_be_shown(make, problem):
    widget = make(*problem)
    widget.step = -1
    assert "NaN" not in widget.caption
    assert wire.batch(widget._player.reel, widget.step, seconds=np.inf)["count"] == 1
