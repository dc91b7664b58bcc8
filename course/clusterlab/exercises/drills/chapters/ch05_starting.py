"""The drill of chapter 5."""

from numpy.random import Generator

from ...checker import ideas
from ..drawing import different, on_a_grid, pick
from ..parts import numeric, require, unless_right
from ..pictures import Grid
from ..question import Drill, Question, question
from ..sums import NAMES, added, coordinates, equals, shown, squared, squares, table

NOT_SQUARED = ideas.SQUARES("The chances are in proportion to D², not to the distance D itself.")


def plus_plus_draws(rng: Generator, outcome: int) -> Question:
    points = on_a_grid(rng, 6)
    others, names = points[2:], NAMES[2:6]
    to = [[squared(point, centre) for point in others] for centre in points[:2]]
    d2 = [min(pair) for pair in zip(*to, strict=True)]
    asked, third, fourth = different(rng, 3, 0, 3)
    to_third = [squared(point, others[third]) for point in others]
    after = [min(pair) for pair in zip(d2, to_third, strict=True)]
    chance, later = d2[asked] / sum(d2), after[fourth] / sum(after)
    require(min(chance, later) >= 0.1 and d2 not in to)
    require(sum(new < old for new, old in zip(after, d2, strict=True)) >= 2)

    def chance_later(d2: list[float], _: float) -> float:
        updated = [min(pair) for pair in zip(d2, to_third, strict=True)]
        return updated[fourth] / sum(updated)

    q, runs = pick(rng, [0.1, 0.2, 0.3, 0.4, 0.6, 0.7]), pick(rng, [2, 3])
    fails = (1 - q) ** runs
    return question(
        [
            """k-means++ is drawing centres among these six points. It has drawn P and Q so far.
            D is the distance from a point to the nearest centre drawn so far.""",
            coordinates(points),
        ],
        numeric(
            "What is D² for each of the other four points?",
            d2,
            [
                f"""Find the squared distance from each point to both centres. From R to P, for
                example, it is {squares(others[0], points[0])}. D² is the lower number in each
                column.""",
                table(["Point", *names], ["To P", *to[0]], ["To Q", *to[1]], ["D²", *d2]),
            ],
            {
                ideas.NEAREST(
                    "You measured only from Q. Use the nearer of the two centres for each point."
                ): to[1],
                ideas.NEAREST(
                    "You measured only from P. Use the nearer of the two centres for each point."
                ): to[0],
                ideas.SQUARES("Those are the distances D. Give their squares."): [
                    value**0.5 for value in d2
                ],
            },
            entries=[f"D² of {name}" for name in names],
            whole=True,
        ),
        numeric(
            f"What is the chance that {names[asked]} is the third centre? Give it as a number "
            "from 0 to 1.",
            chance,
            f"""The four values of D² add up to {added(d2)}. The chance of {names[asked]} is its
            share of this total: {d2[asked]}/{sum(d2)} {equals(chance)}.""",
            {
                NOT_SQUARED: d2[asked] ** 0.5 / sum(value**0.5 for value in d2),
                "The four points do not have equal chances. A point that is far from the centres "
                "has a higher chance.": 0.25,
            },
            follows=lambda d2: d2[asked] / sum(d2),
        ),
        numeric(
            f"""Suppose that {names[third]} is drawn as the third centre. What is then the chance
            that {names[fourth]} is the fourth centre?""",
            later,
            [
                f"""The new centre may be nearer than the old ones. So compare each old D² with the
                squared distance to {names[third]}, and keep the lower number.""",
                table(
                    ["Point", *names],
                    ["Old D²", *d2],
                    [f"To {names[third]}", *to_third],
                    ["New D²", *after],
                ),
                f"""The total is now {added(after)}. So the chance of {names[fourth]} is
                {after[fourth]}/{sum(after)} {equals(later)}.""",
            ],
            {
                ideas.NEAREST(
                    f"You kept the old values of D². The new centre, {names[third]}, is nearer to "
                    "some points, so their D² falls."
                ): d2[fourth] / (sum(d2) - d2[third]),
                ideas.NEAREST(
                    "You measured only from the newest centre. Use the nearest of all three."
                ): unless_right(to_third[fourth] / sum(to_third), later),
            },
            points=2,
            follows=chance_later,
        ),
        numeric(
            f"""On another table, one run of k-means reaches the optimum with the chance {q}. We
            make {runs} runs from different starts. What is the chance that at least one of them
            reaches the optimum?""",
            1 - fails,
            f"""One run fails with the chance 1 − {q} = {shown(1 - q)}. All the runs fail with the
            chance {" × ".join([shown(1 - q)] * runs)} {equals(fails)}. So at least one succeeds
            with the chance 1 − {shown(fails)} {equals(1 - fails)}.""",
            {
                "That is the chance that every run fails. Subtract it from 1.": unless_right(
                    fails, 1 - fails
                ),
                "That is the chance that every run succeeds. We need only one success.": q**runs,
                "You added the chances, but several runs may succeed together. Start from the "
                "chance that every run fails.": unless_right(q * runs, 1 - fails),
            },
        ),
        picture=Grid(points, NAMES[:6], [0, 1, -1, -1, -1, -1]),
    )


DRILLS = [Drill("plus-plus-draws", "The draws of k-means++", 5, plus_plus_draws)]
