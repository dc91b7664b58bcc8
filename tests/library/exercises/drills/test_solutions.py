"""The numbers in the worked solutions."""

import re

import numpy as np
import pytest

from support.drills.drawn import all_seeds, every_drill, one_worker, questions, where
from support.drills.reading import NUMBER, number
from support.drills.written_sums import steps

pytestmark = one_worker

WITHOUT_SUMS = {"read-a-dendrogram", "which-method", "find-the-flaw"}


@pytest.mark.parametrize(
    ("text", "truths"),
    [
        ("So R² = B/T = 27/45 = 0.6.", [True]),
        ("x = (4 + 5)/2 = 4.5 and y = (1 + 2)/2 = 1.4.", [True, False]),
        ("- P: (−1 − (−0.5))² + 3² = 0.25 + 9 = 9.26", [True, False]),
        ("−3² = 9, but (−3)² = 9", [False, True]),
        ("2/3 = 0.667, 2/3 ≈ 0.667, 2/3 ≈ 0.666, 2/3 ≈ 0.67", [False, True, False, True]),
        ("√36 = 6, √2 ≈ 1.414, √2 = 1.414, √(9 + 16) = 5", [True, True, False, True]),
        ("S(7, 3) = S(6, 2) + 3 × S(6, 3) = 31 + 3 × 91", [True, False]),
        ("At k = 2, S(n, k) = S(n − 1, k − 1) + k × S(n − 1, k), and n − 1 = 3.", []),
    ],
)
def test_the_reader_of_sums_tells_true_from_false(text, truths):
    assert [step.is_true() for step in steps(text)] == truths


def test_the_reader_of_sums_refuses_a_missing_bracket():
    (step,) = steps("(1 + 2/3 = 1")
    with pytest.raises(SyntaxError):
        step.is_true()


@all_seeds
@every_drill
def test_every_written_sum_is_true(drill, seeds):
    for question in questions(drill, seeds):
        found = list(steps(question.solution))
        assert [step for step in found if not step.is_true()] == [], f"seed {question.seed}"
        assert found or drill in WITHOUT_SUMS
        # Counted in a second way: each sign that ends an operation on two numbers.
        ends = re.findall(r"[0-9)²] ?[+−×/] ?[(−]*[0-9.]+[)²]* [=≈]", question.solution)
        assert len(found) >= len(ends), f"seed {question.seed}"


def shows(written, value):
    """Whether a written number is the value, exactly or rounded to two decimals or more."""
    decimals = max(2, len(written.partition(".")[2]))
    return abs(float(written.replace("−", "-")) - value) <= 0.5 / 10**decimals + 1e-9


@all_seeds
@every_drill
def test_each_working_reaches_its_answer(drill, seeds):
    for question in questions(drill, seeds):
        for index, part in enumerate(question.parts):
            assert part.working in question.solution
            if part.options:
                continue
            written = set(re.findall(NUMBER, part.working))
            for value in np.ravel(part.answer).tolist():
                assert any(shows(each, value) for each in written), where(question, index)


@all_seeds
@every_drill
def test_the_printed_answers_are_the_answers_and_are_accepted(drill, seeds):
    for question in questions(drill, seeds):
        lines = re.findall(r"\*\*Answer:\*\* (.*)", question.solution)
        printed = []
        for index, (part, line) in enumerate(zip(question.parts, lines, strict=True)):
            if part.options:
                assert line == f"({part.answer}) {part.options[part.answer]}"
                printed.append(line[1])
                continue
            values = re.findall(rf"(?:^|: )({NUMBER})(?=;|$)", line)
            pairs = zip(values, np.ravel(part.answer).tolist(), strict=True)
            assert all(shows(*pair) for pair in pairs), where(question, index)
            printed.append(np.reshape([float(number(v)) for v in values], np.shape(part.answer)))
        assert question.check(printed), f"seed {question.seed}"
