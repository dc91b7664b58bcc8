"""Grading again: later batches, changed answers, penalties, and what an assignment remembers."""

import json
import shutil
import threading
from pathlib import Path

import pytest

from clusterlab_tools.files.locking import locked
from clusterlab_tools.homework.grade import grade
from clusterlab_tools.homework.run.batch import Settings
from clusterlab_tools.homework.run.kernel import Limits
from support.a_term import WRITTEN, Term
from support.handing_in import clusterlab, grades
from support.platform_exports import Person
from support.platform_importers import moodle_marks

pytestmark = pytest.mark.usefixtures("no_kernels")
ANN, BOB, CAT = Person("Ann", "Lee", 1), Person("Bob", "Ray", 2), Person("Cat", "Fox", 3)
HERE = Path(__file__).parent


@pytest.fixture
def term(tmp_path, no_kernels):
    """Ann has 2 and a written answer worth 1.5. Bob has 1. Cat has handed in nothing yet."""
    term = Term(tmp_path, [ANN, BOB, CAT])
    term.first = term.batch("first.zip", {ANN: (2, "Because."), BOB: (1,)})
    term.grade(term.first)
    term.adjust(ANN, WRITTEN, 1.5)
    assert term.grade() == {ANN: 3.5, BOB: 1}
    return term


def report(term):
    return (term.hw / "report.html").read_text("utf-8")


def test_a_late_batch_leaves_the_others_as_they_were(term, capsys):
    feedback = (term.hw / "feedback/Ann Lee.html").read_bytes()
    shutil.rmtree(term.hw / ".progress/marks", ignore_errors=True)
    term.first.unlink()
    capsys.readouterr()
    assert term.grade(term.batch("late.zip", {CAT: (2,)})) == {ANN: 3.5, BOB: 1, CAT: 2}
    assert (term.hw / "feedback/Ann Lee.html").read_bytes() == feedback
    said = capsys.readouterr().out
    assert "1 mark differs from the last run:\n  Cat Fox: was missing, and is now 2." in said
    assert "Cat Fox: was missing, and is now 2." in report(term)
    assert "first.zip, graded on" in report(term)


def test_only_forgets_the_earlier_batches_and_lists_what_that_changes(term, capsys):
    assert term.grade(term.batch("late.zip", {CAT: (2,)}), "--only") == {CAT: 2}
    assert "Bob Ray: was 1, and is now missing." in capsys.readouterr().out
    assert term.grade(term.first) == {ANN: 3.5, BOB: 1, CAT: 2}


def test_the_last_batch_wins_and_a_return_to_an_earlier_file_is_held(term):
    second = term.batch("second.zip", {BOB: (0,)})
    assert term.grade(second)[BOB] == 0
    assert term.grade(term.first) == {ANN: 3.5}
    assert "a return to an earlier file" in term.notes(BOB)
    assert term.grade(second)[BOB] == 0
    term.grade(term.first)
    term.adjust(BOB, "total", "ok")
    assert term.grade()[BOB] == 1


def test_a_hand_mark_is_held_when_its_answer_changes(term):
    assert term.grade(term.batch("b.zip", {ANN: (1, "Because.\n")}))[ANN] == 2.5
    assert ANN not in term.grade(term.batch("c.zip", {ANN: (2, "A better reason.")}))
    assert "the answer has changed since you gave it 1.5" in term.notes(ANN)
    assert ANN not in term.grade()
    term.adjust(ANN, WRITTEN, 1.5, "Still too short.")
    assert term.grade()[ANN] == 3.5


def test_a_row_is_for_the_answer_that_was_seen_when_it_was_written(term):
    term.adjust(ANN, WRITTEN, 0.5)
    assert ANN not in term.grade(term.batch("b.zip", {ANN: (2, "A better reason.")}))


def test_a_mark_with_no_answer_binds_to_the_next_one(term):
    term.adjust(CAT, WRITTEN, 1)
    term.grade()
    assert term.grade(term.batch("b.zip", {CAT: (2, "One.")}))[CAT] == 3
    assert CAT not in term.grade(term.batch("c.zip", {CAT: (2, "Two.")}))


