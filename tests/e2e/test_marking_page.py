"""`clusterlab mark`, as a process of its own, with its page in Chromium."""

import base64
import http.client
import io
import re
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest
from matplotlib.figure import Figure
from playwright.sync_api import expect

from support import ROOT
from support.a_term import Term
from support.platform_exports import Person

ANN, BOB, CAT = Person("Ann", "Lee", 1), Person("Bob", "<i>Ray", 2), Person("Cat", "Fox", 3)
RUN = "window.hacked = true"
HOSTILE = f"""<script>{RUN}</script><img src=x onerror="{RUN}"> [link](javascript:{RUN})
<svg onload="{RUN}"></svg><iframe srcdoc="<script>parent.hacked = true</script>"></iframe>
$\\href{{javascript:{RUN}}}{{x}} \\text{{<img src=x onerror='{RUN}'>}}$ ![far](http://127.0.0.1:9/a.png)
<div id="tools" style="position: fixed; inset: 0">My words</div>"""


def cell_with(*outputs):
    shown = [{"output_type": "display_data", "metadata": {}, "data": data} for data in outputs]
    return {"cell_type": "code", "metadata": {}, "source": "x = 1", "outputs": shown}


def picture():
    Figure((1, 1)).savefig(file := io.BytesIO(), format="png", dpi=50)
    return {"image/png": base64.b64encode(file.getvalue()).decode()}


@pytest.fixture
def term(tmp_path):
    term = Term(tmp_path, [ANN, BOB, CAT])
    table = {"text/html": "<table><tr><th>k</th><td>3</td></tr></table>"}
    svg = {"image/svg+xml": f'<svg xmlns="http://www.w3.org/2000/svg" onload="{RUN}"/>'}
    scripts = {"text/html": HOSTILE}, {"application/javascript": RUN}, svg
    works = {
        ANN: (2, r"It falls by $\frac{n}{n-1} d^2$.", [cell_with(picture(), table)]),
        BOB: (1, HOSTILE, [cell_with(*scripts)]),
        CAT: (0, "Because."),
    }
    term.grade(term.batch("first.zip", works))
    return term


