import numpy as np
import pytest
from hypothesis import given, settings
from scipy.stats import norm

import clusterlab as cl
import clusterlab_widgets as cw
from clusterlab_widgets.mixtures.em.scenes import EM
from clusterlab_widgets.player.layers import ALERT, INK, Curve, Markers, Texts
from support.gestures import captions, layers, press, send, use
from support.oracles import awkward_problems

LINE = [0, 1, 2, 4, 6, 7]


def on_a_line(**options):
    return cw.MixtureStepper(LINE, 2, init=[1, 4], variance=4, **options)


def m_step(X, posteriors):
    means = posteriors.T @ X / posteriors.sum(axis=0)[:, None]
    covariances = [np.atleast_2d(np.cov(X.T, aweights=w, ddof=0)) for w in posteriors.T]
    return posteriors.mean(axis=0), means, covariances


def test_the_steps_are_the_librarys_and_each_lights_its_line():
    widget, lit = on_a_line(), []
    steps = cl.gaussian_mixture_steps(LINE, 2, init=[1, 4], variance=4)
    assert [s.log_likelihood for s in widget.steps] == [s.log_likelihood for s in steps]
    for widget.step in (0, 1, 2, -1):
        lit.append(widget._scene().code.lit)
    assert lit == [0, 2, 3, 5]
    assert max(map(len, EM)) <= 42


def test_the_captions_and_the_table_hold_the_sums_done_by_hand():
    widget = on_a_line()
    heights = 0.5 * norm.pdf(np.c_[LINE], [1, 4], 2)
    shares = heights / heights.sum(axis=1, keepdims=True)
    (a, b), mass, texts = heights[2], shares[:, 0].sum(), captions(widget)
    assert f"{a:.3g} ÷ ({a:.3g} + {b:.3g}) = {shares[2, 0]:.2f}" in texts[1]
    assert f"{mass:.4g} ÷ 6 = {mass / 6:.3g}" in texts[2]
    assert f"= {shares[:, 0] @ LINE / mass:.3g}." in texts[2]
    widget.step = 1
    assert layers(widget, Texts, 1)[0].texts == [f"{share:.2f}" for share in shares.T.ravel()]


def test_the_bells_read_against_their_ticks_are_prior_times_density():
    widget = on_a_line()
    at, text = widget._scene().panels[0].y.ticks[-1]
    xs, ys = layers(widget, Curve, colour=INK)[0].xy.T
    expected = 0.5 * norm.pdf(xs[:, None], [1, 4], 2).sum(axis=1)
    np.testing.assert_allclose(ys * float(text) / at, expected)


def test_a_dragged_mean_starts_a_new_run_and_reset_undoes_it():
    widget = on_a_line()
    for held in (True, False):
        send(widget, "drag", key="centres", index=1, x=6.5, y=0.3, held=held)
    assert widget.steps[0].centres.ravel() == pytest.approx([1, 6.5])
    assert widget.steps[-1].converged
    use(widget, "k", 3)
    assert widget.steps[0].covariances.ravel() == pytest.approx([4] * 3)
    use(widget, "Data", "iris")
    assert widget.steps[0].centres.shape == (3, 4)
    use(widget, "Reset")
    assert repr(widget) == repr(on_a_line())


def test_predict_asks_about_each_half_step():
    widget = on_a_line(predict=True)
    assert layers(widget, Markers, style="ring")[0].xy[0, 0] == 2
    press(widget, "Cluster 1")
    assert (
        "Not this time. The posteriors of the point at 2 are 0.59 for cluster 0" in widget.caption
    )
    assert widget.steps[2].priors[0] < 0.5
    press(widget, "It will fall")
    assert (widget.step, widget._scene().tone) == (2, "right")
    widget.step = -1
    assert not widget._scene().buttons


@pytest.mark.parametrize("data", [LINE, cl.load("faithful"), cl.load("penguins").complete()])
def test_a_right_m_step_agrees(data):
    widget = cw.MixtureStepper(data, 2, m_step=m_step)
    assert "Your code agrees" in widget.caption
    assert widget.steps[-1].centres == pytest.approx(cw.MixtureStepper(data, 2).steps[-1].centres)


def altered(part, change):
    return lambda X, r: [
        change(np.array(x)) if i == part else x for i, x in enumerate(m_step(X, r))
    ]


@pytest.mark.parametrize(
    ("function", "words", "tone"),
    [
        (lambda X, r: ..., "Your m_step is not written yet. Write it above", "info"),
        (lambda X, r: 1 / 0, "ZeroDivisionError", "wrong"),
        (lambda X, r: r.mean(axis=0), "must return three things", "wrong"),
        (altered(0, lambda x: 6 * x), "The prior of cluster 0 is", "wrong"),
        (altered(0, lambda x: -x), "not between 0 and 1", "wrong"),
        (altered(1, lambda x: x + 100), "The mean of cluster 0 is 101.39", "wrong"),
        (altered(1, lambda x: x + 1e200), "too far from the points", "wrong"),
        (altered(1, lambda x: x[:1]), "should be a 2 × 1 array", "wrong"),
        (altered(2, lambda x: -x), "The covariance of cluster 0 is −", "wrong"),
        (altered(2, lambda x: x * np.nan), "NaN", "wrong"),
        (altered(2, lambda x: x * 1e300), "too large to draw", "wrong"),
    ],
)
def test_a_wrong_m_step_is_explained(function, words, tone):
    widget = on_a_line(m_step=function)
    assert words in captions(widget)[-1]
    assert widget._scene().tone == tone
    assert bool(layers(widget, Curve, colour=ALERT)) == ("of cluster 0" in words)


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(max_examples=30)
@given(awkward_problems())
def test_any_small_table_is_drawn_with_finite_numbers(problem):
    widget = cw.MixtureStepper(*problem, predict=True)
    for widget.step in (0, 1, 2, -1):
        assert "NaN" not in widget.caption
        for panel in widget._scene().panels:
            assert panel.x.low < panel.x.high
            assert panel.y.low < panel.y.high
            assert all(np.isfinite(layer.xy).all() for layer in panel.layers)
    widget.close()


def test_its_limits_are_stated():
    with pytest.raises(ValueError, match="up to 2,000 points"):
        cw.MixtureStepper(np.arange(2001), 2)
    with pytest.raises(ValueError, match="up to 50 columns"):
        cw.MixtureStepper(np.eye(51), 2)
    with pytest.raises(TypeError, match="without brackets"):
        cw.MixtureStepper(LINE, 2, m_step=3)


def test_tight_groups_keep_their_true_spreads():
    groups = np.random.default_rng(0).normal([[0], [100]], 0.01, (2, 20))
    widget = cw.MixtureStepper(groups.ravel(), 2, init=[0, 100])
    np.testing.assert_allclose(widget.steps[-1].covariances.ravel(), groups.var(axis=1), rtol=1e-6)
    assert "collapsed" not in " ".join(captions(widget))


def test_an_m_step_by_np_cov_agrees_in_one_column_too():
    def m_step(X, posteriors):
        means = [np.average(X, 0, w) for w in posteriors.T]
        return posteriors.mean(0), means, [np.cov(X.T, aweights=w, bias=True) for w in posteriors.T]

    assert "agrees" in cw.MixtureStepper([0, 2, 4, 7, 8], 2, m_step=m_step).caption
