"""Working out from one saved notebook how each exercise stands."""

from enum import IntEnum

from ..cells import Node
from .authorship import Piece, defines, pieces_of
from .verdicts import checks_in, has_error, verdicts_in


class Standing(IntEnum):
    """How far an exercise has got. Of two notebooks, the one that got further counts."""

    NOT_TRIED = 0
    UNCHECKED = 1
    ERROR = 2
    WRONG = 3
    RUN_SINCE = 4
    RIGHT = 5


def standings(cells: list[Node], known: set[str], names: dict[str, str]) -> dict[str, Standing]:
    """Return the standing of each exercise tried. `names` has the variable of each answer."""
    pieces = pieces_of(cells, known)
    ids = {piece.exercise for piece in pieces if piece.role}
    ids |= {call["id"] for piece in pieces if piece.is_work for call in checks_in(piece.cell)}
    found = {id: _standing(id, names.get(id, ""), pieces) for id in sorted(ids)}
    return {id: standing for id, standing in found.items() if standing}


def _standing(id: str, name: str, pieces: list[Piece]) -> Standing:
    answers = [
        piece.cell
        for piece in pieces
        if piece.is_work
        and (
            (piece.exercise, piece.role) == (id, "answer")
            or (name and piece.origin == "added" and defines(piece.cell, name))
        )
    ]
    # The course's own check cell says nothing about an answer that is no longer there.
    is_blank = not answers and any(p.exercise == id and p.role == "answer" for p in pieces)
    checks = [
        piece.cell
        for piece in pieces
        if (piece.is_work or (piece.role == "check" and not is_blank))
        and any(call["id"] == id for call in checks_in(piece.cell))
    ]
    judged = [cell for cell in checks if id in verdicts_in(cell)]
    if not judged:
        if not answers:
            return Standing.NOT_TRIED
        return Standing.ERROR if any(map(has_error, answers + checks)) else Standing.UNCHECKED
    last = max(reversed(judged), key=_turn)
    is_stale = _turn(last) and any(_turn(answer) > _turn(last) for answer in answers)
    if verdicts_in(last)[id] == "right":
        return Standing.RUN_SINCE if is_stale else Standing.RIGHT
    return Standing.UNCHECKED if is_stale else Standing.WRONG


def _turn(cell: Node) -> int:
    return cell["execution_count"] or 0
