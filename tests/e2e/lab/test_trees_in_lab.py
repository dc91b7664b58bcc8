from playwright.sync_api import expect

from clusterlab_widgets.player.look import PALETTE

GREY = "#8c8c8c"


def colours(widget, key):
    return [widget.colour_at(widget.item(key, i)) for i in range(4)]


def test_merging_cutting_and_hovering(lab):
    widget = lab.widget("cw.DendrogramBuilder([0, 3, 9, 20])")
    assert colours(widget, "leaves") == [GREY] * 4
    widget.press("Next")
    widget.says("−1/3 × 9 + 2/3 × 81 + 2/3 × 36 = 75")
    assert colours(widget, "leaves")[:2] == colours(widget, "points")[:2] == [PALETTE[0]] * 2
    widget.press("Next", 2)
    widget.says("One cluster is left")
    widget.drag(widget.item("cut", 0), widget.pixel(200, 0.5, panel=2))
    widget.says("Cut into 2 clusters")
    assert colours(widget, "leaves") == colours(widget, "points") == [PALETTE[0]] * 3 + [PALETTE[1]]

    def is_ringed(point):
        x, y = widget.item("points", point)
        return widget.is_near("#000000", [(x, y + offset) for offset in (7, 8, 9)])

    assert not is_ringed(1)
    widget.hover(widget.item("nodes", 0))
    expect(widget.root.locator(".cl-tooltip")).to_have_text("{0, 3}")
    assert [is_ringed(point) for point in range(4)] == [True, True, False, False]


def test_merging_by_hand_and_predicting(lab):
    widget = lab.widget("cw.DendrogramBuilder(distances=cl.load('eurodist'), index='average')")
    widget.press("Merge by hand")
    widget.says("Click two clusters")
    widget.click(widget.item("points", 0))
    widget.says("Athens is ringed")
    widget.click(widget.item("points", 18))
    widget.says("Your pair's index was 817. That is 659 more than the least, 158")
    assert (
        widget.colour_at(widget.item("points", 0))
        == widget.colour_at(widget.item("points", 18))
        != GREY
    )
    widget.press("Next")
    widget.press("Predict")
    widget.says("Click those two clusters")
    widget.click(widget.item("points", 11))
    widget.says("Lisbon is ringed")
    widget.click(widget.item("points", 19))
    widget.says("Not this time")


def test_designing_an_index(lab):
    widget = lab.widget("cw.IndexDesigner(cl.load('iris'))")
    widget.says("has a Lance–Williams")
    before = widget.picture()
    widget.root.get_by_role("slider").first.press("ArrowLeft")
    widget.says("general update")
    assert widget.picture() != before
    widget.press("Your own α and β")
    widget.type("α", "<b>")
    expect(widget.root.get_by_role("alert")).to_contain_text("'<b>' cannot be read")
    widget.type("α", "1 / (ni + nj)")
    widget.says("Jambu's formula works")


def test_the_designer_by_keyboard(lab):
    widget = lab.widget("cw.IndexDesigner(cl.load('ruspini'), exponent=0.05)")
    widget.canvas.press("ArrowUp")
    expect(widget.canvas).to_be_focused()
    handle, picture = widget.root.get_by_role("slider").first, widget.picture()
    handle.press("End")
    expect(handle).to_have_accessible_name("Exponent a")
    expect(widget.root.locator(".widget-readout").first).to_have_text("4.00")
    lab.page.wait_for_function(
        "([canvas, old]) => canvas.toDataURL() !== old",
        arg=[widget.canvas.element_handle(), picture],
    )
    once = widget.root.get_by_role("button", name="Pairs once")
    once.press("Space")
    expect(once).to_contain_class("mod-active")
