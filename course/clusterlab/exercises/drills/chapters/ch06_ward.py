"""The drills of chapter 6."""

from collections.abc import Sequence
from itertools import accumulate, combinations

from numpy.random import Generator

from ...checker import ideas
from ..drawing import different, lowest, on_a_grid, pick, whole_numbers
from ..parts import choice, numeric, require, unless_right
from ..pictures import Grid, Tree
from ..question import Drill, Question, question
from ..sums import (
    NAMES,
    Point,
    are_multiples,
    barycentre,
    bullets,
    coordinates,
    equals,
    every,
    named,
    place,
    shown,
    squared,
    squares,
)

Rows = tuple[int, ...]

HALVED = ideas.HEIGHTS("You gave the inertia that the merge adds. Ward's index is twice that.")
NO_SIZES = ideas.SIZES(
    "You gave the squared distance between the barycentres. Ward's index also multiplies it by a "
    "fraction that is made from the two sizes."
)


def _apart(points: Sequence[Point], a: Rows, b: Rows) -> float:
    return squared(barycentre([points[i] for i in a]), barycentre([points[i] for i in b]))


def _index(points: Sequence[Point], a: Rows, b: Rows) -> float:
    return 2 * len(a) * len(b) / (len(a) + len(b)) * _apart(points, a, b)


def _index_working(points: Sequence[Point], a: Rows, b: Rows) -> str:
    first, second = (barycentre([points[i] for i in rows]) for rows in (a, b))
    return f"""{named(a)} and {named(b)} have their barycentres at {place(first)} and
        {place(second)}. The squared distance is {squares(first, second)}. So the index is
        2 × ({len(a)} × {len(b)})/({len(a)} + {len(b)}) × {shown(_apart(points, a, b))}
        {equals(_index(points, a, b))}."""


def ward_tree(rng: Generator, outcome: int) -> Question:
    """In outcomes 0 and 1, two pairs form. In outcome 1, that is only because of the sizes."""
    points = on_a_grid(rng, 4)
    pairs = list(combinations(range(4), 2))
    first = [squared(points[i], points[j]) for i, j in pairs]
    merged = pairs[lowest(first)]
    c, d = ((i,) for i in range(4) if i not in merged)
    next_pairs: list[tuple[Rows, Rows]] = [(merged, c), (merged, d), (c, d)]
    second = [_index(points, *pair) for pair in next_pairs]
    apart = [_apart(points, *pair) for pair in next_pairs]
    chosen = lowest(second)
    require((chosen == 2) == (outcome < 2) and (lowest(apart) != chosen) == (outcome == 1))
    cuts: list[tuple[Rows, Rows]] = [(merged + c, d), (merged + d, c), (merged, c + d)]
    cut = cuts[chosen]
    require(are_multiples(barycentre([points[i] for i in cut[0]]), 0.5))

    top = _index(points, *cut)
    after_first = f"The first merge joins {NAMES[merged[0]]} and {NAMES[merged[1]]}."
    return question(
        [
            """Build Ward's tree of these four points. Ward's index of two clusters is twice the
            inertia that their merge adds. Each merge is drawn as a fork, and the height of the fork
            is this index.""",
            coordinates(points),
        ],
        numeric(
            "At the start, what is Ward's index for each pair of points?",
            first,
            [
                "For two single points, Ward's index is their squared distance.",
                bullets(
                    f"{NAMES[i]} and {NAMES[j]}: {squares(points[i], points[j])}" for i, j in pairs
                ),
            ],
            {
                HALVED: [value / 2 for value in first],
                ideas.SQUARES(
                    "Those are the distances. For two single points, Ward's index is the squared "
                    "distance."
                ): [value**0.5 for value in first],
            },
            entries=[f"{NAMES[i]} with {NAMES[j]}" for i, j in pairs],
            whole=True,
        ),
        numeric(
            f"{after_first} What is then Ward's index for each pair of clusters?",
            second,
            [
                """For clusters of the sizes m and n, Ward's index is 2 × (m × n)/(m + n) times the
                squared distance between their barycentres.""",
                bullets(_index_working(points, *pair) for pair in next_pairs),
            ],
            {HALVED: [value / 2 for value in second], NO_SIZES: apart},
            entries=[f"{named(a)} with {named(b)}" for a, b in next_pairs],
            points=2,
        ),
        choice(
            rng,
            "Cut the finished tree into two clusters. Which are they?",
            {each: f"{named(each[0])} and {named(each[1])}" for each in cuts},
            cut,
            f"""{after_first} The lowest index is then {shown(second[chosen])}, so the second merge
            joins {every(map(named, next_pairs[chosen]))}. That leaves two clusters.""",
            lambda wrong: (
                ideas.SIZES(
                    "That would merge the nearest barycentres. Ward's index also counts the sizes."
                )
                if wrong == cuts[lowest(apart)]
                else ideas.NEAREST("The second merge joins the two clusters with the lowest index.")
            ),
            follows=lambda _, second: cuts[lowest(second)],
        ),
        numeric(
            "What is the height of the last fork of the tree?",
            top,
            f"The last merge joins the last two clusters. {_index_working(points, *cut)}",
            {HALVED: top / 2, NO_SIZES: unless_right(_apart(points, *cut), top / 2)},
            follows=lambda _, __, cut: _index(points, *cut),
        ),
        picture=Grid(points, NAMES[:4]),
        points=points,
    )


