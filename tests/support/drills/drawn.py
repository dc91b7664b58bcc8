"""The questions that the tests look at. Each is drawn once."""

from functools import cache

import pytest

import clusterlab as cl

FEW, ALL = range(15), range(200)

drawn = cache(cl.drill)
one_worker = pytest.mark.xdist_group("drills")  # so that the files share what has been drawn
every_drill = pytest.mark.parametrize("drill", cl.drills())
all_seeds = pytest.mark.parametrize(
    "seeds",
    [pytest.param(FEW, id="few"), pytest.param(ALL[len(FEW) :], id="rest", marks=pytest.mark.slow)],
)


def questions(drill, seeds):
    return [drawn(drill, seed) for seed in seeds]


def where(question, index):
    return f"{question.id}, seed {question.seed}, part {index + 1}"
