"""A student's row, before anything is run: their files, and the doubts about them."""

from dataclasses import dataclass, field

from ..students import Student
from .submissions import Submission

# What a doubt can be about, besides a question. No question's id has a space.
UNKNOWN_SENDER, REMINDER = "an unknown sender", "an earlier decision"


@dataclass(frozen=True)
class Doubt:
    """Something that the instructor must decide. If it `holds` the mark, that is not uploaded.

    If it is `about` one question, a mark by hand for that question closes it.
    """

    text: str
    holds: bool = True
    about: str = ""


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
    """All that was handed in for one student, by them if `is_sender`, or else by their team."""

    student: Student
    works: list[Work] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    is_sender: bool = True
