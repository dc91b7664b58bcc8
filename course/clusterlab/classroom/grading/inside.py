"""A student's kernel. It runs cells and calls answers, but is never told what is due.

Requests come in as pickles, and replies go out as lines of JSON. Whatever the student's code does
to this process can change only what its own answers seem to be.
"""

import _thread
import builtins
import copy
import io
import json
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import FrameType
from typing import Any
from unittest.mock import MagicMock

from IPython.core.displayhook import DisplayHook
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from ...exercises.calling import outcome_of
from ...exercises.errors import advice_for
from ...exercises.judges import plain

MOST_OUTPUT = 10_000_000  # characters printed by one cell or answer
LARGEST_FILE = 100_000_000  # bytes
CASES_WATCHED = 2  # for calls to the library: watching slows a function down
SOLUTIONS = ("clusterlab.exercises.ch", "clusterlab.exercises.primer")  # their modules
FIRST_CELL = "import numpy as np; import clusterlab as cl"


class TooMuchOutput(BaseException):
    """Raised by `print`. `except Exception` does not catch it."""


class _Bin(io.TextIOBase):
    """Counts what is printed, and throws it away."""

    encoding, size = "utf-8", 0

    def write(self, text: str) -> int:
        self.size += len(text)
        if self.size > MOST_OUTPUT:
            self.size = 0
            raise TooMuchOutput(f"it printed more than {MOST_OUTPUT:,} characters")
        return len(text)


class _Unshown(DisplayHook):
    def compute_format_data(self, result: object) -> tuple[dict[str, Any], dict[str, Any]]:
        return {}, {}


class _Shell(InteractiveShell):
    """Draws nothing, and runs no shell command: a student's `%pip install` must not reach here."""

    def system(self, *_: object, **__: object) -> None:
        pass

    showtraceback = showsyntaxerror = enable_gui = ask_exit = system


def _no_input(*_: object) -> str:
    raise EOFError("input() has nobody to ask during grading")


def _is_stub(value: object) -> bool:
    code = getattr(value, "__code__", None) if type(value) is type(_is_stub) else None
    if code is not None:
        return Ellipsis in code.co_consts and len(code.co_code) <= 8
    return value is Ellipsis


def _is_library(value: object) -> bool:
    return callable(value) and str(getattr(value, "__module__", "")).startswith("clusterlab.")


