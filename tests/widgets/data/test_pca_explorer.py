import numpy as np
import pytest
from sklearn.decomposition import PCA

import clusterlab as cl
import clusterlab_widgets as cw
from support.gestures import send, use


def test_each_turn_keeps_the_variance_of_the_projection():
    X = cl.load("ruspini").values
    explorer = cw.PCAExplorer(X)
    for turn in explorer.steps:
        along = X @ [np.cos(np.radians(turn.angle)), np.sin(np.radians(turn.angle))]
        assert turn.kept == pytest.approx(len(X) * along.var())
        assert turn.share <= PCA().fit(X).explained_variance_ratio_[0]


def test_a_drag_turns_the_axis_and_the_best_axis_waits_to_be_asked_for():
    explorer = cw.PCAExplorer([[0, 0], [2, 4], [4, 2], [6, 6]])
    send(explorer, "drag", key="handles", x=2, y=4)
    assert "At 135°, the shadows keep 4 of" in explorer.caption
    assert "principal" not in explorer.caption
    use(explorer, "Show the best axis", True)
    assert "At 135°" in explorer.caption
    assert "lies at 45°, and keeps 90%" in explorer.caption


def test_it_needs_a_plane():
    with pytest.raises(ValueError, match="only one column"):
        cw.PCAExplorer([1, 2, 3])
    explorer = cw.PCAExplorer(cl.load("iris"), columns=["petal_width", "sepal_width"])
    assert explorer._scene().panels[0].x.label == "petal_width"
