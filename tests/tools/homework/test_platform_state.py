"""What Moodle and Canvas already hold is never undone unasked, and feedback reaches its owner."""

import os
import re
import shutil
import time
import zipfile

import pytest

from support.a_term import WRITTEN, Term
from support.handing_in import clusterlab, grades
from support.platform_exports import Person, as_csv, gradebook, packed, roster, worksheet
from support.platform_importers import canvas_marks, moodle_files, moodle_marks

pytestmark = pytest.mark.usefixtures("no_kernels")
DATES = {
    "en": "Thursday, 1 October 2026, 9:05 AM",
    "fr": "jeudi 1 octobre 2026, 09:05",
    "de": "Donnerstag, 1. Oktober 2026, 09:05",
}


def term_of(folder, platform="moodle", groups=("", "", "")):
    names = [("Ann", "Lee"), ("Bob", "Ray"), ("Cat", "Fox")]
    people = [Person(*names[i], 7101 + i, group=group) for i, group in enumerate(groups)]
    return Term(folder, people, platform), *people


def exported(term, content=None):
    (term.folder / "new").write_bytes(content or roster(term.platform, term.people))
    return "--roster", term.folder / "new"


@pytest.mark.parametrize("platform", ["moodle", "canvas"])
def test_a_typed_grade_is_held_and_our_own_is_changed(tmp_path, platform, capsys):
    term, ann, bob, cat = term_of(tmp_path, platform)
    assert term.grade(term.batch("1.zip", {ann: [1], bob: [1]})) == {ann: 1, bob: 1}
    ann.grade, bob.grade, cat.grade = "5.00", "17.00", "12.00"
    assert term.grade(term.batch("2.zip", {ann: [2], bob: [2]}), *exported(term)) == {ann: 2}
    said = capsys.readouterr().out
    assert "has 5.00, and the upload changes it to 10 of 20." in said
    assert "has 17.00, which stays" in said
    assert "To keep it, set the total to 3.4." in term.notes(bob)
    assert "the grade 12.00 for this student, and that stays" in term.notes(cat)
    term.adjust(bob, "total", "ok")
    assert term.grade() == {ann: 2, bob: 2}
    bob.grade = "18.00"  # typed after that decision
    assert term.grade(*exported(term)) == {ann: 2}


def test_our_own_grade_is_known_with_one_decimal_and_without_a_record(tmp_path):
    term, ann, _, _ = term_of(tmp_path)
    term.adjust(ann, "total", "-0.55")
    assert term.grade(term.batch("1.zip", {ann: [2]})) == {ann: 1.45}
    shutil.rmtree(term.hw / "record")
    ann.grade = "7.3"
    assert term.grade(term.batch("2.zip", {ann: [1]}), *exported(term)) == {ann: 0.45}


def test_an_excusal_stays_with_or_without_work(tmp_path):
    term, ann, bob, cat = term_of(tmp_path, "canvas")
    ann.grade = bob.grade = "EX"
    assert term.grade(term.batch("1.zip", {ann: [2], cat: [1]}), *exported(term)) == {cat: 1}
    assert "has excused this student. If you accept" in term.notes(ann)
    assert "Needs a decision" not in term.notes(bob)


@pytest.mark.parametrize(
    ("language", "draft", "extension"),
    [
        ("en", "Draft (not submitted)", "Extension granted until: "),
        ("fr", "Brouillon (non remis)", "Prolongation accordée jusqu'au "),
        ("de", "Entwurf (nicht abgegeben)", "Verlängertes Abgabeende bis: "),
    ],
)
def test_a_draft_is_held_and_an_extension_is_said(tmp_path, language, draft, extension):
    term, ann, bob, cat = term_of(tmp_path)
    ann.status, bob.status = draft, f"None - {extension}{DATES[language]}"
    cat.status = f"Submitted - {extension}{DATES[language]} -  - "
    sheet = exported(term, worksheet(term.people, language))
    assert clusterlab("grade", term.hw, term.batch("1.zip", {ann: [2], cat: [2]}), *sheet) == 0
    assert moodle_marks(term.hw / "upload/marks.csv", language)[0] == {7103: 10}
    assert draft in term.notes(ann)
    assert extension in term.notes(bob)
    assert "Late" not in term.notes(cat)


@pytest.mark.parametrize("status", ["Reopened - 1 hour late", "Rouvert - En retard de 1 heure"])
def test_an_earlier_mark_is_not_given_to_a_reopened_attempt(tmp_path, status):
    term, ann, bob, _ = term_of(tmp_path)
    term.grade(term.batch("1.zip", {ann: [1]}))
    ann.status = f"{status} -  - "
    assert term.grade(term.batch("2.zip", {bob: [2]}), *exported(term)) == {bob: 2}
    assert "Does this work count?" in term.notes(ann)
    assert "Late" not in term.notes(ann)
    ann.status = ""
    assert term.grade(term.batch("3.zip", {ann: [2]}), *exported(term)) == {ann: 2, bob: 2}


