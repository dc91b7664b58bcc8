import json
import re

import nbformat
import pytest

from clusterlab.stills import VIEW, before_saving
from clusterlab_tools.cli import main
from clusterlab_tools.notebooks.fingerprints import IN_CHECKOUT, digest

LESSON = """# A lesson

```python
import clusterlab as cl
import clusterlab_widgets as cw
cw.KMeansStepper([0, 2, 4, 6.5], k=2)
```

Before.

<!-- exercise: squared-distance -->

After.
"""


@pytest.fixture
def project(tmp_path, monkeypatch):
    (tmp_path / "course/lessons").mkdir(parents=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "course/lessons/01-a.md", tmp_path / "notebooks/01-a.ipynb"


def test_a_build_is_repeatable_and_keeps_only_stills(project):
    lesson, notebook = project
    lesson.write_text(LESSON, "utf-8")
    assert main(["build"]) == 0
    first = notebook.read_bytes()
    assert main(["build"]) == 0
    assert notebook.read_bytes() == first
    cells = nbformat.read(notebook, 4).cells
    assert [cell.id for cell in cells[3:6]] == [
        f"squared-distance-{role}" for role in ("prompt", "answer", "check")
    ]
    assert [cells[2].source, cells[6].source] == ["Before.", "After."]
    assert set(cells[1].outputs[0].data) == {"image/png", "text/plain"}

    notebook.write_bytes(re.sub(rb'(image/png": ")....', rb"\1AAAA", first))
    assert main(["build", "--check"]) == 0


@pytest.mark.parametrize("change", ["prose", "output", "missing", "orphan"])
def test_check_fails_on_any_difference_and_writes_nothing(project, change):
    lesson, notebook = project
    lesson.write_text("Words.\n\n```python\n6 * 7\n```\n", "utf-8")
    main(["build"])
    if change == "prose":
        lesson.write_text(lesson.read_text("utf-8").replace("Words", "Other words"), "utf-8")
    elif change == "output":
        notebook.write_text(notebook.read_text("utf-8").replace('"42"', '"43"'), "utf-8")
    else:
        (notebook if change == "missing" else lesson).unlink()
    before = [file.read_bytes() for file in notebook.parent.iterdir()]
    assert main(["build", "--check"]) == 1
    assert [file.read_bytes() for file in notebook.parent.iterdir()] == before


@pytest.mark.parametrize(
    ("text", "cause"),
    [("```python\n1 / 0\n```\n", "ZeroDivisionError"), ("<!-- exercise: nope -->\n", "'nope'")],
)
def test_a_broken_lesson_is_named(project, capsys, text, cause):
    lesson, notebook = project
    lesson.write_text(text, "utf-8")
    assert main(["build"]) == 1
    error = capsys.readouterr().err
    assert "01-a.md" in error
    assert cause in error
    assert not notebook.exists()


def test_saving_strips_only_views_that_have_a_still():
    outputs = [{"data": {VIEW: {}, "image/png": "a"}}, {"data": {VIEW: {}}}, {"text": "b"}]
    model = {"type": "notebook", "content": {"cells": [{"outputs": outputs}, {}]}}
    before_saving(model=model, path="a.ipynb")
    assert outputs == [{"data": {"image/png": "a"}}, {"data": {VIEW: {}}}, {"text": "b"}]
    text = {"type": "file", "content": json.dumps(model)}
    before_saving(model=text)
    assert text["content"] == json.dumps(model)


def test_a_build_records_the_cells_that_an_update_must_recognise(project):
    lesson, _ = project
    IN_CHECKOUT.parent.mkdir(parents=True)
    IN_CHECKOUT.touch()
    for text in ("One.", "Two.", "Two."):
        lesson.write_text(text, "utf-8")
        assert main(["build"]) == 0
    one, two = digest("One."), digest("Two.")
    assert IN_CHECKOUT.read_text("utf-8") == f"01-a +{one}\n01-a +{two} -{one}\n"
