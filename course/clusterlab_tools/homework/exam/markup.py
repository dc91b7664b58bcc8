"""A drill's Markdown as plain data, which common.typ sets.

Typst never reads a drill's text as code, so no character needs escaping.
"""

import re
from typing import TypeAlias

from markdown_it.tree import SyntaxTreeNode

from clusterlab_widgets.practice.markup import MARKDOWN

# A piece of text, or a list that starts with the kind of the element and goes on with its content.
Markup: TypeAlias = str | list["Markup"]

_KINDS = {"paragraph", "strong", "em", "bullet_list", "ordered_list", "table", "tr"}


def blocks(markdown: str) -> Markup:
    """Return paragraphs, lists and tables."""
    return _converted(SyntaxTreeNode(MARKDOWN.parse(markdown)))


def line(markdown: str) -> Markup:
    """Return one line, with no paragraph round it.

    >>> line("a **#b**")
    ['group', ['group', 'a ', ['strong', '#b'], '']]
    """
    return _converted(SyntaxTreeNode(MARKDOWN.parseInline(markdown)))


def _converted(node: SyntaxTreeNode) -> Markup:
    if node.type in ("softbreak", "hardbreak"):
        return " "
    if node.token and not node.children:
        return _polished(node.content)
    children = node.children
    if node.type == "table":
        children = [row for section in children for row in section.children]
    return [node.type if node.type in _KINDS else "group", *map(_converted, children)]


def _polished(text: str) -> str:
    """Curl each apostrophe, and keep a short piece such as (3 − 1) or k = 2 on one line."""
    text = re.sub(r"(?<=\w\w)'", "’", text)
    short = r"\([^()]{1,16}\)|\{[^{}]{1,16}\}|\b\w = [−\d]"
    return re.sub(short, lambda piece: piece[0].replace(" ", "\N{NO-BREAK SPACE}"), text)
