"""What an assignment is, and its file, assignment.json: see docs/contributors/formats.md."""

import hashlib
import json
import secrets
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, TypeAlias

from clusterlab._progress import progress
from clusterlab.exercises.catalogue import find
from clusterlab.exercises.checker.definition import COURSE_SEED, Exercise, FunctionExercise, apply
from clusterlab.exercises.checker.examining import judge_value
from clusterlab.exercises.checker.forms import form_of
from clusterlab.exercises.checker.seeds import passing_mistakes, telling_seed
from clusterlab.exercises.checker.written import WrittenQuestion
from clusterlab.exercises.instructors_file import exercises_in

from ..files.writing import replace_atomically
from .drill_parts import DrillPart, drill_part, numbers_digest
from .project.brief import COUNT
from .project.tables import drawn_table
from .project.truth import truth_of
from .students import Student

Question: TypeAlias = Exercise | WrittenQuestion

FORMAT = 4  # the latest: an assignment keeps to the earliest format that can hold it
FILE, OWN_FILE, UPLOAD = "assignment.json", "exercises.py", "upload"
HANDOUTS, MARKS, FEEDBACK = "handouts.zip", "marks.csv", "feedback.zip"  # in UPLOAD
EVERYONE = Student("", "assignment")  # stands for the class, when there is no roster
TRIES = 12  # draws, in search of data whose answer no other student has
MOST_DRAWS = 200  # in all, when some are skipped because a listed mistake passes on them


