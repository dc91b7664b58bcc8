import numpy as np

import clusterlab as cl
from support.by_hand import SIX
from support.prose import Lesson

says = Lesson("glossary")
UNTIED = ["from 0 (never) to 1 (always)"]


def the_ranges_of_the_scores():
    rng = np.random.default_rng(0)
    a, b = rng.integers(3, size=(2, 2000))
    says(
        "# if they are the same, about # if",
        cl.adjusted_rand(a, a),
        round(cl.adjusted_rand(a, b), 1),
    )
    says("standardised columns, from # to #", np.corrcoef(a, -a)[0, 1], np.corrcoef(a, a)[0, 1])
    says(
        "the mean # and the standard deviation #",
        np.mean(cl.standardise(a)),
        np.std(cl.standardise(a)),
    )
    says("a point's cluster, from #", cl.lloyd(SIX, 2, seed=0).labels.min())
    worst, best = (
        cl.silhouettes(points, [0, 0, 1, 1])[0] for points in ([0, 5, 0, 0], [0, 0, 5, 5])
    )
    says("than to any other; from # to #", worst, best)
