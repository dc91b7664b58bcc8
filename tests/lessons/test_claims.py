"""What the chapters' prose says that no cell beside it computes."""

from itertools import pairwise

import numpy as np
import pytest

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab.partition.seeding import parallel_draws
from support import ROOT
from support.gestures import send, use

BUDGET = cl.load("budget")
SCALED = cl.standardise(BUDGET)


def test_1_the_figures_about_the_penguins():
    penguins = cl.standardise(cl.load("penguins").complete())
    assert (
        round(np.corrcoef(penguins["flipper_length_mm"], penguins["body_mass_g"])[0, 1], 2) == 0.87
    )
    assert 1 - cl.hartigan(penguins, 30, restarts=5, seed=0).inertia / 1368 > 0.94
    assert cl.inertia([0, 10, 2, 14], [0, 0, 1, 1]) == 122


def test_1_the_mahalanobis_distance_of_two_columns():
    two = cl.standardise(cl.load("faithful"))
    r, (u, v), white = np.corrcoef(two.values.T)[0, 1], two[0] - two[1], cl.whiten(two)
    wanted = (u + v) ** 2 / (2 * (1 + r)) + (u - v) ** 2 / (2 * (1 - r))
    assert ((white[0] - white[1]) ** 2).sum() == pytest.approx(wanted)


def test_5_the_best_partition_gives_the_stray_point_no_cluster_of_its_own():
    stray = np.vstack([cl.generate("blobs", 200, k=4), [[25, 3]]])
    assert cl.best_partition(stray, 4, seed=0).sizes.min() == 50


def test_5_two_parallel_rounds_usually_reach_every_clump():
    blobs = cl.generate("blobs", 1000, k=4)
    clumps = blobs.groups
    runs = [list(parallel_draws(blobs.values, 4, np.random.default_rng(s)))[:3] for s in range(50)]
    assert (
        np.mean([len({clumps[i] for draw in run for i in draw.drawn}) == 4 for run in runs]) > 0.9
    )


def test_5_the_fifth_draw_doubles_up_and_lloyd_mends_it():
    nine = cl.generate("blobs", 180, k=9)
    start = cl.initialise(nine, 9, seed=0)
    clumps = [nine.groups[(nine.values == centre).all(axis=1)][0] for centre in start]
    assert (len(set(clumps[:4])), len(set(clumps[:5])), len(set(clumps))) == (4, 4, 8)
    assert cl.adjusted_rand(cl.lloyd(nine, 9, init=start).labels, nine.groups) == 1


def test_5_a_hundred_starts_of_hartigan_reach_the_iris_optimum_about_half_the_time():
    iris, rng = cl.load("iris"), np.random.default_rng(0)
    chance = np.mean([cl.hartigan(iris, 10, seed=rng).inertia < 25.8345 for _ in range(1500)])
    assert 0.3 < 1 - (1 - chance) ** 100 < 0.75


def test_5_which_start_wins_depends_on_the_table():
    def hits(table, start):
        best = cl.exact_partition(table, 4).inertia * (1 + 1e-9)
        return sum(
            run(table, 4, init=start, seed=s).inertia < best
            for s in range(30)
            for run in (cl.lloyd, cl.hartigan)
        )

    assert hits(SCALED, "partition") > hits(SCALED, "k-means++")
    assert hits(cl.load("ruspini"), "k-means++") > 1.5 * hits(cl.load("ruspini"), "points")


def test_5_the_run_to_be_swapped_has_a_shared_clump_and_a_stretched_cluster():
    nine = cl.generate("blobs", 180, k=9)
    labels = cl.lloyd(nine, 9, init="points", seed=0).labels
    shared = np.histogram2d(labels, nine.groups.astype(int), bins=9)[0] >= 5
    assert min(shared.sum(axis=0).max(), shared.sum(axis=1).max()) >= 2


