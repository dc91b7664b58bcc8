"""Stored exams and assignments draw their questions again, so a seed keeps its question.

drills.json holds a digest for each drill. A new drill adds its line, and no line ever changes.
"""

import hashlib
import json
from pathlib import Path

import pytest

import clusterlab as cl
from clusterlab_tools.homework.drill_parts import numbers_digest
from clusterlab_tools.homework.exam.drawing import digest

PINNED = json.loads(Path(__file__).with_name("drills.json").read_text("utf-8"))


def summary(id):
    questions = [cl.drill(id, seed) for seed in [*range(7), 2**127 + 1]]
    digests = "".join(digest(each) + numbers_digest(each) for each in questions)
    return hashlib.sha256(digests.encode()).hexdigest()[:16]


@pytest.mark.parametrize("id", sorted({*PINNED, *cl.drills()}))
def test_a_seed_draws_the_same_question_as_ever(id):
    assert summary(id) == PINNED.get(id)
