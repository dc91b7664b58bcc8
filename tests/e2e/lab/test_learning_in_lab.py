from clusterlab_widgets.player.look import PALETTE

LINE = "[0, 1, 2, 20, 21, 40, 41]"


def test_a_click_on_a_k_shows_that_partition(lab):
    widget = lab.widget(f"cw.ChoosingK({LINE})")
    assert widget.colour_at(widget.item("points", 6)) == PALETTE[0]
    widget.click(widget.item("Silhouette", 1))
    widget.says("With k = 3, the inertia is 3")
    assert widget.colour_at(widget.item("points", 6)) == PALETTE[2]


def test_the_density_map_and_its_sliders(lab):
    widget = lab.widget("cw.DensityExplorer(cl.generate('blobs', k=2))")
    widget.says("on 2 islands")
    assert widget.colour_at(widget.pixel(3, 0)) != widget.colour_at(widget.pixel(0, 0.05))
    before = widget.picture()
    widget.root.get_by_role("slider").first.press("End")
    widget.says("With 3 times")
    assert widget.picture() != before
    widget.click(widget.item("counts", 0))
    widget.says("above 1.0% of its peak on 1 island")


def test_kotharis_centres_merge(lab):
    widget = lab.widget(f"cw.KothariExplorer({LINE}, k=6)")
    widget.canvas.press("End")
    widget.says("The longest plateau has 3 clusters")
    assert len({widget.colour_at(widget.item("points", i)) for i in (0, 3, 6)}) == 1
    widget.click(widget.item("counts", 12))
    widget.says("The count has been 3")
    assert len({widget.colour_at(widget.item("points", i)) for i in (0, 3, 6)}) == 3


def test_the_three_views_of_shapes(lab):
    widget = lab.widget("cw.ShapesExplorer([[0, 0], [1, 3], [2, 1], [3, 2], [4, 4]], k=1)")
    widget.drag(widget.item("points", 4), widget.pixel(6, 6))
    widget.says("and the medians by 0.")
    widget.press("Posteriors")
    widget.says("Each cluster of k-means gives a Gaussian")
    assert widget.is_near(PALETTE[0], [widget.pixel(0.5, 4.2)])
    widget.press("Ellipses")
    widget.says("with the shape of a cluster")
    widget.press("Next")
    widget.says("End of epoch 1")


def test_dragging_a_centre_away_kills_it(lab):
    widget = lab.widget(
        "cw.CompetitiveLearning(cl.generate('blobs', 60, k=2), 3, init=[[0, 0], [6, 0], [3, 1]])"
    )
    widget.press("Next")
    widget.says("Sample 1 is point")
    widget.drag(widget.item("centres", 2), widget.pixel(3, 4.5))
    widget.says("Drag a centre")
    lab.run("pass")  # which returns once the kernel has dealt with the whole drag
    widget.canvas.press("End")
    widget.says("Dead, having never won: centre 2")
    widget.choose("Method", "FSCL")
    widget.says("Drag a centre")
    widget.canvas.press("End")
    widget.says("3 of 3")
