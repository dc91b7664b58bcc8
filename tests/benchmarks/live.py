"""The wait for chapter 0's first live widget, in a browser that has never seen the site."""

import gzip
import statistics
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).parents[1]))

from clusterlab_tools.notebooks.cells import code_cell, notebook_of, stored
from clusterlab_tools.site.live.build import build_live
from support.lab_driver import BROWSER_FLAGS, Widget, find_chromium
from support.live_driver import Visit
from support.pyodide_files import pyodide_folder
from support.web_server import serving

RUNS = 5
CHAPTER, BARE = "00-start-here.ipynb", "glossary.ipynb"


def first_cell(browser, server, name):
    """Return the seconds from opening a notebook to its first result, and the files sent."""
    visit = Visit(browser, f"{server.url}live/")
    server.sent.clear()
    began = time.perf_counter()
    visit.open(name)
    cell = visit.run_first_cell()
    if name == CHAPTER:
        Widget(visit.page, cell.locator(".cl-widget"))
    seconds, sent = time.perf_counter() - began, list(server.sent)
    assert visit.troubles == []
    assert "[1]" in cell.inner_text()
    visit.context.close()
    return seconds, sent


def main():
    with tempfile.TemporaryDirectory() as root, serving(root) as server, sync_playwright() as play:
        build_live(Path(root, "live"), pyodide=pyodide_folder())
        # The site lists its notebooks, so the bare one takes the place of one that is listed.
        Path(root, "live/files", BARE).write_bytes(stored(notebook_of([code_cell("import numpy")])))
        browser = play.chromium.launch(executable_path=find_chromium(play), args=BROWSER_FLAGS)
        runs = [
            [first_cell(browser, server, name) for name in (BARE, CHAPTER)] for _ in range(RUNS)
        ]
        medians = []
        for what, results in zip(
            ("import numpy", "first widget"), zip(*runs, strict=True), strict=True
        ):
            times, files = [seconds for seconds, _ in results], results[0][1]
            plain = sum(path.stat().st_size for path in files)
            packed = sum(len(gzip.compress(path.read_bytes(), 6)) for path in files)
            medians.append(statistics.median(times))
            print(
                f"{what}: {medians[-1]:.1f} s ({min(times):.1f} to {max(times):.1f}), "
                f"{plain / 1e6:.1f} MB, or {packed / 1e6:.1f} MB from a server that uses gzip"
            )
        print(f"ratio of the times: {medians[1] / medians[0]:.2f}")


if __name__ == "__main__":
    main()
