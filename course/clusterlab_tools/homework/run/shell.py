"""The IPython shell in a student's kernel. It draws nothing, and runs no shell command."""

import builtins
import os
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from pathlib import Path
from typing import Any

from IPython.core.displayhook import DisplayHook
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.text import SList
from traitlets.config import Config

# Magics that start a program or reach the network. Aliases such as %ls go through `system`.
_INERT = {
    *("script", "sh", "bash", "cmd", "powershell", "perl", "ruby"),
    *("python", "python2", "python3", "pypy"),
    *("pip", "conda", "mamba", "micromamba", "uv"),
    *("edit", "ed", "pastebin", "load", "loadpy", "clear", "cls", "less", "more", "man"),
}


def _nothing(*_: object, **__: object) -> None:
    pass


def _no_input(*_: object) -> str:
    raise EOFError("input() has nobody to ask during grading")


class _Unshown(DisplayHook):
    def compute_format_data(self, result: object) -> tuple[dict[str, Any], dict[str, Any]]:
        return {}, {}


class _Shell(InteractiveShell):
    system = system_raw = system_piped = _nothing
    showtraceback = showsyntaxerror = enable_gui = ask_exit = _nothing

    def getoutput(self, cmd: str, split: bool = True, depth: int = 0) -> Any:
        return SList() if split else ""

    def find_magic(self, magic_name: str, magic_kind: str = "line") -> Any:
        if magic_name in _INERT:
            return _nothing
        return InteractiveShell.find_magic(self, magic_name, magic_kind)

    def run_line_magic(self, magic_name: str, line: str, _stack_depth: int = 1) -> Any:
        if magic_name in _INERT:
            return None
        # A magic finds the student's local variables by counting frames, and this is one more.
        return super().run_line_magic(magic_name, line, _stack_depth + 1)

    def run_cell_magic(self, magic_name: str, line: str, cell: str) -> Any:
        if magic_name in _INERT:
            return None
        return InteractiveShell.run_cell_magic(self, magic_name, line, cell)

    def get_local_scope(self, stack_depth: int) -> Any:
        """Give a magic the variables of the code that called it, and not those of this class."""
        frame = sys._getframe(stack_depth + 1)
        return (frame.f_back if frame.f_globals is globals() and frame.f_back else frame).f_locals


class _Colab:
    """Imports a stand-in for google.colab, so that `drive.mount(…)` passes and does nothing."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        if name == "google" or f"{name}.".startswith("google.colab."):
            loader: Any = self
            return ModuleSpec(name, loader, is_package=True)
        return None

    def create_module(self, spec: ModuleSpec) -> object:
        from unittest.mock import MagicMock  # slow to import, and few notebooks need it

        return MagicMock()

    exec_module = _nothing


def start(folder: str) -> Any:
    """Return a shell that works in `folder`, and can import the modules that are there."""
    config = Config(HistoryManager={"enabled": False}, InteractiveShell={"display_page": True})
    shell = _Shell.instance(config=config, displayhook_class=_Unshown)
    builtins.input = _no_input
    colab: Any = _Colab()
    sys.meta_path.append(colab)
    # As in Jupyter, the folder comes after the standard library, so a random.py hides nothing.
    sys.path[:] = [str(Path(entry).absolute()) for entry in sys.path]
    sys.path.insert(_after_standard_library(sys.path), "")
    os.chdir(folder)
    return shell


def _after_standard_library(path: Sequence[str]) -> int:
    standard = str(Path(os.__file__).parent)
    first = path.index(standard) if standard in path else 0
    installed = (i for i in range(first, len(path)) if path[i].endswith("-packages"))
    return next(installed, len(path))
