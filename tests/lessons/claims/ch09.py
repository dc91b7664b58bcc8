import math

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from scipy.stats import norm

import clusterlab as cl
import clusterlab_widgets as cw
from support.by_hand import (
    PENGUINS,
    mean,
    misplaced,
)
from support.prose import Lesson

says = Lesson("ch09")
MEANS, FOUR = np.array([1, 4]), np.array([0, 2, 3, 5])
UNTIED = [
    "falls quickly towards 0",
    "rounds them to 0",
    "then becomes 0/0",
    "count 0.8 towards one cluster, and 0.2",
    "variance then goes to 0",
    "lets a variance reach 0",
    "its distance is 0",
    "first cluster goes to 1",
    "s^2 goes to 0",
    "exp goes to 0. The posterior goes to 1",
    "only when the covariance is 0",
    "positive, and add up to 1",
    "eta_s = eta/10",
    "prior falls towards 0",
]


def _shares(weights):
    return weights / np.sum(weights)


def gaussians():
    says(
        "its mean at # and the standard deviation #, … its mean at # and the standard deviation #",
        *says.in_figure("one_gaussian", "μ = #, s = # μ = #, s = #"),
    )
    says("under each curve is #", np.diff(norm.cdf([-np.inf, np.inf])))
    says("Here pi = # … e = # … it is # when t = #", math.pi, math.e, math.exp(t := 0), t)


def bayes_rule():
    prior, variance, x = 1 / 2, 1, 2
    density = norm.pdf(x, MEANS, variance**0.5)
    joint, posterior = prior * density, _shares(density)
    says(
        "the prior # and the variance #. Their means are #. We find a point at x = #",
        prior,
        variance,
        MEANS,
        x,
    )
    says("points near # if it is common, and if its density at #", x, x)
    says("| Density at # |", x)
    for c in range(2):
        says(f"| {c}, with the mean # | # |", MEANS[c], [prior, density[c], joint[c], posterior[c]])
    says("| #, with the mean 1 | … | #, with the mean 4 |", *range(len(MEANS)))
    says("| Total | | | # |", [joint.sum(), posterior.sum()])
    says("points near #, # come from", x, posterior[0])
    says(
        "their means at #. At x = #, their heights are # … cross at #, and at x = # they are #",
        MEANS,
        x,
        joint,
        MEANS.mean(),
        x,
        posterior,
    )
    logs = np.array(says.in_code("logs = np.array([#, #])"))
    says("this gives # for one cluster, and # for … This leaves #", *logs, logs - logs.max())
    priors = np.array([0.1, 0.9])
    says(
        "with the means # and the variance #. Now let their priors be # … the point # … still #",
        MEANS,
        variance,
        priors,
        x,
        density,
    )
    says(
        "Prior × density is # = # for the first cluster, and # = # for",
        [priors[0], density[0]],
        (priors * density)[0],
        [priors[1], density[1]],
        (priors * density)[1],
    )
    says(
        "So the posterior is #/# = #",
        (priors * density)[0],
        priors @ density,
        _shares(priors * density)[0],
    )


def one_round_of_em():
    start, e, m, *_, end = cl.gaussian_mixture_steps(FOUR, 2, init=MEANS.tolist(), variance=1)
    shares = e.posteriors.T
    assert e.posteriors == pytest.approx(np.array([_shares(norm.pdf(x, MEANS)) for x in FOUR]))
    assert start.covariances[0] == start.covariances[1]
    says(
        "Take the points #. We start … priors are #, the means are #, and the variances are #",
        FOUR,
        start.priors[0],
        MEANS,
        start.covariances[0],
    )
    says("already done the point #", FOUR[1])
    says("| Point | # | Sum |", FOUR)
    for c in range(2):
        says(f"| Posterior for cluster {c} | # | # |", shares[c], shares[c].sum())
    held = shares[0].sum()
    says(
        'add up to #. So this cluster holds "# points" out of #, and its new prior is #',
        held,
        held,
        len(FOUR),
        [held, len(FOUR)],
    )
    says(
        "frac # = #. … frac # times #^2 + # times #^2 + # times #^2 + # times #^2 # = #",
        [np.c_[shares[0], FOUR], held],
        m.centres[0],
        *np.c_[shares[0], abs(FOUR - m.centres[0])].ravel(),
        held,
        m.covariances[0],
    )
    says(
        "gets the prior #, the mean # and the variance #",
        m.priors[1],
        m.centres[1],
        m.covariances[1],
    )
    says("bells over the points #", FOUR)
    says("the round raises it from #", [start.log_likelihood, m.log_likelihood])
    says(
        "The means stop at #. The point # always … The point # does", end.centres, FOUR[0], FOUR[-1]
    )
    says(
        "In our round, # = #, which is the mean of #", np.c_[m.priors, m.centres], FOUR.mean(), FOUR
    )
    for phrase in ("priors add up to #", "because they add up to #"):
        says(phrase, m.priors.sum())
    says("point's posteriors add up to #", shares[:, 0].sum())


