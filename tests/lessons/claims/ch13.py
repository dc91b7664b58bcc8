import numpy as np
import pytest
from sklearn.datasets import load_digits
from sklearn.decomposition import PCA

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab.data.traps import SKEWED, skewness
from support.by_hand import squared
from support.prose import Lesson

says = Lesson("ch13")
UNTIED = [
    "1 means Lisbon, 2 means Porto, and 3 means",
    "It is 1 for hotels, restaurants and cafés, and 2 for shops",
    "spending 10 and spending 100 smaller than the difference between 1,000 and 1,100",
    "u_1^2 + u_2^2 = 1",
    "A loading far from 0",
    "for about 80% of the inertia",
    "Axis 1 keeps as much inertia as possible. Axis 2 is the best axis at a right angle to "
    "axis 1. Axis 3",
    "Axis 1 is mostly milk",
    "Axis 2 is mostly fresh",
    "its perplexity is 3",
]
FRAME = cl.load("wholesale").to_pandas()
SPENDING = FRAME.drop(columns=["Channel", "Region"])
FOUR = np.array([[0, 0], [2, 4], [4, 2], [6, 6]])


def _clustered(X):
    scaled = cl.standardise(X)
    labels = cl.hartigan(scaled, 2, restarts=10, seed=0).labels
    return labels, cl.silhouette(scaled, labels)


def the_skew():
    groceries = SPENDING["Grocery"]
    says("each of its # clients", len(FRAME))
    says(
        "less than # on groceries, but one client spent #",
        round(groceries.median(), -2),
        groceries.max(),
    )
    says("the skewness is near # if … it is above #", skewness(np.arange(9.0)), SKEWED)
    powers = 10 ** np.arange(1, 4)
    says("logarithms of # are #", powers, np.log10(powers))
    far = SPENDING["Delicatessen"].argmax()
    for phrase in ("said that row #", "Client # spends", "Row # is no longer"):
        says(phrase, far)
    (warning,) = cl.overview(np.log(SPENDING)).warnings
    assert "'Fresh' is skewed: a few values are far smaller" in warning


def with_and_without_logarithms():
    (plain, high), (logged, low) = _clustered(SPENDING), _clustered(np.log(SPENDING))
    says("has only # clients, and the other has #", *np.sort(np.bincount(plain)))
    shops = logged[FRAME["Channel"] == 2]
    says("holds # of the # shops", np.bincount(shops).max(), len(shops))
    says("silhouette: # against #", low, high)
    assert cl.adjusted_rand(logged, FRAME["Channel"]) > 2 * cl.adjusted_rand(
        plain, FRAME["Channel"]
    )
    result = cl.pca(cl.standardise(np.log(SPENDING)))
    leading = [set(SPENDING.columns[np.abs(axis) > 0.5]) for axis in result.loadings.T]
    assert leading == [{"Milk", "Grocery", "Detergent"}, {"Fresh", "Frozen", "Delicatessen"}]
    says("they keep # of the inertia", result.shares.sum())


def the_four_points():
    g, u = FOUR.mean(axis=0), np.array([0.8, 0.6])
    away, scores = [squared(x, g) for x in FOUR], (FOUR - g) @ u
    says("A at (#), B at (#), C at (#) and D at (#). Their barycentre is (#)", *FOUR, g)
    says("distances to it are #, so the total inertia is #", away, sum(away))
    flat = (FOUR - g)[:, 0]
    says("keep an inertia of #. On the right … they keep #", flat @ flat, scores @ scores)
    says("the scores are #. The inertia", flat)
    says("an arrow u of length #", np.linalg.norm(u))
    says("u is (#). For D, the arrow x - g is (#)", u, FOUR[-1] - g)
    says("The four scores are #, and their squares add up to #", scores, scores @ scores)
    turns = cw.PCAExplorer(FOUR).steps
    best = max(turns, key=lambda turn: turn.kept)
    assert best.share == pytest.approx(PCA().fit(FOUR).explained_variance_ratio_[0])
    says(
        "best axis is at # … It keeps #, which is # … the other #",
        best.angle,
        best.kept,
        best.share,
        best.lost,
    )


def the_digits():
    digits = load_digits()
    n, p = digits.data.shape
    says(
        "of # handwritten … picture of # by # pixels, so the table has # columns",
        n,
        *digits.images.shape[1:],
        p,
    )
    says("pictures of the digits # to #", digits.target.min(), digits.target.max())
    few, enough = (int(axes.get_ylabel().split()[0]) for axes in says.figure("digits").axes[10::10])
    says("middle row is rebuilt from # axes … bottom row is rebuilt from # axes", few, enough)
    says("as well as with all #", p)
    says("With # axes, the clusters", enough)
    two, ten, every = (says.in_output(f"{a} axes keep #: agreement #")[1] for a in (few, enough, p))
    assert two + 0.2 < ten
    assert 0 <= every - ten < 0.03


def problem_1():
    towns = np.array([1000, 100_000, 300_000])
    says("Three towns have # inhabitants", towns)
    says("They differ by #, and the last two differ by #", *np.diff(towns))
    says("town is # times as large … only # times", *towns[1:] / towns[:-1])


def problems_3_and_4():
    says("spent less than # on some", says.in_code("spending.min(axis=1) >= #"))
    Z = cl.standardise(SPENDING[["Milk", "Grocery"]])
    says.formula("(1 + r)/2", {"r": np.corrcoef(Z.T)[0, 1]}, cl.pca(Z, 1).shares[0])


def only_the_cosine_pairs_the_texts():
    assert says.in_output("cosine distance: [# # # #]") == [0, 0, 1, 1]
    assert says.in_output("ordinary distance: [# # # #]") != [0, 0, 1, 1]
