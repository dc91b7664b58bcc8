"""Which names a statement reads and changes, as far as its text shows."""

import ast
import dis
import re
from dataclasses import dataclass, field
from types import FunctionType
from typing import Any

from clusterlab.exercises.checker.error_advice import code_of

_CHANGING_METHODS = {
    *("append", "extend", "insert", "add", "update", "setdefault"),
    *("pop", "remove", "discard", "clear", "sort", "reverse", "fill", "fit"),
}
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


@dataclass
class Usage:
    """`reads` leaves out the names that the statement first sets itself, such as a loop's `i`."""

    reads: set[str] = field(default_factory=set)
    sets: set[str] = field(default_factory=set)
    alters: set[str] = field(default_factory=set)  # in place, as `x[0] = 1` does

    @property
    def changes(self) -> set[str]:
        return self.sets | self.alters


def usage_of(statement: ast.AST) -> Usage:
    """Follow a statement in the order in which Python runs it. A function's body does not run."""
    usage = Usage()
    pending = [statement]
    while pending:
        node = pending.pop()
        inner = list(ast.iter_child_nodes(node))
        match node:
            case ast.Name(id=name, ctx=ast.Load()):
                usage.reads |= {name} - usage.sets
            case ast.Name(id=name):
                usage.sets.add(name)
            case ast.alias():
                usage.sets.add(node.asname or node.name.partition(".")[0])
            case ast.FunctionDef() | ast.AsyncFunctionDef():
                inner = [*node.decorator_list, node.args, ast.Name(node.name, ast.Store())]
            case ast.ClassDef():
                inner = [*node.decorator_list, *node.bases, ast.Name(node.name, ast.Store())]
            case ast.Lambda():
                inner = [node.args]
            case ast.AugAssign(target=ast.Name(id=name)):
                inner = [ast.Name(name, ast.Load()), node.value, node.target]
            case ast.Assign() | ast.AnnAssign() | ast.NamedExpr():
                inner.reverse()
            case ast.For() | ast.AsyncFor():
                inner = [node.iter, node.target, *node.body, *node.orelse]
            case ast.Subscript(ctx=ast.Store() | ast.Del()) | ast.Attribute(ctx=ast.Store()):
                usage.alters |= _owner(node)
            case ast.Call(func=ast.Attribute(attr=method)) if method in _CHANGING_METHODS:
                usage.alters |= _owner(node.func)
            case _ if isinstance(node, _COMPREHENSIONS):
                parts = [usage_of(part) for part in inner]
                own = {name for part in parts for name in part.sets}
                usage.reads |= {name for part in parts for name in part.reads} - own - usage.sets
                usage.alters |= {name for part in parts for name in part.alters} - own
                inner = [node.generators[0].iter]
        pending += reversed(inner)
    return usage


def _owner(node: ast.expr) -> set[str]:
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return {node.id} if isinstance(node, ast.Name) else set()


def usage_of_text(text: str) -> Usage:
    """Guess what a statement with a syntax error was meant to change."""
    if defined := re.search(r"(?m)^(?:async +)?(?:def|class) +(\w+)", text):
        return Usage(sets={defined[1]})
    targets = re.findall(r"(?m)(?:^|:)[ \t]*(\w[\w, ]*)(?:\[.*\] *)?[-+*/]*=(?!=)", text)
    altered = {
        name for name, method in re.findall(r"(\w+)\.(\w+)\(", text) if method in _CHANGING_METHODS
    }
    return Usage(sets=set(re.findall(r"\w+", " ".join(targets))), alters=altered)


def with_calls(usage: Usage, names: dict[str, Any]) -> Usage:
    """Add the global names that the notebook's own functions use, if the statement names them."""
    reads, alters, pending = set(usage.reads), set(usage.alters), list(usage.reads)
    while pending:
        function = names.get(pending.pop())
        if type(function) is not FunctionType or function.__globals__ is not names:
            continue
        for step in (step for code in code_of(function) for step in dis.get_instructions(code)):
            if step.opname == "STORE_GLOBAL":
                alters.add(step.argval)
            elif step.opname == "LOAD_GLOBAL" and step.argval not in reads:
                reads.add(step.argval)
                pending.append(step.argval)
    # `np.append(…)` changes nothing in np.
    modules = {name for name in alters if type(names.get(name)) is type(ast)}
    return Usage(reads, usage.sets, alters - modules)


def only_defines(node: ast.AST) -> bool:
    """Say whether a statement gives a name to something, with no loop and no call."""
    if isinstance(node, ast.Assign | ast.AnnAssign):
        working = (ast.Call, ast.Await, *_COMPREHENSIONS)
        return isinstance(node.value, ast.Lambda) or not any(
            isinstance(part, working) for part in ast.walk(node)
        )
    defining = ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef | ast.Import | ast.ImportFrom
    return isinstance(node, defining)
