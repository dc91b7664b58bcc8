"""The course as a book for printing. pandoc turns its Markdown into Typst, which sets the pages."""

import json
import re
import shutil
from collections.abc import Iterable, Sequence
from importlib.metadata import distribution, version
from pathlib import Path

import pypandoc
import typst

from ..content import notice_wording
from ..content.blocks import (
    Block,
    Chapter,
    Code,
    Figure,
    Fold,
    Heading,
    Notice,
    Printed,
    Task,
    Text,
)
from ..content.markdown import fenced, stored_figure
from ..content.recordings import Recording

_PARTS = Path(__file__).parent


def _typst(code: str) -> str:
    return fenced(code, "{=typst}")


def _call(function: str, *arguments: str, body: str | None = None) -> str:
    """Return a call of one of book.typ's functions, perhaps round a `body` of Markdown."""
    call = f"#{function}({', '.join(json.dumps(each, ensure_ascii=False) for each in arguments)})"
    return _typst(call) if body is None else f"{_typst(call + '[')}\n\n{body}\n\n{_typst(']')}"


def _linked(markdown: str) -> str:
    return re.sub(r"\]\(([\w-]+)\.ipynb\)", r"](#chapter-\1)", markdown)


class _Printer:
    """Turns one chapter into Markdown, and sets its solutions aside for the end of the book."""

    def __init__(self, chapter: Chapter, folder: Path) -> None:
        self._chapter, self._folder = chapter, folder
        self._heading = ""
        self.exercises: list[str] = []
        self.problems: list[str] = []
        label = _call("chapter-label", f"chapter-{chapter.name}")
        self.text = f"# {chapter.title}\n\n{label}\n\n{self._blocks(chapter.blocks)}"

    def _blocks(self, blocks: Iterable[Block | Printed]) -> str:
        return "\n\n".join(map(self._block, blocks))

    def _block(self, block: Block | Printed) -> str:
        match block:
            case Text(markdown):
                return _linked(markdown)
            case Heading(level, words):
                self._heading = words
                return f"{'#' * level} {words}"
            case Notice():
                return _call("notice", notice_wording.on_paper(block))
            case Fold():
                return self._fold(block)
            case Figure():
                file = stored_figure(block, self._folder)
                kind = "small-picture" if block.small else "picture"
                return _call(kind, file, block.description, body=_linked(block.caption))
            case Printed(text):
                return _call("printed", text)
            case Code(source, outputs, widget):
                parts = [fenced(source, "python"), self._blocks(outputs)]
                return "\n\n".join(parts + ([_still(widget)] if widget else []))
            case Task():
                return self._task(block)

    def _fold(self, fold: Fold) -> str:
        title = re.sub(r"<.*?>", "", fold.summary).replace("open this", "read this")
        body = self._blocks(fold.blocks)
        if title != "Solution":
            return _call("unfolded", title, body=body)
        key = f"{self._chapter.name}-problem-{len(self.problems)}"
        self.problems.append(f"### {self._heading}\n\n{_call('solution', key)}\n\n{body}")
        return _call("see-solution", key)

    def _task(self, task: Task) -> str:
        exercise = task.exercise
        key, title = f"exercise-{exercise.id}", f"Exercise: {exercise.title}"
        solution = [exercise.explanation(), fenced(exercise.solution_code(), "python")]
        self.exercises.append("\n\n".join([f"### {title}", _call("solution", key), *solution]))
        parts = [exercise.question(), fenced(exercise.stub(), "python"), _call("see-solution", key)]
        return _call("exercise", title, body="\n\n".join(parts))


def _still(widget: Recording) -> str:
    caption = f"The widget ({widget.still})." if widget.still else "The widget."
    still = _call("still", f"{widget.name}.png", caption)
    return f"{still}\n\n{widget.code and fenced(widget.code, 'python')}"


def write_pdf(chapters: Sequence[Chapter], recordings: Path, folder: Path, target: Path) -> None:
    """Write the book to `target`. Typst's input goes in `folder`, which must not exist yet."""
    shutil.copytree(recordings, folder, ignore=shutil.ignore_patterns("*.js", "*.css"))
    printers = [_Printer(chapter, folder) for chapter in chapters]
    parts = [*(printer.text for printer in printers), "# Solutions"]
    for chapter, printer in zip(chapters, printers, strict=True):
        if solutions := printer.exercises + printer.problems:
            parts += [f"## {chapter.title}", *solutions]
    dialect = "commonmark+tex_math_dollars+pipe_tables+raw_attribute"
    options = ["--wrap=none", "--fail-if-warnings", f"--lua-filter={_PARTS / 'filters.lua'}"]
    body = pypandoc.convert_text("\n\n".join(parts), "typst", dialect, options, verify_format=False)
    # pandoc rounds TeX's small spaces to whole ems, which makes symbols overlap.
    body = body.replace("#h(-1em)", "#h(-0.17em)").replace("#h(0em)", "#h(0.28em)")
    (folder / "book.typ").write_text((_PARTS / "book.typ").read_text("utf-8") + body, "utf-8")
    # Typst carries its own fonts, and matplotlib's supply the rarer signs on every machine.
    fonts = distribution("matplotlib").locate_file("matplotlib/mpl-data/fonts/ttf")
    typst.compile(
        str(folder / "book.typ"),
        output=str(target),
        font_paths=[str(fonts)],
        ignore_system_fonts=True,
        sys_inputs={"version": version("clusterlab")},
    )
