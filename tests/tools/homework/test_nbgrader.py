import os

import nbformat
import pytest
from nbgrader.api import Gradebook

from clusterlab.exercises.catalogue import catalogue
from clusterlab_tools.homework.assign.command import EXAMPLE
from support.handing_in import clusterlab, hand_in, nbgrader


@pytest.mark.skipif(os.name == "nt", reason="nbgrader's exchange does not work on Windows")
def test_a_round_trip_gives_the_key_everything_and_the_handout_nothing(tmp_path):
    course, ids = tmp_path / "hw", "squared-distance,inertia-by-hand"
    assert clusterlab("assign", course, "--exercises", ids, "--from", EXAMPLE, "--nbgrader") == 0
    steps = ("generate_assignment", "release_assignment", "fetch_assignment", "submit", "collect")
    nbgrader(course, "hw", *steps)
    (collected,) = course.glob("submitted/*/hw/hw.ipynb")
    text = collected.read_text("utf-8")
    assert not [word for word in ("require(", "SOLUTION", "np.sqrt((gaps") if word in text]

    def noisy_but_right(notebook):
        answer = next(cell for cell in notebook.cells if "def squared_distance" in cell.source)
        answer.source = answer.source.replace("### BEGIN SOLUTION", "np.log(0)")

    hand_in(course / "source/hw/hw.ipynb", course / "submitted/key/hw/hw.ipynb", noisy_but_right)
    nbgrader(course, "hw", "autograde")
    with Gradebook(f"sqlite:///{course / 'gradebook.db'}") as book:
        scores = {s.student_id: s.score for s in book.assignment_submissions("hw")}
    assert scores == {"key": 7, collected.parts[-3]: 0}


def test_every_graded_cell_is_silent_on_the_solution_and_raises_on_a_wrong_answer(tmp_path, capsys):
    assert (
        clusterlab("assign", tmp_path / "hw", "--exercises", ",".join(catalogue()), "--nbgrader")
        == 0
    )
    cells = nbformat.read(tmp_path / "hw/source/hw/hw.ipynb", 4).cells
    code = {cell.metadata.nbgrader.grade_id: cell.source for cell in cells[1:]}
    exec(code["imports"], names := {})
    capsys.readouterr()
    for id, exercise in catalogue().items():
        exec(code[f"{id}-answer"] + "\n" + code[id], names)
        with pytest.raises(AssertionError, match="Not yet"):
            exec(code[id], names | {exercise.answer_name: None})
    assert capsys.readouterr() == ("", "")
