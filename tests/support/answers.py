"""Answers as learners write them. Each exercise has two right ones and three wrong ones at least.

A wrong answer comes with words that its verdict must hold. The values are for the data that the
chapters show: learners have stored them in their notebooks, so they must stay right.
"""

import math
from functools import cache
from itertools import product

import numpy as np
from scipy.cluster.hierarchy import cut_tree, linkage
from scipy.spatial.distance import cdist
from scipy.special import softmax
from scipy.stats import norm
from sklearn.cluster import DBSCAN, KMeans
from sklearn.preprocessing import StandardScaler

import clusterlab as cl


def swap_by_subsets(keep=True, first_only=False):
    def answer(D, medoids):
        leaving = medoids[:1] if first_only else medoids
        others = set(range(len(D))) - set(medoids)
        trials = [{*medoids, new} - {old} for old in leaving for new in others]
        return min(D[list(rows)].min(axis=0).sum() for rows in trials + [medoids] * keep)

    return answer


def assign_by_loops(X, centres):
    return [min(range(len(centres)), key=lambda c: math.dist(x, centres[c])) for x in X]


def barycentres_by_sums(X, labels, k):
    sums = np.zeros((k, X.shape[1]))
    np.add.at(sums, labels, X)
    return sums / np.bincount(labels)[:, None]


def lloyd_that_overwrites(X, centres):
    centres[:] = cl.lloyd(X, len(centres), init=centres).centres
    return cdist(X, centres).argmin(axis=1)


def cost(leave, join, power=2):
    return lambda x, g, n, h, m: (
        join(m) * math.dist(x, h) ** power - leave(n) * math.dist(x, g) ** power
    )


def move_in_place(x, g, n, h, m):
    g += (g - x) / (n - 1)
    return g, h + (x - h) / (m + 1)


def means(summary):
    return lambda X, labels, k: [summary(X[labels == c]) for c in range(k)]


def labels_after(rounds):
    return lambda X, c: cl.lloyd(X, len(c), init=c, max_iter=rounds).labels


def over_clusters(term):
    return lambda X, labels: sum(term(X[labels == c]) for c in set(labels))


def triangle(kind=int, factor=lambda j: j):
    def stirling(n, k):
        table = np.zeros((n + 1, k + 1), kind)
        table[0, 0] = 1
        for m, j in product(range(1, n + 1), range(1, k + 1)):
            table[m, j] = table[m - 1, j - 1] + factor(j) * table[m - 1, j]
        return table[n, k]

    return stirling


@cache
def remembering(n, k):
    return int(n == k) if 0 in (n, k) else remembering(n - 1, k - 1) + k * remembering(n - 1, k)


def all_inertias(X, k):
    return [cl.inertia(X, labels) for labels in cl.partitions(len(X), k)]


def shares_of(weigh):
    return lambda X, c: weigh(cdist(X, c)) / weigh(cdist(X, c)).sum()


def swapping(which=slice(None), choose=min):
    def best_swap(X, centres):
        k = len(centres)
        starts = [np.vstack([centres[:c], x, centres[c + 1 :]]) for c in range(k)[which] for x in X]
        return choose(cl.lloyd(X, k, init=start).inertia for start in starts)

    return best_swap


def by_blocks(own=1, sign=1, order=1):
    def l_index(d, first, second, alpha, beta, gamma):
        (a, c), block = (alpha, gamma)[::order], lambda p, q: d[np.ix_(p, q)].sum()
        return sign * own * (a * block(first, first) + c * block(second, second)) + beta * block(
            first, second
        )

    return l_index


def by_indicators(d, first, second, alpha, beta, gamma):
    u, v = (np.isin(range(len(d)), rows) for rows in (first, second))
    return alpha * (u @ d @ u) + beta * (u @ d @ v) + gamma * (v @ d @ v)


def updating(e=-1, order=1):
    return lambda ij, ik, jk, i, j, k: (
        np.average([ij, *(ik, jk)[::order]], weights=[-k, i + k, j + k])
        + (e + 1) * k * ij / (i + j + k)
    )


def spread(X):
    return len(X) * X.var(axis=0).sum()


def added(A, B):
    return spread(np.vstack([A, B])) - spread(A) - spread(B)


def tally(score):
    return lambda within, between: score(np.subtract.outer(between, within))


def bayes(prior=1, spread=np.sqrt, logs=True):
    def posterior(x, priors, means, variances):
        joint = prior * np.log(priors) + norm(means, spread(variances)).logpdf(x)
        return softmax(joint) if logs else np.exp(joint) / np.exp(joint).sum()

    return posterior


