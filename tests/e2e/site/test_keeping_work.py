"""A student's work, through reloads, restarts, downloads and a newer site."""

import copy
import json
import shutil

import pytest
from playwright.sync_api import expect

from clusterlab_tools.places import shipped_notebooks
from clusterlab_tools.site.live import chapters
from clusterlab_tools.site.live.application import write_application
from clusterlab_tools.site.live.fetching import fetch
from clusterlab_tools.site.live.pins import EVERY_PIN
from support.handing_in import clusterlab, grades
from support.web_server import PREFIX

START, ANSWER = "00-start-here.ipynb", "squared-distance-answer"
MINE = "def squared_distance(x, y):\n    return sum((x - y) ** 2)  # mine"


def sources(notebook):
    return {cell["id"]: "".join(cell["source"]) for cell in notebook["cells"]}


def asks_to_be_run(visit):
    first = next(cell for cell in visit.notebook()["cells"] if cell["cell_type"] == "code")
    expect(visit.select(first["id"])).to_contain_text("This widget is not running")
    assert "widget-view" not in json.dumps(visit.notebook())


@pytest.fixture(scope="module", autouse=True)
def answered(shared_visit):
    """Chapter 0, reached by the site's bare address, with its widget running and an answer."""
    visit = shared_visit
    visit.page.goto(visit.url)
    visit.wait_for_notebook(START)
    visit.first_widget()
    visit.run_cell(ANSWER, MINE)
    expect(visit.run_cell("squared-distance-check")).to_contain_text("Right.")


def test_an_answer_survives_a_reload_without_being_saved_by_hand(visit):
    visit.page.wait_for_function("!jupyterapp.shell.currentWidget.model.dirty")
    visit.page.reload()
    visit.wait_for_notebook(START)
    assert sources(visit.notebook())[ANSWER] == MINE
    asks_to_be_run(visit)
    expect(visit.page.locator("#cl-live-bar")).to_contain_text("only in this", timeout=60_000)


def test_saves_that_overlap_do_not_ask_about_changes_on_disk(visit):
    visit.page.evaluate(
        """async () => {
            const { context } = jupyterapp.shell.currentWidget;
            for (let i = 0; i < 40; i++) {
                context.save().then(() => window.saves = (window.saves ?? 0) + 1);
                await new Promise(next => setTimeout(next, 2));
            }
        }"""
    )
    visit.page.wait_for_function("window.saves === 40", timeout=30_000)
    assert visit.page.locator(".jp-Dialog").count() == 0


def test_what_is_typed_during_a_save_is_saved_too(visit):
    visit.page.wait_for_function("!jupyterapp.shell.currentWidget.model.dirty")
    visit.page.evaluate(
        """async ([id, text]) => {
            const { context, model } = jupyterapp.shell.currentWidget;
            const cell = [...model.cells].find(cell => cell.id === id);
            const type = () => cell.sharedModel.setSource(text);
            jupyterapp.serviceManager.contents.fileChanged.connect(type);
            await context.save();
            jupyterapp.serviceManager.contents.fileChanged.disconnect(type);
        }""",
        [ANSWER, f"{MINE}, during a save"],
    )
    visit.page.wait_for_function("!jupyterapp.shell.currentWidget.model.dirty")
    stored = visit.page.evaluate(
        "name => jupyterapp.serviceManager.contents.get(name, { content: true })", START
    )
    assert sources(stored["content"])[ANSWER] == f"{MINE}, during a save"


def test_an_endless_cell_is_stopped_and_nothing_is_lost(visit):
    visit.first_widget()
    cell = visit.select(ANSWER, "print('looping')\nwhile True: pass")
    visit.page.evaluate("void jupyterapp.commands.execute('notebook:run-cell')")
    expect(cell.locator(".jp-OutputArea")).to_contain_text("looping")
    visit.press("Stop the code")
    expect(visit.page.locator("#cl-live-bar")).to_contain_text("Python was stopped")
    asks_to_be_run(visit)
    visit.wait_for_kernel()
    visit.first_widget()
    visit.run_cell(ANSWER, MINE)
    expect(visit.run_cell("squared-distance-check")).to_contain_text("Right.")
    expect(visit.page.locator("#cl-live-bar")).to_contain_text("only in this browser")


