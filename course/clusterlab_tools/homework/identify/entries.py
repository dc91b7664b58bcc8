"""A student's row, before anything is run: their files, and the doubts about them."""

from dataclasses import dataclass, field

from ..students import Student
from .submissions import Submission


@dataclass(frozen=True)
class Doubt:
    """Something that the instructor must decide. If it `holds` the mark, that is not uploaded."""

    text: str
    holds: bool = True


@dataclass(eq=False)
class Work:
    """A file that may be graded for a student. What is said here counts only if it is chosen.

    `data` is whose values its answers are judged against, if that is known. If it is the handout
    of a student with other values, that student is the `lender`.
    """

    file: Submission
    data: Student | None
    lender: Student | None = None
    doubts: list[Doubt] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


@dataclass(eq=False)
class Entry:
    """All that was handed in for one student."""

    student: Student
    works: list[Work] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
