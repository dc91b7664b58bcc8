"""The project: its tables, its handouts, and its marking."""

import csv
import io
import json
import shutil
import zipfile
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest

from clusterlab_tools.homework.assignment import Assignment
from clusterlab_tools.homework.marking_page.desk import Desk
from clusterlab_tools.homework.project import tables
from clusterlab_tools.homework.project.subjects import SUBJECTS
from clusterlab_tools.homework.project.tables import drawn_table
from clusterlab_tools.homework.project.truth import truth_of
from support import project_workflow as workflow
from support.handing_in import answer_cell, clusterlab, grades, hand_in
from support.platform_exports import Person, roster

HW = Path("hw")


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def assign(text):
    Path("class").write_text(text, "utf-8")
    return clusterlab("assign", HW, "--project", "--roster", "class")


def draw_of(stem):
    return Assignment.load(HW).draws[stem]["project-groups"]


def test_the_overview_names_every_trap_and_no_innocent_column():
    drawn = [drawn_table(seed) for seed in range(12, 24)]
    assert {table.subject.things for table in drawn} == {each.things for each in SUBJECTS}
    for table in drawn:
        frame = workflow.read(table)
        traps = {"codes": [table.code], "totals": table.totals, "skewed": [*table.subject.amounts]}
        assert workflow.warned_of(frame) == traps
        assert not any(workflow.warned_of(workflow.prepared(frame)).values())
        assert frame.shape == (405, 11)
        assert frame.index.is_unique
        assert min(table.sizes) >= 75
        # The order of the rows tells nothing: neighbours share a group only as often as by chance.
        by_chance = sum((size / 400) ** 2 for size in table.sizes)
        assert np.mean(np.diff(table.labels) == 0) == pytest.approx(by_chance, abs=0.09)


@pytest.mark.parametrize("seed", range(4))
def test_the_courses_workflow_finds_the_truth_but_not_on_the_table_as_it_came(seed):
    table = drawn_table(seed)
    raw = workflow.read(table)
    frame = workflow.prepared(raw)
    for method in (workflow.by_k_means, workflow.by_k_medoids):
        labels = workflow.conclusion(frame, method)
        assert labels.max() + 1 == table.groups == seed + 1
        assert workflow.agreement(table, frame, labels) > 0.95
    cluster, _, _ = workflow.by_k_means(raw)
    assert set(raw.index[(labels := cluster(2)) == np.bincount(labels).argmin()]) == {*table.totals}


def test_the_truth_gives_each_groups_medians():
    table = drawn_table(2)
    frame = workflow.read(table).loc[table.names]
    for _, group in frame[list(table.subject.amounts)].groupby(table.labels):
        row = " | ".join(f"{value:,.0f}" for value in [len(group), *group.median()])
        assert f"| {row} |" in truth_of(table)["project-describe"]


def test_the_one_file_that_moodle_hands_out_brings_the_table_and_nothing_of_its_truth():
    Path("class").write_bytes(roster("moodle", [Person("Ann", "Lee", 1), Person("Bo", "Ray", 2)]))
    assert clusterlab("assign", HW, "--project", "--roster", "class") == 0
    with zipfile.ZipFile(HW / "upload/handouts.zip") as packed:
        texts = [packed.read(name).decode() for name in sorted(packed.namelist())]
    listed = list(csv.DictReader(io.StringIO((HW / "tables.csv").read_text("utf-8-sig"))))
    for text, row in zip(texts, listed, strict=True):
        notebook, draw, names = nbformat.reads(text, 4), draw_of(row["student"]), {}
        nbformat.validate(notebook)
        table = drawn_table(draw["seed"])
        exec("\n".join(cell.source for cell in notebook.cells[1:3]), names)
        assert Path(row["file"]).read_text("utf-8") == table.csv
        pd.testing.assert_frame_equal(names["frame"], workflow.read(table))
        assert int(row["groups"]) == table.groups
        assert str(draw["seed"]) not in text
        Path(row["file"]).write_text("shop,mine\nA,1\n", "utf-8")
        exec(notebook.cells[2].source, names)
        assert list(names["frame"]) == ["mine"]
    ann, bo = (nbformat.reads(text, 4).cells for text in texts)
    assert ann[2].source != bo[2].source
    assert ann[3:] == bo[3:]


def test_a_latecomer_gets_a_table_but_a_lost_handout_never_gets_another(monkeypatch, capsys):
    assert assign("Al\n") == 0
    before = draw_of("Al")
    monkeypatch.setattr(tables, "SPREAD", 0.75)
    assert assign("Al\nBo\n") == 0
    assert draw_of("Al") == before
    assert (HW / "handout/Bo.ipynb").exists()
    (HW / "handout/Al.ipynb").unlink()
    assert assign("Al\nBo\n") == 1
    assert "would draw another table" in capsys.readouterr().err


def test_the_key_runs_at_grading_and_a_team_is_marked_by_the_table_that_it_used():
    assert assign("name,team\nAl,x\nBo,x\nCy,y\n") == 0
    hand_in(HW / "key/Bo.ipynb", Path("in/Bo.ipynb"))

    def guess(notebook):
        answer_cell(notebook, "project-groups").source = "number_of_groups = len(frame)"

    hand_in(HW / "handout/Cy.ipynb", Path("in/Cy.ipynb"), guess)
    assert clusterlab("grade", HW, "in") == 0
    assert (grades(HW)["Cy"]["total"], grades(HW)["Cy"]["notes"]) == ("0", "")
    assert "Code cell" not in grades(HW)["Bo"]["notes"]
    desk, sizes = Desk(HW), draw_of("Bo")["sizes"]
    for question in desk.overview()["questions"]:
        assert question["rubric"][0]["points"] == question["points"]
        for state in question["answers"]:
            request = state | {"question": question["id"]}
            if question["id"] == "project-describe":
                assert all(f"<td>{size}</td>" in desk.answer(request)["truth"] for size in sizes)
            desk.mark(request | {"items": [1 if state["name"] == "Al" else 3], "points": None})
    assert clusterlab("grade", HW) == 0
    assert [row["total"] for row in grades(HW).values()] == ["20", "15", "0"]


def test_a_project_of_format_4_keeps_its_marks_and_its_truth():
    shutil.copytree(Path(__file__).with_name("format-4-project"), HW)
    assert json.loads((HW / "record/results.json").read_bytes())["format"] == 2
    for batch in ([], [HW / "in"]):
        assert clusterlab("grade", HW, *batch) == 0
        assert grades(HW)["Al"]["total"] == "4"
    desk = Desk(HW)
    (state,) = desk.overview()["questions"][0]["answers"]
    assert "Totals: the rows" in desk.answer(state | {"question": "project-look"})["truth"]
