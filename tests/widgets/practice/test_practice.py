"""Practice, driven by the messages that its form sends."""

import gc
import json
import weakref
from collections import Counter

import ipywidgets
import numpy as np
import pytest

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab.exercises.drills import record
from clusterlab.stills import VIEW, strip_views
from clusterlab_widgets.practice.replays import REPLAYS


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def send(practice, kind, **details):
    message = {"kind": kind, "serial": practice._form.sheet["serial"], **details}
    practice._form._handle_custom_msg(message, [])
    return practice._form.sheet


def answer(practice, part, value):
    typed = [str(each) for each in (value if isinstance(value, list) else [value])]
    return send(practice, "answer", part=part, typed=typed)["parts"][part]


@pytest.mark.parametrize("id", cl.drills())
def test_right_answers_earn_every_point_and_bring_the_solution(id, tmp_path):
    practice, steps = cw.Practice(id, seed=0), []
    practice.observe(lambda change: steps.append(change.new), "step")
    question = practice.question
    for index, value in enumerate(question.answers):
        parts = practice._form.sheet["parts"]
        assert len(parts) == index + 1
        assert not any(part["solution"] for part in parts)
        assert answer(practice, index, value)["status"] == "right"
    sheet = practice._form.sheet
    assert f"{question.points} of {question.points} points" in sheet["score"]
    assert all("Answer:" in part["solution"] for part in sheet["parts"])
    assert steps == list(range(1, len(question.parts) + 1))
    assert record.read(tmp_path) == [record.Try(id, question.seed, n, True) for n in steps]
    assert len(practice._replay.children) == (id in REPLAYS)


def test_a_mistake_is_named_costs_once_and_only_the_first_answer_counts(tmp_path):
    practice = cw.Practice("silhouette-of-a-point", seed=0)
    a, b, _ = practice.question.answers
    told = answer(practice, 0, 2 * a / 3)
    assert (told["status"], told["open"]) == ("wrong", True)
    assert "You counted the point itself" in told["message"]
    assert answer(practice, 1, b + 1)["status"] == "wrong"
    assert answer(practice, 1, b)["status"] == "right"
    assert answer(practice, 2, (b - 2 * a / 3) / max(b, 2 * a / 3))["status"] == "carried"
    assert "1 of 3 points" in practice._form.sheet["score"]
    assert [each.earned for each in record.read(tmp_path)] == [False, False, True]


@pytest.mark.parametrize("typed", [[""], ["x"], ["1/0"], ["1 + 2"], ["9" * 400], ["3,600"]])
def test_what_is_not_a_number_is_explained_kept_and_not_counted(typed, tmp_path):
    practice = cw.Practice("silhouette-of-a-point", seed=0)
    (part,) = send(practice, "answer", part=0, typed=typed)["parts"]
    assert (part["status"], part["typed"], part["open"]) == ("unreadable", typed, True)
    assert record.read(tmp_path) == []


def test_giving_up_counts_the_parts_left_as_missed_and_only_once(tmp_path):
    practice = cw.Practice(3, seed=0)
    answer(practice, 0, practice.question.answers[0])
    for _ in range(2):
        send(practice, "solution")
    assert answer(practice, 1, practice.question.answers[1])["status"] == ""
    assert [each.earned for each in record.read(tmp_path)] == [True, False, False, False]


def test_a_late_click_does_not_answer_the_next_question(tmp_path):
    practice = cw.Practice(3, seed=0)
    old, first = practice._form.sheet["serial"], practice.question
    send(practice, "new")
    send(practice, "solution", serial=old)
    assert practice.question.prompt != first.prompt
    assert (practice._form.sheet["score"], record.read(tmp_path)) == ("", [])


def test_on_the_next_day_a_missed_topic_comes_more_often(tmp_path):
    missed, mastered = "silhouette-of-a-point", "read-silhouettes"
    record.add(tmp_path, [record.Try(missed, 0, 1, False), record.Try(mastered, 0, 1, True)])
    practice, asked = cw.Practice([missed, mastered], seed=0), Counter()
    for _ in range(420):
        send(practice, "new")
        asked[practice.question.id] += 1
    assert 38 <= asked[mastered] <= 82  # one in seven, within three standard deviations