def test_3_the_five_points_cross_one_at_a_time():
    steps = list(cl.lloyd_steps([0, 2, 4, 10, 12], 2, init=[0, 2]))
    assert steps[2].centres.tolist() == [[0], [7]]
    assert steps[1].inertia - steps[2].inertia == 100
    assert [step.moved.tolist() for step in steps[3::2]] == [[1], [2], []]


def test_3_the_middle_cluster_loses_both_points_and_is_repaired_at_step_4():
    steps = list(cl.lloyd_steps([0, 10, 11, 12, 14, 26, 27, 29], 3, init=[0, 26, 27]))
    assert np.flatnonzero(steps[2].labels == 1).tolist() == steps[3].moved.tolist() == [4, 5]
    assert (steps[4].phase, steps[4].emptied) == ("repair", 1)


def test_3_two_centres_share_a_clump_and_one_drag_rescues_the_run():
    ruspini = cl.load("ruspini")
    good, bad = (cl.lloyd(ruspini, 4, init="points", seed=seed) for seed in (0, 4))
    assert (round(good.inertia), round(bad.inertia)) == (12_881, 49_706)
    clumps = [set(good.labels[bad.labels == c]) for c in range(4)]
    assert sorted(map(len, clumps)) == [1, 1, 1, 2]
    centres = bad.centres.copy()
    spare = next(c for c in range(4) if clumps.count(clumps[c]) == 2)
    centres[spare] = good.centres[min(max(clumps, key=len))]
    assert round(cl.lloyd(ruspini, 4, init=centres).inertia) == 12_881


def test_3_what_the_periods_spend_on():
    labels = cl.lloyd(SCALED, 4, init="points", restarts=100, seed=0).labels
    means = BUDGET.means(labels)
    early, interwar, rebuilding, boom = (
        labels[BUDGET.rows.index(year)] for year in ("1872", "1923", "1947", "1971")
    )
    assert round(means["DEF"][early] + means["DET"][early]) == 64
    assert means["ANC"][[early, interwar]].round().tolist() == [0, 10]
    assert means["DET"][[rebuilding, boom]] == pytest.approx([5, 5], abs=1)
    assert means["LOG"].argmax() == means["CMI"].argmax() == rebuilding
    assert means["EDU"].argmax() == boom


def test_4_two_transfers_mend_the_budget():
    stuck = cl.lloyd(SCALED, 4, init="points", seed=0)
    assert ["1947", "1950", "1953", "1956", "1959"] in BUDGET.members(stuck.labels).values()
    moves = [step for step in cl.hartigan_steps(SCALED, 4, labels=stuck.labels) if len(step.moved)]
    assert [(BUDGET.rows[step.point], step.iteration) for step in moves] == [
        ("1959", 1),
        ("1956", 2),
    ]
    assert [round(end.inertia, 2) for end in (stuck, moves[-1])] == [90.22, 87.67]


def test_4_some_point_stays_in_the_first_pass_and_moves_later():
    steps = list(cl.hartigan_steps(cl.generate("uniform", 20, seed=3), 3, init="partition", seed=0))
    stayed = {step.point for step in steps if step.iteration == 1 and not len(step.moved)}
    assert stayed & {step.point for step in steps if step.iteration > 1 and len(step.moved)}


@pytest.mark.parametrize(("width", "trapped"), [(1.01, True), (1.41, True), (1.42, False)])
def test_4_a_rectangle_traps_hartigan_up_to_the_root_of_two(width, trapped):
    corners, rows = [[0, 0], [width, 0], [0, 1], [width, 1]], [0, 0, 1, 1]
    assert (cl.hartigan(corners, 2, labels=rows).labels.tolist() == rows) == trapped
    assert cl.lloyd(corners, 2, labels=rows).labels.tolist() == rows


def test_6_the_three_choices_for_the_second_merge():
    choices = [[0, 0, 0, 1], [0, 0, 1, 1], [0, 0, 1, 0]]
    assert [round(cl.inertia([0, 1, 5, 12], labels), 2) for labels in choices] == [14, 25, 88.67]