@contextmanager
def marking(term, browser):
    command = [sys.executable, "-m", "clusterlab", "mark", str(term.hw), "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        page, asked, errors = browser.new_page(), [], []
        try:
            address = process.stdout.readline().split()[-1]
            page.on("request", lambda request: asked.append(request.url))
            page.on("pageerror", lambda error: errors.append(error))
            page.goto(address)
            expect(page.locator("#saved")).to_have_text("Saved")
            yield page
        finally:
            page.close()
            process.send_signal(signal.SIGTERM)
            process.communicate(timeout=60)
    assert not errors
    assert {urlsplit(url).netloc for url in asked} <= {urlsplit(address).netloc, ""}


def go_to(page, person):
    page.locator(f'#strip button[title*="{person.name}"]').click()
    expect(page.locator("#who")).to_contain_text(person.name)


def write(page):
    page.click("#write")
    expect(page.locator("#summary")).to_be_visible()


def test_marking_by_keyboard_from_a_rubric_and_again_the_next_day(term, browser):
    before = (term.hw / "adjustments.csv").read_bytes()
    with marking(term, browser) as page:
        go_to(page, ANN)
        expect(page.locator("#work mfrac")).to_be_visible()
        expect(page.locator("#work td")).to_have_text("3")
        assert page.locator("#work img").evaluate("img => img.naturalWidth") == 50
        page.keyboard.press("a")
        page.keyboard.type("No reason is given.")
        page.keyboard.press("Tab")
        page.keyboard.type("-0,5\n")
        expect(page.locator("#item-3")).to_be_visible()
        page.keyboard.type("3cSee page 2.\n")
        page.keyboard.type("\n3\n1")  # at once, with no wait for a save
        expect(page.locator("#strip .done")).to_have_count(3)
        page.keyboard.press("h")
        for answer in page.locator("#strip button").all():
            answer.click()
            expect(page.locator("#work")).not_to_be_empty()
            assert not re.search("Ann Lee|Bob|Cat Fox", page.locator("body").inner_html())
    with marking(term, browser) as page:
        write(page)
        first = term.uploaded()
        assert first[ANN] == 3.5
        assert sorted([first[BOB] - 1, first[CAT]]) == [1.5, 2]
        page.get_by_label("Edit item 3").click()
        page.fill("#item-points", "-1")
        page.keyboard.press("Enter")
        expect(page.locator("#item-3")).to_contain_text("−1")
        write(page)
        expect(page.locator("#summary")).to_contain_text("Ann Lee: was 3.5, and is now 3.")
    assert sum(term.uploaded().values()) == sum(first.values()) - 1
    feedback = (term.hw / "feedback/Ann Lee.html").read_text("utf-8")
    assert "No reason is given." in feedback
    assert "See page 2." in feedback
    assert (term.hw / "adjustments.csv").read_bytes() == before


def test_a_project_shows_its_truth_and_its_rubric_and_n_goes_on(tmp_path, browser):
    hw = shutil.copytree(ROOT / "tests/tools/homework/format-4-project", tmp_path / "hw")
    with marking(SimpleNamespace(hw=hw), browser) as page:
        expect(page.locator("#truth")).to_contain_text("Skewed:")
        page.keyboard.type("3\n")
        expect(page.locator("#score")).to_have_text("Mark: 2.5 of 4")
        expect(page.locator("#saved")).to_contain_text("Press n for the next: Conclude")
        page.keyboard.press("n")
        expect(page.locator("#truth")).to_contain_text("separate groups")
        expect(page.locator("#work")).to_have_text("It is one cloud.")


def test_a_batch_graded_meanwhile_is_not_marked_unseen_and_a_decision_is_made(term, browser):
    with marking(term, browser) as page:
        go_to(page, CAT)
        expect(page.locator("#work")).to_contain_text("Because.")
        term.grade(term.batch("second.zip", {CAT: (2, "A new reason.")}))
        page.keyboard.press("1")
        expect(page.locator("#error")).to_contain_text("A new batch has changed this work")
        expect(page.locator("#work")).to_contain_text("A new reason.")
        page.keyboard.press("1")
        expect(page.locator("#score")).to_have_text("Mark: 2 of 2")
        assert term.grade(term.folder / "first.zip") == {}
        page.reload()
        go_to(page, CAT)
        expect(page.locator("#remark")).to_contain_text("an earlier answer")
        page.keyboard.press("k")
        expect(page.locator("#remark")).to_be_empty()
        page.select_option("#list", "the decisions")
        expect(page.locator(".doubt")).to_contain_text("a return to an earlier file")
        page.keyboard.press("d")
        expect(page.locator("#strip .done")).to_have_count(1)
        write(page)
    assert term.uploaded() == {CAT: 2}


def test_a_submission_runs_no_script_and_a_stranger_gets_nothing(term, browser):
    with marking(term, browser) as page:
        go_to(page, BOB)
        expect(page.locator("#work")).to_contain_text("My words")
        found = page.locator("#work *").evaluate_all(
            "all => all.flatMap(each => [each.localName, ...each.getAttributeNames()])"
        )
        assert not {"script", "iframe", "svg", "a", "href", "style", "id", "onerror"} & set(found)
        assert page.evaluate("window.hacked") is None
        own = urlsplit(page.url)
        for method, path, headers in [
            ("GET", "/", {}),
            ("GET", "/?token=wrong", {}),
            ("GET", f"/?{own.query}", {"Host": "other.example"}),
            ("POST", "/overview", {}),
        ]:
            connection = http.client.HTTPConnection(own.hostname, own.port)
            connection.request(method, path, headers=headers)
            assert connection.getresponse().status == 403
            connection.close()
