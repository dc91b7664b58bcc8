"""Running one notebook, so that whatever goes wrong costs only the answers that it touches."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from time import monotonic
from typing import Any

from .kernel import GRACE, Dead, Kernel, Limits
from .scratch import Scratch

SPARE_CELLS = 5  # a notebook may use up the time limit this often, beyond once for each answer
MOST_DEATHS = 20

# A check changes no answer, and would only call a faulty function one more time.
_ONLY_A_CHECK = re.compile(
    r"\s*(check_name\([^\n;]*\)\s+)?((cl\.(check|hint|solution)|check_form)\([^\n;]*\)|"
    r"from clusterlab\.authoring import check_examples\s+examples = \[.*\n(    \(.*\n)*\]\n"
    r"check_examples\([^\n;]*\))\s*"
)


@dataclass
class Failure:
    """`trouble` finishes "The cell …". `spoilt` lists the names that it left without a value."""

    trouble: str
    spoilt: list[str] = field(default_factory=list)


def _watched(cases: list[list[Any]]) -> list[int]:
    """Return the cases in which to look for calls to a library. Looking slows a function down."""
    return [0, len(cases) - 1]


def _listed(reply: dict[str, Any], key: str) -> list[Any]:
    """Read a list from a reply, which the student's code may have had a hand in."""
    value = reply.get(key)
    return value if isinstance(value, list) else []


def _names(reply: dict[str, Any], key: str) -> list[str]:
    return [name for name in _listed(reply, key) if isinstance(name, str) and name.isidentifier()]


def _failures(reply: dict[str, Any]) -> list[Failure]:
    if "trouble" in reply:
        return [Failure(str(reply["trouble"]))]
    entries = [entry for entry in _listed(reply, "failures") if isinstance(entry, dict)]
    return [Failure(str(entry.get("trouble")), _names(entry, "spoilt")) for entry in entries]


@dataclass
class NotebookRun:
    """A notebook and its kernel. In a `strict` run, each cell stops at its first failure.

    `failures` says what went wrong in a cell, by its position. `beyond` holds the names that a
    strict run might leave with other values, and `missing` the modules that could not be found.
    While an answer is tried, the functions whose code is `lent` take the place of the student's.
    """

    cells: list[str]
    wanted: dict[str, bool]
    scratch: Scratch
    limits: Limits
    strict: bool = False
    failures: dict[int, list[Failure]] = field(default_factory=dict)
    beyond: set[str] = field(default_factory=set)
    missing: set[str] = field(default_factory=set)
    lent: dict[str, str] = field(default_factory=dict)
    _kernel: Kernel | None = None
    _survived: list[tuple[int, str]] = field(default_factory=list)
    _deaths: int = 0

    def run_cells(self) -> None:
        """Run each cell in order, and then again those that came before a name that they need."""
        deadline = monotonic() + self.limits.timeout * (len(self.wanted) + SPARE_CELLS)
        waiting = [i for i, code in enumerate(self.cells) if not _ONLY_A_CHECK.fullmatch(code)]
        lacking: dict[int, list[str]] = {}
        fatal: dict[str, dict[str, Any]] = {}
        for _ in range(len(self.wanted) + SPARE_CELLS):
            for i in waiting:
                code = self.cells[i]
                if monotonic() > deadline or self._deaths > MOST_DEATHS:
                    trouble = "was not run, since earlier cells used up the time."
                    self.failures[i] = [Failure(trouble)]
                    continue
                reply = fatal[code] if code in fatal else self._cell(i)
                if "trouble" in reply and code not in fatal and not self.strict:
                    reply = self._cell(i, fatal=str(reply["trouble"]))
                self.failures[i] = _failures(reply)
                self.beyond.update(_names(reply, "beyond"))
                lacking[i] = [] if reply.get("late") else _names(reply, "lacking")
                if reply.get("late"):
                    fatal[code] = reply
            needed = [name for names in lacking.values() for name in names]
            defined = self._ask("defined", needed) if needed else {}
            waiting = [i for i in sorted(lacking) if any(map(defined.get, lacking[i]))]
            if not waiting or monotonic() > deadline:
                return

    def _cell(self, i: int, fatal: str = "") -> dict[str, Any]:
        reply = self._ask("cell", i, self.cells[i], fatal)
        if self._kernel is not None:
            self._survived.append((i, fatal))
        return reply

    def answer(self, name: str, cases: list[list[Any]] | None, then: bool) -> dict[str, Any]:
        """Return the kernel's account of an answer, now or `then`, or its `trouble` if it died."""
        verb = "answer_then" if then else "answer"
        watched = _watched(cases or [])
        return self._ask(verb, name, cases, watched, self.limits.timeout, self.lent)

    def try_also(self, code: str) -> None:
        """Run more code after the notebook's own. What fails in it is not the student's fault."""
        self.cells = [*self.cells, code]
        self._cell(len(self.cells) - 1)

    def step_back(self, name: str) -> bool:
        """Give an answer the value that it had before its last one. Say whether it had any."""
        return self._ask("step_back", name).get("done") is True

    def each_case(self, name: str, cases: list[list[Any]], then: bool) -> Iterator[dict[str, Any]]:
        """Yield an account of each case, even after one kills the kernel, within one time limit."""
        verb, left = "answer_then" if then else "answer", self.limits.timeout
        self._alive()  # mending what another answer broke takes none of this answer's time
        for i, case in enumerate(cases):
            if left <= 0:
                yield {"trouble": f"timed out after {self.limits.timeout:g} seconds."}
                return
            began = monotonic()
            watched = [0] if i in _watched(cases) else []
            yield self._ask(verb, name, [case], watched, left, self.lent, patience=left + GRACE)
            left -= monotonic() - began

    def _ask(self, *request: object, patience: float | None = None) -> dict[str, Any]:
        kernel = self._alive()
        try:
            reply = kernel.ask(*request, patience=patience)
        except Dead as death:
            self._kernel, self._deaths = None, self._deaths + 1
            return {"trouble": str(death), "late": True}
        self.missing.update(_names(reply, "missing"))
        return reply

    def _alive(self) -> Kernel:
        """Return the kernel. If it has died, start another, and bring it to the same state."""
        while self._kernel is None:
            self._kernel = Kernel(self.scratch, self.limits, self.wanted, self.strict)
            for i, fatal in list(self._survived):
                try:
                    self._kernel.ask("cell", i, self.cells[i], fatal)
                except Dead as death:
                    self._kernel, self.failures[i] = None, [Failure(str(death))]
                    self._deaths += 1
                    self._survived = [
                        step
                        for step in self._survived
                        if step[0] != i and self._deaths <= MOST_DEATHS
                    ]
                    break
        return self._kernel

    def close(self) -> None:
        if self._kernel is not None:
            self._kernel.close()
