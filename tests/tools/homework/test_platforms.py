"""Whose work it is, and what goes back to Moodle and Canvas."""

import io
import json
import zipfile
from pathlib import Path

import nbformat
import openpyxl
import pytest
import yaml

from clusterlab_tools.homework.assignment import Assignment
from clusterlab_tools.homework.roster import Roster
from support.handing_in import clusterlab, grades
from support.platform_exports import (
    Person,
    as_csv,
    gradebook,
    packed,
    roster,
    submissions,
    worksheet,
)
from support.platform_importers import canvas_files, canvas_marks, moodle_files, moodle_marks

pytestmark = pytest.mark.usefixtures("no_kernels")
HW, UPLOAD = Path("hw"), Path("hw/upload")
IDS = "inertia-by-hand,transfer-by-hand"


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def assign(listed):
    Path("class").write_bytes(listed)
    assert clusterlab("assign", HW, "--exercises", IDS, "--roster", "class") == 0


def notebook(i, kind="key", stamped=True):
    text = (HW / kind / f"{Assignment.load(HW).students[i].stem}.ipynb").read_text("utf-8")
    return text if stamped else json.dumps({"cells": json.loads(text)["cells"][2:]})


def grade(files, *flags):
    """Return each row's total, and whether it needs a decision."""
    assert clusterlab("grade", HW, packed("in.zip", files), *flags) == 0
    return [(row["total"], "Needs a decision" in row["notes"]) for row in grades(HW).values()]


def three():
    return [Person("Zoé", "Roy", 7101), Person("Léa", "Martin", 7102), Person("Al", "B_c", 7103)]


FULL, NOTHING = ("2", False), ("0", False)


def test_a_title_or_an_address_that_is_a_name_takes_nobodys_work():
    people = [
        Person("Léa", "Martin", 1),
        Person("Léa", "Martin", 2),
        Person("Paul", "Ward", 3, "ward"),
        Person("Paul", "Roy", 4, "martin"),
    ]
    assign(roster("blackboard", people))
    for i, person in enumerate(people[:2]):
        person.files["martin.ipynb"] = notebook(i, stamped=False)
    assert grade(submissions("blackboard", people)) == [FULL, FULL, NOTHING, NOTHING]


def test_blackboards_receipt_names_the_sender_for_a_roster_without_usernames():
    assign("Zoé Roy\nLi Wei".encode())
    start = "My_title_z_r_attempt_2026-10-01-12-00-00"
    files = {
        f"{start}.txt": "Name: Zoé Roy (z_r)\n",
        f"{start}_a.ipynb": notebook(0, stamped=False),
    }
    assert grade(files) == [FULL, NOTHING]


def test_namesakes_who_took_each_others_handout():
    people = [Person("Léa", "Martin", 7102), Person("Léa", "Martin", 7103)]
    assign(worksheet(people))
    people[0].files["hw.ipynb"], people[1].files["hw.ipynb"] = notebook(1), notebook(0, "handout")
    assert grade(submissions("moodle", people)) == [("2", True), ("0", True)]
    assert moodle_marks(UPLOAD / "marks.csv")[0] == {7102: 20, 7103: 0}


def test_a_classmates_handout_costs_its_owner_nothing_and_is_not_uploaded():
    people = three()
    assign(roster("gradescope", people))
    people[0].files["hw.ipynb"] = people[1].files["hw.ipynb"] = notebook(0)
    assert grade(submissions("gradescope", people)) == [FULL, ("0", True), NOTHING]
    assert "it would earn 2" in grades(HW)["Léa Martin"]["notes"]
    assert "Zoé" not in (HW / "feedback/Léa Martin.html").read_text("utf-8")
    Path("later").write_bytes(worksheet(people))
    grade(submissions("moodle", people), "--roster", "later")
    assert moodle_marks(UPLOAD / "marks.csv")[0] == {7101: 20}


def test_names_in_other_spellings():
    assign("Łukasz Øst\n王伟\n王薇".encode())
    files = {
        "Lukasz Ost_1_assignsubmission_file/a.ipynb": notebook(0, stamped=False),
        "伟 王_2_assignsubmission_file_a.ipynb": notebook(1, stamped=False),
    }
    assert grade(files) == [FULL, FULL, NOTHING]


