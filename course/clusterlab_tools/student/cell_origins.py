"""Telling the course's cells from the student's, and each cell's part in an exercise."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from ..notebooks.cells import Node
from ..notebooks.fingerprints import digest, fingerprint
from ..notebooks.reading import ours
from .saved_verdicts import CHECK

_EXERCISE_ID = re.compile(r"(.+)-(prompt|answer|check)")
_HASH_ID = re.compile(r"([0-9a-f]{8})(-\d+)?")


@dataclass
class Piece:
    """A cell of a student's copy. At most one piece has each role in each exercise."""

    cell: Node
    origin: Literal["course", "edited", "added"]
    exercise: str = ""
    role: str = ""

    @property
    def is_work(self) -> bool:
        """Whether the student wrote something here."""
        content = self.cell["source"].strip() or self.cell.get("outputs")
        return self.origin != "course" and bool(content or self.cell.get("attachments"))


Claims: TypeAlias = defaultdict[tuple[str, str], list[Piece]]  # by exercise and role


def pieces_of(cells: list[Node], known: set[str], names: Mapping[str, str]) -> list[Piece]:
    """Sort the cells of a copy, given the fingerprints of all that the course has had.

    `names` has the variable that holds each exercise's answer.
    """
    has_ids = any(_id_matches_text(cell) for cell in cells)
    pieces = [Piece(cell, _origin(cell, known, has_ids)) for cell in cells]
    claims: Claims = defaultdict(list)
    for piece in pieces:
        if part := _part(piece.cell):
            claims[part].append(piece)
    _add_unmarked(pieces, claims, known, names)
    for (exercise, role), rivals in claims.items():
        for piece in rivals:
            if fingerprint(piece.cell) in known:
                piece.origin = "course"
        # Copying a cell copies its marks. Prefer a written answer, then the original cell.
        chosen = max(
            rivals,
            key=lambda p: (role == "answer" and p.is_work, p.cell["id"] == f"{exercise}-{role}"),
        )
        for piece in rivals:
            if piece is not chosen and (piece.origin != "course" or role == "check"):
                piece.origin = "added"
        chosen.exercise, chosen.role = exercise, role
        if chosen.origin == "added":
            chosen.origin = "edited"
    return pieces


def first_fingerprint(cell: Node) -> str:
    """Return the fingerprint that a course cell had when it was built, if its id tells."""
    match = _HASH_ID.fullmatch(cell["id"])
    return match[1] if match else ""


def defines(cell: Node, name: str) -> bool:
    """Return whether a cell of code gives a value to `name`."""
    word = re.escape(name)
    pattern = rf"^(def +{word}\b|(\w+ *, *)*{word} *(, *\w+ *)*(:[^=\n]+)?=(?!=))"
    return cell["cell_type"] == "code" and bool(re.search(pattern, cell["source"], re.MULTILINE))


def _id_matches_text(cell: Node) -> bool:
    return first_fingerprint(cell) in (digest(cell["source"]), fingerprint(cell))


def _origin(cell: Node, known: set[str], has_ids: bool) -> Literal["course", "edited", "added"]:
    if _id_matches_text(cell):
        return "course"
    if first_fingerprint(cell) in known:
        return "edited"
    # A student may well type a line of code that the course also has, but never a paragraph.
    # And JupyterLab keeps the id of a cell that is cut and pasted only if the cell is code.
    if fingerprint(cell) in known and not (has_ids and cell["cell_type"] == "code"):
        return "course"
    return "added"


def _part(cell: Node) -> tuple[str, str] | None:
    mark = ours(cell)
    if isinstance(mark.get("exercise"), str) and mark.get("role") in ("prompt", "answer", "check"):
        exercise, role = mark["exercise"], mark["role"]
    elif match := _EXERCISE_ID.fullmatch(cell["id"]):
        exercise, role = match[1], match[2]
    else:
        return None
    fits = cell["cell_type"] == ("markdown" if role == "prompt" else "code")
    return (exercise, role) if fits else None


def _add_unmarked(
    pieces: list[Piece], claims: Claims, known: set[str], names: Mapping[str, str]
) -> None:
    """Find by their text the cells of exercises that have lost both their marks and their ids."""
    marked, names = set(claims), dict(names)
    taken = {id(piece) for rivals in claims.values() for piece in rivals}
    free = [piece for piece in pieces if id(piece) not in taken]
    for piece in free:
        call = CHECK.fullmatch(piece.cell["source"].strip())
        is_check = piece.cell["cell_type"] == "code" and fingerprint(piece.cell) in known
        if call and call["name"] and is_check and (call["id"], "check") not in marked:
            claims[call["id"], "check"].append(piece)
            names[call["id"]] = call["name"]
    if marked:
        return
    prompt = None
    for piece in free:
        if piece.cell["cell_type"] == "markdown" and piece.cell["source"].startswith("### ✎"):
            prompt = piece
        for exercise, name in names.items():
            if prompt and defines(piece.cell, name):
                claims[exercise, "prompt"].append(prompt)
                claims[exercise, "answer"].append(piece)
                prompt = None
