from itertools import islice, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import stirling2

import clusterlab as cl


def test_published_values():
    assert (cl.stirling(10, 3), cl.stirling(14, 6), cl.bell(15)) == (
        9330,
        63_436_373,
        1_382_958_545,
    )
    assert [f"{cl.stirling(n, k):.2e}" for n, k in [(20, 4), (50, 5), (100, 10)]] == [
        "4.52e+10",
        "7.40e+32",
        "2.75e+93",
    ]


@pytest.mark.parametrize("kind", [int, np.int64, np.uint8])
def test_a_count_past_int64_is_exact(kind):
    assert cl.stirling(kind(26), kind(10)) == 13199555372846848005


def test_a_count_past_any_float_is_exact():
    assert cl.stirling(3000, 3) == (3**3000 - 3 * 2**3000 + 3) // 6


@given(st.integers(0, 120), st.integers(0, 120))
def test_stirling_equals_scipys_recurrence(n, k):
    assert cl.stirling(n, k) == stirling2(n, k, exact=True)


@pytest.mark.parametrize("n", [0, 1, 2, 7, 90])
def test_bell_adds_up_a_row(n):
    assert cl.bell(n) == sum(stirling2(n, k, exact=True) for k in range(n + 1))


@pytest.mark.parametrize(("n", "k"), list(product(range(7), range(6))))
def test_partitions_are_all_the_labellings_less_their_renamings(n, k):
    onto = (labels for labels in product(range(k), repeat=n) if len(set(labels)) == k)
    wanted = [labels for labels in onto if list(dict.fromkeys(labels)) == list(range(k))]
    assert list(cl.partitions(n, k)) == wanted


def test_partitions_come_one_at_a_time_and_without_recursion():
    assert [labels[-3:] for labels in islice(cl.partitions(5000, 3), 2)] == [(0, 1, 2), (1, 0, 2)]


@pytest.mark.parametrize(
    "call",
    [
        lambda: cl.stirling(-1, 2),
        lambda: cl.stirling(4, 2.5),
        lambda: cl.stirling(10**12, 3),
        lambda: cl.stirling(10**6, 10**5),
        lambda: cl.bell(10**6),
        lambda: cl.partitions(3, -1),
    ],
)
def test_bad_or_huge_sizes_are_refused_at_once(call):
    with pytest.raises(ValueError, match=r"whole number|at most"):
        call()


def test_a_count_of_very_many_digits_can_be_printed():
    assert str(cl.stirling(20_000, 2)).endswith(str(pow(2, 19_999, 10**9) - 1))
