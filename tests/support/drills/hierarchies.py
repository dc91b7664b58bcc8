"""Solvers for the drills on trees and their indices."""

from fractions import Fraction
from itertools import combinations, product

import numpy as np
from scipy.cluster.hierarchy import cophenet, fcluster, is_monotonic, linkage
from scipy.spatial.distance import squareform
from sklearn.metrics import adjusted_rand_score

from .definitions import Tie, inertia, lowest, mean
from .reading import (
    braces,
    clusters_named,
    distances_of,
    find,
    names,
    numbers,
    option,
    points_of,
    table,
)
from .written_sums import value_of


def merged(clusters, pair):
    return (set(clusters) - set(pair)) | {frozenset().union(*pair)}


def ward_tree(sheet):
    points = points_of(sheet)

    def index(pair):
        a, b = ([points[name] for name in cluster] for cluster in pair)
        return 2 * (inertia(a + b) - inertia(a) - inertia(b))

    first, second, cut, _ = sheet.parts
    yield [index(clusters_named(entry)) for entry in first.entries]
    clusters = {frozenset(name) for name in points}
    pair = lowest(combinations(clusters, 2), index)
    assert set(names(second.ask)) == set().union(*pair)
    clusters = merged(clusters, pair)
    candidates = [clusters_named(entry) for entry in second.entries]
    assert set(map(frozenset, candidates)) == set(map(frozenset, combinations(clusters, 2)))
    indices = yield [index(each) for each in candidates]
    clusters = merged(clusters, candidates[lowest(range(3), indices.__getitem__)])
    letter = yield option(cut, lambda text: clusters_named(text) == clusters)
    yield index(clusters_named(cut.options[letter]))


def read_a_dendrogram(sheet):
    leaves, merges = list(sheet.picture.names), sheet.picture.merges
    sizes = [1] * len(leaves)
    for a, b, _ in merges:
        sizes.append(sizes[a] + sizes[b])
    tree = np.column_stack([merges, sizes[len(leaves) :]]).astype(float)
    heights = tree[:, 2]
    assert is_monotonic(tree)
    assert len(set(heights)) == len(heights)

    def count(height):
        assert height not in heights
        return fcluster(tree, height, "distance").max()

    yield count(float(find("height #", sheet.parts[0].ask)))
    yield squareform(cophenet(tree))[tuple(map(leaves.index, names(sheet.parts[1].ask)))]
    labels = fcluster(tree, int(find("into # clusters", sheet.parts[2].ask)), "maxclust")
    yield (labels == labels[leaves.index(names(sheet.parts[2].ask)[0])]).sum()
    ends = [0, *heights]  # a student may also count the range below the first fork
    widest = lowest(range(len(heights)), lambda i: ends[i] - ends[i + 1])
    yield count((ends[widest] + ends[widest + 1]) / 2)


def every_tree(clusters, index):
    """Yield the heights and the last two clusters, for every way to break the ties."""
    indices = {pair: index(*pair) for pair in combinations(clusters, 2)}
    height = min(indices.values())
    if len(clusters) == 2:
        yield (height,), frozenset(clusters)
        return
    for pair in (pair for pair in indices if indices[pair] == height):
        for later, last in every_tree(merged(clusters, pair), index):
            yield (height, *later), last


def the_only(values):
    if len(set(values)) > 1:
        raise Tie(f"These can all be reached: {set(values)}")
    return values[0]


def linkage_tree(sheet):
    villages, d = distances_of(sheet)

    def trees(part):
        method = find("(single|complete) linkage", part.ask)
        rule = {"single": min, "complete": max}[method]
        singletons = {frozenset(name) for name in villages}
        found = list(every_tree(singletons, lambda a, b: rule(d[p] for p in product(a, b))))
        scipys = linkage([float(d[pair]) for pair in combinations(villages, 2)], method)
        assert tuple(scipys[:, 2]) in [heights for heights, _ in found]
        return found

    for part in sheet.parts[:2]:
        yield the_only([heights for heights, _ in trees(part)])
    last = the_only([last for _, last in trees(sheet.parts[2])])
    yield option(sheet.parts[2], lambda text: clusters_named(text) == last)
    yield mean(d[pair] for pair in product(*clusters_named(sheet.parts[3].ask)))


def rand_index(sheet):
    counts = np.array(list(table(sheet.setting)[1].values()), int)
    points = [cell for cell, count in np.ndenumerate(counts) for _ in range(count)]
    assert len(points) == find("# points", sheet.setting)
    together = [(p[0] == q[0], p[1] == q[1]) for p, q in combinations(points, 2)]
    sums = [sum(map(all, together)), *map(sum, zip(*together, strict=True)), len(together)]
    t, a, b, every = written = yield sums
    by_chance = Fraction(a * b) / every
    expected = yield by_chance
    index = (t - expected) / (mean([a, b]) - expected)
    if written is sums and expected is by_chance:
        assert abs(index - adjusted_rand_score(*zip(*points, strict=True))) < 1e-12
    yield index


def l_index_sums(sheet):
    i, j = map(numbers, braces(sheet.setting))
    assert "no square" in sheet.setting

    def total(a, b):
        return sum(abs(x - y) for x, y in product(a, b))

    def coefficient(letter):
        formula = find(rf"{letter} = (.*?)(?:,| and |\. )", sheet.parts[2].ask)
        for symbol, size in (("m", len(i)), ("n", len(j))):
            formula = formula.replace(f"2{symbol}", f"2 × {symbol}").replace(symbol, str(size))
        return value_of(formula)

    sums = [total(i, i), total(i, j), total(j, j)]
    written = yield sums
    yield written[1] / (len(i) * len(j))
    yield sum(coefficient(letter) * each for letter, each in zip("αβγ", written, strict=True))
    yield total(i + j, i + j) if written is sums else np.dot([1, 2, 1], written)


def lance_williams(sheet):
    """Ward's index is found through the barycentres, and not by the formula that is printed."""
    rows = table(sheet.setting)[1]
    size = {name: row[0] for name, row in rows.items()}
    d = {(a, b): value for a in rows for b, value in zip(rows, rows[a][1:], strict=True)}
    assert all(d[a, b] == d[b, a] for a, b in d)
    i, j = lowest(combinations(rows, 2), d.get)
    assert {i, j} == set(find(r"([A-Z]) and ([A-Z]) have the lowest", sheet.setting))
    n = size[i] + size[j]

    def apart(a, b):  # the squared distance between two barycentres
        return d[a, b] * (size[a] + size[b]) / (2 * size[a] * size[b])

    def index(k):  # by Stewart's theorem
        square = (size[i] * apart(i, k) + size[j] * apart(j, k)) / n
        square -= size[i] * size[j] * apart(i, j) / n**2
        assert square >= 0, "No points have these indices."
        return 2 * n * size[k] / (n + size[k]) * square

    others = [names(entry)[-1] for entry in sheet.parts[0].entries]
    new = yield [index(k) for k in others]
    left = {("U", k): value for k, value in zip(others, new, strict=True)}
    left[tuple(others)] = d[tuple(others)]
    pair = set(lowest(left, left.get))
    yield option(sheet.parts[1], lambda text: set(names(text)) == pair)
    k = names(sheet.parts[2].ask)[-1]
    yield mean(d[c, k] for c in (i, j) for _ in range(int(size[c] * size[k])))


SOLVERS = {
    "ward-tree": ward_tree,
    "read-a-dendrogram": read_a_dendrogram,
    "linkage-tree": linkage_tree,
    "rand-index": rand_index,
    "l-index-sums": l_index_sums,
    "lance-williams": lance_williams,
}
