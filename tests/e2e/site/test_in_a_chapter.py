"""What a reader does in one visit. The tests share a kernel, which takes seconds to start."""

import io
import json

import openpyxl
import pytest
from playwright.sync_api import expect

import clusterlab_widgets as cw
from support.practice_driver import Sheet

ANSWER, CHECK = "squared-distance-answer", "squared-distance-check"
SQUARE = "[[0, 0], [2, 1], [4, 0], [10, 5], [12, 4]], k=2, init=[[-1, 1], [3, -1]]"


@pytest.fixture(scope="module", autouse=True)
def first_wait(shared_visit, server):
    """The files that were sent until chapter 0's first widget had taken a step."""
    shared_visit.open("00-start-here.ipynb")
    widget = shared_visit.first_widget()
    widget.press("Next")
    widget.says("each point joins its nearest centre")
    return list(server.sent)


def verdict(visit, body):
    visit.run_cell(ANSWER, f"def squared_distance(x, y):\n    {body}")
    return visit.run_cell(CHECK).locator(".jp-OutputArea")


def printed(visit, code):
    return visit.run(code).locator(".jp-OutputArea")


def test_the_first_widget_needs_neither_scipy_nor_matplotlib(visit, first_wait):
    packages = {path.name.partition("-")[0] for path in first_wait}
    assert "clusterlab" in packages
    assert not packages & {"scipy", "matplotlib", "pillow", "pandas"}
    assert sum(path.stat().st_size for path in first_wait) < 40e6


def test_the_shipped_bytecode_is_used(visit):
    code = """
import argparse, sys
def must_compile(module):
    loader = type(module.__loader__)(module.__name__, module.__file__)
    loader.source_to_code = lambda *_, **__: 1 / 0
    return loader.get_code(module.__name__) is None
names = ["numpy", "IPython", "ipywidgets", "clusterlab", "clusterlab_widgets.core.widget"]
print([must_compile(sys.modules[name]) for name in names], argparse.__file__[-4:])"""
    expect(printed(visit, code)).to_have_text(f"{[False] * 5} .pyc")


def test_a_centre_is_dragged(visit):
    widget = visit.widget(f"w = cw.KMeansStepper({SQUARE}); w")
    widget.press("Next")
    widget.drag(widget.item("centres", 1), widget.pixel(9, 2))
    widget.says("placed by hand")
    expect(printed(visit, "print(w.steps[0].centres[1].round())")).to_have_text("[9. 2.]")


def test_a_wrong_answer_and_then_a_right_one(visit):
    expect(verdict(visit, "return (x - y).sum() ** 2")).to_contain_text("Square each one first")
    expect(verdict(visit, "return ((x - y) ** 2).sum()")).to_contain_text("Right.")
    expect(printed(visit, "cl.hint('squared-distance')")).to_contain_text("array of differences")


@pytest.mark.parametrize(
    "loop",
    [
        "while True: pass",
        "while True:\n        try: print(np.mean(x))\n        except: continue",
    ],
    ids=["plain", "catching"],
)
def test_an_endless_loop_gets_its_verdict(visit, loop):
    expect(verdict(visit, loop)).to_contain_text("still running after 3 seconds")
    expect(verdict(visit, "return ((x - y) ** 2).sum()")).to_contain_text("Right.")


def test_a_failed_download_is_explained_and_can_be_tried_again(visit, site):
    wheel = next(site.rglob("scipy-*.whl"))
    content = wheel.read_bytes()
    wheel.write_bytes(b"cut short")
    try:
        output = printed(
            visit, "try: cl.agglomerate([[0], [1]])\nexcept ImportError as e: print(e)"
        )
        expect(output).to_contain_text("This needs scipy, which could not be downloaded")
    finally:
        wheel.write_bytes(content)
    expect(printed(visit, "print(cl.agglomerate([[0], [1], [5]]).cut(2))")).to_have_text("[0 0 1]")


def test_a_workbook_is_uploaded_and_its_clusters_are_saved(visit):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in [("town", "x", "y"), ("Gabès", 1, 2), ("Sfax", 2, 2), ("A", 9, 8), ("B", 9, 9)]:
        book.active.append(row)
    book.save(content)
    widget = visit.widget("cw.Workbench(k=2)")

    def upload(name, buffer):
        with visit.page.expect_file_chooser() as chooser:
            widget.press("Upload a file")
        chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": buffer})

    upload("damaged.xls", b"\xd0\xcf\x11\xe0" + bytes(2000))
    expect(widget.root).to_contain_text("This workbook cannot be read", timeout=60_000)
    upload("towns.xlsx", content.getvalue())
    widget.says("4 rows in 2 clusters")
    widget.press("Save CSV")
    expect(widget.root).to_contain_text("Saved as towns-classes.csv")
    saved = visit.page.evaluate(
        """jupyterapp.serviceManager.contents
            .get('towns-classes.csv', { content: true, format: 'text' })"""
    )
    assert "Gabès" in saved["content"]
    upload("old.csv", "ville;x;y\nGabès;1,5;2\nBéja;2;2\nA;9;8\n".encode("cp1252"))
    widget.says("3 rows in 2 clusters")
    upload(
        "cities.csv", "城市,收入,支出\n北京,10.5,20.5\n上海,11.5,22.5\n成都,5.5,9.5\n".encode("gbk")
    )
    widget.choose("Encoding", "城市, 收入, 支出 (Simplified Chinese)")  # hidden until now
    expect(widget.root.locator("pre")).to_contain_text("gb18030")
    widget.choose("Method", "DBSCAN")
    expect(widget.root.get_by_label("eps", exact=True)).to_be_visible()


