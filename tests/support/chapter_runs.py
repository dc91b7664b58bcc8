"""Running a chapter's code once, for every test that reads what it gives."""

from functools import cache

import nbformat
import pytest

from clusterlab_tools.notebooks.build import execute
from clusterlab_tools.notebooks.cells import code_cell, notebook_of


@cache
def _run(sources):
    return execute(nbformat.from_dict(notebook_of([*map(code_cell, sources)]))).cells


def cells_after_running(sources):
    """Return the cells, with their outputs. A chapter that has not changed since its release
    has the same code as its pinned copy, so the two share one run."""
    return _run(tuple(sources))


def with_its_chapter(stem, *values):
    """Return a test's parameters, kept on the worker that has the runs of that chapter."""
    group = pytest.mark.xdist_group(f"chapter-{stem.partition('-')[0]}")
    return pytest.param(*values, marks=group)