def shifted_by(chosen):
    def posterior(x, priors, means, variances):
        logs = np.log(priors) + norm(means, np.sqrt(variances)).logpdf(x)
        weights = np.exp(logs - logs[chosen(logs, np.abs(x - means), priors)])
        return weights / weights.sum()

    return posterior


def searching(start=math.inf, power=2, above=-1):
    """Find the nearest row in a loop, from a best distance of `start`."""

    def nearest_row(X, point):
        best, found = start, 0
        for i, x in enumerate(X):
            if above < (distance := sum((x - point) ** 2) ** (power / 2)) < best:
                best, found = distance, i
        return found

    return nearest_row


def assigning(nearest):
    return lambda X, centres: [nearest(centres, x) for x in X]


def painting(nearest):
    return lambda pixels, palette: palette[assigning(nearest)(pixels, palette)]


def mixed(P, d, rate):
    return (1 - rate) * np.linalg.inv(P) + rate * np.outer(d, d)


def contest(push=-1, count=1, kind=np.array):
    def step(x, centres, wins, rate, rival_rate):
        order = sorted(
            range(len(centres)), key=lambda c: wins[c] ** count * math.dist(x, centres[c])
        )
        rates = {order[0]: rate, order[1]: push * rival_rate}
        return kind([m + rates.get(c, 0) * (x - m) for c, m in enumerate(centres)])

    return step


def by_inertias(passes=99, first=False):
    """Hartigan's loop with no formula: it measures the inertia after each possible move."""

    def my_hartigan(X, labels, k):
        labels = labels.copy()
        for _, i in product(range(passes), range(len(X))):
            if i == 0:
                before = labels.copy()
            if (labels == labels[i]).sum() > 1:
                trials = [np.where(np.arange(len(X)) == i, c, labels) for c in range(k)]
                after = np.array([inertia_by_sums(X, trial, k) for trial in trials])
                costs = (after - after[labels[i]]).round(11)
                if costs.min() < -1e-9:
                    labels[i] = np.argmax(costs < -1e-9) if first else costs.argmin()
            if i == len(X) - 1 and (labels == before).all():
                break
        return labels

    return my_hartigan


def inertia_by_sums(X, labels, k):
    return ((X - barycentres_by_sums(X, labels, k)[labels]) ** 2).sum()


def scipys(method, more=0):
    def my_ward(X, k):
        if k + more >= len(X):
            return range(len(X))
        return cut_tree(linkage(X, method), max(k + more, 1))[:, 0]

    return my_ward


def m_step_by_numpy(bias=True, total=np.mean, centred=True):
    """In one column, `np.cov` gives a single number instead of a 1 × 1 matrix."""

    def m_step(X, posteriors):
        means = posteriors.T @ X / posteriors.sum(axis=0)[:, None]
        squares = [(w * X.T) @ X / w.sum() for w in posteriors.T]
        spreads = [np.cov(X.T, aweights=w, bias=bias) for w in posteriors.T]
        return total(posteriors, axis=0), means, spreads if centred else squares

    return m_step


def m_step_by_einsum(X, posteriors):
    sizes = posteriors.sum(axis=0)
    means = np.einsum("ic,ip->cp", posteriors / sizes, X)
    d = X[:, None] - means
    return [sizes / len(X), means, np.einsum("ic,icp,icq->cpq", posteriors / sizes, d, d)]


def dbscan_by_sklearn(more=0, change=lambda found: found.labels_):
    return lambda X, eps, least: change(DBSCAN(eps, min_samples=least + more).fit(X))


def cores_only(found):
    return np.where(
        np.isin(range(len(found.labels_)), found.core_sample_indices_), found.labels_, -1
    )


def large_clusters_only(found):
    labels = found.labels_.tolist()
    return [c if labels.count(c) >= found.min_samples else -1 for c in labels]


