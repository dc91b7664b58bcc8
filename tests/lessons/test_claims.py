"""Each number in a lesson's prose is tied to its computation, so that changing either one fails.

A lesson's claims are the public functions in its file under claims/. `support.prose.Lesson` says
how to write one. The file's `UNTIED` lists the phrases whose numbers nothing computes.
"""

import ast
import inspect

import pytest

from support.prose import LESSONS
from support.prose.claims import CLAIMS, audit, claims_of, run

each_lesson = pytest.mark.parametrize("name", LESSONS)


@pytest.mark.parametrize(
    "claim",
    [
        pytest.param(claim, id=f"{name}-{claim.__name__}")
        for name in LESSONS
        for claim in claims_of(name)
    ],
)
def test_the_claim_holds(claim):
    run(claim)


@each_lesson
def test_every_number_in_the_prose_is_accounted_for(name):
    faults = audit(name).faults
    assert not faults, "\n".join([f"See tests/lessons/claims/{name}.py.", *faults])


def test_every_file_of_claims_has_a_lesson():
    assert {file.stem for file in CLAIMS.glob("*.py")} <= set(LESSONS)


def is_typed_in(node):
    return not any(isinstance(part, ast.Name) for part in ast.walk(node))


@each_lesson
def test_no_claim_types_in_its_own_answer(name):
    """A given input gets a name, so that the claim can go on to compute from it."""
    typed = [
        f"{claim.__name__}: {ast.unparse(call)}"
        for claim in claims_of(name)
        for call in ast.walk(ast.parse(inspect.getsource(claim)))
        if isinstance(call, ast.Call)
        and ast.unparse(call.func) == "says"
        and any(map(is_typed_in, call.args[1:]))
    ]
    assert not typed
