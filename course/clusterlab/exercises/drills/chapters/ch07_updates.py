"""The drills of chapter 7's second half: L-indices, and update formulas."""

from collections.abc import Sequence
from itertools import combinations

from numpy.random import Generator

from ...checker import ideas
from ..drawing import different, lowest, on_a_grid, pick, shuffled
from ..parts import choice, numeric, require, unless_right
from ..question import Drill, Question, question
from ..sums import NAMES, added, are_multiples, bullets, equals, set_of, shown, squared, table

# For any two of these sizes, Ward's fraction has one decimal at most.
SIZES = [
    (2, 3, 2, 3),
    (2, 3, 3, 3),
    (2, 2, 2, 3),
    (1, 3, 1, 3),
    (1, 4, 4, 1),
    (4, 6, 4, 6),
    (2, 3, 6, 2),
]


def _within(points: Sequence[int]) -> list[int]:
    return [b - a for a, b in combinations(points, 2)]


def _spread_working(name: str, points: Sequence[int]) -> str:
    distances = _within(points)
    terms = f"({' + '.join(map(str, distances))})" if distances[1:] else distances[0]
    return f"The spread of cluster {name} is 2 × {terms} = {2 * sum(distances)}."


def l_index_sums(rng: Generator, outcome: int) -> Question:
    points, m = sorted(different(rng, 5, 0, 20)), 2 + outcome
    i, j, n = points[:m], points[m:], 5 - m
    across = [y - x for x in i for y in j]
    sums = [2 * sum(_within(i)), sum(across), 2 * sum(_within(j))]
    own, separation, other = sums
    require(are_multiples([own / (2 * m), other / (2 * n), separation / 6], 0.5))

    def index(sums: Sequence[float], sign: int = -1) -> float:
        return sign * sums[0] / (2 * m) + 2 * sums[1] / 5 + sign * sums[2] / (2 * n)

    return question(
        f"""On a line, cluster i is {set_of(i)}, and cluster j is {set_of(j)}. The dissimilarity is
        the plain distance, with no square.""",
        numeric(
            "Find the spread of each cluster, and their separation.",
            sums,
            [
                """A spread adds the distances inside one cluster, and counts each pair twice. The
                separation adds the distances from every point of i to every point of j.""",
                bullets(
                    [
                        _spread_working("i", i),
                        f"The separation is {added(across)}.",
                        _spread_working("j", j),
                    ]
                ),
            ],
            {
                ideas.SPREADS("A spread counts each pair twice, once in each direction."): [
                    own / 2,
                    separation,
                    other / 2,
                ],
                ideas.SPREADS(
                    "Only the spreads count each pair twice. The separation counts each pair once."
                ): [own, 2 * separation, other],
            },
            entries=["the spread of i", "the separation", "the spread of j"],
            whole=True,
            points=2,
        ),
        numeric(
            "What is the average linkage between the two clusters?",
            separation / 6,
            f"""Average linkage ignores the spreads. It divides the separation by the number of
            distances in it: {separation}/({m} × {n}) {equals(separation / 6)}.""",
            {
                ideas.SUM_OR_MEAN(
                    "You divided by the number of points. Divide by the number of distances, which "
                    "is the product of the two sizes."
                ): separation / 5
            },
            follows=lambda sums: sums[1] / 6,
        ),
        numeric(
            """The L-index *tricot2* has the coefficients α = −1/(2m), β = 2/(m + n) and γ =
            −1/(2n). Here m is the size of cluster i, and n is the size of cluster j. What is this
            index for the two clusters?""",
            index(sums),
            f"""The sizes are {m} and {n}, so the coefficients are −1/{2 * m}, 2/5 and −1/{2 * n}.
            α multiplies the spread of i, β multiplies the separation, and γ multiplies the spread
            of j. So the index is −{own}/{2 * m} + 2 × {separation}/5 − {other}/{2 * n} =
            {added([-own / (2 * m), 2 * separation / 5, -other / (2 * n)])}.""",
            {
                ideas.SIGNS("You added the spreads. α and γ are negative."): index(sums, 1),
                ideas.SPREADS(
                    "You have exchanged the two sizes. Each spread is divided by twice the size "
                    "of its own cluster."
                ): unless_right(index(sums[::-1]), index(sums)),
                ideas.SPREADS("You left out the spreads. Subtract a part of each."): 2
                * separation
                / 5,
            },
            points=2,
            follows=lambda sums, _: index(sums),
        ),
        numeric(
            "The two clusters merge. What is the spread of their union?",
            own + other + 2 * separation,
            f"""A pair of points lies inside i, or inside j, or it has one point in each. A spread
            counts each pair twice, so we take the separation twice:
            {own} + {other} + 2 × {separation} = {own + other + 2 * separation}.""",
            {
                ideas.SPREADS("You took the separation once. A spread counts each pair twice."): own
                + other
                + separation,
                ideas.SPREADS(
                    "The union also holds the pairs that have one point in each cluster."
                ): own + other,
            },
            whole=True,
            follows=lambda sums, *_: sums[0] + 2 * sums[1] + sums[2],
        ),
    )


