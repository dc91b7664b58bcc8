import pytest
from playwright.sync_api import expect

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab_widgets.player.look import PALETTE
from support.lab_driver import Lab, Widget

SQUARE = "[[0, 0], [2, 1], [4, 0], [10, 5], [12, 4]], k=2, init=[[-1, 1], [3, -1]]"
GREY = "#8c8c8c"


def colours(widget, n=5):
    return [widget.colour_at(widget.item("points", i)) for i in range(n)]


def test_next_and_back_repaint_the_points_and_reach_python(lab):
    widget = lab.widget(f"w = cw.KMeansStepper({SQUARE}); w")
    assert colours(widget) == [GREY] * 5
    widget.press("Next")
    widget.says("each point joins its nearest centre")
    assert colours(widget) == [PALETTE[0]] + [PALETTE[1]] * 4
    widget.press("Next", 2)
    widget.says("1 point (ringed)")
    assert colours(widget)[1:] == [PALETTE[0]] + [PALETTE[1]] * 3
    x, y = widget.item("points", 0)  # under its centre, so look beside the centre's number
    assert widget.colour_at((x - 6, y)) == PALETTE[0]
    widget.press("Back")
    widget.says("Barycentres")
    expect(lab.run("print('at', w.step)")).to_contain_text("at 2")
    lab.run("w.step = -1")
    widget.says("Lloyd's algorithm stops")


def test_keys_scrubber_and_play(lab):
    widget = lab.widget(f"cw.KMeansStepper({SQUARE})")
    widget.canvas.press("ArrowRight")
    widget.says("Assignment")
    widget.canvas.press("ArrowLeft")
    widget.says("Initialisation")
    widget.root.get_by_role("slider").fill("2")
    widget.says("Barycentres")
    widget.press("Play")
    widget.says("stops")
    expect(widget.root.get_by_role("button", name="Play")).to_be_visible()


def test_dragging_a_centre(lab):
    widget = lab.widget(f"w = cw.KMeansStepper({SQUARE}); w")
    widget.press("Next")
    start, end = widget.item("centres", 1), widget.pixel(9, 2)
    widget.drag(start, end)
    widget.says("placed by hand")
    expect(lab.run("print(w.steps[0].centres[1].round(), len(w.steps))")).to_contain_text(
        "[9. 2.] 4"
    )
    assert widget.colour_at((end[0] + 5.5, end[1])) == PALETTE[1]
    widget.press("Next")
    assert colours(widget) == [PALETTE[0]] * 3 + [PALETTE[1]] * 2


@pytest.mark.parametrize(
    ("point", "words", "ring"), [(1, "Right.", "#00a276"), (4, "Not this time.", "#e0303a")]
)
def test_predicting(lab, point, words, ring):
    widget = lab.widget(f"cw.KMeansStepper({SQUARE})")
    widget.press("Predict")
    widget.says("Predict is on")
    widget.press("Play")
    widget.says("Click a point")
    widget.click(widget.item("points", point))
    widget.says(words)
    x, y = widget.item("points", point)
    assert colours(widget)[1] == PALETTE[0]
    assert widget.is_near(ring, [(x, y - offset) for offset in (12, 13, 14, 15)])


def test_a_centre_moves_by_keyboard(lab):
    widget = lab.widget(f"cw.KMeansStepper({SQUARE})")
    widget.press("Next")
    x, y = widget.item("centres", 0)
    widget.canvas.press("ArrowDown")
    widget.canvas.press("Shift+ArrowRight")
    widget.says("Initialisation")
    assert widget.item("centres", 0) == pytest.approx([x + 10, y], abs=8)
    assert widget.item("centres", 0)[0] > x


