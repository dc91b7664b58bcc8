"""A student's cells as HTML that is safe to show: text, mathematics, tables and pictures only."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from html import escape, unescape
from pathlib import Path
from typing import Any
from urllib.parse import unquote
from xml.etree.ElementTree import Element

import nh3
from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin

from ..identify.written_answers import Writing
from ..record.pictures import picture_address

MOST_FORMULA, MOST_TEXT = 5000, 100_000  # characters that are typeset; more is shown as typed

_TEXT_TAGS = (
    "p br hr h1 h2 h3 h4 h5 h6 ul ol li blockquote pre code em strong b i u s sub sup div span "
    "table caption thead tbody tfoot tr th td img"
)
_MATH_TAGS = (
    "math mi mn mo mtext mspace mrow mfrac msqrt mroot mstyle mpadded mphantom menclose msub msup "
    "msubsup munder mover munderover mtable mtr mtd"
)
_ATTRIBUTES = {
    "img": {"src", "alt"},
    "ol": {"start"},
    **{tag: {"colspan", "rowspan"} for tag in ("th", "td")},
    **{
        tag: {"mathvariant", "stretchy", "fence", "accent", "movablelimits", "linethickness"}
        for tag in _MATH_TAGS.split()
    },
    "math": {"display"},
    "mspace": {"width"},
    "mtd": {"columnalign"},
    "mstyle": {"displaystyle"},
}
# Jupyter reads these as mathematics too.
_BRACKETS = re.compile(r"\\\\?\((.+?)\\\\?\)|\\\\?\[(.+?)\\\\?\]", re.DOTALL)
_COLOURS = re.compile(r"\x1b\[[0-9;]*m")  # a terminal's, as in a traceback
_ALIGNED = re.compile(r"\\(begin|end)\{(?:aligned|align|eqnarray|gather|gathered)\*?\}")


def formula(latex: str, options: dict[str, Any]) -> str:
    """Return a formula as MathML, or as it was typed if it cannot be read.

    >>> formula("x^2", {})
    '<math display="inline"><mrow><msup><mi>x</mi><mn>2</mn></msup></mrow></math>'
    >>> formula("x^", {})
    '<code>x^</code>'
    """
    plain = re.sub(r"\\(begin|end)\{equation\*?\}", "", _ALIGNED.sub(r"\\\1{align*}", latex))
    try:
        if len(latex) > MOST_FORMULA:
            raise ValueError
        inner = "".join(map(_serialised, convert_to_element(plain)))
    except Exception:  # the converter has a class of its own for each mistake, with no base
        return f"<code>{escape(latex)}</code>"
    return f'<math display="{"block" if options.get("display_mode") else "inline"}">{inner}</math>'


def _serialised(element: Element) -> str:
    """The converter's own writer leaves a < in a text as it is, so we write the elements."""
    attributes = "".join(f' {name}="{escape(str(value))}"' for name, value in element.items())
    inner = escape(unescape(element.text or "")) + "".join(map(_serialised, element))
    return f"<{element.tag}{attributes}>{inner}</{element.tag}>"


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    parser.use(dollarmath_plugin, double_inline=True, allow_labels=False, renderer=formula)
    return parser.use(amsmath_plugin, renderer=lambda text: formula(text, {"display_mode": True}))


def _cleaned(html: str, pictures: dict[str, str]) -> str:
    """Keep the harmless tags. A picture can only be one of `pictures`, so nothing is fetched."""

    def attribute(tag: str, name: str, value: str) -> str | None:
        if name != "src":
            return value
        return pictures.get(unquote(value).removeprefix("attachment:")) or None

    return nh3.clean(
        html,
        tags={*_TEXT_TAGS.split(), *_MATH_TAGS.split()},
        clean_content_tags={"script", "style"},
        attributes=_ATTRIBUTES,
        attribute_filter=attribute,
        url_schemes={"attachment", "data"},
    )


def markdown(text: str, pictures: dict[str, str] | None = None) -> str:
    """Return Markdown with its mathematics as HTML. `pictures` has data: addresses by name."""
    if len(text) > MOST_TEXT:
        return _as_typed(text)
    parser = _parser()
    tokens = parser.parse(_with_dollars(text))
    _name_lost_pictures(tokens, pictures or {})
    return _cleaned(parser.renderer.render(tokens, parser.options, {}), pictures or {})


def _with_dollars(text: str) -> str:
    parts = re.split(r"(?s)(```.*?```|`[^`\n]*`|\$\$.*?\$\$|\$[^$\n]*\$)", text)
    parts[::2] = (
        _BRACKETS.sub(lambda m: f"${m[1].strip()}$" if m[1] else f"$${m[2]}$$", part)
        for part in parts[::2]
    )
    return "".join(parts)


def _name_lost_pictures(tokens: Iterable[Token], pictures: dict[str, str]) -> None:
    for token in tokens:
        address = unquote(str(token.attrGet("src")))
        if token.type == "image" and not pictures.get(address.removeprefix("attachment:")):
            token.type, token.attrs = "code_inline", {}
            token.content = f"[A picture that is not inside the notebook: {address[:200]}]"
        _name_lost_pictures(token.children or (), pictures)


def _as_typed(text: str) -> str:
    return f"<pre>{escape(_COLOURS.sub('', text))}</pre>"


def shown_cells(folder: Path, writing: Writing) -> Iterator[dict[str, str]]:
    """Yield each part of an answer, with its kind and its HTML. A cell also has what was typed."""
    for cell, extras in zip(writing.cells, writing.extras, strict=True):
        names = {name: name for name in re.findall(r"attachment:(\w+\.\w+)", cell.source)}
        names |= extras["attachments"]
        pictures = {name: picture_address(folder, kept) for name, kept in names.items()}
        if cell.kind == "code":
            yield {"kind": "code", "html": _as_typed(cell.source), "typed": cell.source}
        else:
            yield {"kind": "text", "html": markdown(cell.source, pictures), "typed": cell.source}
        for output in extras["outputs"]:
            yield {"kind": "output", "html": _output(folder, output)}


def _output(folder: Path, output: Sequence[str]) -> str:
    match output:
        case ["picture", name]:
            picture = f'<img src="{name}" alt="The picture that this cell gave">'
            return _cleaned(picture, {name: picture_address(folder, name)})
        case ["html", text]:
            return _cleaned(text, {})
        case ["markdown", text]:
            return markdown(text)
    return _as_typed(output[1])
