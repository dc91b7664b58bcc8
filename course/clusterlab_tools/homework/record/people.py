"""Finding the people of the record again, on a later roster or in a later batch."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ..assignment import Assignment
from ..identify.entries import Entry
from ..roster import Roster
from ..roster_matching import merged
from ..students import Directory, Register, Student
from .store import Person, Record


def class_list(assignment: Assignment, roster: Roster | None) -> list[Student]:
    """Return those who were given a handout, and then those who have joined the class since."""
    known = assignment.students if assignment.has_roster else []
    if roster is None:
        return known
    known, new = merged(known, roster.students, exported=roster.export is not None)
    return known + new


class People:
    """Everyone who has a row: the class, and then the others whom the record knows."""

    def __init__(self, assignment: Assignment, record: Record, students: Sequence[Student]) -> None:
        self._record = record
        self.of_the_class = list(students)
        enrolled = {s.stem: s for s in students if s.stem in assignment.draws}
        places = {key: enrolled[key] for key in record.people if key in enrolled}
        free = Directory(set(students) - set(places.values()))
        for key, person in record.people.items():
            if key not in places:
                found = _matches(_student(person), free, by_name=not person.unknown)
                if len(found) == 1 and not found & set(places.values()):
                    places[key] = found.pop()
        self.keys = {student: key for key, student in places.items()}
        self._register, self.everyone = Register(students), list(students)
        self._others: list[Student] = []
        for key in dict.fromkeys(attempt.person for attempt in record.attempts):
            if key not in places:
                self._others.append(self._add(_student(record.people[key])))
                self.keys[self._others[-1]] = key
        self._enrolled, self._in_class = set(enrolled.values()), set(students)

    def _add(self, student: Student) -> Student:
        name, stem = self._register.add(student.name)
        self.everyone.append(student := replace(student, name=name, stem=stem))
        return student

    def place(self, strays: Sequence[Entry]) -> None:
        """Give each row that is not the class's to the same person as before, or to a new one."""
        paths = defaultdict(set)
        for attempt in self._record.attempts:
            if attempt.result["file"]:
                paths[attempt.person].add(attempt.result["file"]["path"])
        earlier, now = Directory(self._others), Directory(row.student for row in strays)
        free = set(self._others)
        for row in strays:
            found = _matches(row.student, earlier, by_name=True) & free
            has_namesake = len(found) > 1 or len(now.named(row.student.given)) > 1
            if has_namesake and not row.student.ids:
                own = {work.file.path for work in row.works}
                found = {student for student in found if paths[self.keys[student]] & own}
            if len(found) == 1:
                free.remove(student := found.pop())
                row.student = student
            else:
                row.student = self._add(replace(row.student, name=row.student.given))
                self._new_key(row.student, unknown=bool(self.of_the_class))

    def is_outsider(self, student: Student) -> bool:
        """Say whether someone has a row only for as long as they have a result."""
        return student not in self._in_class

    def key(self, student: Student) -> str:
        """Return a student's key, and enter them in the record if they are new to it."""
        return self.keys.get(student) or self._new_key(student)

    def _new_key(self, student: Student, *, unknown: bool = False) -> str:
        # No stem has a #, and a student with a handout keeps their stem for good.
        key = student.stem if student in self._enrolled else f"#{len(self._record.people)}"
        self._record.people[key] = Person(student.name, student.stem, [*student.aliases], unknown)
        self.keys[student] = key
        return key


def _student(person: Person) -> Student:
    return Student(person.name, person.stem, tuple(person.aliases)).with_contacts()


def _matches(student: Student, others: Directory, *, by_name: bool) -> set[Student]:
    """Return those who share an id. Failing that, return the namesakes whom no id tells apart."""
    found = {other for id in student.ids for other in others.with_id(id)}
    if found or not by_name:
        return found
    return {other for other in others.named(student.given) if not (other.ids and student.ids)}
