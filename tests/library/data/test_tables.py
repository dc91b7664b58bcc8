import dataclasses
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from sklearn import datasets
from sklearn.preprocessing import StandardScaler

import clusterlab as cl
from support.oracles import smooth_problems

SHAPES = {
    "budget": (24, 11),
    "iris": (150, 4),
    "ruspini": (75, 2),
    "faithful": (272, 2),
    "penguins": (344, 4),
    "usarrests": (50, 4),
    "wine": (178, 13),
    "eurodist": (21, 21),
}
CLOUDS = ["blobs", "uniform", "unequal", "moons", "rings", "ellipses", "lines"]


@pytest.mark.parametrize("name", SHAPES)
def test_each_shipped_table_has_its_size_and_a_credit(name):
    table = cl.load(name)
    assert table.shape == table.values.shape == SHAPES[name]
    assert "Copied from" in table.credit


@pytest.mark.parametrize("name", ["iris", "wine"])
def test_shipped_values_and_groups_equal_scikit_learns(name):
    ours, theirs = cl.load(name), getattr(datasets, f"load_{name}")()
    np.testing.assert_allclose(ours, theirs.data)
    assert np.unique(ours.groups, return_inverse=True)[1].tolist() == theirs.target.tolist()


def test_complete_drops_the_unmeasured_penguins_and_keeps_their_numbers():
    complete = cl.load("penguins").complete()
    assert len(complete) == len(complete.groups) == 342
    assert complete.rows[:4] == ("0", "1", "2", "4")


def test_a_misspelt_name_gets_a_suggestion():
    with pytest.raises(ValueError, match="Did you mean 'budget'"):
        cl.load("budgte")


def test_a_table_is_frozen_and_owns_its_values():
    values = np.zeros((2, 2))
    table = cl.Table(values)
    values[0, 0] = 1
    assert table[0, 0] == 0
    with pytest.raises(ValueError, match="read-only"):
        table.values[0, 0] = 1
    with pytest.raises(dataclasses.FrozenInstanceError):
        table.rows = ()


def test_a_data_frame_keeps_its_names():
    table = cl.Table(pd.DataFrame({"a": [1, 2], "b": pd.array([3, None])}, index=["u", "v"]))
    assert (table.rows, table.columns, table.complete().rows) == (("u", "v"), ("a", "b"), ("u",))


def test_means_of_known_groups_equal_those_of_pandas():
    iris = cl.load("iris")
    means = iris.means(iris.groups)
    assert means.rows == ("setosa", "versicolor", "virginica")
    np.testing.assert_allclose(means, pd.DataFrame(iris.values).groupby(iris.groups).mean())


def test_names_stay_text_in_a_notebook():
    html = cl.Table([[1]], ["<b>x</b>"], ["$a_b$"], ["</script>"], name="<i>")._repr_html_()
    assert not [markup for markup in ("<b>", "</script>", "<i>", "$a_b$") if markup in html]


@pytest.mark.parametrize(
    "values", [np.empty((0, 2)), [[np.nan]], [[1e300, 1e-9]], np.ones((99, 99))]
)
def test_any_table_has_a_short_repr(values):
    assert 10 < len(repr(cl.Table(values))) < 1500


def test_the_wrong_number_of_names_is_refused():
    with pytest.raises(ValueError, match="rows has 1 name, but the values need 2"):
        cl.Table([1, 2], rows=["a"])


@pytest.mark.parametrize("name", CLOUDS)
@pytest.mark.parametrize(("n", "k"), [(1, None), (7, 7), (300, None), (101, 12)])
def test_a_cloud_has_the_size_and_groups_asked_for(name, n, k):
    cloud = cl.generate(name, n, k=k)
    assert cloud.shape == (n, 2)
    assert np.array_equal(cloud, cl.generate(name, n, k=k))
    assert not np.array_equal(cloud, cl.generate(name, n, k=k, seed=1))
    if name == "uniform":
        assert cloud.groups is None
    elif k:
        assert len(set(cloud.groups)) == k


def test_blobs_follow_their_recipe():
    blobs = cl.generate("blobs", 5000, k=5)
    means = blobs.means(blobs.groups.astype(int))
    np.testing.assert_allclose(means, [(0, 0), (6, 0), (0, 6), (6, 6), (12, 3)], atol=0.1)
    assert cl.inertia(blobs, blobs.groups) / 10_000 == pytest.approx(0.7**2, rel=0.05)


def test_a_huge_cloud_is_refused():
    with pytest.raises(ValueError, match="from 1 to 5,000,000"):
        cl.generate("blobs", 10**12)


@given(smooth_problems())
def test_standardise_equals_scikit_learns(problem):
    X, _ = problem
    np.testing.assert_allclose(cl.standardise(X), StandardScaler().fit_transform(X), atol=1e-9)


@pytest.mark.parametrize("constant", [0, 0.1, 1e9 + 0.1, -1e-200])
def test_a_constant_column_becomes_zeros(constant):
    assert cl.standardise([[constant, i] for i in range(7)])[:, 0].tolist() == [0] * 7


@pytest.mark.parametrize(("scale", "offset"), [(1e-200, 0), (1e130, 0), (1, 1e15)])
def test_standardise_forgets_the_units(scale, offset):
    X = np.array([0.0, 1, 3, 8])
    np.testing.assert_allclose(cl.standardise(X * scale + offset), (X - 3) / X.std(), atol=1e-12)


def test_a_standardised_table_keeps_its_names():
    iris = cl.load("iris")
    scaled = cl.standardise(iris)
    assert (scaled.columns, scaled.groups.tolist()) == (iris.columns, iris.groups.tolist())


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, clusterlab; print(*{name.split('.')[0] for name in sys.modules})"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "numpy" in loaded
    assert not {"scipy", "matplotlib", "IPython", "ipywidgets", "nbformat", "pandas"} & set(loaded)
