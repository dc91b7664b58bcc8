"""The general update, with its coefficients worked out once for each size of cluster."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Matrix, Vector
from ..l_index import LIndex

SMALL = 64  # sizes that always have a slot, so that early merges can share their coefficients
_SIGNS = np.array([-1.0, -1.0, 1.0])


def without(array: NDArray[Any], position: int) -> NDArray[Any]:
    """Close the gap at `position`, in place, and return the shorter array."""
    array[position:-1] = array[position + 1 :]
    return array[:-1]


class _Update(NamedTuple):
    """The coefficients for merging two sizes, with a column for each slot.

    The terms in A, B and E add up to α_uk Δuu − F α_ik Δii − G α_jk Δjj, which takes less work.
    """

    between: list[float]  # α, β and γ between the two sizes themselves
    alphas: Matrix | None  # F α_ik, G α_jk and α_uk; None if every α and γ is 0
    C: Vector
    F: Vector
    G: Vector

    @classmethod
    def of(cls, between: list[float], weights: NDArray[np.float64]) -> "_Update":
        """`weights` holds α, β and γ, from each of i, j and their union to each slot."""
        ratios = weights[1, 2] / weights[1]
        weights *= ratios
        alphas = weights[0] if between[0] or weights[::2].any() else None
        return cls(between, alphas, _SIGNS.dot(weights[2]), ratios[0], ratios[1])


class BySize:
    """The sizes and spreads of the clusters that are left, in order.

    Thousands of clusters have a few dozen sizes, so each cluster holds only the slot of its size.
    """

    def __init__(self, index: LIndex, n: int) -> None:
        self._index, self._slots, self._spreads = index, np.zeros(n, np.intp), np.zeros(n)
        self._sizes = [float(size) for size in range(1, min(n, SMALL) + 1)]
        self._counts = [n] + [0] * (len(self._sizes) - 1)
        self._known: dict[tuple[float, float], _Update] = {}

    def merge(
        self, a: int, b: int, d_ij: float, d_ik: Vector, d_jk: Vector
    ) -> tuple[Vector, float]:
        """Merge the clusters at these places. Return the union's index to each, and its spread.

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

        update = self._known.get((ni, nj)) or self._update_for(ni, nj, old[1])
        alpha, beta, gamma = update.between
        spread = spread_i + 2 * (d_ij - alpha * spread_i - gamma * spread_j) / beta + spread_j
        if not math.isfinite(spread):
            raise FloatingPointError

        d_uk = update.F.take(slots)
        if ni == nj:  # then F = G
            d_ik += d_jk
            d_uk *= d_ik
        else:
            d_uk *= d_ik
            d_jk *= update.G.take(slots)
            d_uk += d_jk
        if update.alphas is not None:
            d_uk += np.multiply(update.C.take(slots), spreads, out=d_ik)
            d_uk += np.dot((-spread_i, -spread_j, spread), update.alphas).take(slots)
        spreads[a], slots[a] = spread, self._slot_for(ni + nj)
        return d_uk, spread

    def _update_for(self, ni: float, nj: float, slot_j: int) -> _Update:
        index, sizes, own = self._index, np.array(self._sizes), np.array([[ni], [nj], [ni + nj]])
        weights = np.empty((3, 3, len(sizes)))
        try:
            weights[0], weights[2] = index.alpha(own, sizes), index.alpha(sizes, own)
            weights[1] = index.beta(own, sizes)
            update = _Update.of(weights[:, 0, slot_j].tolist(), weights)
            if math.isfinite(weights.sum()):
                self._known[ni, nj] = update
                return update
        except (ArithmeticError, TypeError, ValueError):
            pass
        # A user's α may take no arrays, or fail. The careful way copes, or names the sizes.
        weights[:], present = 1, np.flatnonzero(self._counts)
        for row, size in enumerate((ni, nj, ni + nj)):
            for kind, values in enumerate(index.weights(size, sizes[present])):
                weights[kind, row, present] = values
        return _Update.of([float(weight) for weight in index.weights(ni, nj)], weights)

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
