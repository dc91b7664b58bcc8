"""How numbers, lists and small tables are written for a reader."""

from collections.abc import Iterable, Sequence
from html import escape

import numpy as np


def number(value: float, digits: int = 4) -> str:
    """Write `value` to `digits` significant figures, but never round its whole part.

    >>> number(87.66789), number(12881.051), number(-2.875), number(8.0), number(3e-9)
    ('87.67', '12,881', '-2.875', '8', '3e-09')
    """
    if np.isnan(value):
        return "NaN"
    # Rounding in two stages keeps a half, such as 2.0625, from depending on the last bit.
    value = float(f"{value:.11g}") + 0.0
    if 10 ** (digits - 1) <= abs(value) < 1e12:
        return f"{value:,.0f}"
    return f"{value:.{digits}g}"


def plural(count: int, noun: str) -> str:
    """Write a count with its noun.

    >>> plural(1, "point"), plural(3, "cluster"), plural(2, "entry")
    ('1 point', '3 clusters', '2 entries')
    """
    if count != 1 and noun.endswith("ry"):
        return f"{count:,} {noun[:-1]}ies"
    ending = "" if count == 1 else "es" if noun.endswith("s") else "s"
    return f"{count:,} {noun}{ending}"


def listing(items: Sequence[object], most: int = 5) -> str:
    """Write a list as in a sentence.

    >>> listing([1, 2, 3]), listing(range(10), most=3)
    ('1, 2 and 3', '0, 1, 2 and 7 more')
    """
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def cluster_sizes(sizes: Sequence[int], most: int = 10) -> str:
    """List the sizes of a few clusters, or give the range of many: "and 2 more" reads as a size.

    >>> cluster_sizes([4, 2, 9]), cluster_sizes([4, 2, 9], most=2), cluster_sizes([4, 4, 4], most=2)
    ('4, 2 and 9', '2 to 9', '4')
    """
    if len(sizes) <= most:
        return listing(sizes, most)
    return " to ".join(map(str, sorted({min(sizes), max(sizes)})))


def aligned(grid: Sequence[Sequence[str]]) -> str:
    """Return rows of cells as lines of text, in columns."""
    widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
    return "\n".join("  ".join(map(str.rjust, row, widths)) for row in grid)


def html_table(header: Sequence[str], rows: Iterable[Sequence[str]], footer: str = "") -> str:
    """Return a table whose first column names its rows. Every cell stays plain text."""

    def cells(tag: str, texts: Sequence[str]) -> str:
        return "".join(f"<{tag}>{html_text(text)}</{tag}>" for text in texts)

    body = "".join(f"<tr>{cells('th', row[:1])}{cells('td', row[1:])}</tr>" for row in rows)
    table = f"<table><thead><tr>{cells('th', header)}</tr></thead><tbody>{body}</tbody></table>"
    return table + (f"<p>{html_text(footer)}</p>" if footer else "")


def html_text(text: str) -> str:
    """Escape `text` for a notebook, where a pair of dollar signs would start a formula."""
    return escape(text).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


class Sentences:
    """A result that shows itself as a few sentences."""

    def _sentences(self) -> list[str]:
        raise NotImplementedError

    def __repr__(self) -> str:
        return "\n".join(self._sentences())

    def _repr_html_(self) -> str:
        return f"<p>{html_text(' '.join(self._sentences()))}</p>"


class Tabular:
    """A result that shows itself as a table, with remarks below it."""

    def _grid(self) -> list[list[str]]:
        raise NotImplementedError

    def _remarks(self) -> list[str]:
        raise NotImplementedError

    def __repr__(self) -> str:
        return "\n".join([aligned(self._grid()), *self._remarks()])

    def _repr_html_(self) -> str:
        header, *body = self._grid()
        return html_table(header, body) + "".join(f"<p>{html_text(r)}</p>" for r in self._remarks())
