"""Recording in a verdict which text of the answer's cell it judged.

Each kernel counts its cells from 1, so the counts in a saved notebook cannot tell whether an answer
has changed since its check. The stamp is an attribute in the verdict's HTML, which every front end
saves as it is.
"""

import hashlib
import re
import symtable
import warnings
from collections.abc import Mapping
from typing import Any

FORMAT = 1


def cell_digest(source: str) -> str:
    """Return a hash of a cell's text, without the white space that front ends may change."""
    lines = [line.rstrip() for line in source.strip().splitlines() if line.strip()]
    return hashlib.sha256("\n".join(lines).encode(errors="surrogatepass")).hexdigest()[:12]


def stamp(id: str, name: str, notebook: Mapping[str, Any]) -> str:
    """Return the stamp for the last cell that set `name`, given a notebook's variables, or ""."""
    try:
        cells = list(notebook["get_ipython"]().history_manager.input_hist_raw)
    except (KeyError, AttributeError, TypeError):  # not in IPython
        return ""
    for cell in reversed(cells):
        if _may_set(name, cell):
            return f'data-checked="{FORMAT} {id} {cell_digest(cell)}"'
    return ""


def digest_in(html: str, id: str) -> str:
    """Return the digest of the cell that a saved verdict judged, or "" if it does not say.

    >>> digest_in('<div data-checked="1 repaint 0123456789ab">', "repaint")
    '0123456789ab'
    """
    match = re.search(rf'data-checked="{FORMAT} {re.escape(id)} (\w+)"', html)
    return match[1] if match else ""


def _may_set(name: str, cell: str) -> bool:
    if name not in cell and "import *" not in cell:
        return False
    # A magic may wrap a statement, as %time does. Otherwise its line has no bearing on the name.
    code = re.sub(r"(?m)^([ \t]*)%time +", r"\1", cell)
    for text in (code, re.sub(r"(?m)^([ \t]*)(?:\w+ *= *)?[%!].*", r"\1pass", code)):
        try:
            with warnings.catch_warnings(action="ignore"):  # the cell has already given them
                symbols = symtable.symtable(text.lstrip(), "cell", "exec").get_symbols()
        except (SyntaxError, ValueError, RecursionError):
            continue
        return "import *" in cell or any(
            s.get_name() == name and (s.is_assigned() or s.is_imported()) for s in symbols
        )
    return False
