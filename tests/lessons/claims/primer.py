import math

import numpy as np

from support.by_hand import (
    SIX,
)
from support.prose import Lesson

says = Lesson("primer")
UNTIED = ["takes about 45 minutes", "12, 2). We say", "In the second, 2v points"]


def points_and_vectors():
    u, origin = np.array([4, 3]), np.zeros(2)
    assert says.in_figure("point_and_vector", "(#, #)") == u.tolist()
    says("it has # leaves and # flowers … as a list, (#)", *u, u)
    says("goes # to the right and # up", *u)
    says("a dot at (#) … an arrow from (#) to (#)", u, origin, u)
    says("The list (#), drawn … The place (#)", u, origin)
    says("a list such as (#, 12", u)
    says("as in u = (#)", u)


def the_norm():
    x, y = np.array([5, 4]), np.array([1, 1])
    u, length = x - y, math.dist(x, y)
    says("x = (#) and y = (#)", x, y)
    says("The vector (#) is the long side … the lengths #", u, u)
    says("with sides #. On the left … y = (#) to the point x = (#)", [u, length], y, x)
    says("we have x - y = (#), and the distance is #", u, length)


def sums_and_dot_products():
    u, v = np.array([3, 1]), np.array([1, 2])
    says("u = (#) and v = (#)", u, v)
    says("The mean of (#) is", SIX[:3])
    says("(#) cdot (1, 2) = 3 times 1 + 1 times 2 = #", u, u @ v)
    drawn = says.in_figure("dot_product", "u · v = # … u · v = # … u · v = #")
    says("has the dot product #. The second … has #. The third … has #", *drawn)
    right_angle = math.degrees(math.acos(0))
    says(
        "less than #°. It is # when the angle is exactly #° … more than #°",
        right_angle,
        u @ [-1, 3],
        right_angle,
        right_angle,
    )
    says("The left side is lVert (#) rVert^2 = #", u + v, (u + v) @ (u + v))
    says("The right side is # + 2 times # + #", u @ u, u @ v, v @ v)


def the_sum_of_three_squares():
    x = np.array(says.in_code("for x in [#, #, #]"))
    says("The sum from i = # of x", says.in_figure("sigma", "start with i = # stop after i = #"))
    says("If x_1 = #, x_2 = # and x_3 = #, this sum is #", *x, [x**2, x @ x])
    says("is the set #, then … x^2 = # again", x, x @ x)


def lists_are_not_vectors():
    u, v = [3, 1], [1, 2]
    says("do not: [#] + [#] gives [#]", u, v, u + v)


def the_figures_of_arrays():
    X = np.reshape(says.in_code("X = np.array([[#, #], [#, #], [#, #]])"), (3, 2))
    says("With axis=#, arrows go down each column to the sums #", down := 0, X.sum(axis=down))
    says("With axis=#, arrows go along each row to the sums #", along := 1, X.sum(axis=along))
    says("compares each label with #", says.in_code("print(labels == #)"))
    says("The labels # give the mask", says.in_code("labels = np.array([#, #, #])"))
    says("minus the point (#) repeated", says.in_code("point = np.array([#, #])"))
    first, *_ = range(len(X))
    says("Python counts from #, so the first row is row #", first, first)


def expanding_brackets():
    symbols = {"u": np.array([3, 1]), "v": np.array([1, 2]), "a": 3, "b": 5}
    for opening in ("u + v =", "2v =", "u - v =", "(a + b)", r"\lVert u + v", r"u \cdot u"):
        says.formula(opening, symbols)
