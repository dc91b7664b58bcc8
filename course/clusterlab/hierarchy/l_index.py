"""L-indices (Tricot and Donegani 1989): linear in two clusters' separation and spreads."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product

import numpy as np

from .._arguments import real_number
from .updates import Coefficients, Number

LEAST_POWER, MOST_POWER = 0.01, 16
# The sizes on which an index is tested.
_SIZES = (1.0, 2.0, 3.0, 4.0, 5.0, 7.0, 12.0, 31.0, 150.0, 1000.0, 6000.0)


@dataclass(frozen=True)
class Half:
    """Half of another function of two sizes. Unlike a lambda, it can be pickled."""

    function: Callable[[Number, Number], Number]

    def __call__(self, ni: Number, nj: Number) -> Number:
        return self.function(ni, nj) / 2


@dataclass(frozen=True, repr=False)
class LIndex:
    """The index D(i, j) = α Δii + β Δij + γ Δjj between two clusters.

    Δij is the sum of d(x, y) over the points x of cluster i and the points y of cluster j. So Δii
    counts each pair inside cluster i twice. The dissimilarity d is a power of the distance.

    Parameters
    ----------
    alpha : function
        α, as a function of the two sizes (ni, nj). Then γ(ni, nj) is α(nj, ni).
    beta : function
        β, as a function of the two sizes. It must be symmetric, and never 0.
    power : float, default 2
        d = distance ** power.
    name : str, optional
        What the index is called when a tree is printed.

    Examples
    --------
    >>> average = LIndex(lambda ni, nj: 0, lambda ni, nj: 1 / (ni * nj), power=1)
    >>> average.is_lance_williams, average.update_coefficients(3, 1, 2).F
    (True, 0.75)
    """

    alpha: Callable[[Number, Number], Number]
    beta: Callable[[Number, Number], Number]
    power: float = 2
    name: str = field(default="own index", kw_only=True)

    def __post_init__(self) -> None:
        for name, function in (("alpha", self.alpha), ("beta", self.beta)):
            if not callable(function):
                raise TypeError(
                    f"{name} must be a function of two sizes, such as lambda ni, nj: {function!r}."
                )
        real_number(self.power, "power", LEAST_POWER, MOST_POWER)

    def weights(self, ni: Number, nj: Number) -> tuple[Number, Number, Number]:
        """Return α, β and γ for two sizes.

        Parameters
        ----------
        ni, nj : int or array
            The sizes of the two clusters.

        Returns
        -------
        tuple
            α, β and γ.
        """
        beta = _evaluate(self.beta, "β", ni, nj)
        if isinstance(beta, int | float | np.ndarray) and not np.all(beta):
            raise ValueError(
                f"β is 0 for {_first(beta == 0, ni, nj)}, and an update divides by it."
            )
        return _evaluate(self.alpha, "α", ni, nj), beta, _evaluate(self.alpha, "α", nj, ni)

    def update_coefficients(self, ni: Number, nj: Number, nk: Number) -> Coefficients:
        """Return A to G of the general update, when clusters of sizes ni and nj merge.

        The index from their union u to a third cluster k is then
        D(u, k) = A Δii + B Δjj + C Δkk + E D(i, j) + F D(i, k) + G D(j, k).

        Parameters
        ----------
        ni, nj : int
            The sizes of the two clusters that merge.
        nk : int or array
            The size of the third cluster.

        Returns
        -------
        Coefficients
            The six numbers, as `.A`, `.B`, `.C`, `.E`, `.F` and `.G`.
        """
        alpha_ij, beta_ij, gamma_ij = self.weights(ni, nj)
        alpha_ik, beta_ik, gamma_ik = self.weights(ni, nk)
        alpha_jk, beta_jk, gamma_jk = self.weights(nj, nk)
        alpha_uk, beta_uk, gamma_uk = self.weights(ni + nj, nk)
        E, F, G = 2 * alpha_uk / beta_ij, beta_uk / beta_ik, beta_uk / beta_jk
        # E, F and G bring in the right amounts of Δij, Δik and Δjk. A, B and C mend the rest.
        A = alpha_uk - E * alpha_ij - F * alpha_ik
        B = alpha_uk - E * gamma_ij - G * alpha_jk
        C = gamma_uk - F * gamma_ik - G * gamma_jk
        return Coefficients(A, B, C, E, F, G)

    def jambu_coefficients(
        self, i: tuple[int, int], j: tuple[int, int], k: tuple[int, int]
    ) -> Coefficients:
        """Return A to G of Jambu's update.

        Parameters
        ----------
        i, j, k : pair of int
            The two clusters that merge, and a third. Give each as the sizes of the two clusters
            that formed it, such as (2, 3). A single point is (1, 0).

        Returns
        -------
        Coefficients
            The six numbers. A, B and C multiply the indices at which i, j and k were formed.
        """
        if not all(np.shape(parts) == (2,) for parts in (i, j, k)):
            raise TypeError(
                "Give each cluster as the two sizes that formed it, such as (2, 3) or (1, 0)."
            )
        if not self.is_jambu:
            raise ValueError(f"{self.name} has no update of Jambu's kind. Use update_coefficients.")
        c = self.update_coefficients(sum(i), sum(j), sum(k))
        if self.is_lance_williams:
            return c._replace(A=0, B=0, C=0)
        # Here a cluster was formed at f = β Δ / 2, so its spread Δ is 2 f / β.
        A, B, C = (
            2 * w / self.weights(*parts)[1] if all(parts) else 0
            for w, parts in zip(c[:3], (i, j, k), strict=True)
        )
        return c._replace(A=A, B=B, C=C)

    @cached_property
    def is_lance_williams(self) -> bool:
        """Whether A = B = C = 0. It is tested on 1,331 triples of sizes from 1 to 6,000."""
        ni, nj, nk = np.array(list(product(_SIZES, repeat=3))).T
        c = self.update_coefficients(ni, nj, nk)
        alpha_ij, _, gamma_ij = self.weights(ni, nj)
        alpha_uk, _, gamma_uk = self.weights(ni + nj, nk)
        scales = (
            abs(alpha_uk) + abs(c.E * alpha_ij),
            abs(alpha_uk) + abs(c.E * gamma_ij),
            abs(gamma_uk),
        )
        return all(
            np.all(abs(value) <= 1e-11 * scale) for value, scale in zip(c[:3], scales, strict=True)
        )

    @cached_property
    def is_jambu(self) -> bool:
        """Whether Jambu's update applies: to Lance–Williams indices, and when α = β/2 = γ."""
        alpha, beta, _ = self.weights(*np.array(list(product(_SIZES, repeat=2))).T)
        return self.is_lance_williams or bool(np.allclose(alpha, beta / 2, rtol=1e-11, atol=0))

    def pairs_once(self) -> LIndex:
        """Return the index that counts each pair inside a cluster once: α and γ are halved.

        Returns
        -------
        LIndex
            A new index. This one is not changed.
        """
        return replace(self, alpha=Half(self.alpha), name=f"{self.name}, pairs once")

    def check_symmetry(self, n: int) -> None:
        """Refuse a β that tells the two clusters apart, among sizes that n points can give.

        Parameters
        ----------
        n : int
            The number of points.

        Raises
        ------
        ValueError
            If β(ni, nj) is not equal to β(nj, ni).
        """
        sizes = [size for size in (*_SIZES, n // 2, n - 1) if 1 <= size < n]
        ni, nj = np.reshape(
            [pair for pair in product(sizes, repeat=2) if sum(pair) <= n], (-1, 2)
        ).T
        differs = ~np.isclose(self.weights(ni, nj)[1], self.weights(nj, ni)[1], rtol=1e-9, atol=0)
        if differs.any():
            raise ValueError(
                f"β(ni, nj) must equal β(nj, ni), but does not for {_first(differs, ni, nj)}."
            )

    def __repr__(self) -> str:
        return f"LIndex({self.name}, power {self.power:g})"


def _evaluate(
    function: Callable[[Number, Number], Number], symbol: str, ni: Number, nj: Number
) -> Number:
    """Call a user's α or β, which may take only single numbers, and may divide by zero."""
    if not any(isinstance(size, np.ndarray | np.generic) for size in (ni, nj)):
        try:
            return function(ni, nj)
        except ArithmeticError as error:
            raise ValueError(
                f"{symbol} cannot be computed for {_first(True, ni, nj)}: {error}."
            ) from None
    ni, nj = np.asarray(ni, float), np.asarray(nj, float)
    with np.errstate(all="ignore"):
        try:
            values = np.asarray(function(ni, nj), float)
        except (TypeError, ValueError):
            values = np.vectorize(
                lambda a, b: _evaluate(function, symbol, float(a), float(b)), [float]
            )(ni, nj)
    if not np.isfinite(values).all():
        raise ValueError(
            f"{symbol} is not a finite number for {_first(~np.isfinite(values), ni, nj)}."
        )
    return values


def _first(where: Number, ni: Number, nj: Number) -> str:
    where, ni, nj = np.broadcast_arrays(where, ni, nj)
    return f"the sizes {int(ni[where].flat[0])} and {int(nj[where].flat[0])}"
