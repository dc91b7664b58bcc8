"""The online methods that the widgets show, with the defaults of the library's functions."""

from collections.abc import Callable
from inspect import signature
from typing import NamedTuple

import clusterlab as cl
from clusterlab.adaptive.competitive import DECAY, Competition
from clusterlab.fitting.online import Learner, Training
from clusterlab.mixtures.local_pca import starting_lines


class Defaults(NamedTuple):
    rate: float
    epochs: int
    init: str
    rival_rate: float = 0.0

    @classmethod
    def of(cls, function: Callable[..., cl.Fit]) -> "Defaults":
        given = signature(function).parameters
        return cls(**{name: given[name].default for name in cls._fields if name in given})


class Method(NamedTuple):
    title: str
    defaults: Defaults
    learner: Callable[[Training, float, float], Learner]  # from the rate and the rival's rate


def _online(training: Training, rate: float, rival_rate: float) -> Learner:
    return Competition(training.start, rate, DECAY)


def _fscl(training: Training, rate: float, rival_rate: float) -> Learner:
    return Competition(training.start, rate, DECAY, conscience=True)


def _rpcl(training: Training, rate: float, rival_rate: float) -> Learner:
    return Competition(training.start, rate, conscience=True, rival_rate=rival_rate)


METHODS = {
    "online": Method("Online k-means", Defaults.of(cl.fscl), _online),
    "fscl": Method("FSCL", Defaults.of(cl.fscl), _fscl),
    "rpcl": Method("RPCL", Defaults.of(cl.rpcl), _rpcl),
    "local_pca": Method("Local PCA", Defaults.of(cl.local_pca), starting_lines),
}
