"""What the builder says of a merge: its index, and the update with its numbers."""

from collections.abc import Callable
from fractions import Fraction

from clusterlab._display import number
from clusterlab.hierarchy import updates
from clusterlab.hierarchy.named import INDICES, Link

from ..core.wording import minus
from .layout import Layout
from .record import Record

LANCE_WILLIAMS = "the Lance–Williams formula"


def coefficient(value: float, longest: int = 9) -> str:
    """Write a coefficient as a fraction, if it is a simple one.

    >>> coefficient(-1 / 3), coefficient(2.0), coefficient(2**0.5), coefficient(1e-18)
    ('−1/3', '2', '1.414', '0')
    """
    fraction = Fraction(value).limit_denominator(400)
    is_simple = abs(fraction - value) < 1e-13 and len(str(fraction)) <= longest
    return minus(str(fraction) if is_simple else number(value, 4 if longest > 6 else 2))


def _sum(terms: list[tuple[float, str]]) -> str:
    text = " + ".join(
        f"{coefficient(weight)} × {factor}"
        for weight, factor in terms
        if coefficient(weight) != "0"
    )
    return text.replace("+ −", "− ")


def _factor(value: float) -> str:
    return f"({minus(number(value))})" if value < 0 else number(value)


def update(record: Record, layout: Layout, m: int, name: Callable[[int], str]) -> str:
    """Work out the index from the cluster of merge `m` to a third, by the simplest formula."""
    state, index = record.states[m], record.index
    if (third := state.third) is None:
        return ""
    (i, j), holders = state.chosen, layout.holders(m)
    rows, nodes = [state.at(c) for c in (i, j, third)], holders[[i, j, third]].tolist()
    old = [state.value(i, j), state.value(i, third), state.value(j, third)]
    own, extra, legend = [0.0] * 3, "", "the three old indices"
    if isinstance(index, Link):
        formula, c, result = LANCE_WILLIAMS, index.coefficients, index.update(*old)
        if index.H:
            extra = f" {'+' if index.H > 0 else '−'} 1/2 × |{_factor(old[1])} − {_factor(old[2])}|"
    elif index.is_lance_williams:
        formula, c = (
            "Ward's update formula" if index is INDICES["ward"] else LANCE_WILLIAMS,
            index.update_coefficients(*state.sizes[rows])._replace(A=0, B=0, C=0),
        )
        result = updates.lance_williams(c, *old)
    elif index.is_jambu:
        n, tree = layout.n, record.tree
        parts = [
            (1, 0) if node < n else tuple(layout.sizes[tree.merges[node - n]].tolist())
            for node in nodes
        ]
        own = [0.0 if node < n else float(tree.heights("index")[node - n]) for node in nodes]
        formula, c = "Jambu's formula", index.jambu_coefficients(*parts)
        result, legend = (
            updates.jambu(c, *own, *old),
            f"the index that formed each cluster, then {legend}",
        )
    else:
        own = state.spreads[rows].tolist()
        formula, c = "the general update", index.update_coefficients(*state.sizes[rows])
        result, legend = updates.general(c, *own, *old), f"each cluster's spread Δ, then {legend}"
    terms = _sum(
        [(float(weight), _factor(value)) for weight, value in zip(c, [*own, *old], strict=True)]
    )
    return (
        f"The new cluster's index to {name(nodes[2])} comes from {legend}, by {formula}:\n"
        f"{terms}{extra} = {minus(number(float(result)))}."
    )


def oddities(record: Record, m: int) -> str:
    """Point out a negative index, or one below that of a cluster that it contains."""
    tree, remarks = record.tree, []
    values = tree.heights("index")
    noise = 1e-11 * abs(values[: m + 1]).max()
    if values[m] < -noise:
        remarks.append(
            "The index is negative: it counts the clusters' own spread above their separation."
        )
    earlier = max(
        (values[node - tree.n] for node in tree.merges[m] if node >= tree.n), default=None
    )
    if earlier is not None and values[m] < earlier - noise:
        remarks.append(
            f"An inversion: this merge is lower than one inside it, at {minus(number(earlier))}, "
            "so by index its branch turns back."
        )
    return " ".join(remarks)
