"""Stirling numbers on a logarithmic scale, beside what they can be compared with."""

import math
from decimal import Decimal
from functools import lru_cache

import numpy as np

import clusterlab as cl
from clusterlab._arrays import Vector

from ...core.wording import count, power_of_ten, time_to_try
from ...player.layers import ALERT, INK, MUTED, Curve, Layer, Markers, Texts
from ...player.scene import Axis, Panel, Scene
from .triangle import log_triangle

ATOMS = 80  # the observable universe has about 10⁸⁰
OTHER_KS = (2, 3, 5, 10)


@lru_cache(maxsize=4)
def log_bell(n: int) -> Vector:
    """Return log₁₀ of the Bell numbers up to n, by Dobiński's series B(m) = (1/e) Σ jᵐ/j!."""
    j = np.arange(1, n + 30)
    log_j = np.log(j)
    log_factorials = log_j.cumsum()
    sums = [np.logaddexp.reduce(m * log_j - log_factorials) - 1 for m in range(1, n + 1)]
    return np.array([0, *sums]) / math.log(10)


def _round_step(span: float) -> int:
    return next(step for step in (20, 50, 100, 200, 500, 1000, 2000, 5000) if span / step <= 8)


def growth(n: int, k: int, *, ahead: bool = True) -> Scene:
    """Return the one scene of this view. Without `ahead`, the curves stop at n."""
    last = next(size for size in (200, 500, 1100, 3100) if n < size)
    ms = np.arange(last + 1)
    logs = log_triangle(last, max(k, *OTHER_KS))
    top = max(1.12 * logs[last, k], 1.1 * logs[last, 3], 105)
    curves: list[
        tuple[str, Vector, int, float, bool]
    ] = [  # name, logarithms, colour, width, dashed
        (f"S(n, {k})", logs[:, k], 0, 3, False),
        *((f"S(n, {j})", logs[:, j], i + 1, 1.3, False) for i, j in enumerate(OTHER_KS) if j != k),
        ("Bell", log_bell(last), MUTED, 1.3, False),
        ("2ⁿ", ms * math.log10(2), MUTED, 1.3, True),
        (f"{k}ⁿ/{k}!", ms * math.log10(k) - math.lgamma(k + 1) / math.log(10), INK, 1.3, True),
    ]
    layers: list[Layer] = [
        Curve([(0, ATOMS), (last, ATOMS)], colour=ALERT, width=1),
        Texts([(last, ATOMS)], texts=["10⁸⁰ atoms"], colour=ALERT, side="right"),
    ]
    for name, values, colour, width, dashed in curves:
        line = np.column_stack([ms, values])[(values >= 0) & (values <= top)]
        if not ahead:
            layers.append(Curve(line[line[:, 0] <= n], colour=colour, width=width))
            break
        layers.append(Curve(line, colour=colour, width=width, dashed=dashed))
        # A dashed curve runs along a solid one, so its name goes beneath it, further back.
        at = (
            line[[int(0.8 * (len(line) - 1))]] + (0.02 * last, -0.03 * top) if dashed else line[-1:]
        )
        layers.append(
            Texts(
                at,
                texts=[name],
                colour=colour,
                side="right" if dashed or at[0, 0] == last else "above",
            )
        )
    total = cl.stirling(n, k)
    layers.append(
        Markers(
            [(n, logs[n, k])],
            colour=0,
            style="centre",
            size=6,
            names=[f"S({n}, {k}): {count(total)}"],
        )
    )
    ticks = [(e, power_of_ten(e)) for e in range(0, int(top), _round_step(top))]
    x = Axis(0, 1.17 * last, "n, the number of points", whole=True)
    panel = Panel(
        (0, 0, 1, 1),
        x,
        Axis(-0.03 * top, 1.08 * top, "partitions", ticks),
        layers,
        "Each mark multiplies the count",
    )
    share = 10 ** (logs[n, k] - curves[-1][1][n])
    estimate = (
        "all but equal to" if share > 0.999 else f"{share:.1%} of" if share > 0.001 else "far below"
    )
    atoms = (
        " That is more partitions than there are atoms in the observable universe."
        if total > 10**ATOMS
        else ""
    )
    caption = (
        f"S({n}, {k}) is {count(total)}, which is {estimate} {k}ⁿ/{k}!. At a billion partitions a "
        f"second, trying them all would take {time_to_try(total)}.{atoms}"
    )
    # Python refuses to write an int of more than 4,300 digits, but not a Decimal.
    return Scene([panel], caption, (f"Exactly: {Decimal(total):,f}" if total >= 10**15 else ""))
