"""The indices that have names."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import TypeAlias

import numpy as np

from .._arguments import one_of, real_number
from .l_index import LIndex
from .updates import Coefficients, Number, lance_williams


def _of_the_union(beta: Callable[[Number], Number], power: float, name: str) -> LIndex:
    """Return an index with α = β/2 = γ, which sees only the spread and the size n of the union."""
    return LIndex(lambda ni, nj: beta(ni + nj) / 2, lambda ni, nj: beta(ni + nj), power, name=name)


def _centroid(name: str) -> LIndex:
    return LIndex(lambda ni, nj: -1 / (2 * ni**2), lambda ni, nj: 1 / (ni * nj), name=name)


L_INDICES: Mapping[str, LIndex] = MappingProxyType(
    {
        index.name: index
        for index in [
            LIndex(
                lambda ni, nj: -nj / (ni * (ni + nj)), lambda ni, nj: 2 / (ni + nj), name="ward"
            ),
            LIndex(lambda ni, nj: 0, lambda ni, nj: 1 / (ni * nj), 1, name="average"),
            LIndex(lambda ni, nj: 0, lambda ni, nj: 1, 1, name="total"),
            _centroid("centroid"),
            _of_the_union(lambda n: 1 / n, 2, "inertia"),
            _of_the_union(lambda n: 1 / n**2, 2, "variance"),
            _of_the_union(lambda n: 2 / (n * (n - 1)), 1, "pairs"),
            LIndex(lambda ni, nj: -1 / 2, lambda ni, nj: 1, name="tricot1"),
            LIndex(lambda ni, nj: -1 / (2 * ni), lambda ni, nj: 2 / (ni + nj), name="tricot2"),
            _centroid("tricot3"),
            LIndex(
                lambda ni, nj: -((2 * ni) ** -0.5),
                lambda ni, nj: (2 / (ni + nj)) ** 0.5,
                name="tricot2-sqrt",
            ),
        ]
    }
)


def power_index(exponent: float) -> LIndex:
    """Return the L-index with α = −1/(2 ni^a) and β = 1/(ni nj)^(a/2), where a is `exponent`.

    It is tricot1 at a = 0, and the centroid index at a = 2.

    >>> power_index(2).is_lance_williams, power_index(1).is_jambu
    (True, False)
    """
    a = real_number(exponent, "exponent", -8, 8)
    return LIndex(
        lambda ni, nj: -1 / (2 * ni**a),
        lambda ni, nj: 1 / (ni * nj) ** (a / 2),
        name=f"power index {a:g}",
    )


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
