"""The drills of chapter 7's first half: linkages, and the adjusted Rand index."""

from collections.abc import Callable, Sequence
from itertools import combinations
from math import ceil, comb, dist

from numpy.random import Generator

from ...checker import ideas
from ..drawing import on_a_grid, pick, shuffled, whole_numbers
from ..parts import choice, numeric, require, unless_right
from ..question import Drill, Question, question
from ..sums import (
    NAMES,
    added,
    are_multiples,
    averaged,
    bullets,
    equals,
    every,
    named,
    shown,
    square_table,
    table,
)

Rows = frozenset[int]
Merge = tuple[Rows, Rows, int]
Link = Callable[[list[int]], int]
VILLAGES = frozenset(range(5))


def _between(d: Sequence[Sequence[int]], a: Rows, b: Rows) -> list[int]:
    return [d[i][j] for i in sorted(a) for j in sorted(b)]


def _merged(clusters: Sequence[Rows], a: Rows, b: Rows) -> list[Rows]:
    return sorted([a | b, *(each for each in clusters if each not in (a, b))], key=min)


def _tree(d: Sequence[Sequence[int]], link: Link) -> list[Merge]:
    clusters, merges = [frozenset([row]) for row in range(5)], []
    while len(clusters) > 1:
        a, b = min(combinations(clusters, 2), key=lambda pair: link(_between(d, *pair)))
        merges.append((a, b, link(_between(d, a, b))))
        clusters = _merged(clusters, a, b)
    return merges


def _tree_working(d: Sequence[Sequence[int]], link: Link, which: str) -> list[str]:
    (a, b, height), *later = _tree(d, link)
    lines = [f"The lowest distance in the table is {height}, so {named(a)} and {named(b)} merge."]
    clusters = _merged([frozenset([row]) for row in range(5)], a, b)
    for a, b, height in later:
        indices = [
            f"{link(_between(d, x, y))} for {named(x)} and {named(y)}"
            for x, y in combinations(clusters, 2)
        ]
        lines.append(
            f"""The {"indices are" if indices[1:] else "only index is"} now {"; ".join(indices)}. So
            {named(a)} and {named(b)} merge, at {height}."""
        )
        clusters = _merged(clusters, a, b)
    return [
        f"""The index of two clusters is the {which} distance from a point of one to a point of the
        other. Each time, merge the two clusters with the lowest index.""",
        bullets(lines),
    ]


def _both_sides(side: Rows) -> str:
    return every(map(named, sorted([side, VILLAGES - side], key=min)))


def linkage_tree(rng: Generator, outcome: int) -> Question:
    places = on_a_grid(rng, 5, 24, 18)
    d = [[ceil(dist(a, b) - 1e-9) for b in places] for a in places]  # the triangle inequality holds
    distances = sorted(d[i][j] for i, j in combinations(range(5), 2))
    require(len(set(distances)) == 10)
    single, complete = _tree(d, min), _tree(d, max)
    side, other_side = (min(tree[-1][:2], key=len) for tree in (complete, single))
    require(len(side) == outcome + 1)

    # Two options of each shape, so that the shape gives nothing away.
    sides = [
        side,
        other_side,
        *shuffled(rng, [frozenset(s) for n in (1, 2) for s in combinations(range(5), n)]),
    ]
    options = [s for n in (1, 2) for s in [s for s in dict.fromkeys(sides) if len(s) == n][:2]]
    first = frozenset(shuffled(rng, range(5))[:2])
    second = frozenset(shuffled(rng, sorted(VILLAGES - first))[: pick(rng, [2, 3])])
    across = _between(d, first, second)
    mean = sum(across) / len(across)
    require(are_multiples([mean], 0.25) and {first, second} != set(complete[-1][:2]))
    low, high = ([height for *_, height in tree] for tree in (single, complete))
    forks = ["the first merge", "the second merge", "the third merge", "the last merge"]
    return question(
        [
            "This table gives the distances between five villages, in kilometres.",
            square_table(NAMES[:5], d),
        ],
        numeric(
            "Build the tree by single linkage. At which height does each merge happen?",
            low,
            _tree_working(d, min, "shortest"),
            {
                "That is complete linkage. Single linkage takes the shortest distance between "
                "two clusters.": high,
                "You took the four shortest distances. Skip a distance if its two villages are "
                "already in one cluster.": unless_right(distances[:4], low),
            },
            entries=forks,
            whole=True,
            points=2,
        ),
        numeric(
            "Build the tree by complete linkage. At which height does each merge happen?",
            high,
            _tree_working(d, max, "longest"),
            {
                "That is single linkage. Complete linkage takes the longest distance between "
                "two clusters.": low,
                ideas.NEAREST(
                    "You kept the merges of single linkage. Complete linkage can choose other "
                    "merges, so compare all the pairs of clusters again at each step."
                ): unless_right([max(_between(d, x, y)) for x, y, _ in single], high),
            },
            entries=forks,
            whole=True,
            points=2,
        ),
        choice(
            rng,
            "Cut the tree of complete linkage into two clusters. Which are they?",
            {each: _both_sides(each) for each in options},
            side,
            f"""With complete linkage, the last merge joins {_both_sides(side)}, at the height
            {high[-1]}. Undo that merge, and these two clusters remain.""",
            lambda wrong: (
                "That is the cut of single linkage's tree."
                if wrong == other_side
                else "The two clusters are the ones that the last merge joins."
            ),
        ),
        numeric(
            f"What is the average linkage between {named(first)} and {named(second)}?",
            mean,
            f"""Take every distance from a village of {named(first)} to a village of
            {named(second)}. There are {len(across)} of them. Their mean is {averaged(across)}.""",
            {
                ideas.SUM_OR_MEAN("That is the sum of the distances. Take their mean."): sum(
                    across
                ),
                "That is halfway between the shortest and the longest distance. Take the mean of "
                "all the distances.": (min(across) + max(across)) / 2,
                ideas.SUM_OR_MEAN(
                    "You divided by the number of villages. Divide by the number of distances."
                ): unless_right(sum(across) / len(first | second), mean),
            },
        ),
        distances=d,
    )


