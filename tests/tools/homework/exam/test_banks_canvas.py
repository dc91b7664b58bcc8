import numpy as np
import pytest

import clusterlab as cl
from clusterlab_tools.homework.exam.banks.canvas import canvas_zip
from clusterlab_tools.homework.exam.banks.one_blank import blank_to_ask
from support.bank_questions import (
    AWKWARD,
    alt_text,
    by_hand,
    letter,
    made_of,
    number,
    seen,
    variants_of,
    words,
)
from support.canvas_quiz import imported


def alone(question):
    _, (group,) = imported(canvas_zip({"made-up": [question]}))
    return group.items[0]


def assert_asks_a_choice(item, part):
    ids = dict(zip(part.options, item.options, strict=True))
    for key, text in part.options.items():
        assert seen(item.options[ids[key]]) == words(f"({key}) {text}")
        assert item.accepts(ids[key]) == (key == part.answer)
    for advice, key in part.mistakes:
        assert seen(item.comments[ids[key]]) == words(advice)


def assert_asks_a_number(item, part, entry):
    answer = np.ravel(part.answer)[entry]
    assert all(map(item.accepts, by_hand(answer)))
    assert not item.accepts(f"{answer + (0.001 if part.whole else 0.02):.4f}")
    if part.entries:
        assert words(f"only this one number: {part.entries[entry]}.") in seen(item.text)
    for _, values in part.mistakes:
        wrong = np.ravel(values)[entry]
        if not part.entries or abs(wrong - answer) > 0.02:
            assert not item.accepts(f"{wrong:.2f}")
            assert "If you got" in item.comments["incorrect"]


@pytest.mark.parametrize("id", cl.drills())
def test_every_drill_is_a_group_whose_variants_ask_the_same_blank(id):
    questions = variants_of(id)
    index, entry = blank_to_ask(questions)
    _, (group,) = imported(canvas_zip({id: questions}))
    assert (group.title, group.picks) == (questions[0].title, 1)
    for count, (question, item) in enumerate(zip(questions, group.items, strict=True), start=1):
        part = question.parts[index]
        assert item.title == f"Variant 0{count}: {question.title}"
        assert item.points == group.points == part.points
        assert seen(item.text).startswith(words(f"{question.setting}\n\n{part.ask}"))
        solution = seen(item.comments["neutral"])
        assert all(words(each.working) in solution for each in question.parts[: index + 1])
        assert solution.endswith(words(part.answer_in_words()))
        assert [png[:4] for png in item.files.values()] == [b"\x89PNG"] * bool(question.picture)
        if question.picture:
            assert alt_text(item.text) == question.picture.description
        if part.options:
            assert_asks_a_choice(item, part)
        else:
            assert_asks_a_number(item, part, entry)


def test_a_choice_keeps_awkward_text():
    part = letter("c", [f"{AWKWARD} {i}" for i in range(4)], advice=AWKWARD)
    item = alone(made_of(part, setting=AWKWARD))
    assert seen(item.text) == words(f"{AWKWARD} Which?")
    assert_asks_a_choice(item, part)


def test_one_entry_of_a_list_is_asked_with_its_own_mistakes():
    part = number([1, -2 / 3], [("Mind the sign.", [1, 2 / 3]), ("Not this one.", [5, -2 / 3])])
    item = alone(made_of(part))
    assert_asks_a_number(item, part, 1)
    assert seen(item.comments["incorrect"]) == (
        "These mistakes are common. If you got 0.67: Mind the sign."
    )
    assert "two decimals" in item.text


def test_a_label_is_not_asked_when_a_number_is_harder_to_guess():
    labels = [number([i % 2, i // 2 % 2], whole=True, points=4) for i in range(12)]
    assert blank_to_ask([made_of(number(i), each) for i, each in enumerate(labels)]) == (0, 0)


def test_shuffling_does_not_hide_that_one_option_is_always_right():
    texts = ["one", "two", "three", "four"]
    questions = [
        made_of(letter("abcd"[i]), letter("abcd"[i], np.roll(texts, i).tolist(), points=2))
        for i in range(4)
    ]
    assert blank_to_ask(questions) == (0, 0)


def test_the_least_easy_blank_is_asked_when_all_are_easy():
    questions = [made_of(letter("ab"[i % 2], "xy"), number(min(i, 1))) for i in range(6)]
    assert blank_to_ask(questions) == (0, 0)


@pytest.mark.parametrize(
    ("first", "second", "asked"),
    [({}, {}, 2), ({}, {"follows": abs}, 1), ({"points": 2}, {"follows": abs}, 0)],
)
def test_points_come_first_then_building_on_earlier_parts_then_the_order(first, second, asked):
    questions = [made_of(number(i, **first), number(i, **second), number(i)) for i in range(6)]
    assert blank_to_ask(questions) == (asked, 0)


def test_an_entry_is_not_worth_the_points_of_its_list():
    assert blank_to_ask([made_of(number([i] * 3, points=2), number(i)) for i in range(6)]) == (1, 0)


def test_a_choice_of_three_is_asked_only_if_it_is_worth_more_than_a_number():
    for points, asked in (1, 0), (2, 1):
        choices = [letter("abc"[i % 3], "xyz", points=points) for i in range(6)]
        questions = [made_of(number(i), each) for i, each in enumerate(choices)]
        assert blank_to_ask(questions) == (asked, 0)


def test_the_entry_exists_in_every_variant():
    assert blank_to_ask([made_of(number([i] * (2 + i % 2))) for i in range(6)]) == (0, 1)


def test_another_exam_shares_no_name_and_the_same_exam_gives_the_same_bytes():
    def idents(file):
        quiz, groups = imported(file)
        return {quiz, *(each.ident for group in groups for each in [group, *group.items])}

    first, second = variants_of("lloyd-run")
    shared = {"made-up": [made_of(number(1))]}
    file = canvas_zip({"lloyd-run": [first], **shared})
    assert len(idents(file)) == 5
    assert not idents(file) & idents(canvas_zip({"lloyd-run": [second], **shared}))
    assert file == canvas_zip({"lloyd-run": [first], **shared})
