"""What a program can rely on, as plain data that a test compares with a release's."""

import argparse
import hashlib
import inspect
import json
import re

import clusterlab
import clusterlab_widgets
from clusterlab import authoring
from clusterlab.exercises.catalogue import PRIMER, by_chapter
from clusterlab.exercises.checker.definition import apply
from clusterlab_tools.cli import _parser
from support import ROOT

RELEASED = ROOT / "tests/released"
RELEASES = ("9e735cc", "6cbccab")  # oldest first


def released(release, name):
    return json.loads((RELEASED / release / f"{name}.json").read_text("utf-8"))


def addresses():
    """Return every address that a released site gave to a chapter: the book's, and the live one."""
    files = sorted(RELEASED.glob("*/addresses.json"))
    return {tuple(both) for f in files for both in released(f.parent.name, "addresses").values()}


def parameters(function):
    """Return each parameter as "name" or "name=default", with a "*" before the keyword-only."""
    words = []
    for each in inspect.signature(function).parameters.values():
        if each.kind is each.KEYWORD_ONLY and "*" not in words:
            words.append("*")
        default = getattr(each.default, "__name__", repr(each.default))
        words.append(each.name + f"={default}" * (each.default is not each.empty))
    return words


def members(kind):
    """Yield the public attributes that a class has from us, and not from ipywidgets or NumPy."""
    names = set(getattr(kind, "__dataclass_fields__", ()))
    for parent in kind.__mro__:
        if parent.__module__.startswith("clusterlab"):
            names.update(vars(parent))
    for name in sorted(names):
        if not name.startswith("_"):
            member = getattr(kind, name, None)
            yield name, parameters(member) if inspect.isfunction(member) else None


def signatures():
    """Return the parameters of everything public; None for what is not called."""
    found = {}
    for module in (clusterlab, authoring, clusterlab_widgets):
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = parameters(thing) if callable(thing) else None
            if inspect.isclass(thing):
                found |= {f"{path}.{member}": words for member, words in members(thing)}
    return found | {f"clusterlab.L_INDICES[{name}]": None for name in clusterlab.L_INDICES}


def exercises():
    """Return each exercise's chapter, the name of its answer, and that function's arguments."""
    return {
        exercise.id: [chapter, exercise.answer_name, getattr(exercise, "parameters", None)]
        for chapter, listed in [(None, PRIMER), *by_chapter().items()]
        for exercise in listed
    }


def commands():
    """Return the arguments and flags of each command."""
    (choice,) = (a for a in _parser()._actions if isinstance(a, argparse._SubParsersAction))
    return {
        name: [
            word for action in parser._actions for word in action.option_strings or [action.dest]
        ]
        for name, parser in choice.choices.items()
    }


def draws(exercise):
    """Digest the data and the answers of 20 seeds. A choice's options may be reworded."""
    drawn = []
    for seed in [*range(18), 2**40, 2**51]:
        (case,) = exercise.cases_for(seed)
        if "letters" in case:
            drawn.append([apply(f, case) for f in (exercise.solution, *exercise.mistakes.values())])
        else:
            drawn.append([apply(lambda x: x, {"x": v}) for v in case.values()])
            drawn.append(apply(exercise.solution, case))
    text = re.sub(r"-?\d+\.\d+(e-?\d+)?", lambda m: f"{float(m[0]):.6g}", json.dumps(drawn))
    return hashlib.sha256(text.encode()).hexdigest()[:16]
