import io
from fractions import Fraction

import numpy as np
import pytest
from PIL import Image

import clusterlab as cl
from clusterlab.exercises.drills.pictures import Grid
from clusterlab_tools.homework.exam.banks.moodle import moodle_xml
from clusterlab_widgets.practice.pictures import png_of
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
from support.moodle_quiz import imported, split_gaps


def alone(question):
    ((cloze,),) = imported(moodle_xml({"made-up": [question]})).values()
    return cloze


def responses(answers, form=2):
    """Return what a student enters in each gap."""
    entered = []
    for answer in answers:
        if isinstance(answer, str):
            entered.append("abcdefghijkl".index(answer))
        else:
            entered += [by_hand(value)[form] for value in np.ravel(answer)]
    return entered


def assert_marked_rightly(question, cloze):
    for form in range(3):
        assert cloze.fraction(responses(question.answers, form)) == 1
    for index, part in enumerate(question.parts):
        before, after = question.answers[:index], question.answers[index + 1 :]
        share = Fraction(part.points, question.points)
        for advice, wrong in part.mistakes:
            fraction = cloze.fraction(responses([*before, wrong, *after]))
            assert 1 - share <= fraction < 1
            if not part.entries:
                met = cloze.gaps[len(responses(before))].matching(*responses([wrong]))
                assert seen(met.feedback) in (words(advice), words(part.advice(wrong)))
        far_off = part.mistakes[0][1] if part.options else np.add(part.answer, 0.03)
        assert cloze.fraction(responses([*before, far_off, *after])) == 1 - share


def assert_shown_whole(question, cloze):
    text = seen(cloze.text)
    assert text.startswith(words(question.setting))
    for part in question.parts:
        assert words(part.ask) in text
        assert all(words(f"{name}: □") in text for name in part.entries)
    options = [seen(each.text) for gap in cloze.gaps for each in gap.alternatives]
    for part in question.parts:
        assert all(words(f"({key}) {text}") in options for key, text in part.options.items())
    assert seen(cloze.general_feedback) == words(question.solution)
    assert len(cloze.files) == (question.picture is not None)
    if question.picture:
        assert alt_text(cloze.text) == question.picture.description


@pytest.mark.parametrize("id", cl.drills())
def test_every_drill_is_shown_whole_and_marked_rightly(id):
    questions = variants_of(id)
    file = moodle_xml({id: questions})
    ((path, clozes),) = imported(file).items()
    assert path.split("/")[:-1] == ["top", "clusterlab"]
    assert f"{id} ({questions[0].points} point" in path
    for count, (question, cloze) in enumerate(zip(questions, clozes, strict=True), start=1):
        assert_shown_whole(question, cloze)
        assert_marked_rightly(question, cloze)
        assert cloze.name == f"Variant 0{count}: {question.title}"
        assert str(question.seed).encode() not in file


def test_the_reader_of_gaps_trips_where_moodle_does():
    text, (gap,) = split_gaps(r"{P} {2:MULTICHOICE_V:=a \} b~{c#no \~ &#125;} d}")
    assert text == "{P} □ d}"
    assert [(a.text, a.feedback) for a in gap.alternatives] == [("a } b", ""), ("{c", r"no \~ }")]
    with pytest.raises(AssertionError):
        split_gaps("{1:NUMERICAL:=−2:0.01}")


def test_no_text_is_taken_for_a_gap_or_an_emoticon():
    texts = [f"{AWKWARD} {i}" for i in range(8)]  # the last is (h), which is Moodle's heart
    question = made_of(
        letter("h", texts, advice=AWKWARD),
        number(1.5, [(AWKWARD, 3)], ask=AWKWARD, working=AWKWARD),
        number([1, 2], entries=[AWKWARD, "y"]),
        setting=AWKWARD,
    )
    cloze = alone(question)
    assert_shown_whole(question, cloze)
    assert_marked_rightly(question, cloze)


def test_the_weights_are_the_least_that_keep_the_points():
    cloze = alone(made_of(number([1] * 6), number([1] * 4, points=2), letter("a", points=3)))
    assert [gap.weight for gap in cloze.gaps] == [1] * 6 + [3] * 4 + [18]


def test_a_whole_number_must_be_exact_and_another_within_a_hundredth():
    whole, third, tiny = alone(made_of(number(7, whole=True), number(-1 / 3), number(1e-17))).gaps
    assert [whole.matching(x).right for x in ("7", "7.0", "7.01")] == [True, True, False]
    assert [third.matching(x).right for x in ("-0.33", "-0.3", "0.33")] == [True, False, False]
    assert tiny.matching("0").right


def test_a_mistake_in_a_list_is_named_only_where_it_changes_the_number():
    first, second = alone(made_of(number([1, 2], [("Halve it.", [1, 4])]))).gaps
    assert not any(each.feedback for each in first.alternatives)
    assert second.matching("4").feedback == "This number may come from a common mistake. Halve it."


def test_the_width_of_a_box_does_not_depend_on_its_answer():
    gaps = alone(made_of(number(0, whole=True), number(-123.456))).gaps
    widths = {max(len(each.text.split(":")[0]) for each in gap.alternatives) for gap in gaps}
    assert len(widths) == 1


def test_a_table_has_lines_without_our_styles():
    table = "Look.\n\n| x | y |\n| --- | --- |\n| 1 | 2 |"
    cloze = alone(made_of(number(1, working=table), setting=table))
    for text in cloze.text, cloze.general_feedback:
        assert 'border="1"' in text
        assert "table-bordered" in text


def test_a_picture_is_small_and_looks_the_same():
    picture = Grid([(0, 0), (1, 3), (4, 2)], "PQR", [0, 1, 1])
    (small,), full = alone(made_of(number(1), picture=picture)).files.values(), png_of(picture)
    a, b = (np.array(Image.open(io.BytesIO(png)).convert("RGB"), int) for png in (small, full))
    assert len(small) < len(full) / 3
    assert a[0, 0].tolist() == [255, 255, 255]
    assert np.abs(a - b).max() < 64


def test_each_drill_has_its_category_and_the_bytes_never_change():
    variants = {id: variants_of(id)[:1] for id in cl.drills()[:2]}
    file = moodle_xml(variants)
    assert [path.split()[1] for path in imported(file)] == list(variants)
    assert file == moodle_xml(variants)