def test_a_record_that_cannot_be_written_is_reported_and_caught_up(tmp_path):
    (tmp_path / record.FILE).mkdir()
    practice = cw.Practice(3, seed=0)
    answer(practice, 0, practice.question.answers[0])
    assert "could not be recorded" in practice._form.sheet["notice"]
    (tmp_path / record.FILE).rmdir()
    answer(practice, 1, practice.question.answers[1])
    assert (practice._form.sheet["notice"], len(record.read(tmp_path))) == ("", 2)


def test_the_record_of_format_1_is_read_and_no_line_of_it_is_lost(tmp_path):
    line = '{"format": 1, "time": "2026-12-25T09:00:00+00:00", "drill": "ward-tree", "seed": 7, '
    line += '"part": 2, "earned": false}'
    stored = f"\ufeff{line}\r\n{line.replace(': 1,', ': 2,', 1)}\n[1]\n".encode() + b'\xff{"form'
    (tmp_path / record.FILE).write_bytes(stored)
    new = record.Try("em-round", 1, 1, True)
    record.add(tmp_path, [new])
    assert record.read(tmp_path) == [record.Try("ward-tree", 7, 2, False), new]
    assert (tmp_path / record.FILE).read_bytes().startswith(stored)


ENDS = {
    "nearest-centre": lambda w, q: (w.steps[1].labels, q.answers[1]),
    "within-between": lambda w, q: (cl.inertia(q.data["points"], w.labels), q.answers[1]),
    "stirling-rows": lambda w, q: (cl.stirling(*w.steps[-1]), q.answers[1]),
    "lloyd-run": lambda w, q: (w.steps[-1].inertia, q.answers[3]),
    "hartigan-pass": lambda w, q: (w.steps[5].labels, q.answers[2]),
    "ward-tree": lambda w, q: (w.tree.heights()[-1], q.answers[3]),
    "linkage-tree": lambda w, q: (w.tree.heights(), q.answers[1]),
    "dbscan-run": lambda w, q: (w.steps[-1].labels.max() + 1, q.answers[3]),
    "project-on-an-axis": lambda w, q: (
        w.steps[0].kept + w.steps[0].lost,
        q.answers[1] / q.answers[2],
    ),
    "medoid-swap": lambda w, q: (w.steps[0].cost, q.answers[0]),
}


@pytest.mark.parametrize("id", REPLAYS)
def test_the_widget_under_a_solution_shows_that_very_run(id):
    for seed in range(3):
        question = cl.drill(id, seed)
        np.testing.assert_allclose(*ENDS[id](REPLAYS[id](question.data), question))


@pytest.mark.parametrize(
    ("topics", "cause"),
    [(99, "no practice for chapter 99"), ("loyd-run", "lloyd-run"), ([], "empty"), (2.5, "2.5")],
)
def test_a_wrong_topic_is_named(topics, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        cw.Practice(topics)


def test_topics_may_mix_chapters_and_ids():
    assert repr(cw.Practice(["em-round", 3, "4", np.int64(3)])).count("\n- ") == 3


def test_the_stored_output_is_the_same_each_time_and_keeps_no_dead_view():
    bundles = [cw.Practice(6)._repr_mimebundle_() for _ in range(2)]
    assert VIEW in bundles[0]
    strip_views({"cells": [{"outputs": [{"data": bundle} for bundle in bundles]}]})
    assert VIEW not in bundles[0]
    assert json.dumps(bundles[0]) == json.dumps(bundles[1])


def test_new_questions_and_closing_free_every_model():
    open_models = ipywidgets.widgets.widget._instances
    before = set(open_models)
    practice = cw.Practice(3, seed=0)
    held = len(open_models)
    send(practice, "solution")
    send(practice, "new")
    assert len(open_models) == held
    send(practice, "solution")
    reference = weakref.ref(practice)
    practice.close()
    del practice
    gc.collect()
    assert (set(open_models) - before, reference()) == (set(), None)
