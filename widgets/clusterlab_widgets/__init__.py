"""Widgets that step through the algorithms of clusterlab, and pictures of their results.

The names in ``__all__`` are the public ones. The modules that hold them are not promised.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .choosing.density import DensityExplorer
from .choosing.indices import ChoosingK
from .choosing.kothari import KothariExplorer
from .counting.explorer import StirlingExplorer
from .dbscan.stepper import DBSCANStepper
from .inertia.explorer import InertiaExplorer
from .kmeans.stepper import KMeansStepper
from .learning.competition import CompetitiveLearning
from .learning.shapes import ShapesExplorer
from .mixture.stepper import MixtureStepper
from .search.exhaustive import ExhaustiveSearch
from .search.restarts import RestartsExplorer
from .trees.builder import DendrogramBuilder
from .trees.designer import IndexDesigner
from .workbench.bench import Workbench

if TYPE_CHECKING:
    from .figures.clusters import plot_clusters
    from .figures.silhouettes import plot_silhouettes
    from .figures.tree import plot_tree

__all__ = [
    "ChoosingK",
    "CompetitiveLearning",
    "DBSCANStepper",
    "DendrogramBuilder",
    "DensityExplorer",
    "ExhaustiveSearch",
    "IndexDesigner",
    "InertiaExplorer",
    "KMeansStepper",
    "KothariExplorer",
    "MixtureStepper",
    "RestartsExplorer",
    "ShapesExplorer",
    "StirlingExplorer",
    "Workbench",
    "plot_clusters",
    "plot_silhouettes",
    "plot_tree",
]


def __getattr__(name: str) -> object:
    """Import a `plot_…` function when it is first used, since it needs matplotlib."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".figures.{name.removeprefix('plot_')}", __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
