"""Running a cell in a student's kernel, so that a failure costs only what depends on it."""

import ast
import inspect
import sys
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from time import monotonic
from types import SimpleNamespace
from typing import Any

from clusterlab.exercises.checker.error_advice import advice_for

from .name_usage import Usage, only_defines, with_calls
from .resource_limits import attempt, discard_output
from .statements import Statement, statements

OVERTIME = 1.0  # seconds for the definitions after a timeout: less than the kernel's GRACE


def missing_module(error: BaseException | None) -> set[str]:
    """Return the top-level module whose absence caused this error, if there is one."""
    if isinstance(error, ModuleNotFoundError) and isinstance(error.name, str):
        return {error.name.partition(".")[0]} - sys.modules.keys()
    return set()


@dataclass
class _Failure:
    """`spoilt` holds the names that lack their true value because of it."""

    trouble: str
    spoilt: set[str] = field(default_factory=set)


class Cell:
    """A cell, which may be run again once a name that it lacked exists.

    A `strict` cell stops at its first failure, as it does in Jupyter.
    """

    def __init__(self, shell: Any, code: str, timeout: float, strict: bool) -> None:
        self._shell, self._timeout, self._strict = shell, timeout, strict
        self._statements = statements(shell, code, whole=strict)
        self._done: set[int] = set()
        self._info = SimpleNamespace(raw_cell=code, transformed_cell=code)

    def run(self, fatal: str = "") -> dict[str, Any]:
        """Run the cell, and say what failed. If it was `fatal` before, run only its definitions."""
        discard_output()
        sys.path_importer_cache.pop(_folder(), None)  # an earlier cell may have written a module
        with self._shell.builtin_trap, self._shell.display_trap:
            # Extensions listen for these: %autoreload does, and so does Matplotlib.
            attempt(partial(self._shell.events.trigger, "pre_run_cell", self._info), self._timeout)
            reply = self._run(fatal)
            if not reply["late"]:
                attempt(partial(self._shell.events.trigger, "post_execute"), OVERTIME)
            return reply

    def _run(self, fatal: str) -> dict[str, Any]:
        deadline = monotonic() + self._timeout
        halt = _Failure(fatal) if fatal else None  # after it, only definitions run
        failures = [halt] if halt else []
        lacking: set[str] = set()
        missing: set[str] = set()
        beyond: set[str] = set()  # names that a strict cell would have treated otherwise
        fresh: set[str] = set()
        repeated = {name for i in self._done for name in self._usage(i).changes}
        for i, statement in enumerate(self._statements):
            usage = self._usage(i) if failures or repeated else Usage()
            cause = next((f for f in failures if f.spoilt & usage.reads), None)
            if halt and isinstance(statement.node, ast.AST) and not only_defines(statement.node):
                cause = cause or halt
            if cause:
                cause.spoilt |= usage.changes
                continue
            if i in self._done and usage.reads & (repeated - fresh):
                beyond |= usage.changes  # a second `x += 1` would count twice
                continue
            if failures:
                beyond |= usage.changes
            error, late = attempt(partial(self._execute, statement), deadline - monotonic())
            if error is None and not late:
                fresh |= usage.sets
                for failure in failures:
                    failure.spoilt -= usage.sets
                if not self._strict:
                    self._done.add(i)
                continue
            missing |= missing_module(error)
            if isinstance(error, NameError) and isinstance(error.name, str):
                lacking |= {error.name} - self._set_after(i)
            trouble = f"timed out after {self._timeout:g} seconds." if late else _described(error)
            failures.append(_Failure(trouble, self._usage(i).changes))
            if self._strict or (late and halt):
                halt = failures[-1] if late else None
                break
            if late:
                halt, deadline = failures[-1], monotonic() + OVERTIME
        return {
            "failures": [{"trouble": f.trouble, "spoilt": sorted(f.spoilt)} for f in failures],
            "late": halt is not None,
            "lacking": sorted(lacking),
            "missing": sorted(missing),
            "beyond": sorted(beyond),
        }

    def _usage(self, i: int) -> Usage:
        return with_calls(self._statements[i].usage(), self._shell.user_ns)

    def _set_after(self, i: int) -> set[str]:
        """Cells can be run in any order, but the lines of one cell cannot."""
        later = [] if self._strict else self._statements[i + 1 :]
        return {name for statement in later for name in statement.usage().sets}

    def _execute(self, statement: Statement) -> None:
        shell, node = self._shell, statement.node
        if isinstance(node, Exception):
            raise node
        shown = isinstance(node, ast.Expr) and statement is self._statements[-1]  # it becomes `_`
        tree = ast.Interactive([node]) if shown else ast.Module([node], [])
        with shell.compile.extra_flags(ast.PyCF_ALLOW_TOP_LEVEL_AWAIT):
            code = shell.compile(tree, statement.file, "single" if shown else "exec")
        result = eval(code, shell.user_ns)
        if code.co_flags & inspect.CO_COROUTINE:
            shell.loop_runner(result)


def _folder() -> str:
    try:
        return str(Path.cwd())
    except OSError:
        return ""


def _described(error: BaseException | None) -> str:
    assert error is not None
    try:
        words, advice = str(error)[:200], advice_for(error)
    except Exception:  # a student's own class of errors may have a faulty __str__
        words = advice = ""
    # On a line of its own: the student's feedback shows it, and the instructor's notes do not.
    return f"raised {type(error).__name__}: {words}\n{advice}".rstrip()
