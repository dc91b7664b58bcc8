"""The drill of the valley count, from chapter 15."""

from math import comb

from numpy.random import Generator

from ....validity.valleys import at_most
from ...checker import ideas
from ..drawing import pick, shuffled, whole_numbers
from ..parts import choice, numeric, require
from ..pictures import Histogram
from ..question import Drill, Question, question
from ..sums import added, bullets, shown

# Whether luck is a poor explanation, and whether the middle is empty enough.
VERDICTS = {
    (True, True): "Yes. The p-value is low enough, and the middle is empty enough.",
    (True, False): "No. The p-value is low enough, but the middle is too full.",
    (False, True): "No. The middle is empty enough, but the p-value is too high.",
    (False, False): "No. The p-value is too high, and the middle is too full.",
}
STRETCHES = ["near centre a", "in the middle", "near centre b"]


def _bars(rng: Generator, count: int) -> list[int]:
    """Share a stretch's points between its two bars."""
    first = round(count * rng.uniform(0.35, 0.65))
    return [first, count - first]


def read_a_valley(rng: Generator, outcome: int) -> Question:
    verdict = list(VERDICTS)[outcome]
    (end,) = whole_numbers(rng, 1, 4, 70)
    (middle,), (fuller,) = (
        whole_numbers(rng, 1, 1, end),
        whole_numbers(rng, 1, end + 2, 2 * end + 3),
    )
    p = at_most(middle, middle + end)
    require(
        (p < 0.05, 2 * middle <= end) == verdict and abs(p - 0.05) > 0.005 and 2 * middle != end
    )
    a, b = shuffled(rng, [end, fuller])
    counts = [a // 5 + 1, *_bars(rng, a), *_bars(rng, middle), *_bars(rng, b), b // 5 + 1]

    few = pick(rng, [1, 2])
    tosses = few + pick(rng, range(4, 9))
    ways = [comb(tosses, heads) for heads in range(few + 1)]
    p_value = "below 0.001" if p < 0.001 else shown(p)
    counted = [
        "One way has no heads.",
        f"{tosses} ways have exactly one head.",
        f"Each pair of tosses gives one way with exactly two heads: {tosses} × {tosses - 1}/2 "
        f"= {comb(tosses, 2)}.",
    ]
    return question(
        """Two clusters have been projected on the line through their centres. Centre a is at 0, and
        centre b is at 1. The histogram counts points that were not used to find these centres.""",
        numeric(
            "The valley count uses three stretches of this line. How many points are in each?",
            [a, middle, b],
            [
                "Each stretch has the width 0.5, so it covers two bars.",
                bullets(
                    [
                        f"Near centre a, from −0.25 to 0.25: {added(counts[1:3])}",
                        f"In the middle, from 0.25 to 0.75: {added(counts[3:5])}",
                        f"Near centre b, from 0.75 to 1.25: {added(counts[5:7])}",
                    ]
                ),
            ],
            {
                "You also counted the two outer bars. All three stretches must have the same "
                "width, 0.5.": [sum(counts[:3]), middle, sum(counts[5:])],
                "Each stretch reaches 0.25 to both sides of its centre, so it covers two bars.": [
                    counts[2],
                    middle,
                    counts[5],
                ],
            },
            entries=STRETCHES,
            whole=True,
        ),
        choice(
            rng,
            f"For this histogram, the p-value is {p_value}. Is there a valley, by the two "
            "conditions of the valley count?",
            VERDICTS,
            verdict,
            [
                "A valley needs both of two conditions.",
                bullets(
                    [
                        f"""The p-value must be below 0.05. Here it is {p_value}, so this condition
                        {"holds" if verdict[0] else "fails"}.""",
                        f"""The middle must hold at most half as many points as the emptier end.
                        Half of {end} is {shown(end / 2)}, and the middle holds {middle}. So this
                        condition {"holds" if verdict[1] else "fails"}.""",
                    ]
                ),
            ],
            lambda wrong: (
                "The p-value is low enough only when it is below 0.05."
                if wrong[0] != verdict[0]
                else "The middle is empty enough when it holds at most half as many points as the "
                "emptier of the two ends."
            ),
            points=2,
            follows=lambda c: (verdict[0], 2 * c[1] <= min(c[0], c[2])),
        ),
        numeric(
            f"""This part is not about the picture. For two other clusters, the stretch near centre
            a holds {tosses - few} points, the middle holds {few}, and the stretch near centre b
            holds {tosses + 3}. Find the p-value of these counts, by counting the ways in which
            coins can fall. Give it as a fraction, and do not simplify it.""",
            [sum(ways), 2**tosses],
            [
                f"""The middle and the emptier end hold {added([few, tosses - few])} points
                together. So we toss a coin {tosses} times, and count the ways to get at most
                {"one head" if few == 1 else "two heads"}.""",
                bullets(counted[: few + 1]),
                f"""That makes {added(ways)} ways. Each toss doubles the number of all the ways, so
                {tosses} tosses have {2**tosses} ways.""",
            ],
            {
                ideas.COUNTING("Also count the ways that leave the middle even emptier."): [
                    ways[-1],
                    2**tosses,
                ],
                ideas.COUNTING(
                    "Toss one coin for each point of the middle and of the emptier end, together."
                ): [
                    sum(comb(tosses - few, heads) for heads in range(few + 1)),
                    2 ** (tosses - few),
                ],
            },
            entries=["the top of the fraction", "the bottom of the fraction"],
            whole=True,
        ),
        picture=Histogram([edge / 4 for edge in range(-2, 7)], counts),
    )


DRILLS = [Drill("read-a-valley", "Counting a valley", 15, read_a_valley, 4)]