def test_the_keys_are_named_the_chosen_marker_is_ringed_and_no_press_is_lost(lab):
    widget = lab.widget(f"cw.KMeansStepper({SQUARE})")
    hint, ring = widget.root.locator(".cl-keys"), widget.root.locator(".cl-ring")
    expect(hint).to_be_hidden()
    widget.root.get_by_label("Trails").focus()
    lab.page.keyboard.press("Tab")
    expect(hint).to_contain_text("Shift with an arrow moves it.")
    expect(hint).to_be_visible()
    lab.page.keyboard.press("ArrowDown")
    start, canvas = ring.bounding_box(), widget.canvas.bounding_box()
    middle = [start[side] + start["width"] / 2 - canvas[side] for side in "xy"]
    assert middle == pytest.approx(widget.item("centres", 0), abs=1)
    widget.canvas.evaluate(  # all before Python can answer the first
        """canvas => { for (let i = 0; i < 6; i++) canvas.dispatchEvent(new KeyboardEvent(
            "keydown", { key: "ArrowRight", shiftKey: true, bubbles: true })) }"""
    )
    lab.page.wait_for_function(
        "c => !c.closest('.cl-player').player.busy", arg=widget.canvas.element_handle()
    )
    assert ring.bounding_box()["x"] == pytest.approx(start["x"] + 60, abs=8)


def test_predict_hides_the_total_and_reset_brings_back_the_first_picture(lab):
    widget = lab.widget(f"cw.KMeansStepper({SQUARE})")
    counter, first = widget.root.locator(".cl-counter"), widget.picture()
    total = counter.inner_text()
    widget.root.get_by_label("Cells").uncheck()
    widget.press("Predict")
    expect(counter).to_have_text("Step 0")
    widget.press("Next")
    expect(widget.root.get_by_role("slider")).to_have_attribute("max", "1")
    widget.press("Reset")
    expect(counter).to_have_text(total)
    expect(widget.root.get_by_label("Cells")).to_be_checked()
    assert widget.picture() == first


def test_two_linked_widgets_step_together(lab):
    cell = lab.run(
        "import ipywidgets, traitlets, clusterlab_widgets as cw\n"
        f"a, b = cw.KMeansStepper({SQUARE}), cw.DendrogramBuilder(range(9))\n"
        "traitlets.link((a, 'step'), (b, 'step')); ipywidgets.VBox([a, b])"
    )
    a, b = (Widget(lab.page, cell.locator(".cl-widget").nth(i)) for i in (1, 0))
    b.press("Next", 2)
    a.says("Merge 2:")
    a.canvas.press("End")
    b.says("stops")
    a.says("Merge 8:")