def test_6_the_budget_splits_at_the_war_then_in_the_twenties_then_in_the_fifties():
    tree = cl.agglomerate(SCALED)
    starts = [{years[0] for years in BUDGET.members(tree.cut(k)).values()} for k in (1, 2, 3, 4)]
    assert [after - before for before, after in pairwise(starts)] == [{"1947"}, {"1923"}, {"1956"}]


def test_6_one_merge_by_hand_reaches_the_optimum():
    widget = cw.DendrogramBuilder(SCALED)
    assert [BUDGET.rows[i] for i in widget.tree.merges[14]] == ["1880", "1920"]
    widget.step = 14
    use(widget, "Merge by hand", True)
    send(widget, "pick", key="points", index=0)
    send(widget, "pick", key="points", index=1)
    assert round(cl.inertia(SCALED, widget.tree.cut(6)), 3) == 65.990


def test_7_the_roads_break_the_triangle_inequality():
    d = cl.load("eurodist").values
    assert (d[:, :, None] + d[None] < d[:, None]).any()


def test_7_the_single_link_parts_the_rings_and_chains_the_irises():
    rings = cl.generate("rings", 200)
    assert cl.adjusted_rand(cl.agglomerate(rings, "single").cut(2), rings.groups) == 1
    assert np.bincount(cl.agglomerate(cl.load("iris"), "single").cut(3)).tolist() == [50, 98, 2]


def test_7_the_discount_in_the_first_index():
    X = cl.generate("uniform", 9)
    tree = cl.agglomerate(X, "tricot1")
    A, B = (X[tree.cut(2) == c] for c in (0, 1))
    gap, spreads = (
        ((A.mean(axis=0) - B.mean(axis=0)) ** 2).sum(),
        [cl.inertia(C, [0] * len(C)) for C in (A, B)],
    )
    assert len(A) != len(B)
    assert tree.heights()[-1] == pytest.approx(
        len(A) * len(B) * gap - (len(A) - len(B)) * (spreads[0] - spreads[1])
    )


def test_7_one_merge_lower_figure_6_looks_like_figure_3():
    iris = cl.load("iris")
    sixth = cl.agglomerate(iris, "tricot3", metric="cityblock", power=1).cut(5)
    assert cl.adjusted_rand(sixth, cl.agglomerate(iris, "tricot3").cut(4)) > 0.9


def test_7_figure_5_depends_on_the_order_of_the_rows():
    iris, index = cl.load("iris"), cl.L_INDICES["tricot2"].pairs_once()
    orders = [np.random.default_rng(seed).permutation(150) for seed in range(6)]
    scores = [
        cl.adjusted_rand(
            iris.groups[o], cl.agglomerate(iris[o], index, metric="cityblock", power=1).cut(4)
        )
        for o in orders
    ]
    assert min(scores) < 0.05
    assert max(scores) > 0.64


def test_8_what_the_criteria_choose():
    def best_silhouette(widget, table):
        return round(cl.silhouette(table, widget.steps[widget.choices["Silhouette"] - 1].labels), 2)

    uniform, blobs = cl.generate("uniform"), cl.generate("blobs", k=4)
    noise, wine = cw.ChoosingK(uniform), cw.ChoosingK(cl.standardise(cl.load("wine")))
    assert (
        noise.choices["Elbow"],
        noise.choices["Silhouette"],
        best_silhouette(noise, uniform),
    ) == (4, 4, 0.42)
    assert best_silhouette(cw.ChoosingK(blobs), blobs) == 0.78
    assert [k == 3 for k in wine.choices.values()] == [True, True, False, True]


def test_8_silvermans_own_bandwidth_smears_the_rings():
    with pytest.warns(UserWarning, match="may have no clusters"):
        assert cl.density_clusters(cl.generate("rings"), bandwidth=1).k == 1


