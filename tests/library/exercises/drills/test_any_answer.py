"""Whatever a student hands in gets a verdict."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import clusterlab as cl
from clusterlab.exercises.checker.examining import Verdict
from support.drills.drawn import FEW, drawn, every_drill, one_worker

pytestmark = one_worker

EXTREMES = [0, 1, -1, 2, 0.5, 1e-320, 1e154, 1e308, -1e308, 10**400, math.inf, math.nan]
NUMBERS = st.sampled_from(EXTREMES) | st.integers(-3, 12) | st.floats()
ODD = [None, ..., True, 1j, b"a", {}, {"a": 1}, {1, 2}, len, np.array([]), np.ones((2, 2))]
ANYTHING = st.recursive(
    NUMBERS | st.text("abcez(1,.−) ", max_size=4) | st.sampled_from(ODD),
    lambda inner: st.lists(inner, max_size=4) | st.tuples(inner, inner),
    max_leaves=6,
)
QUESTIONS = st.builds(drawn, st.sampled_from(cl.drills()), st.sampled_from(FEW))


def well_formed(part):
    if part.options:
        return st.sampled_from(list(part.options))
    size = len(part.entries)
    return st.lists(NUMBERS, min_size=size, max_size=size) if size else NUMBERS


def assert_judged(question, answers):
    verdict = question.check(answers)
    assert isinstance(verdict, Verdict)
    assert verdict.status in ("right", "wrong", "not attempted")
    assert verdict.message
    return verdict


@settings(max_examples=50)
@given(QUESTIONS, ANYTHING)
def test_anything_gets_a_verdict(question, answers):
    assert_judged(question, answers)


@pytest.mark.parametrize("examples", [30, pytest.param(300, marks=pytest.mark.slow)])
def test_any_answer_to_each_part_gets_a_verdict(examples):
    @settings(max_examples=examples)
    @given(QUESTIONS, st.data())
    def check(question, data):
        each = [well_formed(p) | st.just(p.answer) | ANYTHING for p in question.parts]
        assert_judged(question, data.draw(st.tuples(*each)))

    check()


@every_drill
def test_later_parts_are_marked_after_an_extreme_answer(drill):
    question = drawn(drill, 0)
    wrong = [part.mistakes[0][1] if part.options else part.answer for part in question.parts]
    wrong = [each if isinstance(each, str) else np.add(each, 7).tolist() for each in wrong]
    for index, part in enumerate(question.parts):
        for value in EXTREMES:
            answers = [*question.answers[:index], value, *wrong[index + 1 :]]
            if part.entries:
                answers[index] = [value] * len(part.entries)
            assert_judged(question, answers)


@pytest.mark.parametrize("answers", [None, ..., [None] * 3, [...] * 3])
def test_no_answer_is_not_an_attempt(answers):
    assert drawn("nearest-centre", 0).check(answers).status == "not attempted"
