"""Judging one student's answers, here in the grader, from what their kernel reports."""

import re
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any

from clusterlab._display import plural
from clusterlab.exercises.checker.calling import Outcome
from clusterlab.exercises.checker.definition import Exercise, FunctionExercise
from clusterlab.exercises.checker.examining import (
    Verdict,
    judge_function,
    judge_value,
    with_caret_named,
)
from clusterlab.exercises.checker.judges import Case

from ..assignment import Assignment
from ..students import Student
from .kernel import Limits
from .notebook_run import NotebookRun
from .scratch import scratch_folder

MOST_NOTES = 3  # on one cell

_KINDS = ("returned", "unwritten", "crashed", "timed out", "misbehaved")
_FOR_A_CHAPTER = re.compile(r" ?(For a hint|To compare your reasoning), run cl\.\w+\(.*?\)\.")


@dataclass
class Mark:
    """One answer's status, what its author is told, and any note for the instructor.

    `share` is the part of the exercise's points that the answer earns, from 0 to 1.
    """

    status: str
    message: str
    note: str = ""
    share: float = 0.0


@dataclass
class Marks:
    """A notebook's marks by exercise, notes on its cells, and the modules that it lacked here."""

    answers: dict[str, Mark] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    missing_modules: list[str] = field(default_factory=list)

    def points(self, exercise: Exercise) -> float:
        mark = self.answers.get(exercise.id)
        points = exercise.points * mark.share if mark else 0
        return int(points) if points == int(points) else points  # written as 2, and not 2.0


def mark(
    assignment: Assignment,
    data: Student | None,
    cells: list[str],
    limits: Limits,
    *,
    files: Mapping[str, bytes] = MappingProxyType({}),
    folder: str = "",
    partial: bool = False,
) -> Marks:
    """Run a notebook and judge it. `data` is whose questions it answers.

    It runs in `folder`, among the `files` that came with it. With `partial`, a function earns the
    share of its hidden cases that it passes.
    """
    wanted = {e.answer_name: isinstance(e, FunctionExercise) for e in assignment.exercises}

    @contextmanager
    def running(strict: bool) -> Iterator[NotebookRun]:
        with (
            scratch_folder(files, folder) as scratch,
            closing(NotebookRun(cells, wanted, scratch, limits, strict)) as run,
        ):
            run.run_cells()
            yield run

    def marked(exercise: Exercise, run: NotebookRun) -> Mark:
        if data is None and not isinstance(exercise, FunctionExercise):
            return Mark("not attempted", "Whose data this is, is unknown.")
        seed = assignment.seed(data or assignment.students[0], exercise)
        return _marked(exercise, seed, run, partial)

    with running(strict=False) as run:
        answers = {exercise.id: marked(exercise, run) for exercise in assignment.exercises}
    # If a line failed for the student too, the lines below it never ran, and must cost nothing.
    if doubtful := [e for e in assignment.exercises if _in_doubt(e, answers[e.id], run)]:
        with running(strict=True) as strict:
            for exercise in doubtful:
                if (other := marked(exercise, strict)).share > answers[exercise.id].share:
                    other.note = other.note or (
                        f"{exercise.id}: marked with each cell stopped at its first error, "
                        "since the lines after an error spoil this answer."
                    )
                    answers[exercise.id] = other
    return Marks(answers, _notes(run), sorted(run.missing))


def _in_doubt(exercise: Exercise, mark: Mark, run: NotebookRun) -> bool:
    """Say whether the statements after a failure may have spoilt this answer."""
    if mark.status == "not attempted":
        return exercise.answer_name in run.beyond
    return mark.status != "right" and bool(run.beyond)


def _notes(run: NotebookRun) -> list[str]:
    """List each cell's failures, with first place for those that an answer depends on."""
    notes = []
    for i, failures in sorted(run.failures.items()):
        ordered = sorted(failures, key=lambda failure: not run.wanted.keys() & failure.spoilt)
        lines = list(dict.fromkeys(_line(failure.trouble) for failure in ordered))
        notes += [f"Code cell {i + 1} {line}" for line in lines[:MOST_NOTES]]
        if len(lines) > MOST_NOTES:
            notes.append(f"Code cell {i + 1} has more errors: {len(lines)} in all.")
    return notes


