"""The drill of DBSCAN, from chapter 12."""

from collections.abc import Sequence

from numpy.random import Generator

from ....density.dbscan import dbscan
from ...checker import ideas
from ..drawing import on_a_grid, pick, shuffled, whole_numbers
from ..parts import choice, numeric, require, unless_right
from ..pictures import Grid
from ..question import Drill, Question, question
from ..sums import Point, bullets, coordinates, every, squared, table

NAMES = "ABCDEFGHIJ"
EPS = 1.5
KINDS = {"core": "It is a core point.", "border": "It is a border point.", "noise": "It is noise."}


def _draw(rng: Generator, groups: int) -> list[Point]:
    """Draw a few points anywhere, and the rest next to earlier ones."""
    points = on_a_grid(rng, groups + pick(rng, [1, 2]), 8, 6)
    growing = [[point] for point in points[:groups]]
    while len(points) < 10:
        group = min(growing, key=len)
        (x, y), (dx, dy) = pick(rng, group), whole_numbers(rng, 2, -1, 1)
        require(0 <= x + dx <= 9 and 0 <= y + dy <= 7)
        if (x + dx, y + dy) not in points:
            points.append((x + dx, y + dy))
            group.append(points[-1])
        else:
            require(rng.random() > 0.05)  # a group may be walled in
    return shuffled(rng, points)


def _kinds(near: Sequence[Sequence[int]], counts: Sequence[float], least: int) -> list[str]:
    core = [count >= least for count in counts]
    return [
        "core" if core[row] else "border" if any(core[each] for each in near[row]) else "noise"
        for row in range(10)
    ]


def _tally(kinds: Sequence[str]) -> list[int]:
    return [kinds.count(kind) for kind in KINDS]


def dbscan_run(rng: Generator, outcome: int) -> Question:
    clusters, kind = outcome // 3 + 1, list(KINDS)[outcome % 3]
    points, least = _draw(rng, pick(rng, [clusters, max(clusters, 2)])), pick(rng, [3, 4])
    near = [[j for j in range(10) if squared(point, points[j]) <= EPS**2] for point in points]
    counts = [len(each) for each in near]
    kinds = _kinds(near, counts, least)
    require(all(_tally(kinds)))
    labels = dbscan(points, EPS, least).labels.tolist()
    require(max(labels) + 1 == clusters)
    # A border point that two clusters can reach would be a tie.
    require(all(len({labels[j] for j in each if kinds[j] == "core"}) <= 1 for each in near))

    def listed(rows: Sequence[int]) -> str:
        return every(NAMES[row] for row in rows)

    of_kind = {each: [row for row in range(10) if kinds[row] == each] for each in KINDS}
    asked = pick(rng, of_kind[kind])
    core = next((NAMES[row] for row in near[asked] if kinds[row] == "core"), None)
    reason = {
        "core": "That is enough for a core point.",
        "border": f"That is too few for a core point. But its neighbour {core} is a core point.",
        "noise": "That is too few for a core point, and none of its neighbours is a core point.",
    }
    return question(
        [
            f"Run DBSCAN on these ten points, with eps = {EPS} and min_points = {least}.",
            coordinates(points, NAMES),
        ],
        numeric(
            "How many neighbours does each point have, as DBSCAN counts them?",
            counts,
            [
                """A point is one of its own neighbours. On the grid, one step along a line has the
                length 1, and one diagonal step has the length √2 ≈ 1.414. Both are within eps. Any
                other point is at least 2 away.""",
                table(["Point", *NAMES], ["Number of neighbours", *counts]),
            ],
            {
                ideas.NEIGHBOURS("A point counts as one of its own neighbours."): [
                    count - 1 for count in counts
                ],
                ideas.NEIGHBOURS(
                    "You left out the diagonal neighbours. They are about 1.41 away, which is "
                    "within eps."
                ): [sum(squared(p, q) <= 1 for q in points) for p in points],
            },
            entries=NAMES,
            whole=True,
        ),
        numeric(
            "How many points are there of each kind?",
            _tally(kinds),
            [
                "Look at each point's number of neighbours.",
                bullets(
                    [
                        f"A core point has {least} neighbours or more: {listed(of_kind['core'])}.",
                        f"""A border point has fewer, but one of them is a core point:
                    {listed(of_kind["border"])}.""",
                        f"The rest is noise: {listed(of_kind['noise'])}.",
                    ]
                ),
                f"So the numbers of points are {every(_tally(kinds))}.",
            ],
            {
                ideas.NEIGHBOURS(
                    f"A point with exactly {least} neighbours, itself included, is a core point."
                ): unless_right(_tally(_kinds(near, counts, least + 1)), _tally(kinds)),
                ideas.NEIGHBOURS(
                    "A border point needs a core point among its neighbours. Another neighbour is "
                    "not enough."
                ): unless_right(
                    [len(of_kind["core"]), sum(1 < c < least for c in counts), counts.count(1)],
                    _tally(kinds),
                ),
                "You have called all the other points noise. Some of them have a core point as a "
                "neighbour.": [len(of_kind["core"]), 0, 10 - len(of_kind["core"])],
            },
            entries=["core points", "border points", "noise points"],
            whole=True,
            points=2,
            follows=lambda counts: _tally(_kinds(near, counts, least)),
        ),
        choice(
            None,
            f"What kind of point is {NAMES[asked]}?",
            KINDS,
            kind,
            f"""Within eps of {NAMES[asked]}, we find only {listed(near[asked])}. So its number of
            neighbours is {counts[asked]}. {reason[kind]}""",
            lambda _: ideas.NEIGHBOURS(
                "First count the point's neighbours, itself included. If there are too few, look "
                "whether one of them is a core point."
            ),
            follows=lambda counts, _: _kinds(near, counts, least)[asked],
        ),
        numeric(
            "How many clusters does DBSCAN find?",
            clusters,
            [
                """Core points that are neighbours share a cluster. Each border point then joins the
                cluster of its core neighbour. Noise belongs to no cluster.""",
                bullets(
                    f"Cluster {k} holds {listed([row for row in range(10) if labels[row] == k])}."
                    for k in range(clusters)
                ),
                f"So the number of clusters is {clusters}.",
            ],
            {
                ideas.NEIGHBOURS(
                    "That is one too many. Noise is not a cluster, and each cluster needs at least "
                    "one core point."
                ): clusters + 1
            },
            whole=True,
        ),
        picture=Grid(points, NAMES),
        points=points,
        names=NAMES,
        eps=EPS,
        min_points=least,
    )


DRILLS = [Drill("dbscan-run", "A run of DBSCAN", 12, dbscan_run, 9)]
