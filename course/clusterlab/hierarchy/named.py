"""The indices that have names."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from types import MappingProxyType
from typing import TypeAlias

import numpy as np

from .._arguments import one_of, real_number
from .l_index import Half, LIndex
from .updates import Coefficients, Number, lance_williams

TIE = 1e-11  # indices that differ by less than this share are equal, and rounding must not choose

# The formulas for α and β. They are not lambdas, since a lambda cannot be pickled.


def _zero(ni: Number, nj: Number) -> Number:
    return 0


def _one(ni: Number, nj: Number) -> Number:
    return 1


def _ward_alpha(ni: Number, nj: Number) -> Number:
    return -nj / (ni * (ni + nj))


def _ward_beta(ni: Number, nj: Number) -> Number:
    return 2 / (ni + nj)


def _average_beta(ni: Number, nj: Number) -> Number:
    return 1 / (ni * nj)


def _variance_beta(ni: Number, nj: Number) -> Number:
    return 1 / (ni + nj) ** 2


def _pairs_beta(ni: Number, nj: Number) -> Number:
    return 2 / ((ni + nj) * (ni + nj - 1))


def _power_alpha(a: float, ni: Number, nj: Number) -> Number:
    return -1 / (2 * ni**a)


def _power_beta(a: float, ni: Number, nj: Number) -> Number:
    return 1 / (ni * nj) ** (a / 2)


def _sqrt_alpha(ni: Number, nj: Number) -> Number:
    return -((2 * ni) ** -0.5)


def _sqrt_beta(ni: Number, nj: Number) -> Number:
    return (2 / (ni + nj)) ** 0.5


L_INDICES: Mapping[str, LIndex] = MappingProxyType(
    {
        index.name: index
        for index in [
            LIndex(_ward_alpha, _ward_beta, name="ward"),
            LIndex(_zero, _average_beta, power=1, name="average"),
            LIndex(_zero, _one, power=1, name="total"),
            LIndex(partial(_power_alpha, 2), _average_beta, name="centroid"),
            # With α = β/2 = γ, these three see only the spread and the size of the union.
            LIndex(Half(Half(_ward_beta)), Half(_ward_beta), name="inertia"),
            LIndex(Half(_variance_beta), _variance_beta, name="variance"),
            LIndex(Half(_pairs_beta), _pairs_beta, power=1, name="pairs"),
            LIndex(partial(_power_alpha, 0), _one, name="tricot1"),
            LIndex(partial(_power_alpha, 1), _ward_beta, name="tricot2"),
            LIndex(partial(_power_alpha, 2), _average_beta, name="tricot3"),
            LIndex(_sqrt_alpha, _sqrt_beta, name="tricot2-sqrt"),
        ]
    }
)


def power_index(exponent: float) -> LIndex:
    """Return the L-index with α = −1/(2 ni^a) and β = 1/(ni nj)^(a/2).

    Parameters
    ----------
    exponent : float
        The number a, from −8 to 8. At 0 the index is tricot1, and at 2 it is the centroid index.

    Returns
    -------
    LIndex
        An index to give to `agglomerate`.

    Examples
    --------
    >>> power_index(2).is_lance_williams, power_index(1).is_jambu
    (True, False)
    """
    a = real_number(exponent, "exponent", -8, 8)
    return LIndex(partial(_power_alpha, a), partial(_power_beta, a), name=f"power index {a:g}")


@dataclass(frozen=True)
class Link:
    """An index that has a Lance–Williams update with fixed coefficients, but is no L-index."""

    name: str
    E: float = 0
    H: float = 0
    power: float = 1

    @property
    def coefficients(self) -> Coefficients:
        return Coefficients(0, 0, 0, self.E, 1 / 2, 1 / 2)

    def update(self, d_ij: Number, d_ik: Number, d_jk: Number) -> Number:
        if self.H:  # (a + b ± |a − b|)/2 is the larger or the smaller, but would lose digits
            return np.maximum(d_ik, d_jk) if self.H > 0 else np.minimum(d_ik, d_jk)
        return lance_williams(self.coefficients, d_ij, d_ik, d_jk)


Index: TypeAlias = LIndex | Link

LINKS = [
    Link("single", H=-1 / 2),
    Link("complete", H=1 / 2),
    Link("weighted"),
    Link("median", E=-1 / 4, power=2),
]
INDICES: Mapping[str, Index] = {**L_INDICES, **{link.name: link for link in LINKS}}


def as_index(index: str | LIndex) -> Index:
    """Return the index that a name stands for."""
    return index if isinstance(index, LIndex) else INDICES[one_of(index, "index", INDICES)]
