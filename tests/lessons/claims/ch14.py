import numpy as np
import pandas as pd
from scipy.spatial.distance import hamming, jaccard

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab.data.distance_tables import MOST_IN_A_SQUARE
from support.prose import Lesson

says = Lesson("ch14")
UNTIED = ["writes 1 for bus, 2 for car and 3 for bicycle", "holds its rows 1 and 4"]
FRAME = cl.load("votes").to_pandas()
BILLS = FRAME.drop(columns="party")


def three_members_and_two_customers():
    says("has # members … voted on # bills", *BILLS.shape)
    a, b, c = BILLS.iloc[[0, 3, 25], :5].to_numpy(str)
    assert ["".join(row) for row in (a, b, c)] == ["nynyy", "nyyn?", "ynynn"]
    says("3/5 = #. A and C … their distance is #", np.mean(a != b), np.mean(a != c))
    says("1 - 1/4 = #", jaccard(a == "y", b == "y"))
    one, other = np.arange(1000) // 5 == [[0], [1]]
    says("sells # products … each bought # products", len(one), one.sum())
    says(
        "differ in only # columns, so their matching distance is #",
        (one != other).sum(),
        hamming(one, other),
    )
    says("For the two customers, it is #", jaccard(one, other))


def three_people():
    ages = says.in_code('"age": [#, #, #]')
    D = cl.gower(list(zip(ages, ["bus", "bus", "car"], ["yes", "no", None], strict=True)))
    says("| Ana | # | bus … | Ben | # | bus … | Cho | # | car", *ages)
    says("So their distance is (# + 0 + 1)/3 = #", (ages[1] - ages[0]) / np.ptp(ages), D[0, 1])
    says("(0.75 + 1)/2 = #", D[1, 2])


def standardised_indicators():
    indicators = pd.get_dummies(BILLS, dtype=float)
    labels = cl.hartigan(cl.standardise(indicators), 3, restarts=10, seed=0).labels
    few = BILLS[labels == np.bincount(labels).argmin()]
    says("holds only # members", len(few))
    assert (few == "?").mean(axis=1).min() > 0.85
    common, rare = (np.ptp(cl.standardise(np.arange(100) < count)) for count in (50, 1))
    says(
        "are afterwards # apart. If only … afterwards about # apart … about # times",
        common,
        round(rare),
        round((rare / common) ** 2),
    )
    says.formula(r"q\,(1 - q)^2", {"q": 0.3}, np.var(np.arange(10) < 3))


def six_points_on_a_line():
    line = np.array(says.in_code("line = [#, #, #, #, #, #]"))
    start, end = cl.kmedoids_steps(line, 2, init=[0, 1])
    says("Try it on the points #. We start badly, with the medoids at #", line, line[:2])
    says("all join the medoid at # … 1 + 8 + 9 + 14 = #", line[1], start.cost)
    says(
        "swap the medoid at # for the point #. The points # join the medoid at #, and the points # "
        "join the medoid at # … 2 + 1 + 1 + 6 = #",
        *(line[0], line[3], line[[0, 2]], line[1], line[4:], line[3]),
        start.swap_costs[start.medoids.tolist().index(0), 3],
    )
    says(
        "replaces the medoid at # by the point #, and the cost falls to #",
        line[end.left],
        line[end.entered],
        end.cost,
    )


def ruspini_from_any_start():
    for seed in range(20):
        stepper = cw.MedoidsStepper(cl.load("ruspini"), 4, init="random", seed=seed)
        says("ends with the cost #", stepper.steps[-1].cost)
    says("takes up to # rows", MOST_IN_A_SQUARE)


def the_two_camps():
    two, *others = (says.in_output(f"k = {k}: cost #, silhouette #")[1] for k in range(2, 6))
    assert two > max(others) + 0.1
    camps = cl.kmedoids(distances=cl.gower(BILLS))
    assert FRAME["party"][camps.medoids].tolist() == ["republican", "democrat"]
    democrats, republicans = np.asarray(cl.contingency(FRAME["party"], camps.labels))
    says(
        "holds # of the # Republicans, and the other holds # of the # Democrats "
        "… other # Democrats",
        *(republicans[0], republicans.sum(), democrats[1], democrats.sum(), democrats[0]),
    )
