"""Widgets that step through the algorithms of clusterlab.

The names in ``__all__`` are the public ones. The modules that hold them are not promised.
"""

from .counting.explorer import StirlingExplorer
from .inertia.explorer import InertiaExplorer
from .kmeans.stepper import KMeansStepper
from .search.exhaustive import ExhaustiveSearch
from .search.restarts import RestartsExplorer
from .trees.builder import DendrogramBuilder
from .trees.designer import IndexDesigner

__all__ = [
    "DendrogramBuilder",
    "ExhaustiveSearch",
    "IndexDesigner",
    "InertiaExplorer",
    "KMeansStepper",
    "RestartsExplorer",
    "StirlingExplorer",
]
