"""Cutting a cell into its top-level statements, so that each can fail alone."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from .name_usage import Usage, usage_of, usage_of_text

_START = re.compile(r"(?!(else|elif|except|finally)\b)[^\s#)\]}]")
_UNFINISHED = re.compile("never closed|unterminated triple|EOF")
_MAIN = ("__name__ == '__main__'", "'__main__' == __name__")
_MAGIC = ("get_ipython().run_cell_magic", "get_ipython().run_line_magic")
_NOTHING_CAPTURED = "__import__('IPython.utils.capture').utils.capture.CapturedIO(None, None)"


@dataclass
class Statement:
    """A statement, or the error that reading it gave. Tracebacks find its text by `file`."""

    node: ast.stmt | Exception
    file: str = ""
    text: str = ""

    def usage(self) -> Usage:
        return usage_of_text(self.text) if isinstance(self.node, Exception) else usage_of(self.node)


def statements(shell: Any, cell: str, *, whole: bool = False) -> list[Statement]:
    """Return a cell's statements. If it is taken `whole`, a syntax error spoils them all."""
    try:
        return _parsed(shell, shell.transform_cell(cell), whole)
    except Exception as error:  # IPython's own transformers raise errors of many kinds
        return [Statement(error)] if whole else list(_salvaged(shell, cell))


def _parsed(shell: Any, source: str, whole: bool = False) -> list[Statement]:
    file = shell.compile.cache(source, shell.execution_count)
    nodes = shell.compile.ast_parse(source, filename=file).body
    if whole:
        return [Statement(node, file) for node in nodes]
    return [part for node in nodes for part in _parts(shell, node, file)]


def _parts(shell: Any, node: ast.stmt, file: str) -> list[Statement]:
    """Open up a statement that only groups others."""
    match node:
        case ast.Import(names=[_, _, *_] as names):
            return [Statement(ast.copy_location(ast.Import([n]), node), file) for n in names]
        case ast.ImportFrom(module=module, names=[_, _, *_] as names, level=level):
            singles = (ast.ImportFrom(module, [name], level) for name in names)
            return [Statement(ast.copy_location(single, node), file) for single in singles]
        case ast.If(test=ast.Compare() as test) if ast.unparse(test) in _MAIN:
            return [part for inner in node.body for part in _parts(shell, inner, file)]
        case ast.Expr(ast.Call(func, [ast.Constant("time" | "capture" as magic), *rest])) if (
            rest and ast.unparse(func) in _MAGIC
        ):
            texts = [text.value for text in rest if isinstance(text, ast.Constant)]
            if len(texts) == len(rest) and not str(texts[-1]).startswith("-"):
                found = statements(shell, str(texts[-1]))
                if magic == "capture" and (name := re.search(r"(?<!\S)\w+", str(texts[0]))):
                    found += statements(shell, f"{name[0]} = {_NOTHING_CAPTURED}")
                return found
    return [Statement(node, file)]


def _salvaged(shell: Any, cell: str) -> Iterator[Statement]:
    """Read a cell that has a syntax error, piece by piece. A piece starts at the left margin."""
    lines = cell.splitlines(keepends=True)
    starts = [
        i
        for i, line in enumerate(lines)
        if i == 0 or (_START.match(line) and not lines[i - 1].startswith("@"))
    ]
    start = 0
    while ends := [end for end in [*starts, len(lines)] if end > start]:
        found, start = _piece(shell, lines, start, ends)
        yield from found


def _piece(
    shell: Any, lines: list[str], start: int, ends: list[int]
) -> tuple[list[Statement], int]:
    """Read the statement at `start`, and say where it ends. Brackets and strings may go on."""
    broken = None
    for end in ends:
        text = "".join(lines[start:end])
        try:
            source = shell.input_transformer_manager.transform_cell(text)
            return _parsed(shell, "\n" * start + source), end
        except Exception as error:
            # What stands inside a long string is no code, even if its statement is broken.
            in_string = text.count('"""') % 2 or text.count("'''") % 2
            if broken is None and (not in_string or end == ends[-1]):
                broken = [Statement(error, text=text)], end
            if broken and not in_string and not _UNFINISHED.search(str(error)):
                break
    assert broken is not None
    return broken
