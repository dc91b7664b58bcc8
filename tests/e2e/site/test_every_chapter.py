import json

import pytest
from nbformat.v4 import new_code_cell

from clusterlab_tools.notebooks.lessons import read_lesson
from support import ROOT

LESSONS = sorted(
    set((ROOT / "course/lessons").glob("*.md")) - {ROOT / "course/lessons/glossary.md"}
)
# The chapters share a kernel, but no variable. As in every other test, widgets raise their errors
# and no progress bar is drawn.
AFRESH = "%reset -f\n%env CLUSTERLAB_STRICT=1"


def text_of(cell):
    parts = (o.get("text") or o.get("data", {}).get("text/plain", "") for o in cell["outputs"])
    return "".join(map("".join, parts))


@pytest.fixture(scope="module", autouse=True)
def opened(shared_visit):
    shared_visit.open("glossary.ipynb")


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.stem)
def test_with_its_solutions_it_runs_to_its_end_and_every_check_says_right(visit, lesson):
    solved = [cell for cell in read_lesson(lesson, solved=True).cells if cell.cell_type == "code"]
    visit.replace_cells(json.loads(json.dumps([new_code_cell(AFRESH, id="afresh"), *solved])))
    visit.command("notebook:run-all-cells")
    cells = visit.notebook()["cells"]
    outputs = [output for cell in cells for output in cell["outputs"]]
    assert [o for o in outputs if o["output_type"] == "error" or o.get("name") == "stderr"] == []
    assert len([cell for cell in cells if cell["execution_count"]]) == 1 + len(solved)
    verdicts = {cell["id"]: text_of(cell) for cell in cells if cell["id"].endswith("-check")}
    assert verdicts or lesson.stem == "revision"
    assert {id: text for id, text in verdicts.items() if not text.startswith("✓ Right.")} == {}
    assert visit.page.locator(".cl-error:visible").all_inner_texts() == []
