"""A drill's Markdown as HTML. It has paragraphs, lists and tables, and never any TeX."""

from markdown_it import MarkdownIt

MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")


def html(markdown: str) -> str:
    """Return blocks of text as HTML."""
    return MARKDOWN.render(markdown)


def inline_html(markdown: str) -> str:
    """Return one line as HTML, with no paragraph round it."""
    return MARKDOWN.renderInline(markdown)
