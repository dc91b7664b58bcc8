"""What the EM stepper says at each step, and what it asks."""

import numpy as np

from clusterlab._display import listing, number, plural

from ...core.quiz import Question
from ...core.wording import change, minus
from ...drawing.plane import Plane
from .run import MOST_ROUNDS, EMRun

CHANGES = {"rise": "It will rise", "fall": "It will fall", "stay": "It will stay the same"}


def caption(run: EMRun, position: int, plane: Plane) -> str:
    """Say what happened at this step."""
    step = run.steps[position]
    if step.phase == "initialisation":
        return _start(run, plane)
    if step.phase == "E":
        return (
            "E step: the Gaussians stay still, and Bayes' rule shares each point out among them."
            f"\n{_bayes(run, position, plane)}"
        )
    rise = change(run.steps[position - 1].log_likelihood, step.log_likelihood)
    story = (
        "M step: each Gaussian is fitted again, with the posteriors as weights. "
        f"The log-likelihood {rise}."
    )
    if run.due is not None and position == len(run.steps) - 1:
        return story
    if step.converged:
        return f"{story} It has almost stopped rising, so EM stops.{_collapse(run)}"
    if step.iteration == MOST_ROUNDS:
        return f"{story} EM has not finished, but this widget shows only {MOST_ROUNDS} rounds."
    return f"{story}\n{_refit(run, position, plane)}"


def _collapse(run: EMRun) -> str:
    if not run.collapsed:
        return ""
    return (
        " A Gaussian has collapsed: it holds too few different points to have a shape. "
        "Another start, or a smaller k, may avoid this."
    )


def _start(run: EMRun, plane: Plane) -> str:
    s, step = run.settings, run.steps[0]
    spread = "variance" if plane.kind == "line" else "covariance"
    if s.variance is not None:
        shape = f"the variance {number(s.variance)}"
    elif isinstance(s.init, str) and s.init == "k-means":
        shape = f"the {spread} of one cluster of k-means"
    else:
        shape = f"the {spread} of all the data"
    return (
        f"The start: {plural(s.k, 'Gaussian')}, {'each ' if s.k > 1 else ''}with {shape}. "
        f"The log-likelihood is {minus(number(step.log_likelihood))}."
    )


def _bayes(run: EMRun, position: int, plane: Plane) -> str:
    """Work out the largest posterior of the step's example."""
    point = run.example(position)
    shares = run.posteriors(position)[point]
    heights = run.heights(run.mixtures[position], plane.table.values[[point]])[0]
    c = int(shares.round(9).argmax())
    lead = f"For {plane.name(point)} (ringed), the posterior of cluster {c} is"
    if not 1e-300 < heights[c] < 1e300:
        return f"{lead} {shares[c]:.2f}."
    terms = [number(h, 3) if h > 1e-6 * heights[c] else "0" for h in heights]
    total = f"({' + '.join(terms)})" if 1 < len(terms) <= 4 else number(heights.sum(), 3)
    return f"{lead} its prior × density ÷ the total:\n{terms[c]} ÷ {total} = {shares[c]:.2f}"


def _refit(run: EMRun, position: int, plane: Plane) -> str:
    """Work out the new prior of cluster 0, and on a line its mean too."""
    step, weights = run.steps[position], run.posteriors(position)[:, 0]
    mass = number(weights.sum())
    text = (
        f"Cluster 0: its posteriors add up to {mass}, so its prior is "
        f"{mass} ÷ {len(weights):,} = {number(step.priors[0], 3)}."
    )
    if plane.kind == "line" and weights.sum() > 1e-9:
        terms, mean = weights * plane.table.values[:, 0], step.centres[0, 0]
        total = float(terms.sum())
        if abs(total) < 1e-12 * np.abs(terms).sum():  # they cancel, but for rounding
            total = mean = 0.0
        text += (
            f"\nIts mean is the sum of posterior × point, divided by {mass}: "
            f"{minus(number(total))} ÷ {mass} = {minus(number(mean, 3))}."
        )
    return text


def question(run: EMRun, position: int, plane: Plane) -> Question:
    """Return what Predict asks about the step after `position`."""
    if run.steps[position + 1].phase == "E":
        return _about_a_point(run, position + 1, plane)
    before, after = (run.steps[i].priors for i in (position, position + 1))
    c = int(np.abs(after - before).round(9).argmax())
    old, new = round(before[c], 3), round(after[c], 3)
    return Question(
        f"Predict: the prior of cluster {c} is {old:g}. "
        "What will the M step do to it, to three decimal places?",
        CHANGES,
        ["rise" if new > old else "fall" if new < old else "stay"],
        f"The new prior of cluster {c} is the mean of its posteriors, {new:g}. It was {old:g}.",
    )


def _about_a_point(run: EMRun, position: int, plane: Plane) -> Question:
    point = run.example(position)
    shares, name = run.posteriors(position)[point], plane.name(point)
    largest = np.argsort(-shares.round(9), kind="stable")[:3]
    parts = [f"{shares[c]:.2f} for cluster {c}" for c in largest]
    return Question(
        f"Predict: at the next E step, which cluster will get the largest share of {name} "
        "(ringed)?",
        {str(c): f"Cluster {c}" for c in range(len(shares))},
        [str(c) for c in np.flatnonzero(shares > shares.max() - 0.005)],
        f"The posteriors of {name} are {listing(parts)}.",
    )
