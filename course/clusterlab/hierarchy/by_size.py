"""The general update, with its coefficients worked out once for each size of class."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Indices, Matrix, Vector
from .l_index import LIndex, coefficients_from
from .updates import Number

SMALL = 64  # sizes that always have a slot, so that early merges can share their coefficients


def without(array: NDArray[Any], position: int) -> NDArray[Any]:
    """Close the gap at `position`, in place, and return the shorter array."""
    array[position:-1] = array[position + 1 :]
    return array[:-1]


class _Update(NamedTuple):
    """The coefficients for merging two sizes, with a column for each slot; None where all are 0."""

    ABE: Matrix | None
    C: Vector | None
    F: Vector | float  # one number, if it is the same for every slot
    G: Vector | float
    weights: tuple[Number, Number, Number]  # α, β and γ between the two

    @classmethod
    def of(cls, table: Matrix, weights: tuple[Number, Number, Number]) -> "_Update":
        ABE, C = (part if part.any() else None for part in (table[[0, 1, 3]], table[2]))
        F, G = (row.item(0) if (row == row[0]).all() else row for row in table[4:])
        return cls(ABE, C, F, G, weights)


def _times(values: Vector, factors: Vector | float, slots: Indices) -> Vector:
    values *= factors if isinstance(factors, float) else factors.take(slots)
    return values


class BySize:
    """The sizes and spreads of the classes that are left, in order.

    Thousands of classes have a few dozen sizes, so each class holds only the slot of its size.
    """

    def __init__(self, index: LIndex, n: int) -> None:
        self._index, self._slots, self._spreads = index, np.zeros(n, np.intp), np.zeros(n)
        self._sizes = [float(size) for size in range(1, min(n, SMALL) + 1)]
        self._counts = [n] + [0] * (len(self._sizes) - 1)
        self._known: dict[tuple[float, float], _Update] = {}

    def merge(
        self, a: int, b: int, d_ij: float, d_ik: Vector, d_jk: Vector
    ) -> tuple[Vector, float]:
        """Merge the classes at these places. Return the union's index to each, and its spread.

        `d_ik` and `d_jk` are overwritten.
        """
        old = self._slots.item(a), self._slots.item(b)
        ni, nj = self._sizes[old[0]], self._sizes[old[1]]
        spread_i, spread_j = self._spreads.item(a), self._spreads.item(b)
        self._slots, self._spreads = slots, spreads = (
            without(self._slots, b),
            without(self._spreads, b),
        )
        for slot in old:
            self._counts[slot] -= 1

        update = self._known.get((ni, nj)) or self._update_for(ni, nj)
        if ni == nj:  # then F = G
            d_ik += d_jk
        d_uk = _times(d_ik, update.F, slots)
        if ni != nj:
            d_uk += _times(d_jk, update.G, slots)
        if update.C is not None:
            d_uk += spreads * update.C.take(slots)
        if update.ABE is not None:
            d_uk += np.dot((spread_i, spread_j, d_ij), update.ABE).take(slots)

        alpha, beta, gamma = update.weights
        separation = (d_ij - alpha * spread_i - gamma * spread_j) / beta
        spreads[a], slots[a] = spread_i + 2 * separation + spread_j, self._slot_for(ni + nj)
        return d_uk, spreads[a]

    def _update_for(self, ni: float, nj: float) -> _Update:
        table, sizes = np.zeros((6, len(self._sizes))), np.array(self._sizes)
        try:
            for row, values in enumerate(coefficients_from(self._unchecked, ni, nj, sizes)):
                table[row] = values
            if np.isfinite(table).all() and table[4].all():
                self._known[ni, nj] = _Update.of(table, self._unchecked(ni, nj))
                return self._known[ni, nj]
        except (ArithmeticError, TypeError, ValueError):
            pass
        # A user's α may take no arrays, or fail. The careful way copes, or names the sizes.
        table[:], present = 0, np.flatnonzero(self._counts)
        for row, values in enumerate(self._index.update_coefficients(ni, nj, sizes[present])):
            table[row, present] = values
        return _Update.of(table, self._index.weights(ni, nj))

    def _unchecked(self, ni: Number, nj: Number) -> tuple[Number, Number, Number]:
        return self._index.alpha(ni, nj), self._index.beta(ni, nj), self._index.alpha(nj, ni)

    def _slot_for(self, size: float) -> int:
        if size <= SMALL:
            slot = int(size) - 1
        elif size in self._sizes:
            slot = self._sizes.index(size)
        else:
            slot = [*self._counts, 0].index(0, SMALL)
            self._sizes[slot : slot + 1], self._counts[slot : slot + 1] = [size], [0]
            self._known.clear()
        self._counts[slot] += 1
        return slot
