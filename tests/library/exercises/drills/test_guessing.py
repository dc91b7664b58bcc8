"""No fixed pattern of answers scores well."""

import numpy as np
import pytest

from support.drills.drawn import ALL, drawn, every_drill, one_worker, questions
from support.drills.guessing import best_patterns, best_share, share_by_carrying

pytestmark = [one_worker, pytest.mark.slow]

MOST = 0.45
LUCK = 0.11  # a little over three standard deviations of a share among 200 questions


@every_drill
def test_no_pattern_does_much_better_than_chance_on_a_part(drill):
    variants = zip(*(question.parts for question in questions(drill, ALL)), strict=True)
    for number, parts in enumerate(variants, start=1):
        chance = 1 / (len(parts[0].options) or 3)  # a number has three likely values at least
        for pattern, share in best_patterns(parts).items():
            assert share <= chance + LUCK, f"part {number}, {pattern}"


@every_drill
def test_the_best_patterns_together_earn_few_points(drill):
    assert best_share(questions(drill, ALL)) <= MOST


@every_drill
def test_a_made_up_first_answer_is_not_carried_to_a_good_score(drill):
    """Carrying on from "1, 1, 1" must not give the same later answers in every question."""
    first = drawn(drill, 0).parts[0]
    starts = list(first.options.values())[:1] or [1]
    if first.entries:
        starts = [[1] * len(first.entries), np.arange(1, len(first.entries) + 1).tolist()]
    for start in starts:
        assert share_by_carrying(questions(drill, ALL[:20]), start) <= MOST, start