def test_two_tabs_on_one_chapter_keep_each_others_work(visit):
    tabs = [visit, copy.copy(visit)]
    tabs[1].page = visit.context.new_page()
    tabs[1].open(START)
    for tab in tabs:
        tab.wait_for_kernel()
    for turn, (writer, reader) in enumerate([tabs[::-1], tabs]):
        writer.page.wait_for_function("!jupyterapp.shell.currentWidget.model.dirty")
        writer.select(ANSWER, f"{MINE}, turn {turn}")
        reader.page.wait_for_function(
            "text => jupyterapp.shell.currentWidget.model.toString().includes(text)",
            arg=f"turn {turn}",
            timeout=30_000,
        )
    assert [tab.page.locator(".jp-Dialog").count() for tab in tabs] == [0, 0]
    tabs[1].page.close()


def test_progress_and_update_understand_a_download(visit, tmp_path, capsys):
    visit.run_cell(ANSWER, MINE)
    expect(visit.run_cell("squared-distance-check")).to_contain_text("Right.")
    visit.download(tmp_path / START)
    assert clusterlab("progress", tmp_path) == 0
    assert "1 of 1" in capsys.readouterr().out
    visit.select(ANSWER, f"{MINE}, typed just now")
    downloaded = visit.download(tmp_path / START)
    assert "widget-view" not in json.dumps(downloaded)
    assert "start.py" not in json.dumps(downloaded)
    assert clusterlab("progress", tmp_path) == 0
    assert "check again" in capsys.readouterr().out
    assert clusterlab("update", tmp_path) == 0
    shipped = sources(json.loads((shipped_notebooks() / START).read_text("utf-8")))
    updated = sources(json.loads((tmp_path / START).read_text("utf-8")))
    assert updated == shipped | {ANSWER: f"{MINE}, typed just now"}


def test_a_handout_is_uploaded_done_downloaded_and_graded(visit, tmp_path):
    hw, names = tmp_path / "hw", tmp_path / "class"
    names.write_text("Zoé Roy\nAl", "utf-8")
    ids = "squared-distance,inertia-by-hand"
    assert clusterlab("assign", hw, "--roster", names, "--exercises", ids) == 0
    handout = next((hw / "handout").glob("Zo*.ipynb"))
    key = sources(json.loads((hw / "key" / handout.name).read_text("utf-8")))
    with visit.page.expect_file_chooser() as chooser:
        visit.page.get_by_title("Upload Files").first.click()
    chooser.value.set_files(handout)
    visit.page.locator(".jp-DirListing-item", has_text=handout.name).dblclick()
    visit.wait_for_notebook(handout.name)
    visit.run_first_cell()
    for cell in (ANSWER, "inertia-by-hand-answer"):
        visit.run_cell(cell, key[cell])
    expect(visit.run_cell("squared-distance-check")).to_contain_text("Right.")
    visit.download(tmp_path / "in" / handout.name)
    assert clusterlab("grade", hw, tmp_path / "in") == 0
    earned = grades(hw)["Zoé Roy"]
    assert clusterlab("grade", hw, hw / "key") == 0
    assert (earned["total"], earned["notes"]) == (grades(hw)["Zoé Roy"]["total"], "")
    assert float(earned["total"]) > 0
    visit.page.reload()
    visit.wait_for_notebook(handout.name)


def test_a_newer_site_keeps_the_work_and_can_give_its_new_text(
    visit, site, server, pyodide, monkeypatch, tmp_path
):
    visit.open(START)
    before = sources(visit.notebook())
    monkeypatch.setattr(chapters, "KEEPING", f"{chapters.KEEPING}A newer sentence.\n\n")
    # Everything is built again but Pyodide, which is slow to build and stores nothing.
    settings = json.loads((site / "jupyter-lite.json").read_text("utf-8"))["jupyter-config-data"]
    (kernel,) = settings["litePluginSettings"].values()
    write_application(tmp_path / "newer", fetch(EVERY_PIN, pyodide), kernel)
    shutil.move(site / "pyodide", tmp_path / "newer")
    shutil.rmtree(site)
    shutil.move(tmp_path / "newer", site)
    server.sent.clear()
    visit.open(START)
    assert site / "jupyter-lite.json" in server.sent  # an older one may name files that are gone
    assert sources(visit.notebook()) == before
    assert before[ANSWER].startswith(MINE)
    # Work that is stored under this name would be lost to a site that used another.
    stores = visit.page.evaluate("indexedDB.databases()")
    assert [store["name"] for store in stores] == [f"JupyterLite Storage - {PREFIX}live/"]
    visit.page.evaluate(
        "name => jupyterapp.serviceManager.contents.rename(name, 'old.ipynb')", START
    )
    visit.wait_for_notebook("old.ipynb")
    assert sources(visit.notebook()) == before
    visit.open(START)
    assert "A newer sentence." in json.dumps(visit.notebook())
