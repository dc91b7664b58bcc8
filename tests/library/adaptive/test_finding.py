"""Kothari and competitive learning find what they are for, or say that they have not."""

import pytest
from sklearn.metrics import adjusted_rand_score

import clusterlab as cl
from support.seeds import mostly


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:rpcl kept all")  # such a seed counts as a miss
@pytest.mark.parametrize("k", [3, 4, 5])
@pytest.mark.parametrize("method", [cl.kothari, cl.rpcl])
def test_the_number_of_blobs_is_found(method, k):
    def succeeds(seed, scale):
        blobs = cl.generate("blobs", k=k, seed=seed)
        found = method(blobs.values * scale, 12 if method is cl.kothari else k + 2, seed=seed)
        return found.k == k and cl.adjusted_rand(found.labels, blobs.groups) > 0.95

    mostly(succeeds)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("scale", [1, 1000])
def test_fscl_leaves_no_centre_without_points(seed, scale):
    assert cl.fscl(cl.generate("blobs", k=4, seed=seed).values * scale, 8, seed=seed).k == 8


def test_fscl_brings_back_a_centre_from_afar():
    blobs = cl.generate("blobs", k=4)
    assert (
        cl.fscl(blobs, 4, init=[[0, 0], [6, 0], [0, 6], [90, 90]], seed=0).sizes.tolist()
        == [75] * 4
    )


@pytest.mark.parametrize("n", [3000, 15_000])
@pytest.mark.parametrize(
    ("method", "k", "start"),
    [(cl.fscl, 16, 16), (cl.rpcl, 4, 6), (cl.rpcl, 16, 20), (cl.kothari, 4, 12)],
)
def test_a_large_sample_gives_the_true_clusters(method, k, start, n):
    blobs = cl.generate("blobs", n, k=k)
    found = method(blobs, start, seed=0)
    assert found.k == k
    assert adjusted_rand_score(found.labels, blobs.groups) > 0.98


def test_an_epoch_samples_the_whole_of_a_sorted_table():
    blobs = cl.generate("blobs", 3000, k=4)
    order = blobs.groups.argsort()
    found = cl.rpcl(blobs.values[order], 6, seed=0)
    assert adjusted_rand_score(found.labels, blobs.groups[order]) > 0.98


def test_kothari_warns_when_it_keeps_all_its_centres():
    with pytest.warns(UserWarning, match="kept all its 12 centres, so it did not choose") as caught:
        assert cl.kothari(cl.standardise(cl.load("wine")), 12, seed=0).k == 12
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("rival_rate", "message"),
    [(0, "kept all its 5 centres, so it did not choose"), (0.02, "all the points in one cluster")],
)
def test_rpcl_warns_of_a_push_that_is_too_weak_or_too_strong(rival_rate, message):
    with pytest.warns(UserWarning, match=message):
        cl.rpcl(cl.standardise(cl.load("faithful")), 5, rival_rate=rival_rate, seed=0)


def test_rpcl_warns_when_its_last_centres_are_pushed_off_the_data():
    with pytest.warns(UserWarning, match="off the data"):
        found = cl.rpcl([0, 6] * 150, 2, init=[0, 6], rate=0.005, rival_rate=0.002, seed=0)
    assert found.centres.ravel() == pytest.approx([-4, 10], abs=0.5)  # where pull and push balance


def test_fscl_warns_of_a_centre_with_no_point():
    with pytest.warns(UserWarning, match="left 1 of its 2 centres with no point"):
        assert cl.fscl([0, 1, 10, 11], 2, init=[0, 1e5], seed=0).k == 1
