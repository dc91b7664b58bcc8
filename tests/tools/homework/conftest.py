from contextlib import closing

import pytest

from clusterlab.exercises.checker.examining import examine
from clusterlab_tools.homework.run import batch
from clusterlab_tools.homework.run.kernel_process import FIRST_CELL
from clusterlab_tools.homework.run.marking import Mark, Marks
from support.forked_kernels import Forks


@pytest.fixture(scope="session")
def forks():
    with closing(Forks()) as forks:
        yield forks


@pytest.fixture
def fresh_kernels():
    """Ask for this where it matters how a kernel's process is started."""


@pytest.fixture(autouse=True)
def forked_kernels(request, forks):
    if "fresh_kernels" in request.fixturenames:
        yield
    else:
        with forks.in_use():
            yield


@pytest.fixture(autouse=True)
def no_waiting_for_the_disk(monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: None)


@pytest.fixture
def no_kernels(monkeypatch):
    """Judge values in this process, for tests that are about whose mark it is, and need many."""

    def mark(assignment, data, cells, limits, **_):
        names, marks = {}, Marks()
        exec("\n".join([FIRST_CELL, *cells]), names)
        for e in assignment.exercises:
            verdict = data and examine(e, names.get(e.answer_name, ...), assignment.seed(data, e))
            status = "not attempted" if data is None else verdict.status
            marks.answers[e.id] = Mark(status, "", share=float(status == "right"))
        return marks

    monkeypatch.setattr(batch, "mark", mark)
