"""New rows and given centres are lined up with the data: by name, and on its scale."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

import clusterlab as cl

pytestmark = pytest.mark.filterwarnings("ignore:rpcl kept all its")

VALUES = np.random.default_rng(0).normal(0, 0.5, (24, 2)) + np.tile([[20, 50], [30, 42]], (12, 1))
ONLINE = [
    partial(method, epochs=2) for method in (cl.fscl, cl.rpcl, cl.elliptical_kmeans, cl.local_pca)
]
WITH_INIT = [cl.lloyd, cl.hartigan, cl.kmedians, cl.gaussian_mixture, *ONLINE]
PREDICTING = [
    *(partial(method, k=2, seed=0) for method in (*WITH_INIT, cl.best_partition)),
    partial(cl.exact_partition, k=2),
    partial(cl.kothari, k=4, seed=0),
    partial(cl.density_clusters, threshold=0.3),
]


def swapped(table):
    if isinstance(table, cl.Table):
        return table.select(*table.columns[::-1])
    return table[table.columns[::-1]]


TABLES = [pd.DataFrame(VALUES, columns=names) for names in (["x", "y"], ["y", "x"], [0, 1])]
TABLES.append(cl.Table(VALUES))


@pytest.mark.parametrize("method", PREDICTING)
def test_predict_matches_any_names(method):
    for table in TABLES:
        result = method(table)
        assert result.predict(swapped(table)).tolist() == result.labels.tolist()


@pytest.mark.parametrize("scale", [cl.standardise, cl.whiten])
@pytest.mark.parametrize("table", TABLES)
def test_like_matches_any_names(scale, table):
    found, due = scale(swapped(table), like=table), scale(table)
    np.testing.assert_allclose(found, due, atol=1e-9)
    assert getattr(found, "columns", None) == getattr(due, "columns", None)


def test_made_up_names_go_by_order_and_chosen_ones_must_be_there():
    named, plain = cl.Table(VALUES, ["a", "b"]), cl.Table(VALUES)
    xy, ab = (pd.DataFrame(VALUES, columns=list(names)) for names in ("xy", "ab"))
    pairs = [(named, plain), (plain, named), (named, pd.DataFrame(VALUES)), (xy, ab), (ab, xy)]
    for old, new in pairs:
        result = cl.lloyd(old, 2, seed=0)
        assert result.predict(new).tolist() == result.labels.tolist()
    for old, names in [(xy, ["y", "z"]), (plain, ["y", "z"])]:
        with pytest.raises(ValueError, match=r"lack the columns? 'x'"):
            cl.lloyd(old, 2).predict(pd.DataFrame(VALUES, columns=names))
    with pytest.raises(ValueError, match="have 2 columns, but the earlier data had 1"):
        cl.lloyd(plain.select("x"), 2).predict(plain)


@pytest.mark.parametrize("method", WITH_INIT)
def test_init_is_matched_by_name(method):
    start = VALUES[:2] + [[3, 0], [1, 2]]
    frame = pd.DataFrame(start, columns=["x", "y"])
    due = method(VALUES, 2, init=start, seed=0)
    for init in (swapped(frame), frame.set_axis(["u", "v"], axis=1)):
        found = method(TABLES[0], 2, init=init, seed=0)
        np.testing.assert_array_equal(found.centres, due.centres)
    with pytest.raises(ValueError, match="The centres lack the column 'x'"):
        method(TABLES[0], 2, init=frame.set_axis(["y", "z"], axis=1))


@pytest.mark.parametrize("steps", [cl.lloyd_steps, cl.hartigan_steps, cl.gaussian_mixture_steps])
def test_the_steps_and_inertia_match_centres_by_name(steps):
    frame = TABLES[0]
    centres = swapped(frame[:2])
    np.testing.assert_allclose(next(steps(frame, 2, init=centres)).centres, VALUES[:2])
    due = ((VALUES - np.tile(VALUES[:2], (12, 1))) ** 2).sum()
    assert cl.inertia(frame, [0, 1] * 12, centres=centres) == pytest.approx(due)


@pytest.mark.parametrize("method", PREDICTING)
def test_rows_that_were_not_scaled_like_the_data_get_a_warning(method):
    result = method(cl.standardise(VALUES))
    with pytest.warns(UserWarning, match="like=old"):
        result.predict(VALUES)
    assert result.predict(cl.standardise(VALUES[:5], like=VALUES)).tolist() == [*result.labels[:5]]


@pytest.mark.parametrize("scale", [cl.standardise, cl.whiten])
@pytest.mark.parametrize("name", ["iris", "penguins", "faithful", "wine", "ruspini", "usarrests"])
def test_on_real_tables_only_unscaled_rows_get_the_warning(name, scale):
    values = cl.load(name).complete().values
    old, new = values[::2], values[1::2]
    result = cl.lloyd(scale(old), 3, seed=0)
    for rows in (new, new[:1]):
        result.predict(scale(rows, like=old))
        with pytest.warns(UserWarning, match="original units"):
            result.predict(rows)


def test_the_same_table_is_recognised_even_if_its_units_are_tiny():
    with pytest.warns(UserWarning, match="like=old"):
        cl.lloyd(cl.standardise(VALUES), 2).predict(VALUES / 1e4)


def test_a_grid_round_scaled_data_and_far_rows_beside_raw_data_get_no_warning():
    cl.lloyd(cl.standardise(VALUES), 2).predict(np.mgrid[-4:4:20j, -4:4:20j].reshape(2, -1).T)
    cl.lloyd(VALUES, 2).predict(VALUES * 1000)
