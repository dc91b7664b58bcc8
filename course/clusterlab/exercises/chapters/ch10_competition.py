"""The exercises of chapter 10."""

from typing import Any

import numpy as np
from numpy.random import Generator

from ..._arrays import Matrix, Vector
from ..checker.definition import FunctionExercise, ValueExercise, choice
from ..checker.judges import Case, exactly, to_decimals


def _run(start: Any, samples: Any, *, rate: float = 0.5, moving: bool = True) -> Vector:
    centres = np.array(start, float)
    for x in samples:
        winner = np.abs(x - (centres if moving else np.array(start))).argmin()
        centres[winner] += rate * (x - centres[winner])
    return centres


def _three_samples(rng: Generator) -> Case:
    while True:
        start, samples = (
            [0, 2 * int(rng.integers(5, 10))],
            2 * rng.choice(np.arange(1, 12), 3, replace=False),
        )
        no_tie = (
            np.allclose(_run(start, samples), _run(start[::-1], samples)[::-1])
            and start[1] / 2 not in samples
        )
        if no_tie and not np.allclose(_run(start, samples), _run(start, samples, moving=False)):
            return {"start": start, "samples": samples, "after": _run(start, samples[:2])}


BY_HAND = ValueExercise(
    id="online-by-hand",
    title="Three samples by hand",
    name="centres_after",
    prompt="""
        Two centres start at <<start>>, and the rate is 1/2. The points <<samples>> arrive, in that
        order. Where are the centres now? Give them as a list.
        """,
    given=_three_samples,
    solution=lambda start, samples: _run(start, samples),
    judge=to_decimals(2, any_order=True),
    working="""
        Each time, the nearer centre goes halfway to the point. After two samples they are at
        <<after>>, and after the third at <<answer>>.
        """,
    hints=["Find the winner afresh for each point, from where the centres are by then."],
    mistakes={
        (
            "You chose the winners from where the centres started. They have moved since."
        ): lambda start, samples: _run(start, samples, moving=False),
        "The winner goes only half of the way.": lambda start, samples: _run(
            start, samples, rate=1
        ),
    },
)


def _an_outcast(rng: Generator) -> Case:
    near = int(rng.integers(2, 6))
    return {"near": near, "far": near * int(rng.integers(8, 40)) + 1}


WAKE = ValueExercise(
    id="wake-a-centre",
    title="Wake the dead",
    name="sample_number",
    prompt="""
        In FSCL, suppose that every sample is at the distance <<near>> from one centre and <<far>>
        from the other. Both counts start at 1. Which sample is the first that the far centre wins?
        The first sample is number 1.
        """,
    given=_an_outcast,
    solution=lambda near, far: far // near + 1,
    judge=exactly,
    working="""
        When sample t arrives, the near centre has won t − 1 times, so its count is t. It loses once
        t × <<near>> is above 1 × <<far>>, which is at t = <<answer>>.
        """,
    hints=["What is the near centre's count when sample t arrives?"],
    mistakes={
        "At that sample, the near centre still just wins.": lambda near, far: far // near,
        "The counts start at 1, not at 0.": lambda near, far: far // near + 2,
    },
)


def rpcl_step(x: Vector, centres: Matrix, wins: Vector, rate: float, rival_rate: float) -> Matrix:
    """Return the centres after the point x has been shown."""
    scores = wins * np.sqrt(((centres - x) ** 2).sum(axis=1))
    winner, rival = np.argsort(scores)[:2]
    moved = centres.copy()
    moved[winner] += rate * (x - centres[winner])
    moved[rival] -= rival_rate * (x - centres[rival])
    return moved


def _contests(rng: Generator) -> list[tuple[Any, ...]]:
    fixed = [
        ([0], [[2], [-4]], [1, 1]),
        ([0], [[2], [-4], [30]], [5, 1, 1]),
        ([0], [[2], [-4], [9]], [3, 1, 1]),
        ([1], [[90_000], [-40_000], [20_000]], [1, 1, 3]),  # far from every centre
        ([9, 9], [[12, 12], [13, 9], [0, 0], [9, 4]], [1, 1, 1, 1]),  # both coordinates count
        ([1 / 3, 1], [[0, 0], [2, 1], [4, 4]], [1, 2, 1]),
    ]
    cases = [(*(np.array(part, dtype=float) for part in parts), 0.5, 0.1) for parts in fixed]
    return cases + [
        (
            rng.normal(size=p).round(2),
            rng.normal(size=(k, p)).round(2),
            rng.integers(1, 9, k).astype(float),
            0.05,
            0.005,
        )
        for k, p in [(3, 2), (6, 3)]
    ]


