"""Seeing, in a student's kernel, whether a function leaves its work to a library."""

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import CodeType, FrameType
from typing import Any

import numpy as np

LENT = "clusterlab.lent"  # the module of a solution that stands in for the student's helper
_SOLUTIONS = "clusterlab.exercises.chapters."
_LIBRARIES = ("clusterlab", "sklearn", "scipy")


def is_ours(value: object) -> bool:
    """Say whether this is a function or a class of clusterlab's."""
    return callable(value) and str(getattr(value, "__module__", "")).startswith("clusterlab.")


class LibraryCalls:
    """`names` are the library's functions that the student's code has called itself.

    The library `gave_the_result` if, in the case that was watched last, the function returned what
    it got from a call that it made only once. A loop that calls a library's step is the student's.
    """

    def __init__(self, public: frozenset[str]) -> None:
        """`public` holds the names that clusterlab offers."""
        self.names: set[str] = set()
        self.gave_the_result = False
        self._public = public
        self._inside: FrameType | None = None
        self._counts: Counter[CodeType] = Counter()
        self._results: dict[CodeType, Any] = {}

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Watch one call of the student's function."""
        self._inside, self._counts, self._results = None, Counter(), {}
        sys.setprofile(self._watch)
        try:
            yield
        finally:
            sys.setprofile(None)

    def _watch(self, frame: FrameType, event: str, value: object) -> None:
        if self._inside is None:
            module = str(frame.f_globals.get("__name__")) if event == "call" else ""
            if module.partition(".")[0] in _LIBRARIES or module.startswith("importlib"):
                self._inside = frame
                self._note(frame, module)
        elif frame is self._inside and event == "return":
            self._inside = None
            if self._counts[frame.f_code]:
                self._results[frame.f_code] = value

    def _note(self, frame: FrameType, module: str) -> None:
        package, name = module.partition(".")[0], frame.f_code.co_name
        is_method = frame.f_code.co_qualname != name
        if module == LENT or package not in _LIBRARIES or name in ("<module>", "__getattr__"):
            return
        self._counts[frame.f_code] += 1
        if package == "clusterlab":
            if name in self._public or module.startswith(_SOLUTIONS):
                self.names.add(name)
        elif not (is_method or name.startswith("_")):
            self.names.add(f"{package}.{name}")
        else:
            self.names.add(".".join(module.split(".")[:2]).partition("._")[0] + ".…")

    def compare(self, result: object) -> None:
        """Look for the function's result, or a part of it, in what the library returned."""
        once = [value for code, value in self._results.items() if self._counts[code] == 1]
        own = [result, *result] if type(result) is tuple else [result]
        self.gave_the_result = any(
            _same(mine, theirs) for value in once for theirs in _parts(value) for mine in own
        )


def _parts(value: object) -> list[Any]:
    """Return a result, with its items or its attributes."""
    if isinstance(value, tuple):
        return [value, *value]
    return [value, *getattr(value, "__dict__", {}).values()]


def _same(one: Any, other: Any) -> bool:
    with suppress(Exception):  # either may be anything
        first, second = (np.asarray(each, float).ravel() for each in (one, other))
        return first.size == second.size > 0 and bool(np.allclose(first, second, atol=0))
    return False
