"""The widget that shows the very run of a question, for the drills that have one."""

from collections.abc import Callable, Mapping
from typing import Any

import clusterlab as cl
from clusterlab.exercises.drills.sums import NAMES

from ..core.widget import CourseWidget
from ..data.pca import PCAExplorer
from ..density.dbscan.stepper import DBSCANStepper
from ..hierarchy.builder import DendrogramBuilder
from ..partition.counting.explorer import StirlingExplorer
from ..partition.inertia.explorer import InertiaExplorer
from ..partition.kmeans.stepper import KMeansStepper
from ..partition.medoids import MedoidsStepper

Data = Mapping[str, Any]


def _points(data: Data) -> cl.Table:
    names = list(data.get("names", NAMES))[: len(data["points"])]
    return cl.Table(data["points"], ["x", "y"], names, name="This question")


def _distances(data: Data) -> cl.Table:
    names = list(NAMES[: len(data["distances"])])
    return cl.Table(data["distances"], names, names, name="This question")


def _lloyd(data: Data) -> CourseWidget:
    return KMeansStepper(_points(data), 2, init=data["centres"], controls=[])


REPLAYS: Mapping[str, Callable[[Data], CourseWidget]] = {
    "nearest-centre": _lloyd,
    "within-between": lambda data: InertiaExplorer(
        _points(data), 2, labels=data["labels"], controls=[]
    ),
    "stirling-rows": lambda data: StirlingExplorer(data["n"], data["k"], controls=[]),
    "lloyd-run": _lloyd,
    "hartigan-pass": lambda data: KMeansStepper(
        _points(data), 2, "hartigan", labels=data["labels"], show_stays=True, controls=[]
    ),
    "ward-tree": lambda data: DendrogramBuilder(_points(data), controls=[]),
    "linkage-tree": lambda data: DendrogramBuilder(
        distances=_distances(data), index="complete", controls=["index"]
    ),
    "dbscan-run": lambda data: DBSCANStepper(
        _points(data), data["eps"], data["min_points"], controls=[]
    ),
    "project-on-an-axis": lambda data: PCAExplorer(_points(data), controls=[]),
    "medoid-swap": lambda data: MedoidsStepper(
        distances=_distances(data), k=2, init=data["medoids"], controls=[]
    ),
}
