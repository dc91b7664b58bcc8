"""Clustering algorithms written to be read, and the exercises of the course.

The names in ``__all__`` are the public ones. The modules that hold them are not promised.
"""

from .data.clouds import generate
from .data.scaling import standardise, whiten
from .data.shipped import load
from .data.table import Table
from .exercises.checker import Verdict, check
from .exercises.help import hint, solution
from .hierarchy.agglomeration import agglomerate
from .hierarchy.l_index import LIndex
from .hierarchy.named import L_INDICES, power_index
from .hierarchy.tree import Hierarchy
from .partition.counting import bell, partitions, stirling
from .partition.criterion import Dispersion, dispersion, inertia
from .partition.exact import exact_partition
from .partition.results import Clustering, Step
from .partition.runs import hartigan, hartigan_steps, initialise, lloyd, lloyd_steps
from .partition.swaps import best_partition
from .validity import adjusted_rand, contingency

__all__ = [
    "L_INDICES",
    "Clustering",
    "Dispersion",
    "Hierarchy",
    "LIndex",
    "Step",
    "Table",
    "Verdict",
    "adjusted_rand",
    "agglomerate",
    "bell",
    "best_partition",
    "check",
    "contingency",
    "dispersion",
    "exact_partition",
    "generate",
    "hartigan",
    "hartigan_steps",
    "hint",
    "inertia",
    "initialise",
    "lloyd",
    "lloyd_steps",
    "load",
    "partitions",
    "power_index",
    "solution",
    "standardise",
    "stirling",
    "whiten",
]
