import numpy as np
import pytest
from scipy.spatial.distance import cdist

from clusterlab.partition.fast.without_scipy import squared_by_columns


@pytest.mark.parametrize(
    ("n", "k", "p"), [(1, 1, 1), (0, 2, 2), (5, 0, 2), (1, 3, 11), (272, 2, 2), (3000, 9, 40)]
)
def test_it_gives_scipys_distances(n, k, p):
    rng = np.random.default_rng(0)
    points, centres = rng.normal(size=(n, p)), rng.normal(size=(k, p))
    expected = cdist(points, centres, "sqeuclidean")
    np.testing.assert_allclose(squared_by_columns(points, centres), expected, 1e-14, strict=True)


def test_an_overflow_is_as_silent_as_in_scipy():
    assert squared_by_columns(np.array([[1e200]]), np.array([[0.0]])).tolist() == [[np.inf]]