def read_a_dendrogram(rng: Generator, outcome: int) -> Question:
    widest = outcome + 2  # the number of clusters in the widest gap
    steps = whole_numbers(rng, 7, 1, 2)
    steps[8 - widest] = pick(rng, [4, 5])
    heights = list(accumulate(steps))
    members: list[Rows] = [(leaf,) for leaf in range(8)]
    current, merges, partitions = list(range(8)), [], {}
    for height in heights:
        at = pick(rng, range(len(current) - 1))
        a, b = current[at : at + 2]
        merges.append((a, b, height))
        current[at : at + 2] = [len(members)]
        members.append(members[a] + members[b])
        partitions[len(current)] = [members[each] for each in current]

    left, k = different(rng, 2, 2, 6)
    line = heights[7 - left] + 0.5
    x, y = sorted(different(rng, 2, 0, 7))
    fork = next(i for i in range(7) if {x, y} <= set(members[8 + i]))
    own_forks = [next(i for i in range(7) if leaf in members[8 + i]) for leaf in (x, y)]
    leaf = pick(rng, range(8))
    cluster = next(rows for rows in partitions[k] if leaf in rows)
    finer = next(rows for rows in partitions[k + 1] if leaf in rows)
    coarser = next(rows for rows in partitions[k - 1] if leaf in rows)
    require(len(cluster) > 1 or rng.random() < 0.3)
    undo = (
        f"To get {k} clusters, undo the last {k - 1} of the merges, which have the highest forks."
    )
    return question(
        "This dendrogram has eight points. Every fork is at a whole number.",
        numeric(
            f"Cut the tree at the height {line}. How many clusters do you get?",
            left,
            f"""A vertical line at {line} crosses {left} branches. They are
            {every(map(named, partitions[left]))}.""",
            {
                "You counted the forks on the right of the cut. Count the branches that the line "
                "crosses.": left - 1,
                "A point that is still alone is a cluster too.": unless_right(
                    sum(len(rows) > 1 for rows in partitions[left]), left
                ),
            },
            whole=True,
        ),
        numeric(
            f"At which height do {NAMES[x]} and {NAMES[y]} first share a cluster?",
            heights[fork],
            f"""Follow both leaves to the right, until their branches meet. That fork joins
            {named(members[merges[fork][0]])} and {named(members[merges[fork][1]])}, at the height
            {heights[fork]}.""",
            {
                f"That is where {NAMES[each]} first merges with anything. Follow its branch "
                f"further, until it meets the branch of {NAMES[x + y - each]}.": unless_right(
                    heights[own], heights[fork]
                )
                for each, own in zip((x, y), own_forks, strict=True)
            },
            whole=True,
        ),
        numeric(
            f"Cut the tree into {k} clusters. How many points are in the cluster of {NAMES[leaf]}?",
            len(cluster),
            f"""{undo} The clusters are {every(map(named, partitions[k]))}. So the cluster of
            {NAMES[leaf]} has the size {len(cluster)}.""",
            {
                f"Your cut is too far to the left. {undo}": unless_right(len(finer), len(cluster)),
                f"Your cut is too far to the right. {undo}": unless_right(
                    len(coarser), len(cluster)
                ),
            },
            whole=True,
        ),
        numeric(
            "Find the widest range of heights that has no fork in it. How many clusters does a cut "
            "in that range give?",
            widest,
            f"""The forks are at {every(heights)}. The widest gap is from {heights[7 - widest]} to
            {heights[8 - widest]}. A vertical line in that gap crosses {widest} branches.""",
            {
                "Count the branches that a line inside the gap crosses, and not the forks on its "
                "right.": widest - 1
            },
            whole=True,
        ),
        picture=Tree(NAMES[:8], merges),
    )


DRILLS = [
    Drill("ward-tree", "Ward's tree by hand", 6, ward_tree, 6),
    Drill("read-a-dendrogram", "Reading a dendrogram", 6, read_a_dendrogram, 4),
]