def test_canvass_maximum_is_found_or_said_to_be_missing(tmp_path, capsys):
    term, ann, _, _ = term_of(tmp_path, "canvas")
    book, batch = gradebook(term.people), term.batch("1.zip", {ann: [2]})
    term.grade(batch, *exported(term, book.replace(b"s Possible", "s\xa0Possible".encode())))
    assert canvas_marks(term.hw / "upload/marks.csv")[1:] == (20, {7101: 10})
    assert "Points Possible" not in capsys.readouterr().out
    lines = (line for line in book.splitlines(keepends=True) if b"Possible" not in line)
    term.grade(*exported(term, b"".join(lines)))
    assert "Points Possible, so the marks are out of 4." in capsys.readouterr().out


def test_the_report_gives_each_total_and_names_who_is_missing(tmp_path):
    term, ann, bob, _ = term_of(tmp_path)
    bob.grade = "17.00"
    term.grade(term.batch("1.zip", {ann: [2], bob: [1]}), *exported(term))
    report = (term.hw / "report.html").read_text("utf-8")
    totals = report.partition("<details>")[2].partition("</details>")[0]
    assert re.findall(r"<td>([^<]+)</td>", totals) == ["2", "1 (held)", "missing"]
    for text in ("Missing: Cat Fox.", "The total is 1 of 4.", "our 5 of 20", "clusterlab mark hw<"):
        assert text in report


@pytest.mark.parametrize("language", DATES)
def test_moodle_takes_the_marks_unless_they_changed_after_the_download(tmp_path, language):
    term, ann, _, _ = term_of(tmp_path)
    sheet = exported(term, worksheet(term.people, language, "20.0", DATES[language]))
    os.utime(sheet[1], (saved := time.time() - 3600,) * 2)
    assert clusterlab("grade", term.hw, term.batch("1.zip", {ann: [2]}), *sheet) == 0
    assert clusterlab("grade", term.hw) == 0
    file = term.hw / "upload/marks.csv"
    assert moodle_marks(file, language, changed=saved - 5)[0] == {7101: 10}
    assert moodle_marks(file, language, changed=saved + 300)[0] == {}


def test_a_worksheet_from_before_the_handouts_is_pointed_out(tmp_path, capsys):
    term, ann, _, _ = term_of(tmp_path)
    term.grade(term.batch("1.zip", {ann: [2]}))
    assert "Moodle will skip every mark" in capsys.readouterr().out


def test_a_german_worksheet_with_a_scale_still_gets_its_feedback(tmp_path):
    term, ann, bob, _ = term_of(tmp_path)
    bob.grade = "gut"
    sheet = exported(term, worksheet(term.people, "de", "schlecht\ngut", DATES["de"]))
    assert term.grade(term.batch("1.zip", {ann: [2]}), *sheet) == {}
    assert list(moodle_files(term.hw / "upload/feedback.zip")) == [7101]


def test_the_teachers_comment_stays_and_ours_is_replaced(tmp_path, capsys):
    term, ann, bob, _ = term_of(tmp_path)
    typed = ann.comment = bob.comment = "<p>- good start</p><p>k &lt;n</p>"
    term.adjust(ann, "total", "", "It's tidy, if a <b.")
    term.grade(term.batch("1.zip", {ann: [2]}), *exported(term))
    comments = moodle_marks(term.hw / "upload/marks.csv")[1]
    assert comments == {7101: f"{typed}<p>It's tidy, if a &lt;b.</p>"}
    assert "typed a comment in Moodle for Ann Lee. " in capsys.readouterr().out
    ann.comment = comments[7101]
    term.grade(*exported(term))
    assert moodle_marks(term.hw / "upload/marks.csv")[1] == {}
    term.adjust(ann, "total", "", "Clear.")
    term.grade()
    assert moodle_marks(term.hw / "upload/marks.csv")[1] == {7101: f"{typed}<p>Clear.</p>"}
    term.adjust(ann, "total", "", "")
    term.grade()
    assert moodle_marks(term.hw / "upload/marks.csv")[1] == {7101: typed}


def test_a_comment_with_a_link_is_not_rewritten_without_need(tmp_path, capsys):
    term, ann, bob, _ = term_of(tmp_path)
    ann.comment = '<p>See <a href="https://u.example">this</a>.</p>'
    batch = term.batch("1.zip", {ann: [2], bob: [1]})
    assert term.grade(batch, *exported(term)) == {ann: 2, bob: 1}
    assert b"Feedback comments" not in (term.hw / "upload/marks.csv").read_bytes()
    ann.grade, bob.grade = "10.00", "5.00"
    term.adjust(bob, "total", "", "Half.")
    term.grade(*exported(term))
    assert moodle_marks(term.hw / "upload/marks.csv") == ({7102: 5}, {7102: "<p>Half.</p>"})
    assert "typed a comment" not in capsys.readouterr().out


