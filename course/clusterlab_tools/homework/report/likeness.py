"""Answers that are alike. They change no mark, and short right answers are alike by nature."""

import ast
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from clusterlab.exercises.checker.definition import FunctionExercise
from clusterlab.exercises.checker.written import WrittenQuestion

from ..assignment import Assignment
from .results import Result

LONG_FUNCTION = 8  # statements
RUN, FEWEST_RUNS = 4, 12  # a text is compared by its runs of four words, if it has enough of them
SHARED = 0.6  # of the shorter text's runs
COMMON = 40  # a run that more texts than this hold is a stock phrase


@dataclass(frozen=True)
class Match:
    """Students whose answers to one question are alike, and what kind of answer they share."""

    question: str
    students: list[str]
    kind: str


def matches(assignment: Assignment, results: Sequence[Result]) -> Iterator[Match]:
    """Yield each set of answers that are alike. A group that handed in one file counts as one."""
    files = defaultdict(list)
    for result in results:
        if result.work:
            files[result.batch, result.work.file.path].append(result)
    authors = {" with ".join(r.student.name for r in own): own[0] for own in files.values()}
    for exercise in assignment.exercises:
        if isinstance(exercise, FunctionExercise):
            yield from _functions(exercise, authors)
    for question in assignment.written:
        yield from _texts(question, authors, with_code=not assignment.is_project)


def _functions(exercise: FunctionExercise, authors: dict[str, Result]) -> Iterator[Match]:
    published = _skeleton(exercise.solution_code(), exercise.answer_name)
    alike = defaultdict(list)
    for name, result in authors.items():
        mark = result.marks.answers.get(exercise.id)
        skeleton = _skeleton(result.answers.get(exercise.id, ""), exercise.answer_name)
        if mark and skeleton and mark.status != "not attempted":
            alike[skeleton, mark.status == "right"].append(name)
    for (skeleton, is_right), names in alike.items():
        is_long = skeleton[1] >= LONG_FUNCTION
        if is_long and skeleton == published:
            yield Match(exercise.title, names, "Like the solution")
        elif len(names) > 1 and (is_long or not is_right):
            kind = "The same long function" if is_right else "The same wrong function"
            yield Match(exercise.title, names, kind)


def _skeleton(code: str, name: str) -> tuple[str, int] | None:
    """Return a function without its comments and its own names, and count its statements."""
    try:
        nodes = ast.parse(re.sub(r"(?m)^[ \t]*[%!].*", "", code)).body
        function = [n for n in nodes if isinstance(n, ast.FunctionDef) and n.name == name][-1]
        if ast.get_docstring(function) is not None:
            del function.body[0]
        own: dict[str, str] = {}
        for node in ast.walk(function):
            if isinstance(node, ast.arg):
                node.arg, node.annotation = own.setdefault(node.arg, f"_{len(own)}"), None
            elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                own.setdefault(node.id, f"_{len(own)}")
        for node in ast.walk(function):
            if isinstance(node, ast.Name):
                node.id = own.get(node.id, node.id)
        return ast.dump(function), sum(isinstance(n, ast.stmt) for n in ast.walk(function)) - 1
    except (SyntaxError, ValueError, IndexError, RecursionError, MemoryError):
        return None


def _runs(text: str) -> frozenset[tuple[str, ...]]:
    words = re.findall(r"\w+", text.casefold())
    return frozenset(zip(*(words[i:] for i in range(RUN)), strict=False))


def _texts(
    question: WrittenQuestion, authors: dict[str, Result], *, with_code: bool
) -> Iterator[Match]:
    """A project's code is left out, since everyone takes it from the chapters."""
    asked = _runs(question.prompt)
    model, copiers = _runs(question.solution) - asked, list[str]()
    texts: dict[frozenset[tuple[str, ...]], list[str]] = defaultdict(list)
    for name, result in authors.items():
        cells = (cell for each in result.writings.get(question.id, ()) for cell in each.cells)
        cells = (cell for cell in cells if with_code or cell.kind != "code")
        if len(runs := _runs(" ".join(cell.source for cell in cells)) - asked) >= FEWEST_RUNS:
            is_copy = _is_shared(len(runs & model), len(runs), len(model))
            (copiers if is_copy else texts[runs]).append(name)
    if copiers:
        yield Match(question.title, copiers, "Like the solution")
    distinct, holders = list(texts), defaultdict(list)
    for i, runs in enumerate(distinct):
        for run in runs:
            holders[run].append(i)
    groups = [{i} for i in range(len(distinct))]
    for i, runs in enumerate(distinct):
        counts = Counter(j for run in runs if len(holders[run]) <= COMMON for j in holders[run])
        for j, count in counts.items():
            if groups[j] is not groups[i] and _is_shared(count, len(runs), len(distinct[j])):
                groups[i] |= groups[j]
                for member in groups[i]:
                    groups[member] = groups[i]
    for i, group in enumerate(groups):
        names = [name for member in sorted(group) for name in texts[distinct[member]]]
        if i == min(group) and len(names) > 1:
            yield Match(question.title, names, "Mostly the same words")


def _is_shared(count: int, *sizes: int) -> bool:
    return count >= max(FEWEST_RUNS, SHARED * min(sizes))
