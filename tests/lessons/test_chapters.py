import re
import subprocess
import sys

import nbformat
import pytest

import clusterlab
import clusterlab_widgets
from clusterlab import authoring
from clusterlab.exercises.catalogue import PRIMER, by_chapter
from clusterlab.exercises.drills.catalogue import all_drills
from clusterlab.stills import PRACTICE
from clusterlab_tools.notebooks.build import differences
from clusterlab_tools.notebooks.figures import illustrate
from clusterlab_tools.notebooks.lessons import read_lesson
from support import ROOT
from support.chapter_runs import cells_after_running, with_its_chapter

LESSONS = sorted((ROOT / "course/lessons").glob("[0-9]*.md"))
GLOSSARY = ROOT / "course/lessons/glossary.md"
REVISION = ROOT / "course/lessons/revision.md"
WITH_EXERCISES = {lesson: by_chapter()[int(lesson.name[:2])] for lesson in LESSONS}
WITH_EXERCISES[ROOT / "course/lessons/primer.md"] = PRIMER
COMPARED_BY_NBVAL = {"text/plain", "text/markdown", "text/html", PRACTICE}
every_lesson = pytest.mark.parametrize("lesson", WITH_EXERCISES, ids=lambda lesson: lesson.stem)


def stored(lesson):
    return nbformat.read(ROOT / "notebooks" / f"{lesson.stem}.ipynb", 4)


def verdicts(notebook):
    marked = [(cell.metadata.get("clusterlab", {}), cell) for cell in notebook.cells]
    return {
        mark["exercise"]: cell.outputs[0].data["text/plain"]
        for mark, cell in marked
        if mark.get("role") == "check"
    }


@pytest.mark.parametrize(
    "lesson", [with_its_chapter(f.stem, f) for f in WITH_EXERCISES], ids=lambda f: f.stem
)
def test_with_its_solutions_filled_in_every_check_says_right(lesson):
    solved = read_lesson(lesson, solved=True)
    # Practice uses no answer, and nbval runs it. Without it, a released copy can share this run.
    code = [cell for cell in solved.cells if cell.cell_type == "code"]
    solved.cells = [cell for cell in code if not cell.source.startswith("cw.Practice(")]
    ran = cells_after_running(cell.source for cell in solved.cells)
    for cell, result in zip(solved.cells, ran, strict=True):
        cell.outputs = result.outputs
    found = verdicts(solved)
    assert sorted(found) == sorted(exercise.id for exercise in WITH_EXERCISES[lesson])
    assert len(found) >= (1 if lesson == LESSONS[0] else 4)
    assert all(text.startswith("✓ Right.") for text in found.values()), found
    for cell in solved.cells:
        if "assign=assign" in cell.source or "m_step=m_step" in cell.source:
            assert "Your code agrees" in cell.outputs[0].data["text/plain"]


@pytest.mark.parametrize(
    "lesson", [*WITH_EXERCISES, GLOSSARY, REVISION], ids=lambda lesson: lesson.stem
)
def test_the_stored_chapter_is_what_its_lesson_builds(lesson):
    """nbval holds the outputs. With this, it does what `clusterlab build --check` does."""
    fresh, notebook = read_lesson(lesson), stored(lesson)
    illustrate(fresh, lesson.parent / "figures")
    for cell, old in zip(fresh.cells, notebook.cells, strict=False):
        if cell.cell_type == old.cell_type == "code":
            cell.outputs, cell.execution_count = old.outputs, old.execution_count
            kinds = {kind for output in old.outputs for kind in output.get("data", ())}
            assert kinds <= COMPARED_BY_NBVAL | {"image/png"}
    text = (ROOT / "notebooks" / f"{lesson.stem}.ipynb").read_text("utf-8")
    assert differences(text, nbformat.writes(fresh) + "\n") == [], "Run: clusterlab build"


def test_every_stored_chapter_has_a_lesson():
    stems = [{f.stem for f in ROOT.glob(p)} for p in ("notebooks/*.ipynb", "course/lessons/*.md")]
    assert stems[0] == stems[1]


@every_lesson
def test_the_stored_chapter_was_run_and_holds_no_answer_warning_or_live_view(lesson):
    notebook = stored(lesson)
    assert all(text.startswith("○ Not attempted.") for text in verdicts(notebook).values())
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    for output in (output for cell in code for output in cell.outputs):
        assert output.get("name") != "stderr"
        assert not [kind for kind in output.get("data", {}) if "widget" in kind]


@pytest.mark.parametrize(
    "page",
    [*WITH_EXERCISES, GLOSSARY, *sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/**/*.md"))],
    ids=lambda page: page.name,
)
def test_links_lead_somewhere(page):
    folder = ROOT / "notebooks" if page.parent.name == "lessons" else page.parent
    prose = re.sub(r"(?s)```.*?```", "", page.read_text("utf-8"))
    targets = re.findall(r"\]\((?!https?:|#|figure:)([^)#]+)", prose)
    assert not [target for target in targets if not (folder / target).exists()]


def test_the_map_lists_every_chapter():
    start = LESSONS[0].read_text("utf-8")
    assert not [lesson for lesson in LESSONS[1:] if f"]({lesson.stem}.ipynb) |" not in start]


@every_lesson
def test_the_glossary_has_each_french_term(lesson):
    table = lesson.read_text("utf-8").partition(" French |")[2].partition("\n\n")[0]
    french = " ".join(row.split("|")[-2] for row in table.splitlines()[2:])
    assert set(re.findall(r"\w+", french)) <= set(re.findall(r"\w+", GLOSSARY.read_text("utf-8")))


@pytest.mark.parametrize("lesson", [*LESSONS, REVISION], ids=lambda lesson: lesson.stem)
def test_each_chapter_practises_its_own_drills_and_the_revision_page_all(lesson):
    outputs = [output for cell in stored(lesson).cells for output in cell.get("outputs", ())]
    (asked,) = [o.data[PRACTICE]["drills"] for o in outputs if PRACTICE in o.get("data", {})]
    chapters = range(len(LESSONS)) if lesson == REVISION else [int(lesson.name[:2])]
    assert asked == [id for id, drill in all_drills().items() if drill.chapter in chapters]


def test_nbval_fails_when_a_stored_number_is_changed(tmp_path):
    text = (ROOT / "notebooks/00-start-here.ipynb").read_text("utf-8")
    tampered, changes = re.subn(r"to inertia 79\.", "to inertia 78.", text)
    assert changes == 1
    (tmp_path / "tampered.ipynb").write_text(tampered, "utf-8")
    # With the project's own settings, so that this fails too if they are ever made lax.
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-c",
        ROOT / "pyproject.toml",
        "-p",
        "no:cacheprovider",
        tmp_path,
    ]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    assert result.returncode == 1
    assert "1 failed" in result.stdout
    assert "mismatch 'text/plain'" in result.stdout


def test_the_reference_names_everything_public():
    text = "".join(
        (ROOT / "docs" / page).read_text("utf-8")
        for page in ("students/reference.md", "teachers/instructors.md")
    )
    public = [*clusterlab.__all__, *clusterlab_widgets.__all__, *authoring.__all__]
    assert not [name for name in public if not re.search(rf"[`.]{name}\b", text)]