def test_the_best_file_counts_and_a_late_one_is_flagged():
    people = three()
    assign(gradebook(people))
    files = {
        "royzoe_7101_1_hw (1).ipynb": notebook(0),
        "royzoe_7101_2_hw.ipynb": notebook(0, "handout"),
        "royzoe_7101_3_Untitled.ipynb": '{"cells": []}',
        "martinlea_7102_4_hw.ipynb": notebook(1).replace("by_hand = ", "by_hand = 1 + ", 1),
        "martinlea_LATE_7102_5_hw-1.ipynb": notebook(1),
    }
    assert grade(files) == [FULL, ("2", True), NOTHING]
    assert "is hw (1).ipynb" in (HW / "feedback/Roy, Zoé.html").read_text("utf-8")
    assert "on time earns 1" in grades(HW)["Martin, Léa"]["notes"]
    report = (HW / "report.html").read_text("utf-8")
    assert report.index("Needs a decision") < report.index("Late:") < report.index("<h2>Marks")


def test_a_moodle_group_whose_number_is_also_a_participants():
    people = three()
    people[0].group = people[1].group = "Team A"
    assign(worksheet(people))
    assert grade({"Team A_7103_assignsubmission_file/hw.ipynb": notebook(1)}) == [
        FULL,
        FULL,
        NOTHING,
    ]
    assert moodle_marks(UPLOAD / "marks.csv")[0] == {7101: 20, 7102: 20}


def test_a_gradescope_group():
    people = three()
    assign(roster("gradescope", people))
    members = [{":name": p.name, ":sid": p.number} for p in people[1:]]
    listed = yaml.safe_dump({"submission_1": {":submitters": members}})
    files = {"submission_1/hw.ipynb": notebook(2), "submission_metadata.yml": listed}
    assert grade(files) == [NOTHING, FULL, FULL]


@pytest.mark.parametrize(
    ("title", "size", "second"),
    [("team", 2, FULL), ("group", 2, ("2", True)), ("group", 7, NOTHING)],
)
def test_a_team_on_a_roster_shares_and_a_room_does_not(title, size, second):
    assign(as_csv([["name", title], *([f"Student {c}", "A"] for c in "abcdefg"[:size])]))
    assert grade({"hw.ipynb": notebook(0)})[:2] == [FULL, second]


@pytest.mark.parametrize("language", ["en", "fr", "de"])
def test_the_round_trip_through_moodle(language):
    people = three()
    people[1].late = True
    assign(worksheet(people, language))
    handouts = moodle_files(UPLOAD / "handouts.zip")
    assert handouts == {
        p.number: ("hw.ipynb", notebook(i, "handout").encode()) for i, p in enumerate(people)
    }
    people[0].files["hw.ipynb"] = notebook(0)
    people[1].files["hw.ipynb"] = notebook(1).replace("by_hand = ", "by_hand = 1 + ", 1)
    (HW / "adjustments.csv").write_text(
        "student,exercise,points,comment\nLéa Martin,inertia-by-hand,0.25,<b>close\n", "utf-8"
    )
    assert grade(submissions("moodle", people)) == [FULL, ("1.25", True), NOTHING]
    marks, comments = moodle_marks(UPLOAD / "marks.csv", language)
    assert marks == {7101: 20, 7102: 12.5}
    assert list(comments) == [7102]
    assert "&lt;b&gt;close" in comments[7102]
    pages = moodle_files(UPLOAD / "feedback.zip")
    assert pages[7102] == ("feedback.html", (HW / "feedback/Léa Martin.html").read_bytes())
    assert list(pages) == [7101, 7102]
    assert grades(HW)["Zoé Roy"]["email"] == "u7101@u.example"


@pytest.mark.parametrize("form", [{}, {"split": True}, {"comma": True}])
def test_the_round_trip_through_canvas(form):
    people = three()
    assign(gradebook(people, ("hw0 (1)", "HW (2)"), **form))
    assert not UPLOAD.exists()
    with zipfile.ZipFile(inner := io.BytesIO(), "w") as archive:
        archive.writestr("a/hw.ipynb", notebook(1).replace("by_hand = ", "by_hand = 1 + ", 1))
    people[0].files["link$.ipynb"], people[1].files["all.zip"] = notebook(0), inner.getvalue()
    files = submissions("canvas", people)
    assert grade(files) == [FULL, ("1", False), NOTHING]
    assert canvas_marks(UPLOAD / "marks.csv") == ("HW (2)", 20, {7101: 20, 7102: 10})
    comments = canvas_files(UPLOAD / "feedback.zip", files)
    assert [name for name, _ in comments.values()] == ["link$.ipynb", "all.zip"]
    (cell,) = nbformat.reads(comments[7101][1].decode(), 4).cells
    assert "2 of 2 points" in cell.source
    assert not {"\n", "$"} & set(cell.source)
    assert zipfile.ZipFile(io.BytesIO(comments[7102][1])).namelist() == ["feedback.html"]
    assert [row["id"] for row in grades(HW).values()] == ["7101", "7102", "7103"]


