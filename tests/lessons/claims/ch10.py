import math
import warnings

import numpy as np
import pytest

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab.adaptive.competitive import DECAY
from support.by_hand import (
    default,
)
from support.prose import Lesson

says = Lesson("ch10")
UNTIED = [
    "would be almost 0",
    "set the rate to 0.3",
    "count starts at 1, and rises by 1",
    "count stays at 1",
    "has the count 1 until",
    "are at 0 and at L",
    "(phi) of length 1",
    "back to the length 1",
    "the range from −1 to 1",
]


def _learn(centres, samples, rates):
    """Return where the centres are after each sample."""
    path = [np.array(centres, float)]
    for x, rate in zip(samples, rates, strict=True):
        winner = np.arange(len(centres)) == abs(path[-1] - x).argmin()
        path.append(path[-1] + winner * rate * (x - path[-1]))
    return path[1:]


def the_order_matters():
    start, rate, (a, b) = [0, 10], 1 / 2, (4, 5.5)
    first, second = _learn(start, [a, b], [rate] * 2)
    says("two centres at #, with the rate #", start, rate)
    says(
        "A sample at # arrives. The centre at # wins, and moves to # + # (# - #) = #",
        a,
        start[0],
        start[0],
        rate,
        a,
        start[0],
        first[0],
    )
    says(
        "A sample at # arrives. It is # from the first centre, and # from … moves to #",
        b,
        *abs(first - b),
        second[0],
    )
    says(
        "centres start at #. On the left, the samples # both … ends at #", start, [a, b], second[0]
    )
    says(
        "On the right, the samples # both … ends at #",
        [b, a],
        _learn(start, [b, a], [rate] * 2)[1][1],
    )


def the_rates():
    rate = default(cl.fscl, "rate")
    says("starts at #, and falls by about # after", rate, 1 - math.exp(-DECAY))
    says("eta = # times exp(# t)", rate, -DECAY)
    says("We use eta = # and eta_r = #", default(cl.rpcl, "rate"), default(cl.rpcl, "rival_rate"))


def counting_wins():
    near, far = 2, 9
    values = near * np.arange(1, 9)
    wins = np.argmax(values > far)
    says("at the distance # from one centre, and # from another", near, far)
    says(
        "has the values #, so it wins … its value is #, which is above #",
        values[:wins],
        values[wins],
        far,
    )
    says(
        "rises by # at each win. The far centre's stays at # until it wins"
        " sample #, and then jumps to #",
        near,
        far,
        wins + 1,
        2 * far,
    )
    says("so its value is # in both", far)
    limit = (far / near) ** 2
    says(
        "We need # sqrt u > #, which means u > #. The far centre first wins sample #",
        near,
        far,
        limit,
        math.floor(limit) + 1,
    )
    bound = 2 - 1 / math.inf
    says("it stays below #", bound)
    says("value is # (2 - 1/u), which is always below #", near, near * bound)
    says("far apart, with # points", says.in_code("[0, 7]], [#, #, #], axis=0"))


def two_of_six_centres_leave():
    widget = cw.CompetitiveLearning(cl.generate("blobs", k=4), k=6, method="rpcl")
    assert len(set(widget.steps[-1].labels)) == 4


def a_gentle_push_leaves_the_spare_centre_trapped():
    angles = np.arange(8) * np.pi / 4
    sites = 6 * np.column_stack([np.cos(angles), np.sin(angles)])
    ring = np.tile(sites, (30, 1)) + np.random.default_rng(0).normal(scale=0.7, size=(240, 2))
    gentle, firm = says.in_code("init=nine, rival_rate=#"), 0.005
    says("Rival's rate to #", firm)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "rpcl kept all")
        fits = [
            cl.rpcl(ring, 9, init=[*sites, [0, 0]], rival_rate=r, seed=0) for r in (gentle, firm)
        ]
    assert [fit.k for fit in fits] == [9, 8]


def the_rivals_push_displaces_a_true_centre():
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "rpcl kept all")
        found = cl.rpcl([0, 6] * 200, 2, init=[0, 6], rate=0.006, rival_rate=0.001, seed=0)
    assert found.centres.ravel() == pytest.approx([-1.2, 7.2], abs=0.15)
    left, right, ratio = 0, 10, 11
    d = (right - left) / (ratio - 1)
    says("one group at # and one at #, … be # times", left, right, ratio)
    says("and # + d from … the pull is # eta_r … times (# + d)", right, ratio, right)
    says("equal when d = #. So the centre stops at #, not at #", d, left - d, left)


def the_geyser():
    says("the # eruptions # times", len(cl.load("faithful")), default(cl.rpcl, "epochs"))
    rates = says.in_code("for rival_rate in [#, #, #, #, #, #]")
    two = [rate for rate in rates if says.in_output(f"rival's rate {rate}: k = #") == 2]
    says("rival's rate from #, we find two", [two[0], two[-1]])


def problems_1_to_3():
    start, samples, rates = 100, [3, 7, 8], 1 / np.arange(1, 4)
    a, b, c = _learn([start], samples, rates)
    says("A centre starts at #. It wins the samples #, with the rates #", start, samples, rates)
    says(
        "It moves to # + (# - #) = #, then to … = #, and then to … = #",
        start,
        samples[0],
        start,
        a,
        b,
        c,
    )
    says("MacQueen's rates #, dots", rates)
    start, x, rate, close = 0, 10, 0.1, 1
    left = x - np.ravel(_learn([start], [x] * 40, [rate] * 40))
    t = np.argmax(left < close) + 1
    says(
        "A centre is at #. Its group … is at #. The rate is #. How far is the centre from #"
        " … less than # away",
        start,
        x,
        rate,
        x,
        close,
    )
    says("that distance by #. After t wins, the distance is #^t", 1 - rate, [x, 1 - rate])
    says(
        "This is # for t = #, and # for t = #. So it takes # wins",
        left[t - 2],
        t - 1,
        left[t - 1],
        t,
        t,
    )
    rates = 0.5 ** np.arange(2, 60)
    assert _learn([start], [x] * len(rates), rates)[-1] < x * rates.sum()
    says(
        "A centre is at #, and every sample is at #. The rates are # and so on … gets past #",
        start,
        x,
        rates[:3],
        x * rates.sum(),
    )
    says(
        "never more than # from … at most # eta … less than #. So … less than #",
        x,
        x,
        rates.sum(),
        x * rates.sum(),
    )
    says("with k = #, over ten seeds", says.in_code("cl.fscl(data, #"))
