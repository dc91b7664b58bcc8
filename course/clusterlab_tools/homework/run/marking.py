"""Judging one student's answers, here in the grader, from what their kernel reports."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import Any, TypeAlias

from clusterlab._display import listing, plural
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
from ..drill_parts import DrillPart
from ..students import Student
from .kernel import Limits
from .notebook_run import NotebookRun
from .scratch import scratch_folder
from .slips import Slip

MOST_NOTES = 3  # on one cell
MOST_STEPS_BACK = 3  # to earlier answers under one name

_KINDS = ("returned", "unwritten", "crashed", "timed out", "misbehaved")
_PARTLY = " Apart from that, it passes more of its cases."
_FOR_A_CHAPTER = re.compile(r" ?(For a hint|To compare your reasoning), run cl\.\w+\(.*?\)\.")


@dataclass
class Mark:
    """One answer's status, what its author is told, and any note for the instructor.

    `share` is the part of the exercise's points that the answer earns, from 0 to 1. A `doubt` is
    what the instructor must decide about it. It `calls` the student's answers of these names.
    A listed mistake in a drill shows which `idea` the student has missed.
    """

    status: str
    message: str
    note: str = ""
    share: float = 0.0
    doubt: str = ""
    calls: list[str] = field(default_factory=list)
    idea: str = ""


_Marker: TypeAlias = Callable[[Exercise, NotebookRun], Mark]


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
    slips: Mapping[str, Sequence[Slip]] = MappingProxyType({}),
) -> Marks:
    """Run a notebook and judge it. `data` is whose questions it answers.

    It runs in `folder`, among the `files` that came with it. With `partial`, a function earns the
    share of its hidden cases that it passes. `slips` has, by exercise, the other ways to read it.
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
        notes, missing, beyond = _notes(run), sorted(run.missing), set(run.beyond)
        if assignment.lends_helpers:
            answers |= _with_our_helpers(assignment.exercises, answers, run, marked)
        for e in (e for e in assignment.exercises if answers[e.id].status != "right"):
            _look_for_a_slip(e, answers[e.id], slips.get(e.id, ()), run, marked)
    # If a line failed for the student too, the lines below it never ran, and must cost nothing.
    if doubtful := [e for e in assignment.exercises if _in_doubt(e, answers[e.id], beyond)]:
        with running(strict=True) as strict:
            for exercise in doubtful:
                if (other := marked(exercise, strict)).share > answers[exercise.id].share:
                    other.note = other.note or (
                        f"{exercise.id}: marked with each cell stopped at its first error, "
                        "since the lines after an error spoil this answer."
                    )
                    answers[exercise.id] = other
    return Marks(answers, notes, missing)


def _with_our_helpers(
    exercises: Sequence[Exercise], answers: dict[str, Mark], run: NotebookRun, marked: _Marker
) -> dict[str, Mark]:
    """Return the marks that are better once the wrong answers that they call are our solutions."""
    better = {}
    wrong = [e for e in exercises if isinstance(e, FunctionExercise) and answers[e.id].share < 1]
    for exercise in wrong:
        own = answers[exercise.id]
        run.lent = {
            helper.answer_name: helper.solution_code()
            for helper in wrong
            if helper.answer_name in own.calls
            and exercise.answer_name not in answers[helper.id].calls
        }
        if run.lent and (other := marked(exercise, run)).share > own.share:
            helpers, (first, *rest) = listing(list(run.lent)), other.message.partition("\n")
            told = f"That is with our {helpers} in the place of yours, so one mistake costs once."
            other.message = "".join([f"{first} {told}", *rest])
            other.note = f"{exercise.id}: marked with our {helpers}. {other.note}".strip()
            better[exercise.id] = other
    run.lent = {}
    return better