STEP = FunctionExercise(
    id="rpcl-step",
    context="""
        In RPCL, the winner has the least count × distance, and moves toward `x` by the share `rate`
        of the way. The runner-up moves away by the share `rival_rate`.
        """,
    title="Write one step",
    prompt="""
        Write `rpcl_step(x, centres, wins, rate, rival_rate)`. `centres` has at least two rows, and
        `wins` holds their counts, $u$, which are 1 or more. Return the new centres, and leave the
        arguments as they were.
        """,
    solution=rpcl_step,
    keep_inputs=True,
    cases=_contests,
    hints=[
        "`np.argsort(scores)[:2]` gives the winner and the rival.",
        "Begin with `moved = centres.copy()`.",
    ],
    mistakes={
        "The rival should move away from the point.": lambda x, centres, wins, rate, rival_rate: (
            rpcl_step(x, centres, wins, rate, -rival_rate)
        ),
        (
            "Multiply each distance by that centre's count."
        ): lambda x, centres, wins, rate, rival_rate: rpcl_step(
            x, centres, wins**0, rate, rival_rate
        ),
        (
            "The count multiplies the distance, not its square."
        ): lambda x, centres, wins, rate, rival_rate: rpcl_step(
            x, centres, wins**0.5, rate, rival_rate
        ),
        "The rival has not moved.": lambda x, centres, wins, rate: rpcl_step(
            x, centres, wins, rate, 0
        ),
    },
)


def _two_clumps(rng: Generator) -> Case:
    return {"gap": int(rng.integers(4, 30)), "ratio": int(rng.choice([4, 5, 6, 8, 11]))}


BIAS = ValueExercise(
    id="push-too-hard",
    title="What the pushing costs",
    name="resting_place",
    prompt="""
        Half of the points are at 0, and half at <<gap>>. RPCL has two centres, so each wins one
        group and is the rival for the other. The winner's rate is <<ratio>> times the rival's.
        Where does the left centre come to rest, on average? Give two decimals.
        """,
    given=_two_clumps,
    solution=lambda gap, ratio: -gap / (ratio - 1),
    judge=to_decimals(2),
    working="""
        At m, the pull and the push cancel when <<ratio>> × (0 − m) = <<gap>> − m. So m =
        <<answer>>: RPCL's centres are not the means of their clusters. As the two rates come
        together, the centre flies off altogether.
        """,
    hints=[
        "Call its place m. Write the step that it takes as a winner, "
        "and the one that it takes as a rival.",
        "They happen equally often, so at rest they add up to 0.",
    ],
    mistakes={
        "The push is away from the other group.": lambda gap, ratio: gap / (ratio - 1),
        (
            "The push grows as the centre retreats: "
            "it goes with the distance from m to the other group."
        ): lambda gap, ratio: -gap / ratio,
        "That is the mean of its cluster. The pushes displace it.": lambda gap: 0,
    },
)

RATES = choice(
    id="read-the-count",
    title="Who chose k?",
    name="report",
    prompt="""
        On Old Faithful, RPCL finds 5, 2 or 1 kinds of eruption, depending on the rival's rate.
        What should a report say?
        """,
    right="That the number of kinds depends on the rival's rate, and in what way.",
    wrong={
        (
            "That there is one kind, since the strongest push removes every spare centre."
        ): "A strong enough push drives out all the centres but one, on any data.",
        (
            "That there are five kinds, since the gentlest push disturbs the data least."
        ): "With no push at all, every centre survives, on any data.",
        (
            "That there are two kinds, and that RPCL found this with no setting chosen by us."
        ): "We chose the rate, and that decided the number of clusters.",
    },
    working="""
        RPCL trades the choice of k for the choice of a rate. As with the threshold of a density, or
        Kothari's α, trust a result that lasts over a wide range, and that other methods agree with.
        """,
    hints=["What happens at a rival's rate of 0? And at a very large one?"],
)

EXERCISES = [BY_HAND, WAKE, STEP, BIAS, RATES]
