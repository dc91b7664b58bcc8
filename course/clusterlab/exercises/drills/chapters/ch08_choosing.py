"""The drills of chapter 8."""

from collections.abc import Sequence
from itertools import accumulate

from numpy.random import Generator

from ...checker import ideas
from ..drawing import different, lowest, pick, shuffled, whole_numbers
from ..parts import choice, numeric, require, unless_right
from ..pictures import GapCurve, Silhouettes
from ..question import Drill, Question, question
from ..sums import are_multiples, averaged, bullets, equals, every, set_of, shown

CURVES = {
    "level": "The rule stops at k = 1, and no later gap is clearly higher. So there is no evidence "
    "of round clusters.",
    "early": "The rule stops too early. At a larger k, the gap is much higher.",
    "agreed": "The rule chooses two clusters or more, and no later gap is clearly higher.",
}


def _mean(values: Sequence[float]) -> float:
    return sum(values) / len(values)


def silhouette_of_a_point(rng: Generator, outcome: int) -> Question:
    points, sizes = sorted(different(rng, 8, 0, 25)), shuffled(rng, [3, 3, 2])
    clusters = [
        points[end - size : end] for size, end in zip(sizes, accumulate(sizes), strict=True)
    ]
    own = pick(rng, [k for k in range(3) if sizes[k] == 3])
    x, others = pick(rng, clusters[own]), [k for k in range(3) if k != own]
    distances = [[abs(x - y) for y in cluster if y != x] for cluster in clusters]
    means = [_mean(each) for each in distances]
    nearest = others[lowest([means[k] for k in others])]
    a, b = means[own], means[nearest]
    silhouette = (b - a) / max(a, b)
    require(are_multiples(means, 0.5) and abs(silhouette) > 0.1 and (b < a) == bool(outcome))

    nearer = f"cluster {nearest} than to its own" if b < a else "its own cluster than to any other"
    return question(
        f"""Eight points lie on a line. Cluster 0 is {set_of(clusters[0])}, cluster 1 is
        {set_of(clusters[1])}, and cluster 2 is {set_of(clusters[2])}. We want the silhouette of the
        point {x}. It is made from two mean distances, called a and b.""",
        numeric(
            f"What is a, which compares the point {x} with its own cluster?",
            a,
            f"""a is the mean distance to the *other* points of the same cluster. The two distances
            are {every(distances[own])}, so a = {averaged(distances[own])}.""",
            {
                ideas.SUM_OR_MEAN(
                    "You counted the point itself. Divide by the number of other points in its "
                    "cluster."
                ): 2 * a / 3,
                ideas.SQUARES("The silhouette uses plain distances, without squares."): _mean(
                    [each**2 for each in distances[own]]
                ),
            },
        ),
        numeric(
            f"What is b, which compares the point {x} with the other clusters?",
            b,
            [
                "Find the mean distance to each other cluster.",
                bullets(f"To cluster {k}: {averaged(distances[k])}" for k in others),
                f"b is the smaller of these means, so b = {shown(b)}.",
            ],
            {
                ideas.NEAREST("You kept the larger mean. Keep the smaller one."): max(
                    means[k] for k in others
                ),
                "You mixed the two other clusters. Take the mean distance to each of them "
                "separately, and keep the smaller mean.": _mean(
                    distances[others[0]] + distances[others[1]]
                ),
                "That is the distance to the nearest point of another cluster. Take the mean "
                "distance to all the points of that cluster.": min(distances[nearest]),
            },
        ),
        numeric(
            f"What is the silhouette of the point {x}?",
            silhouette,
            f"""The silhouette is b − a, divided by the larger of a and b: ({shown(b)} −
            {shown(a)})/{shown(max(a, b))} {equals(silhouette)}. So on average, the point is nearer
            to {nearer}.""",
            {
                ideas.SIGNS("The sign is wrong. Subtract a from b."): -silhouette,
                "You divided by the smaller of a and b. Divide by the larger.": (b - a) / min(a, b),
            },
            follows=lambda a, b: (b - a) / max(a, b),
        ),
    )


def read_silhouettes(rng: Generator, outcome: int) -> Question:
    sizes, weak = shuffled(rng, pick(rng, [(2, 3, 5), (2, 4, 4), (3, 3, 4)])), pick(rng, range(3))
    tenths = [
        whole_numbers(rng, size, 1, 5) if k == weak else whole_numbers(rng, size, 3, 9)
        for k, size in enumerate(sizes)
    ]
    places = shuffled(rng, [(k, row) for k in range(3) for row in range(1, sizes[k])])
    for k, row in places[:outcome]:
        tenths[k][row] = -pick(rng, range(1, 5))
    clusters = [[tenth / 10 for tenth in sorted(each, reverse=True)] for each in tenths]
    means, values = [_mean(each) for each in clusters], [v for each in clusters for v in each]
    weakest, asked = lowest(means, 0.1), pick(rng, range(3))
    require(are_multiples([means[asked]], 0.01))

    negative = [value for value in values if value < 0]
    return question(
        """This silhouette plot shows a partition of ten points into three clusters. Every bar ends
        at a multiple of 0.1.""",
        numeric(
            "How many points are nearer, on average, to another cluster than to their own?",
            len(negative),
            f"""Such a point has a negative silhouette, so its bar goes to the left of 0. The number
            of such bars is {len(negative)}.""",
            {
                ideas.SIGNS(
                    "You counted the bars that go to the right. Those points are nearest to their "
                    "own cluster."
                ): 10 - len(negative)
            },
            whole=True,
        ),
        numeric(
            f"What is the mean silhouette of cluster {asked}?",
            means[asked],
            f"Read the bars of cluster {asked}, and take their mean: {averaged(clusters[asked])}.",
            {
                ideas.SIGNS(
                    "A bar that goes to the left counts as a negative number."
                ): unless_right(_mean([abs(value) for value in clusters[asked]]), means[asked]),
                ideas.SUM_OR_MEAN("That is the sum of the bars. Divide it by their number."): sum(
                    clusters[asked]
                ),
            },
        ),
        choice(
            None,
            "Which cluster is the least well separated from the others?",
            {k: f"Cluster {k}" for k in range(3)},
            weakest,
            [
                "It is the cluster with the lowest mean silhouette.",
                bullets(f"Cluster {k}: {averaged(each)}" for k, each in enumerate(clusters)),
            ],
            lambda _: (
                "Compare the mean silhouettes of the clusters. The number of bars shows only "
                "a cluster's size, and one bar is only one point."
            ),
        ),
        numeric(
            "What is the silhouette of the whole partition?",
            _mean(values),
            f"It is the mean over all ten points: {averaged(values)}.",
            {
                ideas.SUM_OR_MEAN(
                    "You took the mean of the three clusters' means. Each point must count once, "
                    "so take the mean of all ten bars."
                ): unless_right(_mean(means), _mean(values)),
                ideas.SUM_OR_MEAN("That is the sum of the bars. Divide it by their number."): sum(
                    values
                ),
            },
        ),
        picture=Silhouettes(clusters),
    )