def covariances():
    points = np.array([[0, 0], [2, 1], [4, 5]])
    differences = points - mean(points)
    says(
        "the points (#) have the mean (#). Their differences from it are (#)",
        points,
        mean(points),
        differences,
    )
    says(
        "products are #. So the covariance is 10/3 = #",
        differences.prod(axis=1),
        np.cov(points.T, bias=True)[0, 1],
    )
    d, e = (says.in_code(f"{name} = np.array([#, #])") for name in "de")
    weights = says.in_code("tables, axis=0, weights=[#, #]")
    says(
        "top right entry is #) = #",
        np.c_[weights, [np.prod(d), np.prod(e)]],
        np.dot(weights, [np.prod(d), np.prod(e)]),
    )
    matrix = np.diag([4, 1])
    variances = matrix.diagonal()
    says("with the variances #, and the covariance #", variances, matrix[0, 1])
    says("It holds #, where Sigma holds #", np.linalg.inv(matrix).diagonal(), variances)
    says("the vector (d_1/#, d_2/#) … is d_1^2/# + d_2^2/#", *variances, *variances)
    says("determinant, here #", variances)


def em_recovers_from_a_bad_start_after_many_slow_rounds():
    cigars = cl.generate("ellipses")
    steps = cw.MixtureStepper(cigars, k=3, init="k-means").steps
    first, last = (cl.adjusted_rand(steps[i].posteriors.argmax(1), cigars.groups) for i in (1, -1))
    assert first < 0.5 < last == 1
    rises = np.diff([step.log_likelihood for step in steps[::2]])
    assert (rises[: rises.argmax()] < 1).sum() >= 10


def a_small_variance_makes_a_step():
    legend = says.figure("hardening").axes[0].get_legend_handles_labels()[1]
    variances = [float(label.split()[-1]) for label in legend]
    ends = [_shares(norm.pdf(x, MEANS, variances[-1] ** 0.5))[0] for x in MEANS]
    says(
        "their means at #. With the variance #,"
        " … With #, it is steeper. With #, it drops from # at x = #",
        MEANS,
        *variances,
        ends,
        MEANS.mean(),
    )
    says("nearest mean goes to #, and all the others go to #", *ends)


def _numbers_of_one_gaussian(p):
    return 1 + p + math.comb(p + 1, 2)


def bic():
    k, p = 3, 2
    fit = cl.gaussian_mixture(cl.generate("blobs"), k, seed=0)
    m = (fit.bic + 2 * fit.log_likelihood) / math.log(len(fit.labels))
    symbols = {
        r"\text{BIC}": fit.bic,
        r"\text{log-likelihood}": fit.log_likelihood,
        "n": len(fit.labels),
    }
    says.formula(r"\text{BIC}", symbols | {"m": k * _numbers_of_one_gaussian(p) - 1})
    says("For # Gaussians and # columns, m = … = #", k, p, m)
    n, before, more = 500, -1500, _numbers_of_one_gaussian(p)
    penalty = more * math.log(n)
    says("On # points with # columns, two Gaussians have the log-likelihood #", n, p, before)
    says(
        "adds # numbers: a prior, # for its mean, and # for … by # ln # = #",
        more,
        p,
        more - p - 1,
        more,
        n,
        penalty,
    )
    says("by more than #. It must be above #", penalty / 2, before + penalty / 2)
    low, stop = says.in_code('iris") for k in range(#, #)')
    scores = {k: says.in_code(f"k = {k}: BIC #") for k in range(low, stop)}
    iris = cl.load("iris")
    says("mixtures of # Gaussians … At k = #, compare", [low, stop - 1], len(set(iris.groups)))
    says("At k = #, the mixture is much", len(set(iris.groups)))
    says("prefers # Gaussians to #", *sorted(scores, key=scores.get)[:2])
    says(
        "Gaussian adds # numbers, and # flowers",
        _numbers_of_one_gaussian(len(iris.columns)),
        len(iris),
    )


