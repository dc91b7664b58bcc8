import io
import warnings

import nbformat
import numpy as np
import pytest
from matplotlib.collections import LineCollection, PathCollection, PolyCollection
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from scipy.cluster.hierarchy import linkage
from sklearn.decomposition import PCA
from sklearn.metrics import silhouette_samples

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab_tools.notebooks.build import execute
from clusterlab_tools.notebooks.cells import code_cell, notebook_of
from clusterlab_widgets.player.look import PALETTE

IRIS, STATES = cl.load("iris"), cl.standardise(cl.load("usarrests"))
TREE = cl.agglomerate(STATES)
PLOTS = {
    "clusters": lambda **ax: cw.plot_clusters(STATES, TREE.cut(4), **ax),
    "tree": lambda **ax: cw.plot_tree(TREE, 4, **ax),
    "silhouettes": lambda **ax: cw.plot_silhouettes(STATES, TREE.cut(4), **ax),
}


def legend(figure):
    return [text.get_text() for text in figure.axes[0].get_legend().get_texts()]


def leaves(figure):
    return [text.get_text() for text in figure.axes[0].get_yticklabels()]


def drawn(figure, kind):
    return [each for each in figure.axes[0].collections if isinstance(each, kind)]


def dots(figure):
    """Return the places of the markers of each colour."""
    found = drawn(figure, PathCollection)
    return {to_hex(each.get_facecolor()[0]): each.get_offsets().data for each in found}


def forks(figure):
    """Return the heights of the upright lines of a tree, and those of its dashed lines."""
    found = {False: [], True: []}
    for lines in drawn(figure, LineCollection):
        dashed = lines.get_linestyle()[0][1] is not None
        found[dashed] += [a[0] for a, b in lines.get_segments() if a[0] == b[0] and a[1] != b[1]]
    return found[False], found[True]


def assert_whole(figure):
    figure.savefig(io.BytesIO(), format="png")
    box, (width, height) = figure.get_tightbbox(), figure.get_size_inches()
    assert min(box.x0, box.y0, width - box.x1, height - box.y1) > -0.02


@pytest.mark.parametrize("name", PLOTS)
def test_each_draws_on_the_axes_given(name):
    figure = Figure()
    left, right = (part.subplots() for part in figure.subfigures(1, 2))
    assert PLOTS[name](ax=right) is figure
    assert (bool(left.collections), bool(right.collections)) == (False, True)
    figure.savefig(io.BytesIO(), format="svg")
    with pytest.raises(TypeError, match=r"axes\[0\]"):
        PLOTS[name](ax=Figure().subplots(2))


def test_a_cluster_has_the_same_colour_and_entry_in_all_three():
    labels, figures = TREE.cut(4), {name: plot() for name, plot in PLOTS.items()}
    sizes = np.bincount(labels)
    for figure in figures.values():
        assert legend(figure)[:4] == [f"cluster {c}, {sizes[c]} points" for c in range(4)]
        handles = figure.axes[0].get_legend().legend_handles[:4]
        assert tuple(handle.get_color() for handle in handles) == PALETTE[:4]
        assert_whole(figure)
    named = cw.plot_tree(TREE, 4, names=range(50))
    order, flat = np.array(leaves(named), int), PCA(2).fit_transform(STATES.values)
    for c, colour in enumerate(PALETTE[:4]):
        np.testing.assert_allclose(abs(dots(figures["clusters"])[colour]), abs(flat[labels == c]))
        rows = order[(-dots(named)[colour][:, 1]).astype(int)]
        assert sorted(rows) == np.flatnonzero(labels == c).tolist()
    (bars,) = drawn(figures["silhouettes"], PolyCollection)
    assert tuple(map(to_hex, bars.get_facecolor())) == PALETTE[:4]


def test_noise_is_grey_and_a_number_keeps_its_colour():
    figure = cw.plot_clusters([[0, 0], [1, 1], [2, 0]], [2, -1, 2])
    assert {c: xy.tolist() for c, xy in dots(figure).items()} == {
        "#8c8c8c": [[1, 1]],
        PALETTE[2]: [[0, 0], [2, 0]],
    }
    assert legend(figure) == ["cluster 2, 2 points", "noise, 1 point"]
    assert dots(cw.plot_clusters([0, 1], ["2", "1"]))[PALETTE[2]][0, 0] == 0


