import numpy as np
import pytest

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab_widgets.player.layers import Boxes
from support.gestures import layers, press, send, use


def test_a_stroke_is_one_step_however_long_it_lasts_and_can_be_undone():
    widget = cw.InertiaExplorer([0, 2, 10, 14], k=2)
    send(widget, "sweep", indices=[3], held=True)
    send(widget, "sweep", indices=[3, 2], held=True)
    send(widget, "sweep", indices=[3, 2])
    assert [labels.tolist() for labels in widget.steps] == [[0, 0, 0, 0], [0, 0, 1, 1]]
    assert "Total 131 = between 121 + within 10" in widget.caption
    assert "You have the proven best" in widget.caption
    bar = layers(widget, Boxes, panel=1)[0]
    assert (bar.to - bar.xy)[:, 0].tolist() == [2, 8, 121]
    widget.step = 0
    send(widget, "sweep", indices=[0])
    assert (len(widget.steps), widget.labels.tolist()) == (2, [1, 0, 0, 0])


def test_dragging_a_centre_shows_huygens_theorem_even_with_a_cluster_empty():
    widget = cw.InertiaExplorer([0, 2, 10, 14], k=3, labels=[0, 0, 2, 2])
    send(widget, "drag", key="centres", index=1, x=9, y=0.3)
    assert "about your centres is 10 + 2 × 9 = 28" in widget.caption
    press(widget, "Put the centres back on the means")
    assert "Huygens" not in widget.caption


def test_the_best_partition_changes_with_the_scale():
    table = cl.load("penguins").complete().select("body_mass_g", "bill_length_mm")
    widget, seen = cw.InertiaExplorer(table, labels=table.groups, show_best=True), set()
    for scale, scaled in [
        ("raw", table),
        ("standardised", cl.standardise(table)),
        ("whitened", cl.whiten(table)),
    ]:
        use(widget, "Scale", scale)
        best = layers(widget, panel=2)[0]
        assert cl.inertia(scaled, best.colour) == pytest.approx(
            cl.best_partition(scaled, 3, seed=1).inertia
        )
        assert np.array_equal(best.xy, table)
        seen.add(tuple(best.colour))
    assert len(seen) == 3


def test_whitening_keeps_the_axes_of_before_and_says_what_it_dropped():
    widget = cw.InertiaExplorer(cl.load("budget"), k=2, scale="whitened")
    assert "Total 240" in widget.caption
    assert "flattened 1 direction" in widget.caption
    assert "before whitening" in widget._scene().panels[0].x.label


def test_a_cloud_without_spread_can_be_shown():
    assert "Total 0 = between 0 + within 0" in repr(
        cw.InertiaExplorer([[1, 1]] * 3, k=1, show_best=True)
    )


def test_labels_beyond_k_are_refused():
    with pytest.raises(ValueError, match="labels run from 0 to 1"):
        cw.InertiaExplorer([1, 2, 3], k=2, labels=[0, 1, 2])
