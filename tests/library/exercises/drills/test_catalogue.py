"""The drills as a set, and what stays the same from seed to seed."""

import pytest

import clusterlab as cl
from clusterlab.exercises.catalogue import catalogue
from support.drills.drawn import ALL, all_seeds, drawn, every_drill, one_worker, questions

pytestmark = one_worker


def test_no_drill_has_the_id_of_an_exercise():
    assert not set(cl.drills()) & set(catalogue())


def test_every_chapter_has_a_drill_and_they_come_in_order():
    chapters = [drawn(drill, 0).chapter for drill in cl.drills()]
    assert chapters == sorted(chapters)
    assert set(chapters) == set(range(16))


def test_a_question_without_a_seed_can_be_drawn_again():
    first = cl.drill("gower-pairs")
    again = cl.drill("gower-pairs", first.seed)
    assert (again.prompt, again.solution) == (first.prompt, first.solution)


def outline(question):
    parts = [(p.points, p.whole, len(p.entries), len(p.options)) for p in question.parts]
    return question.title, question.needs_rounding, type(question.picture), parts


@all_seeds
@every_drill
def test_the_parts_and_their_points_are_the_same_for_every_seed(drill, seeds):
    for question in questions(drill, seeds):
        assert outline(question) == outline(drawn(drill, 0)), f"seed {question.seed}"


def content(question):
    """What a student would remember: shuffled options do not make a question new."""
    picture = question.picture and question.picture.description
    return question.setting, picture, *(part.ask for part in question.parts)


@pytest.mark.slow
@every_drill
def test_few_questions_repeat(drill):
    different = {content(question) for question in questions(drill, ALL)}
    # which-method draws a new cloud each time, but has only so many things to say about it.
    assert len(different) >= (0.7 if drill == "which-method" else 0.95) * len(ALL)
