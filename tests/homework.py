"""Handing in notebooks, and reading what the grader made of them."""

import csv
import subprocess
import sys

import nbformat

from clusterlab.classroom.cli import main


def clusterlab(*arguments):
    return main([str(argument) for argument in arguments])


def grades(folder):
    with (folder / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["student"]: row for row in csv.DictReader(file)}


def hand_in(source, target, change=None):
    """Save a copy of a notebook, after `change` has had its way with it."""
    notebook = nbformat.read(source, 4)
    if change:
        change(notebook)
    target.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, target)


def answer_cell(notebook, id):
    return next(cell for cell in notebook.cells if cell.id == f"{id}-answer")


def nbgrader(course, *arguments):
    """Run real nbgrader in `course`, with its exchange and its settings inside that folder."""
    (course / "exchange").mkdir(exist_ok=True, mode=0o777)
    (course / "nbgrader_config.py").write_text(
        f"c.CourseDirectory.course_id = 'course'\nc.Exchange.root = {str(course / 'exchange')!r}\n"
        f"c.Exchange.cache = {str(course / 'cache')!r}\n"
    )
    command = [sys.executable, "-m", "nbgrader", *arguments]
    done = subprocess.run(command, cwd=course, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
