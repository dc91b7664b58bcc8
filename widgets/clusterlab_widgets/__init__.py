"""Widgets that step through the algorithms of clusterlab, and pictures of their results.

The names in ``__all__`` are the public ones. The modules that hold them are not promised.
"""

from .choosing.density import DensityExplorer
from .choosing.indices import ChoosingK
from .choosing.kothari import KothariExplorer
from .counting.explorer import StirlingExplorer
from .dbscan.stepper import DBSCANStepper
from .figures.clusters import plot_clusters
from .figures.silhouettes import plot_silhouettes
from .figures.tree import plot_tree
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
