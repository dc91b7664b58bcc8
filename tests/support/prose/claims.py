"""Finding a lesson's claims, and running them."""

import importlib
import inspect
from functools import cache
from types import SimpleNamespace

from support import ROOT

from .lesson import Lesson

CLAIMS = ROOT / "tests/lessons/claims"


@cache
def _module(name):
    if not (CLAIMS / f"{name}.py").exists():
        return SimpleNamespace(__name__=name, says=Lesson(name))
    module = importlib.import_module(f"lessons.claims.{name}")
    assert module.says.name == name, f"{name}.py makes claims about {module.says.name}."
    return module


def claims_of(name):
    module = _module(name)
    return [
        thing
        for key, thing in vars(module).items()
        if inspect.isfunction(thing) and thing.__module__ == module.__name__ and key[0] != "_"
    ]


@cache
def run(claim):
    """Run a claim, unless it has already held in this process."""
    claim()


def audit(name, source=None):
    """Check a lesson against all its claims, running those that have not yet run."""
    for claim in claims_of(name):
        run(claim)
    module = _module(name)
    return module.says.audit(getattr(module, "UNTIED", ()), source)
