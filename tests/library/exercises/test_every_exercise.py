import pytest

import clusterlab as cl
from clusterlab.exercises.catalogue import PRIMER, by_chapter, catalogue
from clusterlab.exercises.checker.definition import ValueExercise
from clusterlab.exercises.checker.examining import examine
from support.answers import ANSWERS
from support.mistakes import is_refused

every_exercise = pytest.mark.parametrize("exercise", catalogue().values(), ids=catalogue())


def defined(code, exercise):
    names = {}
    exec(code, names)
    return names[exercise.answer_name]


def test_ids_are_unique_and_each_has_sample_answers():
    ids = [exercise.id for group in (PRIMER, *by_chapter().values()) for exercise in group]
    assert sorted(ids) == sorted(ANSWERS)


def test_the_longest_option_is_right_no_oftener_than_by_chance():
    longest_is_right = []
    for exercise in catalogue().values():
        if letters := exercise.cases_for(0)[0].get("letters"):
            longest_is_right.append(letters[max(letters, key=len)] == exercise.solution(letters))
    assert len(longest_is_right) >= 9
    assert sum(longest_is_right) <= len(longest_is_right) / 4


@every_exercise
def test_right_answers_are_accepted(exercise):
    right, _ = ANSWERS[exercise.id]
    assert len(right) >= 2
    for answer in [*right, defined(cl.solution(exercise.id), exercise)]:
        verdict = cl.check(exercise.id, answer)
        assert verdict.status == "right", verdict


@every_exercise
def test_wrong_answers_are_told_why(exercise):
    _, wrong = ANSWERS[exercise.id]
    assert len(wrong) >= 3
    for answer, words in wrong:
        verdict = cl.check(exercise.id, answer)
        assert verdict.status == "wrong", verdict
        assert words in verdict.message


@every_exercise
def test_the_stub_is_not_attempted(exercise):
    assert cl.check(exercise.id, defined(exercise.stub(), exercise)).status == "not attempted"


@pytest.mark.slow
@every_exercise
@pytest.mark.parametrize("seed", range(4))
def test_with_other_data_the_solution_is_right_and_no_usual_mistake_is(exercise, seed):
    assert examine(exercise, defined(exercise.solution_code(seed), exercise), seed)
    assert "<<" not in exercise.question(seed) + exercise.explanation(seed)
    for mistaken in exercise.mistakes.values():
        assert is_refused(exercise, mistaken, seed)


@every_exercise
def test_junk_gets_a_verdict(exercise):
    for junk in [None, "?", [], [[1], [2, 3]], {1: 2}, object(), 10**400, 1e308, [1e308] * 2, True]:
        answer = junk if isinstance(exercise, ValueExercise) else lambda *_, junk=junk: junk
        assert cl.check(exercise.id, answer).status == "wrong", junk
