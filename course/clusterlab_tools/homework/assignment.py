"""What an assignment is, and its file, assignment.json: see docs/contributors/formats.md."""

import hashlib
import json
import secrets
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from clusterlab._progress import progress
from clusterlab.exercises.catalogue import find
from clusterlab.exercises.checker.definition import COURSE_SEED, Exercise, FunctionExercise, apply
from clusterlab.exercises.checker.examining import judge_value
from clusterlab.exercises.checker.forms import form_of
from clusterlab.exercises.checker.seeds import passing_mistakes, telling_seed
from clusterlab.exercises.checker.written import WrittenQuestion
from clusterlab.exercises.instructors_file import exercises_in

from ..files.writing import replace_atomically
from .students import Student

FORMAT = 3  # the latest: an assignment keeps to the earliest format that can hold it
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

    @property
    def format(self) -> int:
        return 3 if self.lends_helpers else 2 if self.written else 1

    @property
    def questions(self) -> list[Exercise | WrittenQuestion]:
        """All that earns points, in the handout's order."""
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
            if not isinstance(e, FunctionExercise)
        }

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
        valued = [e for e in self.exercises if not isinstance(e, FunctionExercise)]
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

    def save(self) -> None:
        """Write assignment.json."""
        own = set(exercises_in(self.own_source, OWN_FILE)) if self.own_source else set()
        content = {
            "format": self.format,
            "id": self.id,
            "secret": self.secret,
            "exercises": [
                {"id": e.id, "own": e.id in own}
                | ({"seed": self.hidden[e.id]} if e.id in self.hidden else {})
                for e in self.exercises
            ],
            **({"written": list(map(asdict, self.written))} if self.written else {}),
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
            exercises = [own[e["id"]] if e["own"] else find(e["id"]) for e in stored["exercises"]]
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
                lends_helpers=stored["format"] >= 3,
            )
        except (KeyError, TypeError, json.JSONDecodeError, UnicodeDecodeError) as error:
            raise ValueError(
                f"{file} is damaged, or names an exercise that is gone ({error}). Restore it: "
                "the students' data cannot be drawn again without it."
            ) from None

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


def _roughly(value: Any) -> str:
    if isinstance(value, list):
        return repr([_roughly(part) for part in value])
    return f"{value:.3g}" if isinstance(value, float) else repr(value)
