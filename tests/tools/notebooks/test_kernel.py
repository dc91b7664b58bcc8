"""A kernel that fails to start, or to stop, neither fails a sound run nor hides a first error."""

import atexit
import socket

import nbformat
import psutil
import pytest
from jupyter_client import AsyncKernelManager
from jupyter_client.provisioning.local_provisioner import LocalPortCache

from clusterlab_tools.notebooks.cells import code_cell, notebook_of
from clusterlab_tools.notebooks.kernel import run_cells


def notebook(*sources):
    return nbformat.from_dict(notebook_of([*map(code_cell, sources)]))


def test_a_port_that_is_taken_at_the_last_moment_does_not_fail_the_run(monkeypatch):
    find, taken = LocalPortCache.find_available_port, []
    with socket.socket() as rival:

        def find_and_lose(self, ip):
            port = find(self, ip)
            if not taken:
                rival.bind(("127.0.0.1", port))
                rival.listen()
                taken.append(port)
            return port

        monkeypatch.setattr(LocalPortCache, "find_available_port", find_and_lose)
        run_cells(sound := notebook("6 * 7"))
    assert taken
    assert sound.cells[0].outputs[0].data["text/plain"] == "42"


def test_a_kernel_that_never_starts_gives_its_own_error_and_leaves_no_hook(monkeypatch):
    hooks = []
    monkeypatch.setattr(atexit, "register", hooks.append)
    monkeypatch.setenv("PYTHONHASHSEED", "not a number")  # Python then stops at once
    with pytest.raises(ValueError, match=r"did not start in 3 tries.*Kernel died"):
        run_cells(notebook("1"))
    assert not [hook for hook in hooks if "cleanup_kernel" in repr(hook)]


def test_a_failure_to_stop_does_not_hide_the_cells_error(monkeypatch):
    stop = AsyncKernelManager.shutdown_kernel

    async def stop_and_fail(self, **options):
        await stop(self, **options)
        raise AssertionError

    monkeypatch.setattr(AsyncKernelManager, "shutdown_kernel", stop_and_fail)
    broken = notebook("import os; os.getpid()", "1 / 0")
    with pytest.raises(ValueError, match="ZeroDivisionError"):
        run_cells(broken)
    assert not psutil.pid_exists(int(broken.cells[0].outputs[0].data["text/plain"]))


def test_a_kernel_that_dies_in_a_cell_is_named():
    with pytest.raises(ValueError, match="Kernel died"):
        run_cells(notebook("import os; os._exit(1)"))
