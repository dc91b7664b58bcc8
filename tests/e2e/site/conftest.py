import subprocess
import sys

import pytest
from playwright.sync_api import expect

from support.live_driver import Visit
from support.pyodide_files import pyodide_folder
from support.web_server import serving


@pytest.fixture(scope="session")
def pyodide(lacking):
    try:
        return pyodide_folder()
    except OSError as error:
        lacking(str(error))


@pytest.fixture(scope="session")
def built(pyodide, tmp_path_factory):
    """The folder of the whole site, which is built once, and what the command printed."""
    folder = tmp_path_factory.mktemp("www")
    command = [sys.executable, "-m", "clusterlab", "site", "my site", "--pyodide", pyodide]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return folder / "my site", done


@pytest.fixture(scope="session")
def site(built):
    """The folder of the live chapters."""
    return built[0] / "live"


@pytest.fixture(scope="module")
def server(browser, site):
    with serving(site.parent) as server:
        yield server


@pytest.fixture(scope="module")
def shared_visit(browser, server):
    visit = Visit(browser, f"{server.url}live/")
    expect.set_options(timeout=30_000)  # a restart takes far longer than on a desktop
    yield visit
    expect.set_options(timeout=5_000)
    visit.context.close()


@pytest.fixture
def visit(shared_visit):
    """A reader. An outside request or an error in the console fails the test."""
    yield shared_visit
    troubles, shared_visit.troubles[:] = list(shared_visit.troubles), []
    assert troubles == []