def _line(text: str) -> str:
    return text.partition("\n")[0][:200].rstrip(". ") + "."


def _marked(
    exercise: Exercise, seed: int, run: NotebookRun, partial: bool, then: bool = False
) -> Mark:
    name, cases = exercise.answer_name, exercise.cases_for(seed)
    is_function = isinstance(exercise, FunctionExercise)
    arguments = [list(case.values()) for case in cases]
    passed = 0
    if partial and isinstance(exercise, FunctionExercise):
        reply, tried = _every_case(name, arguments, run, then)
        passed = sum(_passes(exercise, *pair) for pair in zip(tried, cases, strict=False))
        failed = (i for i, outcome in enumerate(tried) if outcome.kind != "returned")
        outcomes = tried[: next(failed, len(tried)) + 1]
    else:
        reply = run.answer(name, arguments if is_function else None, then)
        outcomes = tried = _outcomes(reply, len(cases))
    if outcomes[-1].kind == "unwritten":
        if not passed:
            return _unanswered(name, run, bool(reply.get("absent")))
        outcomes[-1] = Outcome("misbehaved", trouble="has a part that you have not written yet.")
    last = outcomes[-1]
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
    late = tried[-1].kind == "timed out"
    share = 1.0 if verdict else passed / len(cases)
    again = is_function and not (verdict or then or "trouble" in reply or late)
    if again and (earlier := _marked(exercise, seed, run, partial, then=True)).share > share:
        return earlier
    note = ""
    if last.kind in ("crashed", "timed out") or last.trouble.startswith(("gave ", "is not")):
        note = f"{exercise.id}: {_line(last.trouble)}"
    elif borrowed := _borrowed(exercise, reply, run.cells):
        note = f"{exercise.id}: calls the library's own {borrowed}."
    elif not verdict and reply.get("reassigned"):
        note = f"{exercise.id}: several cells set {name}, and the last one counts."
    message = _FOR_A_CHAPTER.sub("", verdict.message)
    if partial and is_function and not verdict:
        message += f"\nIt passes {passed} of {plural(len(cases), 'hidden case')}."
        if late and len(tried) < len(cases):
            message += " The time ran out before all of them were tried."
        if share and (borrowed := _borrowed(exercise, reply, run.cells)) and borrowed not in note:
            note = f"{note} {exercise.id}: calls the library's own {borrowed}.".lstrip()
    return Mark(verdict.status, message, note, share)


def _every_case(
    name: str, cases: list[list[Any]], run: NotebookRun, then: bool
) -> tuple[dict[str, Any], list[Outcome]]:
    """Try every case until the time is up. Return the replies merged into one, and the outcomes."""
    merged: dict[str, Any] = {}
    outcomes: list[Outcome] = []
    called: list[Any] = []
    for reply in run.each_case(name, cases, then):
        merged |= reply
        called += library if isinstance(library := reply.get("library"), list) else []
        outcomes += _outcomes(reply, 1)
        if outcomes[-1].kind == "timed out" or reply.get("absent"):
            break
    return merged | {"library": called}, outcomes


def _passes(exercise: FunctionExercise, outcome: Outcome, case: Case) -> bool:
    try:
        return outcome.kind == "returned" and bool(judge_function(exercise, [outcome], [case]))
    except Exception:  # an instructor's own judge may raise on an odd value
        return False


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


def _unanswered(name: str, run: NotebookRun, absent: bool) -> Mark:
    defines = re.compile(rf"(?m)^\s*(def +{name}\b|{name} *=(?!=)(?! *\.\.\.))")
    for i, failures in sorted(run.failures.items(), reverse=True):
        if failures and defines.search(run.cells[i]):
            cause = next((f for f in failures if name in f.spoilt), failures[0])
            return Mark("crashed", f"The cell that should define {name} {cause.trouble}")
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
