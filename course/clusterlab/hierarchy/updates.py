"""Three ways to find the index from a new cluster u = i ∪ j to a third cluster k, from old numbers.

Each takes numbers, or arrays with an entry for every k. `d_ij` stands for the index D(i, j).
"""

from typing import Any, NamedTuple, TypeAlias

Number: TypeAlias = Any  # a float, an array, a Fraction or a symbol: only arithmetic is used


class Coefficients(NamedTuple):
    """The weights of an update. A, B and C go with the clusters i, j and k themselves."""

    A: Number
    B: Number
    C: Number
    E: Number
    F: Number
    G: Number


def lance_williams(
    c: Coefficients, d_ij: Number, d_ik: Number, d_jk: Number, H: float = 0
) -> Number:
    """Lance and Williams (1967): the three old indices are enough.

    H is −1/2 for the single link, 1/2 for the complete link, and 0 for every L-index.
    """
    return c.E * d_ij + c.F * d_ik + c.G * d_jk + (H * abs(d_ik - d_jk) if H else 0)


def jambu(
    c: Coefficients, f_i: Number, f_j: Number, f_k: Number, d_ij: Number, d_ik: Number, d_jk: Number
) -> Number:
    """Jambu: add the index f at which each cluster was formed, 0 for a single point."""
    return c.A * f_i + c.B * f_j + c.C * f_k + lance_williams(c, d_ij, d_ik, d_jk)


def general(
    c: Coefficients, s_i: Number, s_j: Number, s_k: Number, d_ij: Number, d_ik: Number, d_jk: Number
) -> Number:
    """Tricot and Donegani (1989): add each cluster's spread Δ, the sum of d over its pairs."""
    return c.A * s_i + c.B * s_j + c.C * s_k + lance_williams(c, d_ij, d_ik, d_jk)