def test_9_the_stray_point_pulls_a_mean_out_of_its_clump_and_no_median():
    mistyped = np.vstack([cl.standardise(cl.load("faithful"))[:30], [[14, 1]]])
    means, medians = (
        run(mistyped, 2, init=[[-1, -1], [1, 1]]).centres[1, 0] for run in (cl.lloyd, cl.kmedians)
    )
    assert medians < mistyped[:30, 0].max() < means


def test_9_three_ellipses_do_worse_than_six():
    cigars = cl.generate("ellipses")
    three, six = (
        [
            cl.adjusted_rand(cigars.groups, cl.elliptical_kmeans(cigars, k, seed=s).labels)
            for s in range(3)
        ]
        for k in (3, 6)
    )
    assert max(three) < 0.9 < min(six)


@pytest.mark.filterwarnings("ignore:rpcl kept all")
@pytest.mark.parametrize(("rival_rate", "k"), [(0.001, 9), (0.005, 8)])
def test_10_a_gentle_push_leaves_the_spare_centre_trapped(rival_rate, k):
    angles = np.arange(8) * np.pi / 4
    sites = 6 * np.column_stack([np.cos(angles), np.sin(angles)])
    ring = np.tile(sites, (30, 1)) + np.random.default_rng(0).normal(scale=0.7, size=(240, 2))
    assert cl.rpcl(ring, 9, init=[*sites, [0, 0]], rival_rate=rival_rate, seed=0).k == k


@pytest.mark.filterwarnings("ignore:rpcl kept all")
def test_10_the_rivals_push_displaces_a_true_centre():
    found = cl.rpcl([0, 6] * 200, 2, init=[0, 6], rate=0.006, rival_rate=0.001, seed=0)
    assert found.centres.ravel() == pytest.approx([-1.2, 7.2], abs=0.15)


@pytest.fixture
def birds(tmp_path):
    file = cl.example_file(tmp_path / "manchots.csv")
    return cl.read_table(file, missing="non mesuré").complete().without(77)


def test_11_the_gentoos_survive_every_method_and_the_other_border_moves(birds):
    found = [cw.Workbench(birds, method=m).labels for m in ("kmeans", "ward", "kmedians")]
    gentoo = birds.groups == "Gentoo"
    assert all(((labels == labels[gentoo][0]) == gentoo).all() for labels in found)
    assert max(cl.adjusted_rand(found[0], other) for other in found[1:]) < 1
    assert (gentoo.sum(), birds["Masse (g)"][gentoo].mean().round(-2)) == (123, 5100)
    assert set(birds["Île"][gentoo]) == {"Biscoe"} <= set(birds["Île"][~gentoo])
    assert cl.adjusted_rand(found[0], birds["Île"]) < cl.adjusted_rand(found[0], birds.groups)
    light = [np.asarray(cl.contingency(birds.groups[~gentoo], x[~gentoo])) for x in found[:2]]
    assert [round(counts.max(axis=1).sum() / counts.sum(), 2) for counts in light] == [0.87, 0.95]
    assert sorted(birds.means(found[0])["Bec (mm)"].round()) == [38, 48, 48]


def test_11_the_code_for_other_tools_finds_the_same(birds):
    lesson = ROOT / "course/lessons/11-your-own-data.md"
    code = lesson.read_text("utf-8").split("<!-- #region -->\n```python\n")[1].split("```")[0]
    exec(code, names := {"X": birds.values})
    scaled = cl.standardise(birds)
    tree = cl.agglomerate(scaled, "ward")
    assert names["model"].inertia_ == pytest.approx(cl.best_partition(scaled, 3, seed=0).inertia)
    assert cl.adjusted_rand(names["ward_labels"], tree.cut(3)) == 1
    assert names["merges"][:, 2] == pytest.approx(np.sqrt(2 * tree.heights("increase")))


