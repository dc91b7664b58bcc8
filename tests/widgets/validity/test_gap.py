import numpy as np

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab_widgets.player.layers import Segments
from support.gestures import captions, layers, press, send, use

RUSPINI = cl.load("ruspini")


def test_the_gap_is_there_only_on_request():
    widget, gap = cw.ChoosingK(RUSPINI, 5), cl.gap_statistic(RUSPINI, 5, seed=0)
    choices, text = widget.choices, repr(widget)
    assert "Gap" not in choices
    use(widget, "Gap statistic", True)
    assert widget.choices == choices | {"Gap": 4}
    bars = layers(widget, Segments, -1)[0]
    np.testing.assert_allclose(bars.xy[:5, 1], gap.gaps - gap.errors)
    np.testing.assert_allclose(bars.to[:5, 1], gap.gaps + gap.errors)
    use(widget, "Gap statistic", False)
    assert (widget.choices, repr(widget)) == (choices, text)


def test_the_gaps_choice_is_hidden_until_it_is_asked_for():
    widget = cw.ChoosingK(RUSPINI, 5, gap=True, predict=True)
    send(widget, "pick", key=layers(widget, panel=-1, pick=True)[0].key, index=2)
    assert "With k = 3" in widget.caption
    assert "Gap 4" not in widget.caption
    assert not layers(widget, panel=-1, key="choice")
    press(widget, "Show the answer")
    assert "Gap 4" in widget.caption
    assert layers(widget, panel=-1, key="choice")[0].xy[0, 0] == 4


def test_a_partition_of_no_inertia_has_no_gap():
    assert "There is no gap for this k" in captions(cw.ChoosingK([0, 0, 5, 5], gap=True))[-1]