ANSWERS = {
    "vector-by-hand": (
        [[13, -1], (13, -1)],
        [([7, 1], "you add it"), ([14, 2], "v by 2"), ([8, 4], "2 is v")],
    ),
    "norm-by-hand": (
        [61, 61.0],
        [
            (7.81, "no square root"),
            (25, "each one first"),
            (29, "(−3)² = 9"),
            (95, "and then square"),
        ],
    ),
    "dot-by-hand": (
        [-29, -29.0],
        [([24, -56, 3], "is one number"), (83, "when you add"), (15, "in pairs first")],
    ),
    "sigma-by-hand": (
        [126, 126.0],
        [(484, "each one first"), (22, "Add their squares"), (77, "i = 4")],
    ),
    "column-means": (
        [lambda X: sum(X) / len(X), lambda X: [np.mean(column) for column in X.T]],
        [(np.mean, "whole table"), (lambda X: X.mean(1), "of the rows"), (sum, "Divide")],
    ),
    "rows-of-cluster": (
        [
            lambda X, labels, c: X[np.flatnonzero(labels == c)],
            lambda X, labels, c: [X[i] for i in range(len(X)) if labels[i] == c],
        ],
        [
            (lambda X, labels, c: labels == c, "the mask"),
            (lambda X, labels, c: X[labels != c], "other clusters"),
            (lambda X, labels, c: X[c], "row number c"),
        ],
    ),
    "distances-to-point": (
        [
            lambda X, point: cdist(X, [point], "sqeuclidean")[:, 0],
            lambda X, point: [math.dist(x, point) ** 2 for x in X],
        ],
        [
            (lambda X, point: cdist(X, [point])[:, 0], "no square root"),
            (lambda X, point: sum((X - point) ** 2), "each column"),
            (lambda X, point: np.sum((X - point) ** 2), "whole table"),
        ],
    ),
    "nearest-row": (
        [
            lambda X, x: cdist(X, [x]).argmin(),
            lambda X, x: assign_by_loops([x], X)[0],
            searching(),
            searching(power=1),
            searching(1e9),
        ],
        [
            (lambda X, x: cdist(X, [x]).min() ** 2, "its position"),
            (lambda X, x: cdist(X, [x]).argmax(), "farthest"),
            (lambda X, x: X[cdist(X, [x]).argmin()], "row itself"),
            (searching(above=0), "Do not skip a distance of 0"),
            (searching(999_999), "too low"),
            (searching(1000, power=1), "too low"),
        ],
    ),
    "hartigan-loop": (
        [by_inertias(), lambda X, labels, k: by_inertias()(X, labels, k).tolist()],
        [
            (by_inertias(passes=1), "one pass"),
            (by_inertias(passes=2), "two passes"),
            (by_inertias(first=True), "lowest cost"),
        ],
    ),
    "plain-ward": (
        [scipys("ward"), lambda X, k: cl.agglomerate(X).cut(k)],
        [
            (scipys("ward", 1), "too early"),
            (scipys("ward", -1), "too many"),
            (scipys("single"), "group the points"),
        ],
    ),
    "davies-bouldin-by-hand": (
        [0.286, (2 / 3 + 5 / 26) / 3],
        [(1 / 3, "worst ratio of all"), (0.859, "Divide"), (0.237, "every ratio")],
    ),
    "goodman-kruskal": (
        [
            tally(lambda d: np.sign(d).sum() / np.count_nonzero(d)),
            tally(lambda d: 2 * (d[d != 0] > 0).mean() - 1),
        ],
        [
            (tally(lambda d: np.sign(d).mean()), "denominator"),
            (tally(lambda d: 2 * (d >= 0).mean() - 1), "as a shorter"),
            (tally(lambda d: 2 * (d[d != 0] < 0).mean() - 1), "reversed"),
        ],
    ),
    "read-the-indices": (
        ["c", "C"],
        [("a", "one cluster"), ("b", "very best"), ("d", "round clusters")],
    ),
    "kernel-density": (
        [
            lambda x, points, h: norm(points, h).pdf(x).mean(),
            lambda x, points, h: norm.pdf((x - points) / h).sum() / (h * len(points)),
        ],
        [
            (lambda x, points, h: norm(points, h).pdf(x).sum(), "not their sum"),
            (lambda x, points, h: norm.pdf((x - points) / h).mean(), "Divide by h"),
            (lambda x, points, h: np.exp(-(((x - points) / h) ** 2) / 2).mean() / h, "missing"),
        ],
    ),
    "kothari-cost": (
        [204, 105 + 11 * 9.0],
        [(123, "Every point"), (150, "both neighbours"), (99, "Add the inertia")],
    ),
    "median-by-hand": (
        [36, 21 + 15.0],
        [(38.4, "from the mean"), (38, "best shop"), ([11, 8], "single number")],
    ),
    "break-the-median": (
        [59, 59.0],
        [(58, "still one"), (117, "them all"), (58.5, "whole number")],
    ),
    "posterior": (
        [
            bayes(),
            lambda *case: bayes()(*case).tolist(),
            shifted_by(lambda logs, *_: logs.argmax()),
        ],
        [
            (bayes(prior=0), "priors"),
            (bayes(spread=abs), "standard deviations"),
            (bayes(logs=False), "NaN"),
            (shifted_by(lambda *_: 0), "np.exp of a large number"),
            (shifted_by(lambda *_: -1), "np.exp of a large number"),
            (shifted_by(lambda logs, gaps, priors: gaps.argmin()), "np.exp of a large number"),
            (shifted_by(lambda logs, gaps, priors: priors.argmax()), "np.exp of a large number"),
        ],
    ),
    "read-a-posterior": (
        ["d", "D"],
        [("a", "divided by"), ("b", "every point"), ("c", "add up to 1")],
    ),
    "update-the-inverse": (
        [
            lambda *case: np.linalg.inv(mixed(*case)),
            lambda P, d, rate: np.linalg.solve(mixed(P, d, rate), np.eye(len(d))).tolist(),
        ],
        [
            (mixed, "Return its inverse"),
            (lambda P, d, rate: mixed(np.linalg.inv(P), d, rate), "applied to its inverse"),
            (lambda P, d, rate: (1 - rate) * np.linalg.inv(mixed(P, d, rate)), "in front"),
        ],
    ),
    "online-by-hand": (
        [[5.5, 16], (16, 5.5)],
        [([3, 14.5], "have moved"), ([8, 18], "half of the way"), (5.5, "list of 2")],
    ),
    "wake-a-centre": ([37, 37.0], [(36, "just wins"), (38, "start at 1"), (36.25, "whole number")]),
    "rpcl-step": (
        [contest(), contest(kind=list)],
        [
            (contest(push=1), "away from"),
            (contest(count=0), "count"),
            (contest(count=0.5), "not its square"),
            (contest(push=0), "not moved"),
        ],
    ),
    "push-too-hard": ([-1.2, -6 / 5], [(1.2, "away from"), (-1, "grows"), (0, "displace")]),
    "read-the-count": (
        ["b", "B"],
        [("a", "no push"), ("c", "We chose"), ("d", "all the centres but one")],
    ),
    "ward-by-hand": ([302.5, 605 / 2], [(367.5, "closest"), (605, "twice"), (49, "sizes")]),
    "ward-cost": (
        [
            added,
            lambda A, B: math.dist(A.mean(axis=0), B.mean(axis=0)) ** 2 / (1 / len(A) + 1 / len(B)),
        ],
        [
            (lambda A, B: 2 * added(A, B), "half of it"),
            (lambda A, B: spread(np.vstack([A, B])), "Subtract"),
            (lambda A, B: math.dist(A.mean(axis=0), B.mean(axis=0)) ** 2, "the two sizes"),
        ],
    ),
    "ward-update": (
        [
            updating(),
            lambda ij, ik, jk, *n: np.dot(
                cl.L_INDICES["ward"].update_coefficients(*n)[3:], [ij, ik, jk]
            ),
        ],
        [
            (updating(e=1), "subtracted"),
            (updating(e=0), "missing"),
            (updating(order=-1), "goes with"),
        ],
    ),
    "read-the-heights": ([32.5, 65 / 2], [(65, "twice"), (13, "square roots"), (18, "first two")]),
    "beat-ward": (
        [[6, 9], (9.5, 5.5)],
        [
            ([1, 13], "is the best"),
            ([5, 10], "tie"),
            ([2, 13], "is the best"),
            ([2, 4], "is the best"),
            ([6, 20], "strictly between"),
            (6, "list of 2"),
        ],
    ),
    "l-index-by-hand": (
        [19.57, 587 / 30],
        [(23.98, "twice"), (20.07, "exchanged"), (28.4, "taken off")],
    ),
    "l-index": (
        [by_blocks(), by_indicators],
        [
            (by_blocks(own=0.5), "twice"),
            (by_blocks(sign=-1), "own signs"),
            (by_blocks(order=-1), "first cluster"),
        ],
    ),
    "make-an-inversion": (
        [[29, 51], (31, -56)],
        [([29, 40], "do not merge first"), ([29, 60], "not lower"), (52, "list of 2")],
    ),
    "update-by-hand": (
        [[-7 / 36, 7 / 9, 2 / 9], (-0.194, 0.778, 0.222)],
        [
            ([-7 / 72, 7 / 9, 2 / 9], "factor 2"),
            ([-7 / 36, 2 / 9, 7 / 9], "F goes"),
            ([-28 / 81, 7 / 9, 2 / 9], "union and cluster k"),
        ],
    ),
    "read-the-iris-table": (
        ["c", "C"],
        [("a", "three species"), ("b", "Any tree"), ("d", "figure 6")],
    ),
    "inertia-by-hand": ([58, 58.0], [(11.6, "their sum"), (14, "Square"), (155.2, "its own")]),
    "within-inertia": (
        [cl.inertia, over_clusters(lambda m: len(m) * m.var(axis=0).sum())],
        [
            (over_clusters(lambda m: m.var(axis=0).sum()), "variances"),
            (over_clusters(lambda m: m.size * m.var()), "axis=0"),
            (lambda X, labels: cl.inertia(X, labels) / len(X), "is a sum"),
        ],
    ),
    "huygens-by-hand": (
        [1403, 296 + 27 * 41.0],
        [(337, "Multiply"), (468.88, "squared distance"), (1107, "own inertia")],
    ),
    "correlation": (
        [
            lambda x, y: np.corrcoef(x, y)[0, 1],
            lambda x, y: cl.standardise(x) @ cl.standardise(y) / len(x),
        ],
        [
            (lambda x, y: (x * y).mean() - x.mean() * y.mean(), "covariance"),
            (lambda x, y: np.cov(x, y)[0, 1] / x.std() / y.std(), "divisors"),
            (lambda x, y: x @ y / math.hypot(*x) / math.hypot(*y), "Centre each"),
        ],
    ),
    "change-the-units": (
        [97, 679 / 7],
        [(9409, "squared along"), (1 / 97, "shrink"), (1000, "too high")],
    ),
    "read-r-squared": (
        ["d", "D"],
        [("a", "total is fixed"), ("b", "no groups"), ("c", "higher R² than the species")],
    ),
    "stirling-by-hand": (
        [145_750, np.int64(145_750)],
        [(43435, "Pascal"), (71425, "wrong term"), (145_751, "too high")],
    ),
    "stirling-triangle": (
        [triangle(object), remembering],
        [(triangle(np.int64), "overflow"), (triangle(float), "float"), (math.comb, "Pascal")],
    ),
    "brute-force": (
        [lambda X, k: sorted(all_inertias(X, k))[0], lambda X, k: cl.exact_partition(X, k).inertia],
        [
            (lambda X, k: max(all_inertias(X, k)), "worst"),
            (lambda X, k: all_inertias(X, k)[0], "inside the loop"),
            (lambda X, k: cl.exact_partition(X, k).labels, "not the labels"),
        ],
    ),
    "a-day-of-brute-force": (
        [22, 22.0],
        [(23, "too short"), (19, "labellings"), (22.5, "whole number")],
    ),
    "bound-a-branch": (
        [116, 98 + 18.0],
        [(98, "weak"), (382.67, "have two"), (18, "already placed")],
    ),
    "out-of-time": (
        ["a", "(a)"],
        [("b", "never reached"), ("c", "lack only the proof"), ("d", "not been proven")],
    ),
    "plus-plus-by-hand": (
        [0.310, 9 / 29],
        [(1 / 3, "square"), (31.034, "percentage"), (0.3, "3 decimals")],
    ),
    "draw-chances": (
        [
            shares_of(lambda d: d.min(axis=1) ** 2),
            lambda X, c: list(shares_of(lambda d: (d * d).min(axis=1))(X, c)),
        ],
        [
            (shares_of(lambda d: d.min(axis=1)), "Square it"),
            (shares_of(lambda d: d[:, -1] ** 2), "not only the latest"),
            (lambda X, c: cdist(X, c).min(axis=1) ** 2, "Divide"),
        ],
    ),
    "lure-the-draw": ([80, math.sqrt(6400)], [(1600, "D²"), (4, "all together"), (6400, "root")]),
    "read-the-bound": (["d", " d"], [("a", "poor partition"), ("b", "each run"), ("c", "k alone")]),
    "restarts-needed": (
        [305, 305.0],
        [(66, "do not add up"), (304, "Round up"), (100, "too low")],
    ),
    "best-swap": (
        [swapping(), swapping(slice(None, None, -1))],
        [
            (lambda X, c: cl.lloyd(X, len(c), init=c).inertia, "no swap"),
            (lambda X, c: cl.best_partition(X, len(c), seed=0).inertia, "more than one swap"),
            (swapping(choose=max), "smallest input"),
        ],
    ),
    "squared-distance": (
        [lambda x, y: math.dist(x, y) ** 2, lambda a, b: (a - b) @ (a - b)],
        [
            (math.dist, "square root"),
            (lambda x, y: sum(x - y) ** 2, "Square each one first"),
            (lambda x, y: (x[0] - y[0]) ** 2 + (x[1] - y[1]) ** 2, "only two coordinates"),
            (lambda x, y: (x - y) ** 2, "add them up"),
        ],
    ),
    "lloyd-by-hand": (
        [[7, 14], (14.0, 7.0), np.array([7, 14])],
        [
            ([5, 11.6], "one round"),
            ([6, 12.75], "two rounds"),
            (7, "list of 2"),
            ([7, 15], "2nd entry is too high"),
        ],
    ),
    "assign-points": (
        [
            assign_by_loops,
            lambda X, c: cdist(X, c).argmin(axis=1).astype(float),
            assigning(searching()),
        ],
        [
            (lambda X, c: cdist(X, c).argmax(axis=1), "farthest"),
            (lambda X, c: cdist(X, c).argmin(axis=0), "check the axis"),
            (lambda X, c: cdist(X, c, "cityblock").argmin(axis=1), "squares"),
            (lambda X, c: len(c) - 1 - cdist(X, c)[:, ::-1].argmin(axis=1), "tie"),
            (lambda X, c: cdist(X, c).argmin(axis=1) + 1, "start from 0"),
            (lambda X, c: cdist(X[:, :2], c[:, :2]).argmin(axis=1), "smallest input"),
            (assigning(searching(above=0)), "smallest input"),
            (assigning(searching(999_999)), "too low"),
            (assigning(searching(1000, power=1)), "too low"),
        ],
    ),
    "barycentres": (
        [barycentres_by_sums, means(lambda points: tuple(points.mean(axis=0).astype(np.float32)))],
        [
            (means(np.mean), "axis=0"),
            (means(lambda points: np.median(points, axis=0)), "median"),
            (means(lambda points: points.sum(axis=0)), "do not divide"),
            (lambda X, labels, k: barycentres_by_sums(X, labels, k).astype(int), "decimals"),
        ],
    ),
    "lloyd-loop": (
        [
            lambda X, c: KMeans(len(c), init=c, n_init=1, tol=0).fit(X).labels_,
            lambda X, c: (9 - labels_after(99)(X, c)).tolist(),  # numbered otherwise
            lloyd_that_overwrites,
        ],
        [
            (assign_by_loops, "first assignment"),
            (lambda X, c: cdist(X, c * np.nan).argmin(axis=1), "returns a list"),
            (labels_after(10), "ten rounds"),
            (labels_after(20), "before the run has ended"),
        ],
    ),
    "trap-lloyd": (
        [[[6.5, 75], [6.5, 80]], np.array([[13, 80], [13, 75]])],
        [
            ([[0, 75], [13, 75]], "finds the best"),
            ([[0, 75], [13, 80]], "finds the best"),
            ([0, 5], "2 × 2"),
            ([[0, 0], [0, 0]], "gets no corner"),
        ],
    ),
    "read-the-centres": (
        ["AGR", " agr "],
        [("DEF", "large in every period"), ("EDU", "in per cent"), ("farming", "name of a column")],
    ),
    "transfer-by-hand": (
        [-4.83, -29 / 6],
        [
            (4.83, "sign"),
            (-4.84, "close"),
            (24, "stayed still"),
            (56.83, "wrong way round"),
            ("-4.83", "single number"),
        ],
    ),
    "transfer-cost": (
        [
            cost(lambda n: n / (n - 1), lambda m: m / (m + 1)),
            cost(lambda n: 1 + 1 / (n - 1), lambda m: np.array([1 - 1 / (m + 1)])),
        ],
        [
            (cost(lambda n: 1, lambda m: 1), "Lloyd's comparison"),
            (cost(lambda n: n / (n + 1), lambda m: m / (m + 1)), "shrinks"),
            (cost(lambda n: n / (n - 1), lambda m: m / (m + 1), 1), "Square"),
            (cost(lambda n: -n / (n - 1), lambda m: -m / (m + 1)), "sign"),
        ],
    ),
    "move-the-centres": (
        [
            lambda x, g, n, h, m: ((n * g - x) / (n - 1), (m * h + x) / (m + 1)),
            lambda x, g, n, h, m: np.array([g - (x - g) / (n - 1), h - (h - x) / (m + 1)]),
        ],
        [
            (move_in_place, "changed its input g"),
            (lambda x, g, n, h, m: (g + (g - x) / n, h + (x - h) / m), "old sizes"),
            (lambda x, g, n, h, m: (g + (x - g) / (n - 1), h + (x - h) / (m + 1)), "away from it"),
        ],
    ),
    "trap-hartigan": (
        [29.7, 29.69, 21 * math.sqrt(2)],
        [
            (21, "square"),
            (882, "square of the width"),
            (29.68, "close"),
            (22, "too low"),
            (math.nan, "NaN"),
        ],
    ),
    "count-the-full-rows": ([464, 464.0], [(461, "twice"), (535, "enough"), (74, "dropped")]),
    "original-units": (
        [
            lambda centres, X: X.mean(0) + X.std(0) * centres,
            lambda centres, X: StandardScaler().fit(X).inverse_transform(centres).tolist(),
        ],
        [
            (lambda centres, X: centres * X.std(0), "add"),
            (lambda centres, X: (centres + X.mean(0)) * X.std(0), "order"),
            (lambda centres, X: centres * X.std(0, ddof=1) + X.mean(0), "divisor"),
            (lambda centres, X: centres * X.std() + X.mean(), "axis=0"),
        ],
    ),
    "write-the-conclusion": (
        ["d", "D"],
        [("a", "share a group"), ("b", "overlap"), ("c", "uniform")],
    ),
    "repaint": (
        [
            lambda pixels, palette: palette[cdist(pixels, palette).argmin(axis=1)],
            lambda pixels, palette: [min(palette, key=lambda c: math.dist(x, c)) for x in pixels],
            painting(searching()),
            painting(searching(4)),  # no two colours are that far apart
        ],
        [
            (lambda pixels, palette: cdist(pixels, palette).argmin(axis=1), "array"),
            (lambda x, palette: palette[cdist(x, palette, "cityblock").argmin(1)], "squares"),
            (lambda x, palette: palette[cdist(x, palette).argmax(1)], "farthest"),
            (painting(searching(1)), "np.inf"),
            (painting(searching(1, power=1)), "np.inf"),
            (painting(searching(2)), "np.inf"),
            (painting(searching(above=0)), "too high"),
        ],
    ),
    "count-the-bytes": (
        [105648, 480 * 440 / 2 + 48],
        [(105600, "palette"), (845184, "bits"), (211248, "less than a byte")],
    ),
    "inertia-from-r": (
        [27.64, 25.8 * 15 / 14],
        [(24.08, "smaller"), (26.71, "squares"), (25.8, "scales")],
    ),
    "linkages-by-hand": (
        [[5, 20, 13.33], (5, 20, 40 / 3)],
        [([5, 13.33, 20], "order"), ([5, 20, 12.5], "all six"), ([5, 20], "3")],
    ),
    "rand-by-hand": (
        [0.198, 0.1979],
        [(0.579, "both above and below"), (0.104, "line too"), (0.3, "too high")],
    ),
    "silhouette-by-hand": (
        [0.78, 16 / 20.5],
        [(5 / 6, "too high"), (35 / 41, "itself"), (0.5, "too low")],
    ),
    "read-the-gap": ([4, 4.0], [(7, "highest"), (5, "less than the error"), (2, "too low")]),
    "m-step-by-hand": (
        [[0.475, 7.737], np.array([1.9 / 4, 14.7 / 1.9])],
        [([0.475, 3.675], "sum of the posteriors"), ([1.9, 7.737], "number of points"), (1, "2")],
    ),
    "m-step": (
        [m_step_by_numpy(), m_step_by_einsum],
        [
            (m_step_by_numpy(bias=False), "covariances"),
            (m_step_by_numpy(total=np.sum), "add up to 1"),
            (m_step_by_numpy(centred=False), "subtract"),
            (lambda X, posteriors: m_step_by_einsum(X, posteriors)[:2], "three things"),
        ],
    ),
    "bic-by-hand": (
        [2636.7, 2502 + 23 * math.log(350)],
        [(2642.6, "last one"), (2660.2, "symmetric"), (2560.5, "natural")],
    ),
    "dbscan-by-hand": (
        [[2, 2, 5], (2, 2, 5)],
        [([0, 0, 9], "own neighbours"), ([2, 3, 4], "too high"), (9, "3")],
    ),
    "core-points": (
        [
            lambda X, eps, least: (cdist(X, X) <= eps).sum(axis=1) >= least,
            lambda X, eps, least: [sum(math.dist(x, y) <= eps for y in X) >= least for x in X],
        ],
        [
            (lambda X, eps, least: (cdist(X, X) < eps).sum(axis=1) >= least, "use <="),
            (lambda X, eps, least: (cdist(X, X) <= eps).sum(axis=1) > least, "is enough"),
            (lambda X, eps, least: (cdist(X, X) ** 2 <= eps).sum(axis=1) >= least, "eps**2"),
            (lambda X, eps, least: (cdist(X, X) <= eps).sum(axis=1), "True or False"),
        ],
    ),
    "dbscan-loop": (
        [
            dbscan_by_sklearn(),
            dbscan_by_sklearn(change=lambda f: [c + 1 if c >= 0 else c for c in f.labels_]),
        ],
        [
            (dbscan_by_sklearn(more=1), "own neighbours"),
            (dbscan_by_sklearn(change=cores_only), "border points as noise"),
            (dbscan_by_sklearn(change=lambda found: found.labels_ + 1), "must be -1"),
            (dbscan_by_sklearn(change=large_clusters_only), "small cluster"),
        ],
    ),
    "choose-a-method": (["a", "A"], [("b", "round"), ("c", "straight"), ("d", "not curved")]),
    "spot-the-code": (["b", "B"], [("a", "code"), ("d", "a total"), ("c", "still a code")]),
    "distance-after-logarithms": (
        [20, 2**2 + 4**2],
        [(4.47, "its square"), (6, "Square each"), (106.04, "natural")],
    ),
    "kept-by-hand": (
        [37.52, 2.4**2 + 2.6**2 + 25],
        [(314, "Subtract the barycentre"), (44, "total inertia"), (12.51, "is a sum")],
    ),
    "scores-on-an-axis": (
        [
            lambda X, u: X @ u - np.mean(X @ u),
            lambda X, u: [np.dot(x - X.mean(axis=0), u) for x in X],
        ],
        [
            (lambda X, u: X.dot(u), "Subtract the barycentre"),
            (lambda X, u: (X - np.mean(X)).dot(u), "axis=0"),
            (lambda X, u: abs(X @ u - np.mean(X @ u)), "sign"),
        ],
    ),
    "how-many-axes": (
        [[4, 83], (4, 82.7)],
        [([3, 66], "one more"), ([5, 92], "too high"), (4, "2")],
    ),
    "matching-and-jaccard": (
        [[0.6, 0.86], [6 / 10, 6 / 7]],
        [([0.6, 0.14], "Subtract it"), ([0.4, 0.86], "agreements"), (0.6, "2")],
    ),
    "gower-by-hand": (
        [0.44, (16 / 50 + 1) / 3],
        [(0.33, "by 3"), (0.58, "not a difference"), (0.408, "range"), (1.32, "mean")],
    ),
    "prepare-the-survey": (["d", "D"], [("c", "age groups"), ("a", "rare job"), ("b", "order")]),
    "find-the-medoid": (
        [[1, 24], (1, 24.0)],
        [([1, 218], "squares"), ([0, 28], "farthest"), (1, "2")],
    ),
    "medoid-cost": (
        [
            lambda D, medoids: D[:, medoids].min(axis=1).sum(),
            lambda D, medoids: sum(min(row[m] for m in medoids) for row in D),
        ],
        [
            (lambda D, medoids: (D[medoids].min(axis=0) ** 2).sum(), "squares"),
            (lambda D, medoids: D[:, medoids].sum(), "nearest medoid"),
            (lambda D, medoids: D[medoids].min(axis=0).mean(), "is a sum"),
        ],
    ),
    "best-medoid-swap": (
        [
            swap_by_subsets(),
            lambda D, m: next(cl.kmedoids_steps(distances=D, k=len(m), init=m)).swap_costs.min(),
        ],
        [
            (swap_by_subsets(keep=False), "present cost"),
            (swap_by_subsets(first_only=True), "each medoid in turn"),
            (lambda D, m: min(D[[*m, r]].min(axis=0).sum() for r in range(len(D))), "removing"),
        ],
    ),
    "valley-by-hand": (
        [0.063, 0.062, 8 / 128],
        [(0.055, "no point at all"), (0.006, "emptier end"), (0.109, "one of the tosses")],
    ),
    "count-the-stretches": (
        [
            lambda places: np.diff(np.sort(places).searchsorted([-0.25, 0.25, 0.75, 1.25])),
            lambda places: [sum(a <= x < a + 0.5 for x in places) for a in (-0.25, 0.25, 0.75)],
        ],
        [
            (lambda places: np.bincount(np.digitize(places, [0.25, 0.75])), "equally wide"),
            (lambda places: [sum(abs(places - m) <= 0.25) for m in (0, 0.5, 1)], "left end"),
            (lambda places: len(places), "3"),
        ],
    ),
    "what-the-test-shows": (["b", "B"], [("c", "any cloud"), ("a", "four"), ("d", "other rows")]),
    "overlap-by-hand": (
        [0.5, 4 / 8],
        [(0.44, "not drawn"), (0.57, "at least one"), (0.8, "too high")],
    ),
    "honest-conclusion": (["c", "C"], [("d", "Slices"), ("b", "predict"), ("a", "not prove")]),
    "second-opinion": (
        ["b", "B."],
        [("a", "rectangle"), ("d", "stop earlier"), ("c", "different paths"), (3, "one letter")],
    ),
}