def _pairs(sizes: Sequence[int]) -> str:
    return added(comb(size, 2) for size in sizes)


def _rand(t: float, a: float, b: float, n: float) -> float:
    return (t - a * b / n) / ((a + b) / 2 - a * b / n)


def rand_index(rng: Generator, outcome: int) -> Question:
    counts = whole_numbers(rng, 5, 0, 6)
    counts = shuffled(rng, [*counts, pick(rng, range(9, 14)) - sum(counts)])
    rows = [counts[:3], counts[3:]]
    across, down = [sum(row) for row in rows], [x + y for x, y in zip(*rows, strict=True)]
    require(min(counts) >= 0 and min(across) >= 3 and min(down) >= 2)
    n = sum(counts)
    t, a, b, every_pair = (sum(comb(m, 2) for m in each) for each in (counts, across, down, [n]))
    chance, index = a * b / every_pair, _rand(t, a, b, every_pair)
    require([index < -0.05, 0.1 < index < 0.4, index > 0.4][outcome])
    require(abs(100 * index % 1 - 0.5) > 0.02)  # so that rounding `chance` cannot change a digit

    return question(
        [
            f"""This contingency table compares two partitions of {n} points. Each row is a cluster
            of partition 1, and each column is a cluster of partition 2.""",
            table(
                [" ", "Cluster 0", "Cluster 1", "Cluster 2"],
                *([f"Cluster {k}", *row] for k, row in enumerate(rows)),
            ),
        ],
        numeric(
            """Count pairs of points. How many are together in both partitions (t)? How many are
            together in partition 1 (a), and in partition 2 (b)? How many pairs are there in all
            (N)?""",
            [t, a, b, every_pair],
            [
                "A group of m points has m × (m − 1)/2 pairs.",
                bullets(
                    [
                        f"The six entries are {every(counts)}. Their pairs give t = "
                        f"{_pairs(counts)}.",
                        f"The rows add up to {every(across)}. Their pairs give a = "
                        f"{_pairs(across)}.",
                        f"The columns add up to {every(down)}. Their pairs give b = "
                        f"{_pairs(down)}.",
                        f"All the points give N = {n} × {n - 1}/2 = {every_pair}.",
                    ]
                ),
            ],
            {
                ideas.COUNTING(
                    "You counted each pair twice. A group of m points has m × (m − 1)/2 pairs."
                ): [2 * t, 2 * a, 2 * b, 2 * every_pair],
                "You have exchanged a and b. The rows are the clusters of partition 1.": [
                    t,
                    b,
                    a,
                    every_pair,
                ],
            },
            entries=["t", "a", "b", "N"],
            whole=True,
            points=2,
        ),
        numeric(
            """Suppose that the two partitions had nothing to do with each other. How many pairs
            would we expect to be together in both, just by chance?""",
            chance,
            f"""Partition 2 keeps {b} of the {every_pair} pairs together. By chance, it would keep
            the same share of partition 1's {a} pairs. That is {a} × {b}/{every_pair}
            {equals(chance)}.""",
            {
                "That is the mean of a and b, which is the number for perfect agreement.": (a + b)
                / 2,
                "Divide by the number of pairs, and not by the number of points.": a * b / n,
            },
            follows=lambda c: c[1] * c[2] / c[3],
        ),
        numeric(
            "What is the adjusted Rand index of the two partitions?",
            index,
            f"""In fact {t} pairs are together in both. Chance would give {shown(chance)}, and
            perfect agreement would give {averaged([a, b])}. So the index is ({t} −
            {shown(chance)})/({shown((a + b) / 2)} − {shown(chance)}) ≈ {shown(index, 2)}.""",
            {
                "Subtract the number expected by chance, both above and below the fraction's "
                "line.": t / ((a + b) / 2),
                ideas.SIGNS(
                    "The sign is wrong. The index is negative only if fewer pairs are together "
                    "than chance would give."
                ): -index,
            },
            follows=lambda c, chance: (c[0] - chance) / ((c[1] + c[2]) / 2 - chance),
        ),
    )


DRILLS = [
    Drill("linkage-tree", "A tree from a table of distances", 7, linkage_tree, 2),
    Drill("rand-index", "The adjusted Rand index", 7, rand_index, 3),
]
