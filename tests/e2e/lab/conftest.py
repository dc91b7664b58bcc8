import pytest

from support.lab_driver import Lab, running_lab


@pytest.fixture(scope="package")
def errors():
    return []


@pytest.fixture(scope="package")
def new_page(browser, errors):
    def new_page(**options):
        page = browser.new_page(viewport={"width": 1280, "height": 900}, **options)
        page.set_default_timeout(30_000)
        page.on("console", lambda m: m.type == "error" and errors.append(f"{m.text} {m.location}"))
        page.on("pageerror", lambda error: errors.append(f"{error} {error.stack}"))
        return page

    return new_page


@pytest.fixture(autouse=True)
def no_console_errors(errors):
    yield
    found, errors[:] = list(errors), []
    # JupyterLab puts a figure's attachment: address in the page before it replaces it by the data.
    assert [error for error in found if "{'url': 'attachment:" not in error] == []


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    with running_lab(tmp_path_factory.mktemp("lab"), "--expose-app-in-browser") as server:
        yield server


@pytest.fixture(scope="package")
def shared_lab(new_page, server):
    lab = Lab(new_page(), server)
    lab.open_blank("scratch.ipynb")
    yield lab
    lab.page.close()


@pytest.fixture
def lab(shared_lab):
    """An empty notebook. Its kernel is shared, since starting one takes longer than a test."""
    yield shared_lab
    failures = shared_lab.page.locator(".cl-error:visible").all_inner_texts()
    shared_lab.command("notebook:select-all")
    shared_lab.command("notebook:delete-cell")
    assert failures == []
