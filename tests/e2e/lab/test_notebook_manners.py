"""How a widget lives in a notebook: its lit line, its folded controls, shortcuts and memory."""

import pytest
from playwright.sync_api import expect

FOUR = "[0, 2, 4, 6.5], k=2, init=[4, 6.5]"
RUNS = {
    "lloyd": (
        f"cw.KMeansStepper({FOUR})",
        ["Choose k|initialisation", "Assign|round 1", "its barycentre|round 1", "stop|round 2"],
    ),
    "kmedians": (
        f"cw.KMeansStepper({FOUR}, algorithm='kmedians')",
        ["Choose k|initialisation", "Assign|round 1", "its median|round 1", "stop|round 2"],
    ),
    "hartigan": (
        "cw.KMeansStepper([0, 4, 5], 2, 'hartigan', labels=[0, 0, 1], show_stays=True)",
        [
            *("Start from|initialisation", "If moving|pass 1", "Transfer it|pass 1"),
            *("If moving|pass 1", "If moving|pass 2", "If moving|pass 2", "stop|pass 2"),
        ],
    ),
    "ward": (
        "w = cw.DendrogramBuilder([0, 1, 5, 12], k=2); w.step = 0; w",
        ["every pair|start", "Merge the|merge 1 of 3", "Merge the|merge 2 of 3", "Cut|merge 3"],
    ),
}


@pytest.mark.parametrize("algorithm", RUNS)
def test_the_lit_line_follows_the_run(lab, algorithm):
    code, steps = RUNS[algorithm]
    widget = lab.widget(code)
    for step in steps:
        line, status = step.split("|")
        expect(widget.root.locator(".cl-code [aria-current=step]")).to_contain_text(line)
        expect(widget.root.locator(".cl-code-status")).to_contain_text(status)
        widget.press("Next")


def test_more_unfolds_the_other_controls(lab):
    widget = lab.widget(f"cw.KMeansStepper({FOUR}, controls=['k'])")
    folded = [widget.root.get_by_label(label, exact=True) for label in ("Algorithm", "Cells")]
    expect(widget.root.get_by_label("k", exact=True)).to_be_visible()
    for control in folded:
        expect(control).to_be_hidden()
    widget.press("More")
    expect(folded[1]).to_be_visible()
    widget.choose("Algorithm", "Hartigan")
    expect(widget.root.locator(".cl-code")).to_contain_text("Hartigan's algorithm")
    widget.press("More")
    expect(folded[0]).to_be_hidden()


def test_the_answer_to_a_prediction_appears_on_request(lab):
    widget = lab.widget("cw.StirlingExplorer(4, 2, view='partitions', predict=True)")
    widget.says("Write them down")
    widget.press("Show the answer")
    widget.says("S(4, 2) = 1 + 2 × 3 = 7")


def test_ctrl_s_saves_after_next_and_the_players_own_keys_stay_with_it(lab):
    widget = lab.widget(f"cw.KMeansStepper({FOUR})  # saved by its shortcut")
    widget.press("Next")
    lab.page.keyboard.press("Enter")
    widget.says("Barycentres")
    lab.page.keyboard.press("End")
    widget.says("stops")
    lab.wait_for_kernel()
    file = lab.folder / "scratch.ipynb"
    assert "saved by its shortcut" not in file.read_text("utf-8")
    with lab.page.expect_response(
        lambda response: response.request.method == "PUT" and "contents" in response.url
    ):
        lab.page.keyboard.press("ControlOrMeta+s")
    assert "saved by its shortcut" in file.read_text("utf-8")
    lab.page.keyboard.press("Shift+Enter")
    widget.says("Initialisation")


def test_running_a_cell_again_frees_its_old_widget_unless_a_variable_holds_it(lab):
    count = "len(ipywidgets.widgets.widget._instances)"
    setting_up = lab.run(
        f"import gc, weakref, ipywidgets\nseen, kept = [], []\nstart = {count}; 6 * 7"
    )
    expect(setting_up).to_contain_text("42")
    lab.widget(
        f"w = cw.KMeansStepper({FOUR}); seen.append(weakref.ref(w))\n"
        f"if not kept: kept.append(w); each = {count} - start\nw"
    )
    for _ in range(9):
        lab.command("notebook:run-cell")
    report = lab.run(
        f"gc.collect(); print('open', ({count} - start) / each, 'kept', kept[0].comm is not None, "
        "'freed', sum(ref() is None for ref in seen), 'of', len(seen))"
    )
    # Besides the one that was kept, IPython holds its last three results.
    expect(report.locator(".jp-OutputArea")).to_contain_text("open 2.0 kept True freed 6 of 10")
