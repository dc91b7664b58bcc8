import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab_widgets.player.look import PALETTE, SPECIAL

GREY = SPECIAL[-1]


def test_em_is_stepped_dragged_and_predicted(lab):
    widget = lab.widget("cw.MixtureStepper([0, 1, 2, 4, 6, 7], 2, init=[1, 4], variance=4)")
    widget.says("The log-likelihood is −14.37")
    widget.press("Next")
    widget.says("For the point at 2 (ringed), the posterior of cluster 0")
    widget.canvas.press("End")
    widget.says("EM stops")
    assert widget.is_near(PALETTE[1], [widget.item("points", 5)])
    widget.drag(widget.item("centres", 0), widget.pixel(7, 0.4))
    widget.says("The start")
    lab.run("pass")  # which returns once the kernel has dealt with the whole drag
    widget.press("Predict")
    widget.says("which cluster will get the largest share")
    widget.press("Cluster 0")
    widget.says("The posteriors of the point at")
    widget.canvas.press("End")
    widget.says("EM stops")
    assert widget.is_near(PALETTE[0], [widget.item("points", 5)])


def test_dbscan_is_predicted_and_follows_its_sliders(lab):
    widget = lab.widget("cw.DBSCANStepper([0, 1, 2, 6, 10, 11, 12], 1, 3, predict=True)")
    widget.press("Border")
    widget.says("Right. The point at 0 is not a core point")
    widget.canvas.press("End")
    widget.says("2 clusters and 1 point of noise")
    colours = [widget.colour_at(widget.item("points", i)) for i in (1, 3, 5)]
    assert colours == [PALETTE[0], "#0d0d0d", PALETTE[1]]  # noise has the colour of the text
    widget.root.get_by_role("slider").nth(0).press("End")
    widget.says("1 cluster and 0 points of noise")
    widget.root.get_by_role("slider").nth(1).press("End")
    widget.says("No point is a core point")
    widget.choose("Data", "moons")
    widget.says("No point has been examined yet")
    widget.canvas.press("End")
    moons = cw.DBSCANStepper(cl.generate("moons"), min_points=20)
    moons.step = -1
    widget.says(moons.caption)  # so the slider has not put its old value in place of the new eps


def test_the_gap_statistic_is_switched_on(lab):
    widget = lab.widget("cw.ChoosingK(cl.load('ruspini'), 5)")
    widget.press("Gap statistic")
    widget.says("Gap 4")
    widget.root.evaluate("root => root.scrollIntoView({ block: 'center' })")
    widget.click(widget.item("Gap", 2))
    widget.says("With k = 3")


def test_the_workbench_draws_noise_in_grey(lab):
    widget = lab.widget("cw.Workbench([0, 1, 2, 50, 10, 11, 12], scaling='raw', min_points=2)")
    widget.choose("Method", "DBSCAN")
    widget.type("eps", 1.25)
    widget.says("eps = 1.25 puts 6 rows in 2 clusters, and leaves 1 row as noise")
    assert widget.colour_at(widget.item("points", 3)) == GREY
