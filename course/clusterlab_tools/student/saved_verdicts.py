"""Reading what `cl.check` said from a saved cell's outputs."""

import re

from clusterlab.exercises.checker.stamps import digest_in

from ..notebooks.cells import Node

CHECK = re.compile(
    r"""(?:\w+\.)?\bcheck\(\s*(?:id\s*=\s*)?["'](?P<id>[^"'\n]+)["']"""
    r"""(?:\s*,\s*(?P<name>[A-Za-z_]\w*)\s*\))?"""
)
# Saved notebooks hold the signs of every release, so these may be added to, but never changed.
_SIGNS = {"✓": "right", "✗": "wrong", "○": "not attempted"}


def checks_in(cell: Node) -> list[re.Match[str]]:
    """Return the calls of `check` in a cell, leaving out those in comments."""
    if cell["cell_type"] != "code":
        return []
    return list(CHECK.finditer(re.sub(r"#.*", "", cell["source"])))


def verdicts_in(cell: Node) -> dict[str, str]:
    """Return "right" or "wrong" for each exercise whose verdict this cell shows."""
    ids = [call["id"] for call in checks_in(cell)]
    shown = [(output, sign) for output in cell.get("outputs", ()) for sign in _signs(output)]
    if not ids or not shown:
        return {}
    signs = [sign for _, sign in shown]
    if len(ids) == len(signs):
        found = dict(zip(ids, signs, strict=True))
    elif len(set(ids)) == 1 or shown[-1][0].get("output_type") == "execute_result":
        found = {ids[-1]: signs[-1]}  # Jupyter shows only the value of a cell's last line
    else:
        found = {}
    return {id: sign for id, sign in found.items() if sign != "not attempted"}


def digest_judged(cell: Node, id: str) -> str:
    """Return the digest of the answer's cell as it was checked, or "" if the verdict has none."""
    bundles = [output.get("data") for output in reversed(cell.get("outputs", ()))]
    pages = [_joined(data.get("text/html", "")) for data in bundles if isinstance(data, dict)]
    return digest_in("".join(pages), id)


def has_error(cell: Node) -> bool:
    """Return whether the cell's last run ended in an error."""
    return any(output.get("output_type") == "error" for output in cell.get("outputs", ()))


def _signs(output: Node) -> list[str]:
    data = output.get("data")
    text = data.get("text/plain", "") if isinstance(data, dict) else output.get("text", "")
    lines = _joined(text).splitlines()
    if data:
        lines = lines[:1]  # the rest may quote what the student's function printed
    return [_SIGNS[line[0]] for line in lines if line[:1] in _SIGNS and line[1:2] == " "]


def _joined(text: object) -> str:
    return "".join(map(str, text)) if isinstance(text, list) else str(text)