def test_after_a_restart_a_widget_asks_for_its_cell_to_be_run_again(lab):
    widget = lab.widget("cw.DBSCANStepper([0, 1, 2, 6], 1, 3, predict=True)")
    lab.page.evaluate("() => jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    lab.wait_for_kernel()
    widget.press("Next")
    widget.press("Core")
    expect(widget.root.get_by_role("alert")).to_contain_text("Run this cell again")
    lab.command("notebook:run-cell")
    widget.press("Border")
    widget.says("Right.")
    expect(widget.root.get_by_role("alert")).to_have_count(0)


def test_going_on_with_hartigan_and_hovering(lab):
    widget = lab.widget("cw.KMeansStepper(cl.standardise(cl.load('budget')), k=4)")
    widget.hover(widget.item("points", 1))
    expect(widget.root.locator(".cl-tooltip")).to_have_text("1880")
    widget.canvas.press("End")
    widget.press("Go on with Hartigan")
    widget.says("1959 moves to cluster 2")
    widget.press("Next", 2)
    widget.says("Hartigan's algorithm stops, with inertia 87.67")


def test_placing_centres_and_editing_points(lab):
    widget = lab.widget(f"w = cw.KMeansStepper({SQUARE}); w")
    widget.press("Place centres")
    for placed, place in enumerate([(11, 3), (1, 3)]):
        widget.says(f"Click where centre {placed}")
        widget.click(widget.pixel(*place))
    widget.says("placed by hand")
    widget.press("Edit points")
    widget.says("Click to add a point")
    widget.click(widget.pixel(7, 1))
    widget.drag(widget.item("points", 0), widget.pixel(3, 4))
    expect(lab.run("print(w.data[[0, 5]].round().tolist())")).to_contain_text(
        "[[3.0, 4.0], [7.0, 1.0]]"
    )
    widget.press("Next")
    assert colours(widget, 6) == [PALETTE[1]] * 3 + [PALETTE[0]] * 3


def test_a_long_run_arrives_in_batches_and_fifty_clicks_leave_one_picture(lab):
    widget = lab.widget("cw.KMeansStepper(cl.generate('blobs'), 3, 'hartigan', 'partition')")
    player = widget.root.locator(".cl-player").element_handle()
    lab.page.wait_for_function("({player: {reel}}) => reel.frames.size === reel.count", arg=player)
    height = widget.root.bounding_box()["height"]
    widget.press("Next", 50)
    expect(widget.root).to_contain_text("Step 50 of")
    widget.says("Transfer, pass 1")
    expect(lab.page.locator(".jp-OutputArea canvas, .jp-OutputArea img")).to_have_count(1)
    assert widget.root.bounding_box()["height"] == height


def test_a_tick_box_hides_its_layer(lab):
    widget = lab.widget(f"cw.KMeansStepper({SQUARE})")
    spot = widget.pixel(8, 0)
    assert widget.colour_at(spot) is not None
    widget.root.get_by_label("Cells").uncheck()
    assert widget.colour_at(spot) is None


def test_errors_are_read_in_the_widget_as_text(lab):
    widget = lab.widget(
        f"def mine(X, c): raise KeyError('<b>x</b>')\ncw.KMeansStepper({SQUARE}, assign=mine)"
    )
    widget.says("Your assign raised KeyError: '<b>x</b>'")
    widget.type("k", 6)
    expect(widget.root.get_by_role("alert")).to_contain_text("k must be a whole number from 1 to 5")
    widget.type("k", 3)
    widget.says("3 centres")


def test_a_saved_page_plays_with_no_kernel_and_no_network(new_page, tmp_path):
    table = cl.Table([0, 2, 4, 10, 12], rows=["a", "</script><b>", "c", "d", "e"])
    saved = cw.KMeansStepper(table, k=2, init=[0, 2]).save_html(tmp_path / "run.html")
    page, requests = new_page(offline=True), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(saved.as_uri())
    widget = Widget(page, page.locator("body"))
    expect(widget.root.locator(".cl-player")).not_to_contain_text("Drag")
    widget.press("Next", 3)
    widget.says("</script><b> (ringed)")
    widget.press("Play")
    widget.says("stops, in round 4, with inertia 10")
    assert colours(widget) == [PALETTE[0]] * 3 + [PALETTE[1]] * 2
    widget.press("Go on with Hartigan")
    widget.says("Hartigan's algorithm stops")
    assert requests == [saved.as_uri()]
    page.close()


def test_chapter_0_wakes_up_and_is_saved_as_a_still(new_page, server):
    lab = Lab(new_page(), server)
    lab.open("00-start-here.ipynb")
    expect(lab.page.locator(".jp-OutputArea img").first).to_be_in_viewport()
    lab.page.wait_for_function("document.querySelector('.jp-MarkdownCell img')?.naturalWidth > 0")
    lab.page.locator(".jp-CodeCell .cm-content").first.press("Shift+Enter")
    widget = Widget(lab.page, lab.page.locator(".cl-widget"))
    widget.press("Next")
    widget.says("Assignment")
    lab.wait_for_kernel()
    lab.save()
    text = (lab.folder / "00-start-here.ipynb").read_text("utf-8")
    assert '"version"' in text  # the kernel's, so this is the learner's own save
    assert "image/png" in text
    assert "widget-view" not in text
    lab.page.close()
