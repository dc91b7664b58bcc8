"""Running the cells of a notebook in a kernel of its own.

`NotebookClient.execute` is not used. It registers a clean-up for the end of the program before it
starts the kernel. If the start fails, it cleans up at once and leaves that hook in place. The
second clean-up then dies on `assert self.km is not None`, which buries the real error. Ctrl+C
makes it clean up twice too. So the kernel is started and stopped here, exactly once.
"""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

CELL_TIME_LIMIT = 120  # seconds
# A kernel's ports are chosen a moment before it opens them, so another program can take one first.
STARTS = 3
SETTINGS = {"CLUSTERLAB_STRICT": "1", "OPENBLAS_NUM_THREADS": "1"}


def run_cells(notebook: NotebookNode) -> None:
    """Run `notebook` in this very Python, in a throwaway folder, and store the outputs in it.

    An error in a cell or in a widget stops the run, and is raised as a ValueError.
    """
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
        _started(notebook, scratch) as client,
    ):
        try:
            for index, cell in enumerate(notebook.cells):
                client.execute_cell(cell, index, execution_count=client.code_cells_executed + 1)
        except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
            raise ValueError(str(error)) from None


@contextmanager
def _started(notebook: NotebookNode, folder: str) -> Iterator[NotebookClient]:
    errors = []
    for _ in range(STARTS):
        # With no folders to search, a kernel that the user has installed as "python3" is not found.
        manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        client = NotebookClient(
            notebook,
            km=manager,
            timeout=CELL_TIME_LIMIT,
            record_timing=False,
            coalesce_streams=True,
            extra_arguments=["--IPKernelApp.log_level=ERROR"],
        )
        try:
            try:
                client.start_new_kernel(cwd=folder, env=os.environ | SETTINGS)
                client.start_new_kernel_client()
            except (RuntimeError, OSError) as error:
                errors.append(error)
                continue
            yield client
            return
        finally:
            _stop(client, manager)
    raise ValueError(f"Python's kernel did not start in {STARTS} tries. At the first: {errors[0]}")


def _stop(client: NotebookClient, manager: AsyncKernelManager) -> None:
    """End the kernel. A failure to do so must neither fail a sound run nor hide an error."""
    with suppress(Exception):
        if client.kc is not None:
            client.kc.stop_channels()
    with suppress(Exception):
        if manager.has_kernel:
            run_sync(manager.shutdown_kernel)(now=True)
