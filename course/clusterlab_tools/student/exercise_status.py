"""Working out from one saved notebook how each exercise stands."""

from enum import IntEnum

from clusterlab.exercises.checker.stamps import cell_digest

from ..notebooks.cells import Node
from .cell_origins import Piece, defines, pieces_of
from .saved_verdicts import checks_in, digest_judged, has_error, verdicts_in


class Standing(IntEnum):
    """How far an exercise has got. Of two notebooks, the one that got further counts."""

    NOT_TRIED = 0
    UNCHECKED = 1
    ERROR = 2
    WRONG = 3
    CHECK_AGAIN = 4
    RIGHT = 5


def standings(cells: list[Node], known: set[str], names: dict[str, str]) -> dict[str, Standing]:
    """Return the standing of each exercise tried. `names` has the variable of each answer."""
    pieces = pieces_of(cells, known, names)
    ids = {piece.exercise for piece in pieces if piece.role}
    ids |= {call["id"] for piece in pieces if piece.is_work for call in checks_in(piece.cell)}
    found = {id: _standing(id, names.get(id, ""), pieces) for id in sorted(ids)}
    return {id: standing for id, standing in found.items() if standing}


def _standing(id: str, name: str, pieces: list[Piece]) -> Standing:
    checks = [p for p in pieces if any(call["id"] == id for call in checks_in(p.cell))]
    answers = _answers(id, name or _name_checked(id, checks), pieces)
    # The course's own check cell says nothing about an answer that is no longer there.
    cells = [p.cell for p in checks if p.is_work or (p.role == "check" and answers)]
    judged = [cell for cell in cells if id in verdicts_in(cell)]
    if not judged:
        if not answers:
            return Standing.NOT_TRIED
        return Standing.ERROR if any(map(has_error, answers + cells)) else Standing.UNCHECKED
    present = {cell_digest(p.cell["source"]) for p in pieces if p.cell["cell_type"] == "code"}
    # A verdict that was printed, or that an earlier release gave, has only its count to go by.
    current = [cell for cell in judged if digest_judged(cell, id) in {"", *present}]
    last = max(reversed(current or judged), key=_turn)
    is_run_since = _turn(last) and any(_turn(answer) > _turn(last) for answer in answers)
    is_stale = is_run_since or not current
    if verdicts_in(last)[id] == "right":
        return Standing.CHECK_AGAIN if is_stale else Standing.RIGHT
    return Standing.UNCHECKED if is_stale else Standing.WRONG


def _answers(id: str, name: str, pieces: list[Piece]) -> list[Node]:
    """Return the answer cell if it is written in, or else the student's cells that set `name`."""
    work = [piece for piece in pieces if piece.is_work]
    in_place = [piece.cell for piece in work if (piece.exercise, piece.role) == (id, "answer")]
    return in_place or [
        p.cell for p in work if name and p.role != "answer" and defines(p.cell, name)
    ]


def _name_checked(id: str, checks: list[Piece]) -> str:
    calls = (call for piece in checks for call in checks_in(piece.cell))
    return next((call["name"] for call in calls if call["id"] == id and call["name"]), "")


def _turn(cell: Node) -> int:
    return cell["execution_count"] or 0