def lance_williams(rng: Generator, outcome: int) -> Question:
    # The indices come from real barycentres, so that some table of points has them.
    n, centres = shuffled(rng, pick(rng, SIZES)), on_a_grid(rng, 4, 6, 5)
    d = [
        [2 * n[a] * n[b] / (n[a] + n[b]) * squared(centres[a], centres[b]) for b in range(4)]
        for a in range(4)
    ]
    pairs = list(combinations(range(4), 2))
    i, j = pairs[lowest([d[a][b] for a, b in pairs])]
    others = [k for k in range(4) if k not in (i, j)]
    require(n[i] != n[j])

    def ward(k: int, sign: int = -1) -> float:
        top = (n[i] + n[k]) * d[i][k] + (n[j] + n[k]) * d[j][k] + sign * n[k] * d[i][j]
        return top / (n[i] + n[j] + n[k])

    def average(k: int) -> float:
        return (n[i] * d[i][k] + n[j] * d[j][k]) / (n[i] + n[j])

    new, last, k = [ward(k) for k in others], d[others[0]][others[1]], pick(rng, others)
    require(lowest([*new, last], 0.5) == outcome and are_multiples(new, 0.01))

    first, second, (c, e) = NAMES[i], NAMES[j], (NAMES[k] for k in others)
    merges = [f"U and {c}", f"U and {e}", f"{c} and {e}"]
    return question(
        [
            """P, Q, R and S are four clusters. The table gives the size of each, and Ward's index D
            for each pair.""",
            table(
                ["Cluster", "Size", *(f"D with {x}" for x in NAMES[:4])],
                *([NAMES[a], n[a], *d[a]] for a in range(4)),
            ),
            f"""{first} and {second} have the lowest index, so they merge into a new cluster, U.
            Here is Ward's update formula. In it, i and j are the clusters that merge, k is any
            other cluster, and n(i) is the size of cluster i.""",
            "D(U, k) = [(n(i) + n(k)) × D(i, k) + (n(j) + n(k)) × D(j, k) − n(k) × D(i, j)] "
            "/ [n(i) + n(j) + n(k)]",
        ],
        numeric(
            "What is Ward's index between U and each of the other two clusters?",
            new,
            [
                f"In the formula, i is {first} and j is {second}. Their sizes are {n[i]} and "
                f"{n[j]}.",
                bullets(
                    f"""{NAMES[k]} has the size {n[k]}. So D(U, {NAMES[k]}) =
                    ({n[i] + n[k]} × {shown(d[i][k])} + {n[j] + n[k]} × {shown(d[j][k])} −
                    {n[k]} × {shown(d[i][j])})/{n[i] + n[j] + n[k]} {equals(ward(k))}."""
                    for k in others
                ),
            ],
            {
                ideas.SIGNS("You added the last term. The formula subtracts it."): [
                    ward(k, 1) for k in others
                ],
                ideas.SIZES(
                    "You took the plain mean of two old indices. Use the formula, with the sizes."
                ): [(d[i][k] + d[j][k]) / 2 for k in others],
            },
            entries=[f"D(U, {NAMES[k]})" for k in others],
            points=2,
        ),
        choice(
            rng,
            "Which two clusters merge next, after U has been formed?",
            dict(enumerate(merges)),
            outcome,
            f"""The new table holds three indices: {shown(new[0])} for {merges[0]}, {shown(new[1])}
            for {merges[1]}, and {shown(last)} for {merges[2]}, which has not changed. The lowest
            index decides.""",
            lambda _: ideas.NEAREST(
                f"Compare three indices: the two new ones, and the old index of {merges[2]}. The "
                "lowest one decides."
            ),
            follows=lambda new: lowest([*new, last]),
        ),
        numeric(
            f"""For this part, suppose that the numbers D in the table are average linkages, and not
            Ward's indices. What is then the average linkage between U and {NAMES[k]}?""",
            average(k),
            f"""For average linkage, the new index is a weighted mean of the two old ones. The
            weights are the sizes of {first} and {second}: ({n[i]} × {shown(d[i][k])} + {n[j]} ×
            {shown(d[j][k])})/{n[i] + n[j]} {equals(average(k))}.""",
            {
                ideas.SIZES(
                    "You took the plain mean. The larger cluster has more distances in the "
                    "average, so weigh each old index by its cluster's size."
                ): (d[i][k] + d[j][k]) / 2,
                "That is Ward's update. Average linkage has an update formula of its own.": ward(k),
            },
        ),
    )


DRILLS = [
    Drill("l-index-sums", "An L-index from its three sums", 7, l_index_sums, 2),
    Drill("lance-williams", "A Lance–Williams update", 7, lance_williams, 3),
]
