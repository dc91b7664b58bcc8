"""Made-up terms. After each step, every uploaded mark is right, and every change was listed."""

import os
import random
from contextlib import suppress
from dataclasses import dataclass, field

import pytest

from support.a_term import MOST, WRITTEN, Term
from support.handing_in import clusterlab
from support.platform_exports import Person, roster

NAMES = ["Léa Martin", "Paul Ward", "Łukasz Øst", "Ann Lloyd", "Will Late", "Mark Final", "伟 王"]
TYPED = "19.37"  # which no total can give


@dataclass
class Truth:
    """What one student deserves. A work is the number of right values, and the written answer."""

    works: list = field(default_factory=list)  # in the order in which they were first graded
    work: tuple | None = None
    row: tuple | None = None  # the answer that a row of adjustments.csv marked, and its points
    page: tuple | None = None
    penalty: str = "-0"
    typed: bool = False  # the last export has a grade that was typed on the platform

    def graded(self, work):
        self.work = work
        if work not in self.works:
            self.works.append(work)

    @property
    def total(self):
        """The mark to upload, or None if there must be none."""
        if self.work is None or self.work != self.works[-1] or self.typed:
            return None
        right, text = self.work
        marks = [mark for mark in (self.row, self.page) if mark]
        points = [points for marked, points in marks if marked == text]
        if not points and (text or marks):
            return None
        earned, off = right + sum(points[:1]), float(self.penalty.strip("-%"))
        return round(max(earned - (earned * off / 100 if "%" in self.penalty else off), 0), 2)


class Killed(BaseException):
    pass


class Lecturer:
    def __init__(self, folder, platform, seed, capsys):
        self.rng, self.capsys = random.Random(f"{platform} {seed}"), capsys
        self.waiting = [Person(*name.split(), 7101 + i) for i, name in enumerate(NAMES)]
        people = [self.waiting.pop() for _ in range(5)]
        self.term, self.truth = Term(folder, people, platform), {p: Truth() for p in people}
        self.batches, self.last, self.comments = {}, None, 0

    def due(self):
        return {p: truth.total for p, truth in self.truth.items() if truth.total is not None}

    def grade(self, *arguments):
        """Grade, perhaps after a run that is killed, and check the uploads."""
        before = self.term.uploaded()
        self.capsys.readouterr()
        if self.rng.random() < 0.4:
            self.killed("grade", self.term.hw, *arguments)
            assert self.term.uploaded() in (before, {}, self.due())
        now = self.term.grade(*arguments)
        assert now == self.due()
        said = self.capsys.readouterr().out
        for person in self.truth if self.last is not None else ():
            if now.get(person) != self.last.get(person):
                assert f"{self.term.name(person)}: was " in said
        for person in (
            p for p in now if p.grade and float(p.grade) != round(now[p] * 20 / MOST, 2)
        ):
            assert f"{self.term.name(person)}: {self.term.platform.title()} has " in said
        self.last = now

    def killed(self, *arguments):
        """Run a command that can make only a few more changes to the files' names."""
        left = self.rng.randrange(16)

        def mortal(function):
            def change(*arguments, **options):
                nonlocal left
                if (left := left - 1) < 0:
                    raise Killed
                return function(*arguments, **options)

            return change

        with pytest.MonkeyPatch.context() as patch, suppress(Killed):
            for name in ("replace", "link", "rename"):
                patch.setattr(os, name, mortal(getattr(os, name)))
            clusterlab(*arguments)

    def new_batch(self):
        rng, works = self.rng, {}
        for person in rng.sample(self.term.people, rng.randint(1, 4)):
            same = self.truth[person].work[1] if self.truth[person].work else ""
            works[person] = rng.randint(0, 2), rng.choice([same, same, "", "Because.", "Since."])
        self.batches[self.term.batch(f"{len(self.batches)}.zip", works)] = works
        self.old_batch([*self.batches][-1])

    def old_batch(self, batch=None):
        batch = batch or self.rng.choice([*self.batches])
        for person, work in self.batches[batch].items():
            self.truth[person].graded(work)
        self.grade(batch)

    def hand_marks(self):
        """These are made now, and are graded with the next step."""
        for person, truth in self.truth.items():
            if truth.work and truth.work[1] and self.rng.random() < 0.7:
                mark = truth.work[1], self.rng.choice([0, 0.5, 1.5, 2])
                if self.rng.random() < 0.5 or (truth.row and truth.row[0] == mark[0]):
                    truth.row, self.comments = mark, self.comments + 1
                    self.term.adjust(person, WRITTEN, mark[1], f"Remark {self.comments}")
                else:
                    truth.page = mark
                    self.term.mark_on_the_page(person, mark[1])

    def penalty(self):
        person = self.rng.choice(self.term.people)
        self.truth[person].penalty = self.rng.choice(["-1", "-3", "-10%", "-50%"])
        self.term.adjust(person, "total", self.truth[person].penalty)
        self.grade()

    def new_roster(self):
        term = self.term
        self.rng.shuffle(term.people)
        if self.waiting:
            term.people.append(self.waiting.pop())
            self.truth[term.people[-1]] = Truth()
            term.assign()
        self.export()

    def use_the_platform(self):
        """Upload the marks, and then type or remove a grade there."""
        for person, total in self.term.uploaded().items():
            person.grade = f"{total * 20 / MOST:.2f}"
        self.rng.choice(self.term.people).grade = self.rng.choice([TYPED, TYPED, ""])
        self.export()

    def export(self):
        term = self.term
        for person, truth in self.truth.items():
            truth.typed = person.grade == TYPED
        (term.folder / "new").write_bytes(roster(term.platform, term.people))
        self.grade("--roster", term.folder / "new")


@pytest.mark.usefixtures("no_kernels")
@pytest.mark.parametrize("seed", range(int(os.environ.get("CLUSTERLAB_TERMS", 6))))
@pytest.mark.parametrize("platform", ["moodle", "canvas"])
def test_every_uploaded_mark_is_right_and_every_change_is_listed(tmp_path, platform, seed, capsys):
    lecturer = Lecturer(tmp_path, platform, seed, capsys)
    lecturer.new_batch()
    steps = ["new_batch", "new_batch", "old_batch", "penalty", "new_roster", "grade"]
    steps += ["use_the_platform"] * 2
    for _ in range(12):
        if lecturer.rng.random() < 0.5:
            lecturer.hand_marks()
        getattr(lecturer, lecturer.rng.choice(steps))()
