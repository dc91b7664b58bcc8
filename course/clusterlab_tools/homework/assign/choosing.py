"""Which questions the command line asks for, given what the assignment's folder already holds."""

from dataclasses import astuple, dataclass

from clusterlab._arguments import one_of
from clusterlab.exercises.catalogue import ADDED, GOING_FURTHER, by_chapter, catalogue
from clusterlab.exercises.checker.definition import Exercise
from clusterlab.exercises.checker.written import WrittenQuestion
from clusterlab.exercises.drills.catalogue import all_drills, find_drill

from ..assignment import Assignment, Question
from ..drill_parts import DrillPart, parts_of
from ..flag_lists import drills_of_chapter, span, words
from ..project.brief import COUNT, QUESTIONS
from .problems import chosen_problems


@dataclass(frozen=True, kw_only=True)
class Choice:
    """The flags that choose the questions, as they were typed."""

    chapters: str | None = None
    ids: str | None = None
    drills: str | None = None
    problems: str | None = None
    no_going_further: bool = False
    project: bool = False


def chosen(
    choice: Choice, own: dict[str, Question], existing: Assignment | None
) -> tuple[list[Exercise], list[WrittenQuestion]]:
    """Return what a program marks, and what a person marks."""
    if choice.project:
        if own or sum(map(bool, astuple(choice))) > 1:
            raise ValueError(
                "A project is an assignment of its own. Give --project alone, or with --roster, "
                "and assign the other questions in another folder."
            )
        return [COUNT], existing.written if existing and existing.is_project else list(QUESTIONS)
    if choice.no_going_further and not choice.chapters:
        raise ValueError("--no-going-further works only together with --chapters.")
    known: dict[str, Question] = {**catalogue(), **own}
    wanted = [id for n in _chapters(choice.chapters) for id in _of_chapter(n, existing)]
    if choice.no_going_further:
        wanted = [id for id in wanted if id not in GOING_FURTHER]
    named = [_exercise_id(id, known) for id in words(choice.ids)]
    wanted += named + ([] if set(named) & set(own) else list(own))
    questions = [known[id] for id in dict.fromkeys(wanted)]
    exercises = [each for each in questions if isinstance(each, Exercise)]
    exercises += _drill_parts(choice.drills, existing.drills if existing else {})
    _require_distinct_names(exercises)
    written = [each for each in questions if isinstance(each, WrittenQuestion)]
    written += chosen_problems(words(choice.problems), existing.written if existing else ())
    if not (exercises or written):
        raise ValueError(
            "Choose the exercises, with --chapters, --exercises, --drills, --problems or --from. "
            "Or set a project, with --project."
        )
    return exercises, written


def _chapters(text: str | None) -> list[int]:
    for word in words(text):
        if not span(word) or not set(span(word)) <= set(by_chapter()):
            raise ValueError(
                f"--chapters has {word!r}. Give numbers from 0 to {max(by_chapter())}, as in 3,4 "
                "or 3-5."
            )
    return [number for word in words(text) for number in span(word)]


def _of_chapter(number: int, existing: Assignment | None) -> list[str]:
    """Return a chapter's ids, without those that it has gained since `existing` was made."""
    ids = [exercise.id for exercise in by_chapter()[number]]
    held = {e.id for e in existing.exercises if catalogue().get(e.id) is e} if existing else set()
    return [id for id in ids if id in held or id not in ADDED] if held & set(ids) else ids


def _exercise_id(id: str, known: dict[str, Question]) -> str:
    if id not in known and id in all_drills():
        raise ValueError(f"{id} is a drill, so give it with --drills, and not with --exercises.")
    return one_of(id, "exercise", known)


def _drill_parts(text: str | None, held: dict[str, list[DrillPart]]) -> list[DrillPart]:
    """An assignment keeps the drills that it has `held`, even if their chapter has gained more."""
    wanted = []
    for word in words(text):
        if not span(word):
            wanted.append(find_drill(word).id)
        for number in span(word):
            ids = drills_of_chapter(number)
            wanted += [id for id in ids if id in held] or ids
    return [part for id in dict.fromkeys(wanted) for part in held.get(id) or parts_of(id)]


def _require_distinct_names(exercises: list[Exercise]) -> None:
    owners: dict[str, str] = {}
    for exercise in exercises:
        if (other := owners.setdefault(exercise.answer_name, exercise.id)) != exercise.id:
            raise ValueError(
                f"{other} and {exercise.id} both call their answer {exercise.answer_name}. "
                "Rename one."
            )
