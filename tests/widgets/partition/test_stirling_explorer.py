import math
from collections import Counter
from itertools import product

import numpy as np
import pytest

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab_widgets.core.wording import from_logarithm
from clusterlab_widgets.partition.counting.calls import all_calls, all_cells, calls_of
from clusterlab_widgets.partition.counting.growth import log_bell
from clusterlab_widgets.player.layers import Boxes
from support.gestures import captions, control, layers, send, use

VIEWS = ["triangle", "partitions", "growth", "calls"]


@pytest.mark.parametrize(("n", "k"), [(7, 3), (45, 8), (1000, 2)])
def test_every_cell_shows_its_true_value(n, k):
    widget = cw.StirlingExplorer(n, k)
    assert widget.steps[-1] == (n, k)
    for position in range(0, len(widget.steps), 1 + len(widget.steps) // 400):
        widget.step, value = position, cl.stirling(*widget.steps[position])
        text = f"{value:,}" if value < 10**9 else from_logarithm(math.log10(value), 4)
        assert f" {text}." in widget.caption or f"= {text}:" in widget.caption


def test_a_cell_marks_the_two_that_it_comes_from():
    widget = cw.StirlingExplorer(7, 3)
    widget.step = -1
    assert "S(7, 3) = 31 + 3 × 90 = 301" in widget.caption
    marked = [((box.xy + box.to) / 2).round().tolist() for box in layers(widget, Boxes, alpha=0.35)]
    assert marked == [[[2, -6]], [[3, -6]]]
    send(widget, "pick", key="cells", index=4)
    assert widget.steps[widget.step] == (3, 2)


@pytest.mark.parametrize(("n", "k"), [(1, 1), (4, 1), (4, 4), (5, 3), (7, 3)])
def test_the_two_families_hold_each_partition_once(n, k):
    widget = cw.StirlingExplorer(n, k, view="partitions")
    assert sorted(widget.steps) == list(cl.partitions(n, k))
    alone = [labels.count(labels[-1]) == 1 for labels in widget.steps]
    assert alone == sorted(alone, reverse=True) == ["is alone" in text for text in captions(widget)]


def test_an_impossible_enumeration_gets_its_count_and_a_refusal():
    caption = cw.StirlingExplorer(24, 4, view="partitions").caption
    assert "11,681,056,634,501" in caption
    assert "too much to draw" in caption


def test_a_count_that_no_float_holds_is_shown_in_powers_of_ten_and_exactly():
    caption = cw.StirlingExplorer(3000, 3, view="growth").caption
    assert "3.85×10¹⁴³⁰" in caption
    assert f"Exactly: {cl.stirling(3000, 3):,}" in caption


def test_the_bell_curve_is_right():
    wanted = [np.log10(float(cl.bell(n))) for n in range(201)]
    np.testing.assert_allclose(log_bell(200), wanted, atol=1e-9)


@pytest.mark.parametrize(("n", "k"), [(n, k) for n in range(1, 10) for k in range(1, n + 1)])
def test_the_calls_are_those_of_the_real_recursion(n, k):
    made = []

    def recursion(n, k):
        made.append((n, k))
        return 1 if k in (1, n) else recursion(n - 1, k - 1) + k * recursion(n - 1, k)

    recursion(n, k)
    assert cw.StirlingExplorer(n, k, view="calls").steps == made
    assert (all_calls(n, k), all_cells(n, k)) == (len(made), len(set(made)))
    cells = [(m, j) for m in range(1, n + 1) for j in range(1, m + 1)]
    assert +Counter({cell: calls_of(cell, (n, k)) for cell in cells}) == Counter(made)


@pytest.mark.parametrize(
    ("view", "size"),
    list(product(VIEWS, [(1, 1), (1000, 1), (1000, 500), (1000, 1000), (3000, 40)])),
)
def test_every_view_can_be_drawn_at_any_size(view, size):
    widget = cw.StirlingExplorer(*size, view=view)
    assert widget.figure().axes
    assert len(widget.steps) == widget._player.reel.count


def test_k_follows_n_down():
    widget = cw.StirlingExplorer(7, 5)
    use(widget, "n", 3)
    assert control(widget, "k").value == 3
    assert widget.steps[-1] == (3, 3)
