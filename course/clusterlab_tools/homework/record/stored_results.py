"""A result as plain data, and back again."""

from dataclasses import asdict
from typing import Any

from ..identify.entries import Doubt, Work
from ..identify.submissions import Cell, Submission
from ..identify.written_answers import Writing
from ..platforms.parcels import Parcel, Sender
from ..report.results import Result
from ..run.marking import Mark, Marks
from ..students import Student


def stored(result: Result) -> dict[str, Any]:
    """Return all that `grade` has found by itself."""
    file, marks = result.work.file if result.work else None, asdict(result.marks)
    ideas = {id: idea for id, mark in marks["answers"].items() if (idea := mark.pop("idea"))}
    return {
        "file": file
        and {
            "path": file.path,
            "kind": file.kind,
            "trouble": file.trouble,
            "parcel": file.parcel and asdict(file.parcel),
        },
        "marks": marks,
        "points": result.points,
        "answers": result.answers,
        "writings": {id: list(map(asdict, found)) for id, found in result.writings.items()},
        "doubts": list(map(asdict, result.doubts)),
        "notes": result.notes,
        "unmarked": result.unmarked,
        "unread": result.unread,
        **({"ideas": ideas} if ideas else {}),
        **({"table": result.table} if result.table else {}),
    }


def restored(student: Student, data: dict[str, Any]) -> Result:
    """Return a new result, which can be changed without changing `data`."""
    ideas = data.get("ideas", {})
    answers = {
        id: Mark(**mark, idea=ideas.get(id, "")) for id, mark in data["marks"]["answers"].items()
    }
    return Result(
        student,
        work=Work(_file(data["file"]), None) if data["file"] else None,
        marks=Marks(**data["marks"] | {"answers": answers}),
        points=dict(data["points"]),
        answers=data["answers"],
        writings={id: list(map(_writing, found)) for id, found in data["writings"].items()},
        doubts=[Doubt(**doubt) for doubt in data["doubts"]],
        notes=list(data["notes"]),
        unmarked=list(data["unmarked"]),
        unread=data["unread"],
        table=data.get("table", ""),
    )


def _file(data: dict[str, Any]) -> Submission:
    """Return what is known of a file. Its content is not kept."""
    file = Submission(data["path"], 0, 0, bytes, data["kind"], trouble=data["trouble"])
    if parcel := data["parcel"]:
        senders = tuple(Sender(each["name"], tuple(each["ids"])) for each in parcel["senders"])
        file.parcel = Parcel(**parcel | {"senders": senders})
    return file


def _writing(data: dict[str, Any]) -> Writing:
    return Writing(tuple(Cell(**cell) for cell in data["cells"]), data["path"], data["extras"])
