"""Handing in notebooks, and reading what the grader made of them."""

import csv
import subprocess
import sys

import nbformat

from clusterlab_tools.cli import main
from clusterlab_tools.homework.run import kernel, notebook_run


def clusterlab(*arguments):
    return main([str(argument) for argument in arguments])


def kill_sooner(monkeypatch):
    """Shorten the time that a kernel gets to stop its own code."""
    for module in (kernel, notebook_run):
        monkeypatch.setattr(module, "GRACE", 0.3)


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


# nbgrader takes seconds to import, so each command is a fork of one process that has done so.
_FORKS = """
import os, sys
from nbgrader.apps.nbgraderapp import main
name, *commands = sys.argv[1:]
for command in commands:
    if os.fork() == 0:
        sys.argv = ["nbgrader", command, name]
        sys.exit(main())
    assert os.wait()[1] == 0, command
"""


def nbgrader(course, name, *commands):
    """Run real nbgrader in `course`, with its exchange and its settings inside that folder."""
    (course / "exchange").mkdir(exist_ok=True, mode=0o777)
    (course / "nbgrader_config.py").write_text(
        f"c.CourseDirectory.course_id = 'course'\nc.Exchange.root = {str(course / 'exchange')!r}\n"
        f"c.Exchange.cache = {str(course / 'cache')!r}\n",
        "utf-8",
    )
    command = [sys.executable, "-c", _FORKS, name, *commands]
    done = subprocess.run(command, cwd=course, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
