"""A student's kernel. It runs cells and calls answers, but is never told what is due.

Requests come in as pickles, and replies go out as lines of JSON. Whatever the student's code does
to this process can change only what its own answers seem to be.
"""

import builtins
import copy
import gc
import json
import os
import pickle
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any

from clusterlab.exercises.checker.calling import outcome_of
from clusterlab.exercises.checker.earlier_answers import called_by, lent
from clusterlab.exercises.checker.forms import is_stub
from clusterlab.exercises.checker.judges import plain

from . import shell
from .cell_runner import Cell, missing_module
from .library_calls import LENT, LibraryCalls, is_ours
from .resource_limits import attempt, discard_output, limit_process

FIRST_CELL = (
    "import numpy as np; import clusterlab as cl\n"
    "from clusterlab.authoring import check_form, check_name"
)


class Session:
    """One notebook's namespace, and the best candidate so far for each answer."""

    def __init__(
        self, wanted: dict[str, bool], timeout: float, memory: int, folder: str, strict: bool
    ) -> None:
        """`wanted` says of each answer's name whether it is a function."""
        self._wanted, self._timeout, self._strict = wanted, timeout, strict
        self._cells: dict[int, Cell] = {}
        self._answers: dict[str, tuple[int, Any]] = {}  # with the cell that gave it
        self._then: dict[str, dict[str, Any]] = {}  # all the names, just after that cell
        self._earlier: dict[str, list[Any]] = {name: [] for name in wanted}  # now replaced
        self._shell = shell.start(folder)
        self._names: dict[str, Any] = self._shell.user_ns
        exec(FIRST_CELL, self._names)  # in case the student deleted it
        self._public = frozenset(self._names["cl"].__all__)
        limit_process(memory)
        gc.freeze()  # the collector need not search the libraries again and again

    def cell(self, position: int, code: str, fatal: str) -> dict[str, Any]:
        """Run a cell, and take note of the answers that it gives."""
        before = {name: self._names.get(name) for name in self._wanted}
        if position not in self._cells:
            self._cells[position] = Cell(self._shell, code, self._timeout, self._strict)
        reply = self._cells[position].run(fatal)
        for name, old in before.items():
            if name in self._names and self._names[name] is not old:
                self._consider(name, position)
        return reply

    def _consider(self, name: str, position: int) -> None:
        """Take the last answer in the notebook, but let no stub or namesake displace a real one."""
        new = self._names[name]
        if name in self._answers:
            place, old = self._answers[name]
            if not is_stub(old) and (is_stub(new) or position < place):
                self._names[name] = old
                return
            if self._wanted[name] and not is_stub(old) and (not callable(new) or is_ours(new)):
                return
            if not is_stub(old):
                self._earlier[name].append(old)
        self._answers[name] = position, new
        self._then[name] = dict(self._names) if self._wanted[name] else {}

    def step_back(self, name: str) -> dict[str, Any]:
        """Go back to the answer that a later cell replaced, if there is one."""
        if done := bool(self._earlier[name]):
            self._answers[name] = self._answers[name][0], self._earlier[name].pop()
        return {"done": done}

    def defined(self, names: list[str]) -> dict[str, Any]:
        """Say which of these names exist."""
        return {name: name in self._names for name in names}

    def answer_then(self, name: str, *request: Any) -> dict[str, Any]:
        """Try a function among the names that it had, before later cells reused any of them."""
        now = dict(self._names)
        for shadowed in now.keys() & vars(builtins).keys():
            del self._names[shadowed]
        self._names.update(self._then[name])
        try:
            return self.answer(name, *request)
        finally:
            self._names.clear()
            self._names.update(now)

    def answer(
        self,
        name: str,
        cases: list[list[Any]] | None,
        watched: list[int],
        seconds: float,
        helpers: dict[str, str],
    ) -> dict[str, Any]:
        """Return a value, or what a function does on each case until one goes wrong.

        The cases at the positions `watched` are watched for calls to a library. `helpers` has the
        code of the functions to use in the place of the student's.
        """
        self._names.update({known: value for known, (_, value) in self._answers.items()})
        if name not in self._answers or self._names[name] is Ellipsis:
            return {"absent": name not in self._answers, "outcomes": [{"kind": "unwritten"}]}
        answer = self._names[name]
        outcomes: list[dict[str, Any]] = []
        calls = LibraryCalls(self._public)
        missing: set[str] = set()

        def work() -> None:
            if cases is None:
                outcomes.append(_sent(answer))
            elif not callable(answer):
                outcomes.append({"kind": "misbehaved", "trouble": "is not a function."})
            else:
                for i, arguments in enumerate(cases):
                    watch = calls if i in watched else None
                    outcomes.append(_tried(answer, arguments, watch, missing))
                    if outcomes[-1]["kind"] != "returned":
                        break

        discard_output()
        with lent(answer, {helper: _defined(helper, code) for helper, code in helpers.items()}):
            _, late = attempt(work, seconds)
        if late:
            trouble = f"timed out after {self._timeout:g} seconds."
            outcomes = [o for o in outcomes if o["kind"] == "returned"]
            del outcomes[len(cases) - 1 if cases else 0 :]  # the last case may have returned late
            outcomes.append({"kind": "timed out", "trouble": trouble})
        return {
            "outcomes": outcomes,
            "library": sorted(calls.names),
            "handed over": calls.gave_the_result,
            "calls": sorted(called_by(answer).keys() & self._wanted.keys()),
            "missing": sorted(missing),
            "reassigned": bool(self._earlier[name]),
        }


def _defined(name: str, code: str) -> Any:
    names: dict[str, Any] = {"__name__": LENT}
    exec(code, names)
    return names[name]


def _tried(
    function: Callable[..., Any],
    arguments: list[Any],
    calls: LibraryCalls | None,
    missing: set[str],
) -> dict[str, Any]:
    """Call `function`. If `calls` is given, it watches."""
    copies, value, error = copy.deepcopy(arguments), None, None
    try:
        with calls.watching() if calls else nullcontext():
            value = function(*copies)
    except BaseException as raised:
        error = raised
    if calls:
        calls.compare(value)
    missing |= missing_module(error)
    outcome = outcome_of(function, arguments, copies, value, error)
    return (
        _sent(value) | {"changed": outcome.changed, "advice": outcome.advice}
        if outcome.kind == "returned"
        else {"kind": outcome.kind, "trouble": outcome.trouble}
    )


def _sent(value: object) -> dict[str, Any]:
    try:
        json.dumps(data := plain(value))
    except Exception as error:
        why = error if isinstance(error, TypeError) else "something that cannot be read"
        return {"kind": "misbehaved", "trouble": f"gave {why}."}
    return {"kind": "returned", "value": data}


def main() -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "w")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1):
        os.dup2(nowhere, stream)
    load, dumps, pid = pickle.load, json.dumps, os.getpid()
    session = Session(*load(requests)[1:])
    reply: dict[str, Any] = {}
    try:
        while os.getpid() == pid:  # a fork of this process must not answer too
            replies.write(dumps(reply) + "\n")
            replies.flush()
            verb, *arguments = load(requests)
            reply = getattr(session, verb)(*arguments)
    finally:
        os._exit(0)  # without waiting for the student's threads


if __name__ == "__main__":
    main()
