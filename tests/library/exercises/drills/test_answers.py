"""The drills' answers, against solvers that see only what a student sees."""

import pytest

import clusterlab as cl
from support.drills.drawn import all_seeds, every_drill, one_worker, questions, where
from support.drills.solving import SOLVERS, answers_to

pytestmark = one_worker


def test_every_drill_has_a_solver():
    assert sorted(SOLVERS) == sorted(cl.drills())


@all_seeds
@every_drill
def test_an_independent_calculation_agrees_and_meets_no_tie(drill, seeds):
    for question in questions(drill, seeds):
        try:
            solved = list(answers_to(question))
        except AssertionError as error:
            raise AssertionError(f"{drill}, seed {question.seed}: {error}") from error
        for index, (answer, mine) in enumerate(zip(question.answers, solved, strict=True)):
            assert answer == pytest.approx(mine, abs=1e-9), where(question, index)
