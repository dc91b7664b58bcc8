import numpy as np
import pytest
from hypothesis import given, settings

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab_widgets.partition.search.census import census
from support.gestures import captions, layers, send, use
from support.oracles import any_problems, smooth_problems

BUDGET = cl.standardise(cl.load("budget"))


@settings(max_examples=40)
@given(smooth_problems(6))
def test_the_census_marks_just_the_partitions_that_each_algorithm_keeps(problem):
    X, k = problem
    found = census(X, k)
    assert found.inertias == pytest.approx(
        sorted(cl.inertia(X, p) for p in cl.partitions(len(X), k))
    )
    for algorithm, marks in [(cl.lloyd, found.lloyd), (cl.hartigan, found.hartigan)]:
        kept = [
            np.array_equal(algorithm(X, k, labels=labels).labels, labels) for labels in found.labels
        ]
        assert marks.tolist() == kept


@settings(max_examples=40)
@given(any_problems(6))
def test_both_algorithms_stop_at_the_optimum_and_branch_and_bound_visits_one(problem):
    widget = cw.ExhaustiveSearch(*problem)
    assert "the optimum. Both algorithms stop here" in widget.caption
    use(widget, "Step through", "priced")
    assert ", the optimum." in widget.caption


def test_a_click_opens_a_partition():
    widget = cw.ExhaustiveSearch([0, 2, 4, 6.5], k=2, show="hartigan")
    send(widget, "pick", key="lloyd", index=1)
    assert "inertia 8, 56.1% above the optimum. Lloyd's algorithm stops here" in widget.caption
    send(widget, "pick", key="bars", index=len(layers(widget, panel=1, key="bars")[0].xy) - 1)
    assert "Partition 7 of 7" in widget.caption


@pytest.mark.parametrize(
    ("data", "count"), [(BUDGET, "11,681,056,634,501"), (np.arange(50_000), "4^50000/4!")]
)
def test_an_impossible_enumeration_gets_its_count_and_a_refusal(data, count):
    with pytest.raises(ValueError, match="up to 10 points") as refusal:
        cw.ExhaustiveSearch(data, k=4)
    assert count in str(refusal.value)


def test_each_dot_is_a_run_of_the_library_and_a_click_opens_that_run():
    widget = cw.RestartsExplorer(BUDGET, k=4, runs=3, seed=5)
    assert "proven best inertia, 87.67" in widget.caption
    for (algorithm, start), inertia in widget.steps[2].items():
        assert getattr(cl, algorithm)(BUDGET, 4, init=start, seed=7).inertia == inertia
    for panel, algorithm in enumerate(["lloyd", "hartigan"]):
        for index, (inertia, _) in enumerate(layers(widget, panel=panel, key=algorithm)[0].xy[:10]):
            send(widget, "pick", key=algorithm, index=index)
            assert widget.opened.steps[-1].inertia == pytest.approx(inertia)
    assert [child for child in widget.children if isinstance(child, cw.KMeansStepper)] == [
        widget.opened
    ]
    use(widget, "k", 3)
    assert widget.opened is None


def test_plus_plus_is_shown_draw_by_draw_with_areas_in_proportion_to_the_chances():
    ruspini = cl.load("ruspini")
    widget = cw.KMeansStepper(ruspini, k=4, init="k-means++", seed=3)
    start = cl.initialise(ruspini, 4, seed=3)
    for drawn in range(1, 5):
        assert np.array_equal(widget.steps[drawn - 1].centres, start[:drawn])
    widget.step = 1
    squared = ((ruspini.values[:, None] - start[:2]) ** 2).sum(axis=2).min(axis=1)
    areas = layers(widget, key="points")[0].size ** 2
    large = squared > 0.05 * squared.max()
    np.testing.assert_allclose((areas / areas.max())[large], (squared / squared.max())[large])
    use(widget, "Show the draws", False)
    assert np.array_equal(widget.steps[0].centres, start)


def test_the_parallel_start_is_shown_round_by_round_then_weighed():
    widget = cw.KMeansStepper(cl.load("ruspini"), k=4, init="k-means||")
    texts = captions(widget)
    assert [text[:7] for text in texts[1:6]] == [f"Round {i}" for i in range(1, 6)]
    assert "weight" in texts[6]
    assert np.array_equal(
        widget.steps[7].centres, cl.initialise(cl.load("ruspini"), 4, "k-means||", seed=0)
    )


def test_own_code_departs_at_the_right_step_after_the_draws():
    widget = cw.KMeansStepper(
        cl.load("ruspini"), k=4, init="k-means++", assign=lambda X, c: np.arange(75) % 4
    )
    widget.step = 4
    assert "first departs from the right run here" in widget.caption
