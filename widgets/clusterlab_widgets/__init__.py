"""Widgets that step through the algorithms of clusterlab, and pictures of their results.

The names in ``__all__`` are the public ones. The modules that hold them are not promised.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .adaptive.competition import CompetitiveLearning
from .adaptive.kothari import KothariExplorer
from .core.quiz import Question
from .core.stepper import Stepper
from .data.pca import PCAExplorer
from .density.dbscan.stepper import DBSCANStepper
from .density.threshold import DensityExplorer
from .hierarchy.builder import DendrogramBuilder
from .hierarchy.designer import IndexDesigner
from .mixtures.em.stepper import MixtureStepper
from .mixtures.shapes.explorer import ShapesExplorer
from .partition.counting.explorer import StirlingExplorer
from .partition.inertia.explorer import InertiaExplorer
from .partition.kmeans.stepper import KMeansStepper
from .partition.medoids import MedoidsStepper
from .partition.search.exhaustive import ExhaustiveSearch
from .partition.search.restarts import RestartsExplorer
from .player.layers import ALERT, GOOD, INK, MUTED, Boxes, Curve, Markers, Polygon, Segments, Texts
from .player.scene import Axis, Event, Panel, Pseudocode, Scene
from .practice.widget import Practice
from .validity.choosing_k import ChoosingK
from .validity.valleys import ValleyExplorer
from .workbench.bench import Workbench

if TYPE_CHECKING:
    from .plots.clusters import plot_clusters
    from .plots.profiles import plot_profiles
    from .plots.silhouettes import plot_silhouettes
    from .plots.tree import plot_tree

__all__ = [
    "ALERT",
    "GOOD",
    "INK",
    "MUTED",
    "Axis",
    "Boxes",
    "ChoosingK",
    "CompetitiveLearning",
    "Curve",
    "DBSCANStepper",
    "DendrogramBuilder",
    "DensityExplorer",
    "Event",
    "ExhaustiveSearch",
    "IndexDesigner",
    "InertiaExplorer",
    "KMeansStepper",
    "KothariExplorer",
    "Markers",
    "MedoidsStepper",
    "MixtureStepper",
    "PCAExplorer",
    "Panel",
    "Polygon",
    "Practice",
    "Pseudocode",
    "Question",
    "RestartsExplorer",
    "Scene",
    "Segments",
    "ShapesExplorer",
    "Stepper",
    "StirlingExplorer",
    "Texts",
    "ValleyExplorer",
    "Workbench",
    "plot_clusters",
    "plot_profiles",
    "plot_silhouettes",
    "plot_tree",
]


def __getattr__(name: str) -> object:
    """Import a `plot_…` function when it is first used, since it needs matplotlib."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".plots.{name.removeprefix('plot_')}", __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
