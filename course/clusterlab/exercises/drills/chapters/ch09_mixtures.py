"""The drill of chapter 9."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations
from math import exp, pi, sqrt

from numpy.random import Generator

from ...checker import ideas
from ..drawing import pick, shuffled, whole_numbers
from ..parts import numeric, require, unless_right
from ..question import Drill, Question, question
from ..sums import added, are_multiples, equals, shown, table


@cache
def _density(x: int, mean: int, variance: int) -> float:
    return round(exp(-((x - mean) ** 2) / (2 * variance)) / sqrt(2 * pi * variance), 2)


def _weighted(values: Sequence[float], weights: Sequence[float]) -> float:
    return sum(v * w for v, w in zip(values, weights, strict=True)) / sum(weights)


def _suits(points: Sequence[int], weights: Sequence[float]) -> bool:
    """Say whether two points or more are shared, and whether the new mean is easy to work with."""
    shared = sum(0 < weight < 1 for weight in weights)
    if shared < 2 or weights.count(0) > 1 or not 1 <= round(sum(weights), 2) <= 3:
        return False
    mean = _weighted(points, weights)
    return are_multiples([mean], 0.1) or are_multiples([mean], 0.25)


def em_round(rng: Generator, outcome: int) -> Question:
    prior = pick(rng, [0.2, 0.25, 0.3, 0.4, 0.6, 0.7, 0.75, 0.8])
    priors, variances = [prior, 1 - prior], whole_numbers(rng, 2, 1, 9)
    start = pick(rng, range(1, 9))
    line = range(start, start + 11)
    means = shuffled(rng, [pick(rng, line[1:5]), pick(rng, line[5:10])])
    densities = {
        x: [_density(x, *each) for each in zip(means, variances, strict=True)] for x in line
    }
    shares = {
        x: prior * d[0] / (prior * d[0] + (1 - prior) * d[1])
        for x, d in densities.items()
        if sum(d)
    }
    simple = {x: round(share, 2) for x, share in shares.items() if are_multiples([share], 0.05)}
    choices = [xs for xs in combinations(simple, 4) if _suits(xs, [simple[x] for x in xs])]
    require(choices)
    points = pick(rng, choices)
    weights = [simple[x] for x in points]
    mean = _weighted(points, weights)

    def spread(weights: Sequence[float], centre: float) -> float:
        return _weighted([(x - centre) ** 2 for x in points], weights)

    total, variance = sum(weights), spread(weights, mean)
    products = [[priors[c] * densities[x][c] for x in points] for c in (0, 1)]
    pairs = list(zip(weights, points, strict=True))
    top = " + ".join(f"{shown(w)} × {x}" for w, x in pairs)
    squares = " + ".join(f"{shown(w)} × ({x} − {shown(mean)})²" for w, x in pairs)
    return question(
        [
            f"""EM is fitting two Gaussians to four points on a line. Cluster 0 has the prior
            {shown(prior)}, the mean {means[0]} and the variance {variances[0]}. Cluster 1 has the
            prior {shown(1 - prior)}, the mean {means[1]} and the variance {variances[1]}. The table
            gives each Gaussian's density at each point. The densities are rounded, but use them as
            they are.""",
            table(
                ["Point at", *points],
                *([f"Density of cluster {c}", *(densities[x][c] for x in points)] for c in (0, 1)),
            ),
        ],
        numeric(
            "Do the E step. What is each point's posterior for cluster 0?",
            weights,
            [
                """Multiply each density by its cluster's prior. The posterior for cluster 0 is that
                cluster's product, divided by the total of the two products.""",
                table(
                    ["Point at", *points],
                    *(
                        [
                            f"{shown(priors[c])} × density of cluster {c}",
                            *(shown(p, 4) for p in products[c]),
                        ]
                        for c in (0, 1)
                    ),
                    ["Total", *(shown(a + b, 4) for a, b in zip(*products, strict=True))],
                    ["Posterior for cluster 0", *weights],
                ),
            ],
            {
                ideas.WEIGHTS(
                    "You left out the priors. Multiply each density by its prior first."
                ): [densities[x][0] / sum(densities[x]) for x in points],
                ideas.WEIGHTS(
                    "That is prior × density. Now divide by the total for the two clusters."
                ): products[0],
                "Those are the posteriors for cluster 1.": [1 - weight for weight in weights],
            },
            entries=[f"the point at {x}" for x in points],
            points=2,
        ),
        numeric(
            "After the E step comes the M step. What is the new prior of cluster 0?",
            total / 4,
            f"""The posteriors for cluster 0 add up to {added(weights)}. So the cluster holds that
            many of the four points. Its new prior is {shown(total)}/4 {equals(total / 4)}.""",
            {
                ideas.SUM_OR_MEAN(
                    "That is the sum of the posteriors. Divide it by the number of points."
                ): total,
                "That is the old prior. The M step computes it again, from the posteriors.": prior,
            },
            follows=lambda weights: sum(weights) / 4,
        ),
        numeric(
            "What is the new mean of cluster 0, after one E step and one M step?",
            mean,
            f"""Multiply each point by its posterior, add, and divide by the sum of the posteriors:
            ({top})/{shown(total)} {equals(mean)}.""",
            {
                ideas.WEIGHTS(
                    "You divided by the number of points. Divide by the sum of the posteriors."
                ): mean * total / 4,
                ideas.WEIGHTS(
                    "That is the plain mean. Each point must count as much as its posterior."
                ): sum(points) / 4,
            },
            follows=lambda weights, _: _weighted(points, weights),
        ),
        numeric(
            "What is the new variance of cluster 0, after one E step and one M step?",
            variance,
            f"""Take the weighted mean of the squared differences from the *new* mean:
            ({squares})/{shown(total)} {equals(variance)}.""",
            {
                ideas.DEVIATIONS(
                    "You measured from the old mean. The variance is measured from the new mean."
                ): spread(weights, means[0]),
                ideas.DEVIATIONS(
                    "That is the standard deviation. The variance has no square root."
                ): unless_right(variance**0.5, variance),
                ideas.WEIGHTS(
                    "You divided by the number of points. Divide by the sum of the posteriors."
                ): variance * total / 4,
            },
            follows=lambda weights, _, mean: spread(weights, mean),
        ),
    )


DRILLS = [Drill("em-round", "An E step and an M step", 9, em_round)]