def _look_for_a_slip(
    exercise: Exercise, mark: Mark, slips: Sequence[Slip], run: NotebookRun, marked: _Marker
) -> None:
    """Add a doubt to `mark` if the answer is better when it is read in another way."""
    name = exercise.answer_name

    def found(reason: str, advice: str, status: str = "") -> None:
        verdict = {"": "", "right": " Apart from that, it is right."}.get(status, _PARTLY)
        mark.doubt, mark.note = f"{exercise.id}: {reason}{verdict}", ""
        mark.message = f"{advice} {mark.message}"

    for _ in range(MOST_STEPS_BACK):
        if not run.step_back(name):
            break
        if (other := marked(exercise, run)).share > mark.share:
            advice = f"A later cell gives the name {name} to something else."
            return found(f"a later cell uses the name {name} again.", advice, other.status)
    for slip in slips:
        if slip.code:
            run.try_also(slip.code)
            if (other := marked(exercise, run)).share > mark.share:
                return found(slip.reason, slip.advice, other.status)
        elif mark.status == "not attempted":
            return found(slip.reason, slip.advice)
    return None


def _in_doubt(exercise: Exercise, mark: Mark, beyond: set[str]) -> bool:
    """Say whether the statements after a failure may have spoilt this answer."""
    if mark.status == "not attempted":
        return exercise.answer_name in beyond
    return mark.status != "right" and bool(beyond)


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
            return replace(_unanswered(name, run, bool(reply.get("absent"))), calls=_called(reply))
        outcomes[-1] = Outcome("misbehaved", trouble="has a part that you have not written yet.")
    last, idea = outcomes[-1], ""
    try:
        if isinstance(exercise, FunctionExercise):
            verdict = judge_function(exercise, outcomes, cases)
        elif last.kind == "returned":
            if isinstance(exercise, DrillPart):
                earlier_values = [_value(other, run) for other in exercise.answer_names[:-1]]
                verdict, idea = exercise.judged([*earlier_values, last.value], seed)
            else:
                verdict = judge_value(exercise, last.value, cases[0])
            verdict = with_caret_named(verdict, exercise, run.cells)
        else:
            verdict = Verdict(
                "wrong" if last.kind == "misbehaved" else "crashed", f"Your {name} {last.trouble}"
            )
    except Exception as error:
        doubt = f"{exercise.id}: mark by hand, since its judge raised {type(error).__name__}."
        return Mark("wrong", "The checker could not judge this answer.", doubt=doubt)
    # It may have been right where it stands, and been spoilt by a later cell's `sum = 3`.
    late = tried[-1].kind == "timed out"
    share = 1.0 if verdict else passed / len(cases)
    again = is_function and not (verdict or then or "trouble" in reply or late)
    if again and (earlier := _marked(exercise, seed, run, partial, then=True)).share > share:
        return earlier
    note, borrowed = "", _borrowed(exercise, reply, run.cells)
    if last.kind in ("crashed", "timed out") or last.trouble.startswith(("gave ", "is not")):
        note = f"{exercise.id}: {_line(last.trouble)}"
    elif borrowed:
        note = f"{exercise.id}: calls the library's own {borrowed}."
    elif not verdict and reply.get("reassigned"):
        note = f"{exercise.id}: several cells set {name}, and the last one counts."
    message = _FOR_A_CHAPTER.sub("", verdict.message)
    if partial and is_function and not verdict:
        message += f"\nIt passes {passed} of {plural(len(cases), 'hidden case')}."
        if late and len(tried) < len(cases):
            message += " The time ran out before all of them were tried."
        if share and borrowed and borrowed not in note:
            note = f"{note} {exercise.id}: calls the library's own {borrowed}.".lstrip()
    doubt = ""
    if share and borrowed and reply.get("handed over"):
        doubt = f"{exercise.id}: it only hands its work to {borrowed}. Does it earn its points?"
    return Mark(verdict.status, message, note, share, doubt, _called(reply), idea)


def _value(name: str, run: NotebookRun) -> object:
    """Return the value that a student gave this name, or None."""
    return _outcomes(run.answer(name, None, False), 1)[-1].value


def _called(reply: dict[str, Any]) -> list[str]:
    return list(map(str, names)) if isinstance(names := reply.get("calls"), list) else []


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
    spelt = {name: name if "." in name else f"cl.{name}" for name in names}
    return ", ".join(name for name in spelt if spelt[name] not in offered)