def test_another_assignments_column_is_never_filled_unasked(capsys):
    people = three()
    assign(gradebook(people, ["Essay (1)"], mark="12"))
    people[0].files["hw.ipynb"] = notebook(0)
    grade(files := submissions("canvas", people))
    assert canvas_marks(UPLOAD / "marks.csv") == ("hw", 2, {7101: 2})
    assert clusterlab("grade", HW, "in.zip", "--column", "Esay") == 1
    assert "The gradebook has Essay (1)" in capsys.readouterr().err
    grade(files, "--column", "essay")
    assert canvas_marks(UPLOAD / "marks.csv") == ("Essay (1)", 20, {})
    (HW / "adjustments.csv").write_text("student,exercise,points\n7101,total,ok")
    grade(files)
    assert canvas_marks(UPLOAD / "marks.csv") == ("Essay (1)", 20, {7101: 20})


def test_a_later_export_is_kept_and_may_have_lost_and_gained_students():
    people = three()
    assign(roster("gradescope", people))
    (HW / "roster.json").unlink()  # as in an assignment of the first release
    stored = (HW / "assignment.json").read_bytes()
    later = [
        Person("Zoé", "Roy-Lee", 31, "u7101"),
        Person("Lea", "MARTIN", 32),
        Person("New", "Kid", 7103, "new"),
    ]
    Path("later").write_bytes(worksheet(later))
    for i, person in enumerate(later):
        person.files["hw.ipynb"] = notebook(i, stamped=i < 2)
    for flags in (["--roster", "later"], []):
        assert grade(submissions("moodle", later), *flags) == [FULL, FULL, NOTHING, ("0", True)]
        assert moodle_marks(UPLOAD / "marks.csv")[0] == {31: 20, 32: 20}
    assert (HW / "assignment.json").read_bytes() == stored


def test_a_worksheet_of_another_assignment_uploads_nothing():
    people = three()
    assign(worksheet(people))
    moved = Person("Zoé", "Roy", 7102, files={"hw.ipynb": notebook(0)})
    assert grade(submissions("moodle", [moved]))[0] == ("2", True)
    assert moodle_marks(UPLOAD / "marks.csv")[0] == {}


def test_one_handout_for_all_and_a_roster_only_at_the_end():
    assert clusterlab("assign", HW, "--exercises", IDS) == 0
    people = three()
    people[1].files["assignment.ipynb"] = notebook(0)
    Path("later").write_bytes(worksheet(people))
    assert grade(submissions("moodle", people), "--roster", "later") == [NOTHING, FULL, NOTHING]
    assert moodle_marks(UPLOAD / "marks.csv")[0] == {7102: 20}


def test_a_worksheet_with_a_scale_gets_no_marks(capsys):
    people = three()
    assign(worksheet(people, maximum="Pass"))
    people[0].files["hw.ipynb"] = notebook(0)
    grade(submissions("moodle", people))
    assert not (UPLOAD / "marks.csv").exists()
    assert "no maximum grade" in capsys.readouterr().out


@pytest.mark.parametrize("platform", ["moodle", "canvas"])
def test_a_name_stays_text_in_every_upload(platform):
    people = [Person("=1+1", "=<i>", 7101)]
    assign(roster(platform, people))
    people[0].files["<img>.ipynb"] = notebook(0)
    grade(submissions(platform, people))
    assert "'=" in (UPLOAD / "marks.csv").read_text("utf-8")
    with zipfile.ZipFile(UPLOAD / "feedback.zip") as archive:
        (name,) = archive.namelist()
        assert not set(name) & set("<>=")
        assert b"<img>" not in archive.read(name)