class Session:
    """One notebook's namespace, and the best candidate so far for each answer."""

    def __init__(self, wanted: dict[str, bool], timeout: float, memory: int) -> None:
        """`wanted` says of each answer's name whether it is a function."""
        self._wanted, self._timeout = wanted, timeout
        self._answers: dict[str, tuple[int, Any]] = {}  # with the cell that gave it
        self._then: dict[str, dict[str, Any]] = {}  # all the names, just after that cell
        self._reassigned: set[str] = set()
        config = Config(HistoryManager={"enabled": False})
        self._shell: Any = _Shell.instance(config=config, displayhook_class=_Unshown)
        self._names: dict[str, Any] = self._shell.user_ns
        exec(FIRST_CELL, self._names)  # in case the student deleted it
        self._public = frozenset(self._names["cl"].__all__)
        builtins.input = _no_input
        for module in ("google", "google.colab"):  # or its import would spoil a whole cell
            sys.modules.setdefault(module, MagicMock())
        if sys.platform == "linux":
            import resource

            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_FSIZE, (LARGEST_FILE,) * 2)
            resource.setrlimit(resource.RLIMIT_DATA, (memory * 10**6,) * 2)

    @contextmanager
    def _limited(self) -> Iterator[threading.Event]:
        """Interrupt the block when its time is up, as Jupyter's stop button would."""
        late = threading.Event()

        def interrupt() -> None:
            late.set()
            if sys.platform == "win32":
                _thread.interrupt_main()
            else:
                signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        sys.stdout = sys.stderr = _Bin()
        timer = threading.Timer(self._timeout, interrupt)
        timer.start()
        try:
            yield late
        finally:
            timer.cancel()

    def cell(self, position: int, code: str) -> dict[str, Any]:
        """Run a cell. Say how it failed, and which name it lacked."""
        before = {name: self._names.get(name) for name in self._wanted}
        with self._limited() as late:
            result = self._shell.run_cell(code)
        for name, old in before.items():
            if name in self._names and self._names[name] is not old:
                self._consider(name, position)
        error = result.error_before_exec or result.error_in_exec
        if late.is_set():
            return {"trouble": f"timed out after {self._timeout:g} seconds.", "late": True}
        if error is None:
            return {}
        lacking = error.name if isinstance(error, NameError) else None
        trouble = f"raised {type(error).__name__}: {str(error)[:200]}"
        # On a line of its own: the student's feedback shows it, and the instructor's notes do not.
        return {"trouble": f"{trouble}\n{advice_for(error)}".rstrip(), "lacking": lacking}

    def _consider(self, name: str, position: int) -> None:
        """Take the last answer in the notebook, but let no stub or namesake displace a real one."""
        new = self._names[name]
        if name in self._answers:
            place, old = self._answers[name]
            if not _is_stub(old) and (_is_stub(new) or position < place):
                self._names[name] = old
                return
            if self._wanted[name] and not _is_stub(old) and (not callable(new) or _is_library(new)):
                return
            if not _is_stub(old):
                self._reassigned.add(name)
        self._answers[name] = position, new
        self._then[name] = dict(self._names) if self._wanted[name] else {}

    def defined(self, names: list[str]) -> dict[str, Any]:
        """Say which of these names exist."""
        return {name: name in self._names for name in names}

    def answer_then(self, name: str, cases: list[list[Any]]) -> dict[str, Any]:
        """Try a function among the names that it had, before later cells reused any of them."""
        now = dict(self._names)
        for shadowed in now.keys() & vars(builtins).keys():
            del self._names[shadowed]
        self._names.update(self._then[name])
        try:
            return self.answer(name, cases)
        finally:
            self._names.clear()
            self._names.update(now)

    def answer(self, name: str, cases: list[list[Any]] | None) -> dict[str, Any]:
        """Return a value, or what a function does on each case until one goes wrong."""
        self._names.update({known: value for known, (_, value) in self._answers.items()})
        if name not in self._answers or self._names[name] is Ellipsis:
            return {"absent": name not in self._answers, "outcomes": [{"kind": "unwritten"}]}
        answer, outcomes = self._names[name], []
        called = {answer.__name__} if _is_library(answer) else set()
        with self._limited() as late, suppress(KeyboardInterrupt):
            if cases is None:
                outcomes.append(_sent(answer))
            elif not callable(answer):
                outcomes.append({"kind": "misbehaved", "trouble": "is not a function."})
            else:
                for i, arguments in enumerate(cases):
                    outcomes.append(
                        _tried(
                            answer, arguments, self._public, called if i < CASES_WATCHED else None
                        )
                    )
                    if outcomes[-1]["kind"] != "returned":
                        break
        if late.is_set():
            trouble = f"timed out after {self._timeout:g} seconds."
            outcomes = [o for o in outcomes[:-1] if o["kind"] == "returned"]
            outcomes.append({"kind": "timed out", "trouble": trouble})
        return {
            "outcomes": outcomes,
            "library": sorted(called),
            "reassigned": name in self._reassigned,
        }


def _tried(
    function: Callable[..., Any],
    arguments: list[Any],
    names: frozenset[str],
    called: set[str] | None,
) -> dict[str, Any]:
    """Call `function`, and add to `called` those of the library's `names` that it calls."""

    def watch(frame: FrameType, event: str, _: object) -> None:
        if event == "call" and called is not None and frame.f_back is not None:
            inner, outer = (str(f.f_globals.get("__name__")) for f in (frame, frame.f_back))
            public = frame.f_code.co_name in names or inner.startswith(SOLUTIONS)
            if public and inner.startswith("clusterlab.") and not outer.startswith("clusterlab."):
                called.add(frame.f_code.co_name)

    copies, value, error = copy.deepcopy(arguments), None, None
    sys.setprofile(None if called is None else watch)
    try:
        value = function(*copies)
    except BaseException as raised:
        error = raised
    finally:
        sys.setprofile(None)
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
