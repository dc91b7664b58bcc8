"""The drills of chapter 2."""

from numpy.random import Generator

from ....partition.counting import stirling
from ...checker import ideas
from ..drawing import different, lowest, pick, whole_numbers
from ..parts import choice, numeric, require, unless_right
from ..question import Drill, Question, question
from ..sums import added, are_multiples, bullets, every, set_of, shown, table
from ..workings import line_inertia, line_inertia_working

FORGOT_K = ideas.COUNTING(
    "The last point can join any of the k clusters. So multiply S(n − 1, k) by k before you add."
)
WRONG_K = ideas.COUNTING(
    "You multiplied the wrong entry. The factor k belongs to S(n − 1, k), the entry directly above."
)
FATES = {
    "at once": "It is cut. The inertia so far is already enough to show this.",
    "by the bound": "It is cut, but only because the bound includes the points not yet placed.",
    "kept": "It is not cut. The search must go further into this branch.",
}


def _recurrence(n: int, k: int) -> str:
    return (
        f"S({n}, {k}) = S({n - 1}, {k - 1}) + {k} × S({n - 1}, {k}) = "
        f"{stirling(n - 1, k - 1)} + {k} × {stirling(n - 1, k)} = {stirling(n, k)}"
    )


def stirling_rows(rng: Generator, outcome: int) -> Question:
    (given,) = whole_numbers(rng, 1, 5, 8)
    (k,) = whole_numbers(rng, 1, 3, min(given, 6))
    (seconds,), (large,) = whole_numbers(rng, 1, 2, 9), whole_numbers(rng, 1, 14, 18)
    more, n = pick(rng, [2, 3]), given + 2
    left, above = stirling(n - 1, k - 1), stirling(n - 1, k)
    row = [stirling(given, j) for j in range(given + 1)]
    families = {
        "P alone in its cluster": (
            left,
            f"""Take away P and its cluster. The other {n - 1} points form {k - 1} clusters. So
            there are S({n - 1}, {k - 1}) = {left} such partitions.""",
        ),
        "P in a cluster with at least one other point": (
            k * above,
            f"""Take away P. The other {n - 1} points still form {k} clusters, and P can join any
            of them. So there are {k} × S({n - 1}, {k}) = {k} × {above} = {k * above} such
            partitions.""",
        ),
        "P and Q in the same cluster": (
            above,
            f"""P and Q always stay together, so treat them as one point. Then there are {n - 1}
            points and {k} clusters, which gives S({n - 1}, {k}) = {above} partitions.""",
        ),
    }
    asked = list(families)[outcome]
    count, reason = families[asked]
    return question(
        [
            f"""S(n, k) is the number of partitions of n points into k clusters. Here is the row
            of the triangle for n = {given}.""",
            table(["k", *range(1, given + 1)], [f"S({given}, k)", *row[1:]]),
        ],
        numeric(
            f"Find S({n - 1}, {k - 1}) and S({n - 1}, {k}).",
            [left, above],
            [
                "The rule is S(n, k) = S(n − 1, k − 1) + k × S(n − 1, k).",
                bullets([_recurrence(n - 1, k - 1), _recurrence(n - 1, k)]),
            ],
            {
                FORGOT_K: [row[j - 1] + row[j] for j in (k - 1, k)],
                WRONG_K: [j * row[j - 1] + row[j] for j in (k - 1, k)],
            },
            entries=[f"S({n - 1}, {k - 1})", f"S({n - 1}, {k})"],
            whole=True,
        ),
        numeric(
            f"How many partitions of {n} points into {k} clusters are there?",
            stirling(n, k),
            f"Use the rule on the row for n = {n - 1}: {_recurrence(n, k)}.",
            {FORGOT_K: left + above, WRONG_K: k * left + above},
            whole=True,
            follows=lambda both: both[0] + k * both[1],
        ),
        numeric(
            f"""Take {n} points, and call two of them P and Q. How many of their partitions into
            {k} clusters have {asked}?""",
            count,
            reason,
            {
                ideas.COUNTING(f"That is the number of partitions that have {other}."): value
                for other, (value, _) in families.items()
                if other != asked
            },
            whole=True,
            follows=lambda both, _: [both[0], k * both[1], both[1]][outcome],
        ),
        numeric(
            f"""A computer needs {seconds} minutes to try every partition of {large} points into
            {k} clusters. About how many minutes does it need for {large + more} points? Use the
            estimate S(n, k) ≈ kⁿ/k!, and suppose that each partition takes the same time.""",
            seconds * k**more,
            f"""In the estimate, each new point multiplies the number of partitions by k, which is
            {k}. There are {more} new points. So the computer needs about
            {seconds}{f" × {k}" * more} = {seconds * k**more} minutes.""",
            {
                ideas.COUNTING(
                    f"Each new point multiplies the time by {k} again. So use a power of {k}, "
                    "not a multiple."
                ): unless_right(seconds * k * more, seconds * k**more),
                ideas.COUNTING(
                    "A new point doubles the number of subsets. It multiplies the number of "
                    "partitions by about k."
                ): seconds * 2**more,
            },
            whole=True,
        ),
        n=n,
        k=k,
    )


