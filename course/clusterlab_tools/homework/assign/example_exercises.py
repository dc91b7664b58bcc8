"""Exercises of your own. Try: clusterlab exercises --from mine.py"""

import numpy as np

from clusterlab.authoring import (
    FunctionExercise,
    ValueExercise,
    WrittenQuestion,
    choice,
    to_decimals,
)


# The student writes a function. Its name, arguments and docstring become the stub. The key shows
# it as it stands, so it may use np and cl, and what it imports itself, but nothing else from here.
def diameter(X: np.ndarray) -> float:
    """Return the greatest distance between two rows of X."""
    gaps = X[:, None] - X[None, :]
    return np.sqrt((gaps**2).sum(axis=2)).max()


def some_clusters(rng: np.random.Generator) -> list[tuple[np.ndarray]]:
    """Return tuples of arguments. A handout shows the three smallest, and grading draws anew."""
    by_hand = [np.array([[0.0, 0.0], [3.0, 4.0]]), np.array([[2.0, 7.0]])]
    drawn = [rng.normal(size=shape).round(1) for shape in [(3, 2), (8, 3), (40, 5)]]
    return [(X,) for X in by_hand + drawn]


DIAMETER = FunctionExercise(
    id="diameter",
    title="The width of a cluster",
    prompt="Write `diameter(X)`, where `X` is an array with one row for each point.",
    solution=diameter,
    cases=some_clusters,
    # Whoever agrees with one of these gets its advice, and the report counts them.
    mistakes={"That is the square of the diameter.": lambda X: diameter(X) ** 2},
    points=3,
)

# The student gives a value. `given` draws each student's data, which fills each <<key>>.
NEW_MEAN = ValueExercise(
    id="new-mean",
    title="One more point",
    name="new_mean",
    prompt="""
        On a line, a cluster of <<n>> points has its barycentre at <<g>>. A point at <<x>> joins it.
        Where is the barycentre now? Give two decimals.
        """,
    given=lambda rng: {
        "n": int(rng.integers(3, 10)),
        "g": int(rng.integers(1, 50)),
        "x": int(rng.integers(60, 200)),
    },
    solution=lambda n, g, x: (n * g + x) / (n + 1),
    judge=to_decimals(2),
    working="The sum of the points is now <<n>> * <<g>> + <<x>>, so their mean is <<answer>>.",
    mistakes={"The old barycentre stands for several points.": lambda g, x: (g + x) / 2},
)

# The student picks a letter. Each gets the options in another order.
DOUBLED = choice(
    id="doubled",
    title="A change of units",
    name="effect",
    prompt="Every coordinate is doubled. What happens to the inertia of a partition?",
    right="It is multiplied by 4.",
    wrong={
        "It doubles.": "The inertia adds up squared distances.",
        "It does not change.": "The clusters stay, but the distances do not.",
        "It depends on k.": "Every term changes in the same way.",
    },
)

# The student writes in a Markdown cell, and you mark the answer. To set it, add it to the list.
WHY_RESTART = WrittenQuestion(
    id="why-restart",
    title="Why restart?",
    prompt="Explain in two sentences why we run Lloyd's algorithm from several starts.",
    solution="It stops at a local minimum. Another start may lead to a lower one.",
    points=1.5,
)

EXERCISES = [DIAMETER, NEW_MEAN, DOUBLED]