def test_the_bars_are_the_silhouettes_longest_first():
    labels = np.where(np.arange(150) % 7 == 0, -1, np.arange(150) // 50)
    figure, kept = cw.plot_silhouettes(IRIS, labels), labels >= 0
    wanted = silhouette_samples(IRIS[kept], labels[kept])
    for c, path in enumerate(drawn(figure, PolyCollection)[0].get_paths()):
        own = np.sort(wanted[labels[kept] == c])[::-1]
        np.testing.assert_allclose(path.vertices[1 : 2 * len(own) : 2, 0], own, atol=1e-7)
    assert forks(figure)[1] == pytest.approx([wanted.mean()])
    assert legend(figure)[-2] == "noise, 22 points (not drawn)"


def test_the_forks_are_at_scipys_heights_and_the_cut_lies_between_two():
    heights, (cut,) = forks(PLOTS["tree"]())
    wanted = linkage(STATES.values, "ward")[:, 2]
    np.testing.assert_allclose(heights, wanted)
    assert wanted[-4] < cut < wanted[-3]


def test_no_line_is_drawn_where_an_inversion_leaves_no_height_to_cut_at():
    assert not forks(cw.plot_tree(cl.agglomerate([[0, 0], [2, 0], [1, 1.8]], "centroid"), 2))[1]


def test_a_large_tree_is_folded_and_negative_indices_are_in_view():
    tree = cl.agglomerate(IRIS, "tricot1")
    figure = cw.plot_tree(tree, 3)
    sizes = [1 if name.startswith("point") else int(name.split()[0]) for name in leaves(figure)]
    assert (len(sizes), sum(sizes)) == (30, 150)
    assert figure.axes[0].get_xlim()[0] < tree.heights("index").min() < 0


def test_a_sample_keeps_a_small_cluster_and_the_legend_counts_every_point():
    labels = np.minimum(np.arange(50_000), 40)
    figure = cw.plot_clusters(cl.generate("uniform", 50_000), labels)
    assert len(drawn(figure, PathCollection)) == 41
    assert legend(figure)[-2:] == ["cluster 40, 49,960 points", "22 more clusters, 22 points"]
    assert "sample" in figure.axes[0].get_title()
    assert_whole(figure)


def test_a_users_text_stays_text():
    odd = ["_a", r"$\nonsense_$", "_a"]
    table = cl.Table([[0, 0], [2, 9], [5, 1]], ["$x_$", "$y^$"], odd, name="$_$")
    for figure in (cw.plot_clusters(table, odd), cw.plot_silhouettes(table, odd)):
        assert legend(figure)[:2] == ["_a, 2 points", r"$\nonsense_$, 1 point"]
        assert_whole(figure)
    assert_whole(cw.plot_tree(cl.agglomerate(table), names=odd))


@pytest.mark.parametrize(
    "plot",
    [
        lambda: cw.plot_clusters(IRIS, IRIS.groups),
        lambda: cw.plot_clusters(cl.generate("moons"), [-1] * 300),
        lambda: cw.plot_clusters([[1, 1, 1]], [0]),
        lambda: cw.plot_clusters(range(200), range(200)),
        lambda: cw.plot_silhouettes(labels=[0, 1, 1], distances=[0, 0, 0]),
        lambda: cw.plot_tree(cl.agglomerate([1, 1]), 1),
        lambda: cw.plot_tree(cl.agglomerate(IRIS), 150),
    ],
)
def test_nothing_is_cut_off(plot):
    assert_whole(plot())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"tree": IRIS}, "cl.agglomerate"),
        ({"tree": cl.agglomerate([1])}, "one point"),
        ({"tree": TREE, "k": 51}, "from 1 to 50"),
        ({"tree": TREE, "names": ["a"]}, "names has 1 name"),
    ],
)
def test_what_cannot_be_drawn_as_a_tree_is_explained(arguments, words):
    with pytest.raises((TypeError, ValueError), match=words):
        cw.plot_tree(**arguments)


def test_a_notebook_shows_each_picture_once_with_or_without_pyplot():
    plots = [
        "cw.plot_clusters([0, 1, 5], [0, 0, 1])",
        "cw.plot_tree(cl.agglomerate([0, 1, 5]))",
        "cw.plot_silhouettes([0, 1, 5], [0, 0, 1])",
    ]
    sources = [
        "import sys, clusterlab as cl, clusterlab_widgets as cw",
        *plots,
        "assert 'matplotlib.pyplot' not in sys.modules",
        "import matplotlib.pyplot as plt; plt.close(plt.figure())",
        *plots,
    ]
    for cell in execute(nbformat.from_dict(notebook_of(list(map(code_cell, sources))))).cells:
        pictures = ["image/png" in output.get("data", {}) for output in cell.outputs]
        assert pictures == [True] * (cell.source in plots)


@pytest.mark.parametrize(
    "draw",
    [
        lambda table: cw.plot_tree(cl.agglomerate(table), names=table.rows),
        lambda table: cw.plot_clusters(table, [0, 0, 1]),
        lambda table: cw.KMeansStepper(table, 2).figure(),
    ],
)
def test_a_letter_that_the_usual_font_lacks_comes_from_another(draw):
    letter = "\N{MATHEMATICAL SCRIPT CAPITAL A}"  # matplotlib ships a second font that has it
    table = cl.Table([[0, 1], [1, 0], [5, 5]], [letter, "y"], [letter, "b", "c"])
    with warnings.catch_warnings(action="error", category=UserWarning):
        draw(table).savefig(io.BytesIO())