def branch_and_bound(rng: Generator, outcome: int) -> Question:
    points = different(rng, 7, 0, 20)
    size = pick(rng, [2, 3])
    placed, rest = [points[:size], points[size:4]], sorted(points[4:])
    require(are_multiples([sum(placed[0]) / size], 0.5))
    so_far = sum(map(line_inertia, placed))
    pairs = [rest[:2], rest[1:]]
    pair = pairs[lowest([line_inertia(each) for each in pairs])]
    optimum = line_inertia(pair)
    bound = so_far + optimum
    cut, ordered = pick(rng, range(1, 7)), sorted(points)
    known = line_inertia(ordered[:cut]) + line_inertia(ordered[cut:])
    require(optimum >= 2 and are_multiples([known], 0.25))

    def fate(so_far: float, bound: float) -> str:
        return "at once" if so_far >= known else "by the bound" if bound >= known else "kept"

    require(min(abs(known - so_far), abs(known - bound)) > 0.1)
    require(fate(so_far, bound) == list(FATES)[outcome])

    (alone,) = set(rest) - set(pair)
    than = ["lower than", "higher than"]
    return question(
        f"""Branch and bound is looking for the best partition of seven points on a line into two
        clusters. The best partition known so far has the inertia {shown(known)}. In one branch,
        four points have been placed: the clusters are {set_of(placed[0])} and
        {set_of(placed[1])}. The points {every(rest)} are not yet placed.""",
        numeric(
            "What is the inertia of the points placed so far?",
            so_far,
            [
                "Find the inertia of each cluster, and add.",
                bullets(map(line_inertia_working, placed)),
                f"The inertia so far is {added(map(line_inertia, placed))}.",
            ],
            {
                "You treated the four points as one cluster. Measure each point from the "
                "barycentre of its own cluster.": line_inertia(points[:4]),
                ideas.SUM_OR_MEAN(
                    "The inertia adds the squared distances. Do not take their mean."
                ): sum(line_inertia(cluster) / len(cluster) for cluster in placed),
            },
        ),
        numeric(
            "What is the bound of this branch? Include the points that are not yet placed.",
            bound,
            f"""The bound is the inertia so far, plus the optimum of the points not yet placed.
            These three points may use both clusters. Their best partition keeps the two closest
            together, and leaves {alone} alone. {line_inertia_working(pair)} So the bound is
            {added([so_far, optimum])}.""",
            {
                "That is only the inertia so far. Add the optimum of the other three points.": (
                    so_far
                ),
                "That is only the optimum of the points not yet placed. Add the inertia so far.": (
                    optimum
                ),
                "You kept the other three points in one cluster. Their optimum may use both "
                "clusters.": so_far + line_inertia(rest),
            },
            points=2,
            follows=lambda so_far: so_far + optimum,
        ),
        choice(
            rng,
            "What happens to this branch?",
            FATES,
            fate(so_far, bound),
            f"""A branch is cut when its bound is at least as high as the best known inertia, which
            is {shown(known)}. The inertia so far, {shown(so_far)}, is {than[so_far > known]} that.
            The bound, {shown(bound)}, is {than[bound > known]} it.""",
            lambda _: ideas.STOPPING(
                "Compare the inertia so far with the best known inertia, and then compare the "
                "bound with it. A number that is at least as high cuts the branch."
            ),
            follows=fate,
        ),
    )


DRILLS = [
    Drill("stirling-rows", "Stirling's triangle", 2, stirling_rows, 3),
    Drill("branch-and-bound", "A branch and its bound", 2, branch_and_bound, 3),
]
