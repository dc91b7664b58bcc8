"""A chapter as a page of MyST Markdown, for Sphinx."""

import io
import re
from collections.abc import Iterable
from html import escape
from pathlib import Path

import PIL.Image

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

MEDIA = "media"  # the site's folder of figures and recordings
_ROOM_FOR_WORDS = 136  # pixels of a player that are not its picture


def player(widget: Recording, *, autoplay: bool = False) -> str:
    """Return the element in which book.js plays a recording."""
    return (
        f'<div class="book-player" data-recording="{MEDIA}/{widget.name}.js"'
        f"{' data-autoplay' if autoplay else ''} "
        f'style="min-height: {widget.height + _ROOM_FOR_WORDS}px">'
        "<noscript>This widget needs JavaScript. The PDF has a picture of it.</noscript></div>"
    )


def _notice(html: str) -> str:
    return html and f'<p class="book-notice" role="note">{html}</p>'


def _linked(markdown: str) -> str:
    return re.sub(r"\]\(([\w-]+)\.ipynb\)", r"](\1.md)", markdown)


def _output(output: Printed) -> str:
    html = output.html or f"<pre>{escape(output.text)}</pre>"
    return fenced(f'<div class="book-output" tabindex="0">{html}</div>', "{raw} html")


class _Page:
    def __init__(self, media: Path, way: str) -> None:
        self._media, self._way = media, way

    def blocks(self, blocks: Iterable[Block | Printed]) -> str:
        return "\n\n".join(filter(None, map(self._block, blocks)))

    def _block(self, block: Block | Printed) -> str:
        match block:
            case Text(markdown):
                return _linked(markdown)
            case Heading(level, words):
                return f"{'#' * level} {words}"
            case Notice():
                return _notice(notice_wording.on_the_web(block, self._way))
            case Fold(summary, blocks):
                return (
                    f"<details><summary>{summary}</summary>\n\n{self.blocks(blocks)}\n\n</details>"
                )
            case Figure():
                return self._figure(block)
            case Printed():
                return _output(block)
            case Code(source, outputs, widget):
                parts = [fenced(source, "python"), self.blocks(outputs)]
                return "\n\n".join(parts + (self._widget(widget) if widget else []))
            case Task(exercise):
                parts = [
                    '<div class="book-exercise">',
                    f'<p class="book-exercise-title">Exercise: {escape(exercise.title)}</p>',
                    _notice(f"To write your answer and have it checked, {self._way}."),
                    exercise.question(),
                    fenced(exercise.stub(), "python"),
                    "</div>",
                ]
                return "\n\n".join(parts)

    def _figure(self, figure: Figure) -> str:
        address = f"{MEDIA}/{stored_figure(figure, self._media)}"
        width, height = (
            n // (1 + figure.small) for n in PIL.Image.open(io.BytesIO(figure.png)).size
        )
        image = (
            f'<a href="{address}"><img src="{address}" alt="{escape(figure.description)}" '
            f'width="{width}" height="{height}" loading="lazy"></a>'
        )
        caption = figure.caption and f"<figcaption>\n\n{_linked(figure.caption)}\n\n</figcaption>"
        return f'<figure class="book-figure">{image}{caption}</figure>'

    def _widget(self, widget: Recording) -> list[str]:
        parts = []
        if widget.kept < widget.steps:
            parts.append(
                _notice(
                    f"To load quickly, this page keeps {widget.kept:,} of the widget's "
                    f"{widget.steps:,} steps. After the first ones, Next skips some steps. "
                    f"To see them all, {self._way}."
                )
            )
        return [*parts, player(widget), widget.code and fenced(widget.code, "python")]


def chapter_page(chapter: Chapter, media: Path, *, live: bool) -> str:
    """Return the page, and write its figures to `media`."""
    way = notice_wording.way_to_run(chapter.name, live=live)
    opening = ""
    if any(isinstance(block, Code) for block in chapter.blocks):
        opening = _notice(f"This page shows the code with its results. To run it yourself, {way}.")
    return f"# {chapter.title}\n\n{opening}\n\n{_Page(media, way).blocks(chapter.blocks)}\n"