@dataclass
class Assignment:
    """`draws[stem][id]` holds the seed of a student's own data, and the value that was due.

    `hidden[id]` holds the seed of a function's hidden cases, where it is not the usual one. If it
    `lends_helpers`, a function that calls another, wrong, answer is also tried with the solution.
    `rubrics[id]` holds the words and points of the items with which a question's rubric starts.
    """

    folder: Path
    exercises: list[Exercise]
    own_source: str | None = None
    id: str = field(default_factory=lambda: secrets.token_hex(6))
    secret: str = field(default_factory=lambda: secrets.token_hex(16))
    students: list[Student] = field(default_factory=list)
    draws: dict[str, dict[str, dict[str, Any]]] = field(default_factory=dict)
    hidden: dict[str, int] = field(default_factory=dict)
    written: list[WrittenQuestion] = field(default_factory=list)
    lends_helpers: bool = False
    rubrics: dict[str, list[tuple[str, float]]] = field(default_factory=dict)

    @property
    def format(self) -> int:
        if self.drills or self.is_project:
            return 4
        return 3 if self.lends_helpers else 2 if self.written else 1

    @property
    def is_project(self) -> bool:
        return any(exercise is COUNT for exercise in self.exercises)

    @property
    def drills(self) -> dict[str, list[DrillPart]]:
        """The parts of each drill, by the drill's id."""
        found: dict[str, list[DrillPart]] = {}
        for exercise in self.exercises:
            if isinstance(exercise, DrillPart):
                found.setdefault(exercise.drill, []).append(exercise)
        return found

    @property
    def questions(self) -> list[Question]:
        """All that earns points, in the handout's order. A project's value is its last question."""
        if self.is_project:
            return [*self.written, *self.exercises]
        return [*self.exercises, *self.written]

    @property
    def title(self) -> str:
        return self.folder.resolve().name

    @property
    def points(self) -> float:
        return round(sum(question.points for question in self.questions), 6)

    @property
    def has_roster(self) -> bool:
        return self.students != [EVERYONE]

    @cached_property
    def forms(self) -> dict[str, str]:
        """The form that each value has for every student. Ask only once they are enrolled."""
        return {
            e.id: form_of(e, [own[e.id]["value"] for own in self.draws.values()])
            for e in self.exercises
            if not isinstance(e, FunctionExercise | DrillPart)
        }

    def truth_for(self, stem: str) -> dict[str, str]:
        """Return, by written question, what is in the project's table of this handout, if any."""
        return self.draws.get(stem, {}).get(COUNT.id, {}).get("truth", {})

    def derived(self, *purpose: object) -> int:
        """Return a seed from which the secret cannot be worked out."""
        return int(hashlib.sha256(repr((self.secret, *purpose)).encode()).hexdigest()[:13], 16)

    def seed(self, student: Student, exercise: Exercise) -> int:
        """Return the seed of a function's hidden cases, or of this student's data."""
        if isinstance(exercise, FunctionExercise):
            return self.hidden.get(exercise.id, self.derived("hidden cases"))
        return int(self.draws[student.stem][exercise.id]["seed"])

    def shared_seed(self, exercise: Exercise, purpose: str) -> int:
        """Return a seed for the whole class, on whose data the listed mistakes fail."""
        others = (self.derived(purpose, exercise.id, attempt) for attempt in range(4 * TRIES))
        return telling_seed(exercise, [self.derived(purpose), *others])

    def draw_hidden_cases(self) -> None:
        """Choose each function's hidden cases. This is done once, before anyone is enrolled."""
        for exercise in self.exercises:
            if isinstance(exercise, FunctionExercise):
                seed = self.shared_seed(exercise, "hidden cases")
                if seed != self.derived("hidden cases"):
                    self.hidden[exercise.id] = seed

    def enrol(self, students: Sequence[Student]) -> None:
        """Add students, each with data whose answer is as rare as a few draws can make it."""
        self.students += students
        self.draws |= {student.stem: {} for student in students}
        if self.is_project:
            for student in progress(students, "drawing tables"):
                self.draws[student.stem][COUNT.id] = self._draw_table(student)
            return
        for parts in progress(list(self.drills.values()), "drawing drills"):
            for student in students:
                self.draws[student.stem] |= self._draw_drill(parts, student)
        valued = [e for e in self.exercises if not isinstance(e, FunctionExercise | DrillPart)]
        for exercise in progress(valued, "drawing data"):
            public = apply(exercise.solution, exercise.cases_for(COURSE_SEED)[0])
            given = [
                own[exercise.id]["value"] for own in self.draws.values() if own.get(exercise.id)
            ]
            for student in students:
                draw = self._draw(exercise, student, [public, *given])
                self.draws[student.stem][exercise.id] = draw
                given.append(draw["value"])

    def _draw(self, exercise: Exercise, student: Student, given: list[Any]) -> dict[str, Any]:
        """Choose data on which the listed mistakes fail, and then whose answer is rare."""
        counts, draws, usable = Counter(map(_roughly, given)), [], 0
        for attempt in range(MOST_DRAWS):
            seed = self.derived(student.stem, exercise.id, attempt)
            (case,) = exercise.cases_for(seed)
            value = apply(exercise.solution, case)
            passing = len(passing_mistakes(exercise, [case]))
            usable += not passing
            neighbourly = exercise.judge(given[-1], value, case) is None
            draws.append(((passing, neighbourly, counts[_roughly(value)]), seed, value))
            (passing, neighbourly, repeats), seed, value = min(draws, key=lambda draw: draw[0])
            rare = repeats == 0 or usable > TRIES or len(given) > 4 * len(counts)
            if usable >= 4 * TRIES or (rare and not passing and not neighbourly):
                break
        return {"seed": seed, "value": value}

    def _draw_drill(self, parts: list[DrillPart], student: Student) -> dict[str, dict[str, Any]]:
        """Choose a question whose answers are not the neighbour's, and whose numbers are new."""
        first, draws = parts[0], []
        earlier = [own for own in self.draws.values() if first.id in own]
        counts = Counter(own[first.id]["digest"] for own in earlier)
        neighbours = [earlier[-1][part.id]["value"] for part in parts] if earlier else None
        for attempt in range(TRIES):
            question = first.drawn(self.derived(student.stem, first.drill, attempt))
            faults = (question.answers == neighbours, counts[numbers_digest(question)])
            draws.append((faults, question))
            if not any(faults):
                break
        _, question = min(draws, key=lambda draw: draw[0])
        shared = {"seed": question.seed, "digest": numbers_digest(question)}
        pairs = zip(parts, question.answers, strict=True)
        return {part.id: shared | {"value": value} for part, value in pairs}

    def _draw_table(self, student: Student) -> dict[str, Any]:
        """The truth is stored whole, so that no later release can change it."""
        table = drawn_table(seed := self.derived(student.stem, COUNT.id))
        return {
            "seed": seed,
            "value": table.groups,
            "digest": table.digest,
            "file": table.file,
            "sizes": table.sizes,
            "truth": truth_of(table),
        }

    def save(self) -> None:
        """Write assignment.json."""
        own = set(exercises_in(self.own_source, OWN_FILE)) if self.own_source else set()
        content = {
            "format": self.format,
            "id": self.id,
            "secret": self.secret,
            "exercises": [
                {"id": e.id, "own": e.id in own}
                | _kind_of(e)
                | ({"seed": self.hidden[e.id]} if e.id in self.hidden else {})
                for e in self.exercises
            ],
            **({"written": list(map(asdict, self.written))} if self.written else {}),
            **({"rubrics": self.rubrics} if self.rubrics else {}),
            **({"lends_helpers": self.lends_helpers} if self.format >= 4 else {}),
            "students": [
                {"name": s.name, "stem": s.stem, "aliases": s.aliases, "draws": self.draws[s.stem]}
                for s in self.students
            ],
        }
        replace_atomically(self.folder / FILE, json.dumps(content, indent=1).encode(), private=True)

    @classmethod
    def load(cls, folder: Path) -> "Assignment":
        """Read the assignment in `folder`."""
        file = folder / FILE
        if not file.is_file():
            raise FileNotFoundError(
                f"There is no {file}. Name a folder that clusterlab assign made."
            )
        try:
            stored = json.loads(file.read_bytes())
            if stored["format"] > FORMAT:
                raise ValueError(f"{file} is from a later release of clusterlab. Upgrade this one.")
            source, own = None, {}
            if any(entry["own"] for entry in stored["exercises"]):
                source = (folder / OWN_FILE).read_text("utf-8-sig")
                own = exercises_in(source, str(folder / OWN_FILE))
            exercises = [own[e["id"]] if e["own"] else _ours(e) for e in stored["exercises"]]
            students = [
                Student(s["name"], s["stem"], tuple(s["aliases"])).with_contacts()
                for s in stored["students"]
            ]
            draws = {s["stem"]: s["draws"] for s in stored["students"]}
            hidden = {e["id"]: e["seed"] for e in stored["exercises"] if "seed" in e}
            written = [WrittenQuestion(**entry) for entry in stored.get("written", ())]
            return cls(
                folder,
                exercises,
                source,
                stored["id"],
                stored["secret"],
                students,
                draws,
                hidden,
                written,
                lends_helpers=stored.get("lends_helpers", stored["format"] >= 3),
                rubrics=stored.get("rubrics", {}),
            )
        except (KeyError, TypeError, json.JSONDecodeError, UnicodeDecodeError) as error:
            raise ValueError(
                f"{file} is damaged, or names an exercise that is gone ({error}). Restore it: "
                "the students' data cannot be drawn again without it."
            ) from None

    def check_drills(self) -> None:
        """Refuse to go on if a drill no longer draws the questions that were handed out."""
        for id, (first, *_) in self.drills.items():
            for own in self.draws.values():
                if numbers_digest(first.drawn(own[first.id]["seed"])) != own[first.id]["digest"]:
                    raise ValueError(
                        f"The drill {id} now draws other questions than those in the handouts. "
                        f"For {self.folder}, use the release of clusterlab that made it."
                    )

    def check_draws(self) -> None:
        """Refuse to grade against other values than those that the keys were made with."""
        for student in self.students:
            for exercise in self.exercises:
                draw = self.draws[student.stem].get(exercise.id)
                if draw and not judge_value(
                    exercise, draw["value"], exercise.cases_for(draw["seed"])[0]
                ):
                    raise ValueError(
                        f"{exercise.id} no longer accepts the answer that was due when it was "
                        "handed out, so its data or its solution has changed. If that is a "
                        "correction, add --corrected."
                    )


def _kind_of(exercise: Exercise) -> dict[str, Any]:
    """Return what `_ours` needs, to make an exercise that is not in the catalogue."""
    if isinstance(exercise, DrillPart):
        return {key: getattr(exercise, key) for key in ("drill", "index", "title", "points")}
    return {"project": True} if exercise is COUNT else {}


def _ours(entry: dict[str, Any]) -> Exercise:
    if "drill" in entry:
        return drill_part(entry["drill"], entry["index"], entry["title"], entry["points"])
    return COUNT if entry.get("project") else find(entry["id"])


def _roughly(value: Any) -> str:
    if isinstance(value, list):
        return repr([_roughly(part) for part in value])
    return f"{value:.3g}" if isinstance(value, float) else repr(value)