def test_a_first_zero_is_not_taken_for_no_grade(tmp_path):
    term, ann, _, _ = term_of(tmp_path)
    assert term.grade(term.batch("1.zip", {ann: [0]})) == {ann: 0}
    assert b",0.000001," in (term.hw / "upload/marks.csv").read_bytes()
    ann.grade = "0.00"
    assert term.grade(*exported(term)) == {ann: 0}
    assert b",0.00," in (term.hw / "upload/marks.csv").read_bytes()


@pytest.mark.parametrize(
    ("group", "folder"), [("C & D", "C amp; D"), ("L'équipe 1/2", "Léquipe 12"), ("A_B", "A B")]
)
def test_a_groups_name_as_moodle_writes_it_in_a_folder(tmp_path, group, folder):
    term, ann, bob, _ = term_of(tmp_path, groups=(group, group, "Other"))
    files = {f"{folder}_4_assignsubmission_file/hw.ipynb": term.notebook(bob, 2)}
    assert term.grade(packed(tmp_path / "1.zip", files)) == {ann: 2, bob: 2}
    assert set(moodle_files(term.hw / "upload/feedback.zip")) == {4}


def test_those_without_a_group_do_not_share_a_mark_unasked(tmp_path):
    term, ann, bob, _ = term_of(tmp_path, groups=("Default group", "Default group", "Other"))
    files = {"Default group_assignsubmission_file/hw.ipynb": term.notebook(bob, 2)}
    assert term.grade(packed(tmp_path / "1.zip", files)) == {}
    assert "all who have no group" in term.notes(ann)
    term.adjust(bob, "total", "ok")
    assert term.grade() == {bob: 2}


def test_a_groups_feedback_goes_to_the_downloads_own_folder(tmp_path, capsys):
    term, ann, bob, cat = term_of(tmp_path, groups=("Team A", "Team A", "Team B"))
    assert not (term.hw / "upload/handouts.zip").exists()
    assert "group assignment" in capsys.readouterr().out
    files = {  # each group's number is also that of a student in the other group
        "Team A_7103_assignsubmission_file/hw.ipynb": term.notebook(bob, 2),
        "Team B_7101_assignsubmission_file/hw.ipynb": term.notebook(cat, 1),
    }
    assert term.grade(packed(tmp_path / "1.zip", files)) == {ann: 2, bob: 2, cat: 1}
    pages = moodle_files(term.hw / "upload/feedback.zip")
    assert set(pages) == {7101, 7103}
    assert b"Team A</h1>\n<p><b>2 of 4" in pages[7103][1]
    assert b"Team B</h1>\n<p><b>1 of 4" in pages[7101][1]
    term.adjust(ann, WRITTEN, "", "For Ann alone.")
    term.grade()
    assert set(moodle_files(term.hw / "upload/feedback.zip")) == {7101}
    assert "lacks Ann Lee and Bob Ray" in capsys.readouterr().out


def test_groups_in_an_unknown_language_get_no_zip_by_participant(tmp_path):
    titles = ["Id", "Jina", "Barua", "Hali", "Kikundi", "Alama", "Juu", "Badilika", "Tarehe"]
    row = ["Mshiriki 7101", "Ann Lee", "a@u.example", "Hakuna", "A", "", "20.00", "Ndiyo", "-"]
    for name, kept in (("groups", range(9)), ("alone", [0, 1, 2, 3, 5, 6, 7, 8])):
        (tmp_path / "class").write_bytes(as_csv([[r[j] for j in kept] for r in (titles, row)]))
        chosen = ["--exercises", "inertia-by-hand", "--roster", tmp_path / "class"]
        assert clusterlab("assign", tmp_path / name, *chosen) == 0
        assert (tmp_path / name / "upload/handouts.zip").exists() == (name == "alone")


def test_canvass_anonymous_names_are_explained(tmp_path, capsys):
    term, ann, _, _ = term_of(tmp_path, "canvas")
    files = {"anon_Ab3xY_977_7102_1_hw.ipynb": term.notebook(ann, 2)}
    assert term.grade(packed(tmp_path / "1.zip", files)) == {ann: 2}
    assert not (term.hw / "upload/feedback.zip").exists()
    assert "anonymous names" in capsys.readouterr().out


def test_a_canvas_group_whose_name_ends_in_a_users_id(tmp_path, capsys):
    people = [Person("Ann", "Lee", 1), Person("Bob", "Ray", 41001), Person("Al", "B_2", 7)]
    term = Term(tmp_path, people, "canvas")
    files = {
        "team_1_41001_977_hw.ipynb": term.notebook(people[1], 2),
        "b_2al_7_41001_1_3_hw.ipynb": term.notebook(people[2], 1),
    }
    term.grade(packed(tmp_path / "1.zip", files), *exported(term, gradebook(people)))
    assert canvas_marks(term.hw / "upload/marks.csv")[2] == {41001: 10, 7: 5}
    assert grades(term.hw)["Lee, Ann"]["notes"] == "Missing."
    assert "Groups handed in: team_1." in capsys.readouterr().out
    with zipfile.ZipFile(term.hw / "upload/feedback.zip") as archive:
        assert archive.namelist() == ["bal_7_41001_feedback.ipynb"]
