"""Solvers for the drills on real tables: scaling, axes, categories and medoids."""

import numpy as np

from .definitions import inertia, lowest, mean, nearest
from .reading import (
    distances_of,
    find,
    look_up,
    names,
    numbers,
    option,
    option_with,
    pairs,
    points_of,
    table,
)


def place_a_new_row(sheet):
    headings, rows = table(sheet.setting)
    assert headings == list(sheet.parts[0].entries) == list(sheet.parts[2].entries)
    means, deviations, *centres, new = rows.values()
    scaled = yield (new - means) / deviations
    yield option(sheet.parts[1], lambda text: numbers(text) == [nearest(scaled, centres)])
    yield means + deviations * centres[int(find("centre #", sheet.parts[2].ask))]


def project_on_an_axis(sheet):
    points = np.array(list(points_of(sheet).values()))
    (u,) = pairs(sheet.setting)
    assert u @ u == 1
    scores = yield (points - mean(points)) @ u
    kept = yield scores @ scores
    yield kept / inertia(points)
    axes = {
        "direction u": u,
        "right angle": [-u[1], u[0]],
        "horizontal": [1, 0],
        "vertical": [0, 1],
    }
    options = sheet.parts[3].options
    yield lowest(options, lambda letter: -inertia(points @ look_up(axes, options[letter])))


def gower_pairs(sheet):
    headings, rows = table(sheet.setting)
    columns = dict(zip(headings, zip(*rows.values(), strict=True), strict=True))
    measured = sheet.parts[0].entries
    known = [[value for value in columns[name] if value != "*missing*"] for name in measured]
    ranges = dict(zip(measured, (yield [max(v) - min(v) for v in known]), strict=True))

    def people(part):
        return [name for name in rows if name in part.ask]

    def gower(a, b):
        return mean(
            abs(x - y) / ranges[name] if name in ranges else int(x != y)
            for name, x, y in zip(headings, rows[a], rows[b], strict=True)
            if "*missing*" not in (x, y)
        )

    written = {}
    for part in sheet.parts[1:3]:
        written[frozenset(people(part))] = yield gower(*people(part))
    (one,) = people(sheet.parts[3])
    found = lowest(set(rows) - {one}, lambda b: written.get(frozenset([one, b]), gower(one, b)))
    yield option_with(sheet.parts[3], found)


def medoid_swap(sheet):
    points, d = distances_of(sheet)
    medoids = set(names(find(r"medoids are ([^.]*)", sheet.setting)))

    def cost(medoids):
        return sum(min(d[point, medoid] for medoid in medoids) for point in points)

    now = yield cost(medoids)
    swaps = [tuple(names(entry)) for entry in sheet.parts[1].entries]
    costs = yield [cost(medoids - {old} | {new}) for old, new in swaps]
    outcomes = dict(zip(swaps, costs, strict=True)) | {(): now}
    best = lowest(outcomes, outcomes.get)
    yield option(sheet.parts[2], lambda text: tuple(names(text)) == best)


SOLVERS = {
    "place-a-new-row": place_a_new_row,
    "project-on-an-axis": project_on_an_axis,
    "gower-pairs": gower_pairs,
    "medoid-swap": medoid_swap,
}
