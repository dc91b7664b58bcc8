"""What a chapter owes a beginner: figures, pseudocode, and problems whose solutions are right."""

import re
import textwrap

import nbformat
import numpy as np
import pytest

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab_tools.notebooks.figures import illustrate
from clusterlab_widgets.density.dbscan.run import DBSCAN
from clusterlab_widgets.hierarchy.scenes import CODE as MERGING
from clusterlab_widgets.mixtures.em.scenes import EM
from clusterlab_widgets.partition.kmeans.pseudocode import HARTIGAN, LLOYD
from clusterlab_widgets.partition.medoids import LINES as MEDOIDS
from support import ROOT

FOLDER = ROOT / "course/lessons"
TEXTS = {file.stem: file.read_text("utf-8") for file in sorted(FOLDER.glob("*.md"))}
CHAPTERS = [name for name in TEXTS if name[:2].isdigit() and int(name[:2]) > 0]
ILLUSTRATED = ["primer", "00-start-here", *CHAPTERS]
LABELS = {
    *("Next", "Back", "Play", "Predict", "Reset", "More", "Show the answer", "Data", "k", "+"),
    *("Drag the centres", "Paint 1", "Paint 2", "Paint 3", "Scale", "Go on with Hartigan"),
    *("Merge by hand", "Show the update", "Index", "Exponent a", "Your own α and β"),
    *("Choose for me", "Algorithm", "Rival's rate", "Scaling", "Known groups"),
    *("Upload a file", "Save CSV", "Save report", "Logarithms", "Run ▸ Run All Cells"),
}
PROGRAMS = {
    f"{name}-{i}": found
    for name, text in TEXTS.items()
    for i, found in enumerate(re.findall(r"```python\n([^`]*)```\n\n```text\n([^`]*)```", text))
}


@pytest.mark.parametrize("name", ILLUSTRATED)
def test_each_figure_has_alternative_text_a_numbered_caption_and_a_picture(name):
    cells = nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", 4).cells
    numbers = []
    for cell in cells:
        shown = re.findall(r"!\[(.*)\]\(attachment:(.*)\)\n\n\*\*Figure (\S+)\.\*\* ", cell.source)
        assert {file for _, file, _ in shown} == set(cell.get("attachments", {}))
        assert all(len(words.split()) >= 12 for words, _, _ in shown)
        numbers += [number for *_, number in shown]
    chapter = "P" if name == "primer" else int(name[:2])
    assert numbers == [f"{chapter}.{i + 1}" for i in range(TEXTS[name].count("](figure:"))]
    assert len(numbers) >= (1 if chapter == 0 else 3)


def test_every_figure_and_problem_that_is_mentioned_exists_and_every_drawing_is_shown():
    everything = "\n".join(TEXTS.values())
    for kind in ("figure", "problem"):
        defined = set(re.findall(rf"(?:\*\*|### ){kind.title()} (\w+\.\d+)", everything))
        assert set(re.findall(rf"(?i)\b{kind}\s(\w+\.\d+)", everything)) == defined
    drawn = {
        f"{file.stem}.{name}"
        for file in (FOLDER / "figures").glob("*.py")
        for name in re.findall(r"(?m)^def (\w+)\(\) -> Figure", file.read_text("utf-8"))
    }
    assert drawn == set(re.findall(r"\]\(figure:(\S+)\)", everything))


@pytest.mark.parametrize(("figure", "cause"), [("ch99.a", "no ch99.py"), ("ch01.a", "no such")])
def test_a_missing_figure_stops_the_build(figure, cause):
    cell = {"cell_type": "markdown", "source": f"![a](figure:{figure})", "metadata": {}}
    with pytest.raises(ValueError, match=cause):
        illustrate({"cells": [cell]}, FOLDER / "figures")


@pytest.mark.parametrize("name", CHAPTERS)
def test_five_problems_or_more_each_with_a_folded_solution(name):
    section = TEXTS[name].partition("\n## Problems\n")[2].partition("\n## ")[0]
    problems = section.split("\n### Problem ")[1:]
    assert len(problems) >= 5
    for i, problem in enumerate(problems, start=1):
        assert problem.startswith(f"{int(name[:2])}.{i}: ")
        assert problem.count("<summary><b>Solution</b>") == problem.count("</details>") == 1


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_solutions_code_prints_what_the_solution_shows(name, capsys):
    code, shown = PROGRAMS[name]
    exec(code, {"np": np, "cl": cl, "cw": cw})
    assert capsys.readouterr().out == shown


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("03-lloyd", LLOYD),
        ("04-hartigan", HARTIGAN),
        ("06-ward", MERGING),
        ("09-beyond-round-classes", EM),
        ("12-density-and-noise", DBSCAN),
        ("14-categories", MEDOIDS),
    ],
)
def test_the_chapter_gives_the_pseudocode_that_its_widget_lights(name, lines):
    assert "\n".join(["```text", *lines, "```"]) in TEXTS[name]


def bold_terms(text):
    """Return what is in bold, apart from sentences, links, and the labels of buttons and menus."""
    prose = re.sub(r"(?s)```.*?```|`[^`]*`", "", text)
    bold = {" ".join(words.split()) for words in re.findall(r"(?s)\*\*(.+?)\*\*", prose)}
    return {words for words in bold - LABELS if not re.search(r"[.?:]$|\]\(", words)}


def plain(term):
    return term.strip().replace("\\", "").lower().removesuffix("s")


@pytest.mark.parametrize("name", ILLUSTRATED)
def test_the_glossary_has_every_term_that_is_set_in_bold(name):
    rows = re.findall(r"(?m)^\| (.*?) \|", TEXTS["glossary"])
    known = {plain(term) for row in rows for term in re.split("[,;]", row)}
    terms = bold_terms(TEXTS[name])
    assert terms
    assert not sorted(term for term in terms if plain(term) not in known)


def test_the_glossary_is_in_alphabetical_order():
    rows = re.findall(r"(?m)^\| (.*?) \|", TEXTS["glossary"])[2:]
    keys = [re.sub(r"[^a-z ]", "", re.split("[,;]", row)[0].lower()) for row in rows]
    assert keys == sorted(keys)


@pytest.mark.parametrize("name", TEXTS)
def test_each_widget_asks_for_its_controls(name):
    calls = re.findall(r"(?s)cw\.(?!Workbench|Practice)[A-Z]\w+\((?:(?!```).)*", TEXTS[name])
    assert not [textwrap.shorten(call, 60) for call in calls if "controls=" not in call]
