"""Clustering algorithms written to be read, and the exercises of the course.

The names in ``__all__`` are the public ones. The modules that hold them are not promised.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from .adaptive.competitive import fscl, rpcl
from .adaptive.kothari import kothari
from .data.clouds import generate
from .data.example import example_file
from .data.gower import gower
from .data.overview import overview
from .data.pca import pca
from .data.scaling import standardise, whiten
from .data.shipped import load
from .data.table import Table
from .density.dbscan import dbscan, dbscan_steps
from .density.kernel import density_clusters
from .exercises.checker.examining import Verdict
from .exercises.checks_and_hints import check, hint, solution
from .fitting.fit import Fit
from .hierarchy.agglomeration import Merge, agglomerate, agglomerate_steps
from .hierarchy.l_index import LIndex
from .hierarchy.named import L_INDICES, power_index
from .hierarchy.tree import Hierarchy
from .mixtures.elliptical import elliptical_kmeans
from .mixtures.em import gaussian_mixture, gaussian_mixture_steps
from .mixtures.gaussians import posteriors
from .mixtures.local_pca import local_pca
from .partition.counting import bell, partitions, stirling
from .partition.criterion import Dispersion, dispersion, inertia
from .partition.exact import exact_partition
from .partition.hartigan import hartigan, hartigan_steps
from .partition.lloyd import lloyd, lloyd_steps
from .partition.medians import kmedians
from .partition.medoids import kmedoids, kmedoids_steps
from .partition.results import Clustering, Step
from .partition.starts import initialise
from .partition.swaps import best_partition
from .stills import before_saving
from .validity.comparing import adjusted_rand, contingency
from .validity.describing import describe
from .validity.gap import gap_statistic
from .validity.indices import davies_bouldin, goodman_kruskal
from .validity.silhouette import silhouette, silhouettes
from .validity.stability import stability
from .validity.valleys import valleys

if TYPE_CHECKING:
    from .data.reader.distances import read_distances
    from .data.reader.tables import read_table
    from .exercises.drills.catalogue import drill, drills

__all__ = [
    "L_INDICES",
    "Clustering",
    "Dispersion",
    "Fit",
    "Hierarchy",
    "LIndex",
    "Merge",
    "Step",
    "Table",
    "Verdict",
    "adjusted_rand",
    "agglomerate",
    "agglomerate_steps",
    "before_saving",
    "bell",
    "best_partition",
    "check",
    "contingency",
    "davies_bouldin",
    "dbscan",
    "dbscan_steps",
    "density_clusters",
    "describe",
    "dispersion",
    "drill",
    "drills",
    "elliptical_kmeans",
    "exact_partition",
    "example_file",
    "fscl",
    "gap_statistic",
    "gaussian_mixture",
    "gaussian_mixture_steps",
    "generate",
    "goodman_kruskal",
    "gower",
    "hartigan",
    "hartigan_steps",
    "hint",
    "inertia",
    "initialise",
    "kmedians",
    "kmedoids",
    "kmedoids_steps",
    "kothari",
    "lloyd",
    "lloyd_steps",
    "load",
    "local_pca",
    "overview",
    "partitions",
    "pca",
    "posteriors",
    "power_index",
    "read_distances",
    "read_table",
    "rpcl",
    "silhouette",
    "silhouettes",
    "solution",
    "stability",
    "standardise",
    "stirling",
    "valleys",
    "whiten",
]

# Grading starts Python once for each student, and few answers need these.
_AT_FIRST_USE = {
    "drill": ".exercises.drills.catalogue",
    "drills": ".exercises.drills.catalogue",
    "read_distances": ".data.reader.distances",
    "read_table": ".data.reader.tables",
}

if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> object:
        if name not in _AT_FIRST_USE:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(_import_module(_AT_FIRST_USE[name], __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
