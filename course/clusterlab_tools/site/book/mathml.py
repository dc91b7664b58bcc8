"""A Sphinx extension that turns formulas into MathML, which browsers set without any script."""

import html
import logging
import re
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any

import pypandoc
from docutils import nodes
from fontTools import subset
from sphinx.application import Sphinx

FONT = "_static/math.woff"
_LETTERS = (
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 √"  # a root's sign is implied
)
# A browser draws a variable with the italic letters that Unicode keeps for mathematics.
_ITALICS = [0x210E, *range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C)]
_used: set[str] = set()


def as_mathml(formulas: list[tuple[str, bool]]) -> list[str]:
    """Convert formulas, each of which comes with whether it has a line of its own."""
    marks = {True: "$$", False: "$"}
    text = "\n\n".join(f"{marks[own]}{' '.join(tex.split())}{marks[own]}" for tex, own in formulas)
    options = ["--mathml", "--wrap=none", "--fail-if-warnings"]
    page = pypandoc.convert_text(text, "html", "markdown", options, verify_format=False)
    found = re.findall(r"(?s)<math .*?</math>", page)
    return [_tidied(formula) for formula in found]


def _tidied(formula: str) -> str:
    """Drop the copy in TeX, and mend what browsers set badly."""
    formula = re.sub(r"(?s)<annotation .*</annotation>", "", formula)
    # Chromium leaves no space after the name of a function, and would write "lna".
    formula = re.sub(r"<mo>(\u2061|&#8289;)</mo>", '<mspace width="0.15em"></mspace>', formula)
    # It also stops a long brace short, so book.css draws the brace as a border.
    formula = re.sub(r"<mo[^>]*>⏟</mo>", '<mspace class="book-brace"></mspace>', formula)
    # The bars of a norm would grow round every subscript.
    return re.sub(r'stretchy="true"([^>]*>[∥‖]<)', r'stretchy="false"\1', formula)


def pieces(tex: str) -> list[str]:
    r"""Split a line of several formulas at its wide spaces, so that a narrow page can wrap it.

    >>> pieces(r"a = 1, \qquad b = 2"), pieces(r"\frac{a \qquad b}{2}")
    (['a = 1,', 'b = 2'], ['\\frac{a \\qquad b}{2}'])
    """
    parts = [part.strip() for part in re.split(r"\\q?quad\b", tex) if part.strip()]
    pairs = [("{", "}"), (r"\begin", r"\end"), (r"\left", r"\right")]
    whole = all(part.count(a) == part.count(b) for part in parts for a, b in pairs)
    return parts if whole else [tex]


def _take_punctuation(node: Any) -> str:
    """Remove and return the punctuation after a formula, which must not start the next line."""
    after = node.next_node(descend=False, siblings=True)
    if not isinstance(after, nodes.Text) or not (mark := re.match(r"[.,;:?)]+", after)):
        return ""
    node.parent.replace(after, nodes.Text(after[mark.end() :]))
    return mark[0]


def _typeset(app: Sphinx, doctree: Any, name: str) -> None:
    found = list(doctree.findall(lambda node: isinstance(node, nodes.math | nodes.math_block)))
    if not found:
        return
    groups = [
        [(piece, True) for piece in pieces(node.astext())]
        if isinstance(node, nodes.math_block)
        else [(node.astext(), False)]
        for node in found
    ]
    converted = iter(as_mathml([formula for group in groups for formula in group]))
    for node, group in zip(found, groups, strict=True):
        formula = "".join(next(converted) for _ in group)
        _used.update(html.unescape(formula))
        if isinstance(node, nodes.math_block):
            formula = f'<div class="book-formula" tabindex="0">{formula}</div>'
        elif mark := _take_punctuation(node):
            formula = f'<span class="book-unbroken">{formula}{mark}</span>'
        node.replace_self(nodes.raw("", formula, format="html"))


def _write_font(app: Sphinx, error: Exception | None) -> None:
    """Serve the part of STIX Two Math that is used: few computers have a font for mathematics."""
    if error is not None:
        return
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    options = subset.Options(flavor="woff", name_IDs=["*"], layout_features=["ssty", "dtls"])
    with as_file(files("ziamath.fonts") / "STIXTwoMath-Regular.ttf") as file:
        font = subset.load_font(file, options)
        cutter = subset.Subsetter(options)
        cutter.populate(unicodes=_ITALICS, text=_LETTERS + "".join(_used))
        cutter.subset(font)
        subset.save_font(font, Path(app.outdir, FONT), options)


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (lambda *_: None, None), (lambda *_: None, None))
    app.connect("doctree-resolved", _typeset)
    app.connect("build-finished", _write_font)