def the_penguins():
    scaled = cl.standardise(PENGUINS)
    scores = {k: says.in_output(f"k = {k}: log-likelihood #, BIC #")[1] for k in range(1, 6)}
    k = min(scores, key=scores.get)
    says("BIC is lowest at k = #", k)
    k_means, mixture = (
        misplaced(PENGUINS.groups, run(scaled, k, seed=0).labels)
        for run in (cl.best_partition, cl.gaussian_mixture)
    )
    says("put # of the # penguins", k_means, len(PENGUINS))
    says("Only # penguins are now with the wrong species, instead of #", mixture, k_means)


def medians():
    right, wrong = [1, 2, 3, 4, 5], [1, 2, 3, 4, 500]
    says(
        "The numbers # have the mean #. If someone types # instead of #, the mean becomes #",
        right,
        mean(right),
        wrong[-1],
        right[-1],
        mean(wrong),
    )
    says("Here it is still #", np.median(wrong))
    says("There are # points, so the mean", says.in_code('"blobs", #, k=1'))
    a, b = np.array([3, 1]), np.array([7, 4])
    says("from (#) to (#) it is # = #", a, b, b - a, cdist([a], [b], "cityblock"))
    says(
        "grid, # apart across and # apart … length #. A red … length #",
        *(b - a),
        math.dist(a, b),
        sum(b - a),
    )


def the_stray_point_pulls_a_mean_out_of_its_clump_and_no_median():
    mistyped = np.vstack([cl.standardise(cl.load("faithful"))[:30], [[14, 1]]])
    means, medians = (
        run(mistyped, 2, init=[[-1, -1], [1, 1]]).centres[1, 0] for run in (cl.lloyd, cl.kmedians)
    )
    assert medians < mistyped[:30, 0].max() < means
    says("has # eruptions", says.in_code("geyser[:#]"))


def problem_2():
    centre, prior, deviations, far = 0, 1 / 2, [1, 3], 3
    says(
        "the mean # and the prior #. Their standard deviations are #"
        " … x = #? And at x = #, and at x = #",
        centre,
        prior,
        deviations,
        centre,
        far,
        -far,
    )
    middle, side = (norm.pdf(x, centre, deviations) for x in (centre, far))
    says(
        "At #, the densities are #, so the narrow Gaussian has the posterior #",
        centre,
        middle,
        _shares(middle)[0],
    )
    says(
        "At # and at #, the densities are #, so the wide Gaussian has the posterior #",
        far,
        -far,
        side,
        _shares(side)[1],
    )


def three_ellipses_do_worse_than_six():
    cigars = cl.generate("ellipses")
    three, six = (
        [
            cl.adjusted_rand(cigars.groups, cl.elliptical_kmeans(cigars, k, seed=s).labels)
            for s in range(3)
        ]
        for k in (3, 6)
    )
    assert max(three) < 0.9 < min(six)
    says("Now set k to #", len(set(cigars.groups)))


def the_small_group():
    sizes = says.in_code("np.repeat(corners, [#, #, #]")
    says("The second one holds # of", _shares(sizes)[1])
    says("has fallen to almost #", says.in_output("Cheung: [0.5 #"))


def the_algebra_of_a_gaussian():
    x, centre, s, w = 2.3, 1.1, 1.7, 0.3
    density = norm.pdf(x, centre, s)
    symbols = {"x": x, r"\pi": math.pi, r"\mu": centre, r"\mu_c": centre, "s": s, "s_c": s}
    symbols |= {"G(x)": density, "G_c(x)": density, "w_c": w, "a": 1.5, "b": 2.5}
    for opening in (r"G(x) = \frac{1}{\sqrt{2", r"\ln(1/", r"\ln\big(w_c", r"\frac{\exp("):
        says.formula(opening, symbols)
    p = 5
    says.formula("p(p +", {"p": p}, len(np.triu_indices(p)[0]))
    says.formula("p(p -", {"p": p}, math.comb(p, 2))


def bic_counts_gaussians_and_an_outlier_takes_a_cluster_of_k_medians():
    skewed = np.exp(np.random.default_rng(0).normal(size=(300, 2)))
    bics = [cl.gaussian_mixture(skewed, k, seed=0).bic for k in range(1, 5)]
    assert bics[-1] == min(bics)
    mistyped = np.vstack([cl.standardise(cl.load("faithful"))[:30], [[14, 1]]])
    alone = [cl.kmedians(mistyped, 2, seed=seed).sizes.min() == 1 for seed in range(50)]
    says("this happens for # of the first # seeds", sum(alone), len(alone))
