import os

import pytest
from playwright.sync_api import expect, sync_playwright

from clusterlab.classroom.site.live.build import build_live
from driving import find_chromium
from pyodide_files import pyodide_folder
from visiting import CLOSED_FLAGS, Visit, serving


def missing(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def pyodide():
    try:
        return pyodide_folder()
    except OSError as error:
        missing(str(error))


@pytest.fixture(scope="session")
def site(pyodide, tmp_path_factory):
    """The live chapters, built once, two folders below the server's root."""
    site = tmp_path_factory.mktemp("www") / "course" / "live"
    build_live(site, pyodide=pyodide)
    return site


@pytest.fixture(scope="module")
def browser():
    """One file's browser. A process can run only one Playwright, and other tests have theirs."""
    with sync_playwright() as playwright:
        chromium = find_chromium(playwright)
        if chromium is None:
            missing("No Chromium was found. Install it, or set CLUSTERLAB_CHROMIUM to its path.")
        browser = playwright.chromium.launch(executable_path=chromium, args=CLOSED_FLAGS)
        expect.set_options(timeout=30_000)  # a restart takes far longer than on a desktop
        yield browser
        expect.set_options(timeout=5_000)
        browser.close()


@pytest.fixture(scope="module")
def server(browser, site):
    with serving(site.parents[1]) as server:
        yield server


@pytest.fixture(scope="module")
def shared_visit(browser, server):
    visit = Visit(browser, f"{server.url}course/live/")
    yield visit
    visit.context.close()


@pytest.fixture
def visit(shared_visit):
    """A reader. An outside request or an error in the console fails the test."""
    yield shared_visit
    troubles, shared_visit.troubles[:] = list(shared_visit.troubles), []
    assert troubles == []
