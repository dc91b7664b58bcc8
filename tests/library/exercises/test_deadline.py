"""The time of an import is excused, and no endless loop escapes by that."""

import sys
from contextlib import suppress
from importlib import import_module

import pytest

import clusterlab as cl
from clusterlab.exercises.checker import calling, deadline

needs_monitoring = pytest.mark.skipif(sys.version_info < (3, 12), reason="needs Python 3.12")
SLOW = "import time\nfor _ in range(6): time.sleep(0.05)\n"


@pytest.fixture(params=[False, pytest.param(True, marks=needs_monitoring)], ids=["thread", "watch"])
def module(request, tmp_path, monkeypatch):
    """Call this with the code of a module, to be able to import it as `slow`."""
    monkeypatch.setattr(deadline, "IN_BROWSER", request.param)
    monkeypatch.setattr(calling, "TIME_LIMIT", 0.2)

    def write(code):
        (tmp_path / "slow.py").write_text(code, "utf-8")
        monkeypatch.syspath_prepend(tmp_path)

    yield write
    sys.modules.pop("slow", None)


def imports(x, y):
    import_module("slow")
    return sum((x - y) ** 2)


def test_an_import_may_take_longer_than_a_call(module):
    module(SLOW)
    verdict = cl.check("squared-distance", imports)
    assert verdict, verdict


@pytest.mark.parametrize("code", [SLOW, f"{SLOW}raise ImportError"], ids=["loads", "fails"])
def test_an_endless_loop_around_an_import_is_stopped(module, monkeypatch, code):
    monkeypatch.setattr(deadline, "IMPORT_LIMIT", float("inf"))
    module(code)

    def answer(x, y):
        while True:
            with suppress(ImportError):
                import_module("slow")

    assert "still running" in cl.check("squared-distance", answer).message


def test_an_endless_loop_inside_an_import_is_stopped(module, monkeypatch):
    monkeypatch.setattr(deadline, "IMPORT_LIMIT", 0.1)
    module(f"{SLOW}while True: time.sleep(0.01)")
    assert "still running" in cl.check("squared-distance", imports).message
