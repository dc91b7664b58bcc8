"""Solvers for the drills on inertia, counting and k-means."""

from fractions import Fraction
from functools import cache
from itertools import product
from math import isqrt, prod
from re import findall

import numpy as np
from sympy.functions.combinatorial.numbers import stirling
from sympy.utilities.iterables import multiset_partitions

from .definitions import Tie, barycentres, inertia, lowest, mean, nearest, split, squared
from .reading import (
    assert_pictured,
    braces,
    find,
    look_up,
    names,
    numbers,
    option_with,
    pairs,
    points_of,
    table,
)


def nearest_centre(sheet):
    points, centres = points_of(sheet), pairs(sheet.setting)
    assert_pictured(dict(zip(["c₀", "c₁"], centres, strict=True)), sheet.picture)
    yield [squared(points[names(sheet.parts[0].ask)[0]], centre) for centre in centres]
    labels = yield [nearest(point, centres) for point in points.values()]
    moving = int(find("centre # moves", sheet.parts[2].ask))
    yield mean(split(points.values(), labels)[moving])


def within_between(sheet):
    clusters = [pairs(line) for line in sheet.setting.splitlines() if pairs(line)]
    points = [point for cluster in clusters for point in cluster]
    assert np.array_equal(points, sheet.picture.points)
    centres = (yield barycentres(clusters).ravel()).reshape(2, 2)
    centred = list(zip(clusters, centres, strict=True))
    within = yield sum(squared(point, centre) for cluster, centre in centred for point in cluster)
    between = yield sum(len(cluster) * squared(g, mean(points)) for cluster, g in centred)
    yield between / (within + between)


def standardising(sheet):
    values = numbers(sheet.setting)
    variance = inertia(values) / len(values)
    root = Fraction(isqrt(variance.numerator), isqrt(variance.denominator))
    assert root**2 == variance, "The standard deviation does not suit pen and paper."
    centre, deviation = yield [mean(values), root]
    value = find("value #", sheet.parts[1].ask)
    assert value in values
    yield (value - centre) / deviation
    yield centre + deviation * find("value #", sheet.parts[2].ask)


@cache
def partitions_of(n, k):
    """Count, by listing them, all the partitions, those with P alone, and those with P and Q."""
    with_p = [partition[0] for partition in multiset_partitions(n, k)]
    return len(with_p), sum(len(c) == 1 for c in with_p), sum(1 in c for c in with_p)


def stirling_rows(sheet):
    n = int(find("n = #", sheet.setting))
    headings, rows = table(sheet.setting)
    assert list(*rows.values()) == [stirling(n, int(k)) for k in headings]
    yield [stirling(*map(int, numbers(entry))) for entry in sheet.parts[0].entries]
    yield partitions_of(*map(int, find("# points into # clusters", sheet.parts[1].ask)))[0]
    ask = sheet.parts[2].ask
    every, alone, together = partitions_of(*map(int, find("# points.* into # clusters", ask)))
    yield look_up({"P alone": alone, "same cluster": together, "one other": every - alone}, ask)
    minutes, few, k, many = find(
        "# minutes.*? # points into # clusters.*? # points", sheet.parts[3].ask
    )
    yield minutes * k**many / k**few


def branch_and_bound(sheet):
    best = find("inertia #", sheet.setting)
    left = numbers(find(r"points ([^.]*) (?:are|is) not yet placed", sheet.setting))
    so_far = yield inertia(*map(numbers, braces(sheet.setting)))
    bound = yield so_far + min(inertia(*way) for way in multiset_partitions(left, 2))
    if best in (so_far, bound):
        raise Tie("The branch is exactly as good as the best known partition.")
    fate = "already enough" if so_far > best else "only because" if bound > best else "not cut"
    yield option_with(sheet.parts[2], fate)


def lloyd_run(sheet):
    named = points_of(sheet)
    points = list(named.values())
    centres = [named[name] for name in findall(r"starts at ([A-Z])\b", sheet.setting)]
    labels = yield [nearest(point, centres) for point in points]
    centres = (yield barycentres(split(points, labels)).ravel()).reshape(2, 2)
    second = [nearest(point, centres) for point in points]
    labels = yield second
    if labels is second:  # the question says that the run ends here
        last = barycentres(split(points, labels))
        assert [nearest(point, last) for point in points] == labels
    yield inertia(*split(points, labels))


def hartigan_pass(sheet):
    """Each cost is the inertia after the transfer, less the inertia before it."""
    points = points_of(sheet)
    labels = {name: int(name in names(braces(sheet.setting)[1])) for name in points}

    def clusters(labels):
        return split(points.values(), labels.values())

    def cost(name):
        moved = labels | {name: 1 - labels[name]}
        return inertia(*clusters(moved)) - inertia(*clusters(labels))

    yield barycentres(clusters(labels)).ravel()
    yield cost(find(r"transferring ([A-Z])\b", sheet.parts[1].ask))
    for name in names(find(r"in the order ([^.]*)", sheet.setting)):
        if list(labels.values()).count(labels[name]) > 1:
            labels[name] ^= lowest([0, 1], [0, cost(name)].__getitem__)
    final = yield list(labels.values())
    yield inertia(*split(points.values(), final))


def plus_plus_draws(sheet):
    points = points_of(sheet)
    centres = names(find(r"has drawn ([^.]*)", sheet.setting))
    others = [names(entry)[-1] for entry in sheet.parts[0].entries]
    assert sorted(centres + others) == sorted(points)
    squares = yield [min(squared(points[p], points[c]) for c in centres) for p in others]
    weights = dict(zip(others, squares, strict=True))
    yield weights[names(sheet.parts[1].ask)[0]] / sum(weights.values())
    third, fourth = names(sheet.parts[2].ask)
    weights = {p: min(old, squared(points[p], points[third])) for p, old in weights.items()}
    yield weights[fourth] / sum(weights.values())
    chance, runs = find("chance #.*? # runs", sheet.parts[3].ask)
    outcomes = product((True, False), repeat=int(runs))
    yield sum(prod(chance if hit else 1 - chance for hit in hits) for hits in outcomes if any(hits))


SOLVERS = {
    "nearest-centre": nearest_centre,
    "within-between": within_between,
    "standardising": standardising,
    "stirling-rows": stirling_rows,
    "branch-and-bound": branch_and_bound,
    "lloyd-run": lloyd_run,
    "hartigan-pass": hartigan_pass,
    "plus-plus-draws": plus_plus_draws,
}
