"""Running one notebook, so that whatever goes wrong costs only the answers that it touches."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from time import monotonic
from typing import Any

from .kernel import Dead, Kernel, Limits

SPARE_CELLS = 5  # a notebook may use up the time limit this often, beyond once for each answer
MOST_DEATHS = 20

# A check changes no answer, and would only call a faulty function one more time.
_ONLY_A_CHECK = re.compile(
    r"\s*(cl\.(check|hint|solution)\([^\n;]*\)|"
    r"from clusterlab\.authoring import check_examples\s+examples = \[.*\n(    \(.*\n)*\]\n"
    r"check_examples\([^\n;]*\))\s*"
)


@dataclass
class Run:
    """A notebook and its kernel. `troubles` says what went wrong in a cell, by its position."""

    cells: list[str]
    wanted: dict[str, bool]
    scratch: Path
    limits: Limits
    troubles: dict[int, str] = field(default_factory=dict)
    _kernel: Kernel | None = None
    _survived: list[int] = field(default_factory=list)
    _deaths: int = 0

    def run_cells(self) -> None:
        """Run each cell in order, and then again those that came before a name that they need."""
        deadline = monotonic() + self.limits.timeout * (len(self.wanted) + SPARE_CELLS)
        waiting = [i for i, code in enumerate(self.cells) if not _ONLY_A_CHECK.fullmatch(code)]
        lacking: dict[int, str] = {}
        fatal: dict[str, str] = {}
        for _ in range(len(self.wanted) + SPARE_CELLS):
            for i in waiting:
                code = self.cells[i]
                if monotonic() > deadline or self._deaths > MOST_DEATHS:
                    self.troubles[i] = "was not run, since earlier cells used up the time."
                    continue
                reply = {"trouble": fatal[code]} if code in fatal else self._cell(i)
                self.troubles.pop(i, None)
                lacking.pop(i, None)
                if "trouble" in reply:
                    self.troubles[i] = str(reply["trouble"])
                if reply.get("late"):
                    fatal[code] = self.troubles[i]
                if reply.get("lacking"):
                    lacking[i] = str(reply["lacking"])
            defined = self._ask("defined", list(lacking.values())) if lacking else {}
            waiting = [i for i in sorted(lacking) if defined.get(lacking[i])]
            if not waiting or monotonic() > deadline:
                return

    def _cell(self, i: int) -> dict[str, Any]:
        reply = self._ask("cell", i, self.cells[i])
        if self._kernel is not None:
            self._survived.append(i)
        return reply

    def answer(self, name: str, cases: list[list[Any]] | None, then: bool) -> dict[str, Any]:
        """Return the kernel's account of an answer, now or `then`, or its `trouble` if it died."""
        return self._ask("answer_then" if then else "answer", name, cases)

    def _ask(self, *request: object) -> dict[str, Any]:
        kernel = self._alive()
        try:
            return kernel.ask(*request)
        except Dead as death:
            self._kernel, self._deaths = None, self._deaths + 1
            return {"trouble": str(death), "late": True}

    def _alive(self) -> Kernel:
        """Return the kernel. If it has died, start another, and bring it to the same state."""
        while self._kernel is None:
            self._kernel = Kernel(self.scratch, self.limits, self.wanted)
            for i in list(self._survived):
                try:
                    self._kernel.ask("cell", i, self.cells[i])
                except Dead as death:
                    self._kernel, self.troubles[i] = None, str(death)
                    self._deaths += 1
                    self._survived = [
                        j for j in self._survived if j != i and self._deaths <= MOST_DEATHS
                    ]
                    break
        return self._kernel

    def close(self) -> None:
        if self._kernel is not None:
            self._kernel.close()
