"""Other ways to read an answer, for a student who may have known it and written it down wrongly."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from clusterlab.exercises.checker.definition import Exercise, FunctionExercise
from clusterlab.exercises.checker.forms import spelling_key

from ...notebooks.cells import cell_id
from ..assign.handouts import heading
from ..assignment import Assignment
from ..identify.submissions import Cell, Submission

MOST_SLIPS = 6  # that are tried for one answer

_NAMED = re.compile(r"(?m)^(?:def +(\w+)|(\w+) *=(?!=))")


@dataclass(frozen=True)
class Slip:
    """`code` gives the answer as it may have been meant. It is empty if only a person can read it.

    The instructor is told the `reason`, and the student the `advice`.
    """

    code: str
    reason: str
    advice: str


def slips_in(assignment: Assignment, file: Submission) -> dict[str, list[Slip]]:
    """Return the slips to try for each exercise. They are tried only where its answer fails."""
    under, found = _cells_under(assignment, file), {}
    named = dict.fromkeys(a or b for cell in file.code for a, b in _NAMED.findall(cell))
    for exercise in assignment.exercises:
        name = exercise.answer_name
        slips = [
            Slip(
                f"{name} = {other}",
                f"the answer is called {other}, and not {name}.",
                f"You called it {other}, and it had to be called exactly {name}.",
            )
            for other in named
            if other != name and spelling_key(other) == spelling_key(name)
        ]
        if not isinstance(exercise, FunctionExercise):
            for cell in reversed(file.code):
                for text in re.findall(rf"(?m)^{name} *=(?!=)(.*)", cell):
                    slips += _retyped(name, text)
        slips += _outside_code(exercise, under[exercise.id])
        found[exercise.id] = list(dict.fromkeys(slips))[:MOST_SLIPS]
    return found


def _retyped(name: str, text: str) -> Iterator[Slip]:
    """Yield the readings of what stands after `name =`."""
    text = text.partition("#")[0].strip()
    if len(text) > 500:
        return
    bare = re.sub(r"[\"'“”‘’«»]", "", text).strip()
    pointed = re.sub(r"(?<=\d),(?=\d)", ".", bare).replace(";", ",")
    is_numeric = bool(re.fullmatch(r"[-+*/\d\s.,;()\[\]e]*\d[\s.)\]]*", bare))
    if is_numeric and bare != text:
        yield Slip(f"{name} = {bare}", "the value is in quotes.", "Quotes turn a number into text.")
    if is_numeric and pointed != bare:
        advice = "Python needs a decimal point, as in 1.5, and not a comma."
        yield Slip(f"{name} = {pointed}", "the value has a decimal comma.", advice)
    if re.fullmatch(r"\(?[^\W\d]\w{0,20}[.)]?", bare) and not re.fullmatch(r"(\".*\"|'.*')", text):
        advice = 'A letter or a word needs plain quotes, as in "x".'
        yield Slip(f"{name} = {bare!r}", f"{bare} lacks its quotes.", advice)


def _outside_code(exercise: Exercise, cells: list[Cell]) -> Iterator[Slip]:
    name = exercise.answer_name
    texts = [re.sub(r"(?m)^```.*|`", "", cell.source).strip() for cell in cells]
    texts = [text for text in texts if text and text != exercise.stub()]
    advice = "Your answer is in a Markdown or raw cell, and only code cells are run."
    for text in texts:
        if start := re.search(rf"(?m)^(import |from \S+ import |def +{name}\b|{name} *=)", text):
            yield Slip(text[start.start() :], "the answer is not in a code cell.", advice)
    if texts:
        yield Slip("", "no code answers it, but they have written text under it.", advice)


def _cells_under(assignment: Assignment, file: Submission) -> dict[str, list[Cell]]:
    """Return the text cells that stand under each question, or that give its answer's name."""
    numbered = list(enumerate(assignment.questions, 1))
    by_mark = {cell_id(q.id, "prompt"): q.id for _, q in numbered}
    by_heading = {heading(question, number): question.id for number, question in numbered}
    found: dict[str, list[Cell]] = {e.id: [] for e in assignment.exercises}
    current, ours = "", {cell_id(id, "working") for id in found}  # which a key has
    for cell in (cell for cell in file.cells if cell.kind != "code" and cell.mark not in ours):
        if question := by_heading.get(cell.source.partition("\n")[0]) or by_mark.get(cell.mark):
            current = question
            continue
        named = {a or b for a, b in _NAMED.findall(cell.source)}
        for id in [e.id for e in assignment.exercises if e.answer_name in named] or [current]:
            found.get(id, []).append(cell)
    return found
