"""Clustering algorithms written to be read, and the exercises of the course.

The names in ``__all__`` are the public ones. The modules that hold them are not promised.
"""

from .data.clouds import generate
from .data.scaling import standardise
from .data.shipped import load
from .data.table import Table
from .exercises.checker import Verdict, check
from .exercises.help import hint, solution
from .partition.criterion import Dispersion, dispersion, inertia
from .partition.results import Clustering, Step
from .partition.runs import hartigan, hartigan_steps, initialise, lloyd, lloyd_steps

__all__ = [
    "Clustering",
    "Dispersion",
    "Step",
    "Table",
    "Verdict",
    "check",
    "dispersion",
    "generate",
    "hartigan",
    "hartigan_steps",
    "hint",
    "inertia",
    "initialise",
    "lloyd",
    "lloyd_steps",
    "load",
    "solution",
    "standardise",
]
