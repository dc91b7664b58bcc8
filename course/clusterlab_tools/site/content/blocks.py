"""A stored notebook as a list of blocks, from which both the web page and the PDF are made."""

import base64
import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

import nbformat
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from clusterlab.exercises.catalogue import find
from clusterlab.exercises.checker.definition import Exercise
from clusterlab.exercises.drills.catalogue import find_drill
from clusterlab.stills import PRACTICE
from clusterlab_widgets.practice.pictures import png_of

from ...notebooks.cells import Node
from ...places import shipped_notebooks
from .recordings import Recording

_MARKDOWN = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin)


@dataclass(frozen=True)
class Text:
    """One paragraph, list, table or formula, in Markdown."""

    markdown: str


@dataclass(frozen=True)
class Heading:
    level: int
    words: str


@dataclass(frozen=True)
class Figure:
    png: bytes
    description: str  # for a reader who cannot see it
    caption: str = ""  # in Markdown
    small: bool = False  # to be shown with two of its pixels to each of the screen's


@dataclass(frozen=True)
class Printed:
    """What a cell printed or returned."""

    text: str
    html: str = ""


@dataclass(frozen=True)
class Code:
    source: str
    outputs: Sequence[Printed | Figure]
    widget: Recording | None = None


@dataclass(frozen=True)
class Task:
    exercise: Exercise


@dataclass(frozen=True)
class Notice:
    """Says what the passage after it asks for that a page cannot do."""

    needs: frozenset[str]
    widget: Recording | None = None  # the one that the passage leads to
    solved: bool = False  # that widget runs our solution in place of the reader's


@dataclass(frozen=True)
class Fold:
    summary: str  # in HTML
    blocks: list["Block"] = field(default_factory=list)


Block: TypeAlias = Text | Heading | Figure | Code | Task | Notice | Fold


@dataclass(frozen=True)
class Chapter:
    name: str  # such as "03-lloyd"
    title: str
    blocks: Sequence[Block]


def notebooks() -> list[Path]:
    """Return the notebooks in the order of reading: from the primer to the glossary."""
    files = sorted(shipped_notebooks().glob("*.ipynb"))
    return sorted(files, key=lambda file: (file.stem != "primer", file.stem == "glossary"))


def _paragraphs(markdown: str) -> Iterator[str]:
    lines = markdown.split("\n")
    for token in _MARKDOWN.parse(markdown):
        if token.level == 0 and token.map:
            yield "\n".join(lines[slice(*token.map)]).strip()


def _prose(cell: Node) -> list[Block]:
    blocks: list[Block] = []
    into = blocks
    paragraphs = _paragraphs(cell["source"])
    for text in paragraphs:
        if opened := re.fullmatch(r"<details>\s*<summary>(.*)</summary>", text, re.DOTALL):
            blocks.append(fold := Fold(opened[1]))
            into = fold.blocks
        elif text == "</details>":
            into = blocks
        elif heading := re.fullmatch(r"(#+) (.*)", text):
            into.append(Heading(len(heading[1]), heading[2]))
        elif shown := re.fullmatch(r"!\[(.*)\]\(attachment:(.*)\)", text):
            png = base64.b64decode(cell["attachments"][shown[2]]["image/png"])
            into.append(Figure(png, shown[1], caption=next(paragraphs)))
        else:
            into.append(Text(text))
    return blocks


def _wrapped(text: str) -> str:
    """Break the lines that are too long to be rows of a table, such as an error's message."""
    lines = text.rstrip().split("\n")
    return "\n".join(textwrap.fill(line, 80) if len(line) > 120 else line for line in lines)


def _outputs(cell: Node, widget: Recording | None) -> Iterator[Printed | Figure]:
    for output in cell["outputs"]:
        data = output.get("data", {})
        if "image/png" not in data:
            text = output.get("text") or data.get("text/plain", "")
            yield Printed(_wrapped(text), data.get("text/html", ""))
        elif widget is None:
            yield Figure(base64.b64decode(data["image/png"]), "The picture that this code draws.")


def _practised(cell: Node) -> list[str]:
    """Return the drills that a cell's `Practice` asks, if it shows one."""
    bundles = [output.get("data", {}) for output in cell.get("outputs", ())]
    return [id for data in bundles if PRACTICE in data for id in data[PRACTICE]["drills"]]


def _practice(ids: Sequence[str]) -> Iterator[Block]:
    """Yield one fixed question of each drill, unless they are a revision of several chapters."""
    drills = [find_drill(id) for id in ids]
    if len({drill.chapter for drill in drills}) > 1:
        yield Notice(frozenset({"revision"}))
        return
    yield Notice(frozenset({"practice"}))
    for question in (drill.question(seed=0) for drill in drills):
        yield Heading(3, f"Practice: {question.title}")
        yield from map(Text, _paragraphs(question.setting))
        if question.picture:
            yield Figure(png_of(question.picture), question.picture.description, small=True)
        yield from map(Text, _paragraphs(question.tasks))
        yield Fold("<b>Solution</b>", [*map(Text, _paragraphs(question.solution))])


def read_chapter(notebook: Path, widgets: Mapping[int, Recording]) -> Chapter:
    """Return a notebook's text and stored outputs, with `widgets` in place of their stills."""
    blocks: list[Block] = []
    for i, cell in enumerate(nbformat.read(notebook, 4).cells):
        if mark := cell.metadata.get("clusterlab"):
            if mark["role"] == "prompt":
                blocks.append(Task(find(mark["exercise"])))
        elif ids := _practised(cell):
            blocks += _practice(ids)
        elif cell.cell_type == "code":
            widget = widgets.get(i)
            blocks.append(Code(cell.source, list(_outputs(cell, widget)), widget))
        else:
            blocks += _prose(cell)
    title, *rest = blocks
    assert isinstance(title, Heading)
    return Chapter(notebook.stem, title.words, rest)
