"""Judging one student's answers, here in the grader, from what their kernel reports."""

import re
import tempfile
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...exercises.calling import Outcome
from ...exercises.checker import Verdict, judge_function, judge_value, with_caret_named
from ...exercises.definition import Exercise, FunctionExercise
from ..assigning.assignment import Assignment
from ..assigning.roster import Student
from .kernel import Limits
from .running import Run

_KINDS = ("returned", "unwritten", "crashed", "timed out", "misbehaved")
_FOR_A_CHAPTER = re.compile(r" ?(For a hint|To compare your reasoning), run cl\.\w+\(.*?\)\.")


@dataclass
class Mark:
    """One answer's status, what its author is told, and any note for the instructor."""

    status: str
    message: str
    note: str = ""


@dataclass
class Marks:
    """A notebook's marks by exercise, and notes on its cells."""

    answers: dict[str, Mark] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def points(self, exercise: Exercise) -> int:
        mark = self.answers.get(exercise.id)
        return exercise.points if mark and mark.status == "right" else 0


def mark(assignment: Assignment, data: Student | None, cells: list[str], limits: Limits) -> Marks:
    """Run a notebook and judge it. `data` is whose questions it answers."""
    wanted = {e.answer_name: isinstance(e, FunctionExercise) for e in assignment.exercises}
    marks = Marks()
    with (
        tempfile.TemporaryDirectory(prefix="clusterlab-", ignore_cleanup_errors=True) as scratch,
        closing(Run(cells, wanted, Path(scratch), limits)) as run,
    ):
        run.run_cells()
        for exercise in assignment.exercises:
            if data is None and not isinstance(exercise, FunctionExercise):
                marks.answers[exercise.id] = Mark(
                    "not attempted", "Whose data this is, is unknown."
                )
            else:
                seed = assignment.seed(data or assignment.students[0], exercise)
                marks.answers[exercise.id] = _marked(exercise, seed, run)
    marks.notes = [f"Code cell {i + 1} {_line(text)}" for i, text in sorted(run.troubles.items())]
    return marks


def _line(text: str) -> str:
    return text.partition("\n")[0][:200].rstrip(". ") + "."


def _marked(exercise: Exercise, seed: int, run: Run, then: bool = False) -> Mark:
    name, cases = exercise.answer_name, exercise.cases_for(seed)
    is_function = isinstance(exercise, FunctionExercise)
    reply = run.answer(name, [list(case.values()) for case in cases] if is_function else None, then)
    outcomes = _outcomes(reply, len(cases))
    last = outcomes[-1]
    if last.kind == "unwritten":
        return _unanswered(name, run, bool(reply.get("absent")))
    try:
        if isinstance(exercise, FunctionExercise):
            verdict = judge_function(exercise, outcomes, cases)
        elif last.kind == "returned":
            verdict = judge_value(exercise, last.value, cases[0])
            verdict = with_caret_named(verdict, exercise, run.cells)
        else:
            verdict = Verdict(
                "wrong" if last.kind == "misbehaved" else "crashed", f"Your {name} {last.trouble}"
            )
    except Exception as error:
        note = f"{exercise.id}: mark by hand, since its judge raised {type(error).__name__}."
        return Mark("wrong", "The checker could not judge this answer.", note)
    # It may have been right where it stands, and been spoilt by a later cell's `sum = 3`.
    again = is_function and not (verdict or then or "trouble" in reply or last.kind == "timed out")
    if again and (earlier := _marked(exercise, seed, run, then=True)).status == "right":
        return earlier
    note = ""
    if last.kind in ("crashed", "timed out") or last.trouble.startswith(("gave ", "is not")):
        note = f"{exercise.id}: {_line(last.trouble)}"
    elif borrowed := _borrowed(exercise, reply, run.cells):
        note = f"{exercise.id}: calls the library's own {borrowed}."
    elif not verdict and reply.get("reassigned"):
        note = f"{exercise.id}: several cells set {name}, and the last one counts."
    return Mark(verdict.status, _FOR_A_CHAPTER.sub("", verdict.message), note)


def _outcomes(reply: dict[str, Any], count: int) -> list[Outcome]:
    """Read a reply, which the student's code may have had a hand in."""
    if "trouble" in reply:
        trouble = str(reply["trouble"])[:1000]
        return [Outcome("timed out" if trouble.startswith("timed") else "crashed", None, trouble)]
    outcomes = []
    listed = reply.get("outcomes")
    for entry in listed[:count] if isinstance(listed, list) else ():
        if isinstance(entry, dict) and entry.get("kind") in _KINDS:
            texts = {
                key: str(entry.get(key, ""))[:1000] for key in ("trouble", "changed", "advice")
            }
            outcomes.append(Outcome(entry["kind"], entry.get("value"), **texts))
    if len(outcomes) < count and all(outcome.kind == "returned" for outcome in outcomes):
        outcomes.append(Outcome("crashed", trouble="disturbed the kernel."))
    return outcomes


def _unanswered(name: str, run: Run, absent: bool) -> Mark:
    defines = re.compile(rf"(?m)^\s*(def +{name}\b|{name} *=(?!=)(?! *\.\.\.))")
    for i, trouble in sorted(run.troubles.items(), reverse=True):
        if defines.search(run.cells[i]):
            return Mark("crashed", f"The cell that should define {name} {trouble}")
    return Mark(
        "not attempted", f"Nothing is called {name}." if absent else "The dots are still there."
    )


def _borrowed(exercise: Exercise, reply: dict[str, Any], cells: list[str]) -> str:
    """Name what an answer takes from the library, beyond what its question offers."""
    called = reply.get("library")
    names = list(map(str, called))[:5] if isinstance(called, list) else []
    if not isinstance(exercise, FunctionExercise):
        direct = rf"(?m)^{exercise.answer_name} *= *(?:\w+\()*(?:cl|clusterlab)\.(\w+)\("
        names = [name for cell in cells for name in re.findall(direct, cell)]
    offered = exercise.prompt + exercise.context
    return ", ".join(name for name in dict.fromkeys(names) if f"cl.{name}" not in offered)
