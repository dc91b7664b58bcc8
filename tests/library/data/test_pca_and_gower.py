import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.decomposition import PCA

import clusterlab as cl


def spending():
    frame = cl.load("wholesale").drop("Channel", "Region").to_pandas()
    return cl.standardise(cl.Table(np.log(frame)))


def test_the_shares_of_the_spending():
    assert cl.pca(spending(), 3).shares.round(3).tolist() == [0.44, 0.271, 0.108]


@pytest.mark.parametrize("shape", [(200, 6), (8, 40), (3, 3)])
def test_pca_equals_scikit_learns(shape):
    rng = np.random.default_rng(0)
    X, new = 1e6 + rng.normal(size=shape) * np.arange(1, shape[1] + 1), np.ones((2, shape[1]))
    ours, theirs = cl.pca(X, 2), PCA(2, svd_solver="full").fit(X)
    assert np.allclose(ours.shares, theirs.explained_variance_ratio_)
    assert np.allclose(ours.loadings, theirs.components_.T, atol=1e-7)
    assert np.allclose(ours.scores, theirs.transform(X), atol=1e-5)
    assert np.allclose(ours.transform(new), theirs.transform(new))


def test_scores_keep_the_rows_and_new_rows_are_matched_by_name():
    table = cl.load("usarrests")
    result = cl.pca(table)
    assert (result.scores.rows, result.scores.columns) == (table.rows, ("axis 1", "axis 2"))
    assert np.allclose(result.transform(table.select(*table.columns[::-1])), result.scores)
    assert result.to_pandas().index.tolist() == list(table.columns)


@pytest.mark.parametrize(
    ("data", "axes", "message"),
    [
        ([[1, 2], [3, 5]], 3, "Choose axes ≤ 2"),
        ([[1, 2], [1, 2]], 1, "the same point"),
        (np.broadcast_to(0.0, (6000, 6000)), 2, "Take a sample"),
    ],
)
def test_pca_refuses(data, axes, message):
    with pytest.raises(ValueError, match=message):
        cl.pca(data, axes)


rows = st.tuples(
    st.integers(-5, 5), st.none() | st.floats(-9, 9), st.sampled_from(["a", "b", "?", None])
)


@given(st.lists(rows, min_size=2, max_size=8))
def test_gower_is_its_definition(rows):
    def difference(j, x, y):
        if j == 2:
            return x != y
        known = [row[j] for row in rows if row[j] is not None]
        return abs(x - y) / (max(known) - min(known)) if abs(x - y) > 1e-300 else 0

    def distance(a, b):
        pairs = enumerate(zip(a, b, strict=True))
        return np.mean([difference(j, *pair) for j, pair in pairs if None not in pair])

    if any(row[1] and abs(row[1]) < 1e-200 for row in rows):
        return
    frame = pd.DataFrame(rows, columns=list("abc")).astype({"b": float, "c": "category"})
    assert np.allclose(cl.gower(frame), [[distance(a, b) for b in rows] for a in rows])


def test_the_known_groups_are_no_part_of_the_distance():
    votes = cl.load("votes")
    cells = np.column_stack([votes[title] for title in votes.texts if title != "party"])
    assert np.allclose(cl.gower(votes)[0], (cells != cells[0]).mean(axis=1))
    assert "'party'" in cl.gower(votes).notes[-1]


def test_the_first_answer_of_a_survey_counts_though_it_could_be_groups(tmp_path):
    (file := tmp_path / "survey.csv").write_text("pet,drink\ncat,tea\ndog,tea\ncat,milk\ndog,\n")
    table = cl.read_table(file)
    assert (table.shape, list(table.texts)) == ((4, 0), ["pet", "drink"])
    assert cl.gower(table)[0].tolist() == [0, 0.5, 0.5, 1]


def test_gower_refuses():
    with pytest.raises(ValueError, match="'0' and '1' have no column in which both"):
        cl.gower([[1, None], [None, 2], [3, 4]])
    with pytest.raises(ValueError, match="up to 10,000 rows"):
        cl.gower(np.zeros((10_001, 1)))
    with pytest.raises(ValueError, match="infinite"):
        cl.gower([[1], [np.inf]])


def test_the_word_none_is_an_answer():
    frame = pd.DataFrame({"town": ["a"] * 4, "sport": ["None", "Some", "None", None]})
    assert cl.gower(frame)[0].tolist() == [0, 0.5, 0, 0]
    assert cl.overview(frame).to_pandas()["missing"].tolist() == [0, 1]