@pytest.mark.parametrize(
    "listed",
    [
        gradebook(three()[:1], split=True),
        roster("gradescope", three()[:1]),
        roster("github", three()[:1]),
        worksheet(three()[:1], "de"),
    ],
)
def test_only_the_students_are_enrolled_under_their_own_names(listed):
    Path("class").write_bytes(listed)
    assert [student.name for student in Roster.read(Path("class")).students] == ["Zoé Roy"]


def test_the_sheet_of_names_or_a_question():
    book = openpyxl.Workbook()
    book.active.append(["Prénom", "Nom"])
    book.active.append(["Zoé", "Roy"])
    book.create_sheet("Barème").append(["Exercice 1", 4])
    book.save("class.xlsx")
    assert [student.name for student in Roster.read(Path("class.xlsx")).students] == ["Zoé Roy"]
    book.active.delete_rows(1)
    book.save("class.xlsx")
    with pytest.raises(ValueError, match="Which sheet lists the students"):
        Roster.read(Path("class.xlsx"))


def without_metadata(text):
    cells = json.loads(text)["cells"]
    return json.dumps({"cells": [{k: c[k] for k in ("cell_type", "source")} for c in cells]})


def test_without_metadata_the_questions_show_whose_handout_it_is():
    people = three()
    assign(worksheet(people))
    assert clusterlab("assign", "old", "--exercises", IDS) == 0
    people[0].files["a.ipynb"] = without_metadata(
        Path("old/key/assignment.ipynb").read_text("utf-8")
    )
    people[1].files["a.ipynb"] = without_metadata(notebook(2).replace("Al B_c", "Léa Martin"))
    people[2].files["a.ipynb"] = without_metadata(notebook(2))
    assert [doubt for _, doubt in grade(submissions("moodle", people))] == [True, True, False]


def test_a_blank_handout_beside_a_file_that_cannot_be_read():
    people = three()
    assign(worksheet(people))
    people[0].files = {"hw.ipynb": notebook(0, "handout"), "my work.7z": "7z"}
    assert grade(submissions("moodle", people))[0] == ("0", True)


def test_a_teammates_blank_handout_does_not_stop_the_sharing():
    assign(as_csv([["name", "team"], ["Ann Lee", 1], ["Bob Ray", 1], ["Cy Orr", 1]]))
    assert grade({"a.ipynb": notebook(0), "b.ipynb": notebook(1, "handout")}) == [FULL] * 3
    (HW / "adjustments.csv").write_text("student,exercise,points\nBob Ray,total,0\n1,total,1")
    assert [total for total, _ in grade({"a.ipynb": notebook(0)})] == ["1", "0", "1"]
    (HW / "adjustments.csv").unlink()
    both = {"a.ipynb": notebook(0), "b.ipynb": notebook(1)}
    assert grade(both) == [FULL, FULL, ("2", True)]
    assert grade(both, "--only") == [FULL, FULL, ("0", True)]


def test_anonymous_marking_and_the_older_name_of_a_groups_folder():
    people = three()
    rows = [line.split(",") for line in worksheet(people).decode("utf-8-sig").splitlines()]
    assign(as_csv([row[:1] + row[3:] for row in rows]))
    assert grade({"Participant_7102_assignsubmission_file/a.ipynb": notebook(1)})[1] == FULL
    people[0].group = people[1].group = "Team A"
    Path("later").write_bytes(worksheet(people))
    files = {"Team A-Zoé Roy_7101_assignsubmission_file_/a.ipynb": notebook(1)}
    assert grade(files, "--roster", "later") == [FULL, FULL, NOTHING]


def test_the_wrong_worksheet_at_the_end_uploads_nothing():
    people = three()
    assign(worksheet(people))
    people[0].files["a.ipynb"] = notebook(0)
    Path("later").write_bytes(worksheet([Person("Zoé", "Roy", 6001, "u7101")]))
    assert grade(submissions("moodle", people), "--roster", "later")[0] == ("2", True)
    assert moodle_marks(UPLOAD / "marks.csv")[0] == {}


def test_namesakes_from_a_list_of_names_meet_a_worksheet():
    assign("Léa Martin\nLéa Martin".encode())
    people = [
        Person("Léa", "Martin", 1),
        Person("Léa", "Martin", 2, files={"a.ipynb": notebook(0)}),
    ]
    Path("later").write_bytes(worksheet(people, "de", maximum="20"))
    assert grade(submissions("moodle", people), "--roster", "later") == [NOTHING, ("2", True)]
    assert moodle_marks(UPLOAD / "marks.csv", "de")[0] == {2: 20}
