import numpy as np

import clusterlab as cl
import clusterlab_widgets as cw
from support.gestures import captions, layers, press, send, use

LINE = [0, 1, 2, 10, 11, 15]


def test_the_chart_has_the_cost_of_every_swap():
    stepper = cw.MedoidsStepper(LINE, 2, init=[0, 1])
    drawn = sorted(layers(stepper, cw.Markers, 1)[0].xy[:, 1])
    pairs = [(stays, enters) for stays in LINE[:2] for enters in LINE[2:]]
    assert drawn == sorted(sum(min(abs(x - a), abs(x - b)) for x in LINE) for a, b in pairs)
    assert "falls from 34 to 7. No swap" in captions(stepper)[-1]


def test_it_ends_where_the_library_does():
    assert cw.MedoidsStepper(cl.load("ruspini"), 4).steps[-1].medoids.tolist() == [9, 31, 51, 69]
    assert cw.MedoidsStepper(cl.load("votes")).steps[-1].cost == 106.3125
    roads = cl.load("eurodist")
    stepper = cw.MedoidsStepper(distances=roads, k=3)
    assert np.array_equal(stepper.steps[-1].labels, cl.kmedoids(distances=roads, k=3).labels)


def test_a_click_makes_a_medoid_and_k_can_still_change():
    stepper = cw.MedoidsStepper(LINE, 2)
    send(stepper, "pick", key="points", index=5)
    assert (stepper.steps[0].medoids.tolist(), stepper.steps[0].cost) == ([2, 5], 12)
    use(stepper, "k", 3)
    assert len(stepper.steps[0].medoids) == 3
    use(stepper, "Reset")
    assert stepper.steps[-1].cost == 7


def test_predict_hides_the_costs():
    stepper = cw.MedoidsStepper(LINE, 2, init=[0, 1], predict=True)
    assert not layers(stepper, cw.Markers, 1)
    assert "ringed" not in stepper.caption
    press(stepper, "Medoid 1")
    assert "Right." in stepper.caption


def test_the_caption_numbers_the_medoid_that_leaves_as_the_chart_does():
    stepper = cw.MedoidsStepper([0, 1, 2, 10, 11, 15], 2, init=[4, 5])
    assert "in the place of the point at 15, which is medoid 0." in stepper.caption