def test_more_shows_the_other_controls_every_time(visit):
    widget = visit.widget(f"cw.KMeansStepper({SQUARE}, controls=['k'])")
    for _ in range(2):
        widget.press("More")
        expect(widget.root.get_by_label("Algorithm", exact=True)).to_be_visible()
        widget.press("More")
        expect(widget.root.get_by_label("Algorithm", exact=True)).to_be_hidden()


def test_practice_asks_the_same_questions_here_and_keeps_its_record(visit):
    code = "import clusterlab_widgets as cw\npractice = cw.Practice(3, seed=1)\npractice"
    sheet = Sheet(visit.page, visit.run(code))
    question = cw.Practice(3, seed=1).question
    sheet.root.get_by_role("textbox").first.focus()
    for index, answer in enumerate(question.answers):
        sheet.type_in(answer)
        sheet.says(index, "✓ Right.")
    expect(sheet.root.locator(".cl-widget").get_by_role("status")).to_contain_text("2 centres")
    stored = visit.page.evaluate(
        """async () => (await jupyterapp.serviceManager.contents.get(
            "practice.jsonl", { content: true, type: "file", format: "text" })).content"""
    )
    assert [json.loads(line)["part"] for line in stored.splitlines()] == [1, 2, 3, 4]


def test_a_long_table_is_read_exactly(visit):
    code = r"""
rows = [(f"p{i}", i * 123456.789, 10**12 + i, "ab"[i % 2]) for i in range(20_000)]
with open("/tmp/long.csv", "w") as file:
    print("name,x,y,kind", *(f"{a},{b:.3f},{c},{d}" for a, b, c, d in rows), sep="\n", file=file)
table = cl.read_table("/tmp/long.csv").select("x", "y")
print(table.values.tolist() == [[float(f"{x:.3f}"), y] for _, x, y, _ in rows])"""
    expect(printed(visit, code)).to_contain_text("True")


def test_running_a_cell_again_frees_its_widget(visit):
    visit.run("shown = [[]]")
    visit.widget(f"shown[0].append(cw.KMeansStepper({SQUARE})); shown[0][-1]")
    visit.command("notebook:run-cell")
    closed = printed(visit, "print([widget.comm is None for widget in shown[0]])")
    expect(closed).to_have_text("[True, False]")


def test_a_progress_bar_needs_no_thread(visit):
    code = """
import contextlib, io, time
from clusterlab._progress import PATIENCE, progress
with contextlib.redirect_stdout(io.StringIO()) as drawn:
    for wait in progress([PATIENCE + 0.1, 0], "waits"):
        time.sleep(wait)
print(drawn.getvalue().split()[:4])"""
    expect(printed(visit, code)).to_have_text("['waits:', '1', 'of', '2']")


def test_large_counts_fit_although_integers_have_32_bits(visit):
    code = """
line = np.arange(1600.0)[:, None]
labels = np.arange(70_000)
print(cl.goodman_kruskal(line, line[:, 0] // 800) > 0.5, cl.agglomerate(line).n)
print(cl.adjusted_rand(labels // 2, labels // 2))
try: cl.contingency([0, 3e9], [0, 1])
except ValueError as error: print(error)"""
    expect(printed(visit, code)).to_contain_text("True 1600 1.0 The label 3000000000 is too large")
    code = """
def stirling(n, k):
    row = np.array([1] + [0] * k)
    for _ in range(n):
        row = np.append(0, row[:-1] + np.arange(1, k + 1) * row[1:])
    return row[k]
cl.check("stirling-triangle", stirling)"""
    expect(printed(visit, code)).to_contain_text("Your integers overflow")


def test_tab_completes_a_name(visit):
    reply = visit.page.evaluate(
        """jupyterapp.shell.currentWidget.sessionContext.session.kernel
            .requestComplete({ code: "cl.llo", cursor_pos: 6 })"""
    )
    assert [match.rpartition(".")[2] for match in reply["content"]["matches"]] == [
        "lloyd",
        "lloyd_steps",
    ]


def test_scikit_learn_can_be_installed_as_chapter_11_says(visit):
    visit.run("%pip install scikit-learn")
    code = "from sklearn.cluster import KMeans\nprint(KMeans(2).fit([[0], [2], [9]]).inertia_)"
    expect(printed(visit, code)).to_contain_text("2.0")


def test_a_link_opens_the_next_chapter_and_the_address_follows(visit):
    cells = visit.notebook()["cells"]
    last = next(cell for cell in cells if "**Next:" in "".join(cell["source"]))
    visit.select(last["id"]).get_by_role("link", name="1. Distance and inertia").last.click()
    visit.wait_for_notebook("01-distance-and-inertia.ipynb")
    assert visit.page.url.endswith("%20term/live/lab/index.html?path=01-distance-and-inertia.ipynb")
