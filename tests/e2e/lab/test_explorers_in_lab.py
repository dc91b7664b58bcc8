from playwright.sync_api import expect

from clusterlab_widgets.player.look import PALETTE
from support.lab_driver import Widget


def test_painting_dragging_and_rescaling(lab):
    widget = lab.widget("cw.InertiaExplorer([[0, 0], [2, 0], [10, 4], [14, 4]], k=2)")
    widget.drag(widget.pixel(9, 4), widget.pixel(14.5, 4))
    widget.says("Total 147 = between 137 + within 10")
    assert [widget.colour_at(widget.item("points", i)) for i in range(4)] == [PALETTE[0]] * 2 + [
        PALETTE[1]
    ] * 2
    widget.drag(widget.item("centres", 0), widget.pixel(1, 3))
    widget.says("The inertia about your centres")
    assert widget.colour_at(widget.pixel(12, -0.45, panel=1)) == "#e0303a"
    widget.press("Put the centres back on the means")
    widget.says("You have the proven best")
    widget.click(widget.item("points", 1))
    widget.says("within 85.33")
    widget.press("Back")
    widget.says("within 10.")
    widget.choose("Scale", "standardised")
    widget.says("Total 8 =")


def test_the_four_views_of_stirling_numbers(lab):
    widget = lab.widget("cw.StirlingExplorer(5, 3)")
    source = widget.pixel(2.3, -3)
    assert not widget.is_near(PALETTE[1], [source])
    widget.click(widget.pixel(2, -4))
    widget.says("S(4, 2) = 1 + 2 × 3 = 7")
    assert widget.is_near(PALETTE[1], [source])
    widget.press("Partitions")
    widget.says("25")
    widget.click(widget.item("joining", 1))
    widget.says("{1, 2} {3, 5} {4}")
    widget.press("Calls")
    widget.says("Call 1: S(5, 3)")
    widget.press("Next")
    widget.says("Call 2: S(4, 2)")
    widget.press("Growth")
    widget.type("n", 1000)
    widget.says("S(1000, 3) is about 2.20×10⁴⁷⁶")
    expect(widget.root.get_by_role("button", name="Next")).to_be_hidden()
    widget.press("Partitions")
    widget.says("too much to draw")


def test_the_exhaustive_search(lab):
    widget = lab.widget("cw.ExhaustiveSearch([0, 2, 4, 6.5], k=2)")
    assert widget.colour_at(widget.item("points", 2)) == PALETTE[1]
    widget.click(widget.item("lloyd", 1))
    widget.says("Lloyd's algorithm stops here")
    assert widget.colour_at(widget.item("points", 2)) == PALETTE[0]
    widget.type("k", 3)
    widget.says("Partition 1 of 6")


def test_a_click_on_a_restart_opens_it(lab):
    widget = lab.widget("cw.RestartsExplorer(cl.load('ruspini'), k=4, runs=3)")
    widget.click(widget.item("lloyd", 10))
    players = lab.page.locator(".cl-player")
    expect(players).to_have_count(2)
    opened = Widget(lab.page, lab.page.locator(".cl-widget .cl-widget"))
    opened.canvas.press("End")
    opened.says("with inertia 49,573")


def test_seeding_sizes_the_points_by_their_chances(lab):
    widget = lab.widget("cw.KMeansStepper([0, 1, 3, 10], k=3, init='k-means++', seed=3)")
    widget.says("falls on the point at 0")
    (near, y), (far, _) = widget.item("points", 1), widget.item("points", 3)
    assert widget.is_near("#8c8c8c", [(far, y - 8)])
    assert not widget.is_near("#8c8c8c", [(near, y - 8)])
    widget.press("Next")
    widget.says("Draw 2 falls on the point at 10, whose chance was 91%")


def test_an_axis_is_turned_by_its_handle(lab):
    widget = lab.widget("cw.PCAExplorer([[0, 0], [2, 4], [4, 2], [6, 6]])")
    widget.drag(widget.item("handles", 0), widget.pixel(6, 6))
    widget.says("At 45°, the shadows keep 36")


def test_a_click_chooses_a_medoid_and_next_swaps_it_back(lab):
    widget = lab.widget("cw.MedoidsStepper([0, 2, 3, 10, 11, 16], 2)")
    widget.click(widget.item("points", 5))
    widget.says("and the point at 16. The cost is")
    widget.press("Next")
    widget.says("moves from the point at 16 to the point at 11")


def test_the_valleys_are_counted_pair_by_pair(lab):
    widget = lab.widget('cw.ValleyExplorer(cl.standardise(cl.load("faithful")), 2)')
    widget.press("Next")
    widget.says("so there is a valley")
    widget.choose("Data", "uniform")
    widget.says("k-means has cut")
    widget.press("Next", 2)
    widget.says("1 group")
