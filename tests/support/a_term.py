"""A class with a homework of two values and one written answer, to which batches can be added."""

import csv
import io
import json
from pathlib import Path

from clusterlab_tools.homework.assignment import Assignment
from clusterlab_tools.homework.marking_page.desk import Desk
from support.handing_in import clusterlab, grades
from support.platform_exports import packed, roster, submissions
from support.platform_importers import canvas_marks, moodle_marks

VALUES, WRITTEN, MOST = ["inertia-by-hand", "transfer-by-hand"], "problem-3.2", 4


class Term:
    def __init__(self, folder, people, platform="moodle"):
        self.folder, self.hw, self.people, self.platform = folder, folder / "hw", people, platform
        self.rows = {}
        self.assign()

    def assign(self):
        (self.folder / "class").write_bytes(roster(self.platform, self.people))
        chosen = ["--exercises", ",".join(VALUES), "--problems", "3.2"]
        assert clusterlab("assign", self.hw, *chosen, "--roster", self.folder / "class") == 0
        students = Assignment.load(self.hw).students
        self.students = {p: s for p in self.people for s in students if s.email == p.email}

    def name(self, person):
        return self.students[person].name

    def notebook(self, person, right, text="", more=()):
        """Return a handout with `right` values right, `text` as its answer, and `more` cells."""
        key, blank = (
            json.loads((self.hw / kind / f"{self.students[person].stem}.ipynb").read_bytes())
            for kind in ("key", "handout")
        )
        solved = {cell["id"]: cell for cell in key["cells"] if cell["id"][:-7] in VALUES[:right]}
        cells = [solved.get(cell["id"], cell) for cell in blank["cells"]]
        if text:
            next(cell for cell in cells if cell["id"] == "problem-3-2-answer")["source"] = text
        return json.dumps(blank | {"cells": [*cells, *more]})

    def batch(self, name, works):
        """Write a zip. `works` has, for each person, the arguments of `notebook`."""
        for person, work in works.items():
            person.files = {"hw.ipynb": self.notebook(person, *work)}
        return packed(self.folder / name, submissions(self.platform, list(works)))

    def grade(self, *arguments):
        assert clusterlab("grade", self.hw, *arguments) == 0
        return self.uploaded()

    def adjust(self, person, exercise, points, comment=""):
        """Write a row of adjustments.csv, in the place of any earlier one of its kind."""
        kind = str(points).startswith("-")
        self.rows[person, exercise, kind] = [person.name, exercise, points, comment]
        text = io.StringIO()
        csv.writer(text).writerows(
            [["student", "exercise", "points", "comment"], *self.rows.values()]
        )
        (self.hw / "adjustments.csv").write_bytes(text.getvalue().encode())

    def mark_on_the_page(self, person, points):
        desk = Desk(self.hw)
        (answer,) = (
            a for a in desk.overview()["questions"][0]["answers"] if a["name"] == self.name(person)
        )
        desk.mark(answer | {"question": WRITTEN, "points": points})

    def uploaded(self):
        """Return the totals that the platform would take, in our points, by person."""
        file = Path(self.hw, "upload/marks.csv")
        if not file.exists():
            return {}
        marks = moodle_marks(file)[0] if self.platform == "moodle" else canvas_marks(file)[2]
        return {p: round(marks[p.number] * MOST / 20, 2) for p in self.people if p.number in marks}

    def notes(self, person):
        return grades(self.hw)[self.name(person)]["notes"]
