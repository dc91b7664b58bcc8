"""Finding the passages that ask for something that a page cannot do, and putting a notice first.

The chapters are written for a notebook. What a passage needs is read from its words, from the
labels on the controls of the chapter's widgets, and from the call that opens its own widget.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from .blocks import Block, Chapter, Code, Figure, Fold, Heading, Notice, Task, Text

TRANSPORT = ("Back", "Next", "Play")
# A sentence about these is not about a widget, even if it says "click" or "menu".
_NOTEBOOK = {
    "code": r"(?i)Shift\+Enter|\b(run|change|edit) (\S+ ){1,3}cell\b|\b(add|in|into) a (new )?cell"
    r"|replace the three dots",
    "files": r"Ctrl\+S|Run ▸|open a terminal|\bThese notebooks\b",
}
_WIDGET = {
    "drag": r"(?i)\bdrag",
    "click": r"(?i)\bclick",
    "controls": r"(?i:\b(menu|slider|switch on|press the button|type (in\b|`))"
    r"|\b(set|raise|lower|change) (the )?\*\*)"
    r"|\b([Ss]et|[Rr]aise) (\$[nk]\b|it back|the rate)|\b[Tt]ry (\*\w|(\w+ ){1,2}seeds)",
}


def needs_of(markdown: str, labels: Collection[str], working: Collection[str]) -> set[str]:
    """Return what a paragraph asks for. `labels` are on controls, and `working` on buttons.

    >>> sorted(needs_of("Press **Play**. Then drag a centre.", [], ["Play"]))
    ['drag']
    >>> sorted(needs_of("See **Data**. Click the cell, and press Shift+Enter.", ["Data"], []))
    ['code', 'controls']
    """
    needs: set[str] = set()
    # Code and tables ask for nothing, although the glossary's table speaks of buttons and menus.
    prose = " ".join(re.sub(r"(?ms)```.*?```|^\|.*?$", "", markdown).split())
    for sentence in re.split(r"(?<=[.?!]) |(?<=[.?!]\*\*) ", prose):
        if found := {need for need, words in _NOTEBOOK.items() if re.search(words, sentence)}:
            needs |= found
            continue
        needs |= {need for need, words in _WIDGET.items() if re.search(words, sentence)}
        for pressed, label in re.findall(r"([Pp]ress )?\*\*(.+?)\*\*", sentence):
            if label not in working and (pressed or label in labels):
                needs.add("controls")
    return needs


def _needs_of_call(code: Code) -> set[str]:
    """Return what a widget is set up for, whether or not the text asks for it."""
    assert code.widget is not None
    needs = set()
    if re.search(r"controls=\[\s*[\"']|cw\.Workbench\(", code.source):
        needs.add("controls")
    if "predict=True" in code.source and not code.widget.hidden:
        needs.add("predict")
    return needs


class _Reader:
    """Goes through one chapter, from the top."""

    def __init__(self, chapter: Chapter) -> None:
        widgets = [b.widget for b in chapter.blocks if isinstance(b, Code) and b.widget]
        self._labels = {label for widget in widgets for label in widget.labels}
        self._working = {*TRANSPORT, *(label for widget in widgets for label in widget.buttons)}
        self._answers = {b.exercise.answer_name for b in chapter.blocks if isinstance(b, Task)}
        self._said: frozenset[str] = frozenset()

    def noticed(self, blocks: Sequence[Block], *, folded: bool = False) -> Iterator[Block]:
        passage: list[Block] = []
        for is_prose, group in groupby(blocks, lambda block: isinstance(block, Text | Figure)):
            if is_prose:
                passage = list(group)
                continue
            for block in group:
                code = block if isinstance(block, Code) and block.widget else None
                yield from self._passage(passage, code, folded)
                passage = []
                if isinstance(block, Heading):
                    self._said = frozenset()
                elif isinstance(block, Fold):
                    block = Fold(block.summary, list(self.noticed(block.blocks, folded=True)))
                yield block
        yield from self._passage(passage, None, folded)

    def _passage(self, passage: list[Block], code: Code | None, folded: bool) -> list[Block]:
        """Return some paragraphs, with one notice before the first of them that needs it."""
        texts = {i: block.markdown for i, block in enumerate(passage) if isinstance(block, Text)}
        asked = {i: needs_of(text, self._labels, self._working) for i, text in texts.items()}
        needs = frozenset().union(*asked.values())
        places = [i for i in asked if asked[i]]
        if code is not None:
            arguments = set(re.findall(r"\w=(\w+)", code.source))
            notice = Notice(
                needs | _needs_of_call(code), code.widget, bool(arguments & self._answers)
            )
            places += [i for i in texts if re.search(r"\bwidget\b|\b[Pp]ress\b", texts[i])]
            places.append(max(texts, default=len(passage)))
        elif needs and not (folded and needs <= self._said):  # a fold answers what came before it
            notice = Notice(needs)
        else:
            return passage
        self._said, first = notice.needs, min(places)
        if re.match(r"- |\d\. ", texts.get(first, "")) and first - 1 in texts:
            first -= 1  # a list stays with the paragraph that introduces it
        return [*passage[:first], notice, *passage[first:]]


def with_notices(chapter: Chapter) -> Chapter:
    """Return `chapter`, with a notice before each widget's passage, and each that needs one."""
    return replace(chapter, blocks=list(_Reader(chapter).noticed(chapter.blocks)))