def test_11_the_mixture_finds_the_gentoos_too_and_new_rows_join_their_species(birds):
    gentoo, labels = birds.groups == "Gentoo", cw.Workbench(birds, method="mixture").labels
    assert ((labels == labels[gentoo][0]) == gentoo).all()
    result = cl.best_partition(cl.standardise(birds), 3, seed=0)
    assert set(result.labels[gentoo]) == {2}
    assert np.mean(birds.groups[result.labels == 0] == "Adelie") > 0.9


def test_7_the_first_and_last_merges_of_the_cities():
    roads = cl.load("eurodist")
    tree = cl.agglomerate(distances=roads, index="average")
    assert ([roads.rows[i] for i in tree.merges[0]], tree.heights()[0]) == (
        ["Geneva", "Lyons"],
        158,
    )
    assert roads.members(tree.cut(2))[0] == ["Athens", "Rome"]


def test_8_the_gap_is_level_on_the_uniform_cloud_and_finds_three_kinds_of_wine():
    level = cl.gap_statistic(cl.generate("uniform"), 6, seed=0)
    assert (np.diff(cl.gap_statistic(cl.generate("rings"), 6, seed=0).gaps) < 0).all()
    assert (level.k, level.gaps) == (1, pytest.approx([0.6] * 6, abs=0.06))
    wine = cl.standardise(cl.load("wine"))
    assert cw.ChoosingK(wine, largest=8, gap=True).choices["Gap"] == 3
    assert round(cl.silhouette(wine, cl.best_partition(wine, 3, seed=0).labels), 2) == 0.28


def test_9_em_recovers_from_a_bad_start_after_many_slow_rounds():
    cigars = cl.generate("ellipses")
    steps = cw.MixtureStepper(cigars, k=3, init="k-means").steps
    first, last = (cl.adjusted_rand(steps[i].posteriors.argmax(1), cigars.groups) for i in (1, -1))
    assert first < 0.5 < last == 1
    rises = np.diff([step.log_likelihood for step in steps[::2]])
    assert (rises[: rises.argmax()] < 1).sum() >= 10


def test_10_two_of_six_centres_leave():
    widget = cw.CompetitiveLearning(cl.generate("blobs", k=4), k=6, method="rpcl")
    assert len(set(widget.steps[-1].labels)) == 4


def test_12_the_moons_break_up_and_then_join():
    moons = cl.generate("moons")
    small, right, large = (cl.dbscan(moons, eps) for eps in (0.1, 0.2, 0.3))
    assert small.k >= 4
    assert -1 in small.labels
    assert (cl.adjusted_rand(right.labels, moons.groups), large.k) == (1, 1)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_12_no_eps_suits_two_densities_or_the_wines():
    offsets, groups = np.random.default_rng(0).normal(size=(150, 2)), np.repeat([0, 1, 2], 50)
    X = offsets * np.array([0.15, 0.15, 2])[groups, None] + np.outer([0, 1, 9], [1, 0])[groups]
    for eps in np.geomspace(0.05, 5, 60):
        labels = cl.dbscan(X, eps).labels
        commonest = {np.bincount(labels[groups == g] + 1).argmax() - 1 for g in range(3)}
        assert len(commonest - {-1}) < 3
    assert (
        cl.adjusted_rand(cl.gaussian_mixture(X, 3, init=X[::50], variance=0.1).labels, groups)
        > 0.95
    )
    wine = cl.standardise(cl.load("wine"))
    assert max(cl.dbscan(wine, eps, 26).k for eps in np.arange(2, 4.5, 0.05)) < 3


def test_12_single_linkage_cuts_off_two_scattered_points():
    scattered = np.random.default_rng(0).uniform([-1.5, -1], [2.5, 1.5], size=(60, 2))
    labels = cl.agglomerate(np.vstack([cl.generate("moons"), scattered]), "single").cut(2)
    assert (labels[:300].sum(), labels[300:].sum()) == (0, 2)
