"""Solvers for the drills on mixtures, online learning and density."""

from re import findall

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist
from scipy.stats import norm

from .definitions import lowest, nearest
from .reading import NUMBER, find, names, number, numbers, option_with, points_of, table


def em_round(sheet):
    headings, rows = table(sheet.setting)
    points = np.array([number(each) for each in headings])
    joint = []
    for c, densities in enumerate(rows.values()):
        prior, mean, variance = find(f"Cluster {c} .*?prior #.*?mean #.*?variance #", sheet.setting)
        true = norm.pdf(points.astype(float), float(mean), float(variance) ** 0.5)
        assert np.abs(true - densities).max() <= 0.005, "These are not the rounded densities."
        joint.append(prior * densities)
    (c,) = {int(find("cluster #", part.ask)) for part in sheet.parts}
    posteriors = yield joint[c] / sum(joint)
    yield sum(posteriors) / len(points)
    mean = yield posteriors @ points / sum(posteriors)
    yield posteriors @ (points - mean) ** 2 / sum(posteriors)


def online_steps(sheet):
    start = [number(each) for each in findall(rf"is at ({NUMBER})", sheet.setting)]
    rate = find("rate is #", sheet.setting)
    online, fscl, rpcl = (part.ask for part in sheet.parts)
    centres = list(start)
    for sample in numbers(find("samples (.*?) arrive", online)):
        winner = nearest(sample, centres)
        centres[winner] += rate * (sample - centres[winner])
    yield centres
    *counts, sample = stated = find("#, # and #.*? arrives at #", fscl)
    assert find("#, # and #.*? arrives at #", rpcl) == stated
    values = yield [count * abs(sample - at) for count, at in zip(counts, start, strict=True)]
    winner = lowest(range(3), values.__getitem__)
    rival = lowest({0, 1, 2} - {winner}, values.__getitem__)
    rates = {winner: rate, rival: -find("rival's rate (?:is )?#", rpcl)}
    yield [at + rates.get(c, 0) * (sample - at) for c, at in enumerate(start)]


def dbscan_run(sheet):
    named = points_of(sheet)
    eps, fewest = find("eps = #.*min_points = #", sheet.setting)
    distances = cdist(*[np.array(list(named.values()), float)] * 2)
    assert not np.isclose(distances, float(eps)).any()
    near = distances < float(eps)
    counts = yield near.sum(axis=1)
    core = np.array(counts >= fewest, bool)
    kinds = np.where(core, "core", np.where(near[:, core].any(axis=1), "border", "noise"))
    yield [(kinds == entry.split()[0]).sum() for entry in sheet.parts[1].entries]
    yield option_with(sheet.parts[2], kinds[list(named).index(names(sheet.parts[2].ask)[-1])])
    yield connected_components(near[core][:, core])[0]


SOLVERS = {"em-round": em_round, "online-steps": online_steps, "dbscan-run": dbscan_run}
