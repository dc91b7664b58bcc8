import gc
import logging
import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# Widgets then raise the errors of their callbacks, here and in every kernel that a test starts.
os.environ["CLUSTERLAB_STRICT"] = "1"
# The tests run side by side, so threads within one would only get in each other's way.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"


# The tests of each of these folders share one site, or one JupyterLab, and so one worker.
TOGETHER = ("tests/e2e/site/", "tests/e2e/lab/")
LONGEST_FIRST = (*TOGETHER, "tests/e2e/", "tests/tools/", "tests/released/", "notebooks/", "")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keep each file on one worker, unless a test names its own group. Start with the longest."""
    items.sort(key=lambda item: [*map(item.nodeid.startswith, LONGEST_FIRST)].index(True))
    for item in items:
        if not item.get_closest_marker("xdist_group"):
            group = next(filter(item.nodeid.startswith, TOGETHER), item.nodeid.partition("::")[0])
            item.add_marker(pytest.mark.xdist_group(group.strip("/").replace("/", ".")))


def pytest_collection_finish():
    """All that has been imported is here to stay, so no search for garbage need go through it."""
    gc.freeze()


@pytest.fixture(scope="session")
def lacking():
    """Call this with what the machine lacks. That skips a test, but fails it in CI."""
    return pytest.fail if os.environ.get("CI") else pytest.skip


@pytest.fixture(scope="session")
def browser(lacking):
    """The Chromium of every test, since a process can run only one Playwright."""
    from playwright.sync_api import sync_playwright  # the other tests run without it

    from support.lab_driver import BROWSER_FLAGS, find_chromium

    with sync_playwright() as playwright:
        if (chromium := find_chromium(playwright)) is None:
            lacking("No Chromium was found. Install it, or set CLUSTERLAB_CHROMIUM to its path.")
        browser = playwright.chromium.launch(executable_path=chromium, args=BROWSER_FLAGS)
        yield browser
        browser.close()


@pytest.fixture(autouse=True)
def no_swallowed_callback_errors(caplog):
    """ipywidgets only logs what a button's callback raises."""
    yield
    logged = [r.getMessage() for r in caplog.get_records("call") if r.levelno >= logging.WARNING]
    assert not [message for message in logged if "Exception in callback" in message]
