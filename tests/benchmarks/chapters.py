"""Time each chapter in a fresh kernel, and each cell of it that opens a widget."""

import tempfile
from datetime import datetime
from pathlib import Path

import nbformat
from nbclient import NotebookClient


def seconds(cell):
    times = cell.metadata.execution
    began, ended = (datetime.fromisoformat(times[f"iopub.status.{s}"]) for s in ("busy", "idle"))
    return (ended - began).total_seconds()


def main():
    for file in sorted((Path(__file__).parents[2] / "notebooks").glob("*.ipynb")):
        notebook = nbformat.read(file, 4)
        with tempfile.TemporaryDirectory() as scratch:
            NotebookClient(notebook, store_widget_state=False).execute(cwd=scratch)
        cells = [cell for cell in notebook.cells if cell.metadata.get("execution")]
        widgets = [seconds(cell) for cell in cells if "widget-view" in str(cell.outputs)]
        each = " ".join(f"{time:.1f}" for time in widgets)
        print(f"{file.stem:26} {sum(map(seconds, cells)):4.1f} s; its widgets: {each}")


if __name__ == "__main__":
    main()
