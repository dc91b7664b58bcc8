"""The update formulas, proved with sympy for all sizes and all tables."""

import math

import numpy as np
import pytest
import sympy

import clusterlab as cl
from clusterlab.hierarchy import updates
from clusterlab.hierarchy.named import LINKS

ni, nj, nk = sympy.symbols("ni nj nk", positive=True)
ii, jj, kk, ij, ik, jk = sympy.symbols("Δii Δjj Δkk Δij Δik Δjk")
LANCE_WILLIAMS = {"average", "total", "ward", "centroid", "tricot3"}
JAMBU = {"inertia", "variance", "pairs"}


def is_zero(expression):
    return sympy.simplify(sympy.nsimplify(expression, rational=True)) == 0


def by_definition(index, ni, nj, nk):
    """Return D(i, j), D(i, k), D(j, k) and D(i ∪ j, k)."""

    def d(n, m, own, across, other):
        return index.alpha(n, m) * own + index.beta(n, m) * across + index.alpha(m, n) * other

    return (
        d(ni, nj, ii, ij, jj),
        d(ni, nk, ii, ik, kk),
        d(nj, nk, jj, jk, kk),
        d(ni + nj, nk, ii + 2 * ij + jj, ik + jk, kk),
    )


def test_the_general_update_holds_for_any_alpha_and_beta():
    index = cl.LIndex(sympy.Function("alpha"), sympy.Function("beta"))
    *old, new = by_definition(index, ni, nj, nk)
    assert (
        sympy.expand(updates.general(index.update_coefficients(ni, nj, nk), ii, jj, kk, *old) - new)
        == 0
    )


@pytest.mark.parametrize("name", cl.L_INDICES)
def test_which_update_applies(name):
    index = cl.L_INDICES[name]
    assert (index.is_lance_williams, index.is_jambu) == (
        name in LANCE_WILLIAMS,
        name in LANCE_WILLIAMS | JAMBU,
    )
    assert all(map(is_zero, index.update_coefficients(ni, nj, nk)[:3])) == index.is_lance_williams


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        (
            "ward",
            [0, 0, 0, -nk / (ni + nj + nk), (ni + nk) / (ni + nj + nk), (nj + nk) / (ni + nj + nk)],
        ),
        ("centroid", [0, 0, 0, -ni * nj / (ni + nj) ** 2, ni / (ni + nj), nj / (ni + nj)]),
        ("tricot1", [-0.5, -0.5, 0.5, -1, 1, 1]),
        (
            "tricot2",
            [
                *(
                    -1 / (2 * (ni + nj)) - 1 / (4 * n) + (n + nk) / (2 * n * (ni + nj + nk))
                    for n in (ni, nj)
                ),
                *(
                    1 / (2 * (ni + nj + nk)),
                    -0.5,
                    (ni + nk) / (ni + nj + nk),
                    (nj + nk) / (ni + nj + nk),
                ),
            ],
        ),
    ],
)
def test_published_coefficients(name, wanted):
    found = cl.L_INDICES[name].update_coefficients(ni, nj, nk)
    assert all(is_zero(a - b) for a, b in zip(found, wanted, strict=True))


@pytest.mark.parametrize("name", sorted(JAMBU))
def test_jambus_update(name):
    index, parts = cl.L_INDICES[name], [sympy.symbols(f"{c}1:3", positive=True) for c in "ijk"]
    *old, new = by_definition(index, *map(sum, parts))
    formed = [
        index.beta(*sizes) / 2 * spread for sizes, spread in zip(parts, (ii, jj, kk), strict=True)
    ]
    difference = updates.jambu(index.jambu_coefficients(*parts), *formed, *old) - new
    assert all(sympy.cancel(difference.diff(delta)) == 0 for delta in (ii, jj, kk, ij, ik, jk))


def test_jambus_update_is_refused_where_it_does_not_apply():
    with pytest.raises(ValueError, match="no update of Jambu's kind"):
        cl.L_INDICES["tricot1"].jambu_coefficients((1, 0), (1, 0), (1, 0))


@pytest.mark.parametrize("link", LINKS, ids=lambda link: link.name)
def test_a_link_obeys_lance_and_williams(link):
    old = np.random.default_rng(0).uniform(size=(3, 20))
    assert link.update(*old) == pytest.approx(
        updates.lance_williams(link.coefficients, *old, link.H)
    )


@pytest.mark.parametrize(("exponent", "name"), [(0, "tricot1"), (2, "centroid")])
def test_the_power_family_holds_two_named_indices(exponent, name):
    X = cl.generate("uniform", 30)
    assert cl.agglomerate(X, cl.power_index(exponent)).heights() == pytest.approx(
        cl.agglomerate(X, name).heights()
    )
    assert not cl.power_index(exponent + 0.01).is_jambu


def test_an_index_may_be_written_for_single_numbers():
    plain = cl.LIndex(
        lambda i, j: -math.sqrt(1 / (2 * i)), lambda i, j: math.sqrt(2 / (i + j)) if i else 0
    )
    X = cl.generate("uniform", 20)
    assert cl.agglomerate(X, plain).heights() == pytest.approx(
        cl.agglomerate(X, "tricot2-sqrt").heights()
    )
