"""Count how often `valleys` splits a cloud of one group, and how often it finds two Gaussians."""

from functools import partial

import numpy as np
import pandas as pd

import clusterlab as cl

RNG = np.random.default_rng(0)
SIZES = [60] * 5 + [200] * 8 + [600] * 5 + [3000] * 2
DRAWS = 100


def correlated(n, p, correlation=0.6):
    shared, own = RNG.normal(size=(n, 1)), RNG.normal(size=(n, p))
    return np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * own


def band(n):
    angle = RNG.uniform(0, np.pi, n)
    return np.c_[np.cos(angle), np.sin(angle)] + 0.1 * RNG.normal(size=(n, 2))


def survey(numbers, questions, answers, n):
    frame = pd.DataFrame({f"x{j}": RNG.normal(size=n) for j in range(numbers)})
    for j in range(questions):
        frame[f"q{j}"] = pd.Categorical(RNG.choice(list(answers), n))
    return frame


CLOUDS = {
    "Gaussian": lambda n: RNG.normal(size=(n, 2)),
    "long Gaussian": lambda n: correlated(n, 3, 0.9),
    "log-normal": lambda n: np.exp(correlated(n, 4)),
    "very skewed": lambda n: np.exp(2 * correlated(n, 3)),
    "exponential": lambda n: RNG.exponential(size=(n, 3)),
    "heavy tails": lambda n: RNG.standard_t(3, (n, 3)),
    "many zeros": lambda n: np.maximum(correlated(n, 4), 0),
    "uniform line": lambda n: RNG.uniform(size=(n, 1)),
    "uniform square": lambda n: RNG.uniform(size=(n, 2)),
    "curved band": band,
    "200 columns": lambda n: RNG.normal(size=(n, 200)),
    "50 skewed columns": lambda n: np.exp(correlated(n, 50)),
    "counts": lambda n: RNG.poisson(1.5, (n, 4)),
    "three scales": lambda n: RNG.integers(1, 6, (n, 3)),
    "eight related scales": lambda n: np.clip(np.round(3 + correlated(n, 8)), 1, 5),
    "eight related 0/1 columns": lambda n: (correlated(n, 8, 0.5) > 0) * 1,
    "numbers and one yes or no": partial(survey, 3, 1, "yn"),
    "numbers and three yes or no": partial(survey, 3, 3, "yn"),
    "numbers and two categories": partial(survey, 3, 2, "abc"),
    "four categories": partial(survey, 0, 4, "abc"),
}


def groups_in(data, k):
    mixed = isinstance(data, pd.DataFrame)
    return cl.valleys(data if mixed else cl.standardise(data), k, mixed=mixed, seed=RNG).groups


def one_group():
    everything = []
    for name, draw in CLOUDS.items():
        split = [groups_in(draw(n), k) > 1 for n in SIZES for k in (2, 3, 5)]
        print(f"{name}: split in {sum(split)} of {len(split)}", flush=True)
        everything += split
    print(f"All: {sum(everything)} of {len(everything):,}")


def two_groups():
    for sizes, p, apart in [
        *(((100, 100), p, 5) for p in (2, 10, 50)),
        ((100, 100), 2, 4),
        ((50, 50), 2, 5),
        ((30, 30), 2, 5),
        ((160, 40), 2, 5),
        ((160, 40), 2, 7),
    ]:
        shift = np.outer(np.repeat([0, apart], sizes), np.eye(p)[0])
        clouds = (shift + RNG.normal(size=shift.shape) for _ in range(DRAWS))
        found = sum(cl.valleys(X, 2, seed=RNG).groups == 2 for X in clouds)
        print(f"{sizes} rows, {p} columns, {apart} deviations apart: found in {found} of {DRAWS}")


if __name__ == "__main__":
    one_group()
    two_groups()
