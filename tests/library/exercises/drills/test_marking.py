"""How answers are marked: right ones, listed mistakes, and mistakes that are carried on."""

import numpy as np
import pytest

from support.drills.drawn import FEW, all_seeds, drawn, every_drill, one_worker, questions, where
from support.drills.solving import next_answer

pytestmark = one_worker


def each_number(change, answers):
    return [answer if isinstance(answer, str) else change(answer) for answer in answers]


@all_seeds
@every_drill
def test_right_answers_are_accepted_when_rounded(drill, seeds):
    for question in questions(drill, seeds):
        rounded = each_number(lambda answer: np.round(answer, 2).tolist(), question.answers)
        assert question.check(rounded).status == "right", f"seed {question.seed}"


@every_drill
def test_right_answers_are_accepted_as_lists_tuples_or_arrays(drill):
    for question in questions(drill, FEW[:3]):
        answers = question.answers
        tuples = tuple(tuple(a) if isinstance(a, list) else a for a in answers)
        capitals = [a.upper() if isinstance(a, str) else a for a in answers]
        for form in (answers, tuples, capitals, each_number(np.array, answers)):
            assert question.check(form).status == "right", form


@all_seeds
@every_drill
def test_each_listed_mistake_is_refused_with_advice(drill, seeds):
    for question in questions(drill, seeds):
        answers = question.answers
        for index, part in enumerate(question.parts):
            advice = [why for why, _ in part.mistakes]
            assert all(advice), where(question, index)
            for _, wrong in part.mistakes:
                mark = question.mark(index, [*answers[:index], wrong])
                assert mark.status == "wrong", f"{where(question, index)}: {wrong}"
                assert mark.message in advice, f"{where(question, index)}: {wrong}"


@every_drill
def test_every_part_lists_a_mistake_and_it_spoils_the_whole_answer(drill):
    for index in range(len(drawn(drill, 0).parts)):
        question = next(q for q in questions(drill, FEW) if q.parts[index].mistakes)
        answers = question.answers
        advice, answers[index] = question.parts[index].mistakes[0]
        verdict = question.check(answers)
        assert verdict.status == "wrong"
        assert f"Part {index + 1}: {advice}" in verdict.message


def slips(part):
    """Yield wrong answers: the listed ones, then a slip in each entry, small or large."""
    yield from (wrong for _, wrong in part.mistakes)
    if part.entries:
        for at, value in enumerate(part.answer):
            labels = set(part.answer) <= {0, 1}
            for slip in [1 - value] if labels else [value + 1, value // 4]:
                yield [*part.answer[:at], slip, *part.answer[at + 1 :]]


def carried_on(question, index, wrong):
    """Return the answers of a student who makes this one mistake, as far as they can go."""
    written = [*question.answers[:index], wrong]
    while len(written) < len(question.parts):
        if (answer := next_answer(question, written)) is None:
            break
        written.append(answer)
    return written


# The parts, from 1, that the solvers work out from the student's earlier answers.
CARRIED = {
    "nearest-centre": {3},
    "within-between": {2, 3, 4},
    "standardising": {2, 3},
    "branch-and-bound": {2, 3},
    "lloyd-run": {2, 3, 4},
    "hartigan-pass": {4},
    "plus-plus-draws": {2, 3},
    "ward-tree": {3, 4},
    "rand-index": {2, 3},
    "l-index-sums": {2, 3, 4},
    "lance-williams": {2},
    "silhouette-of-a-point": {3},
    "em-round": {2, 3, 4},
    "online-steps": {3},
    "place-a-new-row": {2},
    "dbscan-run": {2, 3},
    "project-on-an-axis": {2, 3},
    "gower-pairs": {2, 3, 4},
    "medoid-swap": {3},
    "read-a-valley": {2},
}


@pytest.mark.slow
@pytest.mark.parametrize("drill", CARRIED)
def test_one_mistake_costs_once(drill):
    carried = set()
    for question in questions(drill, FEW[:6]):
        for index, part in enumerate(question.parts[:-1]):
            for wrong in slips(part):
                written = carried_on(question, index, wrong)
                for later in CARRIED[drill] & set(range(index + 2, len(written) + 1)):
                    mark = question.mark(later - 1, written)
                    assert mark.earns, f"{where(question, later - 1)}: {written}"
                    if mark.status == "carried":
                        carried.add(later)
    assert carried == CARRIED[drill]


def test_an_answer_is_carried_only_if_it_follows():
    question = drawn("silhouette-of-a-point", 0)
    assert question.mark(2, [100, 400, 0.75]).status == "carried"
    assert "1 of 3 points" in question.check([100, 400, 0.75]).message
    assert question.mark(2, [100, 400, 7]).status == "wrong"
    assert question.mark(2, [100, 400, question.answers[2]]).status == "right"
    assert question.mark(2, [0, 400, 1]).status == "wrong"