def test_a_total_that_hides_a_later_mark_is_held(term):
    term.adjust(BOB, "total", 3)
    assert term.grade()[BOB] == 3
    term.adjust(BOB, "transfer-by-hand", 0.5)
    assert BOB not in term.grade()
    assert "changes nothing, because you have set the total to 3" in term.notes(BOB)


@pytest.mark.parametrize(
    ("penalty", "total"), [("-2", 1.5), ("-10%", 3.15), ("−0,5", 3), ("-9", 0), ("-100 %", 0)]
)
def test_a_penalty_comes_off_the_earned_total(term, penalty, total):
    term.adjust(ANN, "total", penalty, "Late")
    assert term.grade()[ANN] == total
    assert "Late" in (term.hw / "feedback/Ann Lee.html").read_text("utf-8")


def test_a_penalty_follows_the_other_rows_and_settles_no_doubt(term):
    term.adjust(BOB, "total", "-50%")
    term.adjust(BOB, "total", 3)
    term.adjust(ANN, "total", "-1")
    assert term.grade(term.batch("b.zip", {ANN: (2, "Another.")})) == {BOB: 1.5}


def test_a_comment_may_hold_commas_under_a_header_with_semicolons(term):
    text = "student;exercise;points;comment\nBob Ray;total;ok;Voir 1, 2 et 3\n"
    (term.hw / "adjustments.csv").write_text(text, "utf-8")
    term.grade()
    assert moodle_marks(term.hw / "upload/marks.csv")[1] == {2: "<p>Voir 1, 2 et 3</p>"}


def test_a_decimal_comma_between_commas_is_queried(term, capsys):
    text = f"student,exercise,points,comment\nAnn Lee,{WRITTEN},1,5 Bien\n"
    (term.hw / "adjustments.csv").write_text(text, "utf-8")
    assert clusterlab("grade", term.hw) == 1
    assert "Does 1,5 hold a decimal comma?" in capsys.readouterr().err


def test_the_record_is_no_part_of_the_cache(term):
    shutil.rmtree(term.hw / ".progress")
    assert clusterlab("grade", term.hw) == 0
    assert "Ann Lee,1,1,1.5,3.5" in "".join(f.read_text("utf-8") for f in term.hw.glob("grades*"))
    assert json.loads((term.hw / "record/results.json").read_bytes())["format"] == 1


@pytest.mark.parametrize("name", ["results", "marking"])
@pytest.mark.parametrize(
    ("text", "words"), [("{", "is damaged"), ('{"format": 99}', "from a later release")]
)
def test_a_record_that_cannot_be_read_stops_everything(term, name, text, words, capsys):
    before = term.uploaded()
    (term.hw / f"record/{name}.json").write_text(text, "utf-8")
    assert clusterlab("grade", term.hw, term.first) == 1
    assert words in capsys.readouterr().err
    assert term.uploaded() == before


def test_a_second_run_waits_for_the_first(term):
    late = term.batch("late.zip", {CAT: (2,)})
    second = threading.Thread(target=grade, args=(term.hw, late, Settings(Limits(20, 2000), 1)))
    with locked(term.hw / ".lock"):
        second.start()
        second.join(0.5)
        assert CAT not in term.uploaded()
    second.join()
    assert term.uploaded()[CAT] == 2


@pytest.mark.parametrize("sample", ["graded-without-a-record", "record-1"])
def test_a_stored_assignment_keeps_its_marks_through_a_late_batch(tmp_path, sample):
    """Ann has 2, and 1.5 by hand. Bob's written answer waits. Dan's file is corrupt."""
    hw = Path(shutil.copytree(HERE / sample, tmp_path / "hw"))
    assert clusterlab("grade", hw, hw / "late") == 0
    assert moodle_marks(hw / "upload/marks.csv")[0] == {1: 17.5, 3: 10}
    rows = grades(hw)
    assert [row["total"] for row in rows.values()] == ["3.5", "1", "2", "0"]
    assert f"Not marked yet: {WRITTEN}" in rows["Bob Ray"]["notes"]
    assert "Not run" in rows["Dan Orr"]["notes"]
    feedback = (hw / "feedback/Ann Lee.html").read_text("utf-8")
    assert "Say why." in feedback
    assert feedback.count("Right.</b>") == 2