def read_a_gap_curve(rng: Generator, outcome: int) -> Question:
    kind = list(CURVES)[outcome]
    chosen = pick(rng, {"level": [1], "early": [2, 3], "agreed": [2, 3, 4, 5]}[kind])
    rises = whole_numbers(rng, chosen - 1, 1, 3) + whole_numbers(rng, 6 - chosen, -1, 1)
    if kind == "early":
        rises[pick(rng, range(chosen, 5))] = pick(rng, [5, 6])
    tenths = list(accumulate(rises, initial=pick(rng, [2, 3, 4])))
    margins = [pick(rng, [0.5, 1.5]) for _ in tenths]  # halves, so that no rise equals an error
    require(all((rises[k - 1] > margins[k]) == (k < chosen) for k in range(1, chosen + 1)))
    above = [tenths[k] - tenths[chosen - 1] - margins[k] for k in range(chosen, 6)]
    require(
        (max(above) >= 3 if kind == "early" else max(above) < 0)
        and 1 <= min(tenths) <= max(tenths) <= 12
    )
    start = pick(rng, range(1, 6))
    require(rises[start - 1] != 0)

    gaps, errors = [tenth / 10 for tenth in tenths], [margin / 10 for margin in margins]
    highest = tenths.index(max(tenths)) + 1
    later = max(gaps[chosen:])
    return question(
        """The picture shows the gap statistic of some data. Every gap is a multiple of 0.1. The
        error of a gap is the distance from its dot to the top of its bar. Every error is 0.05 or
        0.15.""",
        numeric(
            f"""By how much does the gap rise from k = {start} to k = {start + 1}? If it falls, give
            a negative number. And what is the error at k = {start + 1}?""",
            [rises[start - 1] / 10, errors[start]],
            f"""The rise is {shown(gaps[start])} − {shown(gaps[start - 1])}
            {equals(rises[start - 1] / 10)}. At k = {start + 1}, the error bar reaches up to
            {shown(gaps[start] + errors[start])}. So the error is
            {shown(gaps[start] + errors[start])} − {shown(gaps[start])} {equals(errors[start])}.""",
            {
                ideas.SIGNS("Subtract the earlier gap from the later one."): [
                    -rises[start - 1] / 10,
                    errors[start],
                ],
                "You measured the whole error bar. The error is half of its length.": [
                    rises[start - 1] / 10,
                    2 * errors[start],
                ],
            },
            entries=["the rise", "the error"],
        ),
        numeric(
            "Which k does the rule of the gap statistic choose?",
            chosen,
            [
                """Start at k = 1. Go on to the next k only if the gap rises by more than the error
                at that next k.""",
                bullets(
                    f"""From {k} to {k + 1}, the gap changes by {shown(rises[k - 1] / 10)}, and the
                    error is {shown(errors[k])}. So we
                    {"go on" if k < chosen else f"stop, and choose k = {k}"}."""
                    for k in range(1, chosen + 1)
                ),
            ],
            {
                ideas.STOPPING(
                    "That k has the highest gap. But the rule stops at the first k after which the "
                    "gap does not rise by more than the error."
                ): unless_right(highest, chosen),
                ideas.STOPPING(
                    "You went one step too far. If the rise to k + 1 is too small, the rule "
                    "chooses k."
                ): None if highest == chosen + 1 else chosen + 1,
            },
            whole=True,
            points=2,
        ),
        choice(
            rng,
            "Look at the whole curve, and at the k that the rule chooses. Which statement is true?",
            CURVES,
            kind,
            f"""The rule stops at k = {chosen}, where the gap is {shown(gaps[chosen - 1])}. The
            highest later gap is {shown(later)}. That is {"far" if kind == "early" else "not"} more
            than one error above it.""",
            lambda _: (
                "First find where the rule stops. Then look whether any later gap is higher "
                "than the gap at that k, by more than its error."
            ),
        ),
        picture=GapCurve(gaps, errors),
    )


DRILLS = [
    Drill("silhouette-of-a-point", "The silhouette of one point", 8, silhouette_of_a_point, 2),
    Drill("read-silhouettes", "Reading a silhouette plot", 8, read_silhouettes, 4),
    Drill("read-a-gap-curve", "Reading a gap curve", 8, read_a_gap_curve, 3),
]
