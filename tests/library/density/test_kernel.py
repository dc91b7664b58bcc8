"""The kernel estimate, the clusters that it finds, and its warning that there may be none."""

import numpy as np
import pytest
from scipy.stats import gaussian_kde, norm
from sklearn.datasets import make_circles, make_moons
from sklearn.metrics import adjusted_rand_score

import clusterlab as cl
from clusterlab.density.kernel import KernelDensity, silverman
from support.seeds import mostly


@pytest.mark.parametrize("p", [1, 2, 3])
def test_the_density_is_a_gaussian_kernel_estimate_with_silvermans_bandwidth(p):
    X = np.random.default_rng(0).normal(size=(30, p)) * [1, 50, 0.1][:p]
    assert silverman(30, p) == pytest.approx(gaussian_kde(X.T).silverman_factor())
    estimate = KernelDensity(X, 1.5)
    axes = [
        np.linspace(*ends) for ends in zip(*estimate.corners, estimate.density.shape, strict=True)
    ]
    grid = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)
    wanted = sum(norm(x, 1.5 * silverman(30, p) * X.std(axis=0)).pdf(grid).prod(axis=-1) for x in X)
    np.testing.assert_allclose(estimate.density, wanted / wanted.max(), atol=1e-12)


@pytest.mark.parametrize(
    "make",
    [
        lambda seed: make_moons(300, noise=0.06, random_state=seed),
        lambda seed: make_circles(300, noise=0.04, factor=0.4, random_state=seed),
    ],
    ids=["moons", "rings"],
)
def test_density_separates_curved_clusters(make):
    mostly(
        lambda seed, scale: (
            cl.adjusted_rand(cl.density_clusters(make(seed)[0] * scale).labels, make(seed)[1])
            >= 0.95
        )
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"X": cl.load("iris")}, "up to 3 columns"),
        ({"bandwidth": 0}, "bandwidth"),
        ({"X": [0, 1], "bandwidth": 1.5, "threshold": 1}, "No point reaches"),
    ],
)
def test_density_refuses(options, message):
    with pytest.raises(ValueError, match=message):
        cl.density_clusters(**{"X": [0, 1, 5]} | options)


@pytest.mark.slow
@pytest.mark.parametrize("n", [100, 300, 2000, 20_000])
@pytest.mark.parametrize("p", [1, 2, 3])
@pytest.mark.parametrize("shape", ["normal", "uniform"])
def test_a_cloud_with_no_clusters_gives_a_warning(shape, p, n):
    for seed in range(1 if n > 300 else 5):
        with pytest.warns(UserWarning, match="may have no clusters"):
            cl.density_clusters(getattr(np.random.default_rng(seed), shape)(size=(n, p)))


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("n", [150, 300, 3000, 20_000])
@pytest.mark.parametrize("name", ["moons", "rings", "blobs"])
def test_true_clusters_are_found_at_any_size_with_no_warning(name, n):
    for seed in range(3):
        cloud = cl.generate(name, n, seed=seed)
        assert adjusted_rand_score(cl.density_clusters(cloud).labels, cloud.groups) > 0.98


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("table", "sizes"),
    [
        (cl.load("faithful"), [175, 97]),
        (cl.load("ruspini"), [20, 23, 17, 15]),
        (cl.load("iris").values[:, 2:], [50, 100]),
    ],
)
def test_real_clusters_give_no_warning(table, sizes):
    assert cl.density_clusters(table).sizes.tolist() == sizes


def test_a_threshold_that_parts_only_a_speck_from_the_rest_gives_a_warning():
    with pytest.warns(UserWarning, match="only one cluster of more than a few points"):
        assert cl.density_clusters(cl.load("iris").values[:, :2]).sizes.tolist() == [148, 2]


@pytest.mark.filterwarnings("error")
def test_the_users_own_threshold_is_not_questioned():
    assert cl.density_clusters(cl.generate("blobs", k=1), threshold=0.3).threshold == 0.3


def test_a_new_point_joins_its_ring_or_the_nearest_even_off_the_grid():
    rings = cl.generate("rings")
    found = cl.density_clusters(rings)
    inner, outer = (found.labels[rings.groups == group][0] for group in "01")
    radii = np.array([0, 0.4, 0.6, 0.8, 1, 3, 1e6, 1e100])
    for direction in ([1, 0], [-0.6, 0.8], [0, -1]):
        assert found.predict(np.outer(radii, direction)).tolist() == [inner] * 3 + [outer] * 5


def test_far_off_the_grid_the_nearest_region_is_not_that_of_the_grids_edge():
    noise = np.random.default_rng(0).normal(scale=0.3, size=(200, 2))
    found = cl.density_clusters(np.resize([[0, 0], [10, 10]], (200, 2)) + noise)
    assert found.predict([[-5, 100], [100, -5], [-100, 15], [15, -100]]).tolist() == [1, 1, 0, 0]
